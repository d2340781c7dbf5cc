//! On Linux the frames have a thread of their own, and only a host can lend its main one. This is a
//! third, for calls that any thread may make.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use super::Bell;

enum Order {
    Work,
    End,
}

/// Dropping it ends the thread, which must not outlive the library.
pub struct Deferred {
    orders: Sender<Order>,
    thread: Option<JoinHandle<()>>,
}

impl Deferred {
    pub fn new(work: impl Fn() + Send + 'static) -> Option<(Self, Bell)> {
        let (orders, received) = mpsc::channel();
        let serve = move || {
            while let Ok(Order::Work) = received.recv() {
                work();
            }
        };
        let thread = thread::Builder::new().name("notices".to_owned()).spawn(serve).ok()?;
        let bell = orders.clone();
        Some((Self { orders, thread: Some(thread) }, Arc::new(move || _ = bell.send(Order::Work))))
    }
}

impl Drop for Deferred {
    fn drop(&mut self) {
        _ = self.orders.send(Order::End);
        let thread = self.thread.take().filter(|it| it.thread().id() != thread::current().id());
        thread.map(JoinHandle::join);
    }
}
