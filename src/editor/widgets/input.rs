//! What the controls share while the user works them.

use std::sync::Arc;

use egui::{Pos2, Rect};

use crate::editor::clipboard::Clipboard;
use crate::editor::mailbox::{HostEntry, Mailbox};
use crate::editor::model::Gestures;
use crate::editor::pair::Which;
use crate::params::Id;

pub struct Input {
    pub gestures: Gestures,
    pub mailbox: Arc<Mailbox>,
    pub drag: Option<Drag>,
    pub typing: Option<Typing>,
    pub menu: Option<Menu>,
    /// Where a menu was last asked for.
    pub menu_corner: Pos2,
    /// The parameters' controls on this frame.
    pub places: Vec<Place>,
    /// The filter that was touched last.
    pub filter: Which,
    /// Whether the drawn wave has the graph's place.
    pub is_drawing: bool,
    /// Focus is shown only to someone who is using the keyboard.
    pub shows_focus: bool,
    pub clipboard: Clipboard,
    /// A zoom that has just been chosen, for the window to remember.
    pub chosen_zoom: Option<u16>,
}

impl Input {
    pub fn new(gestures: Gestures, mailbox: Arc<Mailbox>) -> Self {
        Self {
            gestures,
            mailbox,
            drag: None,
            typing: None,
            menu: None,
            menu_corner: Pos2::ZERO,
            places: Vec::new(),
            filter: Which::First,
            is_drawing: false,
            shows_focus: false,
            clipboard: Clipboard::default(),
            chosen_zoom: None,
        }
    }

    /// Gives the focus back to a parameter's control.
    pub fn refocus(&self, context: &egui::Context, id: Id) {
        if let Some(place) = self.places.iter().rfind(|place| place.id == id && !place.is_field) {
            context.memory_mut(|memory| memory.request_focus(place.widget));
        }
    }
}

#[derive(Clone, Copy)]
pub struct Drag {
    pub pointer: Pos2,
    /// Where the dragged thing would be if nothing stopped it.
    pub place: Pos2,
}

pub struct Place {
    pub id: Id,
    pub rect: Rect,
    pub widget: egui::Id,
    /// Whether it is the value under a knob.
    pub is_field: bool,
}

/// A parameter's menu, where the host shows none.
pub struct Menu {
    pub(super) id: Id,
    pub(super) entries: Vec<HostEntry>,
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
    /// Where the field floats, for a control that has none of its own.
    pub(super) floating: Option<Rect>,
}
