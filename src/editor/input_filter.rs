//! Looks over a frame's input before any widget does.

use egui::{Event, Key, Modifiers, Popup, Ui};

use super::keys::{self, Claim, KeyRule};
use super::widgets::{Input, menu, value_field};
use crate::params::Direction;

/// Removes the keys that are the DAW's, and carries out undo and redo.
pub fn apply(ui: &Ui, input: &mut Input, claim: Claim, is_browsing: bool) {
    let is_busy =
        value_field::is_open(ui.ctx()) || menu::is_open(ui.ctx()) || Popup::is_any_open(ui.ctx());
    let shortcuts = std::mem::take(&mut input.mailbox.mail().shortcuts);
    ui.input_mut(|state| {
        keys::spell(&mut state.events, &shortcuts, || input.clipboard.text());
        // Whether there is a step is decided below, for each press.
        let rule = KeyRule { claim, has_step: [true; 2] };
        state.events.retain(|event| match event {
            // The window also sees a shortcut that it hands on to the DAW.
            Event::Key { key, modifiers, pressed: true, .. } if modifiers.command => {
                rule.takes(*modifiers, |it| Key::from_name(it.w3c) == Some(*key))
            }
            // egui would take Space for a click on the focused control.
            Event::Key { key: Key::Space, .. } => claim == Claim::Typing,
            Event::Text(text) => claim == Claim::Typing || text != " ",
            _ => true,
        });
        for event in &state.events {
            match event {
                Event::Key { key: Key::Tab, .. } => input.shows_focus = true,
                Event::PointerButton { pressed: true, .. } => {
                    (input.shows_focus, input.is_dismissing) = (false, is_busy || is_browsing);
                }
                _ => {}
            }
        }
        // egui ignores an extra Shift, so Ctrl+Shift+Z must be taken before Ctrl+Z.
        let shortcuts = [
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z, Direction::Redo),
            (Modifiers::COMMAND, Key::Y, Direction::Redo),
            (Modifiers::COMMAND, Key::Z, Direction::Undo),
        ];
        for (modifiers, key, direction) in
            shortcuts.into_iter().filter(|_| !claim.undoes_text(is_browsing))
        {
            for _ in 0..state.count_and_consume_key(modifiers, key) {
                if input.gestures.can_by_key(direction) {
                    input.gestures.retrace(direction);
                }
            }
        }
    });
}
