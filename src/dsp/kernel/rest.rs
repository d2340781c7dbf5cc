//! The cascade at rest, in direct form II.
//!
//! While the coefficients hold still the two forms are the same filter, and this one has a single
//! multiply-add in its feedback path where the state-variable form has two. It is unfit for moving
//! coefficients, so the state is converted whenever they change. With D = 1 + r·g + g²:
//!
//! ```text
//! w[n] = x[n] − β1·w[n−1] − β2·w[n−2]
//! band integrator = (2g / D)·(w[n] − w[n−1])       low integrator = (2g² / D)·(w[n] + w[n−1])
//! ```
//!
//! The sections' factors kᵢ are left out of the loop, and their product is applied once at the end.

use fearless_simd::{f64x2, prelude::*};

use super::wavefront::{self, Sections};
use super::{HIGH_PASS, LOW_PASS, Pass};
use crate::dsp::Track;
use crate::dsp::design::{Biquad, MAX_SECTIONS};
use crate::dsp::guard::{Damping, PerSection};
use crate::dsp::section::{Chain, SILENT};
use crate::dsp::settings::{Mode, Slope};
use crate::dsp::tuning::Point;

/// All that the coefficients depend on. The last part is the guard's relief.
pub type Design = (Mode, Slope, Point, PerSection);

#[derive(Clone, Copy, Default)]
struct Stage {
    /// −β1 and −β2.
    feedback: [f64; 2],
    /// From w[n] − w[n−1] to the band integrator.
    to_band: f64,
    /// From w[n] + w[n−1] to the low integrator.
    to_low: f64,
}

pub struct DirectForm {
    pub design: Design,
    stages: [Stage; MAX_SECTIONS],
    k: f64,
}

impl DirectForm {
    /// Computes the coefficients, and turns each section's integrators into w[n] and w[n−1].
    #[inline(never)]
    pub fn enter(design: Design, chains: &mut [Chain]) -> Self {
        let (mode, slope, Point { g, inverse_q }, relief) = design;
        let mut form = Self { design, stages: Default::default(), k: 1.0 };
        for (i, damping) in Damping::of(slope, &relief).iter().enumerate().take(slope.sections()) {
            // The high-pass k is 1 / D, and each lower mode has one more factor g.
            let Biquad { k, beta, .. } =
                Biquad::new(g, damping.at(inverse_q), Mode::HighPass.numerator());
            let to_band = 2.0 * g * k * form.k;
            let to_low = to_band * g;
            form.stages[i] = Stage { feedback: beta.map(|beta| -beta), to_band, to_low };
            form.k *= k * [g * g, g, 1.0][mode as usize];
            for chain in chains.iter_mut() {
                let [band, low] = chain[i];
                let (difference, sum) =
                    (band.map(|s1| 0.5 * s1 / to_band), low.map(|s2| 0.5 * s2 / to_low));
                chain[i] =
                    [1.0, -1.0].map(|sign| [0, 1].map(|lane| sum[lane] + sign * difference[lane]));
            }
        }
        form
    }

    /// Turns w[n] and w[n−1] back into the integrators.
    #[inline(never)]
    pub fn leave(&self, chains: &mut [Chain]) {
        for chain in chains {
            for (memory, stage) in chain.iter_mut().zip(&self.stages) {
                let [w1, w2] = *memory;
                *memory = [
                    [0, 1].map(|lane| (w1[lane] - w2[lane]) * stage.to_band),
                    [0, 1].map(|lane| (w1[lane] + w2[lane]) * stage.to_low),
                ];
            }
        }
    }
}

/// One section's coefficients and state, in registers.
#[derive(Clone, Copy)]
struct Section<S: Simd> {
    feedback: [f64; 2],
    /// w[n−1] and w[n−2].
    delays: [f64x2<S>; 2],
    /// [`first_zero`] of those two.
    partial: f64x2<S>,
    peak: f64x2<S>,
}

/// Every numerator is a product of two factors, each 1 + z⁻¹ or 1 − z⁻¹. This applies the first.
#[inline(always)]
fn first_zero<S: Simd, const MODE: u8>(now: f64x2<S>, before: f64x2<S>) -> f64x2<S> {
    if MODE == HIGH_PASS { now - before } else { now + before }
}

struct Running<'a, S: Simd, const MODE: u8, const N: usize> {
    sections: [Section<S>; N],
    k: f64,
    input: &'a Track,
    output: &'a mut Track,
}

impl<S: Simd, const MODE: u8, const N: usize> Sections for Running<'_, S, MODE, N> {
    #[inline(always)]
    fn step<const I: usize>(&mut self, frame: usize) {
        let Section { feedback, delays: [w1, w2], partial: before, peak } = self.sections[I];
        let x = f64x2::load_array(
            w1.simd,
            if I == 0 { self.input.0[frame] } else { self.output.0[frame] },
        );
        let w = w1.mul_add(feedback[0], w2.mul_add(feedback[1], x));
        let partial = first_zero::<S, MODE>(w, w1);
        let band = if MODE == HIGH_PASS { partial + before } else { partial - before };
        let y = if MODE == LOW_PASS { partial + before } else { partial - before };
        self.sections[I] =
            Section { feedback, delays: [w, w1], partial, peak: peak.max(band.abs()) };
        self.output.0[frame] = (if I == N - 1 { y * self.k } else { y }).to_array();
    }
}

/// Returns each section's band-pass peak.
#[inline(always)]
pub(super) fn run<S: Simd, const MODE: u8, const N: usize>(
    simd: S,
    form: &DirectForm,
    Pass { before, after, input, output, span }: Pass,
) -> [f64; N] {
    let zero = f64x2::splat(simd, 0.0);
    let mut sections =
        [Section { feedback: [0.0; 2], delays: [zero; 2], partial: zero, peak: zero }; N];
    for i in 0..N {
        let (w1, w2) =
            (f64x2::load_array(simd, before[i][0]), f64x2::load_array(simd, before[i][1]));
        let partial = first_zero::<S, MODE>(w1, w2);
        sections[i] =
            Section { feedback: form.stages[i].feedback, delays: [w1, w2], partial, peak: zero };
    }
    let mut running = Running::<S, MODE, N> { sections, k: form.k, input, output };
    wavefront::run::<N>(&mut running, span);

    let mut peaks = [0.0; N];
    for i in 0..N {
        let Stage { to_band, to_low, .. } = form.stages[i];
        let Section { delays: [w1, w2], peak, .. } = running.sections[i];
        let silent = ((w1 - w2) * to_band).abs().max(((w1 + w2) * to_low).abs()).simd_lt(SILENT);
        after[i] = [silent.select(zero, w1).to_array(), silent.select(zero, w2).to_array()];
        peaks[i] = peak.reduce_max() * 0.5 * to_band;
    }
    peaks
}
