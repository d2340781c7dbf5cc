//! The diode ladder. Its stages load each other, and its first capacitor is half the size of the
//! rest. With k = 17ρ, and w = √2·ω so that it rings at the cutoff:
//!
//! ```text
//! t₀ = tanh(x − k·y₄)    tᵢ = tanh(yᵢ − yᵢ₊₁)    t₄ = tanh y₄
//! y₁′ = w·(t₀ − t₁)      yᵢ′ = w/2·(tᵢ₋₁ − tᵢ)
//! H(s) = (1 + k) / (8p⁴ − 8p² + 1 + k)        p = 1 + s/√2
//! ```

use std::f32::consts::{FRAC_1_SQRT_2 as HALF_RATE, SQRT_2 as RATE};
use std::f64::consts::SQRT_2;

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::parameters::Parameters;
use super::solver::{Equations, Lanes, Rows, State, after, before, both_ways, slope, stages, tanh};
use super::taps::{Network, Terms};
use crate::blocks::Number;

const NETWORK: Network = Network {
    critical_feedback: 17.0,
    // 8p⁴ − 8p² + 1, 8p³ − 4p, 4p² − 1, 2p and 1
    taps: [
        [1.0, 8.0 * SQRT_2, 20.0, 8.0 * SQRT_2, 2.0],
        [4.0, 10.0 * SQRT_2, 12.0, 2.0 * SQRT_2, 0.0],
        [3.0, 4.0 * SQRT_2, 2.0, 0.0, 0.0],
        [2.0, SQRT_2, 0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0, 0.0, 0.0],
    ],
    flattening: [0.127, 0.0],
    loss_db: [[6.9, -15.4, 15.4], [7.5, 1.0, 5.7], [5.7, 0.6, 0.2]],
};

pub struct Diode;

impl Equations for Diode {
    const ROWS: usize = 5;
    const HAS_FOLLOWERS: bool = true;
    const WARP: [f32; 2] = [0.0, 100.0];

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
        let (but_first, but_last) =
            (stages(x, [0.0, 1.0, 1.0, 1.0]), stages(x, [1.0, 1.0, 1.0, 0.0]));
        let w = g * stages(x, [RATE, HALF_RATE, HALF_RATE, HALF_RATE]);
        let into = tanh(before(y).mul_add(coupling, (-y).mul_add(but_first, x)));
        let out_of = tanh((-after(y)).mul_add(but_last, y));
        let error = w.mul_add(into - out_of, state.memory - y);
        let (into, out_of) = (slope(into), slope(out_of));
        let own = into.mul_add(w * but_first, out_of.mul_add(w, 1.0));
        let correction = both_ways(own, error, into * (w * coupling), out_of * (w * but_last));
        let mixed = state.current(correction, g) * currents;
        state.advance(correction).mul_add(voltages, mixed)
    }

    fn response(parameters: &Parameters, s: Complex64) -> Complex64 {
        NETWORK.response(parameters, s)
    }
}
