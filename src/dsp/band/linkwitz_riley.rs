//! A 4th-order Linkwitz-Riley crossover. Its lows are two Butterworth low-passes in series, and its two
//! sides sum to an all-pass:
//!
//! ```text
//! lows = 1 / D²        highs = s⁴ / D² = (s² − √2·s + 1) / D − lows        D = s² + √2·s + 1
//! ```

use std::f64::consts::SQRT_2;

use crate::blocks::{Number, Section};

/// One channel's state, or that of a pair in a vector: the integrators of each section.
pub type State<T> = [[T; 2]; 2];

/// The low-pass section and the all-pass one, for g = tan(π·crossover / rate).
#[inline(always)]
pub fn sections<T: Number>(g: T) -> [Section<T>; 2] {
    let [zero, one, r] = [g.constant(0.0), g.constant(1.0), g.constant(SQRT_2)];
    let low_pass =
        Section { g, r, numerator: [one, zero, zero], feed: one, through: zero, weight: zero };
    [low_pass, Section { numerator: [one, zero - r, one], ..low_pass }]
}

/// Takes in one sample, and returns its lows and its highs.
#[inline(always)]
pub fn tick<T: Number>(g: T, [first, second]: &mut State<T>, input: T) -> [T; 2] {
    let [low_pass, all_pass] = sections(g);
    // The all-pass is another output of the first section, so it has no state of its own.
    let (whole, _) = all_pass.tick(&mut { *first }, input);
    let (half_way, _) = low_pass.tick(first, input);
    let (lows, _) = low_pass.tick(second, half_way);
    [lows, whole - lows]
}
