//! The cascade retuned every sample, in state-space form.
//!
//! This is `section::tick` multiplied out, which halves the chain from one state to the next.
//! With c = 2 / (1 + r·g + g²) and v = x − s2:
//!
//! ```text
//! s1′ = (c − 1)·s1 + c·g·v           band = (s1 + s1′) / 2
//! s2′ = s2 + c·g·s1 + c·g²·v         low  = (s2 + s2′) / 2
//! ```

use fearless_simd::{f64x2, f64x4, prelude::*};

use super::{BAND_PASS, LOW_PASS};
use crate::dsp::Pair;
use crate::dsp::design::MAX_SECTIONS;
use crate::dsp::guard::Damping;
use crate::dsp::section::{self, Chain};
use crate::dsp::tuning::Sweep;

/// The tuning of a span that starts at frame `start` of its run.
pub struct Path<'a> {
    pub curves: &'a Sweep,
    pub start: usize,
    pub damping: [Damping; MAX_SECTIONS],
}

/// Frames whose coefficients are computed together.
const BATCH: usize = 32;

/// c − 1, c·g, c·g² and r of one section, for each frame of a batch.
type Batch = [[f64; BATCH]; 4];

/// Returns each section's band-pass peak. `SIDES` is 2 if the two channels differ in tuning.
#[inline(always)]
pub fn run<S: Simd, const MODE: u8, const N: usize, const SIDES: usize>(
    simd: S,
    path: &Path,
    chain: &mut Chain,
    input: &[Pair],
    output: &mut [Pair],
) -> [f64; N] {
    let zeros = [f64x2::splat(simd, 0.0); N];
    let (mut s1, mut s2, mut peaks) = (zeros, zeros, zeros);
    for i in 0..N {
        s1[i] = f64x2::load_array(simd, chain[i][0]);
        s2[i] = f64x2::load_array(simd, chain[i][1]);
    }

    let mut batches = [[[[0.0; BATCH]; 4]; N]; SIDES];
    for (index, (input, output)) in input.chunks(BATCH).zip(output.chunks_mut(BATCH)).enumerate() {
        for (side, batches) in batches.iter_mut().enumerate() {
            prepare(simd, path, side, path.start + index * BATCH, input.len(), batches);
        }
        for (frame, (input, output)) in (0..BATCH).zip(input.iter().zip(output)) {
            let mut x = f64x2::load_array(simd, *input);
            for i in 0..N {
                let (left, right) = (&batches[0][i], &batches[SIDES - 1][i]);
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
        chain[i] = [s1[i].to_array(), s2[i].to_array()];
        section::settle(&mut chain[i]);
        band_peaks[i] = 0.5 * peaks[i].reduce_max();
    }
    band_peaks
}

/// Computes the coefficients of `frames` frames from `first` on, four frames to a vector.
#[inline(always)]
fn prepare<S: Simd, const N: usize>(
    simd: S,
    path: &Path,
    side: usize,
    first: usize,
    frames: usize,
    batches: &mut [Batch; N],
) {
    let padded = first..first + frames.next_multiple_of(4);
    let g = path.curves.g[side][padded.clone()].chunks_exact(4);
    let inverse_q = path.curves.inverse_q[padded].chunks_exact(4);
    for (vector, (g, inverse_q)) in (0..BATCH / 4).zip(g.zip(inverse_q)) {
        let (g, inverse_q) = (f64x4::from_slice(simd, g), f64x4::from_slice(simd, inverse_q));
        for (batch, damping) in batches.iter_mut().zip(path.damping) {
            let r = inverse_q.mul_add(damping.span, damping.floor);
            let c = f64x4::splat(simd, 2.0) / g.mul_add(r + g, 1.0);
            for (row, value) in batch.iter_mut().zip([c - 1.0, c * g, c * g * g, r]) {
                value.store_slice(&mut row[4 * vector..][..4]);
            }
        }
    }
}
