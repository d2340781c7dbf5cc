//! The filter. It knows no host and no GUI.
//!
//! [`Engine`] cuts each block into runs, and takes every run through these stages:
//!
//! ```text
//! controls ──→ modulation ──┬─────────┬─────────┬─────────┐
//!                  ↑        ↓         ↓         ↓         ↓
//!                input ──→ drive ──→ filter ──→ drive ──→ output
//! ```
//!
//! The two biquads are [`filter::section`], and [`filter::design`] gives them their coefficients.

/// Marks a closure `#[inline(always)]`. Vector code must be inlined all the way into the function
/// that is compiled for its instruction set.
macro_rules! inlined {
    ($closure:expr) => {
        std::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}

mod approx;
mod controls;
pub mod drive;
mod engine;
pub mod filter;
mod input;
pub mod layout;
mod modulation;
mod output;
mod resample;
mod run;
pub mod settings;
mod snapshot;
pub mod tail;
mod transfer;

pub use engine::Engine;
pub use modulation::{SongPosition, wave_at};
pub use run::MAX_CHANNELS;
pub use snapshot::Snapshot;
pub use transfer::Transfer;
