//! VST3's `IPlugView`. A view holds the host's resources only while it is attached.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::error::Error;
use std::ffi::c_void;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{HostCallbacks, HostMethods};
use nice_plug::prelude::PluginApi;
use vst3::Steinberg::Vst::{IParameterFinder, IParameterFinderTrait, ParamID};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use super::keys::keystroke;
use super::{Shared, answer, menu, verdict};
use crate::formats::defer::{Bell, Deferred};
use crate::formats::edits;
use crate::formats::ffi::c_str;
use crate::formats::gui::{self, Caller};

const PLATFORM: FIDString = if cfg!(target_os = "macos") {
    kPlatformTypeNSView
} else if cfg!(windows) {
    kPlatformTypeHWND
} else {
    kPlatformTypeX11EmbedWindowID
};

pub struct View {
    shared: Arc<Shared>,
    frame: Rc<Frame>,
    is_attached: Cell<bool>,
    /// What answers the bell.
    run_loop: Cell<Option<Box<dyn Any>>>,
}

/// The host's frame, as the window sees it.
#[derive(Default)]
struct Frame {
    host: RefCell<Option<ComPtr<IPlugFrame>>>,
    /// The view as the host knows it. It holds no reference, and is null once the view has gone.
    view: Cell<*mut IPlugView>,
    /// A size that the window asked for while it was opening. A host cannot be asked until then.
    early_size: Cell<Option<NativeSize<u32>>>,
    /// Until then, the size that the host made its frame for.
    known_size: Cell<Option<NativeSize<u32>>>,
    is_open: Cell<bool>,
    ardour: Cell<Option<ArdourFrame>>,
}

/// What Ardour's frame on X11 is about to do.
///
/// It keeps the size that it reads just after `attached` as its minimum. And it reports a size only if
/// that is not the one that `getSize` gives, so it confirms no request. Both are mended by giving it
/// the least size of all until it has reported the real one.
#[derive(Clone, Copy, PartialEq)]
enum ArdourFrame {
    /// It will open with the editor's size, less the height of its own toolbar.
    Opening,
    Resizing,
    Settled,
}

impl Frame {
    /// Returns whether the host agreed.
    fn resize(&self, size: NativeSize<u32>) -> bool {
        if !self.is_open.get() {
            self.early_size.set(Some(size));
            return true;
        }
        if self.ardour.get() == Some(ArdourFrame::Settled) {
            self.ardour.set(Some(ArdourFrame::Resizing));
        }
        let host = self.host.borrow().clone();
        // SAFETY: we hold a reference to the frame, and the view is alive while it is open.
        host.is_some_and(
            |it| unsafe { it.resizeView(self.view.get(), &mut rect(size)) } == kResultOk,
        )
    }
}

struct Callbacks(Rc<Frame>);

impl HostCallbacks for Callbacks {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let agreed = self.0.resize(NativeSize::from_size(size, scale));
        if agreed { Ok(()) } else { Err("the host refused".into()) }
    }

    /// VST3 has no way to say so.
    fn destroyed(&mut self) {}
}

fn rect(size: NativeSize<u32>) -> ViewRect {
    ViewRect { left: 0, top: 0, right: size.width as int32, bottom: size.height as int32 }
}

fn size_of(rect: &ViewRect) -> Option<NativeSize<u32>> {
    let extent = |from: int32, to: int32| u32::try_from(to.checked_sub(from)?).ok();
    let size = NativeSize::new(extent(rect.left, rect.right)?, extent(rect.top, rect.bottom)?);
    (size.width > 0 && size.height > 0).then_some(size)
}

impl View {
    pub(super) fn new(shared: Arc<Shared>) -> Self {
        Self {
            shared,
            frame: Rc::default(),
            is_attached: Cell::new(false),
            run_loop: Cell::new(None),
        }
    }

    pub fn set_own_pointer(&self, view: *mut IPlugView) {
        self.frame.view.set(view);
    }

    /// The bell has the main thread do what the window has left for it.
    fn join_run_loop(&self) -> Option<Bell> {
        let (shared, frame) = (Arc::downgrade(&self.shared), Rc::clone(&self.frame));
        let work = move || {
            let (Some(shared), frame) = (shared.upgrade(), Rc::clone(&frame)) else { return };
            shared.gui.serve();
            shared.host.deliver(&shared.instance.parameters);
            if frame.is_open.get() {
                // SAFETY: the view is alive while it is open.
                unsafe { menu::serve(&shared.host, &shared.instance, frame.view.get()) };
            }
        };
        #[cfg(any(windows, target_os = "macos"))]
        let (registration, bell) = Deferred::new(work)?;
        #[cfg(not(any(windows, target_os = "macos")))]
        let (registration, bell) = {
            let host = self.frame.host.borrow().clone()?;
            super::run_loop::Registration::new(&host, work)?
        };
        self.run_loop.set(Some(Box::new(registration)));
        Some(bell)
    }

    /// A Linux host with no run loop can be told of edits only on another thread.
    fn do_without_run_loop(&self) -> Option<Bell> {
        let host = Arc::clone(&self.shared.host);
        let parameters = Arc::clone(&self.shared.instance.parameters);
        let (deferred, bell) = Deferred::new(move || host.deliver(&parameters))?;
        self.run_loop.set(Some(Box::new(deferred)));
        Some(bell)
    }

