//! What the controls share while the user works them.

use egui::Pos2;

use crate::editor::clipboard::Clipboard;
use crate::editor::model::Gestures;
use crate::params::Id;

pub struct Input {
    pub gestures: Gestures,
    pub drag: Option<Drag>,
    pub typing: Option<Typing>,
    /// Focus is shown only to someone who is using the keyboard.
    pub shows_focus: bool,
    pub clipboard: Clipboard,
}

impl Input {
    pub fn new(gestures: Gestures) -> Self {
        Self {
            gestures,
            drag: None,
            typing: None,
            shows_focus: false,
            clipboard: Clipboard::default(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Drag {
    pub pointer: Pos2,
    /// Where the dragged thing would be if nothing stopped it.
    pub place: Pos2,
}

/// A value that is being typed.
pub struct Typing {
    pub(super) id: Id,
    pub(super) text: String,
    /// What was shown, rounded. Entering it again must not change the value.
    pub(super) original: String,
    pub(super) refusal: Option<String>,
    /// On its first frame, the click or the Enter that opened the field must not close it.
    pub(super) is_new: bool,
}
