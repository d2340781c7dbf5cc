//! What we ask of a CLAP host. It may lack any extension.

use clack_extensions::gui::HostGui;
use clack_extensions::params::{HostParams, ParamRescanFlags};
use clack_extensions::tail::HostTail;
use clack_plugin::prelude::*;
use crossbeam_queue::ArrayQueue;

use crate::formats::edits::Edit;
use crate::params::Id;

/// Room for four presets that change everything, between two flushes.
const QUEUED_EDITS: usize = 4 * 3 * Id::ALL.len();

pub struct Host {
    pub handle: HostSharedHandle<'static>,
    pub gui: Option<HostGui>,
    pub tail: Option<HostTail>,
    params: Option<HostParams>,
    /// The editor's gestures, on their way to the next block or flush.
    pub edits: ArrayQueue<(Id, Edit)>,
}

impl Host {
    pub fn new(handle: HostSharedHandle) -> Self {
        Self {
            // SAFETY: a host outlives its plugin. Only the plugin and its window hold this, and the
            // window is closed when the plugin is dropped.
            #[expect(unsafe_code, reason = "the window's callbacks must be `'static`")]
            handle: unsafe { handle.with_arbitrary_lifetime() },
            gui: handle.get_extension(),
            tail: handle.get_extension(),
            params: handle.get_extension(),
            edits: ArrayQueue::new(QUEUED_EDITS),
        }
    }

    /// If the host never collects them the oldest go, and the values themselves are safe.
    pub fn tell(&self, id: Id, edit: Edit) {
        self.edits.force_push((id, edit));
        self.params.inspect(|params| params.request_flush(&self.handle));
    }

    pub fn rescan_values(&self, main: &HostMainThreadHandle) {
        self.params.inspect(|params| params.rescan(main, ParamRescanFlags::VALUES));
    }
}
