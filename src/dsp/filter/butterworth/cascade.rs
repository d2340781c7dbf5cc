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

use fearless_simd::{Level, dispatch, f64x2, f64x4, prelude::*};

use super::design::{Design, Steps, Voicing};
use super::guard::Guard;
use super::kernels::{self, Batch, Chain, DirectForm, Trial};
use crate::blocks::{ChannelPair, Curve, MAX_PAIRS, Pair, Ringing, Run, Tracks, section};
use crate::filter::tuning::Tuning;
use crate::settings::PerSection;

#[derive(Default)]
pub struct Cascade {
    chains: [Chain; MAX_PAIRS],
    /// How many sections of each chain may hold any sound.
    sections: usize,
    /// What the chains go back to if a trial fails.
    before_trial: [Chain; MAX_PAIRS],
    /// While the direct form is in use, `chains` holds its delays in place of the integrators.
    direct_form: DirectForm,
    guard: Guard,
}

/// Room for a model's input and output. A filter's models take turns with it.
#[derive(Default)]
pub struct Buffers {
    pub input: Box<Tracks>,
    pub output: Box<Tracks>,
    pub scratch: Box<Scratch>,
}

/// Room for a cascade to work in. Nothing in it outlasts a run.
#[derive(Default)]
pub struct Scratch {
    /// The signal between Balance's bell and the cascade.
    pub between: Tracks,
    pub batch: Batch,
}

/// The audio of one run: a track for each pair, in and out.
pub struct Samples<'a> {
    pub pairs: &'a [ChannelPair],
    pub input: &'a Tracks,
    pub output: &'a mut Tracks,
    /// The number of samples. An analog cascade has two to a frame.
    pub count: usize,
    /// The run's [`leak`](Run::leak).
    pub leak: &'a Curve,
}

impl<'a> Samples<'a> {
    /// A run at the host's rate.
    pub fn of_run(run: &Run<'a>, input: &'a Tracks, output: &'a mut Tracks) -> Self {
        Self { pairs: run.pairs, input, output, count: run.frames, leak: run.leak }
    }

    /// The first sample of `span` after which the state leaks, or the span's end. No kernel can leak.
    fn first_leak(&self, tuning: &Tuning, mut span: Range<usize>) -> usize {
        let end = span.end;
        if self.leak.is_steady_at(1.0) {
            return end;
        }
        span.find(|&sample| self.leak.at(tuning.frame_of(sample)) != 1.0).unwrap_or(end)
    }
}

impl Cascade {
    pub fn reset(&mut self) {
        self.keep_sections(0);
        self.guard.reset();
    }

    /// A section that has faded out starts from silence when it comes back.
    fn keep_sections(&mut self, count: usize) {
        if std::mem::replace(&mut self.sections, count) > count {
            self.chains.iter_mut().for_each(|chain| chain[count..].fill(Default::default()));
        }
    }

    /// Whether silence in is sure to give silence out, and to leave everything as it is.
    pub fn is_silent(&self, run: &Run) -> bool {
        !self.guard.is_acting()
            && self.chains[..run.pairs.len()].iter().all(|chain| *chain == Chain::default())
    }

    /// How far the guard has taken each section from the set Q (0) to Q 1 (1).
    pub fn relief(&self) -> PerSection {
        self.guard.relief()
    }

    #[inline(never)]
    pub fn process(
        &mut self,
        level: Level,
        tuning: &Tuning,
        mut samples: Samples,
        batch: &mut Batch,
    ) {
        dispatch!(level, simd => self.process_spans(simd, tuning, &mut samples, batch));
    }

