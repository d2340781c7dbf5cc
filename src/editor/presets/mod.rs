//! The preset bar: a name that opens the browser, between buttons for the previous and the next.

mod browser;
mod dialog;

use std::time::Duration;

use egui::{Align2, Popup, PopupCloseBehavior, Rect, RectAlign, Role, Sense, Ui, WidgetInfo};

use super::theme;
use super::widgets::Input;
use super::widgets::adjust::{self, HORIZONTAL, VERTICAL};
use super::widgets::button::{self, Button, Label};
use crate::params::{Marks, PresetName};
use crate::presets::{Folder, Library, Preset, factory};
use browser::Wish;
use dialog::Dialog;

pub struct Presets {
    library: Library,
    dialog: Option<Dialog>,
}

impl Presets {
    pub fn new(folder: Folder) -> Self {
        Self { library: Library::new(folder), dialog: None }
    }

    /// Whether a name is being typed.
    pub fn is_naming(&self) -> bool {
        self.dialog.as_ref().is_some_and(Dialog::is_naming)
    }

    /// The factory's and then the user's, and whether each is the user's.
    fn all(&self) -> impl Iterator<Item = (&Preset, bool)> {
        let own = self.library.entries().iter().filter_map(|entry| entry.preset.as_ref().ok());
        factory::all().map(|preset| (preset, false)).chain(own.map(|preset| (preset, true)))
    }

    pub fn show(&mut self, ui: &mut Ui, input: &mut Input, rect: Rect) {
        let mut current = input.gestures.parameters.view().marks.preset.clone();
        current.name = current.name.or_else(|| Some(factory::all().next()?.name.clone()));
        let is_current = |&(preset, is_own): &(&Preset, bool)| {
            is_own == current.is_own && current.name.as_ref() == Some(&preset.name)
        };
        let found =
            self.all().enumerate().find(|(_, it)| is_current(it)).map(|(index, it)| (index, it.0));
        let (title, help) = match found {
            Some((_, preset)) if preset.is_in_force(&input.gestures.parameters) => {
                (preset.name.clone(), &*preset.description)
            }
            Some((_, preset)) => {
                (format!("{} *", preset.name), "Edited since this preset was loaded.")
            }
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
            .show(|ui| browser::show(ui, input, &self.library, &current));
        let is_watched = browser.is_some()
            || self.dialog.is_some()
            || response.has_focus()
            || ui.rect_contains_pointer(rect);
        let mut wish = browser.and_then(|browser| browser.inner);
        if wish.is_some() {
            Popup::close_all(ui.ctx());
            response.request_focus();
        } else if step != 0.0 {
            let index = (found.map_or(0, |it| it.0) as isize + step as isize)
                .rem_euclid(self.all().count() as isize);
            wish = self
                .all()
                .nth(index as usize)
                .map(|(preset, is_own)| Wish::Load(preset.clone(), is_own));
        }
        match wish {
            Some(Wish::Load(preset, is_own)) => load(input, preset, is_own),
            Some(Wish::Save) => self.dialog = Some(Dialog::save(&input.gestures, &current)),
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

fn load(input: &mut Input, preset: Preset, is_own: bool) {
    let gestures = &mut input.gestures;
    gestures.set_together(&preset.travels);
    gestures.set_marks(Marks {
        preset: PresetName { name: Some(preset.name), is_own },
        ..gestures.marks()
    });
}
