//! The host's frame around the window.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{HostCallbacks, HostMethods};

use super::geometry::Geometry;
use crate::editor::model::Daw;

/// The host's callbacks, for both the window and its creator.
#[derive(Clone)]
pub struct Frame {
    host: Rc<RefCell<Box<dyn HostCallbacks>>>,
    geometry: Arc<Geometry>,
    /// The size that the host knows the editor to have.
    pub size: Rc<Cell<NativeSize<u32>>>,
}

impl Frame {
    pub fn share(host: HostMethods, geometry: &Arc<Geometry>) -> (Self, HostMethods) {
        let frame = Self {
            host: Rc::new(RefCell::new(host.callbacks)),
            geometry: Arc::clone(geometry),
            size: Rc::new(Cell::new(geometry.native_size())),
        };
        (frame.clone(), HostMethods { callbacks: Box::new(frame), ..host })
    }

    /// Asks for the size that the editor now wants, if the host does not know of it.
    pub fn ask(&self) -> Result<(), Box<dyn Error>> {
        let (known, wanted) = (self.size.get(), self.geometry.native_size());
        if known != wanted {
            self.host.try_borrow_mut()?.request_resize(wanted.into(), 1.0)?;
            // From inside the call, the host may have answered with a size of its own.
            if self.size.get() == known {
                self.size.set(wanted);
            }
        }
        Ok(())
    }
}

impl HostCallbacks for Frame {
    /// The window's own word is passed over: on X11 it may be of a size that is long gone.
    fn request_resize(&mut self, _: Size, _: f64) -> Result<(), Box<dyn Error>> {
        // The window goes back when it is refused, and so must the saved size.
        self.ask().inspect_err(|_| _ = self.geometry.adopt(self.size.get(), &Daw::default()))
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.host.try_borrow_mut() {
            host.destroyed();
        }
    }
}
