//! The editor's window, as the host sees it.
//!
//! This wraps nice-plug-egui's editor to add what that lacks: a size that comes from the saved
//! project, a [`Face`] that is dropped when the window closes, and a safe way of closing.

mod app;
mod fence;
mod frame;
mod geometry;
mod handle;
#[cfg_attr(windows, path = "window/windows.rs")]
#[cfg_attr(target_os = "macos", path = "window/macos.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "window/x11.rs")]
mod platform;

use std::error::Error;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use atomic_float::AtomicF64;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, create_egui_editor};

use super::face::Face;
use super::liaison::Liaison;
use super::model::{Gestures, SharedHistory};
use crate::analysis::link::Link;
use crate::params::Parameters;
use crate::presets::Folder;
use app::App;
use fence::{Fenced, Lifeline};
use frame::Frame;
pub use geometry::SCALES;
use geometry::{Geometry, RESIZE_HINT, logical};
pub use handle::Handle;

pub struct Window {
    geometry: Arc<Geometry>,
    link: Arc<Link>,
    history: SharedHistory,
    liaison: Arc<Liaison>,
}

impl Window {
    pub fn new(parameters: Arc<Parameters>, link: Arc<Link>, liaison: Arc<Liaison>) -> Self {
        let (scale, is_settling) = (AtomicF64::new(1.0), AtomicBool::new(false));
        let geometry = Arc::new(Geometry { parameters, scale, is_settling });
        Self { geometry, link, history: SharedHistory::default(), liaison }
    }

    /// Sizes a window that is not open yet for the scale that the host has named.
    pub fn expect_scale(&self, scale: f64) {
        self.geometry.scale.store(scale, Relaxed);
    }

    /// The nearest size that the window can take.
    pub fn nearest_legal(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        self.geometry.nearest_legal(size)
    }
}

impl Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        platform::check_support()?;
        let (geometry, repaint) = (Arc::clone(&self.geometry), self.liaison.notifier.clone());
        let wake = repaint.clone();
        let listener = self.link.listen(move || wake.request_repaint());
        let gestures =
            Gestures::new(Arc::clone(&geometry.parameters), self.history.clone(), context.clone());
        let face = Arc::new(Mutex::new(Some(Face::new(gestures, listener, Folder::of_user()))));
        let settings =
            EguiNiceSettings::new().with_tile("Butterknife").with_resize_hint(RESIZE_HINT);
        let state = EguiEditorState::from_size(logical(geometry.size()), 1.0);
        let (lifeline, thread_end) = Lifeline::new();
        let app = App::new(Arc::clone(&face), Arc::clone(&geometry), lifeline);
        let editor = create_egui_editor(state, repaint, settings, app).ok_or("no editor")?;

        let (frame, host) = host.map(Frame::share).unzip();
        // baseview ignores a fallback scale when it sizes a new window, so that comes afterwards.
        let spawn = || editor.spawn(parent, wait_for_parent, None, context, host);
        let promised = self.size();
        let SpawnedEditor { handle, window } = fence::without_panic(spawn)?;
        let handle = Handle::new(handle, face, geometry);
        let window = Fenced::new(window, thread_end, frame, fallback_scale);
        // On Windows there is no window, and so no scale, until there is a parent.
        if parent.is_some() || !wait_for_parent || !cfg!(windows) {
            handle.settle(&window, parent.map(|_| promised));
        }
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        self.geometry.native(self.geometry.size())
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZE_HINT
    }
}
