//! Butterknife: a resonant Butterworth filter plugin, for VST3 and CLAP.

pub mod dsp;
