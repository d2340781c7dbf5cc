//! Mix, ceiling, gain and bypass, in that order, from one pair's tracks to the host's channels.

use fearless_simd::{f32x8, f64x4, f64x8, prelude::*};

use crate::blocks::{Channel, ChannelPair, Curve, LANES, MAX_RUN, Track, approx};
use crate::controls::Control::{self, Blend, Engaged, Guard, Log2Gain};
use crate::controls::{Shares, crossfade};

/// The ceiling leaves everything up to +6 dBFS untouched…
const KNEE: f64 = 2.0;
/// …and lets nothing reach +12 dBFS.
const CEILING: f64 = 3.98;

/// With Guard off, this keeps a sample finite in f32.
const LARGEST: f64 = 1e30;
/// Adding this and taking it away rounds a tiny sample to a multiple of 2⁻¹¹⁴, so that none is
/// subnormal. A sample above −380 dBFS stays as it is.
const FLUSH: f32 = 1.0 / (1u128 << 91) as f32 * 1.5;

/// Bends what passes the knee toward the ceiling, as far as `guard` is on. The term in e⁴
/// rounds the knee, where a change of curvature would add treble to a bass.
#[inline(always)]
fn soft_ceiling(sample: f64, guard: f64) -> f64 {
    const ROOM: f64 = CEILING - KNEE;
    let excess = sample.abs() - KNEE;
    if excess <= 0.0 {
        return sample;
    }
    let (sample, excess) = (sample.clamp(-LARGEST, LARGEST), excess.min(LARGEST));
    let bent = excess * (ROOM + excess / (1.0 + excess.powi(4))) / (ROOM + excess);
    guard * (KNEE + bent).copysign(sample) + (1.0 - guard) * sample
}

/// The controls that it reads.
pub struct MixControls<'a> {
    /// The filter's share, on the left and the right.
    blend: [&'a Curve; 2],
    guard: &'a Curve,
    log2_gain: &'a Curve,
    engaged: &'a Curve,
    channels: Shares<'a>,
}

impl<'a> MixControls<'a> {
    /// `curve` is given a side and a control.
    #[inline(always)]
    pub fn new(curve: impl Fn(usize, Control) -> &'a Curve) -> Self {
        Self {
            blend: [curve(0, Blend), curve(1, Blend)],
            guard: curve(0, Guard),
            log2_gain: curve(0, Log2Gain),
            engaged: curve(0, Engaged),
            channels: Shares::new(inlined!(|control| curve(0, control))),
        }
    }
}

/// One pair's audio at the end of a run.
pub struct PairAudio<'a> {
    pub pair: &'a ChannelPair,
    /// As the host gave it.
    pub input: &'a Track,
    pub dry: &'a Track,
    pub wet: &'a Track,
    pub channels: [Channel<'a>; 2],
}

impl PairAudio<'_> {
    /// The first frame of each.
    fn whole_vectors(&self) -> impl Iterator<Item = usize> {
        (0..self.channels[0].len().min(MAX_RUN) / LANES).map(|index| index * LANES)
    }

    /// The filter's share in each lane.
    fn blend<'a>(&self, controls: &'a MixControls) -> [&'a Curve; 2] {
        [controls.blend[0], controls.blend[usize::from(self.pair.is_stereo)]]
    }
}

pub struct Mixer {
    gain: Curve,
    mixed: Track,
}

impl Mixer {
    pub fn new() -> Self {
        Self { gain: Curve::default(), mixed: Track::SILENT }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, controls: &MixControls, audio: &PairAudio) {
        let frames = audio.channels[0].len();
        self.gain.derive(simd, controls.log2_gain, frames, inlined!(|x| approx::exp2(x)));
        let mut done = 0;
        if controls.engaged.rests_at(1.0) && controls.channels.are_steady() {
            let (written, peak) = match controls.channels.are_whole() {
                true => self.write_whole(simd, controls, audio),
                false => apart!(simd, self.write_part(simd, controls, audio)),
            };
            let limit = if controls.guard.rests_at(0.0) { LARGEST } else { KNEE };
            done = if f64::from(peak) < limit { written } else { 0 };
        }
        if done < frames {
            self.write_plainly(controls, audio, done);
        }
    }

