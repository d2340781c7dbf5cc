//! Which keys the editor uses. All others, and above all Space, belong to the DAW.

use egui::{Context, Event, Key, Modifiers, Popup, Ui};
use nice_plug_egui::KeyCapture;

use super::widgets::Input;
use crate::params::Direction;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Claim {
    /// Only undo and redo, and Tab, which focuses the first control.
    #[default]
    Idle,
    /// A control has the focus: also the arrows, Enter and Escape.
    Control,
    /// The drawn wave or a question is showing: also Delete and Backspace.
    Point,
    /// The browser is open, with nothing in its search: every key but Space, which plays the song.
    Browsing,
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

/// [`Claim::Idle`] takes the first, and [`Claim::Control`] all but the last two.
static KEYS: [KeyName; 10] = [
    key("Tab", 0xFF09, 0x09),
    key("ArrowLeft", 0xFF51, 0x25),
    key("ArrowUp", 0xFF52, 0x26),
    key("ArrowRight", 0xFF53, 0x27),
    key("ArrowDown", 0xFF54, 0x28),
    key("Enter", 0xFF0D, 0x0D),
    key("Enter", 0xFF8D, 0x0D),
    key("Escape", 0xFF1B, 0x1B),
    key("Delete", 0xFFFF, 0x2E),
    key("Backspace", 0xFF08, 0x08),
];

static SPACE: KeyName = key(" ", 0x20, 0x20);

/// These are taken with Ctrl, or on a Mac with Command.
static SHORTCUTS: [KeyName; 3] = [key("z", 0x7A, 0x5A), key("Z", 0x5A, 0x5A), key("y", 0x79, 0x59)];

impl Claim {
    pub fn of(context: &Context, is_typing: bool) -> Self {
        match (is_typing, context.memory(|memory| memory.focused())) {
            (_, None) => Self::Idle,
            (false, Some(_)) => Self::Control,
            (true, Some(_)) => Self::Typing,
        }
    }

    /// Whether letters are the editor's.
    #[cfg(target_os = "linux")]
    pub fn is_typing(self) -> bool {
        matches!(self, Self::Browsing | Self::Typing)
    }

    /// `None` stands for every key that is typed.
    fn keys(self, has_command: bool) -> Option<impl Iterator<Item = &'static KeyName>> {
        let plain = match self {
            Self::Idle => &KEYS[..1],
            Self::Control => &KEYS[..KEYS.len() - 2],
            Self::Point => &KEYS,
            Self::Browsing | Self::Typing => return None,
        };
        Some(plain.iter().chain(SHORTCUTS.iter().filter(move |_| has_command)))
    }

    /// Whether the editor keeps the key that `is_it` picks out.
    #[cfg(not(target_os = "macos"))]
    pub fn takes(self, has_command: bool, is_it: impl Fn(&KeyName) -> bool) -> bool {
        match self {
            Self::Browsing => !is_it(&SPACE),
            _ => self.keys(has_command).is_none_or(|mut keys| keys.any(is_it)),
        }
    }

    pub fn capture(self, has_command: bool) -> KeyCapture {
        if self == Self::Browsing {
            return KeyCapture::IgnoreKeys(SPACE.w3c.parse().into_iter().collect());
        }
        self.keys(has_command).map_or(KeyCapture::CaptureAll, |keys| {
            KeyCapture::CaptureKeys(keys.filter_map(|key| key.w3c.parse().ok()).collect())
        })
    }
}

/// A letter that was pressed with Ctrl, as it is printed on the key.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Shortcut {
    pub letter: char,
    pub has_shift: bool,
}

/// Puts `shortcuts` in place of those that the window has made of the same keys. On X11 it names
/// each by its place on an American keyboard.
pub fn respell(events: &mut Vec<Event>, shortcuts: &[Shortcut], paste: impl Fn() -> String) {
    let mut is_after_shortcut = false;
    events.retain(|event| {
        let is_shortcut = matches!(event, Event::Key { key, modifiers, .. }
            if modifiers.command && (Key::A..=Key::Z).contains(key));
        // Pasted text follows its key.
        let is_pasted = is_after_shortcut && matches!(event, Event::Text(_));
        is_after_shortcut = is_shortcut && matches!(event, Event::Key { pressed: true, .. });
        !(is_shortcut || is_pasted || matches!(event, Event::Cut | Event::Copy))
    });
    for &Shortcut { letter, has_shift } in shortcuts {
        let modifiers = Modifiers { shift: has_shift, ctrl: true, ..Modifiers::COMMAND };
        match letter {
            'x' => events.push(Event::Cut),
            'c' => events.push(Event::Copy),
            'v' => events.push(Event::Paste(paste())),
            _ => events.extend(Key::from_name(&letter.to_string()).map(|it| press(it, modifiers))),
        }
    }
}

pub fn press(key: Key, modifiers: Modifiers) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers }
}

/// Looks over a frame's input before any widget does. In the browser, undo is still the sound's.
pub fn screen(ui: &Ui, input: &mut Input, claim: Claim, is_browsing: bool) {
    let is_busy = input.typing.is_some() || input.menu.is_some() || Popup::is_any_open(ui.ctx());
    ui.input_mut(|state| {
        // egui would take Space for a click on the focused control.
        state.events.retain(|event| match event {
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
        // The first would pass for the last if it were not taken before it.
        let shortcuts = [
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z, Direction::Redo),
            (Modifiers::COMMAND, Key::Y, Direction::Redo),
            (Modifiers::COMMAND, Key::Z, Direction::Undo),
        ];
        for (modifiers, key, direction) in
            shortcuts.into_iter().filter(|_| is_browsing || claim != Claim::Typing)
        {
            (0..state.count_and_consume_key(modifiers, key))
                .for_each(|_| input.gestures.retrace(direction));
        }
    });
}
