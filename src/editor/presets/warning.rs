//! Asks before a preset is heard with Guard off.

use egui::{Context, Key, RichText};

use super::modal;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::params::{Id, Sound};

const RISK: &str = "Without it, a high resonance can be loud enough to harm your ears or speakers.";
const ANSWERS: [(&str, egui::Color32); 3] = [
    ("Cancel", theme::TEXT),
    ("Load with Guard off", theme::RED),
    ("Keep Guard on", theme::BUTTER),
];

pub struct Warning {
    sound: Sound,
    /// Whether this is its first frame, on which the click or Enter that opened it must not answer it.
    is_new: bool,
}

impl Warning {
    pub fn new(sound: Sound) -> Self {
        Self { sound, is_new: true }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &Context, input: &mut Input) -> bool {
        let name = self.sound.preset.name.as_deref().unwrap_or_default();
        let answer =
            modal::show(context, &format!("“{name}” would play with Guard off."), |ui| {
                ui.label(RichText::new(RISK).color(theme::TEXT_DIM));
                let buttons = modal::answers(ui, input, ANSWERS);
                if std::mem::replace(&mut self.is_new, ui.is_sizing_pass()) {
                    buttons[2].request_focus();
                    return None;
                }
                let is_escaped = ui.input(|state| state.key_pressed(Key::Escape));
                buttons.iter().position(|button| button.clicked()).or(is_escaped.then_some(0))
            });
        if let Some(answer @ 1..) = answer {
            self.sound.set_travel(Id::Guard, f32::from(answer == 2));
            input.gestures.try_out(self.sound.clone());
        }
        answer.is_none()
    }
}
