//! Keys as a VST3 host names them.

use vst3::Steinberg::KeyModifier_::{kCommandKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes_::*;
use vst3::Steinberg::{VirtualKeyCodes, char16, int16};

use crate::editor::Keystroke;

const NAMES: [(VirtualKeyCodes, &str); 12] = [
    (KEY_BACK, "Backspace"),
    (KEY_DELETE, "Delete"),
    (KEY_TAB, "Tab"),
    (KEY_RETURN, "Enter"),
    (KEY_ENTER, "Enter"),
    (KEY_ESCAPE, "Escape"),
    (KEY_HOME, "Home"),
    (KEY_END, "End"),
    (KEY_UP, "ArrowUp"),
    (KEY_DOWN, "ArrowDown"),
    (KEY_LEFT, "ArrowLeft"),
    (KEY_RIGHT, "ArrowRight"),
];

pub fn keystroke(character: char16, code: int16, modifiers: int16) -> Keystroke {
    let code = code as VirtualKeyCodes;
    let has_command = modifiers & kCommandKey as int16 != 0;
    let character = match code {
        _ if code == KEY_SPACE => Some(' '),
        _ if code == KEY_DECIMAL => Some('.'),
        _ if code == KEY_SUBTRACT => Some('-'),
        KEY_NUMPAD0..=KEY_NUMPAD9 => char::from_digit((code - KEY_NUMPAD0) as u32, 10),
        // A function key types nothing, whatever character comes with it.
        KEY_F1..=KEY_F12 | KEY_F13..=KEY_F24 => None,
        // With Ctrl, some hosts give a letter as the control character that it would type.
        _ if code == 0 && has_command && (1..=26).contains(&character) => {
            char::from_u32(character as u32 + 0x60)
        }
        _ => char::from_u32(character as u32),
    };
    Keystroke {
        character,
        name: NAMES.iter().find(|known| known.0 == code).map(|known| known.1),
        has_shift: modifiers & kShiftKey as int16 != 0,
        has_command,
    }
}

#[test]
fn a_function_key_has_no_character() {
    // macOS gives F1 as a character of the private use area.
    for code in [KEY_F1, KEY_F12, KEY_F13, KEY_F24] {
        let stroke = keystroke(0xF704, code as int16, 0);
        assert_eq!((stroke.character, stroke.name), (None, None));
    }
}
