//! The editor: drawing and input, one widget a file. It is the only place that names egui.
//!
//! [`Face`] lays the widgets out. They read a [`Monitor`], and their only way back to the sound is
//! through [`Gestures`].

mod adjust;
mod gestures;
mod graph;
mod grip;
mod header;
mod keys;
mod knob;
mod meter;
mod panels;
mod preset_menu;
mod selector;
#[cfg(test)]
mod tests;
mod theme;
mod toggle;
mod value_field;
mod window;

use std::sync::Arc;
use std::time::Duration;

use egui::{Rect, Ui, pos2, vec2};
use nice_plug::context::gui::GuiContext;

use crate::Butterknife;
use crate::analysis::Monitor;
use crate::analysis::link::Listener;
use crate::params::Parameters;
use gestures::Gestures;

use value_field::Typing;
pub use window::{Handle, SCALES, Window};

const HEADER_HEIGHT: f32 = 48.0;
const PANELS_HEIGHT: f32 = 166.0;
const METER_WIDTH: f32 = 40.0;

/// Everything inside the window.
struct Face {
    monitor: Monitor,
    input: Input,
    /// The keys that the last frame had a use for.
    claim: keys::Claim,
}

/// What the controls share while the user works them.
struct Input {
    gestures: Gestures,

    drag: Option<adjust::Drag>,
    typing: Option<Typing>,
    /// Focus is shown only to someone who is using the keyboard.
    shows_focus: bool,
}

impl Face {
    fn new(parameters: Arc<Parameters>, listener: Listener, host: GuiContext) -> Self {
        let input = Input {
            gestures: Gestures::new(parameters, host),
            drag: None,
            typing: None,
            shows_focus: false,
        };
        Self { monitor: Monitor::new(listener), input, claim: keys::Claim::Idle }
    }

    /// Builds one frame. The context must have had [`theme::install`].
    fn show(&mut self, ui: &mut Ui) {
        let Self { monitor, input, claim } = self;
        let now_s = ui.input(|state| state.time);
        keys::screen(ui, input);
        input.gestures.begin_frame(now_s);
        let picture_due_s = monitor.update(&input.gestures.settings(), now_s);

        // A host can force any size on the window. One that is too small shows part of the layout.
        let screen = ui.ctx().content_rect();
        let window = Rect::from_min_size(screen.min, screen.size().max(window::MIN_SIZE.into()));
        ui.painter().rect_filled(window, 0.0, theme::BACKGROUND);
        let (header, body) = window
            .shrink2(vec2(theme::MARGIN, 0.0))
            .split_top_bottom_at_y(window.top() + HEADER_HEIGHT);
        let panels_top = body.bottom() - theme::MARGIN - PANELS_HEIGHT;
        let panels =
            Rect::from_min_size(pos2(body.left(), panels_top), vec2(body.width(), PANELS_HEIGHT));
        let display = body.with_max_y(panels_top - theme::GAP);
        let (graph, meter) = display.split_left_right_at_x(display.right() - METER_WIDTH);

        // Tab follows this order.
        header::show(ui, input, header, monitor.running.sides[0].guard_reduction_db);
        ui.painter().rect_filled(display, theme::PANEL_RADIUS, theme::SCREEN);
        let plot = graph::show(ui, input, graph, monitor);
        meter::show(ui, meter, plot, &mut monitor.meters);
        panels::show(ui, input, panels, monitor);
        grip::show(ui, window);

        *claim = keys::Claim::of(ui.ctx(), input);
        // The host can take a knob away, field and all, by switching Sync.
        input.typing.take_if(|_| *claim != keys::Claim::Typing);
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
        let mut face = Face::new(Arc::clone(&self.parameters), self.link.listen(|| ()), host);
        move |ui| face.show(ui)
    }
}
