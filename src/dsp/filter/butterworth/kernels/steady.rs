//! The cascade while it is steady, in direct form II.
//!
//! While the coefficients hold still the two forms are the same filter, and this one has a single
//! multiply-add in its feedback path where the state-variable form has two. It is unfit for moving
//! coefficients, so the state is converted whenever they change. With D = 1 + r·g + g²:
//!
//! ```text
//! w[n] = x[n] − β1·w[n−1] − β2·w[n−2]            y[n] = w[n] + α1·w[n−1] + α2·w[n−2]
//! band integrator = (2g / D)·(w[n] − w[n−1])     low integrator = (2g² / D)·(w[n] + w[n−1])
//! ```
//!
//! The sections' factors kᵢ are left out of the loop, and their product is applied once at the end.

use std::ops::Range;

use fearless_simd::{f64x2, prelude::*};

use super::trial::{Chain, Trial};
use crate::blocks::{
    Biquad, ChannelPair, Integrators, MAX_PAIRS, MAX_RUN, Number, Pair, SILENT, Track,
};
use crate::filter::butterworth::design::Design;
use crate::filter::tuning::{Steady, Tuning};
use crate::settings::PerSection;

/// One section's coefficients, for each channel of a pair.
#[derive(Clone, Copy, Default)]
pub struct Stage {
    /// −β1 and −β2.
    feedback: [Pair; 2],
    alpha: [Pair; 2],
    /// 1, but for the last section.
    gain: Pair,
    /// From w[n] − w[n−1] to the band integrator.
    to_band: Pair,
    /// From w[n] + w[n−1] to the low integrator.
    to_low: Pair,
    /// From w[n] − w[n−2] to the ringing that is heard.
    to_ringing: Pair,
}

#[derive(Default)]
pub struct DirectForm {
    /// All that the coefficients depend on, while they are in use.
    source: Option<Steady>,
    sections: usize,
    stages: [PerSection<Stage>; MAX_PAIRS],
}

impl DirectForm {
    pub fn of_pair(&self, index: usize) -> &PerSection<Stage> {
        &self.stages[index]
    }

    /// Puts the chains in this form if the tuning is steady, and takes them out of it if not.
    #[inline(always)]
    pub fn suit(&mut self, tuning: &Tuning, pairs: &[ChannelPair], chains: &mut [Chain]) {
        if tuning.steady != self.source {
            self.leave(&mut chains[..pairs.len()]);
            if tuning.steady.is_some() {
                self.design(tuning, pairs);
                self.convert(&mut chains[..pairs.len()], |[band, low], to_band, to_low| {
                    let (difference, sum) = (0.5 * band / to_band, 0.5 * low / to_low);
                    [sum + difference, sum - difference]
                });
            }
            self.source = tuning.steady;
        }
    }

    /// Turns w[n] and w[n−1] back into the integrators, if they are not that already.
    pub fn leave(&mut self, chains: &mut [Chain]) {
        if self.source.take().is_some() {
            self.convert(chains, |[w1, w2], band, low| [(w1 - w2) * band, (w1 + w2) * low]);
        }
    }

    #[cold]
    fn convert(&self, chains: &mut [Chain], change: fn([f64; 2], f64, f64) -> [f64; 2]) {
        for (chain, stages) in chains.iter_mut().zip(&self.stages) {
            for ([first, second], stage) in chain.iter_mut().zip(&stages[..self.sections]) {
                for lane in 0..2 {
                    let (to_band, to_low) = (stage.to_band[lane], stage.to_low[lane]);
                    [first[lane], second[lane]] =
                        change([first[lane], second[lane]], to_band, to_low);
                }
            }
        }
    }

    #[cold]
    fn design(&mut self, tuning: &Tuning, pairs: &[ChannelPair]) {
        self.sections = tuning.sections;
        for (pair, stages) in pairs.iter().zip(&mut self.stages) {
            for (lane, side) in tuning.sides_of(pair.is_stereo).into_iter().enumerate() {
                let voicing = tuning.voicing(side, |curve| curve.at(0));
                let design = Design::new(&voicing, tuning.steps);
                let mut k_so_far = 1.0;
                for (i, stage) in stages[..self.sections].iter_mut().enumerate() {
                    let section = design.section(i, 0.0);
                    let (g, Biquad { k, alpha, beta }) = (section.g, section.biquad());
                    let to_band = 2.0 * g / (1.0 + g * (section.r + g)) * section.feed * k_so_far;
                    k_so_far *= k;
                    for n in 0..2 {
                        (stage.feedback[n][lane], stage.alpha[n][lane]) = (-beta[n], alpha[n]);
                    }
                    stage.to_band[lane] = to_band;
                    stage.to_low[lane] = to_band * g;
                    stage.to_ringing[lane] = 0.5 * to_band * section.weight;
                    stage.gain[lane] = if i + 1 == self.sections { k_so_far } else { 1.0 };
                }
            }
        }
    }
}

/// How many frames the second of two sections runs behind the first. Its input is then ready before
/// it is needed.
const LAG: usize = 8;

/// Several frames a turn spare the compiler from shuffling the delays between registers.
const TURN: usize = 4;

