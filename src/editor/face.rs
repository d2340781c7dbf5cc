//! Everything inside the window.

use std::sync::Arc;
use std::time::Duration;

use egui::{Rect, Ui, vec2};
use nice_plug::context::gui::GuiContext;

use super::keys::{self, Claim, Shortcut};
use super::model::{Daw, Gestures};
use super::presets::Presets;
use super::size::MIN_SIZE;
use super::widgets::{Input, grip};
use super::{graph, header, panels, theme};
use crate::analysis::Monitor;
use crate::analysis::link::Listener;
use crate::plugin::Butterknife;
use crate::presets::Folder;

const HEADER_HEIGHT: f32 = 48.0;

pub struct Face {
    monitor: Monitor,
    input: Input,
    presets: Presets,
    /// The keys that the last frame had a use for.
    pub claim: Claim,
}

impl Face {
    pub fn new(gestures: Gestures, listener: Listener, folder: Folder) -> Self {
        Self {
            monitor: Monitor::new(listener),
            input: Input::new(gestures),
            presets: Presets::new(folder),
            claim: Claim::Idle,
        }
    }

    /// Gives this frame's shortcuts the letters on their keys.
    pub fn respell(&self, ui: &Ui, shortcuts: &[Shortcut]) {
        ui.input_mut(|it| keys::respell(&mut it.events, shortcuts, || self.input.clipboard.text()));
    }

    /// Ends whatever the user was doing.
    pub fn let_go(&mut self) {
        self.input.drag = None;
        self.input.gestures.end_all();
    }

    /// Builds one frame. The context must have had [`theme::install`].
    pub fn show(&mut self, ui: &mut Ui) {
        let Self { monitor, input, presets, claim } = self;
        let now_s = ui.input(|state| state.time);
        input.gestures.begin_frame(now_s);
        keys::screen(ui, input, *claim);
        let picture_due_s = monitor.update(&input.gestures.settings(), now_s);

        // A host can force any size on the window. One that is too small shows part of the layout.
        let screen = ui.ctx().content_rect();
        let window = Rect::from_min_size(screen.min, screen.size().max(MIN_SIZE.into()));
        ui.painter().rect_filled(window, 0.0, theme::BACKGROUND);
        let inside =
            window.shrink2(vec2(theme::MARGIN, 0.0)).with_max_y(window.bottom() - theme::MARGIN);
        let (header, body) = inside.split_top_bottom_at_y(window.top() + HEADER_HEIGHT);
        let (display, panels) = body.split_top_bottom_at_y(body.bottom() - panels::HEIGHT);

        // Tab follows this order.
        header::show(ui, input, presets, header, monitor.running.sides[0].guard_reduction_db);
        graph::show(ui, input, display.with_max_y(display.bottom() - theme::GAP), monitor);
        panels::show(ui, input, panels, monitor);
        grip::show(ui, input, window);

        *claim = Claim::of(ui.ctx(), input.typing.is_some() || presets.is_typing());
        // The host can take a knob away, field and all, by switching Sync.
        input.typing.take_if(|_| *claim != Claim::Typing);
        let gesture_due_s = input.gestures.end_frame();
        for due_s in [picture_due_s, gesture_due_s].into_iter().flatten() {
            ui.ctx().request_repaint_after(Duration::from_secs_f64(due_s));
        }
    }
}

impl Butterknife {
    /// The editor without a window, for the benchmark: a function that builds one frame of it.
    #[doc(hidden)]
    pub fn headless_editor(
        &self,
        context: &egui::Context,
        host: GuiContext,
    ) -> impl FnMut(&mut Ui) + use<> {
        theme::install(context);
        let gestures = Gestures::new(Arc::clone(&self.parameters), host, Daw::default());
        let mut face = Face::new(gestures, self.link.listen(|| ()), Folder::default());
        move |ui| face.show(ui)
    }
}
