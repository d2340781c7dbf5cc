//! The cascade retuned every sample, in state-space form.
//!
//! This is `section::tick` multiplied out, which halves the chain from one state to the next.
//! With c = 2 / (1 + r·g + g²) and v = x − s2:
//!
//! ```text
//! s1′ = (c − 1)·s1 + c·g·v           band = (s1 + s1′) / 2
//! s2′ = s2 + c·g·s1 + c·g²·v         low  = (s2 + s2′) / 2
//! ```

use fearless_simd::{f64x2, f64x8, prelude::*};

use super::{BAND_PASS, LOW_PASS, Pass};
use crate::dsp::LANES;
use crate::dsp::design::MAX_SECTIONS;
use crate::dsp::guard::Damping;
use crate::dsp::section;
use crate::dsp::tuning::Sweep;

/// The tuning of each frame, and the guard's damping.
pub struct Path<'a> {
    pub curves: &'a Sweep,

    pub damping: [Damping; MAX_SECTIONS],
}

/// c − 1, c·g, c·g² and r of one section, for [`LANES`] frames.
type Coefficients = [[f64; LANES]; 4];

/// Returns each section's band-pass peak. `SIDES` is 2 if the two channels differ in tuning.
#[inline(always)]
pub(super) fn run<S: Simd, const MODE: u8, const N: usize, const SIDES: usize>(
    simd: S,
    path: &Path,
    Pass { before, after, input, output, span }: Pass,
) -> [f64; N] {
    let zeros = [f64x2::splat(simd, 0.0); N];
    let (mut s1, mut s2, mut peaks) = (zeros, zeros, zeros);
    for i in 0..N {
        s1[i] = f64x2::load_array(simd, before[i][0]);
        s2[i] = f64x2::load_array(simd, before[i][1]);
    }

    let mut batch = [[[[0.0; LANES]; 4]; N]; SIDES];
    for first in span.clone().step_by(LANES) {
        let end = span.end.min(first + LANES);
        prepare(simd, path, first, &mut batch);
        for (frame, (input, output)) in
            (0..LANES).zip(input.0[first..end].iter().zip(&mut output.0[first..end]))
        {
            let mut x = f64x2::load_array(simd, *input);
            for i in 0..N {
                let (left, right) = (&batch[0][i], &batch[SIDES - 1][i]);
                let keep = f64x2::load_array(simd, [left[0][frame], right[0][frame]]);
                let cross = f64x2::load_array(simd, [left[1][frame], right[1][frame]]);
                let feed = f64x2::load_array(simd, [left[2][frame], right[2][frame]]);
                let v = x - s2[i];
                let next1 = cross.mul_add(v, keep * s1[i]);
                let next2 = feed.mul_add(v, cross.mul_add(s1[i], s2[i]));
                let (twice_band, twice_low) = (s1[i] + next1, s2[i] + next2);
                x = match MODE {
                    LOW_PASS => twice_low * 0.5,
                    BAND_PASS => twice_band * 0.5,
                    // high = x − r·band − low
                    _ => twice_band.mul_add(left[3][frame], twice_low).mul_add(-0.5, x),
                };
                peaks[i] = peaks[i].max(twice_band.abs());
                (s1[i], s2[i]) = (next1, next2);
            }
            *output = x.to_array();
        }
    }

    let mut band_peaks = [0.0; N];
    for i in 0..N {
        after[i] = [s1[i].to_array(), s2[i].to_array()];
        section::settle(&mut after[i]);
        band_peaks[i] = 0.5 * peaks[i].reduce_max();
    }
    band_peaks
}

/// Computes each side's and section's coefficients for the frames from `first` on.
#[inline(always)]
fn prepare<S: Simd, const N: usize, const SIDES: usize>(
    simd: S,
    path: &Path,
    first: usize,
    batch: &mut [[Coefficients; N]; SIDES],
) {
    let inverse_q = f64x8::from_slice(simd, &path.curves.inverse_q[first..first + LANES]);
    for (sections, g) in batch.iter_mut().zip(&path.curves.g) {
        let g = f64x8::from_slice(simd, &g[first..first + LANES]);
        for (coefficients, damping) in sections.iter_mut().zip(&path.damping) {
            let r = inverse_q.mul_add(damping.span, damping.floor);
            let c = f64x8::splat(simd, 2.0) / g.mul_add(r + g, 1.0);
            *coefficients =
                [(c - 1.0).to_array(), (c * g).to_array(), (c * g * g).to_array(), r.to_array()];
        }
    }
}
