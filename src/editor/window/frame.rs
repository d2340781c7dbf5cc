//! The host's frame around the window.

use std::cell::{Cell, RefCell};
use std::error::Error;
use std::rc::Rc;
use std::sync::Arc;

use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{HostCallbacks, HostMethods};

use super::geometry::Geometry;
use crate::editor::model::{Daw, Notice};

/// The host's callbacks, for both the window and its creator.
#[derive(Clone)]
pub struct Frame {
    host: Rc<RefCell<Box<dyn HostCallbacks>>>,
    geometry: Arc<Geometry>,
    daw: Daw,
    /// The size that the host knows the editor to have.
    pub size: Rc<Cell<NativeSize<u32>>>,
    /// The last request, until the user resizes the frame.
    request: Rc<Cell<Option<Request>>>,
}

/// A size that the host has been asked for.
#[derive(Clone, Copy)]
struct Request {
    wanted: NativeSize<u32>,
    /// The size that the frame had then.
    from: NativeSize<u32>,
    is_answered: bool,
}

impl Request {
    /// A host with a minimum, or a small screen, stops somewhere on the way to the wanted size. And
    /// after its answer, Ardour goes back to the old size for a moment.
    fn explains(self, size: NativeSize<u32>) -> bool {
        let Self { wanted, from, is_answered } = self;
        if is_answered {
            return size == wanted || size == from;
        }
        let is_between = |a: u32, b: u32, extent: u32| (a.min(b)..=a.max(b)).contains(&extent);
        is_between(from.width, wanted.width, size.width)
            && is_between(from.height, wanted.height, size.height)
    }
}

impl Frame {
    pub fn share(host: HostMethods, geometry: &Arc<Geometry>, daw: &Daw) -> (Self, HostMethods) {
        let frame = Self {
            host: Rc::new(RefCell::new(host.callbacks)),
            geometry: Arc::clone(geometry),
            daw: daw.clone(),
            size: Rc::new(Cell::new(geometry.native_size())),
            request: Rc::default(),
        };
        (frame.clone(), HostMethods { callbacks: Box::new(frame), ..host })
    }

    /// Whether the host is being asked for a size, so that any it gives now is its answer.
    pub fn is_asking(&self) -> bool {
        self.host.try_borrow().is_err()
    }

    /// If a size that the host gives is its answer to a request, returns the size that was asked for.
    /// Otherwise the user has resized the frame. No format tells the two apart.
    pub fn take_answer(&self, size: NativeSize<u32>) -> Option<NativeSize<u32>> {
        let request = self.request.take().filter(|it| self.is_asking() || it.explains(size))?;
        self.request.set(Some(Request { is_answered: true, ..request }));
        Some(request.wanted)
    }

    /// Asks for the size that the editor now wants, if the host does not know of it. Returns whether
    /// the host has that now. It must not be called inside a frame.
    pub fn ask(&self) -> bool {
        // A host that pumps messages while it is being asked can bring us here again.
        let Ok(mut host) = self.host.try_borrow_mut() else { return true };
        let (known, wanted) = (self.size.get(), self.geometry.native_size());
        if known == wanted {
            return true;
        }
        self.request.set(Some(Request { wanted, from: known, is_answered: false }));
        let has_agreed = host.request_resize(wanted.into(), 1.0).is_ok();
        // From inside the call, the host may have answered with a size of its own.
        if has_agreed && self.request.get().is_some_and(|request| !request.is_answered) {
            self.size.set(wanted);
        }
        if !has_agreed {
            self.request.set(None);
        }
        drop(host);
        if self.geometry.native_size() != wanted {
            self.daw.tell(Notice::Resized);
        }
        has_agreed
    }
}

impl HostCallbacks for Frame {
    /// This comes inside a frame, but for X11. There the size may be one that is long gone.
    fn request_resize(&mut self, _: Size, _: f64) -> Result<(), Box<dyn Error>> {
        self.daw.tell(Notice::Resized);
        Ok(())
    }

    fn destroyed(&mut self) {
        if let Ok(mut host) = self.host.try_borrow_mut() {
            host.destroyed();
        }
    }
}
