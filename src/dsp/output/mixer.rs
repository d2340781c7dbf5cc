//! Mix, ceiling, gain and bypass, in that order, from one pair's tracks to the host's channels.

use fearless_simd::{f32x8, f64x4, f64x8, prelude::*};

use super::controls::OutputControl::{self, Blend, Ceiling, Log2Gain};
use crate::blocks::{Channel, ChannelPair, Curve, LANES, Track, approx, narrow};
use crate::channels::{ChannelControl, Shares, crossfade};

/// The ceiling leaves everything up to +6 dBFS untouched.
const KNEE: f64 = 2.0;
/// The ceiling lets nothing reach +12 dBFS.
const CEILING: f64 = 3.98;

/// With Guard off, this keeps a sample finite in f32.
const LARGEST: f64 = 1e30;
/// Adding this and taking it away rounds a tiny sample to a multiple of 2⁻¹¹⁴, so that none is
/// subnormal. A sample above −380 dBFS stays as it is.
const FLUSH: f32 = 1.0 / (1u128 << 91) as f32 * 1.5;

/// Bends what passes the knee toward the ceiling, as far as `guard` is on. The term in e⁴
/// rounds the knee, where a change of curvature would add treble to a bass.
#[inline(always)]
fn soft_ceiling<S: Simd>(sample: f64x8<S>, guard: f64x8<S>) -> f64x8<S> {
    const ROOM: f64 = CEILING - KNEE;
    let size = sample.abs().min(LARGEST);
    let excess = (size - KNEE).max(0.0);
    let square = excess * excess;
    let bent = excess * (excess / (square * square + 1.0) + ROOM) / (excess + ROOM);
    size.simd_gt(KNEE).select(crossfade(size, bent + KNEE, guard).copysign(sample), sample)
}

/// The curves that the mixer reads.
pub struct MixControls<'a> {
    /// The filter's share, on the left and the right.
    blend: [&'a Curve; 2],
    guard: &'a Curve,
    log2_gain: &'a Curve,
    engaged: &'a Curve,
    channels: Shares<'a>,
}

impl<'a> MixControls<'a> {
    /// `output` gives the curve of a side and a control, and `channels` that of a control.
    #[inline(always)]
    pub fn new(
        output: impl Fn(usize, OutputControl) -> &'a Curve,
        channels: impl Fn(ChannelControl) -> &'a Curve,
    ) -> Self {
        Self {
            blend: [output(0, Blend), output(1, Blend)],
            guard: output(0, Ceiling),
            log2_gain: output(0, Log2Gain),
            engaged: channels(ChannelControl::Engaged),
            channels: Shares::new(channels),
        }
    }
}

/// One pair's audio at the end of a run.
pub struct PairAudio<'a> {
    pub pair: &'a ChannelPair,
    /// The input as the host gave it.
    pub input: &'a Track,
    pub dry: &'a Track,
    pub wet: &'a Track,
    pub channels: [Channel<'a>; 2],
}

impl PairAudio<'_> {
    /// The filter's share in each lane.
    fn blend<'a>(&self, controls: &'a MixControls) -> [&'a Curve; 2] {
        [controls.blend[0], controls.blend[usize::from(self.pair.is_stereo)]]
    }
}

#[derive(Default)]
pub struct Mixer {
    gain: Curve,
    mixed: Track,
}

