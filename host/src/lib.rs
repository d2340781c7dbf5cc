//! A small CLAP host, for Butterknife's demo, tests and benchmark.
//!
//! An [`Instance`] is the plugin as the main thread sees it. Activating it gives a [`Processor`],
//! which may move to another thread. Parameters go by their string IDs, and their values are CLAP's:
//! the travel from 0 to 1, or the index of a choice.

mod callbacks;
mod instance;
mod processor;
pub mod synth;

pub use instance::{Instance, Library, ParamInfo};
pub use processor::{Action, Edit, Event, Processor, Transport};

/// One vector of samples for each channel.
pub type Audio = Vec<Vec<f32>>;

/// The number that nice-plug derives from a parameter's string ID.
pub fn param_id(key: &str) -> u32 {
    key.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
        & 0x7FFF_FFFF
}
