//! What we ask of a CLAP host. It may lack any extension.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use clack_extensions::context_menu::HostContextMenu;
use clack_extensions::gui::HostGui;
use clack_extensions::params::{HostParams, ParamRescanFlags};
use clack_extensions::state::HostState;
use clack_extensions::tail::HostTail;
use clack_plugin::prelude::*;
use crossbeam_queue::ArrayQueue;

use crate::editor::{MenuRequest, Notice};
use crate::params::{Edit, Id};

/// Room for four presets that change everything, between two flushes.
const QUEUED_EDITS: usize = 4 * 3 * Id::ALL.len();

pub struct Host {
    pub handle: HostSharedHandle<'static>,
    pub gui: Option<HostGui>,
    pub menu: Option<HostContextMenu>,
    pub tail: Option<HostTail>,
    params: Option<HostParams>,
    state: Option<HostState>,
    is_modified: AtomicBool,
    /// The editor's gestures, on their way to the next block or flush.
    pub edits: ArrayQueue<(Id, Edit)>,
    /// On their way to the main thread.
    pub menus: ArrayQueue<(Id, MenuRequest)>,
}

impl Host {
    pub fn new(handle: HostSharedHandle) -> Self {
        Self {
            // SAFETY: a host outlives its plugin. Only the plugin and its window hold this, and the
            // window is closed when the plugin is dropped.
            #[expect(unsafe_code, reason = "the window's callbacks must be `'static`")]
            handle: unsafe { handle.with_arbitrary_lifetime() },
            gui: handle.get_extension(),
            menu: handle.get_extension(),
            tail: handle.get_extension(),
            params: handle.get_extension(),
            state: handle.get_extension(),
            is_modified: AtomicBool::new(false),
            edits: ArrayQueue::new(QUEUED_EDITS),
            menus: ArrayQueue::new(2),
        }
    }

    /// For any thread but the audio one. The host hears of it after [`Self::ask_for_calls`].
    pub fn queue(&self, notice: Notice) {
        match notice {
            // If the host never collects them the oldest go, and the values themselves are safe.
            Notice::Edit(id, edit) => _ = self.edits.force_push((id, edit)),
            Notice::Menu(id, request) => _ = self.menus.force_push((id, request)),
            Notice::Modified => self.is_modified.store(true, Relaxed),
            // CLAP has no groups, and the window keeps its own size.
            Notice::BeginGroup | Notice::EndGroup | Notice::Resized => {}
        }
    }

    /// For any thread but the audio one, outside the editor's frames.
    pub fn ask_for_calls(&self) {
        if !self.edits.is_empty() {
            self.params.inspect(|params| params.request_flush(&self.handle));
        }
        self.handle.request_callback();
    }

    /// Says what only the main thread may.
    pub fn deliver(&self, main: &HostMainThreadHandle) {
        if self.is_modified.swap(false, Relaxed) {
            self.state.inspect(|state| state.mark_dirty(main));
        }
    }

    pub fn rescan_values(&self, main: &HostMainThreadHandle) {
        self.params.inspect(|params| params.rescan(main, ParamRescanFlags::VALUES));
    }
}
