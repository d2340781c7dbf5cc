//! Butterknife: a resonant Butterworth filter plugin, for VST3 and CLAP.

mod dsp;
mod params;
mod plugin;

pub use plugin::Butterknife;

nice_plug::nice_export_clap!(Butterknife);
nice_plug::nice_export_vst3!(Butterknife);
