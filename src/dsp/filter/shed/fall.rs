//! Sheds the thump of a filter's cutoff that falls too quickly, by the rule of `blocks/fall.rs`.

use std::f64::consts::LN_2;

use enum_map::EnumMap;
use enumset::EnumSet;
use fearless_simd::Simd;

use crate::blocks::{Bank, Run, fall};
use crate::filter::controls::FilterControl::{self, Guard, Log2InverseQ};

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
            if fall::may_be_too_quick(simd, before, log2_hz, run) {
                shed(&mut |n| {
                    let before = std::mem::replace(&mut before, log2_hz.at(n));
                    fall::kept(before, log2_hz.at(n), run, || loss(controls, n))
                });
            }
        }
        self.moved = moving;
    }
}

/// The loss on one frame, as far as Guard is on. A resonance leaves more to be shed, so each section adds
/// ½·ln Q.
fn loss(controls: &Bank<FilterControl>, frame: usize) -> f64 {
    let knob = |control| controls.knob_at(control, frame);
    let sections: f64 = FilterControl::PRESENCE.map(knob).iter().sum();
    let ln_q = (-LN_2 * knob(Log2InverseQ)).min(LOUDEST_Q.ln());
    knob(Guard) * (fall::PLAIN_LOSS + 0.5 * sections * ln_q)
}
