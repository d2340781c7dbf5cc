//! The filter. It knows no host and no GUI.
//!
//! [`Engine`] cuts each block into runs, and takes every run through four stages:
//!
//! ```text
//! input ──────────────→ cascade ⇄ guard ──→ output
//!   └──→ modulation ──→ tuning ─┘
//! ```
//!
//! [`design`] and [`section`] hold the mathematics. [`kernel`] computes the same thing faster.

mod approx;
mod cascade;
mod controls;
pub mod design;
mod engine;
mod glide;
mod guard;
mod input;
mod kernel;
pub mod layout;
mod modulation;
mod output;
mod section;
pub mod settings;
pub mod tail;
mod tuning;

use fearless_simd::Simd;

pub use engine::{Engine, Snapshot};
pub use modulation::SongPosition;

/// The widest layout: 9.1.6, or third-order ambisonics.
pub const MAX_CHANNELS: usize = 16;

/// Channels go through the filter two at a time, one in each lane of a vector.
const MAX_PAIRS: usize = MAX_CHANNELS / 2;

/// The longest run, in frames: long enough to hide the cost of starting one, short enough to stay
/// in the first-level cache.
const MAX_RUN: usize = 256;

/// Frames to a vector, where each frame is computed apart from the others. It is wider than most
/// registers, which gives the processor independent work while a result is on its way.
const LANES: usize = 8;

/// One frame of a pair of channels.
type Pair = [f64; 2];

/// One run of a pair of channels, aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Track([Pair; MAX_RUN]);

impl Track {
    const SILENT: Self = Self([[0.0; 2]; MAX_RUN]);
}

/// Compiles `work`, which must be `#[inline(always)]`, as a function of its own for this instruction
/// set. Inlined into one function, every path would pay for the others' registers and set-up.
#[inline(never)]
fn apart<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}
