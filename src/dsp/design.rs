//! From the s-domain prototype to z-domain coefficients. `docs/filter.md` has the derivation.

use std::array;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use realfft::num_complex::Complex64;

use super::settings::{MAX_CUTOFF_HZ, MIN_CUTOFF_HZ, Settings, Slope};

/// Sections at the steepest slope.
pub const MAX_SECTIONS: usize = 4;

/// The highest cutoff, as a share of the sample rate. g grows without bound at one half.
const MAX_CUTOFF_SHARE: f64 = 0.49;

/// Butterworth damping of each section: dᵢ = 2·sin((2i + 1)·π / 2n).
///
/// A section that the slope does not use is critically damped, so that it fades in without a peak.
pub fn butterworth_damping(slope: Slope) -> [f64; MAX_SECTIONS] {
    // First read when an engine is built, so the audio thread never waits for it.
    static BY_SLOPE: LazyLock<[[f64; MAX_SECTIONS]; MAX_SECTIONS]> = LazyLock::new(|| {
        array::from_fn(|last| {
            let order = 2.0 * (last + 1) as f64;
            let damping = |i: usize| 2.0 * ((2 * i + 1) as f64 * PI / (2.0 * order)).sin();
            array::from_fn(|i| if i <= last { damping(i) } else { 2.0 })
        })
    });
    BY_SLOPE[slope.sections() - 1]
}

/// The highest cutoff that the filter takes at this rate.
pub fn max_cutoff_hz(rate_hz: f64) -> f64 {
    MAX_CUTOFF_HZ.min(MAX_CUTOFF_SHARE * rate_hz)
}

/// The cutoff that really runs when `cutoff_hz` is asked for.
pub fn legal_cutoff_hz(cutoff_hz: f64, rate_hz: f64) -> f64 {
    cutoff_hz.max(MIN_CUTOFF_HZ).min(max_cutoff_hz(rate_hz))
}

/// The pre-warped integrator gain: g = tan(π·cutoff / rate).
pub fn prewarp(cutoff_hz: f64, rate_hz: f64) -> f64 {
    (PI * legal_cutoff_hz(cutoff_hz, rate_hz) / rate_hz).tan()
}

/// Gain at the cutoff in every mode: Q^(n/2) / √2.
pub fn gain_at_cutoff_db(q: f64, slope: Slope) -> f64 {
    20.0 * slope.sections() as f64 * q.log10() - 10.0 * 2f64.log10()
}

/// The amplitude ratio that `db` decibels stand for.
pub fn db_to_gain(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// One section in the z-domain: H(z) = k·(1 + α1·z⁻¹ + α2·z⁻²) / (1 + β1·z⁻¹ + β2·z⁻²).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Biquad {
    pub k: f64,
    pub alpha: [f64; 2],
    pub beta: [f64; 2],
}

impl Biquad {
    /// A section that changes nothing.
    pub const WIRE: Self = Self { k: 1.0, alpha: [0.0; 2], beta: [0.0; 2] };

    /// The bilinear transform of (n0 + n1·s + n2·s²) / (1 + r·s + s²).
    pub fn new(g: f64, r: f64, numerator: [f64; 3]) -> Self {
        // s = (1 − z⁻¹) / (g·(1 + z⁻¹)), with both polynomials multiplied by g²·(1 + z⁻¹)².
        let transform = |[c0, c1, c2]: [f64; 3]| {
            let (low, band) = (c0 * g * g, c1 * g);
            [low + band + c2, 2.0 * (low - c2), low - band + c2]
        };
        let b = transform(numerator);
        let a = transform([1.0, r, 1.0]);
        Self { k: b[0] / a[0], alpha: [b[1] / b[0], b[2] / b[0]], beta: [a[1] / a[0], a[2] / a[0]] }
    }

    /// The numerator and the denominator, for a value of z⁻¹.
    fn response(&self, delay: Complex64) -> (Complex64, Complex64) {
        let polynomial = |[c1, c2]: [f64; 2]| (delay * c2 + c1) * delay + 1.0;
        (self.k * polynomial(self.alpha), polynomial(self.beta))
    }
}

/// A channel's whole path: H(z) = dry + wet·∏ Hᵢ(z).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub rate_hz: f64,
    pub cutoff_hz: f64,
    pub sections: [Biquad; MAX_SECTIONS],
    pub dry: f64,
    pub wet: f64,
}

impl Transfer {
    /// The filter as set: no modulation, no guard and no bypass.
    pub fn of(settings: &Settings, rate_hz: f64) -> Self {
        let g = prewarp(settings.cutoff_hz, rate_hz);
        let damping = butterworth_damping(settings.slope);
        let mut sections = [Biquad::WIRE; MAX_SECTIONS];
        for (section, d) in sections.iter_mut().zip(&damping[..settings.slope.sections()]) {
            *section = Biquad::new(g, d / settings.q, settings.mode.numerator());
        }
        let gain = db_to_gain(settings.gain_db);
        Self {
            rate_hz,
            cutoff_hz: legal_cutoff_hz(settings.cutoff_hz, rate_hz),
            sections,
            dry: gain * (1.0 - settings.mix),
            wet: gain * settings.mix,
        }
    }

    /// The gain at one frequency, never below −400 dB.
    pub fn magnitude_db(&self, frequency_hz: f64) -> f64 {
        let delay = Complex64::cis(-TAU * frequency_hz / self.rate_hz);
        let (above, below) = self
            .sections
            .iter()
            .map(|section| section.response(delay))
            .fold((Complex64::ONE, Complex64::ONE), |product, section| {
                (product.0 * section.0, product.1 * section.1)
            });
        let power = (above * self.wet + below * self.dry).norm_sqr() / below.norm_sqr();
        10.0 * power.max(1e-40).log10()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::settings::Mode;

    #[test]
    fn damping_is_that_of_the_butterworth_polynomials() {
        let published: [(Slope, &[f64]); 4] = [
            (Slope::Db12, &[std::f64::consts::SQRT_2]),
            (Slope::Db24, &[0.765367, 1.847759]),
            (Slope::Db36, &[0.517638, std::f64::consts::SQRT_2, 1.931852]),
            (Slope::Db48, &[0.390181, 1.111140, 1.662939, 1.961571]),
        ];
        for (slope, expected) in published {
            for (found, expected) in butterworth_damping(slope).iter().zip(expected) {
                assert!((found - expected).abs() < 1e-6, "{slope:?}: {found}");
            }
        }
    }

    #[test]
    fn every_mode_has_the_same_gain_at_the_cutoff() {
        for mode in [Mode::LowPass, Mode::BandPass, Mode::HighPass] {
            for (q, expected_db) in [(1.0, -3.0103), (10.0, 36.9897), (1000.0, 116.9897)] {
                let settings = Settings { mode, q, ..Settings::default() };
                let found_db = Transfer::of(&settings, 48_000.0).magnitude_db(1000.0);
                assert!((found_db - expected_db).abs() < 1e-4, "{mode:?}: {found_db}");
                assert!((gain_at_cutoff_db(q, Slope::Db24) - expected_db).abs() < 1e-4);
            }
        }
    }
}
