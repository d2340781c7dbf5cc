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

use fearless_simd::{f64x2, f64x8, prelude::*};

use super::job::Pass;
use crate::dsp::filter::design::{Design, PerSection, Steps, share_at_cutoff};
use crate::dsp::filter::section::{self, Section};
use crate::dsp::filter::tuning::Tuning;
use crate::dsp::run::{Curve, LANES};

/// One section's factors in the equations above, each for [`LANES`] frames.
#[derive(Clone, Copy, Default)]
struct Factors {
    keep: [f64; LANES],
    cross: [f64; LANES],
    climb: [f64; LANES],
    band: [f64; LANES],
    /// The rest stand still in a simple tuning, and are then left out.
    low: [f64; LANES],
    direct: [f64; LANES],
    feed: [f64; LANES],
    weight: [f64; LANES],
}

/// Returns how loudly each section rang. There is one side if the two channels are tuned alike.
#[inline(always)]
pub fn run<S: Simd, const N: usize, const SIMPLE: bool, const SIDES: usize>(
    simd: S,
    tuning: &Tuning,
    sides: [usize; SIDES],
    relief: &PerSection,
    Pass { before, after, input, output, span, .. }: Pass,
) -> [f64; N] {
    let zeros = [f64x2::splat(simd, 0.0); N];
    let (mut s1, mut s2, mut peaks) = (zeros, zeros, zeros);
    for i in 0..N {
        s1[i] = f64x2::load_array(simd, before[i][0]);
        s2[i] = f64x2::load_array(simd, before[i][1]);
    }
    let steady @ [n0, _, n2] = tuning.voicing(sides[0], |curve| curve.at(0)).numerator;
    // An analog cascade takes two samples to a frame.
    let shift = usize::from(!SIMPLE && tuning.steps.is_analog);

    let mut batch = [[Factors::default(); N]; SIDES];
    let mut start = span.start;
    while start < span.end {
        let first = start >> shift;
        let end = span.end.min((first + LANES) << shift);
        for (factors, side) in batch.iter_mut().zip(sides) {
            prepare::<S, N, SIMPLE>(simd, tuning, side, relief, first, factors);
        }
        let samples = input.0[start..end].iter().zip(&mut output.0[start..end]);
        for (sample, (input, output)) in (start - (first << shift)..LANES << shift).zip(samples) {
            let (lane, mut x) = ((sample >> shift) % LANES, f64x2::load_array(simd, *input));
            for i in 0..N {
                macro_rules! factor {
                    ($name:ident) => {
                        f64x2::load_array(
                            simd,
                            [batch[0][i].$name[lane], batch[SIDES - 1][i].$name[lane]],
                        )
                    };
                }
                let v = if SIMPLE { x - s2[i] } else { factor!(feed).mul_sub(x, s2[i]) };
                let next1 = factor!(cross).mul_add(v, factor!(keep) * s1[i]);
                let next2 = factor!(climb).mul_add(v, factor!(cross).mul_add(s1[i], s2[i]));
                let (twice_band, twice_low) = (s1[i] + next1, s2[i] + next2);
                (s1[i], s2[i]) = (next1, next2);
                if SIMPLE {
                    x = twice_low
                        .mul_add(0.5 * (n0 - n2), twice_band.mul_add(factor!(band), x * n2));
                    peaks[i] = peaks[i].max(twice_band.abs());
                } else {
                    x = twice_low.mul_add(
                        factor!(low),
                        twice_band.mul_add(factor!(band), x * factor!(direct)),
                    );
                    peaks[i] = peaks[i].max(twice_band.abs() * factor!(weight));
                }
            }
            *output = x.to_array();
        }
        start = end;
    }

    let mut ringing = [0.0; N];
    for i in 0..N {
        after[i] = [s1[i].to_array(), s2[i].to_array()];
        section::settle(&mut after[i]);
        ringing[i] =
            0.5 * peaks[i].reduce_max() * if SIMPLE { share_at_cutoff(steady) } else { 1.0 };
    }
    ringing
}

/// Computes one side's factors for the frames from `first` on.
#[inline(always)]
fn prepare<S: Simd, const N: usize, const SIMPLE: bool>(
    simd: S,
    tuning: &Tuning,
    side: usize,
    relief: &PerSection,
    first: usize,
    sections: &mut [Factors; N],
) {
    let voicing = tuning.voicing(side, inlined!(|curve: &Curve| curve.lanes(simd, first)));
    let design = Design::new(&voicing, if SIMPLE { Steps::default() } else { tuning.steps });
    for (i, factors) in sections.iter_mut().enumerate() {
        let Section { g, r, numerator: [n0, n1, n2], feed, through, weight } =
            design.section(i, relief[i]);
        let c = f64x8::splat(simd, 2.0) / g.mul_add(r + g, 1.0);
        factors.keep = (c - 1.0).to_array();
        factors.cross = (c * g).to_array();
        factors.climb = (c * g * g).to_array();
        factors.band = (n2.mul_sub(r, n1) * -0.5).to_array();
        if !SIMPLE {
            factors.low = ((n0 - n2) * 0.5).to_array();
            factors.direct = n2.mul_add(feed, through).to_array();
            factors.feed = feed.to_array();
            factors.weight = weight.to_array();
        }
    }
}
