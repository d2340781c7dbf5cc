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

use super::knobs::{EXACT_Q, Knobs};
use super::solver::{Equations, Lanes, State, Terms, before, one_way, stages, tanh};
use crate::filter::design::compensating_gain;

pub struct SallenKey;

/// The gains on the way in and out, and into each section.
fn gains(knobs: &Knobs) -> [f64; 3] {
    let [input, output] = knobs.gains([0.35, -3.3, 12.7]);
    // Each singing section drives the next one harder, so the steep slopes would sing too loudly.
    let beyond = (knobs.log2_q - EXACT_Q.log2()).max(0.0);
    let trim = 1.0 + beyond * 0.06 * (knobs.presence[2] + knobs.presence[3]);
    let q_to_the_c = ((knobs.log2_q - beyond) * knobs.compensation).exp2();
    [input, output / trim, compensating_gain(knobs.numerator, q_to_the_c)]
}

impl Equations for SallenKey {
    const HAS_FOLLOWERS: bool = false;
    const WARP: [f32; 2] = [0.0; 2];

    fn design(knobs: &Knobs) -> Terms<[f64; 4]> {
        let ([input, output, feed], presence) = (gains(knobs), knobs.presence);
        // A section that the slope does not use must not sing, or it would fade in at full voice.
        let r = [0, 1, 2, 3].map(|i| knobs.damping[i] * (1.0 - knobs.rho * presence[i]));
        let [n0, n1, n2] = knobs.numerator.map(|n| presence.map(|presence| presence * n));
        let through = presence.map(|presence| 1.0 - presence * presence);
        [
            [input; 4],
            [0.0; 4],
            r,
            presence.map(|it| it * feed),
            through,
            n0,
            n1,
            n2,
            [0.0, 0.0, 0.0, output],
        ]
    }

    #[inline(always)]
    fn step<S: Simd>(
        terms: &Terms<Lanes<S>>,
        g: Lanes<S>,
        x: Lanes<S>,
        state: &mut State<S>,
    ) -> Lanes<S> {
        let [_, _, r, feed, through, n0, n1, n2, output] = *terms;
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
        a.mul_add(x, b) * output
    }

    fn response(knobs: &Knobs, s: Complex64) -> Complex64 {
        let [input, _, r, feed, through, n0, n1, n2, output] = Self::design(knobs);
        let section = |i: usize| {
            (n0[i] + s * (n1[i] + s * n2[i])) * feed[i] / (1.0 + s * (r[i] + s)) + through[i]
        };
        (0..4).map(section).product::<Complex64>() * input[0] * output[3]
    }
}
