//! A block's automation and notes. The plugin only reads them.

use std::cell::{Cell, RefCell};

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

use super::pointer;

pub struct Queue {
    id: Cell<ParamID>,
    pub points: RefCell<Vec<(int32, f64)>>,
}

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id.get()
    }

    unsafe fn getPointCount(&self) -> int32 {
        self.points.borrow().len() as int32
    }

    unsafe fn getPoint(&self, index: int32, frame: *mut int32, travel: *mut f64) -> tresult {
        let Some(&point) = self.points.borrow().get(index as usize) else { return kResultFalse };
        // SAFETY: the plugin gives places for the answers.
        unsafe { (*frame, *travel) = point };
        kResultOk
    }

    unsafe fn addPoint(&self, _frame: int32, _travel: f64, _index: *mut int32) -> tresult {
        kNotImplemented
    }
}

pub struct Changes {
    queues: Vec<ComWrapper<Queue>>,
    in_use: Cell<usize>,
}

impl Changes {
    pub fn new() -> Self {
        let queue = |_| Queue { id: Cell::new(0), points: RefCell::new(Vec::with_capacity(1024)) };
        Self { queues: (0..128).map(queue).map(ComWrapper::new).collect(), in_use: Cell::new(0) }
    }

    pub fn clear(&self) {
        self.queues[..self.in_use.take()]
            .iter()
            .for_each(|queue| queue.points.borrow_mut().clear());
    }

    pub fn queue(&self, id: ParamID) -> &Queue {
        let known = self.queues[..self.in_use.get()].iter().position(|queue| queue.id.get() == id);
        let queue =
            &self.queues[known.unwrap_or_else(|| self.in_use.replace(self.in_use.get() + 1))];
        queue.id.set(id);
        queue
    }
}

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> int32 {
        self.in_use.get() as int32
    }

    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        self.queues[..self.in_use.get()].get(index as usize).map(pointer).unwrap_or_default()
    }

    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut int32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}

pub struct Notes(pub RefCell<Vec<Event>>);

impl Class for Notes {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Notes {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.borrow().len() as int32
    }

    unsafe fn getEvent(&self, index: int32, event: *mut Event) -> tresult {
        let Some(&found) = self.0.borrow().get(index as usize) else { return kResultFalse };
        // SAFETY: the plugin gives a place for the answer.
        unsafe { event.write(found) };
        kResultOk
    }

    unsafe fn addEvent(&self, _event: *mut Event) -> tresult {
        kNotImplemented
    }
}
