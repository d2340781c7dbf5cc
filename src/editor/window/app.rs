//! The window's side: it runs the face, frame by frame.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use egui::{Context, Ui, ViewportCommand};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, NiceEguiApp};

use super::fence::Lifeline;
use super::{Geometry, legal_size};
use crate::editor::keys::Claim;
#[cfg(target_os = "linux")]
use crate::editor::keys::x11::Relay;
use crate::editor::{Face, theme};

pub struct App {
    /// Empty once the host has closed the window.
    face: Arc<Mutex<Option<Face>>>,
    geometry: Arc<Geometry>,
    /// The size that the window has, or has been told to take.
    size: [f32; 2],
    lifeline: Option<Lifeline>,
    #[cfg(target_os = "linux")]
    relay: Option<Relay>,
}

impl App {
    pub(super) fn new(
        face: Arc<Mutex<Option<Face>>>,
        geometry: Arc<Geometry>,
        lifeline: Lifeline,
    ) -> Self {
        Self {
            face,
            size: geometry.size(),
            geometry,
            lifeline: Some(lifeline),
            #[cfg(target_os = "linux")]
            relay: None,
        }
    }
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        context: Context,
        _host: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        if let Some(lifeline) = self.lifeline.take() {
            lifeline.hold_until_thread_ends();
        }
        theme::install(&context);
        frame.set_key_capture(Claim::Idle.capture());
        #[cfg(target_os = "linux")]
        if _host.plugin_api() != nice_plug::prelude::PluginApi::Standalone {
            self.relay = Relay::new(frame.baseview_window());
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        let Ok(mut face) = self.face.try_lock() else { return };
        let Some(face) = face.as_mut() else { return };
        #[cfg(target_os = "linux")]
        if let Some(relay) = &self.relay {
            _ = relay.forward(face.claim);
        }
        face.show(ui);
        frame.set_key_capture(face.claim.capture());

        // A project that is loaded while the window is open brings its own size.
        let saved = self.geometry.size();
        if saved != self.size {
            self.size = saved;
            ui.ctx().send_viewport_cmd(ViewportCommand::InnerSize(saved.into()));
        }
    }

    fn resized(&mut self, size: WindowSize) {
        self.size = legal_size(
            [size.logical.width, size.logical.height].map(|points| points.round() as f32),
        );
        self.geometry.parameters.view().size = Some(self.size);
        self.geometry.scale.store(size.scale_factor, Relaxed);
    }
}
