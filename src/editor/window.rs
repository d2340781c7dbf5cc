//! The editor's window, as the host sees it.
//!
//! This wraps nice-plug-egui's editor to add what that lacks: a size that comes from the saved
//! project, a [`RootView`] that is dropped when the window closes, and a safe way of closing.

mod app;
#[cfg(any(target_os = "macos", test))]
mod focus_keeper;
mod frame;
mod geometry;
mod handle;
mod news;
#[cfg_attr(windows, path = "window/windows.rs")]
#[cfg_attr(target_os = "macos", path = "window/macos.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "window/x11/mod.rs")]
mod platform;
#[cfg(not(target_os = "macos"))]
mod reader;
mod renderer;
mod residency;
mod teardown;

use std::error::Error;

use std::sync::{Arc, Mutex};

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, GraphicsConfig, create_egui_editor};

use super::mailbox::Mailbox;
use super::model::{Daw, Gestures};
use super::root_view::RootView;
use super::size::MIN_SIZE;
use crate::analysis::link::Link;
use crate::params::Parameters;
use crate::presets::Folder;
use app::App;
use frame::Frame;
use geometry::{Geometry, logical};
pub use handle::Handle;
use teardown::{Lifeline, OwnedWindow};

/// baseview would hold the window to limits at the screen's scale, which need not be the host's.
/// So it has only this one, which keeps a window manager from an absurd size.
const RESIZE_HINT: ResizeHint = ResizeHint::RESIZABLE
    .with_min_max_logical_size(Some(logical([MIN_SIZE[0] / 4.0, MIN_SIZE[1] / 4.0])), None);

pub struct Window {
    geometry: Arc<Geometry>,
    link: Arc<Link>,
    mailbox: Arc<Mailbox>,
}

impl Window {
    pub fn new(parameters: Arc<Parameters>, link: Arc<Link>, mailbox: Arc<Mailbox>) -> Self {
        Self { geometry: Arc::new(Geometry::new(parameters)), link, mailbox }
    }

    /// Takes the host's scale, and returns whether that is the one in use.
    pub fn name_scale(&self, scale: f64) -> bool {
        self.geometry.name_scale(scale)
    }

    /// The nearest size that the window can take.
    pub fn nearest_legal(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        self.geometry.nearest_legal(size)
    }

    /// The smallest size that the window can take, at any zoom.
    pub fn least_size(&self) -> NativeSize<u32> {
        self.geometry.least_native_size()
    }

    pub fn gestures(&self, context: GuiContext, daw: Daw) -> Gestures {
        Gestures::new(Arc::clone(&self.geometry.parameters), context, daw)
    }

    pub fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        (context, daw): (GuiContext, Daw),
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        platform::check_support()?;
        let (geometry, mailbox) = (Arc::clone(&self.geometry), Arc::clone(&self.mailbox));

        let (gestures, link) =
            (self.gestures(context.clone(), daw.clone()), Arc::clone(&self.link));
        let root = RootView::new(gestures, link, Arc::clone(&mailbox), Folder::of_user());
        let root = Arc::new(Mutex::new(Some(root)));
        // Dithering costs a software renderer dearly, and these gradients are too short to band.
        let graphics = GraphicsConfig { dithering: false, ..GraphicsConfig::default() };
        let settings = EguiNiceSettings::new()
            .with_tile("Butterknife")
            .with_resize_hint(RESIZE_HINT)
            .with_graphics_config(graphics);
        let state = EguiEditorState::from_size(logical(geometry.size()), geometry.zoom_factor());
        let (lifeline, thread_end) = Lifeline::new();
        let app = App::new(
            Arc::clone(&root),
            Arc::clone(&geometry),
            Arc::clone(&mailbox),
            lifeline,
            daw.clone(),
        );
        let editor = create_egui_editor(state, mailbox.notifier.clone(), settings, app)
            .ok_or("no editor")?;

        let (frame, host) = host.map(|host| Frame::share(host, &geometry, &daw)).unzip();
        let spawn = || editor.spawn(parent, wait_for_parent, None, context, host);
        let SpawnedEditor { handle: inner, window } = teardown::without_panic(spawn)?;
        let handle = Handle { inner, root, geometry, mailbox, daw };
        let window = OwnedWindow::new(window, thread_end, frame);
        // On Windows there is no window, and so no scale, until there is a parent.
        if parent.is_some() || !wait_for_parent || !cfg!(windows) {
            handle.settle(&window, parent.is_some());
        }
        Ok(SpawnedEditor { handle, window })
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
        fallback_scale.map(|scale| self.name_scale(scale));
        self.open(parent, wait_for_parent, (context, Daw::default()), host)
    }

    fn size(&self) -> NativeSize<u32> {
        self.geometry.native_size()
    }

    fn resize_hint(&self) -> ResizeHint {
        RESIZE_HINT
    }
}
