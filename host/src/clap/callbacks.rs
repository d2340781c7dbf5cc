//! What the plugin may ask of this host.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::{
    HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags,
};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_host::prelude::*;

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = TailNotices;

    fn declare_extensions(builder: &mut HostExtensions<Self>, requests: &Requests) {
        if !requests.is_bare {
            builder.register::<HostGui>().register::<HostParams>().register::<HostTail>();
        }
    }
}

/// This host processes and idles without being asked, so only a new window size needs recording.
#[derive(Default)]
pub struct Requests {
    /// Whether the host admits to no extension at all.
    pub is_bare: bool,
    pub size: Mutex<Option<GuiSize>>,
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl HostParamsImplShared for Requests {
    fn request_flush(&self) {}
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}

    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        *self.size.lock().map_err(|_| HostError::Message("poisoned"))? = Some(size);
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn closed(&self, _was_destroyed: bool) {}
}

/// It caches no parameter values, so it has none to refresh.
pub struct MainThread;

impl MainThreadHandler<'_> for MainThread {}

impl HostParamsImplMainThread for MainThread {
    fn rescan(&self, _: ParamRescanFlags) {}
    fn clear(&self, _: ClapId, _: ParamClearFlags) {}
}

/// Counts how often the plugin has said that its tail has changed.
#[derive(Clone, Default)]
pub struct TailNotices(pub Arc<AtomicUsize>);

impl AudioProcessorHandler<'_> for TailNotices {}

impl HostTailImpl for TailNotices {
    fn changed(&mut self) {
        self.0.fetch_add(1, Relaxed);
    }
}
