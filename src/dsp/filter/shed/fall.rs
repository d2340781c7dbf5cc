//! A cutoff that falls faster than its filter can follow. The integrators then freeze with whatever they
//! hold, and would give that back as a thump at the new cutoff.
//!
//! With `fall` for the drop of ln(cutoff) in a frame, and ω for the cutoff in radians a frame:
//!
//! ```text
//! u = fall − max(0.04·ω, 30 / rate)        where u > 0, the state is multiplied by exp(−L·u² / fall)
//! ```
//!
//! L is 2 at Q 1. A resonance leaves more to be shed, so each section adds ½·ln Q to it.

use std::f64::consts::{LN_2, TAU};

use enum_map::EnumMap;
use enumset::EnumSet;
use fearless_simd::{f64x8, prelude::*};

use crate::blocks::{Bank, Curve, LANES, Run};
use crate::filter::controls::FilterControl::{self, Guard, Log2InverseQ};

/// A filter keeps up with a cutoff that falls by so many nepers in each of its radians.
const FOLLOWED_FALL: f64 = 0.04;

/// A fall of up to so many nepers a second is left alone at any cutoff. The steps of a host's automation
/// make a sweep that steep for a moment, in blocks of 2048 frames.
const SWEEP_NEPERS_PER_S: f64 = 30.0;

/// The nepers that the state loses for each neper of a fall that is far too quick, at Q 1.
const LOSS: f64 = 2.0;

/// Beyond this Q the guard keeps a ring from growing any louder.
const LOUDEST_Q: f64 = 30.0;

#[derive(Default)]
pub struct Falls {
    /// The cutoffs that moved in the last run.
    moved: EnumSet<FilterControl>,
    /// Where each of those ended.
    last_log2_hz: EnumMap<FilterControl, f64>,
}

impl Falls {
    /// Gives `shed` a factor for each frame, for any of `cutoffs` that falls too quickly under Guard.
    #[inline(always)]
    pub fn watch<S: Simd>(
        &mut self,
        simd: S,
        controls: &Bank<FilterControl>,
        cutoffs: EnumSet<FilterControl>,
        run: &Run,
        shed: &mut impl FnMut(&mut dyn FnMut(usize) -> f64),
    ) {
        let moving = controls.moving() & cutoffs;
        for cutoff in moving {
            let log2_hz = &controls[cutoff];
            let last =
                std::mem::replace(&mut self.last_log2_hz[cutoff], log2_hz.at(run.frames - 1));
            let mut before = if self.moved.contains(cutoff) { last } else { log2_hz.at(0) };
            if may_be_too_quick(simd, before, log2_hz, run) {
                shed(&mut |n| {
                    let fall =
                        LN_2 * (std::mem::replace(&mut before, log2_hz.at(n)) - log2_hz.at(n));
                    let u = fall - followed_fall(log2_hz.at(n), run);
                    if u > 0.0 { (-loss(controls, n) * u * u / fall).exp() } else { 1.0 }
                });
            }
        }
        self.moved = moving;
    }
}

/// L on one frame, as far as Guard is on.
fn loss(controls: &Bank<FilterControl>, frame: usize) -> f64 {
    let knob = |control| controls.knob_at(control, frame);
    let sections: f64 = FilterControl::PRESENCE.map(knob).iter().sum();
    let ln_q = (-LN_2 * knob(Log2InverseQ)).min(LOUDEST_Q.ln());
    knob(Guard) * (LOSS + 0.5 * sections * ln_q)
}

/// The nepers by which a cutoff may fall in one frame, with no thump.
#[inline(always)]
fn followed_fall(log2_hz: f64, run: &Run) -> f64 {
    (FOLLOWED_FALL * TAU * log2_hz.exp2()).max(SWEEP_NEPERS_PER_S) / run.rate_hz
}

/// Compares a run's steepest fall with its lowest cutoff, which spares an ordinary sweep the work for
/// each frame. `before` is the cutoff on the frame before the run.
#[inline(always)]
fn may_be_too_quick<S: Simd>(simd: S, before: f64, log2_hz: &Curve, run: &Run) -> bool {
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
