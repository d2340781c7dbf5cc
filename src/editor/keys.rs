//! Which keys the editor uses. All others, and above all Space, belong to the DAW.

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

/// One key, as each system knows it.
pub struct KeyName {
    w3c: &'static str,
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    pub x11: u32,
    #[cfg_attr(not(windows), expect(dead_code))]
    pub windows: usize,
}

const fn key(w3c: &'static str, x11: u32, windows: usize) -> KeyName {
    KeyName { w3c, x11, windows }
}

/// [`Claim::Idle`] takes the first.
static KEYS: [KeyName; 8] = [
    key("Tab", 0xFF09, 0x09),
    key("ArrowLeft", 0xFF51, 0x25),
    key("ArrowUp", 0xFF52, 0x26),
    key("ArrowRight", 0xFF53, 0x27),
    key("ArrowDown", 0xFF54, 0x28),
    key("Enter", 0xFF0D, 0x0D),
    key("Enter", 0xFF8D, 0x0D),
    key("Escape", 0xFF1B, 0x1B),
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
    fn keys(self) -> Option<&'static [KeyName]> {
        match self {
            Self::Idle => Some(&KEYS[..1]),
            Self::Control => Some(&KEYS),
            Self::Typing => None,
        }
    }

    /// Whether the editor keeps the key that `is_it` picks out.
    #[cfg(not(target_os = "macos"))]
    pub fn takes(self, is_it: impl Fn(&KeyName) -> bool) -> bool {
        self.keys().is_none_or(|keys| keys.iter().any(is_it))
    }

    pub fn capture(self) -> KeyCapture {
        self.keys().map_or(KeyCapture::CaptureAll, |keys| {
            KeyCapture::CaptureKeys(keys.iter().filter_map(|key| key.w3c.parse().ok()).collect())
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
