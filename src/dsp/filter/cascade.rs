//! The sections of every channel, in series, and the guard that they share.
//!
//! While the guard is idle, a span of samples goes through a fast kernel on trial. If it would set
//! the guard off, the result is dropped and half the span is tried, until the very sample is found.
//! From there the plain path takes over, until the guard is idle again.
//!
//! So the path that computes a sample never depends on the host's blocks, and neither does a single
//! bit of the state. It has to be that exact: at a high Q under fast modulation the guard's loop is
//! chaotic, and would grow a rounding error into a different sound.

use std::ops::Range;

use fearless_simd::Simd;

use super::design::{Design, PerSection};
use super::guard::Guard;
use super::kernels::{self, Batch, Chain, DirectForm, Job};
use super::section::{self, Section};
use super::tuning::Tuning;
use crate::layout::ChannelPair;
use crate::run::{Curve, MAX_PAIRS, Track};

pub struct Cascade {
    chains: [Chain; MAX_PAIRS],
    /// Where a kernel leaves the state that a trial ends in.
    trial: [Chain; MAX_PAIRS],
    /// While this is in use, `chains` holds its delays in place of the integrators.
    direct_form: DirectForm,
    guard: Guard,
}

/// The audio of one run: a track for each pair, in and out.
pub struct Signal<'a> {
    pub pairs: &'a [ChannelPair],
    pub input: &'a [Track],
    pub output: &'a mut [Track],
    /// Room for the kernels to work in.
    pub batch: &'a mut Batch,
    /// An analog cascade has two to a frame.
    pub samples: usize,
}

impl Cascade {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            chains: Default::default(),
            trial: Default::default(),
            direct_form: DirectForm::default(),
            guard: Guard::new(rate_hz),
        }
    }

    pub fn reset(&mut self) {
        self.chains = Default::default();
        self.guard.reset();
    }

    /// Whether silence in is sure to give silence out, and to leave everything as it is.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        !self.guard.is_acting()
            && self.chains[..pairs].iter().all(|chain| *chain == Chain::default())
    }

    /// How far the guard has taken each section from the set Q (0) to Q 1 (1).
    pub fn relief(&self) -> PerSection {
        self.guard.relief()
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, tuning: &Tuning, signal: &mut Signal) {
        let (is_guarded, samples) = (tuning.is_guarded(), signal.samples);
        if !is_guarded {
            self.guard.reset();
        }
        let (mut start, mut longest) = (0, samples);
        while start < samples {
            if self.guard.is_acting() || longest == 0 {
                start = apart!(simd, self.process_plainly(tuning, signal, start..samples));
                longest = samples;
                continue;
            }
            let span = start..samples.min(start + longest);
            let peaks = self.attempt(simd, tuning, signal, span.clone());
            if is_guarded && Guard::is_tripped_by(&peaks) {
                longest = span.len() / 2;
                continue;
            }
            let kept = self.chains.iter_mut().zip(&self.trial).take(signal.pairs.len());
            kept.for_each(|(chain, trial)| *chain = *trial);
            start = span.end;
        }
    }

    /// Runs a span through the kernel that suits the tuning. Returns how loudly each section rang.
    #[inline(always)]
    fn attempt<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        signal: &mut Signal,
        span: Range<usize>,
    ) -> PerSection {
        self.direct_form.suit(tuning, signal.pairs, &mut self.chains);
        let Signal { pairs, input, output, batch, .. } = signal;
        let (before, after) = (&self.chains, &mut self.trial);
        let mut job = Job { tuning, pairs, before, after, input, output, span };
        kernels::run(simd, &self.direct_form, batch, &mut job)
    }

    /// The filter's definition, one sample at a time. It stops after the first sample that leaves
    /// the guard idle, and returns the next.
    #[inline(always)]
    pub(super) fn process_plainly(
        &mut self,
        tuning: &Tuning,
        signal: &mut Signal,
        mut span: Range<usize>,
    ) -> usize {
        self.direct_form.leave(signal.pairs, &mut self.chains);
        let (count, is_guarded) = (tuning.sections(), tuning.is_guarded());
        let curves = [0, 1, 2].map(|side| tuning.voicing(side, |curve| curve));
        let mut sections = [PerSection::<Section>::default(); 3];
        for sample in span.by_ref() {
            let (frame, relief) =
                (sample >> usize::from(tuning.steps.is_analog), self.guard.relief());
            let mut highest_g = 0.0;
            for side in tuning.sides() {
                let voicing = curves[side].map(inlined!(|curve: &Curve| curve.at(frame)));
                let design = Design::new(&voicing, tuning.steps);
                for (i, section) in sections[side][..count].iter_mut().enumerate() {
                    *section = design.section(i, relief[i]);
                }
                highest_g = design.g().max(highest_g);
            }

            let mut peaks = PerSection::default();
            for (index, (pair, chain)) in signal.pairs.iter().zip(&mut self.chains).enumerate() {
                for (lane, side) in tuning.sides_of(pair).into_iter().enumerate() {
                    let mut x = signal.input[index].0[sample][lane];
                    for (i, section) in sections[side][..count].iter().enumerate() {
                        let ringing;
                        (x, ringing) = section.tick(&mut chain[i], lane, x);
                        peaks[i] = if ringing > peaks[i] { ringing } else { peaks[i] };
                    }
                    signal.output[index].0[sample][lane] = x;
                }
            }
            if is_guarded && (self.guard.is_acting() || Guard::is_tripped_by(&peaks)) {
                self.guard.observe(&peaks, highest_g);
            }
            if !self.guard.is_acting() {
                break;
            }
        }
        for chain in &mut self.chains[..signal.pairs.len()] {
            chain[..count].iter_mut().for_each(section::settle);
            // A section that has faded out starts from silence when it comes back.
            chain[count..].fill(Default::default());
        }
        span.start
    }
}
