//! The preset bar: a name that opens the browser, between buttons for the previous and the next.

mod browser;
mod dialog;
mod modal;
mod reveal;
mod rows;
mod search;
mod warning;
mod wish;

use std::time::Duration;

use egui::{
    Align2, Context, Frame, Key, Popup, PopupCloseBehavior, PopupKind, Pos2, Rect, RectAlign,
    Response, Role, Sense, Ui, WidgetInfo,
};

use super::keys::Claim;
use super::theme;
use super::widgets::adjust::{self, HORIZONTAL, VERTICAL};
use super::widgets::button::{self, Button, Label};
use super::widgets::{Input, notice};
use crate::params::{PresetName, Sound};
use crate::presets::{Entry, Folder, Library, Preset, factory};
use browser::Browser;
use dialog::Dialog;
use rows::RowSize;
use warning::Warning;
use wish::Wish;

/// From the browser's edge to what it holds.
const PADDING: f32 = 6.0;

pub struct Presets {
    library: Library,
    browser: Browser,
    is_open: bool,
    dialog: Option<Dialog>,
    /// The browser waits behind it.
    warning: Option<Warning>,
}

impl Presets {
    pub fn new(folder: Folder) -> Self {
        Self {
            library: Library::new(folder),
            browser: Browser::default(),
            is_open: false,
            dialog: None,
            warning: None,
        }
    }

    pub fn is_browsing(&self) -> bool {
        self.is_open && self.warning.is_none()
    }

    /// The keys that it has a use for, if anything of it is open.
    pub fn claim(&self) -> Option<Claim> {
        match &self.dialog {
            Some(dialog) if dialog.is_naming() => Some(Claim::Typing),
            Some(_) => Some(Claim::Point),
            None if self.warning.is_some() => Some(Claim::Point),
            None if self.browser.search.text.is_empty() => self.is_open.then_some(Claim::Browsing),
            None => self.is_open.then_some(Claim::Typing),
        }
    }

    /// The last preset loaded or saved. A fresh instance has the factory's first.
    fn current(&self, saved: PresetName) -> PresetName {
        let first = factory::all().next().filter(|_| saved.name.is_none());
        let found = self.library.find(&saved).map(Entry::identity);
        found.or(first.map(Preset::factory_identity)).unwrap_or(saved)
    }

    /// Shows the bar in `rect`. The browser stays open under a click within `keeps_open`, which includes that.
    pub fn show(&mut self, ui: &mut Ui, input: &mut Input, rect: Rect, keeps_open: Rect) {
        let current = self.current(input.gestures.preset());
        let (title, help) = match search::all(&self.library).find(|it| it.is(&current)) {
            Some(it) if it.preset.is_in_force(&input.gestures.parameters) => {
                (it.label(), &*it.preset.description)
            }
            Some(it) => (format!("{} *", it.label()), "Edited since this preset was loaded."),
            None => {
                (current.name.clone().unwrap_or_default(), "This preset is not in your folder.")
            }
        };

        ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, theme::PANEL);
        let (previous, rest) = rect.split_left_right_at_x(rect.left() + rect.height());
        let (middle, next) = rest.split_left_right_at_x(rect.right() - rect.height());
        let arrow = |name, sign, rect| {
            f32::from(Button::flat(name, name, Label::Sign(sign)).show(ui, input, rect).clicked())
        };
        let mut step = -arrow("Previous preset", button::PREVIOUS, previous);
        let mut info = WidgetInfo::labeled(Role::ComboBox, true, "Preset");
        info.current_text_value = Some(title.clone());
        let response = input.control(ui, middle, Sense::click(), info, help);
        step += arrow("Next preset", button::NEXT, next);
        if !self.is_open {
            step += adjust::presses(&response, HORIZONTAL) - adjust::presses(&response, VERTICAL);
        }
        if response.hovered() {
            ui.painter().rect_filled(middle, theme::BUTTON_RADIUS, theme::RAISED);
        }
        theme::fitted_text(
            ui.painter(),
            middle.shrink(4.0),
            Align2::CENTER_CENTER,
            &title,
            theme::regular(13.0),
            theme::TEXT,
        );

