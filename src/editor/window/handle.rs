//! The host's side of an open window.

use std::sync::{Arc, Mutex};

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, ParentWindowHandle};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::Error;

use super::frame::Frame;
use super::geometry::Geometry;
use super::teardown::{OwnedWindow, drop_quietly};
use crate::editor::mailbox::Mailbox;
use crate::editor::model::{Daw, Notice};
use crate::editor::root_view::RootView;
use crate::locks::lock;

pub struct Handle {
    pub(super) inner: EguiEditorHandle,
    pub(super) root: Arc<Mutex<Option<RootView>>>,
    pub(super) geometry: Arc<Geometry>,
    pub(super) mailbox: Arc<Mailbox>,
    pub(super) daw: Daw,
}

impl Handle {
    /// Gives the window the size that it should have at its scale. If the host `has_frame` for it
    /// already, it is asked for the same. If not, it has yet to ask us.
    pub fn refit(&self, window: &OwnedWindow, has_frame: bool) {
        _ = window.with(|inner| {
            self.geometry.take_refit();
            self.inner.set_size(self.geometry.native_size(), inner)
        });
        match &window.frame {
            Some(frame) if has_frame => _ = frame.ask(),
            Some(frame) => frame.size.set(self.geometry.native_size()),
            None => {}
        }
        self.mailbox.notifier.request_repaint();
    }

    /// Sizes a window that has just come to be, and so knows its screen.
    pub(super) fn settle(&self, window: &OwnedWindow, has_frame: bool) {
        _ = window.with(|inner| {
            self.geometry.set_screen_scale(inner.size().scale_factor);
            Ok(())
        });
        self.refit(window, has_frame);
    }

    /// The size that the host's frame has. It changes only once the host has agreed.
    pub fn frame_size(&self, window: &OwnedWindow) -> Option<NativeSize<u32>> {
        window.frame.as_ref().map(|frame| frame.size.get())
    }

    /// Notes a size that the host has given its frame and that is not the wanted one, and asks for that.
    pub fn correct_frame(&self, size: NativeSize<u32>, window: &OwnedWindow) {
        window.frame.iter().for_each(|frame| frame.size.set(size));
        self.daw.tell(Notice::Resized);
    }
}

impl Drop for Handle {
    /// Ends any gesture and stops the analysis, on the host's thread and before the window goes.
    fn drop(&mut self) {
        drop_quietly(lock(&self.root).take());
        self.geometry.forget_imposed_size();
    }
}

impl EditorHandle for Handle {
    type Window = OwnedWindow;
    type Error = Error;

    fn run_until_closed(mut window: OwnedWindow) -> Result<(), Error> {
        window.take().map_or(Ok(()), EguiEditorHandle::run_until_closed)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &OwnedWindow) -> Result<(), Error> {
        window.with(|window| self.inner.set_parent(parent, window))?;
        if cfg!(windows) {
            self.settle(window, true);
        }
        Ok(())
    }

    fn show(&self, window: &OwnedWindow) -> Result<(), Error> {
        window.with(|window| self.inner.show(window))
    }

    fn hide(&self, window: &OwnedWindow) -> Result<(), Error> {
        let hidden = window.with(|window| self.inner.hide(window));
        if let Ok(Some(root)) = self.root.lock().as_deref_mut() {
            root.fall_asleep();
        }
        hidden
    }

    fn set_size(&self, size: NativeSize<u32>, window: &OwnedWindow) -> Result<(), Error> {
        let asked = window.frame.as_ref().and_then(|frame| frame.take_answer(size));
        let size = match asked {
            Some(asked) if asked == self.geometry.chosen_native_size() => {
                // A later answer may be only a step on the way, and is no reason to lower the zoom.
                if window.frame.as_ref().is_some_and(Frame::is_asking) {
                    self.geometry.zoom_to_fit(size);
                }
                self.geometry.impose(size)
            }
            // The window is already on its way to another size, which the host has yet to be asked for.
            Some(_) => {
                self.correct_frame(size, window);
                return Ok(());
            }
            // It may also repeat the old size meanwhile.
            None if self.frame_size(window) == Some(size)
                && size != self.geometry.native_size() =>
            {
                return Ok(());
            }
            None => self.geometry.adopt(size, &self.daw),
        };
        window.frame.iter().for_each(|frame| frame.size.set(size));
        window.with(|window| self.inner.set_size(size, window))
    }

    fn adjust_size(&self, size: NativeSize<u32>, _: &OwnedWindow) -> Option<NativeSize<u32>> {
        Some(self.geometry.nearest_legal(size))
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &OwnedWindow) -> Result<(), Error> {
        self.geometry.name_scale(scale);
        self.refit(window, true);
        Ok(())
    }

    fn host_main_thread_callback(&self, window: &OwnedWindow) {
        _ = window.with(|window| {
            self.inner.host_main_thread_callback(window);
            Ok(())
        });
        let Some(frame) = &window.frame else { return };
        if !frame.ask() {
            // The window goes back when it is refused, and so does a zoom that does not fit.
            self.geometry.zoom_to_fit(frame.size.get());
            let size = self.geometry.impose(frame.size.get());
            _ = window.with(|window| self.inner.set_size(size, window));
            self.mailbox.notifier.request_repaint();
        }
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
