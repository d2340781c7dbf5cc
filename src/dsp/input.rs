//! From the host's channels to tracks of checked f64 pairs.

use std::ops::Range;

use fearless_simd::Simd;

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

/// The bits of the largest magnitude. They order as the numbers do, with NaN above infinity.
#[inline(always)]
pub fn peak_bits(samples: &[f32]) -> u32 {
    samples.iter().fold(0, |peak, sample| peak.max(sample.abs().to_bits()))
}

/// Fills a track from each pair of channels; an odd channel fills both lanes of its track.
/// Returns whether any sample was not zero.
#[inline(always)]
pub fn read<S: Simd>(
    _: S,
    channels: &[&mut [f32]],
    run: Range<usize>,
    tracks: &mut [Track],
) -> bool {
    let mut audible = false;
    for (pair, track) in channels.chunks(2).zip(tracks) {
        let (left, right) = (&pair[0][run.clone()], &pair[pair.len() - 1][run.clone()]);
        let peak = peak_bits(left).max(peak_bits(right));
        audible |= peak != 0;
        let frames = track.0.iter_mut().zip(left.iter().zip(right));
        if peak <= ABSURD.to_bits() {
            for (frame, (&left, &right)) in frames {
                *frame = [f64::from(left), f64::from(right)];
            }
        } else {
            for (frame, (&left, &right)) in frames {
                *frame = [checked(left), checked(right)];
            }
        }
    }
    audible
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
