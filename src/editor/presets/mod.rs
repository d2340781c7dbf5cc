//! The preset bar: a name that opens the browser, between buttons for the previous and the next.

mod browser;
mod dialog;
mod reveal;
mod rows;
mod wish;

use std::time::Duration;

use egui::{Align2, Popup, PopupCloseBehavior, Rect, RectAlign, Role, Sense, Ui, WidgetInfo};

use super::theme;
use super::widgets::Input;
use super::widgets::adjust::{self, HORIZONTAL, VERTICAL};
use super::widgets::button::{self, Button, Label};
use crate::params::PresetName;
use crate::presets::{Entry, Folder, Library, Preset, factory};
use browser::Browser;
use dialog::Dialog;
use wish::Wish;

pub struct Presets {
    library: Library,
    browser: Browser,
    dialog: Option<Dialog>,
}

impl Presets {
    pub fn new(folder: Folder) -> Self {
        Self { library: Library::new(folder), browser: Browser::default(), dialog: None }
    }

    /// Whether a name is being typed, or searched for.
    pub fn is_typing(&self) -> bool {
        self.browser.is_typing || self.dialog.as_ref().is_some_and(Dialog::is_naming)
    }

    /// The factory's and then the user's, each with its file if it has one.
    fn all(&self) -> impl Iterator<Item = (&Preset, Option<&Entry>)> {
        let own = self.library.entries().iter();
        let own = own.filter_map(|entry| Some((entry.preset.as_ref().ok()?, Some(entry))));
        factory::all().map(|preset| (preset, None)).chain(own)
    }

    /// The last preset loaded or saved. A fresh instance has the factory's first.
    fn current(&self, saved: PresetName) -> PresetName {
        let first = factory::all().next().filter(|_| saved.name.is_none());
        let found = self.library.find(&saved).map(Entry::identity);
        found.or(first.map(Preset::factory_identity)).unwrap_or(saved)
    }

    pub fn show(&mut self, ui: &mut Ui, input: &mut Input, rect: Rect) {
        let current = self.current(input.gestures.preset());
        let is_current = |&(preset, entry): &(&Preset, Option<&Entry>)| {
            current.name.as_ref() == Some(&preset.name) && current == identity(preset, entry)
        };
        let found = self.all().enumerate().find(|(_, it)| is_current(it));
        let label = |preset: &Preset, entry: Option<&Entry>| {
            entry.map_or(preset.name.clone(), Entry::label)
        };
        let (title, help) = match found {
            Some((_, (preset, entry))) if preset.is_in_force(&input.gestures.parameters) => {
                (label(preset, entry), &*preset.description)
            }
            Some((_, (preset, entry))) => {
                (format!("{} *", label(preset, entry)), "Edited since this preset was loaded.")
            }
            None => {
                (current.name.clone().unwrap_or_default(), "This preset is not in your folder.")
            }
        };

        let place = found.map_or(0, |(index, _)| index);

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
        step += adjust::presses(&response, HORIZONTAL) - adjust::presses(&response, VERTICAL);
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

        let browser = Popup::menu(&response)
            .align(RectAlign::BOTTOM)
            .gap(4.0)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| self.browser.show(ui, input, &self.library, &current));
        if browser.is_none() {
            self.browser = Browser::default();
        }
        let is_watched = browser.is_some()
            || self.dialog.is_some()
            || response.has_focus()
            || ui.rect_contains_pointer(rect);
        let mut wish = browser.and_then(|browser| browser.inner);
        if wish.is_some() {
            Popup::close_all(ui.ctx());
            response.request_focus();
        } else if step != 0.0 {
            let index = (place as isize + step as isize).rem_euclid(self.all().count() as isize);
            let next = self.all().nth(index as usize);
            wish = next.map(|(preset, entry)| Wish::Load(preset.sound(identity(preset, entry))));
        }
        match wish {
            Some(Wish::Load(sound)) => input.gestures.load(sound),
            Some(Wish::Save) => {
                self.dialog =
                    Some(Dialog::save(&input.gestures, self.library.find(&current).cloned()));
            }
            Some(Wish::OpenFolder) => {
                self.library.folder.create().into_iter().for_each(reveal::folder)
            }
            Some(Wish::Rename(entry)) => self.dialog = Some(Dialog::rename(entry)),
            Some(Wish::Delete(entry)) => self.dialog = Some(Dialog::delete(entry)),
            None => {}
        }
        if self.dialog.take_if(|dialog| !dialog.show(ui.ctx(), input, &mut self.library)).is_some()
        {
            response.request_focus();
        }
        if let Some(due_s) = self.library.update(ui.input(|state| state.time), is_watched) {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(due_s));
        }
    }
}

fn identity(preset: &Preset, entry: Option<&Entry>) -> PresetName {
    entry.map_or_else(|| preset.factory_identity(), Entry::identity)
}
