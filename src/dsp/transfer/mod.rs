//! The response of the whole path to a quiet signal, from the z-domain coefficients. The editor
//! draws it.

mod voice;
use std::f64::consts::TAU;

use realfft::num_complex::Complex64;

use super::controls::{Control, each_change};
use super::drive;
use super::filter::design::PerSection;
use super::settings::Settings;
use voice::VoiceTransfer;

/// The path of the filtered part of one channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub rate_hz: f64,
    pub cutoff_hz: f64,
    /// How far the guard has lowered the gain at the cutoff.
    pub guard_reduction_db: f64,
    first: VoiceTransfer,
    /// This and the next are the shares of the signal that go through, and not around.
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
        let (first, engaged) =
            (VoiceTransfer::new(&value, octaves, reliefs, rate_hz), value(Engaged).powi(2));
        Self {
            rate_hz,
            cutoff_hz: first.cutoff_hz,
            guard_reduction_db: engaged * first.guard_reduction_db,
            first,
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
        let [mut wet, mut dry] = self.first.at(angle);
        for share in self.drives.into_iter().filter(|&share| share > 0.0) {
            let [driven, delayed] = drive::response(self.curvature, self.rate_hz, angle);
            wet *= faded(Complex64::ONE, driven, share);
            dry *= faded(Complex64::ONE, delayed, share);
        }
        let whole = faded(Complex64::ONE, faded(dry, wet, self.blend) * self.gain, self.engaged);
        10.0 * whole.norm_sqr().max(1e-40).log10()
    }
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
