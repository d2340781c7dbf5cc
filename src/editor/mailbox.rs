//! The way between the host's threads and the window's. It outlives any one opening.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard};

use egui::{Event, Key, Rect, pos2};
use nice_plug_egui::RepaintNotifier;

use super::keys::{self, KeyRule, Shortcut};
use super::pace::Pace;
use crate::locks::lock;
use crate::params::Id;

#[derive(Default)]
pub struct Mailbox {
    pub(super) notifier: RepaintNotifier,
    /// Whether the window is open, and in sight.
    pub(super) is_awake: AtomicBool,
    pub(super) pace: Pace,
    /// Never touched by the audio thread.
    mail: Mutex<Mail>,
}

#[derive(Default)]
pub(super) struct Mail {
    /// The keys that the last frame had a use for.
    pub key_rule: KeyRule,
    /// Input that came by way of the host.
    pub events: Vec<Event>,
    pub shortcuts: Vec<Shortcut>,
    /// What has been chosen from the host's menus.
    pub commands: Vec<(Id, Command)>,
    /// A menu that the host has left for the editor to show.
    pub menu: Option<(Id, Vec<HostEntry>)>,
    pub marks: HashMap<Id, [Option<Mark>; 2]>,
    /// The last frame's controls, in the window's own units. The topmost is last.
    pub places: Vec<(Id, Rect)>,
}

/// Our own entries in a parameter's menu.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Reset,
    Type,
    Copy,
    Paste,
    Lock,
    /// Opens the list of sources.
    Modulate,
}

impl Command {
    pub const ALL: [Self; 6] =
        [Self::Reset, Self::Type, Self::Copy, Self::Paste, Self::Lock, Self::Modulate];

    /// The entries that a parameter has. They are always the first of [`Self::ALL`].
    pub fn offered_for(id: Id) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(move |&it| it != Self::Modulate || id.target().is_some())
    }

    pub fn label(self, is_locked: bool) -> &'static str {
        let lock = if is_locked { "Unlock" } else { "Lock" };
        ["Reset", "Type a value", "Copy", "Paste", lock, "Modulate by…"][self as usize]
    }
}

/// One of the host's entries in a parameter's menu.
#[derive(Clone)]
pub struct HostEntry {
    pub label: String,
    pub is_checked: bool,
    pub action: u32,
}

#[derive(Clone, Copy)]
pub enum MarkKind {
    Mapping,
    Automation,
}

/// What the host says of a parameter.
#[derive(Clone)]
pub struct Mark {
    /// A sentence.
    pub words: String,
    pub rgb: Option<[u8; 3]>,
}

/// A key that a host offers.
pub struct Keystroke {
    pub character: Option<char>,
    /// The key's name, such as `Enter` or `ArrowLeft`.
    pub name: Option<&'static str>,
    pub has_shift: bool,
    pub has_command: bool,
}

impl Mailbox {
    pub fn is_awake(&self) -> bool {
        self.is_awake.load(Relaxed)
    }

    /// Has the window drawn again, if it is in sight. It only raises a flag, so any thread may call it.
    pub fn repaint(&self) {
        self.notifier.request_repaint_with(self.is_awake());
    }

    /// Has the window drawn again for news of the audio, which can wait for a frame that is coming anyway.
    pub(super) fn stir(&self) {
        self.notifier.request_repaint_with(!self.pace.has_frame_coming());
    }

    /// Returns whether there is an editor to carry it out.
    pub fn command(&self, id: Id, command: Command) -> bool {
        let is_awake = self.is_awake();
        self.mail().commands.extend(is_awake.then_some((id, command)));
        self.repaint();
        is_awake
    }

    pub fn show_menu(&self, id: Id, entries: Vec<HostEntry>) {
        self.mail().menu = Some((id, entries));
        self.repaint();
    }

    pub fn mark(&self, id: Id, kind: MarkKind, mark: Option<Mark>) {
        self.mail().marks.entry(id).or_default()[kind as usize] = mark;
        self.repaint();
    }

    pub fn parameter_at(&self, [x, y]: [i32; 2]) -> Option<Id> {
        let mail = self.mail();
        mail.places.iter().rfind(|(_, rect)| rect.contains(pos2(x as f32, y as f32))).map(|it| it.0)
    }

    /// Forgets all but the marks, once the window is out of sight.
    pub(super) fn fall_asleep(&self) {
        self.is_awake.store(false, Relaxed);
        let mut mail = self.mail();
        *mail = Mail { marks: std::mem::take(&mut mail.marks), ..Mail::default() };
    }

    pub(super) fn mail(&self) -> MutexGuard<'_, Mail> {
        lock(&self.mail)
    }

    /// Whether a key that the host offers is the editor's.
    pub fn takes(&self, stroke: &Keystroke) -> bool {
        let printable = stroke.character.filter(|it| !it.is_control());
        let letter = printable.map(|it| it.to_ascii_lowercase().to_string());
        // A host drops any key that is taken, so one that cannot be typed is left to it.
        let Some(name) = stroke.name.or(letter.as_deref()) else { return false };
        let modifiers = keys::held(stroke.has_command, stroke.has_shift);
        self.mail().key_rule.takes(modifiers, |key| key.w3c == name)
    }

    /// Types a key that the host has caught before the window could.
    pub fn type_key(&self, stroke: Keystroke) {
        let Keystroke { character, name, has_shift, has_command } = stroke;
        let mut mail = self.mail();
        match (name, character.filter(|it| !it.is_control())) {
            (Some(name), _) => {
                let modifiers = keys::held(has_command, has_shift);
                mail.events.extend(Key::from_name(name).map(|key| keys::press(key, modifiers)));
            }
            (None, Some(letter)) if has_command => {
                mail.shortcuts.push(Shortcut { letter: letter.to_ascii_lowercase(), has_shift });
            }
            (None, Some(letter)) if has_shift => {
                mail.events.push(Event::Text(letter.to_uppercase().collect()))
            }
            (None, letter) => mail.events.extend(letter.map(|it| Event::Text(it.to_string()))),
        }
        drop(mail);
        self.repaint();
    }
}
