//! What every control needs while the user works it. Whatever one kind of control remembers is in that
//! kind's own file, and kept by `memory.rs`.

use std::sync::Arc;

use egui::Rect;

use crate::editor::clipboard::Clipboard;
use crate::editor::mailbox::Mailbox;
use crate::editor::model::Gestures;
use crate::editor::pair::Which;
use crate::params::Id;

pub struct Input {
    pub gestures: Gestures,
    pub mailbox: Arc<Mailbox>,
    /// The parameters' controls on this frame.
    pub places: Vec<Place>,
    /// The filter that was touched last.
    pub filter: Which,
    /// Whether the drawn wave has the graph's place.
    pub is_drawing: bool,
    /// Whether the list of routes stands below the graph.
    pub shows_routes: bool,
    /// Focus is shown only to someone who is using the keyboard.
    pub shows_focus: bool,
    /// Whether the last press came while a menu, the browser or a field was open. It only closes that.
    pub is_dismissing: bool,
    /// The controls that are to take the focus on this frame, and on the next.
    pub(super) focus_due: [Option<egui::Id>; 2],
    pub clipboard: Clipboard,
    /// A zoom that has just been chosen, for the window to remember.
    pub chosen_zoom: Option<u16>,
}

impl Input {
    pub fn new(gestures: Gestures, mailbox: Arc<Mailbox>) -> Self {
        Self {
            gestures,
            mailbox,
            places: Vec::new(),
            filter: Which::First,
            is_drawing: false,
            shows_routes: false,
            shows_focus: false,
            is_dismissing: false,
            focus_due: [None; 2],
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

    /// Lets a source be dropped on the control that was made last.
    pub fn accept_sources(&mut self) {
        self.places.last_mut().into_iter().for_each(|place| place.takes_sources = true);
    }

    /// Gives the focus back to a parameter's control.
    pub fn refocus(&self, context: &egui::Context, id: Id) {
        if let Some(place) = self.places.iter().rfind(|place| place.id == id && !place.is_field) {
            context.memory_mut(|memory| memory.request_focus(place.widget));
        }
    }
}

pub struct Place {
    pub id: Id,
    pub rect: Rect,
    pub widget: egui::Id,
    /// Whether it is the value under a knob.
    pub is_field: bool,
    /// Whether a source can be dropped on it, as on a knob or the graph's handle.
    pub takes_sources: bool,
}
