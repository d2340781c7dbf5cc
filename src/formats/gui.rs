//! The editor's window from opening to closing, in either format.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, EditorHandle, HostMethods, ParentWindowHandle, SpawnedEditor};

use crate::editor::{Handle, SCALES, Window};

type Open = SpawnedEditor<Handle>;

/// It is for the host's main thread.
pub struct Gui {
    window: Window,
    /// A call into the window may make the host call back, so each works on a clone of this.
    open: RefCell<Option<Rc<Open>>>,
    /// The last scale that the host named, whether a window was open or not.
    scale: Cell<Option<f64>>,
}

impl Gui {
    pub fn new(window: Window) -> Self {
        Self { window, open: RefCell::new(None), scale: Cell::new(None) }
    }

    /// Without a `parent` the window waits for one. Returns whether it opened.
    pub fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        context: GuiContext,
        host: HostMethods,
    ) -> bool {
        if self.open.borrow().is_some() {
            return false;
        }
        let waits = parent.is_none();
        let open = self.window.spawn(parent, waits, self.scale.get(), context, Some(host));
        let open = open.inspect_err(|error| nice_plug::nice_error!("No editor: {error}")).ok();
        self.open.replace(open.map(Rc::new));
        self.open.borrow().is_some()
    }

    pub fn close(&self) {
        drop(self.open.take());
    }

    /// `None` while the window is closed.
    fn with<R>(&self, act: impl FnOnce(&Open) -> R) -> Option<R> {
        let open = self.open.borrow().clone()?;
        Some(act(&open))
    }

    pub fn set_parent(&self, parent: ParentWindowHandle) -> bool {
        self.with(|open| open.handle.set_parent(parent, &open.window).is_ok()) == Some(true)
    }

    pub fn show(&self) -> bool {
        self.with(|open| open.handle.show(&open.window).is_ok()) == Some(true)
    }

    pub fn hide(&self) -> bool {
        self.with(|open| open.handle.hide(&open.window).is_ok()) == Some(true)
    }

    /// Does what the window has asked to have done on the main thread.
    pub fn serve(&self) {
        self.with(|open| open.handle.host_main_thread_callback(&open.window));
    }

    /// Returns whether the scale is taken. macOS counts in points, and needs none.
    pub fn set_scale(&self, scale: f64) -> bool {
        if cfg!(target_os = "macos") || !SCALES.contains(&scale) {
            return false;
        }
        self.scale.set(Some(scale));
        self.with(|open| open.handle.set_fallback_scale_factor(scale, &open.window).is_ok())
            .unwrap_or_else(|| {
                self.window.expect_scale(scale);
                true
            })
    }

    pub fn size(&self) -> NativeSize<u32> {
        self.window.size()
    }

    pub fn nearest_legal(&self, size: NativeSize<u32>) -> NativeSize<u32> {
        self.window.nearest_legal(size)
    }

    pub fn set_size(&self, size: NativeSize<u32>) -> bool {
        self.with(|open| open.handle.set_size(size, &open.window).is_ok()) == Some(true)
    }
}

/// The host's window, given as this platform's kind of handle.
pub fn parent(handle: *mut std::ffi::c_void) -> Option<ParentWindowHandle> {
    let handle = std::ptr::NonNull::new(handle)?;
    Some(match std::env::consts::OS {
        "macos" => ParentWindowHandle::AppKitNsView(handle),
        "windows" => ParentWindowHandle::Win32Hwnd(handle.addr().cast_signed()),
        _ => ParentWindowHandle::XlibWindow(handle.addr().get() as _),
    })
}
