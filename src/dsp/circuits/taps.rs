//! Every shape and slope from either ladder, as a mix of its input and its four stages.
//!
//! With D the ladder's denominator, the response is N·M / D, where N is the clean numerator. At
//! 12 dB/oct M stands for the two poles that do not ring, and cancels them. At 24 it is N again, with
//! each term scaled so that every pass band lies at 0 dB. A notch keeps the cancelling M, which gives
//! it just one zero.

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
    /// See [`Knobs::gains`].
    pub loss_db: [f64; 3],
}

impl Network {
    /// The feedback, the gain on the way in, and N·M with every other gain in it.
    fn numerator(&self, knobs: &Knobs) -> (f64, f64, Polynomial) {
        let Knobs { rho, numerator: [n0, n1, n2], presence: [_, is_steep, ..], .. } = *knobs;
        let (k, [_, _, _, d3, d4]) = (self.critical_feedback * rho, self.taps[0]);
        let gentle = [1.0 + k, rho * d3 + (1.0 - rho) * 2.0 * d4.sqrt(), d4];
        let steep = [n0 * gentle[0], n1 * (gentle[0] * d4).sqrt() + n0 * n2 * gentle[1], n2 * d4];
        let [m0, m1, m2] = [0, 1, 2].map(|i| gentle[i] + is_steep * (steep[i] - gentle[i]));
        let [input, output] = knobs.gains(self.loss_db);
        let gain = output / (1.0 + knobs.compensation * k * (1.0 - n0 * n2));
        let product =
            [n0 * m0, n0 * m1 + n1 * m0, n0 * m2 + n1 * m1 + n2 * m0, n1 * m2 + n2 * m1, n2 * m2];
        (k, input, product.map(|term| gain * term))
    }

    /// Its own rows are each stage's share of the one before, the output's share of x, and the
    /// output's share of each stage.
    pub fn design(&self, knobs: &Knobs) -> Terms<[f64; 4]> {
        let (k, input, mut rest) = self.numerator(knobs);
        // Each tap has a lower degree than the last, so each clears one term of the rest.
        let [y0, y1, y2, y3, y4] = std::array::from_fn(|i| {
            let share = rest[4 - i] / self.taps[i][4 - i];
            rest = std::array::from_fn(|power| rest[power] - share * self.taps[i][power]);
            share
        });
        let excess = (knobs.rho - 1.0).max(0.0);
        let tuning = excess * (self.flattening[0] + excess * self.flattening[1]);
        let rows =
            [[input; 4], [tuning; 4], [-k, 1.0, 1.0, 1.0], [y0; 4], [y1, y2, y3, y4 - k * y0]];
        std::array::from_fn(|row| rows.get(row).copied().unwrap_or_default())
    }

    pub fn response(&self, knobs: &Knobs, s: Complex64) -> Complex64 {
        let at =
            |terms: Polynomial| terms.iter().rfold(Complex64::ZERO, |sum, term| sum * s + term);
        let (k, input, numerator) = self.numerator(knobs);
        at(numerator) * input / (at(self.taps[0]) + k)
    }
}
