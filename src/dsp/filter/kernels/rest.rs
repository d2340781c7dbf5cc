//! The cascade at rest, in direct form II.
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

use fearless_simd::{f64x2, prelude::*};

use super::job::{Chain, Pass};
use super::wavefront::{self, Sections};
use crate::dsp::filter::design::{Design, PerSection};
use crate::dsp::filter::section::Biquad;
use crate::dsp::filter::tuning::{Rest, Tuning};
use crate::dsp::layout::ChannelPair;
use crate::dsp::run::{Pair, SILENT, Track};

/// One section's coefficients, for each channel of a pair.
#[derive(Clone, Copy, Default)]
struct Stage {
    /// −β1 and −β2.
    feedback: [Pair; 2],
    alpha: [Pair; 2],
    /// From w[n] − w[n−1] to the band integrator.
    to_band: Pair,
    /// From w[n] + w[n−1] to the low integrator.
    to_low: Pair,
    /// From w[n] − w[n−2] to the ringing that is heard.
    to_ringing: Pair,
}

#[derive(Clone, Copy, Default)]
struct Stages {
    stages: PerSection<Stage>,
    k: Pair,
}

#[derive(Default)]
pub struct DirectForm {
    /// All that the coefficients depend on, while they are in use. The second is the guard's relief.
    source: Option<(Rest, PerSection)>,
    sections: usize,
    /// For pairs with no sides, and for stereo ones.
    kinds: [Stages; 2],
}

impl DirectForm {
    /// Puts the chains in this form if the tuning is at rest, and takes them out of it if not.
    #[inline(always)]
    pub fn suit(
        &mut self,
        tuning: &Tuning,
        relief: &PerSection,
        pairs: &[ChannelPair],
        chains: &mut [Chain],
    ) {
        let source = tuning.rest().map(|rest| (rest, *relief));
        if source != self.source {
            self.leave(pairs, chains);
            if source.is_some() {
                self.design(tuning, relief, pairs);
                self.convert(pairs, chains, |[band, low], to_band, to_low| {
                    let (difference, sum) = (0.5 * band / to_band, 0.5 * low / to_low);
                    [sum + difference, sum - difference]
                });
            }
            self.source = source;
        }
    }

    /// Turns w[n] and w[n−1] back into the integrators, if they are not that already.
    pub fn leave(&mut self, pairs: &[ChannelPair], chains: &mut [Chain]) {
        if self.source.take().is_some() {
            self.convert(pairs, chains, |[w1, w2], to_band, to_low| {
                [(w1 - w2) * to_band, (w1 + w2) * to_low]
            });
        }
    }

    #[inline(always)]
    fn convert(
        &self,
        pairs: &[ChannelPair],
        chains: &mut [Chain],
        change: impl Fn([f64; 2], f64, f64) -> [f64; 2],
    ) {
        for (pair, chain) in pairs.iter().zip(chains) {
            let stages = &self.kinds[usize::from(pair.is_stereo)].stages[..self.sections];
            for ([first, second], stage) in chain.iter_mut().zip(stages) {
                for lane in 0..2 {
                    [first[lane], second[lane]] = change(
                        [first[lane], second[lane]],
                        stage.to_band[lane],
                        stage.to_low[lane],
                    );
                }
            }
        }
    }

    #[inline(never)]
    fn design(&mut self, tuning: &Tuning, relief: &PerSection, pairs: &[ChannelPair]) {
        self.sections = tuning.sections();
        for side in tuning.sides() {
            // The lanes that take this side's coefficients.
            let mut users = [[false; 2]; 2];
            for pair in pairs {
                users[usize::from(pair.is_stereo)] = tuning.sides_of(pair).map(|its| its == side);
            }
            let voicing = tuning.voicing(side, |curve| curve.at(0));
            let design = Design::new(&voicing, tuning.steps);
            let mut k_so_far = 1.0;
            for i in 0..self.sections {
                let section = design.section(i, relief[i]);
                let (g, Biquad { k, alpha, beta }) = (section.g, section.biquad());
                let to_band = 2.0 * g / (1.0 + g * (section.r + g)) * section.feed * k_so_far;
                k_so_far *= k;
                for (kind, lanes) in self.kinds.iter_mut().zip(users) {
                    for lane in (0..2).filter(|&lane| lanes[lane]) {
                        let stage = &mut kind.stages[i];
                        for n in 0..2 {
                            (stage.feedback[n][lane], stage.alpha[n][lane]) = (-beta[n], alpha[n]);
                        }
                        stage.to_band[lane] = to_band;
                        stage.to_low[lane] = to_band * g;
                        stage.to_ringing[lane] = 0.5 * to_band * section.weight;
                        kind.k[lane] = k_so_far;
                    }
                }
            }
        }
    }
}

/// One section's coefficients and state, in registers.
#[derive(Clone, Copy)]
struct Live<S: Simd> {
    feedback: [f64x2<S>; 2],
    alpha: [f64x2<S>; 2],
    /// w[n−1] and w[n−2].
    delays: [f64x2<S>; 2],
    peak: f64x2<S>,
}

struct Running<'a, S: Simd, const N: usize> {
    sections: [Live<S>; N],
    k: f64x2<S>,
    input: &'a Track,
    output: &'a mut Track,
}

impl<S: Simd, const N: usize> Sections for Running<'_, S, N> {
    #[inline(always)]
    fn step<const I: usize>(&mut self, frame: usize) {
        let section = &mut self.sections[I];
        let Live { feedback, alpha, delays: [w1, w2], peak } = *section;
        let x = if I == 0 { self.input.0[frame] } else { self.output.0[frame] };
        let w = w1.mul_add(feedback[0], w2.mul_add(feedback[1], f64x2::load_array(w1.simd, x)));
        let y = w2.mul_add(alpha[1], w1.mul_add(alpha[0], w));
        section.delays = [w, w1];
        section.peak = peak.max((w - w2).abs());
        self.output.0[frame] = (if I == N - 1 { y * self.k } else { y }).to_array();
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [first, second]: [Pair; 2]) -> [f64x2<S>; 2] {
    [f64x2::load_array(simd, first), f64x2::load_array(simd, second)]
}

/// Returns how loudly each section rang.
#[inline(always)]
pub fn run<S: Simd, const N: usize>(simd: S, form: &DirectForm, pass: Pass) -> [f64; N] {
    let Pass { pair, before, after, input, output, span } = pass;
    let Stages { stages, k } = &form.kinds[usize::from(pair.is_stereo)];
    let zero = f64x2::splat(simd, 0.0);
    let mut sections =
        [Live { feedback: [zero; 2], alpha: [zero; 2], delays: [zero; 2], peak: zero }; N];
    for i in 0..N {
        sections[i].feedback = load(simd, stages[i].feedback);
        sections[i].alpha = load(simd, stages[i].alpha);
        sections[i].delays = load(simd, before[i]);
    }
    let mut running = Running::<S, N> { sections, k: f64x2::load_array(simd, *k), input, output };
    wavefront::run::<N>(&mut running, span);

    let mut peaks = [0.0; N];
    for i in 0..N {
        let [to_band, to_low] = load(simd, [stages[i].to_band, stages[i].to_low]);
        let Live { delays: [w1, w2], peak, .. } = running.sections[i];
        let silent = ((w1 - w2) * to_band).abs().max(((w1 + w2) * to_low).abs()).simd_lt(SILENT);
        after[i] = [silent.select(zero, w1).to_array(), silent.select(zero, w2).to_array()];
        peaks[i] = (peak * f64x2::load_array(simd, stages[i].to_ringing)).reduce_max();
    }
    peaks
}
