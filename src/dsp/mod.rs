//! The filter. It knows no host and no GUI.
//!
//! [`Engine`] cuts each block into runs, and takes every run through these stages:
//!
//! ```text
//! controls ──→ modulation ──┬─────────┬──────────┬─────────────────────┐
//!                  ↑        ↓         ↓          ↓                     ↓
//!                input ──→ drive ──→ filters ──→ drive ──→ align ──→ output
//! ```
//!
//! A filter is a `voice`: the clean [`filter`], or one of the `circuits`. There may be a `second`.
//! The two biquads are [`filter::section`], and [`filter::design`] gives them their coefficients.

// It is the plugin's inside, and no promise to any other crate.
#![doc(hidden)]
#![forbid(unsafe_code)]

/// Marks a closure `#[inline(always)]`. Vector code must be inlined all the way into the function
/// that is compiled for its instruction set. It must be called as `Fn` or `FnMut`: a function's
/// name, or a call as `FnOnce`, would go through a shim that is not.
macro_rules! inlined {
    ($closure:expr) => {
        std::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}

/// Evaluates `$work` in a function of its own for this instruction set. Inlined into one function,
/// every path would pay for the others' registers and set-up.
macro_rules! apart {
    ($simd:expr, $work:expr) => {
        $crate::run::call_apart(
            $simd,
            #[inline(always)]
            || $work,
        )
    };
}

mod align;
mod approx;
mod circuits;
mod controls;
pub mod drive;
mod engine;
pub mod filter;
mod filters;
mod input;
pub mod layout;
mod modulation;
mod output;
mod resample;
mod run;
mod second;
pub mod settings;
mod signals;
mod silence;
mod snapshot;
mod sound_off;
pub mod tail;
mod transfer;
mod voice;

pub use circuits::SINGING_Q;
pub use controls::{CutoffEvent, Pitch};
pub use engine::Engine;
pub use modulation::{SongPosition, drawn, wave_at};
pub use run::MAX_CHANNELS;
pub use snapshot::Snapshot;
pub use transfer::Transfer;
