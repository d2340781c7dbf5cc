//! From the filtered tracks back to the host's channels: mix, ceiling, gain and bypass, in order.

use std::ops::Range;

use fearless_simd::{f32x4, f64x2, prelude::*};

use super::controls::Controls;
use super::glide::Glide;
use super::{MAX_RUN, Pair, Track, input};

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

/// Writes a run of every channel from the `dry` input and the `wet` output of the cascade.
#[inline(always)]
pub fn write<S: Simd>(
    simd: S,
    controls: &Controls,
    dry: &[Track],
    wet: &mut [Track],
    channels: &mut [&mut [f32]],
    run: Range<usize>,
) {
    let limit = if controls.form.guard.rests_at(0.0) { LARGEST } else { KNEE };
    let steady_gain = controls.steady_gain().filter(|_| !controls.engaged.is_moving());
    for (pair, (dry, wet)) in channels.chunks_mut(2).zip(dry.iter().zip(wet)) {
        if !controls.mix.rests_at(1.0) {
            mix(controls.mix, &dry.0[..run.len()], &mut wet.0);
        }
        let mut done = 0;
        if let Some(gain) = steady_gain {
            let (frames, peak) = write_linearly(simd, gain as f32, wet, pair, run.clone());
            done = if f64::from(peak) < limit { frames } else { 0 };
        }
        if done < run.len() {
            write_plainly(controls, wet, pair, run.clone(), done);
        }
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
    mixed: &Track,
    pair: &mut [&mut [f32]],
    run: Range<usize>,
    first: usize,
) {
    let mut glides = [controls.form.guard, controls.log2_gain, controls.engaged];
    glides.iter_mut().for_each(|glide| glide.advance(first));
    for (position, frame) in run.zip(&mixed.0).skip(first) {
        let [guard, log2_gain, engaged] = glides.each_mut().map(|glide| glide.tick());
        let gain = controls.steady_gain().unwrap_or_else(|| log2_gain.exp2()) * engaged;
        for (channel, sample) in pair.iter_mut().zip(frame) {
            let sample = sample.clamp(-LARGEST, LARGEST);
            let limited = guard * soft_ceiling(sample) + (1.0 - guard) * sample;
            // The tracks were faded once on their way in, so the filter's share is engaged².
            let bypassed = (1.0 - engaged * engaged) * input::checked(channel[position]);
            channel[position] = limited as f32 * gain as f32 + bypassed as f32 + FLUSH - FLUSH;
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
    pair: &mut [&mut [f32]],
    run: Range<usize>,
) -> (usize, f32) {
    let mut spare;
    let (left, right) = match pair {
        [left, right] => (&mut left[run.clone()], &mut right[run.clone()]),
        [only] => {
            spare = [0.0; MAX_RUN];
            (&mut only[run.clone()], &mut spare[..])
        }
        _ => return (0, 0.0),
    };
    let mut peak = f32x4::splat(simd, 0.0);
    let vectors = left.as_chunks_mut().0.iter_mut().zip(right.as_chunks_mut().0);
    for (&[a, b, c, d], (left, right)) in mixed.0.as_chunks().0.iter().zip(vectors) {
        let early = f64x2::load_array(simd, a).narrow(f64x2::load_array(simd, b));
        let late = f64x2::load_array(simd, c).narrow(f64x2::load_array(simd, d));
        peak = peak.max(early.abs().max(late.abs()));
        let (lefts, rights) = early.deinterleave(late);
        *left = (lefts.mul_add(gain, FLUSH) - FLUSH).to_array();
        *right = (rights.mul_add(gain, FLUSH) - FLUSH).to_array();
    }
    (run.len() / 4 * 4, peak.reduce_max())
}

/// Settled bypass: every finite sample stays as it is, bit for bit.
#[inline(always)]
pub fn pass_through(channels: &mut [&mut [f32]], run: Range<usize>) {
    for channel in channels {
        for sample in &mut channel[run.clone()] {
            *sample = if sample.is_finite() { *sample } else { 0.0 };
        }
    }
}
