//! Sheds the part of a filter's state that a quick turn of a knob would let out: the thump of a `fall`
//! of the cutoff, and the blast of a `hidden_ring`.
//!
//! Both multiply the state by a factor under 1 on each frame, as the damper's leak does. They go by the
//! smoothed knobs alone, so whatever a source does on purpose stays as it is. For a hidden ring, a macro
//! counts as a knob.

mod fall;
mod hidden_ring;

use enumset::EnumSet;
use fearless_simd::Simd;

use super::circuits::SINGING_Q;
use super::controls::FilterControl;
use crate::blocks::{Bank, Curve, Run};
use crate::settings::{FilterSettings, FilterType};
use fall::Falls;
use hidden_ring::HiddenRing;

#[derive(Default)]
pub struct Shedder {
    has_circuit: bool,
    falls: Falls,
    ring: HiddenRing,
    /// Whether anything is shed in this run.
    is_shedding: bool,
    /// While it is shedding, the run's leak with the shedding in it.
    leak: Curve,
}

impl Shedder {
    pub fn set_targets(&mut self, filter: &FilterSettings) {
        self.has_circuit = filter.has_circuit();
        self.ring.damps_instead = !matches!(filter.kind, FilterType::Classic | FilterType::Dj);
    }

    /// The knobs have jumped to their settings, which is no move to be shed for.
    pub fn forget_knobs(&mut self) {
        self.falls = Falls::default();
        self.ring.forget_knobs();
    }

    /// Watches the knobs through a run, before any route has moved the controls. `cutoffs` are the
    /// controls whose fall could thump.
    #[inline(always)]
    pub fn watch<S: Simd>(
        &mut self,
        simd: S,
        controls: &Bank<FilterControl>,
        cutoffs: EnumSet<FilterControl>,
        run: &Run,
    ) {
        let Self { has_circuit, falls, ring, is_shedding, leak } = self;
        *is_shedding = false;
        let mut shed = |factor: &mut dyn FnMut(usize) -> f64| {
            if !std::mem::replace(is_shedding, true) {
                leak.fill(run.frames, |n| run.leak.at(n));
            }
            leak.edit(run.frames).iter_mut().enumerate().for_each(|(n, it)| *it *= factor(n));
        };
        // The tone of a circuit that is set to sing is no thump, however low it goes.
        let log2_q = -controls.smoother(FilterControl::Log2InverseQ).target();
        let cutoffs =
            if *has_circuit && log2_q >= SINGING_Q.log2() { EnumSet::empty() } else { cutoffs };
        falls.watch(simd, controls, cutoffs, run, &mut shed);
        ring.watch(controls, run, &mut shed);
    }

    /// Comes after the routes. It lowers the resonance if a jump needs that, and returns the run with the
    /// shedding in its leak.
    #[inline(always)]
    pub fn apply<'a>(&'a self, controls: &mut Bank<FilterControl>, run: &Run<'a>) -> Run<'a> {
        self.ring.lower_resonance(controls, run.frames);
        Run { leak: if self.is_shedding { &self.leak } else { run.leak }, ..*run }
    }
}