    #[inline(always)]
    fn process_spans<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        samples: &mut Samples,
        batch: &mut Batch,
    ) {
        let (is_guarded, length) = (tuning.is_guarded(), samples.count);
        self.keep_sections(tuning.sections);
        if !is_guarded {
            self.guard.reset();
        }
        let (mut start, mut longest) = (0, length);
        while start < length {
            let span = start..samples.first_leak(tuning, start..length.min(start + longest));
            if self.guard.is_acting() || span.is_empty() {
                start = self.process_plainly(simd, tuning, samples, start..length);
                longest = length;
                continue;
            }
            if self.attempt(simd, tuning, samples, batch, span.clone()) {
                start = span.end;
            } else {
                longest = span.len() / 2;
            }
        }
    }

    /// Runs a span through the kernel that suits the tuning. If that would set the guard off, it puts
    /// the state back and returns false.
    #[inline(always)]
    fn attempt<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        samples: &mut Samples,
        batch: &mut Batch,
        span: Range<usize>,
    ) -> bool {
        let Self { chains, before_trial, direct_form, .. } = self;
        direct_form.suit(tuning, samples.pairs, chains);
        for (index, pair) in samples.pairs.iter().enumerate() {
            before_trial[index] = chains[index];
            let (input, output) = (&samples.input[index], &mut samples.output[index]);
            let (chain, span) = (&mut chains[index], span.clone());
            let trial = Trial {
                tuning,
                sides: tuning.sides_of(pair.is_stereo),
                chain,
                input,
                output,
                span,
            };
            let peak = kernels::run(simd, direct_form.of_pair(index), batch, trial);
            if Guard::is_tripped_by(peak) && tuning.is_guarded() {
                chains[..=index].copy_from_slice(&before_trial[..=index]);
                return false;
            }
        }
        true
    }

    /// The filter under its guard, one sample at a time, with a pair's two channels side by side. It
    /// stops after the first sample that leaves the guard idle and no leak ahead, and returns the next.
    #[inline(always)]
    pub(super) fn process_plainly<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        samples: &mut Samples,
        span: Range<usize>,
    ) -> usize {
        self.direct_form.leave(&mut self.chains[..samples.pairs.len()]);
        let end = match tuning.is_simple() {
            true => out_of_line!(simd, self.tick_through::<S, true>(simd, tuning, samples, span)),
            false => out_of_line!(simd, self.tick_through::<S, false>(simd, tuning, samples, span)),
        };
        for chain in &mut self.chains[..samples.pairs.len()] {
            chain[..tuning.sections].iter_mut().for_each(section::settle);
        }
        end
    }

    /// `SIMPLE` only tells the compiler what stands still, and which steps of the design are off.
    #[inline(always)]
    fn tick_through<S: Simd, const SIMPLE: bool>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        samples: &mut Samples,
        span: Range<usize>,
    ) -> usize {
        let is_guarded = tuning.is_guarded();
        let steps = if SIMPLE {
            Steps { is_odd: tuning.steps.is_odd, ..Steps::default() }
        } else {
            tuning.steps
        };
        let load = inlined!(|pair: Pair| f64x2::load_array(simd, pair));
        // The curves for a pair with no sides, and then for a stereo pair.
        let curves = [false, true].map(|is_stereo| tuning.voicing_of_pair(is_stereo));
        let steady = curves[0].map(inlined!(|[curve, _]: [&Curve; 2]| load([curve.at(0); 2])));
        for sample in span.clone() {
            let frame = tuning.frame_of(sample);
            let read =
                inlined!(|[left, right]: [&Curve; 2]| load([left.at(frame), right.at(frame)]));
            let relief = self.guard.relief();
            let mut loudest = [Ringing { magnitude: load([0.0; 2]), energy: load([0.0; 2]) }; _];
            let mut highest_g = load([0.0; 2]);
            for (index, (pair, chain)) in samples.pairs.iter().zip(&mut self.chains).enumerate() {
                let curves = &curves[usize::from(pair.is_stereo)];
                let voicing = match SIMPLE {
                    true => {
                        Voicing { g: read(curves.g), inverse_q: read(curves.inverse_q), ..steady }
                    }
                    false => curves.map(read),
                };
                let design = Design::new(&voicing, steps);
                let mut x = load(samples.input[index].0[sample]);
                // As a loop this would not be unrolled, and `loudest` would not stay in registers.
                let mut tick = inlined!(|i: usize| {
                    if i < tuning.sections {
                        let mut state = [load(chain[i][0]), load(chain[i][1])];
                        let ringing;
                        (x, ringing) = design.section(i, relief[i]).tick(&mut state, x);
                        chain[i] = [state[0].to_array(), state[1].to_array()];
                        let energy = ringing.energy * Guard::energy_weight(voicing.inverse_q);
                        loudest[i].energy = loudest[i].energy.max(energy);
                        loudest[i].magnitude = loudest[i].magnitude.max(ringing.magnitude);
                    }
                });
                tick(0);
                tick(1);
                tick(2);
                tick(3);
                samples.output[index].0[sample] = x.to_array();
                highest_g = highest_g.max(design.g());
            }
            let loudest = by_section(loudest);
            if is_guarded
                && (self.guard.is_acting() || Guard::is_tripped_by(loudest.magnitude.reduce_max()))
            {
                self.guard.observe(loudest, highest_g.reduce_max(), tuning.rate_hz);
            }
            let leak = samples.leak.at(frame);
            if leak != 1.0 {
                self.leak(tuning, samples.pairs.len(), leak);
            }
            let next = sample + 1..span.end.min(sample + 2);
            if !self.guard.is_acting() && samples.first_leak(tuning, next.clone()) == next.end {
                return next.start;
            }
        }
        span.end
    }

    /// Multiplies the state by one sample's share of a frame's leak.
    #[inline(never)]
    fn leak(&mut self, tuning: &Tuning, pairs: usize, leak: f64) {
        let leak = if tuning.steps.is_analog { leak.sqrt() } else { leak };
        let states = self.chains[..pairs].as_flattened_mut().as_flattened_mut().as_flattened_mut();
        states.iter_mut().for_each(|state| *state *= leak);
    }
}

/// From two channels for each section, to the louder one of each section in its own lane.
#[inline(always)]
fn by_section<S: Simd>([a, b, c, d]: PerSection<Ringing<f64x2<S>>>) -> Ringing<f64x4<S>> {
    let louder = inlined!(|[a, b, c, d]: PerSection<f64x2<S>>| {
        let (lefts, rights) = a.combine(b).deinterleave(c.combine(d));
        lefts.max(rights)
    });
    Ringing {
        magnitude: louder([a.magnitude, b.magnitude, c.magnitude, d.magnitude]),
        energy: louder([a.energy, b.energy, c.energy, d.energy]),
    }
}
