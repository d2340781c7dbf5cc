//! From the filtered tracks back to the host's channels: mix, ceiling, gain and bypass, in order.

pub mod parts;

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::{f32x8, f64x4, f64x8, prelude::*};

use super::approx;
use super::controls::Control::*;
use super::controls::Controls;
use super::layout::{Buses, Channel, ChannelPair};
use super::run::{Curve, LANES, MAX_RUN, Track};
use super::signals::Signals;
use parts::{Choice, crossfade};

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

/// One pair's signals at the end of a run.
struct Ends<'a> {
    pair: &'a ChannelPair,
    /// As the host gave it.
    input: &'a Track,
    dry: &'a Track,
    wet: &'a Track,
    channels: [Channel<'a>; 2],
}

/// The host's channels, for one run.
pub struct Outlet<'a> {
    pub buses: &'a Buses<'a>,
    pub run: Range<usize>,
    pub pairs: &'a [ChannelPair],
    /// Stands in for an absent output.
    pub discarded: &'a [Cell<f32>; MAX_RUN],
}

impl Outlet<'_> {
    #[inline(always)]
    fn channels(&self, pair: &ChannelPair) -> [Channel<'_>; 2] {
        let span = |channel: usize| self.buses.output.get(channel)?.get(self.run.clone());
        pair.channels.map(|channel| span(channel).unwrap_or(&self.discarded[..self.run.len()]))
    }

    #[inline(always)]
    pub fn silence(&self) {
        for pair in self.pairs {
            for channel in self.channels(pair) {
                channel.iter().for_each(|sample| sample.set(0.0));
            }
        }
    }

    /// Settled bypass: every sample stays as it is, bit for bit, but that a subnormal becomes zero.
    #[inline(always)]
    pub fn pass_through(&self, signals: &Signals) {
        for (pair, input) in self.pairs.iter().zip(&signals.input) {
            for (lane, channel) in self.channels(pair).into_iter().enumerate() {
                for (cell, frame) in channel.iter().zip(&input.0) {
                    let is_subnormal =
                        frame[lane] != 0.0 && frame[lane].abs() < f32::MIN_POSITIVE.into();
                    cell.set(if is_subnormal { 0.0 } else { frame[lane] } as f32);
                }
            }
        }
    }
}

impl Ends<'_> {
    /// The first frame of each.
    #[inline(always)]
    fn whole_vectors(&self) -> impl Iterator<Item = usize> {
        (0..self.channels[0].len().min(MAX_RUN) / LANES).map(|index| index * LANES)
    }
    /// The filter's share in each lane.
    #[inline(always)]
    fn blend<'a>(&self, controls: &'a Controls) -> [&'a Curve; 2] {
        [0, usize::from(self.pair.is_stereo)].map(|side| controls.on_side(side, Blend))
    }
}

pub struct Output {
    gain: Curve,
    mixed: Track,
}

impl Output {
    pub fn new() -> Self {
        Self { gain: Curve::default(), mixed: Track::SILENT }
    }

    #[inline(always)]
    pub fn write<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        signals: &Signals,
        outlet: &Outlet,
    ) {
        self.gain.derive(simd, &controls[Log2Gain], signals.frames, inlined!(|x| approx::exp2(x)));
        for (i, pair) in outlet.pairs.iter().enumerate() {
            let (input, dry, wet) = (&signals.input[i], &signals.dry()[i], &signals.wet[i]);
            self.write_pair(
                simd,
                controls,
                &Ends { pair, input, dry, wet, channels: outlet.channels(pair) },
            );
        }
    }

    #[inline(always)]
    fn write_pair<S: Simd>(&mut self, simd: S, controls: &Controls, ends: &Ends) {
        let (frames, mut done) = (ends.channels[0].len(), 0);
        if controls[Engaged].rests_at(1.0) && !parts::is_changing(controls) {
            let (written, peak) = match parts::is_whole(controls) {
                true => self.write_whole(simd, controls, ends),
                false => apart!(simd, self.write_part(simd, controls, ends)),
            };
            let limit = if controls[Guard].rests_at(0.0) { LARGEST } else { KNEE };
            done = if f64::from(peak) < limit { written } else { 0 };
        }
        if done < frames {
            self.write_plainly(controls, ends, done);
        }
    }

    /// This and the next leave out the ceiling. They return how many frames they wrote, and the peak
    /// that the ceiling would have seen.
    #[inline(always)]
    fn write_whole<S: Simd>(&mut self, simd: S, controls: &Controls, ends: &Ends) -> (usize, f32) {
        let mut mixed = ends.wet;
        if !controls[Blend].rests_at(1.0) {
            let [left, right] = ends.blend(controls);
            for first in ends.whole_vectors() {
                let share = left.lanes(simd, first).interleave(right.lanes(simd, first));
                let (dry, wet) = (ends.dry.vectors(simd, first), ends.wet.vectors(simd, first));
                let vectors = (crossfade(dry.0, wet.0, share.0), crossfade(dry.1, wet.1, share.1));
                self.mixed.set_vectors(first, vectors);
            }
            mixed = &self.mixed;
        }
        if let Some(gain) = self.gain.steady() {
            let gain = f32x8::splat(simd, gain as f32);
            return write_linearly(simd, mixed, ends.channels, inlined!(|_| gain));
        }
        let gain = inlined!(|first| {
            let (early, late) = self.gain.lanes(simd, first).split();
            early.narrow(late)
        });
        write_linearly(simd, mixed, ends.channels, gain)
    }

    #[inline(always)]
    fn write_part<S: Simd>(&mut self, simd: S, controls: &Controls, ends: &Ends) -> (usize, f32) {
        let (choice, blend) = (Choice::at(controls, ends.pair, 0), ends.blend(controls));
        let mut peak = f64x8::splat(simd, 0.0);
        for first in ends.whole_vectors() {
            let read = inlined!(|track: &Track| track.channels(simd, first));
            let signals = [read(ends.input), read(ends.dry), read(ends.wet)];
            let shares = [blend[0].lanes(simd, first), blend[1].lanes(simd, first)];
            let ([part, other], gain) =
                (choice.join(signals, shares), self.gain.lanes(simd, first));
            for lane in 0..2 {
                peak = peak.max(part[lane].abs().max((part[lane] + other[lane]).abs()));
            }
            let (left, right) = (part[0].mul_add(gain, other[0]), part[1].mul_add(gain, other[1]));
            self.mixed.set_vectors(first, left.interleave(right));
        }
        let (written, _) =
            write_linearly(simd, &self.mixed, ends.channels, inlined!(|_| f32x8::splat(simd, 1.0)));
        (written, peak.reduce_max() as f32)
    }

    /// The output as it is defined, one sample at a time from frame `first` on.
    #[inline(never)]
    fn write_plainly(&self, controls: &Controls, ends: &Ends, first: usize) {
        for n in first..ends.channels[0].len() {
            let (guard, gain, engaged) =
                (controls[Guard].at(n), self.gain.at(n), controls[Engaged].at(n));
            let input = ends.input.0[n];
            let signals = [input.map(|x| engaged * x), ends.dry.0[n], ends.wet.0[n]];
            let [part, other] = Choice::at(controls, ends.pair, n)
                .join(signals, ends.blend(controls).map(|side| side.at(n)));
            for (lane, channel) in ends.channels.iter().enumerate() {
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
