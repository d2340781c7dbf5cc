//! From the filtered tracks back to the host's channels: mix, ceiling, gain and bypass, in order.

use fearless_simd::{f32x4, f64x2, prelude::*};

use super::controls::Controls;
use super::glide::Glide;
use super::layout::Channel;
use super::{Pair, Track};

/// The ceiling leaves everything up to +6 dBFS untouched…
const KNEE: f64 = 2.0;
/// …and lets nothing reach +12 dBFS.
const CEILING: f64 = 3.98;

/// With Guard off, this keeps a sample finite in f32.
const LARGEST: f64 = 1e30;
/// Adding this and taking it away rounds a tiny sample to a multiple of 2⁻¹¹⁴, so that none is
/// subnormal. A sample above −380 dBFS stays as it is.
const FLUSH: f32 = 1.0 / (1u128 << 91) as f32 * 1.5;

/// Bends what passes the knee toward the ceiling, with a continuous slope.
fn soft_ceiling(sample: f64) -> f64 {
    const ROOM: f64 = CEILING - KNEE;
    let excess = sample.abs() - KNEE;
    if excess > 0.0 { (KNEE + ROOM * excess / (ROOM + excess)).copysign(sample) } else { sample }
}

/// Writes a run of a pair of channels, from the host's `input`, its faded copy `dry`, and the `wet`
/// output of the cascade.
#[inline(always)]
pub fn write<S: Simd>(
    simd: S,
    controls: &Controls,
    [input, dry]: [&Track; 2],
    wet: &mut Track,
    pair: [Channel; 2],
) {
    let limit = if controls.form.guard.rests_at(0.0) { LARGEST } else { KNEE };
    let frames = pair[0].len();
    if !controls.mix.rests_at(1.0) {
        mix(controls.mix, &dry.0[..frames], &mut wet.0);
    }
    let mut done = 0;
    if let Some(gain) = controls.steady_gain().filter(|_| !controls.engaged.is_moving()) {
        let (frames, peak) = write_linearly(simd, gain as f32, wet, pair);
        done = if f64::from(peak) < limit { frames } else { 0 };
    }
    if done < frames {
        write_plainly(controls, input, wet, pair, done);
    }
}

#[inline(always)]
fn mix(mut share: Glide, dry: &[Pair], wet: &mut [Pair]) {
    let blend = |share: f64, dry: &Pair, wet: &mut Pair| {
        *wet = [0, 1].map(|lane| share * wet[lane] + (1.0 - share) * dry[lane])
    };
    if share.is_moving() {
        dry.iter().zip(wet).for_each(|(dry, wet)| blend(share.tick(), dry, wet));
    } else {
        dry.iter().zip(wet).for_each(|(dry, wet)| blend(share.value(), dry, wet));
    }
}

/// Ceiling, gain and bypass as they are defined, one sample at a time from frame `first` on.
#[inline(never)]
fn write_plainly(
    controls: &Controls,
    input: &Track,
    mixed: &Track,
    pair: [Channel; 2],
    first: usize,
) {
    let mut glides = [controls.form.guard, controls.log2_gain, controls.engaged];
    glides.iter_mut().for_each(|glide| glide.advance(first));
    for frame in first..pair[0].len() {
        let [guard, log2_gain, engaged] = glides.each_mut().map(|glide| glide.tick());
        let gain = controls.steady_gain().unwrap_or_else(|| log2_gain.exp2()) * engaged;
        for (lane, channel) in pair.iter().enumerate() {
            let sample = mixed.0[frame][lane].clamp(-LARGEST, LARGEST);
            let limited = guard * soft_ceiling(sample) + (1.0 - guard) * sample;
            // The tracks were faded once on their way in, so the filter's share is engaged².
            let bypassed = (1.0 - engaged * engaged) * input.0[frame][lane];
            channel[frame].set(limited as f32 * gain as f32 + bypassed as f32 + FLUSH - FLUSH);
        }
    }
}

/// The same for a steady gain and a signal below the knee, in whole vectors of frames. Returns how
/// many frames, and their peak before the gain.
#[inline(always)]
fn write_linearly<S: Simd>(
    simd: S,
    gain: f32,
    mixed: &Track,
    [left, right]: [Channel; 2],
) -> (usize, f32) {
    let mut peak = f32x4::splat(simd, 0.0);
    let vectors = left.as_chunks::<4>().0.iter().zip(right.as_chunks::<4>().0);
    for (&[a, b, c, d], (left, right)) in mixed.0.as_chunks().0.iter().zip(vectors) {
        let early = f64x2::load_array(simd, a).narrow(f64x2::load_array(simd, b));
        let late = f64x2::load_array(simd, c).narrow(f64x2::load_array(simd, d));
        peak = peak.max(early.abs().max(late.abs()));
        let (lefts, rights) = early.deinterleave(late);
        for (cells, samples) in [(left, lefts), (right, rights)] {
            let samples = (samples.mul_add(gain, FLUSH) - FLUSH).to_array();
            cells.iter().zip(samples).for_each(|(cell, sample)| cell.set(sample));
        }
    }
    (left.len() / 4 * 4, peak.reduce_max())
}

/// Settled bypass: every sample stays as it is, bit for bit, but that a subnormal becomes zero.
#[inline(always)]
pub fn pass_through(input: &Track, pair: [Channel; 2]) {
    for (lane, channel) in pair.into_iter().enumerate() {
        for (cell, frame) in channel.iter().zip(&input.0) {
            let sample = frame[lane] as f32;
            cell.set(if sample.is_subnormal() { 0.0 } else { sample });
        }
    }
}
