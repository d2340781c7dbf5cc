//! Which keys the editor uses. All others, and above all Space, belong to the DAW.

#[cfg(target_os = "linux")]
pub mod x11;

use egui::{Context, Event, Key, Ui};
use nice_plug_egui::KeyCapture;

use super::Input;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    /// Only Tab, which focuses the first control.
    Idle,
    /// A control has the focus: also the arrows, Enter and Escape.
    Control,
    /// A value is being typed: every key.
    Typing,
}

/// Each key's name in the W3C's list and in X11's. [`Claim::Idle`] takes the first.
const KEYS: [(&str, u32); 8] = [
    ("Tab", 0xFF09),
    ("ArrowLeft", 0xFF51),
    ("ArrowUp", 0xFF52),
    ("ArrowRight", 0xFF53),
    ("ArrowDown", 0xFF54),
    ("Enter", 0xFF0D),
    ("Enter", 0xFF8D),
    ("Escape", 0xFF1B),
];

impl Claim {
    pub fn of(context: &Context, input: &Input) -> Self {
        match (&input.typing, context.memory(|memory| memory.focused())) {
            (_, None) => Self::Idle,
            (None, Some(_)) => Self::Control,
            (Some(_), Some(_)) => Self::Typing,
        }
    }

    /// `None` stands for every key.
    fn keys(self) -> Option<&'static [(&'static str, u32)]> {
        match self {
            Self::Idle => Some(&KEYS[..1]),
            Self::Control => Some(&KEYS),
            Self::Typing => None,
        }
    }

    pub fn capture(self) -> KeyCapture {
        self.keys().map_or(KeyCapture::CaptureAll, |keys| {
            KeyCapture::CaptureKeys(keys.iter().filter_map(|(name, _)| name.parse().ok()).collect())
        })
    }
}

/// Looks over a frame's input before any widget does.
pub fn screen(ui: &Ui, input: &mut Input) {
    ui.input_mut(|state| {
        // egui would take Space for a click on the focused control.
        state.events.retain(|event| {
            input.typing.is_some() || !matches!(event, Event::Key { key: Key::Space, .. })
        });
        for event in &state.events {
            match event {
                Event::Key { key: Key::Tab, .. } => input.shows_focus = true,
                Event::PointerButton { .. } => input.shows_focus = false,

                _ => {}
            }
        }
    });
}
