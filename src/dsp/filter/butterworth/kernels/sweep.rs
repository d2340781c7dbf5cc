//! The cascade redesigned every frame, in state-space form.
//!
//! This is `Section::tick` multiplied out, which halves the chain from one state to the next.
//! With c = 2 / (1 + r·g + g²) and v = feed·x − s2:
//!
//! ```text
//! s1′ = (c − 1)·s1 + c·g·v           band = (s1 + s1′) / 2
//! s2′ = s2 + c·g·s1 + c·g²·v         low  = (s2 + s2′) / 2
//! y = (through + n2·feed)·x + (n1 − n2·r)·band + (n0 − n2)·low
//! ```

use std::ops::Range;

use fearless_simd::{f64x2, f64x8, prelude::*};

use super::trial::Trial;
use crate::blocks::{Curve, LANES, Number, Section, section};
use crate::filter::butterworth::design::{Design, Steps, Voicing, share_at_cutoff};
use crate::settings::PerSection;

/// The frames whose factors are computed in one go, ahead of the recursion.
const BATCH: usize = 32;

/// One section's factors in the equations above, for each frame of a batch.
#[derive(Default)]
#[repr(align(64))]
struct Factors {
    keep: [f64; BATCH],
    cross: [f64; BATCH],
    climb: [f64; BATCH],
    band: [f64; BATCH],
    /// This row and those below it stand still in a simple tuning, and are then left out.
    low: [f64; BATCH],
    direct: [f64; BATCH],
    feed: [f64; BATCH],
    weight: [f64; BATCH],
    r: [f64; BATCH],
}

impl Factors {
    /// Sets the factors that depend on the cutoff, for the frames from `at` on.
    #[inline(always)]
    fn tune<S: Simd>(&mut self, at: usize, g: f64x8<S>, r: f64x8<S>) {
        let c = g.constant(2.0) / g.mul_add(r + g, 1.0);
        (c - 1.0).store_slice(&mut self.keep[at..at + LANES]);
        (c * g).store_slice(&mut self.cross[at..at + LANES]);
        (c * g * g).store_slice(&mut self.climb[at..at + LANES]);
    }
}

/// Every section's factors, for each channel of a pair.
#[derive(Default)]
pub struct Batch([PerSection<Factors>; 2]);

/// Returns how loudly any section rang. There is one side if the two channels are tuned alike.
#[inline(always)]
pub fn run<S: Simd, const N: usize, const SIMPLE: bool, const SIDES: usize>(
    simd: S,
    Batch(batch): &mut Batch,
    trial: &mut Trial,
) -> f64 {
    let Trial { tuning, sides, ref mut chain, input, ref mut output, ref span } = *trial;
    let zeros = [f64x2::splat(simd, 0.0); N];
    let (mut s1, mut s2, mut peaks) = (zeros, zeros, zeros);
    for i in 0..N {
        s1[i] = f64x2::load_array(simd, chain[i][0]);
        s2[i] = f64x2::load_array(simd, chain[i][1]);
    }
    let curves: [_; SIDES] = std::array::from_fn(|i| tuning.voicing(sides[i], |curve| curve));
    let steady @ [n0, _, n2] = curves[0].numerator.map(|curve| curve.at(0));
    let is_low_pass = SIMPLE && steady == [1.0, 0.0, 0.0];
    let is_odd = SIMPLE && tuning.steps.is_odd;
    let is_real = |i: usize| is_odd && i == N - 1;
    // An analog cascade takes two samples to a frame.
    let shift = usize::from(!SIMPLE && tuning.steps.is_analog);

    let mut start = span.start;
    while start < span.end {
        let first = start >> shift;
        let end = span.end.min((first + BATCH) << shift);
        for (factors, curves) in batch.iter_mut().zip(&curves) {
            let (frames, factors) = (first..((end - 1) >> shift) + 1, &mut factors[..N]);
            if SIMPLE {
                prepare::<S, true>(simd, curves, tuning.steps, is_low_pass, frames, factors);
            } else if start > span.start && tuning.moves_only_its_cutoff() {
                retune(simd, curves.g, first, factors);
            } else {
                prepare_any(simd, curves, tuning.steps, frames, factors);
            }
        }
        let samples = input.0[start..end].iter().zip(&mut output.0[start..end]);
        for (sample, (input, output)) in (start - (first << shift)..BATCH << shift).zip(samples) {
            let (frame, mut x) = ((sample >> shift) % BATCH, f64x2::load_array(simd, *input));
            for i in 0..N {
                let (left, right) = (&batch[0][i], &batch[SIDES - 1][i]);
                macro_rules! factor {
                    ($name:ident) => {
                        f64x2::load_array(simd, [left.$name[frame], right.$name[frame]])
                    };
                }
                let v = if SIMPLE { x - s2[i] } else { factor!(feed).mul_sub(x, s2[i]) };
                let next1 = factor!(cross).mul_add(v, factor!(keep) * s1[i]);
                let next2 = factor!(climb).mul_add(v, factor!(cross).mul_add(s1[i], s2[i]));
                let (twice_band, twice_low) = (s1[i] + next1, s2[i] + next2);
                (s1[i], s2[i]) = (next1, next2);
                x = if is_low_pass && !is_real(i) {
                    twice_low * 0.5
                } else if SIMPLE {
                    twice_low.mul_add(0.5 * (n0 - n2), twice_band.mul_add(factor!(band), x * n2))
                } else {
                    let others = twice_band.mul_add(factor!(band), x * factor!(direct));
                    twice_low.mul_add(factor!(low), others)
                };
                let ringing = twice_band.abs();
                peaks[i] = peaks[i].max(if SIMPLE { ringing } else { ringing * factor!(weight) });
            }
            *output = x.to_array();
        }
        start = end;
    }

    let mut loudest = zeros[0];
    for i in 0..N {
        chain[i] = [s1[i].to_array(), s2[i].to_array()];
        section::settle(&mut chain[i]);
        loudest = if is_real(i) { loudest } else { loudest.max(peaks[i]) };
    }
    0.5 * loudest.reduce_max() * if SIMPLE { share_at_cutoff(steady) } else { 1.0 }
}

