//! From the filtered tracks back to the host's channels: mix, ceiling, gain and bypass, in order.

use std::ops::Range;

use fearless_simd::Simd;

use super::controls::Controls;
use super::{Track, input};

/// The ceiling leaves everything up to +6 dBFS untouched…
const KNEE: f64 = 2.0;
/// …and lets nothing reach +12 dBFS.
const CEILING: f64 = 3.98;

/// With Guard off, this is all that keeps a sample finite in f32.
const LARGEST: f64 = 1e30;
/// Anything smaller is written as zero, well before it would be subnormal.
const SMALLEST: f32 = 1e-30;

/// Bends what passes the knee toward the ceiling, with a continuous slope.
fn soft_ceiling(sample: f64) -> f64 {
    const ROOM: f64 = CEILING - KNEE;
    let excess = sample.abs() - KNEE;
    if excess > 0.0 { (KNEE + ROOM * excess / (ROOM + excess)).copysign(sample) } else { sample }
}

#[inline(always)]
fn narrow(sample: f64) -> f32 {
    let sample = sample as f32;
    if sample.abs() < SMALLEST { 0.0 } else { sample }
}

#[derive(Default)]
pub struct Output {
    /// The last gain at rest, after its logarithm.
    gain: Option<(f64, f64)>,
}

impl Output {
    /// Writes a run of every channel from the `dry` input and the `wet` output of the cascade.
    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        [dry, wet]: [&[Track]; 2],
        channels: &mut [&mut [f32]],
        run: Range<usize>,
    ) {
        let at_rest = !controls.log2_gain.is_moving()
            && !controls.mix.is_moving()
            && !controls.engaged.is_moving();
        let limit = if controls.form.guard.rests_at(0.0) { LARGEST } else { KNEE };
        for (pair, (dry, wet)) in channels.chunks_mut(2).zip(dry.iter().zip(wet)) {
            if at_rest {
                let gain = self.gain(controls.log2_gain.value());
                let peak =
                    write_linearly(simd, gain, controls.mix.value(), [dry, wet], pair, run.clone());
                if f64::from(peak) < limit * gain {
                    continue;
                }
            }
            write_plainly(controls, [dry, wet], pair, run.clone());
        }
    }

    #[inline(always)]
    fn gain(&mut self, log2_gain: f64) -> f64 {
        match self.gain {
            Some((known, gain)) if known == log2_gain => gain,
            _ => self.gain.insert((log2_gain, log2_gain.exp2())).1,
        }
    }
}

/// The output's definition, one sample at a time.
#[inline(never)]
fn write_plainly(
    controls: &Controls,
    [dry, wet]: [&Track; 2],
    pair: &mut [&mut [f32]],
    run: Range<usize>,
) {
    let mut glides = [controls.mix, controls.form.guard, controls.log2_gain, controls.engaged];
    for (position, (dry, wet)) in run.zip(dry.0.iter().zip(&wet.0)) {
        let [mix, guard, log2_gain, engaged] = glides.each_mut().map(|glide| glide.tick());
        let gain = engaged * log2_gain.exp2();
        for (lane, channel) in pair.iter_mut().enumerate() {
            let mixed = (mix * wet[lane] + (1.0 - mix) * dry[lane]).clamp(-LARGEST, LARGEST);
            let limited = guard * soft_ceiling(mixed) + (1.0 - guard) * mixed;
            // The tracks were faded once on their way in, so the filter's share is engaged².
            let bypassed = (1.0 - engaged * engaged) * input::checked(channel[position]);
            channel[position] = narrow(gain * limited + bypassed);
        }
    }
}

/// The same for controls at rest and a signal below the knee. Returns the peak that it wrote.
#[inline(always)]
fn write_linearly<S: Simd>(
    _: S,
    gain: f64,
    mix: f64,
    [dry, wet]: [&Track; 2],
    pair: &mut [&mut [f32]],
    run: Range<usize>,
) -> f32 {
    let mut peak = 0;
    for (lane, channel) in pair.iter_mut().enumerate() {
        let samples = &mut channel[run.clone()];
        for (sample, (dry, wet)) in samples.iter_mut().zip(dry.0.iter().zip(&wet.0)) {
            *sample = narrow(gain * mix * wet[lane & 1] + gain * (1.0 - mix) * dry[lane & 1]);
        }
        peak = peak.max(input::peak_bits(samples));
    }
    f32::from_bits(peak)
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
