//! Stops nice-plug's VST3 worker thread on Linux, before it can abort the host.
//!
//! nice-plug 0.4.2 hands every automated value to a thread that all instances share, to tell the
//! editor. That thread dies if a value is waiting while an editor opens or an instance is removed,
//! and the last instance to go then panics on finding it dead, inside a call from the host.
//!
//! Butterknife has no use for the thread: an open editor is told through the host's run loop, and
//! by the audio thread. So it is ended on purpose, and one hidden instance is never dropped. Values
//! sent to it are then discarded, without a wake-up call from the audio thread.

use std::sync::Once;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use nice_plug::prelude::{AsyncExecutor, PluginApi};
use nice_plug::wrapper::vst3::Wrapper;

use crate::Butterknife;

/// The plugin's only background task: it ends the thread that runs it.
pub struct Retirement {
    _on_the_way: Sender<()>,
}

impl Retirement {
    pub(crate) fn run(self) {
        // Unlike a panic, this prints nothing.
        std::panic::resume_unwind(Box::new(()));
    }
}

/// Call this on the main thread, before any audio is processed.
pub fn retire(api: PluginApi, executor: &AsyncExecutor<Butterknife>) {
    static ONCE: Once = Once::new();
    if cfg!(all(target_os = "linux", panic = "unwind")) && api == PluginApi::Vst3 {
        ONCE.call_once(|| {
            std::mem::forget(Wrapper::<Butterknife>::new());
            let (sender, dropped) = mpsc::channel();
            executor.execute_background(Retirement { _on_the_way: sender });
            _ = dropped.recv_timeout(Duration::from_secs(1));
        });
    }
}
