//! What the plugin may ask of this host.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

use super::menu::Menu;
use crate::habits;
use crate::messages::{Edit, Request};
use crate::services::Log;

/// Records the editor's gestures. Like a strict host, it refuses any that is off the main thread.
pub struct Handler {
    main_thread: ThreadId,
    edits: Mutex<Vec<Edit>>,
    pub log: Arc<Log>,
    /// The last that was asked for.
    pub menu: Mutex<Option<ComWrapper<Menu>>>,
}

impl Default for Handler {
    fn default() -> Self {
        Self {
            main_thread: thread::current().id(),
            edits: Mutex::default(),
            log: Arc::default(),
            menu: Mutex::default(),
        }
    }
}

impl Handler {
    pub fn take_edits(&self) -> Vec<Edit> {
        self.edits.lock().map(|mut edits| std::mem::take(&mut *edits)).unwrap_or_default()
    }

    fn note(&self, request: Request) -> tresult {
        if thread::current().id() != self.main_thread {
            return kResultFalse;
        }
        self.log.note(request);
        kResultOk
    }

    fn record(&self, edit: Edit) -> tresult {
        match self.edits.lock() {
            Ok(mut edits) if thread::current().id() == self.main_thread => edits.push(edit),
            _ => return kResultFalse,
        }
        habits::react();
        kResultOk
    }
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2, IComponentHandler3);
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, _is_dirty: TBool) -> tresult {
        self.note(Request::Modified)
    }

    unsafe fn requestOpenEditor(&self, _name: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        self.note(Request::BeginGroup)
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        self.note(Request::EndGroup)
    }
}

impl IComponentHandler3Trait for Handler {
    unsafe fn createContextMenu(&self, _: *mut IPlugView, id: *const ParamID) -> *mut IContextMenu {
        let is_willing =
            !self.log.declines_menus.load(Relaxed) && thread::current().id() == self.main_thread;
        // SAFETY: the ID is null, or lives through the call.
        let Some(&id) = unsafe { id.as_ref() }.filter(|_| is_willing) else {
            return std::ptr::null_mut();
        };
        let menu = ComWrapper::new(Menu::new(id, Arc::clone(&self.log)));
        self.menu.lock().iter_mut().for_each(|last| **last = Some(menu.clone()));
        menu.to_com_ptr().map(ComPtr::into_raw).unwrap_or_default()
    }
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.record(Edit::Begin(id))
    }

    unsafe fn performEdit(&self, id: ParamID, _travel: ParamValue) -> tresult {
        self.record(Edit::Set(id));
        self.note(Request::Edit(id))
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.record(Edit::End(id))
    }

    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        let is_latency = flags & RestartFlags_::kLatencyChanged as int32 != 0;
        self.note(if is_latency { Request::Restart } else { Request::Rescan })
    }
}

/// The editor's frame, and on Linux the run loop.
#[derive(Default)]
pub struct Frame {
    size: Cell<Option<[u32; 2]>>,
    /// Only a frame with Ardour's habits has one.
    minimum: Cell<Option<[u32; 2]>>,
    /// The size that such a frame has given the view.
    allocation: Cell<[u32; 2]>,
    /// What such a frame has been asked for, and has yet to do.
    request: Cell<Option<[u32; 2]>>,
    watchers: RefCell<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
}

/// Tells the plugin the host's name.
pub struct Application(pub &'static str);

impl Class for Application {
    type Interfaces = (IHostApplication,);
}

impl IHostApplicationTrait for Application {
    unsafe fn getName(&self, name: *mut String128) -> tresult {
        let mut units = self.0.encode_utf16();
        // SAFETY: the plugin gives a place for the answer.
        unsafe { name.write(std::array::from_fn(|_| units.next().unwrap_or(0))) };
        kResultOk
    }

    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

pub fn size_of(rect: &ViewRect) -> [u32; 2] {
    [(rect.right - rect.left) as u32, (rect.bottom - rect.top) as u32]
}

pub fn view_size(view: &ComPtr<IPlugView>) -> [u32; 2] {
    let mut rect = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
    // SAFETY: we hold the object, and the place is ours.
    unsafe { view.getSize(&mut rect) };
    size_of(&rect)
}

impl Frame {
    /// Does what Ardour does with a view that it has just attached, given its size before that.
    pub fn open_as_ardour(&self, view: &ComPtr<IPlugView>, [width, height]: [u32; 2]) {
        const TOOLBAR_HEIGHT: u32 = 36;

        self.minimum.set(Some(view_size(view)));
        self.allocate(view, [width, height - TOOLBAR_HEIGHT]);
    }

    /// Takes the nearest size above the minimum, and tells the view unless that claims to have it.
    fn allocate(&self, view: &ComPtr<IPlugView>, size: [u32; 2]) {
        let minimum = self.minimum.get().unwrap_or_default();
        let [width, height] = [0, 1].map(|axis| size[axis].max(minimum[axis]));
        self.size.set(Some([width, height]));
        self.allocation.set([width, height]);
        if view_size(view) != [width, height] {
            let mut rect =
                ViewRect { left: 0, top: 0, right: width as int32, bottom: height as int32 };
            // SAFETY: we hold the object, and the rectangle outlives the call.
            unsafe { view.onSize(&mut rect) };
        }
    }

    /// Calls every watcher without waiting for its descriptor, which does no harm. Returns the size
    /// that the editor has asked for, if any.
    pub fn idle(&self, view: Option<&ComPtr<IPlugView>>) -> Option<[u32; 2]> {
        if let Some((view, size)) = view.zip(self.request.take()) {
            // Ardour 7.3 goes back to the old size once before it settles.
            let old = self.allocation.get();
            [size, old, size].into_iter().for_each(|size| self.allocate(view, size));
        }
        let watchers = self.watchers.borrow().clone();
        for (watcher, descriptor) in watchers {
            // SAFETY: we hold the object.
            unsafe { watcher.onFDIsSet(descriptor) };
        }
        self.size.take()
    }
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    /// VST3 has the host confirm the size from inside this call. Like Steinberg's editorhost, this
    /// one does nothing if the view says that it has the size already.
    unsafe fn resizeView(&self, view: *mut IPlugView, rect: *mut ViewRect) -> tresult {
        // SAFETY: the plugin's view and rectangle live through the call.
        unsafe {
            let Some(view) = ComRef::from_raw(view).filter(|_| !rect.is_null()) else {
                return kInvalidArgument;
            };
            if habits::refuses_resizes() {
                return kResultFalse;
            }
            if self.minimum.get().is_some() {
                self.request.set(Some(size_of(&*rect)));
                return kResultOk;
            }
            let mut known = *rect;
            view.getSize(&mut known);
            if size_of(&known) != size_of(&*rect) {
                self.size.set(Some(size_of(&*rect)));
                view.onSize(rect);
                habits::react();
            }
        }
        kResultOk
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, it: *mut IEventHandler, file: FileDescriptor) -> tresult {
        // SAFETY: the plugin's handler is alive, and we take a reference of our own.
        let watcher = unsafe { ComRef::from_raw(it) }.map(|it| (it.to_com_ptr(), file));
        self.watchers.borrow_mut().extend(watcher);
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, it: *mut IEventHandler) -> tresult {
        self.watchers.borrow_mut().retain(|(watcher, _)| watcher.as_ptr() != it);
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: TimerInterval) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