    /// Returns whether it was attached.
    fn detach(&self) -> bool {
        let was_attached = self.is_attached.replace(false);
        if was_attached {
            self.frame.is_open.set(false);
            self.shared.gui.close();
            self.shared.host.take_menu();
            self.shared.host.deliver(&self.shared.instance.parameters);
        }
        self.frame.known_size.set(None);
        self.frame.ardour.set(None);
        self.run_loop.take();
        was_attached
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.detach();
    }
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport, IParameterFinder);
}

impl IParameterFinderTrait for View {
    unsafe fn findParameter(&self, x: int32, y: int32, number: *mut ParamID) -> tresult {
        let Some(id) = self.shared.instance.mailbox.parameter_at([x, y]) else {
            return kResultFalse;
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(number, Some(id.number())) }
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, platform: FIDString) -> tresult {
        // SAFETY: both are C strings.
        verdict(unsafe { c_str(platform) == c_str(PLATFORM) })
    }

    unsafe fn attached(&self, parent: *mut c_void, platform: FIDString) -> tresult {
        // SAFETY: the caller's promise is the same.
        let is_supported = unsafe { self.isPlatformTypeSupported(platform) } == kResultOk;
        let Some(parent) = gui::parent(parent).filter(|_| is_supported) else {
            return kInvalidArgument;
        };
        if self.is_attached.get() {
            return kResultFalse;
        }
        let (instance, host) = (&self.shared.instance, Arc::clone(&self.shared.host));
        let bell = self.join_run_loop();
        let methods = HostMethods {
            callbacks: Box::new(Callbacks(Rc::clone(&self.frame))),
            main_thread_caller: Box::new(Caller(bell.clone())),
        };
        let has_menus = bell.is_some() && host.menus().is_some();
        let bell = bell.or_else(|| self.do_without_run_loop());
        let tell = move |notice| {
            host.queue(notice);
            bell.iter().for_each(|ring| ring());
        };
        let ways_back = edits::ways_back(PluginApi::Vst3, &instance.parameters, has_menus, tell);
        self.frame.known_size.set(Some(self.shared.gui.size()));
        self.is_attached.set(self.shared.gui.open(Some(parent), ways_back, methods));
        if !self.is_attached.get() {
            self.detach();
            return kResultFalse;
        }
        self.frame.is_open.set(true);
        self.frame.early_size.take().map(|size| self.frame.resize(size));
        self.frame.known_size.set(None);
        if cfg!(target_os = "linux") && self.shared.host.is_ardour.load(Relaxed) {
            self.frame.ardour.set(Some(ArdourFrame::Opening));
        }
        kResultOk
    }

    unsafe fn removed(&self) -> tresult {
        verdict(self.detach())
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host's frame is alive, and we take a reference of our own.
        let frame = unsafe { ComRef::from_raw(frame) }.map(|it| it.to_com_ptr());
        // Only on Linux is the run loop the frame's.
        if frame.is_none() && cfg!(target_os = "linux") {
            self.run_loop.take();
        }
        self.frame.host.replace(frame);
        kResultOk
    }

    /// Inside `resizeView` it is still the old size: a host may compare the two, and do nothing.
    unsafe fn getSize(&self, size: *mut ViewRect) -> tresult {
        let gui = &self.shared.gui;
        let known = match self.frame.ardour.get() {
            Some(ArdourFrame::Opening | ArdourFrame::Resizing) => {
                // One pixel less, so that it differs from every size that the editor can ask for.
                let least = gui.least_size();
                Some(NativeSize::new(least.width - 1, least.height))
            }
            _ => self.frame.known_size.get().or_else(|| gui.frame_size()),
        };
        // SAFETY: the host gives a place for the answer.
        unsafe { answer(size, Some(rect(known.unwrap_or_else(|| gui.size())))) }
    }

    unsafe fn onSize(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host's rectangle lives through the call.
        let size = unsafe { rect.as_ref() }.and_then(size_of).filter(|_| self.is_attached.get());
        self.frame.known_size.set(None);
        let Some(size) = size else { return kResultFalse };
        let ardour = self.frame.ardour.get();
        self.frame.ardour.set(ardour.and(Some(ArdourFrame::Settled)));
        verdict(match ardour {
            Some(ArdourFrame::Opening) => self.shared.gui.correct_frame(size),
            _ => self.shared.gui.set_size(size),
        })
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, rect: *mut ViewRect) -> tresult {
        // SAFETY: the host gives a rectangle to change.
        let Some(rect) = (unsafe { rect.as_mut() }) else { return kInvalidArgument };
        let Some(size) = size_of(rect) else { return kResultFalse };
        let size = self.shared.gui.nearest_legal(size);
        rect.right = rect.left.saturating_add_unsigned(size.width);
        rect.bottom = rect.top.saturating_add_unsigned(size.height);
        kResultOk
    }

    /// The window gets its own input from the system.
    unsafe fn onWheel(&self, _distance: f32) -> tresult {
        kResultFalse
    }

    /// A host that offers a key has caught it, and acts on it itself unless we take it.
    unsafe fn onKeyDown(&self, character: char16, code: int16, modifiers: int16) -> tresult {
        let (mailbox, stroke) =
            (&self.shared.instance.mailbox, keystroke(character, code, modifiers));
        let is_ours = mailbox.takes(&stroke);
        if is_ours {
            mailbox.type_key(stroke);
        }
        verdict(is_ours)
    }

    unsafe fn onKeyUp(&self, character: char16, code: int16, modifiers: int16) -> tresult {
        verdict(self.shared.instance.mailbox.takes(&keystroke(character, code, modifiers)))
    }

    unsafe fn onFocus(&self, _has_focus: TBool) -> tresult {
        kNotImplemented
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        verdict(self.shared.gui.set_scale(scale.into()))
    }
}
