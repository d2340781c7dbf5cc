//! Butterknife: a resonant Butterworth filter plugin, for VST3 and CLAP.
//!
//! Data flows one way: host → `plugin` → `dsp` → `analysis` → `editor`. The editor's only way back
//! is a gesture on one of the `params`. `docs/architecture.md` is the guide.

mod analysis;
mod dsp;
mod editor;
mod params;
mod plugin;
#[cfg(test)]
mod testing;
mod worker;

pub use plugin::Butterknife;

nice_plug::nice_export_clap!(Butterknife);
nice_plug::nice_export_vst3!(Butterknife);
