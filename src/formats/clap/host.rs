//! What we ask of a CLAP host. It may lack any extension, or any function of one.

use std::ffi::CStr;
use std::sync::OnceLock;

use clap_sys::ext::gui::{CLAP_EXT_GUI, clap_host_gui};
use clap_sys::ext::params::{CLAP_EXT_PARAMS, CLAP_PARAM_RESCAN_VALUES, clap_host_params};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_host_tail};
use clap_sys::host::clap_host;
use crossbeam_queue::ArrayQueue;

use crate::formats::edits::Edit;
use crate::params::Id;

/// Room for six preset loads between two flushes.
const QUEUED_EDITS: usize = 640;

pub struct Host {
    raw: &'static clap_host,
    extensions: OnceLock<Extensions>,
    /// The editor's gestures, on their way to the next block or flush.
    pub edits: ArrayQueue<(Id, Edit)>,
}

struct Extensions {
    gui: Option<clap_host_gui>,
    params: Option<clap_host_params>,
    tail: Option<clap_host_tail>,
}

/// Calls a function of one of the host's extensions, if it has it.
macro_rules! ask {
    ($host:ident.$extension:ident.$function:ident($($argument:expr),*)) => {{
        let function = $host.extensions.get().and_then(|found| found.$extension?.$function);
        // SAFETY: it is the host's own function, and the host is alive.
        function.map(|function| unsafe { function($host.raw $(, $argument)*) })
    }};
}

impl Host {
    /// # Safety
    /// `raw` points to a host that outlives the result.
    pub unsafe fn new(raw: *const clap_host) -> Self {
        // SAFETY: the caller promises that it is alive for as long as this can be used.
        let raw = unsafe { &*raw };
        Self { raw, extensions: OnceLock::new(), edits: ArrayQueue::new(QUEUED_EDITS) }
    }

    /// CLAP forbids this before `init`.
    pub fn find_extensions(&self) {
        // SAFETY: each ID goes with its own structure.
        self.extensions.get_or_init(|| unsafe {
            Extensions {
                gui: self.extension(CLAP_EXT_GUI),
                params: self.extension(CLAP_EXT_PARAMS),
                tail: self.extension(CLAP_EXT_TAIL),
            }
        });
    }

    /// # Safety
    /// `T` is the structure that `id` names.
    unsafe fn extension<T: Copy>(&self, id: &CStr) -> Option<T> {
        // SAFETY: the host answers with null, or with the structure that the ID names.
        unsafe { self.raw.get_extension?(self.raw, id.as_ptr()).cast::<T>().as_ref().copied() }
    }

    /// If the host never collects them the oldest go, and the values themselves are safe.
    pub fn tell(&self, id: Id, edit: Edit) {
        self.edits.force_push((id, edit));
        ask!(self.params.request_flush());
    }

    pub fn rescan_values(&self) {
        ask!(self.params.rescan(CLAP_PARAM_RESCAN_VALUES));
    }

    /// For the audio thread.
    pub fn tail_changed(&self) {
        ask!(self.tail.changed());
    }

    /// Returns whether the host agreed.
    pub fn request_resize(&self, width: u32, height: u32) -> bool {
        ask!(self.gui.request_resize(width, height)) == Some(true)
    }

    pub fn window_destroyed(&self) {
        ask!(self.gui.closed(true));
    }

    pub fn request_callback(&self) {
        // SAFETY: it is the host's own function, and the host is alive.
        self.raw.request_callback.inspect(|request| unsafe { request(self.raw) });
    }
}
