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
    /// Whether the last press came while a menu, the browser or a field was open. It only closes that.
    pub is_dismissing: bool,
    /// The controls that are to take the focus on this frame, and on the next.
    pub(super) focus_due: [Option<egui::Id>; 2],
    /// What Match has to say, and until when.
    pub match_report: Option<([&'static str; 2], f64)>,
    /// What the wheel has turned over the slope, short of a whole notch.
    pub slope_notches: f32,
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
            is_dismissing: false,
            focus_due: [None; 2],
            match_report: None,
            slope_notches: 0.0,
            clipboard: Clipboard::default(),
            chosen_zoom: None,
        }
    }

    pub fn begin_frame(&mut self, context: &egui::Context) {
        self.gestures.begin_frame(context.input(|state| state.time));
        self.places.clear();
        self.focus_due = [self.focus_due[1], None];
    }

    /// Gives the focus to the control with this name, on the next frame: it need not exist yet, and
    /// will not see this frame's keys.
    pub fn focus(&mut self, context: &egui::Context, name: &str) {
        self.focus_due[1] = Some(Self::widget_id(name));
        context.request_repaint();
    }

    /// Gives the focus back to a parameter's control.
    pub fn refocus(&self, context: &egui::Context, id: Id) {
        if let Some(place) = self.places.iter().rfind(|place| place.id == id && !place.is_field) {
            context.memory_mut(|memory| memory.request_focus(place.widget));
        }
    }
}

/// It goes by the whole way from its start, so that coming back there changes nothing.
#[derive(Clone, Copy)]
pub struct Drag {
    /// Where the dragged thing began, and where it would be if nothing stopped it.
    pub start: Pos2,
    pub place: Pos2,
    /// Whether Ctrl, Command or Alt was held as it began.
    pub has_modifier: bool,
    pub(super) pointer: Pos2,
    /// The pointer and the place when Shift was last pressed or released.
    pub(super) anchor: [Pos2; 2],
    pub(super) is_fine: bool,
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
