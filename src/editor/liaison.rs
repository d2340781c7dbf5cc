//! The way between the host's threads and the window's. It outlives any one opening.

use std::sync::{Mutex, MutexGuard, PoisonError};

use egui::{Event, Key, Modifiers};
use nice_plug_egui::RepaintNotifier;

use super::keys;

#[derive(Default)]
pub struct Liaison {
    pub(super) notifier: RepaintNotifier,
    /// Never touched by the audio thread.
    mail: Mutex<Mail>,
}

#[derive(Default)]
pub(super) struct Mail {
    /// Whether the last frame had a field that was being typed in.
    pub is_typing: bool,
    /// Input that came by way of the host.
    pub events: Vec<Event>,
}

/// A key that a host offers.
pub struct Keystroke {
    pub character: Option<char>,
    /// Such as `Enter` or `ArrowLeft`.
    pub name: Option<&'static str>,
    pub has_shift: bool,
    pub has_command: bool,
}

impl Liaison {
    /// Has the window drawn again, if it is open. It only raises a flag, so any thread may call it.
    pub fn repaint(&self) {
        self.notifier.request_repaint();
    }

    pub(super) fn mail(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_typing(&self) -> bool {
        self.mail().is_typing
    }

    /// Types a key that the host has caught before the window could.
    pub fn type_key(&self, stroke: Keystroke) {
        let command = if stroke.has_command { Modifiers::COMMAND } else { Modifiers::NONE };
        let modifiers = Modifiers { shift: stroke.has_shift, ..command };
        let text =
            stroke.character.filter(|it| !it.is_control()).map(|it| match stroke.has_shift {
                true => it.to_uppercase().collect(),
                false => it.to_string(),
            });
        let key = |name: &str| Key::from_name(name).map(|key| keys::press(key, modifiers));
        self.mail().events.extend(match (stroke.name, text) {
            (Some(name), _) => key(name),
            (None, Some(text)) if stroke.has_command => key(&text),
            (None, text) => text.map(Event::Text),
        });
        self.repaint();
    }
}
