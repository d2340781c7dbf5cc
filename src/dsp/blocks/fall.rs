//! A cutoff that falls faster than its filter can follow. The integrators then freeze with whatever they
//! hold, and would give that back as a thump at the new cutoff.
//!
//! With `fall` for the drop of ln(cutoff) in a frame, and ω for the cutoff in radians a frame:
//!
//! ```text
//! u = fall − max(0.04·ω, 30 / rate)        where u > 0, the state is multiplied by exp(−L·u² / fall)
//! ```
//!
//! L is the loss, in nepers for each neper of a fall that is far too quick.

use std::f64::consts::{LN_2, TAU};

use fearless_simd::{f64x8, prelude::*};

use super::{Curve, LANES, Run};

/// The loss that a filter with no resonance needs.
pub const PLAIN_LOSS: f64 = 2.0;

/// A filter keeps up with a cutoff that falls by so many nepers in each of its radians.
const FOLLOWED_FALL: f64 = 0.04;

/// A fall of up to so many nepers a second is left alone at any cutoff. The steps of a host's automation
/// make a sweep that steep for a moment, in blocks of 2048 frames.
const SWEEP_NEPERS_PER_S: f64 = 30.0;

/// What the state is to be multiplied by, as the logarithm of the cutoff goes from `before` to `now`.
pub fn kept(before: f64, now: f64, run: &Run, loss: impl Fn() -> f64) -> f64 {
    let fall = LN_2 * (before - now);
    let u = fall - followed_fall(now, run);
    if u > 0.0 { (-loss() * u * u / fall).exp() } else { 1.0 }
}

/// The nepers by which a cutoff may fall in one frame, with no thump.
#[inline(always)]
fn followed_fall(log2_hz: f64, run: &Run) -> f64 {
    (FOLLOWED_FALL * TAU * log2_hz.exp2()).max(SWEEP_NEPERS_PER_S) / run.rate_hz
}

/// Compares a run's steepest fall with its lowest cutoff, which spares an ordinary sweep the work for
/// each frame. `before` is the cutoff on the frame before the run.
#[inline(always)]
pub fn may_be_too_quick<S: Simd>(simd: S, before: f64, log2_hz: &Curve, run: &Run) -> bool {
    let Some(last_start) = run.frames.checked_sub(LANES + 1) else { return true };
    let mut steepest = f64x8::splat(simd, before - log2_hz.at(0));
    let mut lowest = f64x8::splat(simd, log2_hz.at(0));
    for first in (0..run.frames - 1).step_by(LANES).map(|first| first.min(last_start)) {
        let next = log2_hz.lanes(simd, first + 1);
        steepest = steepest.max(log2_hz.lanes(simd, first) - next);
        lowest = lowest.min(next);
    }
    let steepest = steepest.reduce_max();
    steepest > 0.0 && LN_2 * steepest > followed_fall(lowest.reduce_min(), run)
}
