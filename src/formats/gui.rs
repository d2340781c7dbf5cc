//! The editor's window from opening to closing, in either format.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{
    Editor, EditorHandle, HostMainThreadCaller, HostMethods, ParentWindowHandle, SpawnedEditor,
};

use super::defer::Bell;
use crate::editor::{Daw, Handle, Window};

type Open = SpawnedEditor<Handle>;

/// The window's way to the main thread.
pub struct Caller(pub Option<Bell>);

impl HostMainThreadCaller for Caller {
    fn call_main_thread(&mut self) {
        self.0.iter().for_each(|ring| ring());
    }
}

/// It is for the host's main thread.
pub struct Gui {
    window: Window,
    /// A call into the window may make the host call back, so each works on a clone of this.
    open: RefCell<Option<Rc<Open>>>,
    /// Whether the host has put the window in a frame.
    has_parent: Cell<bool>,
}

impl Gui {
    pub fn new(window: Window) -> Self {
        Self { window, open: RefCell::new(None), has_parent: Cell::new(false) }
    }

    /// With a `parent` the window shows, and without one it waits. Returns whether it opened.
    pub fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        ways_back: (GuiContext, Daw),
        host: HostMethods,
    ) -> bool {
        if self.open.borrow().is_some() {
            return false;
        }
        #[cfg(test)]
        if crate::testing::user::takes_over(|| {
            self.window.gestures(ways_back.0.clone(), ways_back.1.clone())
        }) {
            return true;
        }
        self.has_parent.set(parent.is_some());
        let open = self.window.open(parent, parent.is_none(), ways_back, Some(host));
        let open = open.inspect_err(|error| nice_plug::nice_error!("No editor: {error}")).ok();
        self.open.replace(open.map(Rc::new));
        if parent.is_some() && !self.show() {
            self.close();
        }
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
        self.has_parent.set(true);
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

    /// Returns whether the scale is the one in use.
    pub fn set_scale(&self, scale: f64) -> bool {
        let is_used = self.window.name_scale(scale);
        self.with(|open| open.handle.refit(&open.window, self.has_parent.get()));
        is_used
    }

    /// The size that the host has last agreed to, while the window is open.
    pub fn frame_size(&self) -> Option<NativeSize<u32>> {
        self.with(|open| open.handle.frame_size(&open.window))?
    }

    pub fn size(&self) -> NativeSize<u32> {
        self.window.size()
    }

    pub fn least_size(&self) -> NativeSize<u32> {
        self.window.least_size()
    }

    /// Notes a size of the host's frame that nobody has chosen, and asks for the editor's own.
    pub fn correct_frame(&self, size: NativeSize<u32>) -> bool {
        self.with(|open| open.handle.correct_frame(size, &open.window)).is_some()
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
