//! Every shape and slope from either ladder, as a mix of its four stages.
//!
//! With D the ladder's denominator, the response is N·M / D, where N is the clean numerator. At
//! 12 dB/oct M stands for the two poles that do not ring, and cancels them. At 24 it is N again, with
//! each term scaled so that every pass band lies at 0 dB. A notch keeps the cancelling M, which gives
//! it just one zero.
//!
//! The low-pass share, n0·M, is mixed from the stages' voltages. The rest has a factor s, and is mixed
//! from their currents, s·yᵢ. A mix of voltages would cancel the bass only while the stages can follow
//! the input, but a current has none at any level.

use num_complex::Complex64;

use super::knobs::Knobs;
use super::solver::Terms;

/// The coefficients of 1, s, s², s³ and s⁴.
type Polynomial = [f64; 5];

pub struct Network {
    /// The k at which it oscillates.
    pub critical_feedback: f64,
    /// yᵢ / y₄, for i from 0 to 4.
    pub taps: [Polynomial; 5],
    /// Saturation flattens an oscillation by a·e + b·e² of its pitch, where e = ρ − 1. Fitted.
    pub flattening: [f64; 2],
    /// See [`Knobs::gains`]. For low-pass and notch, for band-pass and for high-pass.
    pub loss_db: [[f64; 3]; 3],
}

impl Network {
    /// The feedback, the gain on the way in, and M with every other gain in it.
    fn factor(&self, knobs: &Knobs) -> (f64, f64, [f64; 3]) {
        let Knobs { rho, numerator: [n0, n1, n2], presence: [_, is_steep, ..], .. } = *knobs;
        let (k, [_, _, _, d3, d4]) = (self.critical_feedback * rho, self.taps[0]);
        let gentle = [1.0 + k, rho * d3 + (1.0 - rho) * 2.0 * d4.sqrt(), d4];
        let steep = [n0 * gentle[0], n1 * (gentle[0] * d4).sqrt() + n0 * n2 * gentle[1], n2 * d4];
        let [m0, m1, m2] = [0, 1, 2].map(|i| gentle[i] + is_steep * (steep[i] - gentle[i]));
        let ([low, band, high], rising) = (self.loss_db, n2 * (1.0 - n0));
        let loss_db = |i: usize| low[i] + n1 * (band[i] - low[i]) + rising * (high[i] - low[i]);
        let [input, output] = knobs.gains([0, 1, 2].map(loss_db));
        let gain = output / (1.0 + knobs.compensation * k * (1.0 - n0 * n2));
        (k, input, [m0, m1, m2].map(|term| gain * term))
    }

    /// The share of each stage in a cubic. Each tap has a lower degree than the last, so each clears
    /// one term of the rest.
    fn shares(&self, mut rest: [f64; 4]) -> [f64; 4] {
        std::array::from_fn(|stage| {
            let (tap, degree) = (self.taps[stage + 1], 3 - stage);
            let share = rest[degree] / tap[degree];
            rest = std::array::from_fn(|power| rest[power] - share * tap[power]);
            share
        })
    }

    /// Its own rows are each stage's share of the one before, and the output's share of each stage's
    /// voltage and of its current.
    pub fn design(&self, knobs: &Knobs) -> Terms<[f64; 4]> {
        let ((k, input, [m0, m1, m2]), [n0, n1, n2]) = (self.factor(knobs), knobs.numerator);
        let voltages = self.shares([n0 * m0, n0 * m1, n0 * m2, 0.0]);
        let currents = self.shares([n1 * m0, n1 * m1 + n2 * m0, n1 * m2 + n2 * m1, n2 * m2]);
        let excess = (knobs.rho - 1.0).max(0.0);
        let tuning = excess * (self.flattening[0] + excess * self.flattening[1]);
        let rows = [[input; 4], [tuning; 4], [-k, 1.0, 1.0, 1.0], voltages, currents];
        std::array::from_fn(|row| rows.get(row).copied().unwrap_or_default())
    }

    pub fn response(&self, knobs: &Knobs, s: Complex64) -> Complex64 {
        let at = |terms: &[f64]| terms.iter().rfold(Complex64::ZERO, |sum, term| sum * s + term);
        let (k, input, m) = self.factor(knobs);
        at(&knobs.numerator) * at(&m) * input / (at(&self.taps[0]) + k)
    }
}
