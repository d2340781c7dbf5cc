//! Keeps the window's troubles from the host when it closes.
//!
//! baseview panics on a lost OpenGL context, and raises that again in whoever drops the window. On
//! X11 it also returns from the drop while the window's thread still runs, and that thread then
//! races the host's destruction of the parent window and its unloading of the plugin.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use nice_plug_egui::baseview::{Error, Window};
use tracing::subscriber::NoSubscriber;

use super::frame::Frame;

/// A stuck graphics driver must not hang the host for ever.
const PATIENCE: Duration = Duration::from_secs(3);

/// Drops `value`, and lets no panic from that reach the host.
pub fn drop_quietly<T>(value: T) {
    _ = catch_unwind(AssertUnwindSafe(|| drop(value)));
}

/// Turns a panic in `work`, such as a graphics driver can cause, into an error.
pub fn without_panic<T>(
    work: impl FnOnce() -> Result<T, Box<dyn std::error::Error>>,
) -> Result<T, Box<dyn std::error::Error>> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("the window failed".into()))
}

/// An [`OwnedWindow`] waits for this to be dropped.
pub struct Lifeline {
    _sender: Sender<()>,
}

impl Lifeline {
    pub fn new() -> (Self, Receiver<()>) {
        let (sender, receiver) = mpsc::channel();
        (Self { _sender: sender }, receiver)
    }

    /// Call this on the window's thread. Only X11 gives a window a thread of its own.
    pub fn hold_until_thread_ends(self) {
        thread_local!(static HELD: Cell<Option<Lifeline>> = const { Cell::new(None) });
        if cfg!(target_os = "linux") {
            HELD.set(Some(self));
        }
    }
}

pub struct OwnedWindow {
    window: Option<Window>,
    thread_end: Receiver<()>,
    pub(super) frame: Option<Frame>,
}

impl OwnedWindow {
    pub(super) fn new(window: Window, thread_end: Receiver<()>, frame: Option<Frame>) -> Self {
        Self { window: Some(window), thread_end, frame }
    }

    pub fn with(&self, act: impl FnOnce(&Window) -> Result<(), Error>) -> Result<(), Error> {
        self.window.as_ref().map_or(Ok(()), act)
    }

    pub fn take(&mut self) -> Option<Window> {
        self.window.take()
    }
}

impl Drop for OwnedWindow {
    fn drop(&mut self) {
        // On X11 every close would log a warning, as if it had failed.
        tracing::subscriber::with_default(NoSubscriber::new(), || drop_quietly(self.take()));
        if cfg!(target_os = "linux") {
            _ = self.thread_end.recv_timeout(PATIENCE);
        }
    }
}