/// Coefficients and state in registers: one section's in two lanes, or two sections' in four.
#[derive(Clone, Copy)]
struct Live<V> {
    feedback: [V; 2],
    alpha: [V; 2],
    /// On the way out.
    gain: V,
    /// w[n−1] and w[n−2].
    delays: [V; 2],
    peak: V,
}

impl<V> Live<V> {
    #[inline(always)]
    fn step<S: Simd>(&mut self, x: V) -> V
    where
        V: SimdFloat<S, Element = f64>,
    {
        let Self { feedback, alpha, gain, delays: [w1, w2], peak } = *self;
        let w = w1.mul_add(feedback[0], w2.mul_add(feedback[1], x));
        self.delays = [w, w1];
        self.peak = peak.max((w - w2).abs());
        w2.mul_add(alpha[1], w1.mul_add(alpha[0], w)) * gain
    }
}

impl<S: Simd> Live<f64x2<S>> {
    #[inline(always)]
    fn load(simd: S, stage: &Stage, delays: Integrators) -> Self {
        let both =
            inlined!(|[a, b]: [Pair; 2]| [f64x2::load_array(simd, a), f64x2::load_array(simd, b)]);
        let [gain, peak] = both([stage.gain, [0.0; 2]]);
        Self {
            feedback: both(stage.feedback),
            alpha: both(stage.alpha),
            gain,
            delays: both(delays),
            peak,
        }
    }

    #[inline(always)]
    fn run(&mut self, input: Option<&Track>, output: &mut Track, span: Range<usize>) {
        for frame in span {
            let x = f64x2::load_array(self.gain.simd, input.unwrap_or(output).0[frame]);
            output.0[frame] = self.step(x).to_array();
        }
    }

    /// Runs this section and the next in one vector. The arithmetic is that of [`Self::run`].
    #[inline(always)]
    fn run_with(
        &mut self,
        next: &mut Self,
        input: Option<&Track>,
        output: &mut Track,
        span: Range<usize>,
    ) {
        let (simd, Range { start, end }) = (self.gain.simd, span);
        let lead = end.min(start + LAG);
        self.run(input, output, start..lead);

        let join =
            inlined!(|[a, b]: [f64x2<S>; 2], [c, d]: [f64x2<S>; 2]| [a.combine(c), b.combine(d)]);
        let [gain, peak] = join([self.gain, self.peak], [next.gain, next.peak]);
        let mut both = Live {
            feedback: join(self.feedback, next.feedback),
            alpha: join(self.alpha, next.alpha),
            gain,
            delays: join(self.delays, next.delays),
            peak,
        };
        let turns = (end - lead) / TURN;
        for turn in 0..turns {
            // The `min` changes nothing, but proves every index below to be in bounds.
            let first = (start + turn * TURN).min(MAX_RUN - LAG - TURN);
            for late in first..first + TURN {
                let x = f64x2::load_array(simd, input.unwrap_or(output).0[late + LAG]);
                let (early_y, late_y) =
                    both.step(x.combine(f64x2::load_array(simd, output.0[late]))).split();
                (output.0[late + LAG], output.0[late]) = (early_y.to_array(), late_y.to_array());
            }
        }
        (self.delays[0], next.delays[0]) = both.delays[0].split();
        (self.delays[1], next.delays[1]) = both.delays[1].split();
        (self.peak, next.peak) = both.peak.split();

        self.run(input, output, lead + turns * TURN..end);
        next.run(None, output, start + turns * TURN..end);
    }

    /// Stores the state. Returns how loudly the section rang.
    #[inline(always)]
    fn finish(&self, stage: &Stage, memory: &mut Integrators) -> f64 {
        let load = inlined!(|pair: Pair| f64x2::load_array(self.gain.simd, pair));
        let ([w1, w2], zero) = (self.delays, load([0.0; 2]));
        let (band, low) = ((w1 - w2) * load(stage.to_band), (w1 + w2) * load(stage.to_low));
        let silent = band.abs().max(low.abs()).simd_lt(SILENT);
        *memory = [silent.select(zero, w1).to_array(), silent.select(zero, w2).to_array()];
        (self.peak * load(stage.to_ringing)).reduce_max()
    }
}

/// Returns how loudly any section rang.
#[inline(always)]
pub fn run<S: Simd>(simd: S, stages: &PerSection<Stage>, trial: &mut Trial) -> f64 {
    let Trial { tuning, ref mut chain, input, ref mut output, ref span, .. } = *trial;
    let mut loudest = 0.0;
    // The first two sections read the input, and the others filter the output in place.
    let mut run_from = inlined!(|i: usize, input: Option<&Track>| {
        let mut section = Live::load(simd, &stages[i], chain[i]);
        if i + 1 < tuning.sections {
            let mut next = Live::load(simd, &stages[i + 1], chain[i + 1]);
            section.run_with(&mut next, input, output, span.clone());
            loudest = next.finish(&stages[i + 1], &mut chain[i + 1]).at_least(loudest);
        } else {
            section.run(input, output, span.clone());
        }
        loudest = section.finish(&stages[i], &mut chain[i]).at_least(loudest);
    });
    run_from(0, Some(input));
    if tuning.sections > 2 {
        run_from(2, None);
    }
    loudest
}
