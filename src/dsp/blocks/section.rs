//! One biquad in its trapezoidal state-variable form. It is the section of `definition.rs`, for any shape:
//!
//! ```text
//! H(s) = through + feed·(n0 + n1·s + n2·s²) / (1 + r·s + s²)
//! ```
//!
//! Every shape, slope and mix is a cascade of these. The plain low-pass is two of them, each with
//! the numerator 1.
//!
//! The trapezoidal integrators, and the solving of their delay-free loop, follow chapter 3 of Vadim
//! Zavalishin, *The Art of VA Filter Design*, revision 1.1.1, 2015.

use num_complex::Complex64;

use super::number::Number;
use super::track::{Pair, SILENT};

/// Under a constant input the band integrator alone decays, and must not reach the subnormals.
const NEGLIGIBLE: f64 = 1e-40;

/// One section's coefficients. `T` is `f64`, or in the kernels a value for each of several frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Section<T = f64> {
    /// The integrators' gain: tan(π·cutoff / rate).
    pub g: T,
    /// The damping.
    pub r: T,
    /// n0, n1 and n2: the shares of the low-pass, band-pass and high-pass outputs.
    pub numerator: [T; 3],
    /// The gain on the way in.
    pub feed: T,
    /// The share of the input that goes around.
    pub through: T,
    /// How much of the band-pass output's ringing is heard. The guard goes by it.
    pub weight: T,
}

/// The two state variables of one section, for a pair of channels. Here they are the band-pass
/// integrator and the low-pass integrator.
pub type Integrators = [Pair; 2];

/// How strongly a section rings, as far as that is heard.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ringing<T = f64> {
    /// The magnitude of the band-pass output.
    pub magnitude: T,
    /// The Teager energy, band² − low·high. For a steady tone it is the squared amplitude of the
    /// band-pass output, with no ripple.
    pub energy: T,
}

impl<T: Number> Section<T> {
    /// Advances the two integrators by one sample, and returns the output.
    #[inline(always)]
    pub fn tick(&self, [s1, s2]: &mut [T; 2], input: T) -> (T, Ringing<T>) {
        let Self { g, r, numerator: [n0, n1, n2], feed, through, weight } = *self;
        // high = x − r·band − low, solved for the integrators' instantaneous response.
        let scale = g.constant(1.0) / (g * r + (g * g + 1.0));
        let high = (feed * input - ((r + g) * *s1 + *s2)) * scale;
        let band = *s1 + g * high;
        let low = *s2 + g * band;
        (*s1, *s2) = (band + band - *s1, low + low - *s2);
        let ringing = Ringing {
            magnitude: weight * band.magnitude(),
            energy: weight * weight * (band * band - low * high),
        };
        (through * input + n2 * high + n1 * band + n0 * low, ringing)
    }
}

impl Section {
    /// Advances one channel of a pair by one sample, and returns its output.
    #[inline(always)]
    pub fn tick_lane(&self, [s1, s2]: &mut Integrators, lane: usize, input: f64) -> f64 {
        let mut state = [s1[lane], s2[lane]];
        let (output, _) = self.tick(&mut state, input);
        [s1[lane], s2[lane]] = state;
        output
    }

    /// Advances both channels of a pair by one sample, and returns their outputs.
    #[inline(always)]
    pub fn tick_pair(&self, integrators: &mut Integrators, input: Pair) -> Pair {
        [self.tick_lane(integrators, 0, input[0]), self.tick_lane(integrators, 1, input[1])]
    }

    /// This section in the z-domain, by the bilinear transform.
    pub fn biquad(&self) -> Biquad {
        let Self { g, r, numerator, feed, through, .. } = *self;
        // s = (1 − z⁻¹) / (g·(1 + z⁻¹)), with both polynomials multiplied by g²·(1 + z⁻¹)².
        let transform = |[c0, c1, c2]: [f64; 3]| {
            let (low, band) = (c0 * g * g, c1 * g);
            [low + band + c2, 2.0 * (low - c2), low - band + c2]
        };
        let denominator = [1.0, r, 1.0];
        let b = transform([0, 1, 2].map(|n| feed * numerator[n] + through * denominator[n]));
        let a = transform(denominator);
        Biquad {
            k: b[0] / a[0],
            alpha: [b[1] / b[0], b[2] / b[0]],
            beta: [a[1] / a[0], a[2] / a[0]],
        }
    }
}

/// H(z) = k·(1 + α1·z⁻¹ + α2·z⁻²) / (1 + β1·z⁻¹ + β2·z⁻²)
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Biquad {
    pub k: f64,
    pub alpha: [f64; 2],
    pub beta: [f64; 2],
}

impl Biquad {
    /// H(z), for a value of z⁻¹.
    pub fn at(&self, delay: Complex64) -> Complex64 {
        let polynomial = |[c1, c2]: [f64; 2]| (delay * c2 + c1) * delay + 1.0;
        polynomial(self.alpha) * self.k / polynomial(self.beta)
    }
}

/// Rounds decayed state to zero: no host can be trusted to flush subnormals.
pub fn settle([s1, s2]: &mut Integrators) {
    for (s1, s2) in s1.iter_mut().zip(s2) {
        if s1.abs() < SILENT && s2.abs() < SILENT {
            (*s1, *s2) = (0.0, 0.0);
        } else if s1.abs() < NEGLIGIBLE {
            *s1 = 0.0;
        }
    }
}
