//! From the host's channels to tracks of checked f64 pairs.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use fearless_simd::{f32x8, prelude::*, u32x8};

use super::align;
use super::controls::{Control, Controls};
use super::layout::{Buses, Channel, ChannelPair};
use super::run::{MAX_RUN, Track};
use super::signals::Signals;

/// A sample beyond this (+60 dBFS) is a fault upstream. It is dropped rather than clipped, because
/// even a clipped one would ring for minutes at a high Q.
const ABSURD: f32 = 1000.0;

/// They are all clear in a zero and in a subnormal number.
const EXPONENT_BITS: u32 = f32::INFINITY.to_bits();

/// Reads a run of the main input, and of the sidechain if that is followed. Returns whether the main
/// input is more than silence.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    controls: &Controls,
    (buses, run): (&Buses, Range<usize>),
    pairs: &[ChannelPair],
    signals: &mut Signals,
) -> bool {
    let limit = if controls.is_bypassed() { f32::MAX } else { ABSURD };
    let mut is_audible = false;
    for (pair, track) in pairs.iter().zip(signals.input.iter_mut().zip(&mut signals.is_blank)) {
        is_audible |= read_pair(simd, buses.input, pair.channels, run.clone(), limit, track);
    }
    signals.frames = run.len();
    if controls.any_moves(Control::Open.bit()) {
        align::fade_input(controls, pairs, signals);
    }
    if controls.any_in_use(Control::FromSidechain.bit()) {
        let channels = [0, buses.sidechain.len().saturating_sub(1)];
        let track = (&mut signals.sidechain, &mut signals.is_sidechain_blank);
        apart!(simd, read_pair(simd, buses.sidechain, channels, run, ABSURD, track));
    }
    is_audible
}

/// Fills `track` from two channels of a bus. A sample that is NaN or beyond `limit` becomes silence.
/// Returns whether any sample was normal, or worse.
#[inline(always)]
fn read_pair<S: Simd>(
    simd: S,
    bus: &[Channel],
    [left, right]: [usize; 2],
    run: Range<usize>,
    limit: f32,
    (track, is_blank): (&mut Track, &mut bool),
) -> bool {
    // Bypass, with its higher limit, must keep even the sign of a zero.
    let span = inlined!(|channel: usize| bus
        .get(channel)?
        .get(run.clone())
        .filter(|it| limit > ABSURD || !is_silent(it)));
    let (sides, silence) = ([span(left), span(right)], OnceCell::new());
    if let [None, None] = sides {
        if !std::mem::replace(is_blank, true) {
            track.0.fill([0.0; 2]);
        }
        return false;
    }
    *is_blank = false;
    let silence = || &silence.get_or_init(|| [const { Cell::new(0.0) }; MAX_RUN])[..run.len()];
    let sides = [sides[0].unwrap_or_else(silence), sides[1].unwrap_or_else(silence)];
    let (done, peak_bits) = read_unchecked(simd, sides[0], sides[1], track);
    let (trusted, mut audible) =
        (if peak_bits <= limit.to_bits() { done } else { 0 }, peak_bits & EXPONENT_BITS != 0);
    for frame in trusted..run.len() {
        let samples = sides.map(|side| side[frame].get());
        track.0[frame] = samples.map(|x| if x.abs() <= limit { f64::from(x) } else { 0.0 });
        audible |= samples.iter().any(|x| x.to_bits() & EXPONENT_BITS != 0);
    }
    audible
}

/// Whether every sample is zero or subnormal. Some processors take a hundred times as long over
/// arithmetic on those, so it goes by their bits. The first one settles it for nearly any sound.
#[inline(always)]
fn is_silent(samples: Channel) -> bool {
    let bits = |sample: &Cell<f32>| sample.get().to_bits();
    samples.first().is_none_or(|first| bits(first) & EXPONENT_BITS == 0)
        && samples.iter().fold(0, |all, it| all | bits(it)) & EXPONENT_BITS == 0
}

/// Reads whole vectors of frames. Returns how many frames, and the bits of the largest magnitude:
/// they order as the numbers do, with NaN above infinity.
#[inline(always)]
fn read_unchecked<S: Simd>(
    simd: S,
    left: Channel,
    right: Channel,
    track: &mut Track,
) -> (usize, u32) {
    let load = inlined!(|cells: &[Cell<f32>; 8]| f32x8::load_array(
        simd,
        cells.clone().map(Cell::into_inner)
    ));
    let mut peak = u32x8::splat(simd, 0);
    let (lefts, rights) = (left.as_chunks().0, right.as_chunks().0);
    let vectors = track.0.as_flattened_mut().as_chunks_mut().0.as_chunks_mut().0;
    for (frames, (left, right)) in vectors.iter_mut().zip(lefts.iter().zip(rights)) {
        let left = load(left);
        let right = load(right);
        peak = peak.max(left.abs().to_bits().max(right.abs().to_bits()));
        let (early, late) = left.interleave(right);
        let ((a, b), (c, d)) = (early.widen(), late.widen());
        *frames = [a.to_array(), b.to_array(), c.to_array(), d.to_array()];
    }
    (8 * lefts.len(), peak.reduce_max())
}
