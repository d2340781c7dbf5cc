//! The response of the whole path to a quiet signal, from the z-domain coefficients. The editor
//! draws it.

use std::array;
use std::f64::consts::TAU;

use realfft::num_complex::Complex64;

use super::controls::{Control, each_change};
use super::drive;
use super::filter::design::{Design, PerSection, Steps, legal_cutoff_hz, prewarp};
use super::filter::section::Biquad;
use super::filter::tuning::voicing;
use super::resample::Doubler;
use super::settings::Settings;

/// The path of the filtered part of one channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub rate_hz: f64,
    pub cutoff_hz: f64,
    /// How far the guard has lowered the gain at the cutoff.
    pub guard_reduction_db: f64,
    /// The digital cascade, and the analog one at twice the rate. A section not in use is `None`.
    cascades: [PerSection<Option<Biquad>>; 2],
    /// This and the next two are the shares of the signal that go through, and not around.
    analog: f64,
    drives: [f64; 2],
    engaged: f64,
    curvature: f64,
    blend: f64,
    gain: f64,
}

impl Transfer {
    /// The filter as set: no modulation, no spread, no guard and no bypass.
    pub fn of(settings: &Settings, rate_hz: f64) -> Self {
        Self::moved(&Settings { bypass: false, ..*settings }, 0.0, rate_hz)
    }

    /// The same with Bypass, and with the cutoff moved by `octaves`.
    pub(super) fn moved(settings: &Settings, octaves: f64, rate_hz: f64) -> Self {
        let mut targets = [0.0; Control::COUNT];
        each_change(None, settings, |control, target| targets[control as usize] = target);
        Self::new(|control| targets[control as usize], octaves, Default::default(), rate_hz)
    }

    /// From the controls, what is added to the cutoff, and the guard's relief in each cascade.
    pub(super) fn new(
        value: impl Fn(Control) -> f64,
        octaves: f64,
        reliefs: [PerSection; 2],
        rate_hz: f64,
    ) -> Self {
        use Control::*;
        let cutoff_hz = legal_cutoff_hz((value(Log2CutoffHz) + octaves).exp2(), rate_hz);
        let inverse_q = value(Log2InverseQ).exp2();
        let voicing = voicing(
            [prewarp(cutoff_hz, rate_hz), inverse_q, inverse_q.powf(-value(Compensation))],
            &value,
        );
        let cascades = [0, 1].map(|cascade| {
            let steps =
                Steps { compensates: true, shelves: true, is_analog: cascade == 1, fades: true };
            let design = Design::new(&voicing, steps);
            array::from_fn(|i| {
                (voicing.presence[i] > 0.0).then(|| design.section(i, reliefs[cascade][i]).biquad())
            })
        });

        let (share, engaged) = (value(Analog), value(Engaged).powi(2));
        let relief = reliefs[usize::from(share > 0.5)].map(|relief| value(Guard) * relief);
        // The guard takes 1 / Q toward 1.
        let section_db = |i: usize| 20.0 * (1.0 + relief[i] * (1.0 / inverse_q - 1.0)).log10();
        let reduction_db: f64 =
            (0..relief.len()).map(|i| voicing.presence[i] * section_db(i)).sum();
        Self {
            rate_hz,
            cutoff_hz,
            guard_reduction_db: engaged * reduction_db,
            cascades,
            analog: share.powi(2) / (share.powi(2) + (1.0 - share).powi(2)),
            drives: drive::POSITIONS.map(|position| value(position).powi(2)),
            engaged,
            curvature: drive::curve::curvature(value(DriveDb)),
            blend: value(Blend),
            gain: value(Log2Gain).exp2(),
        }
    }

    /// The gain at one frequency, never below −400 dB.
    pub fn magnitude_db(&self, frequency_hz: f64) -> f64 {
        let angle = TAU * frequency_hz / self.rate_hz;
        let faded = |old: Complex64, new: Complex64, share: f64| old * (1.0 - share) + new * share;
        let half_delay = Complex64::cis(-angle / 2.0);
        let (mut wet, mut dry) = (Complex64::ZERO, Complex64::ONE);
        if self.analog < 1.0 {
            wet = cascade(&self.cascades[0], half_delay * half_delay);
        }
        if self.analog > 0.0 {
            let analog = Doubler::response(half_delay, |delay| cascade(&self.cascades[1], delay));
            wet = faded(wet, analog, self.analog);
            dry = faded(dry, Doubler::response(half_delay, |_| Complex64::ONE), self.analog);
        }
        for share in self.drives.into_iter().filter(|&share| share > 0.0) {
            let [driven, delayed] = drive::response(self.curvature, self.rate_hz, angle);
            wet *= faded(Complex64::ONE, driven, share);
            dry *= faded(Complex64::ONE, delayed, share);
        }
        let whole = faded(Complex64::ONE, faded(dry, wet, self.blend) * self.gain, self.engaged);
        10.0 * whole.norm_sqr().max(1e-40).log10()
    }
}

/// ∏ Hᵢ(z), for a value of z⁻¹.
fn cascade(sections: &[Option<Biquad>], delay: Complex64) -> Complex64 {
    let polynomial = |[c1, c2]: [f64; 2]| (delay * c2 + c1) * delay + 1.0;
    let (mut above, mut below) = (Complex64::ONE, Complex64::ONE);
    for section in sections.iter().flatten() {
        above *= polynomial(section.alpha) * section.k;
        below *= polynomial(section.beta);
    }
    above / below
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::settings::Mode;

    #[test]
    fn every_mode_has_the_same_gain_at_the_cutoff() {
        for mode in [Mode::LowPass, Mode::BandPass, Mode::HighPass] {
            for (q, expected_db) in [(1.0, -3.0103), (10.0, 36.9897), (1000.0, 116.9897)] {
                let settings = Settings { mode, q, ..Settings::default() };
                let found_db = Transfer::of(&settings, 48_000.0).magnitude_db(1000.0);
                assert!((found_db - expected_db).abs() < 1e-4, "{mode:?}: {found_db}");
            }
        }
    }
}