impl Mixer {
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, controls: &MixControls, audio: &PairAudio) {
        let frames = audio.channels[0].len();
        self.gain.derive(simd, controls.log2_gain, frames, inlined!(|x| approx::exp2(x)));
        let mut done = 0;
        if controls.engaged.is_steady_at(1.0) && controls.channels.are_whole() {
            let peak = self.write_linearly(simd, controls, audio);
            let limit = if controls.guard.is_steady_at(0.0) { LARGEST } else { KNEE };
            done = if f64::from(peak) < limit { frames / LANES * LANES } else { 0 };
        }
        if done < frames {
            out_of_line!(simd, self.write_from(simd, controls, audio, done));
        }
    }

    /// Adds the side of the crossover that goes around to what has been written. The ceiling then holds the
    /// sum too, and rises with a Gain above 0 dB as it does for the side that goes through.
    #[inline(always)]
    pub fn add_outside<S: Simd>(
        &self,
        simd: S,
        controls: &MixControls,
        audio: &PairAudio,
        outside: &Track,
    ) {
        for first in (0..audio.channels[0].len()).step_by(LANES) {
            let value = inlined!(|curve: &Curve| curve.lanes(simd, first));
            let engaged = value(controls.engaged);
            let share = controls.channels.at(simd, audio.pair, first).taken * engaged;
            let room = value(&self.gain).max(1.0);
            for (channel, outside) in audio.channels.into_iter().zip(outside.channels(simd, first))
            {
                let cells = &channel[first..];
                let written =
                    f64x8::from_fn(simd, |n| cells.get(n).map_or(0.0, |it| it.get().into()));
                let sum = outside.mul_add(share, written);
                let limited = soft_ceiling(sum / room, value(controls.guard) * engaged) * room;
                store(cells, narrow(limited) + FLUSH - FLUSH);
            }
        }
    }

    /// The output as it is defined, from frame `start` on.
    #[inline(always)]
    fn write_from<S: Simd>(
        &self,
        simd: S,
        controls: &MixControls,
        audio: &PairAudio,
        start: usize,
    ) {
        let [left, right] = audio.blend(controls);
        let is_all_taken =
            controls.engaged.is_steady_at(1.0) && controls.channels.take_all_of(audio.pair);
        for first in (start..audio.channels[0].len()).step_by(LANES) {
            let value = inlined!(|curve: &Curve| curve.lanes(simd, first));
            let read = inlined!(|track: &Track| track.channels(simd, first));
            let (guard, engaged) = (value(controls.guard), value(controls.engaged));
            let choice = controls.channels.at(simd, audio.pair, first);
            let [part, unfiltered] =
                choice.join(read(audio.dry), read(audio.wet), [value(left), value(right)]);
            let [mut untaken, mut bypassed] = [[f64x8::splat(simd, 0.0); 2]; 2];
            let gain = narrow(value(&self.gain) * engaged);
            if !is_all_taken {
                let scaled =
                    inlined!(|[left, right]: [f64x8<S>; 2], by: f64x8<S>| [left * by, right * by]);
                let input = read(audio.input);
                untaken = scaled(input, engaged * (-choice.taken).mul_add(choice.taken, 1.0));
                // The tracks were faded once on their way in, so their share is engaged².
                bypassed = scaled(input, (-engaged).mul_add(engaged, 1.0));
            }
            let write = inlined!(|lane: usize| {
                let (mut part, mut other) = (part[lane], unfiltered[lane] + untaken[lane]);
                // Gain is for the filtered part alone, but the ceiling is for the whole.
                let whole = part + other;
                if part.abs().max(whole.abs()).simd_gt(KNEE).any_true() {
                    part = soft_ceiling(part, guard);
                    other = soft_ceiling(whole, guard) - part;
                }
                let around = engaged.mul_add(other, bypassed[lane]);
                let samples = narrow(part) * gain + narrow(around) + FLUSH - FLUSH;
                store(&audio.channels[lane][first..], samples);
            });
            write(0);
            write(1);
        }
    }

    /// Writes whole vectors of whole channels, without the ceiling. Returns the peak that the ceiling
    /// would have seen.
    #[inline(always)]
    fn write_linearly<S: Simd>(
        &mut self,
        simd: S,
        controls: &MixControls,
        audio: &PairAudio,
    ) -> f32 {
        let mut mixed = audio.wet;
        if !controls.blend[0].is_steady_at(1.0) {
            let [left, right] = audio.blend(controls);
            for first in (0..audio.channels[0].len()).step_by(LANES) {
                let share = left.lanes(simd, first).interleave(right.lanes(simd, first));
                let (dry, wet) = (audio.dry.vectors(simd, first), audio.wet.vectors(simd, first));
                let vectors = (crossfade(dry.0, wet.0, share.0), crossfade(dry.1, wet.1, share.1));
                self.mixed.set_vectors(first, vectors);
            }
            mixed = &self.mixed;
        }
        if let Some(gain) = self.gain.steady() {
            let gain = f32x8::splat(simd, gain as f32);
            return write_scaled(simd, mixed, audio.channels, inlined!(|_| gain));
        }
        let gain = inlined!(|first| narrow(self.gain.lanes(simd, first)));
        write_scaled(simd, mixed, audio.channels, gain)
    }
}

/// `gain` is given the first frame of each vector. Returns the peak before that.
#[inline(always)]
fn write_scaled<S: Simd>(
    simd: S,
    mixed: &Track,
    [left, right]: [Channel; 2],
    gain: impl Fn(usize) -> f32x8<S>,
) -> f32 {
    let mut peak = f32x8::splat(simd, 0.0);
    let vectors = left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0);
    let frames = mixed.0.as_flattened().as_chunks().0.as_chunks().0;
    for (index, (&[a, b, c, d], (left, right))) in frames.iter().zip(vectors).enumerate() {
        let early = f64x4::load_array(simd, a).narrow(f64x4::load_array(simd, b));
        let late = f64x4::load_array(simd, c).narrow(f64x4::load_array(simd, d));
        peak = peak.max(early.abs().max(late.abs()));
        let (lefts, rights) = early.deinterleave(late);
        let gain = gain(8 * index);
        store(left, lefts.mul_add(gain, FLUSH) - FLUSH);
        store(right, rights.mul_add(gain, FLUSH) - FLUSH);
    }
    peak.reduce_max()
}

/// Writes as many as there is room for.
#[inline(always)]
fn store<S: Simd>(cells: Channel, samples: f32x8<S>) {
    match cells.first_chunk::<LANES>() {
        Some(cells) => (0..LANES).for_each(|n| cells[n].set(samples[n])),
        None => cells.iter().enumerate().for_each(|(n, cell)| cell.set(samples[n])),
    }
}
