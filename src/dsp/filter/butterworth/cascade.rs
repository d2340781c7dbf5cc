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

use super::design::Design;
use super::guard::Guard;
use super::kernels::{self, Batch, Chain, DirectForm, Trial};
use super::tuning::Tuning;
use crate::blocks::{ChannelPair, Curve, MAX_PAIRS, Number, Run, Section, Track, section};
use crate::controls::PerSection;

pub struct Cascade {
    chains: [Chain; MAX_PAIRS],
    /// Where a kernel leaves the state that a trial ends in.
    after_trial: [Chain; MAX_PAIRS],
    /// While this is in use, `chains` holds its delays in place of the integrators.
    direct_form: DirectForm,
    /// Room for the kernels to work in.
    batch: Batch,
    guard: Guard,
    /// Whether it holds any sound.
    is_running: bool,
}

/// Room for a cascade's input and output. The digital and the analog one take turns with it.
pub struct Buffers {
    pub input: Box<[Track]>,
    pub output: Box<[Track]>,
}

/// The audio of one run: a track for each pair, in and out.
pub struct Samples<'a> {
    pub pairs: &'a [ChannelPair],
    pub input: &'a [Track],
    pub output: &'a mut [Track],
    /// An analog cascade has two to a frame.
    pub count: usize,
}

impl Cascade {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            chains: Default::default(),
            after_trial: Default::default(),
            direct_form: DirectForm::default(),
            batch: Batch::default(),
            guard: Guard::new(rate_hz),
            is_running: false,
        }
    }

    pub fn prepare(&mut self, rate_hz: f64) {
        *self = Self::new(rate_hz);
    }

    pub fn reset(&mut self) {
        if std::mem::take(&mut self.is_running) {
            self.chains = Default::default();
            self.guard.reset();
        }
    }

    /// Whether silence in is sure to give silence out, and to leave everything as it is.
    pub fn is_silent(&self, run: Run) -> bool {
        !self.guard.is_acting()
            && self.chains[..run.pairs.len()].iter().all(|chain| *chain == Chain::default())
    }

    /// How far the guard has taken each section from the set Q (0) to Q 1 (1).
    pub fn relief(&self) -> PerSection {
        self.guard.relief()
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, tuning: &Tuning, samples: &mut Samples) {
        let (is_guarded, length) = (tuning.is_guarded(), samples.count);
        self.is_running = true;
        if !is_guarded {
            self.guard.reset();
        }
        let (mut start, mut longest) = (0, length);
        while start < length {
            if self.guard.is_acting() || longest == 0 {
                start = apart!(simd, self.process_plainly(tuning, samples, start..length));
                longest = length;
                continue;
            }
            let span = start..length.min(start + longest);
            let peaks = self.attempt(simd, tuning, samples, span.clone());
            if is_guarded && Guard::is_tripped_by(&peaks) {
                longest = span.len() / 2;
                continue;
            }
            let kept = self.chains.iter_mut().zip(&self.after_trial).take(samples.pairs.len());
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
        samples: &mut Samples,
        span: Range<usize>,
    ) -> PerSection {
        self.direct_form.suit(tuning, samples.pairs, &mut self.chains);
        let Samples { pairs, input, output, .. } = samples;
        let (before, after) = (&self.chains, &mut self.after_trial);
        let mut trial = Trial { tuning, pairs, before, after, input, output, span };
        kernels::run(simd, &self.direct_form, &mut self.batch, &mut trial)
    }

    /// The filter's definition, one sample at a time. It stops after the first sample that leaves
    /// the guard idle, and returns the next.
    #[inline(always)]
    pub(super) fn process_plainly(
        &mut self,
        tuning: &Tuning,
        samples: &mut Samples,
        mut span: Range<usize>,
    ) -> usize {
        self.direct_form.leave(samples.pairs, &mut self.chains);
        let (count, is_guarded) = (tuning.sections(), tuning.is_guarded());
        let curves = [0, 1, 2].map(|side| tuning.voicing(side, |curve| curve));
        let mut sections = [PerSection::<Section>::default(); 3];
        let (mut designed, mut highest_g) = (None, 0.0);
        for sample in span.by_ref() {
            // An analog cascade has two samples to a frame.
            let frame = sample >> usize::from(tuning.steps.is_analog);
            if designed.replace(frame) != Some(frame) {
                let relief = self.guard.relief();
                highest_g = 0.0;
                for side in tuning.sides() {
                    let voicing = curves[side].map(inlined!(|curve: &Curve| curve.at(frame)));
                    let design = Design::new(&voicing, tuning.steps);
                    for (i, section) in sections[side][..count].iter_mut().enumerate() {
                        *section = design.section(i, relief[i]);
                    }
                    highest_g = design.g().at_least(highest_g);
                }
            }

            let mut peaks = PerSection::<f64>::default();
            for (index, (pair, chain)) in samples.pairs.iter().zip(&mut self.chains).enumerate() {
                let ([left, right], mut x) =
                    (tuning.sides_of(pair), samples.input[index].0[sample]);
                for i in 0..count {
                    let ringing;
                    (x, ringing) = Section::tick_pair(
                        [&sections[left][i], &sections[right][i]],
                        &mut chain[i],
                        x,
                    );
                    peaks[i] = ringing.at_least(peaks[i]);
                }
                samples.output[index].0[sample] = x;
            }
            if is_guarded && (self.guard.is_acting() || Guard::is_tripped_by(&peaks)) {
                self.guard.observe(&peaks, highest_g);
            }
            if !self.guard.is_acting() {
                break;
            }
        }
        for chain in &mut self.chains[..samples.pairs.len()] {
            chain[..count].iter_mut().for_each(section::settle);
            // A section that has faded out starts from silence when it comes back.
            chain[count..].fill(Default::default());
        }
        span.start
    }
}
