//! One step of any circuit: trapezoidal integration, with one step of Newton's method from a straight
//! line through the last two solutions.
//!
//! A vector holds the four stages of the left channel, and then those of the right. So a stage's
//! neighbour is one rotation away, and the last stage is the one before the first.

use fearless_simd::{f32x8, prelude::*};
use num_complex::Complex64;

use super::parameters::Parameters;
use crate::blocks::Number;

pub type Lanes<S> = f32x8<S>;

/// A circuit's coefficients as the kernel stores them: rows with a value for each stage. Each circuit
/// gives them their names, in a struct of its own.
pub type Rows<T> = [T; 9];

/// The row that holds the gain on the way in.
pub const INPUT_GAIN: usize = 0;
/// The row that holds the share that the cutoff is raised by, to keep a self-oscillation in tune.
pub const RETUNING: usize = 1;

pub trait Equations {
    /// How many rows of its terms it reads.
    const ROWS: usize;

    /// Whether it leaves the slopes beyond 24 dB/oct to clean sections after it, as a ladder does.
    const HAS_FOLLOWERS: bool;

    /// Long steps change how flat it sings, by the factor 1 + a·g² + b·g⁴. To fit a and b again, set
    /// both to zero, measure the pitch at Q 1000 over the cutoff's range, and take the least squares.
    const WARP: [f32; 2];

    fn design<T: Number>(parameters: &Parameters<T>) -> Rows<[T; 4]>;

    /// Takes in `x`, and returns values whose sum is the output. `g` is half of a step's ω.
    fn step<S: Simd>(
        terms: &Rows<Lanes<S>>,
        g: Lanes<S>,
        x: Lanes<S>,
        state: &mut State<S>,
    ) -> Lanes<S>;

    /// H(s), for a quiet signal.
    fn response(parameters: &Parameters, s: Complex64) -> Complex64;
}

#[derive(Clone, Copy)]
pub struct State<S: Simd> {
    /// The state of the integrators: y = memory + g·y′/ω.
    pub memory: Lanes<S>,
    /// Where the next solution is expected.
    pub guess: Lanes<S>,
    pub last: Lanes<S>,
    /// The memory of a second integrator in each stage, which is linear.
    pub second: Lanes<S>,
}

impl<S: Simd> State<S> {
    #[inline(always)]
    pub fn from([memory, guess, last, second]: [Lanes<S>; 4]) -> Self {
        Self { memory, guess, last, second }
    }

    #[inline(always)]
    pub fn each_mut(&mut self) -> [&mut Lanes<S>; 4] {
        [&mut self.memory, &mut self.guess, &mut self.last, &mut self.second]
    }

    /// s·y, for the solution that lies `correction` from the guess. Taken from that, and not from the
    /// rounded solution, it is precise at the lowest cutoffs too.
    #[inline(always)]
    pub fn current(&self, correction: Lanes<S>, g: Lanes<S>) -> Lanes<S> {
        (self.guess - self.memory + correction) * g.recip()
    }

    /// Takes on the solution that lies `correction` from the guess, and returns it.
    #[inline(always)]
    pub fn advance(&mut self, correction: Lanes<S>) -> Lanes<S> {
        let y = self.guess + correction;
        self.guess = correction.mul_add(2.0, self.guess.mul_sub(2.0, self.last));
        self.memory = y.mul_sub(2.0, self.memory);
        self.last = y;
        y
    }
}

/// A value for each stage, in both channels.
#[inline(always)]
pub fn stages<S: Simd>(like: Lanes<S>, [a, b, c, d]: [f32; 4]) -> Lanes<S> {
    f32x8::load_array(like.simd, [a, b, c, d, a, b, c, d])
}

/// Each stage gets the value of the one before it.
#[inline(always)]
pub fn before<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x.slide_within_blocks::<3>(x)
}

#[inline(always)]
pub fn after<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x.slide_within_blocks::<1>(x)
}

#[inline(always)]
pub fn opposite<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    x.slide_within_blocks::<2>(x)
}

/// Within 10⁻⁴: the [7/6] Padé approximant, which reaches 1 at the limit.
#[inline(always)]
pub fn tanh<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    const LIMIT: f32 = 4.97;

    let z = (x * x).min(LIMIT * LIMIT);
    let above = (z + 378.0).mul_add(z, 17_325.0).mul_add(z, 135_135.0);
    let below = z.mul_add(28.0, 3150.0).mul_add(z, 62_370.0).mul_add(z, 135_135.0);
    x.max(-LIMIT).min(LIMIT) * above / below
}

/// The slope of tanh, from its value.
#[inline(always)]
pub fn slope<S: Simd>(tanh: Lanes<S>) -> Lanes<S> {
    (-tanh).mul_add(tanh, 1.0)
}

/// Solves δ = b + a·before(δ). Put into itself twice, that is δ = B + A·δ, with A the product of all
/// four a. A stays under 0.04, so 1 + A + A² will do for 1 / (1 − A).
#[inline(always)]
pub fn one_way<S: Simd>(b: Lanes<S>, a: Lanes<S>) -> Lanes<S> {
    let (b, a) = (a.mul_add(before(b), b), a * before(a));
    let (b, a) = (a.mul_add(opposite(b), b), a * opposite(a));
    a.mul_add(a, a).mul_add(b, b)
}

/// Solves m·δ = b + l·before(δ) + u·after(δ), by one round of cyclic reduction. That leaves
/// p·δ = q + r·opposite(δ): two pairs of equations.
#[inline(always)]
pub fn both_ways<S: Simd>(m: Lanes<S>, b: Lanes<S>, l: Lanes<S>, u: Lanes<S>) -> Lanes<S> {
    let (both, from_before, from_after) = (before(m) * after(m), l * after(m), u * before(m));
    let p = (-from_after).mul_add(after(l), (-from_before).mul_add(before(u), m * both));
    let q = from_after.mul_add(after(b), from_before.mul_add(before(b), b * both));
    let r = from_after.mul_add(after(u), from_before * before(l));
    q.mul_add(opposite(p), r * opposite(q)) / p.mul_sub(opposite(p), r * opposite(r))
}

/// A value for each stage. `array::from_fn` would not be inlined into vector code.
#[inline(always)]
pub fn four<T>(mut value: impl FnMut(usize) -> T) -> [T; 4] {
    [value(0), value(1), value(2), value(3)]
}