    /// This and the next leave out the ceiling. They return how many frames they wrote, and the peak
    /// that the ceiling would have seen.
    #[inline(always)]
    fn write_whole<S: Simd>(
        &mut self,
        simd: S,
        controls: &MixControls,
        audio: &PairAudio,
    ) -> (usize, f32) {
        let mut mixed = audio.wet;
        if !controls.blend[0].rests_at(1.0) {
            let [left, right] = audio.blend(controls);
            for first in audio.whole_vectors() {
                let share = left.lanes(simd, first).interleave(right.lanes(simd, first));
                let (dry, wet) = (audio.dry.vectors(simd, first), audio.wet.vectors(simd, first));
                let vectors = (crossfade(dry.0, wet.0, share.0), crossfade(dry.1, wet.1, share.1));
                self.mixed.set_vectors(first, vectors);
            }
            mixed = &self.mixed;
        }
        if let Some(gain) = self.gain.steady() {
            let gain = f32x8::splat(simd, gain as f32);
            return write_linearly(simd, mixed, audio.channels, inlined!(|_| gain));
        }
        let gain = inlined!(|first| {
            let (early, late) = self.gain.lanes(simd, first).split();
            early.narrow(late)
        });
        write_linearly(simd, mixed, audio.channels, gain)
    }

    #[inline(always)]
    fn write_part<S: Simd>(
        &mut self,
        simd: S,
        controls: &MixControls,
        audio: &PairAudio,
    ) -> (usize, f32) {
        let (choice, blend) = (controls.channels.at(audio.pair, 0), audio.blend(controls));
        let mut peak = f64x8::splat(simd, 0.0);
        for first in audio.whole_vectors() {
            let read = inlined!(|track: &Track| track.channels(simd, first));
            let (input, dry, wet) = (read(audio.input), read(audio.dry), read(audio.wet));
            let shares = [blend[0].lanes(simd, first), blend[1].lanes(simd, first)];
            let ([part, other], gain) =
                (choice.join(input, dry, wet, shares), self.gain.lanes(simd, first));
            for lane in 0..2 {
                peak = peak.max(part[lane].abs().max((part[lane] + other[lane]).abs()));
            }
            let (left, right) = (part[0].mul_add(gain, other[0]), part[1].mul_add(gain, other[1]));
            self.mixed.set_vectors(first, left.interleave(right));
        }
        let (written, _) = write_linearly(
            simd,
            &self.mixed,
            audio.channels,
            inlined!(|_| f32x8::splat(simd, 1.0)),
        );
        (written, peak.reduce_max() as f32)
    }

    /// The output as it is defined, one sample at a time from frame `first` on.
    #[inline(never)]
    fn write_plainly(&self, controls: &MixControls, audio: &PairAudio, first: usize) {
        for n in first..audio.channels[0].len() {
            let (guard, gain, engaged) =
                (controls.guard.at(n), self.gain.at(n), controls.engaged.at(n));
            let input = audio.input.0[n];
            let [part, other] = controls.channels.at(audio.pair, n).join(
                input.map(|x| engaged * x),
                audio.dry.0[n],
                audio.wet.0[n],
                audio.blend(controls).map(|side| side.at(n)),
            );
            for (lane, channel) in audio.channels.iter().enumerate() {
                // Gain is for the filtered part alone, but the ceiling is for the whole.
                let limited = soft_ceiling(part[lane], guard);
                let rest = soft_ceiling(part[lane] + other[lane], guard) - limited;
                // The tracks were faded once on their way in, so the filter's share is engaged².
                let around = engaged * rest + (1.0 - engaged * engaged) * input[lane];
                channel[n]
                    .set(limited as f32 * (gain * engaged) as f32 + around as f32 + FLUSH - FLUSH);
            }
        }
    }
}

/// Writes whole vectors of frames. `gain` is given the first frame of each. Returns how many
/// frames, and their peak before the gain.
#[inline(always)]
fn write_linearly<S: Simd>(
    simd: S,
    mixed: &Track,
    [left, right]: [Channel; 2],
    gain: impl Fn(usize) -> f32x8<S>,
) -> (usize, f32) {
    let mut peak = f32x8::splat(simd, 0.0);
    let vectors = left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0);
    let frames = mixed.0.as_flattened().as_chunks().0.as_chunks().0;
    for (index, (&[a, b, c, d], (left, right))) in frames.iter().zip(vectors).enumerate() {
        let early = f64x4::load_array(simd, a).narrow(f64x4::load_array(simd, b));
        let late = f64x4::load_array(simd, c).narrow(f64x4::load_array(simd, d));
        peak = peak.max(early.abs().max(late.abs()));
        let (lefts, rights) = early.deinterleave(late);
        let gain = gain(8 * index);
        for (cells, samples) in [(left, lefts), (right, rights)] {
            let samples = (samples.mul_add(gain, FLUSH) - FLUSH).to_array();
            cells.iter().zip(samples).for_each(|(cell, sample)| cell.set(sample));
        }
    }
    (left.len() / 8 * 8, peak.reduce_max())
}
