//! From the host's channels to tracks of checked f64 pairs.

use std::ops::Range;

use fearless_simd::{f32x4, prelude::*, u32x4};

use super::Track;
use super::glide::Glide;

/// A sample beyond this (+60 dBFS) is a fault upstream. It is dropped rather than clipped, because
/// even a clipped one would ring for minutes at a high Q.
const ABSURD: f32 = 1000.0;

/// `sample`, or silence if it is NaN, infinite or absurd.
#[inline(always)]
pub fn checked(sample: f32) -> f64 {
    if sample.abs() <= ABSURD { f64::from(sample) } else { 0.0 }
}

/// Fills a track from each pair of channels; an odd channel fills both lanes of its track.
/// Returns whether any sample was not zero.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    channels: &[&mut [f32]],
    run: Range<usize>,
    tracks: &mut [Track],
) -> bool {
    let mut audible = false;
    for (pair, track) in channels.chunks(2).zip(tracks) {
        let (left, right) = (&pair[0][run.clone()], &pair[pair.len() - 1][run.clone()]);
        let (done, peak_bits) = read_unchecked(simd, left, right, track);
        audible |= peak_bits != 0;
        let trusted = if peak_bits <= ABSURD.to_bits() { done } else { 0 };
        for (frame, (&left, &right)) in track.0.iter_mut().zip(left.iter().zip(right)).skip(trusted)
        {
            *frame = [checked(left), checked(right)];
            audible |= left != 0.0 || right != 0.0;
        }
    }
    audible
}

/// Reads whole vectors of frames. Returns how many frames, and the bits of the largest magnitude:
/// they order as the numbers do, with NaN above infinity.
#[inline(always)]
fn read_unchecked<S: Simd>(
    simd: S,
    left: &[f32],
    right: &[f32],
    track: &mut Track,
) -> (usize, u32) {
    let mut peak = u32x4::splat(simd, 0);
    let (lefts, rights) = (left.as_chunks().0, right.as_chunks().0);
    for (frames, (&left, &right)) in
        track.0.as_chunks_mut().0.iter_mut().zip(lefts.iter().zip(rights))
    {
        let (left, right) = (f32x4::load_array(simd, left), f32x4::load_array(simd, right));
        peak = peak.max(left.abs().to_bits().max(right.abs().to_bits()));
        let (early, late) = left.interleave(right);
        let ((a, b), (c, d)) = (early.widen(), late.widen());
        *frames = [a.to_array(), b.to_array(), c.to_array(), d.to_array()];
    }
    (4 * lefts.len(), peak.reduce_max())
}

/// Fades the way into the filter, so that leaving bypass does not strike it with an onset.
pub fn fade(tracks: &mut [Track], engaged: &Glide, frames: usize) {
    for track in tracks {
        let mut engaged = *engaged;
        for frame in &mut track.0[..frames] {
            let share = engaged.tick();
            *frame = frame.map(|sample| share * sample);
        }
    }
}
