//! The tail extension. clack's own answers only through an active processor, and so tells an
//! inactive plugin's host that there is none. CLAP lets the main thread ask at any time.

#![expect(unsafe_code, reason = "it answers the host without clack")]

use std::ffi::CStr;

use clack_plugin::extensions::prelude::*;
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};

use super::shared::Shared;

#[derive(Clone, Copy)]
pub struct Tail;

// SAFETY: the ID is that of the structure below, and no pointer is kept.
unsafe impl Extension for Tail {
    const IDENTIFIERS: &[&CStr] = &[CLAP_EXT_TAIL];
    type ExtensionSide = PluginExtensionSide;

    unsafe fn from_raw(_: RawExtension<PluginExtensionSide>) -> Self {
        Self
    }
}

// SAFETY: the structure is the one that the ID names.
unsafe impl<P: for<'a> Plugin<Shared<'a> = Shared>> ExtensionImplementation<P> for Tail {
    const IMPLEMENTATION: RawExtensionImplementation =
        RawExtensionImplementation::new(&clap_plugin_tail { get: Some(get::<P>) });
}

unsafe extern "C" fn get<P: for<'a> Plugin<Shared<'a> = Shared>>(raw: *const clap_plugin) -> u32 {
    // SAFETY: a host passes the plugin that it took this function from.
    unsafe { PluginWrapper::<P>::handle(raw, |it| Ok(it.shared().instance.tail_frames())) }
        .unwrap_or(0)
}
