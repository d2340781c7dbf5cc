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

use super::{BAND_PASS, LOW_PASS};
use crate::dsp::Pair;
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
    #[inline(always)]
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
    #[inline(always)]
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

/// Returns each section's band-pass peak.
#[inline(always)]
pub fn run<S: Simd, const MODE: u8, const N: usize>(
    simd: S,
    form: &DirectForm,
    chain: &mut Chain,
    input: &[Pair],
    output: &mut [Pair],
) -> [f64; N] {
    let DirectForm { stages, k, .. } = form;
    let zero = f64x2::splat(simd, 0.0);
    let (mut w1, mut w2, mut peaks) = ([zero; N], [zero; N], [zero; N]);
    for i in 0..N {
        (w1[i], w2[i]) =
            (f64x2::load_array(simd, chain[i][0]), f64x2::load_array(simd, chain[i][1]));
    }

    for (input, output) in input.iter().zip(output) {
        let mut x = f64x2::load_array(simd, *input);
        for i in 0..N {
            let [b1, b2] = stages[i].feedback;
            let w = w1[i].mul_add(b1, w2[i].mul_add(b2, x));
            let band = w - w2[i];
            x = match MODE {
                LOW_PASS => w1[i].mul_add(2.0, w + w2[i]),
                BAND_PASS => band,
                _ => w1[i].mul_add(-2.0, w + w2[i]),
            };
            peaks[i] = peaks[i].max(band.abs());
            (w1[i], w2[i]) = (w, w1[i]);
        }
        *output = (x * *k).to_array();
    }

    let mut band_peaks = [0.0; N];
    for i in 0..N {
        let Stage { to_band, to_low, .. } = stages[i];
        let (band, low) = ((w1[i] - w2[i]) * to_band, (w1[i] + w2[i]) * to_low);
        let silent = band.abs().max(low.abs()).simd_lt(SILENT);
        chain[i] = [silent.select(zero, w1[i]).to_array(), silent.select(zero, w2[i]).to_array()];
        band_peaks[i] = peaks[i].reduce_max() * 0.5 * to_band;
    }
    band_peaks
}
