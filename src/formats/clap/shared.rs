//! An instance's two lasting parts: what every thread may reach, and what the main one keeps.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use clack_plugin::prelude::*;

use super::host::Host;
use super::layouts::Ports;
use super::sleep::Moment;
use crate::formats::defer::Deferred;
use crate::formats::gui::Gui;
use crate::formats::instance::Instance;

/// What one block leaves for the next.
#[derive(Default)]
pub struct Progress {
    /// Where the last block ended, if it let the host put us to sleep.
    pub asleep_at: Option<Moment>,
    pub tail_frames: Option<u32>,
    /// Whether the host has been asked to activate the plugin again.
    pub awaits_restart: bool,
}

pub struct Shared {
    pub instance: Instance<Progress>,
    pub host: Arc<Host>,
}

impl Shared {
    pub fn new(host: HostSharedHandle) -> Result<Self, PluginError> {
        Ok(Self { instance: Instance::new(), host: Arc::new(Host::new(host)) })
    }
}

impl PluginShared<'_> for Shared {}

pub struct MainThread<'a> {
    pub instance: &'a Instance<Progress>,
    pub host: &'a Arc<Host>,
    /// It proves to clack that a call is made on this thread.
    pub handle: HostMainThreadHandle<'a>,
    pub gui: Gui,
    /// While the editor is open.
    pub deferred: Cell<Option<Deferred>>,
    pub ports: RefCell<Ports>,
    /// As it stood at the last activation.
    pub latency_frames: Cell<u32>,
}

impl<'a> MainThread<'a> {
    pub fn new(handle: HostMainThreadHandle<'a>, shared: &'a Shared) -> Result<Self, PluginError> {
        let Shared { instance, host } = shared;
        Ok(Self {
            instance,
            host,
            handle,
            gui: instance.gui(),
            deferred: Cell::new(None),
            ports: RefCell::default(),
            latency_frames: Cell::new(0),
        })
    }
}

impl<'a> PluginMainThread<'a, Shared> for MainThread<'a> {
    fn on_main_thread(&self) {
        self.gui.serve();
        self.host.deliver(&self.handle);
        while let Some((id, request)) = self.host.menus.pop() {
            self.serve_menu(id, request);
        }
    }
}

/// clack logs the reason to the host.
pub fn require(is_so: bool, reason: &'static str) -> Result<(), PluginError> {
    if is_so { Ok(()) } else { Err(PluginError::Message(reason)) }
}
