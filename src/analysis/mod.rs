//! What leaves the audio thread, and the curve, spectra and meter made from it. It knows no GUI.

pub mod axis;
pub mod curve;
pub mod cycle_levels;
pub mod link;
pub mod loudness;
pub mod meter;
mod monitor;
pub mod spectrum;
#[cfg(test)]
mod tests;
mod trail;

pub use monitor::Monitor;
