//! The cascade at rest, in direct form II.
//!
//! While the coefficients hold still the two forms are the same filter, and this one has a single
//! multiply-add in its feedback path where the state-variable form has two. It is unfit for moving
//! coefficients, so the state is converted on the way in and out. With D = 1 + r·g + g²:
//!
//! ```text
//! w[n] = x[n] − β1·w[n−1] − β2·w[n−2]
//! band integrator = (2g / D)·(w[n] − w[n−1])       low integrator = (2g² / D)·(w[n] + w[n−1])
//! ```
//!
//! The sections' factors kᵢ are left out of the loop, and their product is applied once at the end.

use fearless_simd::{f64x2, prelude::*};

use super::{BAND_PASS, Chain, LOW_PASS};
use crate::dsp::Pair;
use crate::dsp::design::{Biquad, MAX_SECTIONS};
use crate::dsp::guard::Damping;
use crate::dsp::tuning::Point;

#[derive(Clone, Copy, Default)]
struct Stage {
    /// −β1 and −β2.
    feedback: [f64; 2],
    /// From w[n] ∓ w[n−1] to the band and the low integrator.
    to_integrators: [f64; 2],
    /// The other way, halved.
    from_integrators: [f64; 2],
}

#[derive(Default)]
pub struct Coefficients {
    /// The mode, sections, tuning and damping that the rest was computed from.
    source: Option<(u8, usize, Point, [Damping; MAX_SECTIONS])>,
    stages: [Stage; MAX_SECTIONS],
    k: f64,
}

impl Coefficients {
    #[inline(always)]
    pub fn update<const MODE: u8, const N: usize>(
        &mut self,
        point: Point,
        damping: &[Damping; MAX_SECTIONS],
    ) {
        let current = self.source.as_ref().is_some_and(|(mode, sections, known, known_damping)| {
            (*mode, *sections, *known) == (MODE, N, point) && known_damping[..N] == damping[..N]
        });
        if current {
            return;
        }
        self.source = Some((MODE, N, point, *damping));
        self.k = 1.0;
        let g = point.g;
        for (stage, damping) in self.stages[..N].iter_mut().zip(damping) {
            // The high-pass k is 1 / D, and each lower mode has one more factor g.
            let Biquad { k, beta, .. } =
                Biquad::new(g, damping.at(point.inverse_q), [0.0, 0.0, 1.0]);
            let to_band = 2.0 * g * k * self.k;
            let to_integrators = [to_band, to_band * g];
            *stage = Stage {
                feedback: beta.map(|beta| -beta),
                to_integrators,
                from_integrators: to_integrators.map(|scale| 0.5 / scale),
            };
            self.k *= k * g.powi(2 - i32::from(MODE));
        }
    }
}

/// Returns each section's band-pass peak.
#[inline(always)]
pub fn run<S: Simd, const MODE: u8, const N: usize>(
    simd: S,
    coefficients: &Coefficients,
    chain: &mut Chain,
    input: &[Pair],
    output: &mut [Pair],
) -> [f64; N] {
    let Coefficients { stages, k, .. } = coefficients;
    let zeros = [f64x2::splat(simd, 0.0); N];
    let (mut w1, mut w2, mut peaks) = (zeros, zeros, zeros);
    for i in 0..N {
        let difference = f64x2::load_array(simd, chain[i].band) * stages[i].from_integrators[0];
        let sum = f64x2::load_array(simd, chain[i].low) * stages[i].from_integrators[1];
        (w1[i], w2[i]) = (sum + difference, sum - difference);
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
        let [to_band, to_low] = stages[i].to_integrators;
        chain[i].band = ((w1[i] - w2[i]) * to_band).to_array();
        chain[i].low = ((w1[i] + w2[i]) * to_low).to_array();
        band_peaks[i] = peaks[i].reduce_max() * 0.5 * to_band;
    }
    band_peaks
}