/// While the cutoff is all that moves, the other factors of the last batch still hold.
#[inline(always)]
fn retune<S: Simd>(simd: S, g: &Curve, first: usize, sections: &mut [Factors]) {
    for at in (0..BATCH).step_by(LANES) {
        for factors in sections.iter_mut() {
            factors.tune(at, g.lanes(simd, first + at), f64x8::splat(simd, factors.r[0]));
        }
    }
}

/// The whole design is long, so every number of sections and of sides shares this one copy of it.
fn prepare_any<S: Simd>(
    simd: S,
    curves: &Voicing<&Curve>,
    steps: Steps,
    frames: Range<usize>,
    sections: &mut [Factors],
) {
    out_of_line!(simd, prepare::<S, false>(simd, curves, steps, false, frames, sections));
}

/// Computes one side's factors for a batch of frames.
#[inline(always)]
fn prepare<S: Simd, const SIMPLE: bool>(
    simd: S,
    curves: &Voicing<&Curve>,
    steps: Steps,
    is_low_pass: bool,
    frames: Range<usize>,
    sections: &mut [Factors],
) {
    let real = (SIMPLE && steps.is_odd).then_some(sections.len() - 1);
    let steady = curves.map(inlined!(|curve: &Curve| f64x8::splat(simd, curve.at(0))));
    for at in (0..frames.len().min(BATCH).div_ceil(LANES)).map(|vector| vector * LANES) {
        let read = inlined!(|curve: &Curve| curve.lanes(simd, frames.start + at));
        let voicing = match SIMPLE {
            true => Voicing { g: read(curves.g), inverse_q: read(curves.inverse_q), ..steady },
            false => curves.map(read),
        };
        let design = Design::new(&voicing, if SIMPLE { Steps::default() } else { steps });
        for (i, factors) in sections.iter_mut().enumerate() {
            let mut section = design.section(i, 0.0);
            let is_real = real == Some(i);
            if is_real {
                design.make_real_pole(&mut section, i);
            }
            let Section { g, r, numerator: [n0, n1, n2], feed, through, weight } = section;
            let put = inlined!(|row: &mut [f64; BATCH], lanes: f64x8<S>| lanes
                .store_slice(&mut row[at..at + LANES]));
            factors.tune(at, g, r);
            if is_low_pass && !is_real {
                continue;
            }
            put(&mut factors.band, n2.mul_sub(r, n1) * -0.5);
            if !SIMPLE {
                put(&mut factors.low, (n0 - n2) * 0.5);
                put(&mut factors.direct, n2.mul_add(feed, through));
                put(&mut factors.feed, feed);
                put(&mut factors.weight, weight);
                put(&mut factors.r, r);
            }
        }
    }
}
