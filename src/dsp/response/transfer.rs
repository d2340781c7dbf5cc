//! The response of the whole path to a quiet signal, from the z-domain coefficients. The editor
//! draws it.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::controls::{Control, Settings, each_change};
use crate::drive;

use super::filter::FilterTransfer;

/// The path of the filtered part of one channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub rate_hz: f64,
    /// The first filter's.
    pub cutoff_hz: f64,
    /// How far the guard has lowered the gain at a cutoff.
    pub guard_reduction_db: f64,
    first: FilterTransfer,
    second: Option<FilterTransfer>,
    /// The shares of Series and of Parallel, and the second filter's gain in parallel.
    routing: [f64; 3],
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
        let targets = |settings: &Settings| {
            let mut targets = [0.0; Control::COUNT];
            each_change(None, settings, |control, target| targets[control as usize] = target);
            move |control: Control| targets[control as usize]
        };
        let filter =
            |it: &Settings| FilterTransfer::new(targets(it), octaves, Default::default(), rate_hz);
        let second = settings.has_second().then(|| filter(&settings.of_second()));
        Self::new(targets(settings), filter(settings), second, rate_hz)
    }

    /// `value` gives the controls that the two filters do not have to themselves.
    pub(super) fn new(
        value: impl Fn(Control) -> f64,
        first: FilterTransfer,
        second: Option<FilterTransfer>,
        rate_hz: f64,
    ) -> Self {
        use Control::*;

        let engaged = value(Engaged).powi(2);
        let reduction_db =
            second.map_or(0.0, |it| it.guard_reduction_db).max(first.guard_reduction_db);
        Self {
            rate_hz,
            cutoff_hz: first.cutoff_hz,
            guard_reduction_db: engaged * reduction_db,
            first,
            second,
            routing: [Series, Parallel, SecondGain].map(&value),
            drives: [DriveBefore, DriveAfter].map(|position| value(position).powi(2)),
            engaged,
            curvature: drive::curve::curvature(value(DriveDb)),
            blend: value(Blend),
            gain: value(Log2Gain).exp2(),
        }
    }

    /// The first filter's cutoff, and the second's if there is one.
    pub fn cutoffs_hz(&self) -> impl Iterator<Item = f64> + use<> {
        [Some(self.first), self.second].into_iter().flatten().map(|filter| filter.cutoff_hz)
    }

    /// What each filter of a pair would do alone.
    pub fn each_alone(&self) -> Option<[Self; 2]> {
        let alone = |first: FilterTransfer, gain: f64| Self {
            first,
            second: None,
            cutoff_hz: first.cutoff_hz,
            blend: 1.0,
            gain: gain * self.gain,
            ..*self
        };
        let [_, parallel, gain] = self.routing;
        Some([alone(self.first, 1.0), alone(self.second?, 1.0 + parallel * (gain - 1.0))])
    }

    /// The gain at one frequency, never below −400 dB.
    pub fn magnitude_db(&self, frequency_hz: f64) -> f64 {
        let angle = TAU * frequency_hz / self.rate_hz;
        let faded = |old: Complex64, new: Complex64, share: f64| old * (1.0 - share) + new * share;
        let [mut wet, mut dry] = self.first.at(angle);
        if let Some([second_wet, second_dry]) = self.second.as_ref().map(|second| second.at(angle))
        {
            let [s, p, gain] = self.routing;
            wet = wet * (1.0 - s * s) + second_wet * (wet * s + p) * (s + p * gain);
            dry *= faded(Complex64::ONE, second_dry, s * s);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::controls::settings::Mode;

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