        if response.clicked() {
            self.is_open = !self.is_open;
            self.browser.open();
            input.gestures.end_trial();
        }
        let was_open = self.is_open;
        let mut wish = self.show_browser(&response, keeps_open, input, &current);
        if step != 0.0 {
            let listed = self.browser.search.list(&self.library);
            wish = search::step(&listed, &current, step as isize).map(|it| Wish::Try(it.sound()));
        }
        wish.into_iter().for_each(|wish| self.grant(ui.ctx(), wish, input, &current));
        let has_answer = self.warning.take_if(|it| !it.show(ui.ctx(), input)).is_some()
            | self.dialog.take_if(|it| !it.show(ui.ctx(), input, &mut self.library)).is_some();
        let is_asking = self.dialog.is_some() || self.warning.is_some();
        if (has_answer || was_open) && !self.is_open && !is_asking {
            response.request_focus();
        }
        if was_open && !self.is_open {
            input.gestures.end_trial();
        }
        let is_watched =
            self.is_open || is_asking || response.has_focus() || ui.rect_contains_pointer(rect);
        if let Some(due_s) = self.library.update(ui.input(|state| state.time), is_watched) {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(due_s));
        }
    }

    /// The browser lies along the foot of the window, and leaves the graph the room above it.
    pub fn browser_place(window: Rect) -> Rect {
        let inside = window.shrink(theme::MARGIN);
        inside.with_min_y(
            inside.bottom() - Browser::height(RowSize::for_window(window)) - 2.0 * PADDING,
        )
    }

    /// Escape closes it, and so does a click anywhere but on it or within `keeps_open`.
    fn show_browser(
        &mut self,
        title: &Response,
        keeps_open: Rect,
        input: &Input,
        current: &PresetName,
    ) -> Option<Wish> {
        let place = Self::browser_place(title.ctx.content_rect());
        let size = place.shrink(PADDING).size();
        let browser = Popup::from_response(title)
            .kind(PopupKind::Popup)
            .open(self.is_browsing())
            .at_position(place.left_top())
            .align(RectAlign::BOTTOM_START)
            .align_alternatives(&[])
            .frame(
                Frame::new()
                    .fill(theme::PANEL)
                    .corner_radius(theme::PANEL_RADIUS)
                    .inner_margin(PADDING),
            )
            .gap(0.0)
            .close_behavior(PopupCloseBehavior::IgnoreClicks)
            .show(|ui| self.browser.show(ui, size, input, &self.library, current))?;
        let is_outside = |at: Pos2| !keeps_open.contains(at) && !browser.response.rect.contains(at);
        let is_dismissed = title.ctx.input(|state| {
            let pressed_at = state.pointer.interact_pos().filter(|_| state.pointer.any_pressed());
            state.key_pressed(Key::Escape) || pressed_at.is_some_and(is_outside)
        });
        browser.inner.or(is_dismissed.then_some(Wish::Close))
    }

    fn grant(&mut self, context: &Context, wish: Wish, input: &mut Input, current: &PresetName) {
        self.is_open &= matches!(wish, Wish::Try(_) | Wish::Star(..) | Wish::Vary);
        match wish {
            Wish::Try(sound) | Wish::Load(sound) => self.load(context, sound, input),
            Wish::Close => {}
            Wish::Vary => input.gestures.vary(&mut fastrand::Rng::new()),
            Wish::Star(preset, is_starred) => {
                let failure = self.library.star(&preset, is_starred).err();
                self.browser.failure =
                    failure.map(|error| format!("The star could not be kept: {error}."));
            }
            Wish::Save => {
                self.dialog =
                    Some(Dialog::save(&input.gestures, self.library.find(current).cloned()))
            }
            Wish::OpenFolder => self.library.folder.create().into_iter().for_each(reveal::folder),
            Wish::Rename(entry) => self.dialog = Some(Dialog::rename(entry)),
            Wish::Delete(entry) => self.dialog = Some(Dialog::delete(entry)),
        }
    }

    /// Every way to one of our presets comes through here.
    fn load(&mut self, context: &Context, mut sound: Sound, input: &mut Input) {
        if input.gestures.keep_locks(&mut sound).is_err() {
            let text = "Your locked routes leave no room for all of this preset's own.";
            notice::say(context, text.to_owned());
        }
        if sound.is_unguarded() {
            self.warning = Some(Warning::new(sound));
        } else {
            input.gestures.try_out(sound);
        }
    }
}
