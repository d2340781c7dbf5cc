//! On Linux the window has a thread of its own, and reaches the host's main thread through a
//! socket that the host's run loop watches.

use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::rc::Rc;
use std::sync::Arc;

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::{IPlugFrame, kResultOk};
use vst3::{Class, ComPtr, ComWrapper};

use crate::formats::defer::Bell;

/// A place in the host's run loop. Dropping it gives the place up, and closes the socket.
pub struct Registration {
    run_loop: ComPtr<IRunLoop>,
    handler: ComPtr<IEventHandler>,
}

impl Registration {
    /// Has `work` run on the main thread after each ring. `None` if the
    /// host has no run loop.
    pub fn new(frame: &ComPtr<IPlugFrame>, work: impl Fn() + 'static) -> Option<(Self, Bell)> {
        let run_loop = frame.cast::<IRunLoop>()?;
        let (bell, ear) = UnixStream::pair().ok()?;
        bell.set_nonblocking(true).and(ear.set_nonblocking(true)).ok()?;
        let descriptor = ear.as_raw_fd();
        let handler: ComPtr<IEventHandler> =
            ComWrapper::new(Handler { ear, work: Rc::new(work) }).to_com_ptr()?;
        // SAFETY: both objects are alive, and stay so until the handler is unregistered.
        let result = unsafe { run_loop.registerEventHandler(handler.as_ptr(), descriptor) };
        // A socket too full to write to has rung already.
        let bell: Bell = Arc::new(move || _ = (&bell).write(&[0]));
        (result == kResultOk).then(|| (Self { run_loop, handler }, bell))
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        // SAFETY: we hold a reference to both objects.
        unsafe { self.run_loop.unregisterEventHandler(self.handler.as_ptr()) };
    }
}

struct Handler {
    ear: UnixStream,
    work: Rc<dyn Fn()>,
}

impl Class for Handler {
    type Interfaces = (IEventHandler,);
}

impl IEventHandlerTrait for Handler {
    unsafe fn onFDIsSet(&self, _descriptor: FileDescriptor) {
        while (&self.ear).read(&mut [0; 64]).is_ok_and(|count| count > 0) {}
        // The host may close the view from inside the work, and so free this handler.
        Rc::clone(&self.work)();
    }
}
