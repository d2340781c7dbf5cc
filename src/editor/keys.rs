//! Which keys the editor uses. All others, and above all Space, belong to the DAW.

use egui::{Context, Event, Key, Modifiers};
use nice_plug_egui::KeyCapture;

/// What the editor is doing, which decides the keys that it takes without Ctrl or Command.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Claim {
    /// Only Tab, which focuses the first control.
    #[default]
    Idle,
    /// A control has the focus: also the arrows, Enter and Escape.
    Control,
    /// The drawn wave or a question is showing: also Delete and Backspace.
    Point,
    /// The browser is open, with nothing in its search: as when typing, but Space plays the song.
    Browsing,
    /// Text is being typed: every key but the function keys.
    Typing,
}

/// One key, as each system knows it.
#[derive(Clone, Copy)]
pub struct KeyName {
    pub w3c: &'static str,
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    pub x11: u32,
    #[cfg_attr(not(windows), expect(dead_code))]
    pub windows: usize,
}

const fn key(w3c: &'static str, x11: u32, windows: usize) -> KeyName {
    KeyName { w3c, x11, windows }
}

const TAB: KeyName = key("Tab", 0xFF09, 0x09);
const SPACE: KeyName = key(" ", 0x20, 0x20);
const LEFT: KeyName = key("ArrowLeft", 0xFF51, 0x25);
const RIGHT: KeyName = key("ArrowRight", 0xFF53, 0x27);
const Z: KeyName = key("z", 0x7A, 0x5A);
const CAPITAL_Z: KeyName = key("Z", 0x5A, 0x5A);
const Y: KeyName = key("y", 0x79, 0x59);

/// The keys that work a control. The second Enter is the keypad's.
const CONTROL_KEYS: [KeyName; 8] = [
    TAB,
    LEFT,
    RIGHT,
    key("ArrowUp", 0xFF52, 0x26),
    key("ArrowDown", 0xFF54, 0x28),
    key("Enter", 0xFF0D, 0x0D),
    key("Enter", 0xFF8D, 0x0D),
    key("Escape", 0xFF1B, 0x1B),
];

const ERASING_KEYS: [KeyName; 2] = [key("Delete", 0xFFFF, 0x2E), key("Backspace", 0xFF08, 0x08)];

/// With Ctrl or Command, these move a text field's cursor by a word or to an end.
const CURSOR_KEYS: [KeyName; 4] =
    [LEFT, RIGHT, key("Home", 0xFF50, 0x24), key("End", 0xFF57, 0x23)];

/// With Ctrl or Command, these select all, copy, paste and cut.
const CLIPBOARD_KEYS: [KeyName; 4] =
    [key("a", 0x61, 0x41), key("c", 0x63, 0x43), key("v", 0x76, 0x56), key("x", 0x78, 0x58)];

/// The keys that are the DAW's even while text is typed: the function keys, and the left and right
/// Ctrl, whose press it must see as well as their release.
fn never_taken() -> impl Iterator<Item = KeyName> {
    const FUNCTION_KEYS: [&str; 24] = [
        "F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F10", "F11", "F12", "F13", "F14",
        "F15", "F16", "F17", "F18", "F19", "F20", "F21", "F22", "F23", "F24",
    ];
    let function_keys =
        (0..).zip(FUNCTION_KEYS).map(|(n, name)| key(name, 0xFFBE + n, 0x70 + n as usize));
    function_keys.chain([key("Control", 0xFFE3, 0x11), key("Control", 0xFFE4, 0x11)])
}

/// The one rule for which keys are the editor's, by whichever way a key comes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct KeyRule {
    pub claim: Claim,
    /// Whether there is a step for the undo key to take, and one for the redo key.
    pub has_step: [bool; 2],
}

/// The keys that the editor takes while certain modifiers are held.
enum Taken {
    Only(Vec<KeyName>),
    AllBut(Vec<KeyName>),
}

impl Claim {
    pub fn of(context: &Context, is_typing: bool) -> Self {
        match (is_typing, context.memory(|memory| memory.focused())) {
            (_, None) => Self::Idle,
            (false, Some(_)) => Self::Control,
            (true, Some(_)) => Self::Typing,
        }
    }

    /// Whether letters are the editor's.
    pub fn is_typing(self) -> bool {
        matches!(self, Self::Browsing | Self::Typing)
    }

    /// Whether undo and redo are a text field's. In the browser's search they are still the sound's.
    pub fn undoes_text(self, is_browsing: bool) -> bool {
        self == Self::Typing && !is_browsing
    }
}

impl KeyRule {
    fn taken(self, modifiers: Modifiers) -> Taken {
        match self.claim {
            _ if modifiers.command => Taken::Only(self.shortcuts(modifiers.shift)),
            Claim::Idle => Taken::Only(vec![TAB]),
            Claim::Control => Taken::Only(CONTROL_KEYS.to_vec()),
            Claim::Point => Taken::Only([&CONTROL_KEYS[..], &ERASING_KEYS].concat()),
            Claim::Browsing => Taken::AllBut(never_taken().chain([SPACE]).collect()),
            Claim::Typing => Taken::AllBut(never_taken().collect()),
        }
    }

    /// The keys that the editor acts on with Ctrl or Command. Any other may be the DAW's Save.
    fn shortcuts(self, has_shift: bool) -> Vec<KeyName> {
        let [can_undo, can_redo] = self.has_step;
        let can_z = if has_shift { can_redo } else { can_undo };
        let groups: [(bool, &[KeyName]); 5] = [
            (can_z, &[Z, CAPITAL_Z]),
            (can_redo, &[Y]),
            (self.claim.is_typing(), &CURSOR_KEYS),
            (self.claim.is_typing() && !has_shift, &CLIPBOARD_KEYS),
            (self.claim.is_typing() || self.claim == Claim::Point, &ERASING_KEYS),
        ];
        groups
            .into_iter()
            .filter(|(is_used, _)| *is_used)
            .flat_map(|(_, keys)| keys)
            .copied()
            .collect()
    }

    /// Whether the editor keeps the key that `is_it` picks out.
    pub fn takes(self, modifiers: Modifiers, is_it: impl Fn(&KeyName) -> bool) -> bool {
        match self.taken(modifiers) {
            Taken::Only(keys) => keys.iter().any(is_it),
            Taken::AllBut(keys) => !keys.iter().any(is_it),
        }
    }

    /// The rule in the form that the window takes.
    pub fn capture(self, modifiers: Modifiers) -> KeyCapture {
        let parsed =
            |keys: Vec<KeyName>| keys.iter().filter_map(|key| key.w3c.parse().ok()).collect();
        match self.taken(modifiers) {
            Taken::Only(keys) => KeyCapture::CaptureKeys(parsed(keys)),
            Taken::AllBut(keys) => KeyCapture::IgnoreKeys(parsed(keys)),
        }
    }
}

/// The modifiers that the rule goes by. `has_command` is Ctrl, or on a Mac Command.
pub fn held(has_command: bool, has_shift: bool) -> Modifiers {
    Modifiers { command: has_command, shift: has_shift, ..Modifiers::NONE }
}

/// A letter that was pressed with Ctrl, as it is printed on the key.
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
    spell(events, shortcuts, paste);
}

/// Adds the events that `shortcuts` stand for.
pub fn spell(events: &mut Vec<Event>, shortcuts: &[Shortcut], paste: impl Fn() -> String) {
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
