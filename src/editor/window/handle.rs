//! The host's side of an open window.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, HostCallbacks, ParentWindowHandle};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::Error;

use super::fence::{Fenced, drop_quietly};
use super::geometry::{Geometry, SCALES};
use crate::editor::face::Face;

pub struct Handle {
    inner: EguiEditorHandle,
    face: Arc<Mutex<Option<Face>>>,
    geometry: Arc<Geometry>,
}

impl Handle {
    pub(super) fn new(
        inner: EguiEditorHandle,
        face: Arc<Mutex<Option<Face>>>,
        geometry: Arc<Geometry>,
    ) -> Self {
        Self { inner, face, geometry }
    }

    /// Gives a new window the host's scale and its saved size. If the host has made its frame for a
    /// `promised` size that proves wrong, it is asked for the right one.
    pub(super) fn settle(&self, window: &Fenced, promised: Option<NativeSize<u32>>) {
        let geometry = &self.geometry;
        geometry.is_settling.store(true, Relaxed);
        _ = window.with(|inner| {
            if let Some(scale) = window.host_scale.get() {
                _ = self.inner.set_fallback_scale_factor(scale, inner);
            }
            geometry.scale.store(inner.size().scale_factor, Relaxed);
            // On Windows baseview may have applied both the screen's scale and the host's.
            self.inner.set_size(geometry.native(geometry.size()), inner)
        });
        geometry.is_settling.store(false, Relaxed);
        window.has_settled.set(true);
        let size = geometry.native(geometry.size());
        if let Some(mut frame) =
            window.frame.clone().filter(|_| promised.is_some_and(|it| it != size))
        {
            _ = frame.request_resize(size.into(), geometry.scale.load(Relaxed));
        }
    }
}

impl Drop for Handle {
    /// Ends any gesture and stops the analysis, on the host's thread and before the window goes.
    fn drop(&mut self) {
        drop_quietly(self.face.lock().unwrap_or_else(PoisonError::into_inner).take());
    }
}

impl EditorHandle for Handle {
    type Window = Fenced;
    type Error = Error;

    fn run_until_closed(mut window: Fenced) -> Result<(), Error> {
        window.take().map_or(Ok(()), EguiEditorHandle::run_until_closed)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Fenced) -> Result<(), Error> {
        let promised = self.geometry.native(self.geometry.size());
        window.with(|window| self.inner.set_parent(parent, window))?;
        if cfg!(windows) {
            self.settle(window, Some(promised));
        }
        Ok(())
    }

    fn show(&self, window: &Fenced) -> Result<(), Error> {
        window.with(|window| self.inner.show(window))
    }

    fn hide(&self, window: &Fenced) -> Result<(), Error> {
        let hidden = window.with(|window| self.inner.hide(window));
        if let Ok(Some(face)) = self.face.lock().as_deref_mut() {
            face.let_go();
        }
        hidden
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Fenced) -> Result<(), Error> {
        window.with(|window| self.inner.set_size(self.geometry.nearest_legal(size), window))
    }

    fn adjust_size(&self, size: NativeSize<u32>, _: &Fenced) -> Option<NativeSize<u32>> {
        Some(self.geometry.nearest_legal(size))
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Fenced) -> Result<(), Error> {
        let scale = if SCALES.contains(&scale) { scale } else { 1.0 };
        window.host_scale.set(Some(scale));
        // This is the best guess for a window that does not exist yet. One that does knows better.
        if cfg!(windows) && !window.has_settled.get() {
            self.geometry.scale.store(scale, Relaxed);
            return Ok(());
        }
        window.with(|window| self.inner.set_fallback_scale_factor(scale, window))
    }

    fn host_main_thread_callback(&self, window: &Fenced) {
        _ = window.with(|window| {
            self.inner.host_main_thread_callback(window);
            Ok(())
        });
    }

    fn state_changed(&self) {
        self.inner.state_changed();
    }

    fn param_value_changed(&self, id: &str, travel: f32) {
        self.inner.param_value_changed(id, travel);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.inner.param_modulation_changed(id, offset);
    }
}
