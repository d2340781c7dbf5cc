//! Butterknife: a resonant Butterworth filter plugin, for VST3 and CLAP.
//!
//! The filter itself is written down in `src/dsp/definition.rs`, and the plugin in `src/plugin/mod.rs`.
//!
//! Data flows one way: host → `formats` → `plugin` → `dsp` → `analysis` → `editor`. The editor's
//! only way back is a gesture on one of the `params`. `docs/architecture.md` is the guide.

// It is allowed again where we meet a host or a window.
#![deny(unsafe_code)]

mod analysis;
mod editor;
mod formats;
mod keyboard;
mod locks;
mod params;
mod plugin;
mod presets;
#[cfg(test)]
mod testing;

use butterknife_dsp as dsp;
pub use formats::clap::clap_entry;
pub use formats::vst3::entry::*;
pub use plugin::Butterknife;
