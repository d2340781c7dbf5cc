//! The filter. It knows no host and no GUI.
//!
//! Start with [`definition`], which is the plain filter in scalar code. [`Engine`] computes the same, and
//! all the rest. It cuts each block into runs, and takes every run through these stages, each a folder:
//!
//! ```text
//!     ┌──→ modulation ─────┬─────────┬──────────┬─────────┬─────────┐
//!     │                    ↓         ↓          ↓         ↓         ↓
//!   input ──→ channels ──→ band ──→ drive ──→ filter ──→ drive ──→ output
//! ```
//!
//! `Engine::process_run` is that diagram in code. Each stage owns a bank of smoothed controls, which
//! `settings` and the routes of `modulation` move. All stand on `blocks`, which knows nothing of this
//! plugin. `response` says what they do, without sound.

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
macro_rules! out_of_line {
    ($simd:expr, $work:expr) => {
        $crate::blocks::call_out_of_line(
            $simd,
            #[inline(always)]
            || $work,
        )
    };
}

mod band;
mod blocks;
mod channels;
mod damper;
pub mod definition;
mod drive;
mod engine;
mod filter;
mod input;
mod modulation;
mod output;
mod response;
pub mod settings;
mod stages;

pub use blocks::layout;
pub use blocks::layout::MAX_CHANNELS;
pub use drive::curve::curvature;
pub use engine::{CutoffEvent, Engine};
pub use filter::DjHalf;
pub use filter::circuits::SINGING_Q;
pub use modulation::{Expression, LfoMotion, Performance, SongPosition, Waveform, drawn, wave_at};
pub use response::{Design, Snapshot, Transfer, tail};
