//! Sallen-Key sections. Each is critically damped, and gets its resonance by feeding its band-pass
//! output back through a clipper. With kᵢ = 2 − dᵢ·(1 − ρ):
//!
//! ```text
//! band′ = ω·(x − low − 2·band + kᵢ·tanh band)        low′ = ω·band
//! ```
//!
//! When quiet, that is the clean cascade. Each stage of the vector is one section.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::parameters::{Parameters, beyond_exact};
use super::solver::{Equations, Lanes, Rows, State, before, four, one_way, stages, tanh};
use crate::blocks::Number;
use crate::filter::butterworth::design::compensating_gain;

/// The coefficients, with a value for each section. Most are those of a clean `Section`.
struct Terms<T> {
    input_gain: T,
    retuning: T,
    r: T,
    feed: T,
    through: T,
    numerator: [T; 3],
    /// It is zero but for the last section.
    output_gain: T,
}

impl<T: Copy> Terms<T> {
    #[inline(always)]
    fn from_rows(rows: &Rows<T>) -> Self {
        let [input_gain, retuning, r, feed, through, n0, n1, n2, output_gain] = *rows;
        Self { input_gain, retuning, r, feed, through, numerator: [n0, n1, n2], output_gain }
    }

    #[inline(always)]
    fn into_rows(self) -> Rows<T> {
        let Self { input_gain, retuning, r, feed, through, numerator: [n0, n1, n2], output_gain } =
            self;
        [input_gain, retuning, r, feed, through, n0, n1, n2, output_gain]
    }
}

pub struct SallenKey;

impl Equations for SallenKey {
    const ROWS: usize = 9;
    const HAS_FOLLOWERS: bool = false;
    const WARP: [f32; 2] = [0.0; 2];

    #[inline(always)]
    fn design<T: Number>(parameters: &Parameters<T>) -> Rows<[T; 4]> {
        let Parameters { rho, log2_q, numerator: [n0, n1, n2], damping, presence, .. } =
            *parameters;
        let (zero, one) = (rho.constant(0.0), rho.constant(1.0));
        let fixed = inlined!(|db: f64| parameters.rho.constant(db));
        let [input, output] = parameters.gains([fixed(0.35), fixed(-3.3), fixed(12.7)]);
        // Each singing section drives the next one harder, so the steep slopes would sing too loudly.
        let beyond = beyond_exact(log2_q);
        let trim = beyond * 0.06 * (presence[2] + presence[3]) + 1.0;
        let feed =
            compensating_gain([n0, n1, n2], ((log2_q - beyond) * parameters.compensation).exp2());
        let each = inlined!(|value: T| four(inlined!(|i: usize| presence[i] * value)));
        Terms {
            input_gain: [input; 4],
            retuning: [zero; 4],
            // A section that the slope does not use must not sing, or it would fade in at full voice.
            r: four(inlined!(|i: usize| damping[i] * (one - rho * presence[i]))),
            feed: each(feed),
            through: four(inlined!(|i: usize| one - presence[i] * presence[i])),
            numerator: [each(n0), each(n1), each(n2)],
            output_gain: [zero, zero, zero, output / trim],
        }
        .into_rows()
    }

    #[inline(always)]
    fn step<S: Simd>(
        rows: &Rows<Lanes<S>>,
        g: Lanes<S>,
        x: Lanes<S>,
        state: &mut State<S>,
    ) -> Lanes<S> {
        let Terms { r, feed, through, numerator: [n0, n1, n2], output_gain, .. } =
            Terms::from_rows(rows);
        let (k, guess, s1, s2) = (-r + 2.0, state.guess, state.memory, state.second);
        // Near the guess, 2·band − k·tanh band = r·band + k·t²·(band − guess) − k·(t − guess).
        let t = tanh(guess);
        let scale = (t * t).mul_add(g * k, g.mul_add(r + g, 1.0)).recip();
        let linear = -(r + g).mul_add(s1, k.mul_add(guess, s2));
        let unfed = t.mul_add(t.mul_add(k * (guess - s1), k), linear);
        // band′/ω is high = scale·(unfed + feed·x), and so each section's output is b + a·x.
        let weight = scale * g.mul_add(g.mul_add(n0, n1), n2);
        let b = weight.mul_add(unfed, n0.mul_add(g.mul_add(s1, s2), n1 * s1));
        let a = weight.mul_add(feed, through);
        let (first, but_first) = (stages(x, [1.0, 0.0, 0.0, 0.0]), stages(x, [0.0, 1.0, 1.0, 1.0]));
        let x = one_way(before(b).mul_add(but_first, x * first), before(a) * but_first);
        let band = state.advance(x.mul_add(feed, unfed).mul_add(scale * g, s1 - guess));
        state.second = band.mul_add(g + g, s2);
        a.mul_add(x, b) * output_gain
    }

    fn response(parameters: &Parameters, s: Complex64) -> Complex64 {
        let Terms { input_gain, r, feed, through, numerator: [n0, n1, n2], output_gain, .. } =
            Terms::from_rows(&Self::design(parameters));
        let section = |i: usize| {
            (n0[i] + s * (n1[i] + s * n2[i])) * feed[i] / (1.0 + s * (r[i] + s)) + through[i]
        };
        (0..4).map(section).product::<Complex64>() * input_gain[0] * output_gain[3]
    }
}
