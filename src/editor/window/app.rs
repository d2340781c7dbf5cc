//! The window's side: it runs the face, frame by frame.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use egui::{Context, Ui, ViewportCommand};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, NiceEguiApp};

use super::fence::Lifeline;
use super::geometry::Geometry;
use super::platform::Relay;
use crate::editor::face::Face;
use crate::editor::keys::Claim;
use crate::editor::size::legal_size;
use crate::editor::theme;

pub struct App {
    /// Empty once the host has closed the window.
    face: Arc<Mutex<Option<Face>>>,
    geometry: Arc<Geometry>,
    /// The size that the window has, or has been told to take.
    size: [f32; 2],
    lifeline: Option<Lifeline>,
    relay: Option<Relay>,
}

impl App {
    pub(super) fn new(
        face: Arc<Mutex<Option<Face>>>,
        geometry: Arc<Geometry>,
        lifeline: Lifeline,
    ) -> Self {
        Self { face, size: geometry.size(), geometry, lifeline: Some(lifeline), relay: None }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        context: Context,
        host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(lifeline) = self.lifeline.take() {
            lifeline.hold_until_thread_ends();
        }
        theme::install(&context);
        frame.set_key_capture(Claim::Idle.capture(false));
        if host.plugin_api() != nice_plug::prelude::PluginApi::Standalone {
            self.relay = Relay::new(frame.baseview_window());
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        let Ok(mut face) = self.face.try_lock() else { return };
        let Some(face) = face.as_mut() else { return };
        self.relay.iter_mut().for_each(Relay::before_frame);
        face.show(ui);
        self.relay.iter_mut().for_each(|relay| relay.after_frame(face.claim));
        frame.set_key_capture(face.claim.capture(ui.input(|state| state.modifiers.command)));

        // A project that is loaded while the window is open brings its own size.
        let saved = self.geometry.size();
        if saved != self.size {
            self.size = saved;
            ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(saved.into()));
        }
    }

    fn resized(&mut self, size: WindowSize) {
        self.geometry.scale.store(size.scale_factor, Relaxed);
        if self.geometry.is_settling.load(Relaxed) {
            return;
        }
        let size = legal_size([size.logical.width, size.logical.height].map(|x| x.round() as f32));
        if size != std::mem::replace(&mut self.size, size) {
            self.geometry.parameters.view().size = Some(size);
        }
    }
}
