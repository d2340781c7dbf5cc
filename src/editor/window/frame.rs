//! The host's frame around the window.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;

use nice_plug::editor::dpi::Size;
use nice_plug::editor::{HostCallbacks, HostMethods};

/// The host's callbacks, for both the window and its creator.
#[derive(Clone)]
pub struct Frame(Rc<RefCell<Box<dyn HostCallbacks>>>);

impl Frame {
    pub fn share(host: HostMethods) -> (Self, HostMethods) {
        let frame = Self(Rc::new(RefCell::new(host.callbacks)));
        (frame.clone(), HostMethods { callbacks: Box::new(frame), ..host })
    }
}

impl HostCallbacks for Frame {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        self.0.try_borrow_mut()?.request_resize(size, scale)
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.0.try_borrow_mut() {
            host.destroyed();
        }
    }
}
