//! The transistor ladder: four pairs, with the feedback k = 4ρ.
//!
//! ```text
//! y₀ = x − k·y₄        yᵢ′ = ω·(tanh yᵢ₋₁ − tanh yᵢ)
//! H(s) = (1 + k) / ((1 + s)⁴ + k)
//! ```

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::parameters::Parameters;
use super::solver::{Equations, Lanes, Rows, State, before, one_way, slope, stages, tanh};
use super::taps::{Network, Terms};
use crate::blocks::Number;

const NETWORK: Network = Network {
    critical_feedback: 4.0,
    // (1 + s)⁴⁻ⁱ
    taps: [
        [1.0, 4.0, 6.0, 4.0, 1.0],
        [1.0, 3.0, 3.0, 1.0, 0.0],
        [1.0, 2.0, 1.0, 0.0, 0.0],
        [1.0, 1.0, 0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0, 0.0, 0.0],
    ],
    flattening: [0.243, -0.33],
    loss_db: [[6.1, -9.3, 10.5], [7.2, 0.7, 6.3], [5.6, -0.7, 2.0]],
};

pub struct Ladder;

impl Equations for Ladder {
    const ROWS: usize = 5;
    const HAS_FOLLOWERS: bool = true;
    const WARP: [f32; 2] = [-2.2, 0.0];

    #[inline(always)]
    fn design<T: Number>(parameters: &Parameters<T>) -> Rows<[T; 4]> {
        NETWORK.design(parameters)
    }

    #[inline(always)]
    fn step<S: Simd>(
        rows: &Rows<Lanes<S>>,
        g: Lanes<S>,
        x: Lanes<S>,
        state: &mut State<S>,
    ) -> Lanes<S> {
        let Terms { coupling, voltages, currents, .. } = Terms::from_rows(rows);
        let (x, y) = (x * stages(x, [1.0, 0.0, 0.0, 0.0]), state.guess);
        let (into, out_of) = (tanh(before(y).mul_add(coupling, x)), tanh(y));
        let error = g.mul_add(into - out_of, state.memory - y);
        // 1 / (1 + g·slope), as a straight line between its two ends.
        let quiet = (g + 1.0).recip();
        let scale = (out_of * out_of).mul_add(g * quiet, quiet);
        let correction = one_way(error * scale, slope(into) * (g * coupling) * scale);
        let mixed = state.current(correction, g) * currents;
        state.advance(correction).mul_add(voltages, mixed)
    }

    fn response(parameters: &Parameters, s: Complex64) -> Complex64 {
        NETWORK.response(parameters, s)
    }
}
