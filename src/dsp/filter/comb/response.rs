//! The comb's curve and its tail.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::design::{Design, MAX_PITCH_SHARE, lagrange_weights};
use crate::filter::feedback;
use crate::filter::model::Response;
use crate::filter::network::{Coefficients, dc_blockers_response};
use crate::filter::point::OperatingPoint;
use crate::filter::reach::Reach;

pub struct CombResponse {
    design: Design,
    pitch_hz: f64,
    rate_hz: f64,
}

impl CombResponse {
    pub fn new(point: &OperatingPoint) -> Self {
        Self {
            design: Design::new(&Coefficients::at(point)),
            pitch_hz: point.cutoff_hz.min(MAX_PITCH_SHARE * point.rate_hz),
            rate_hz: point.rate_hz,
        }
    }

    /// The response of the interpolation and the low-pass, without the delay's whole frames.
    fn fractional_part(&self, angle: f64) -> Complex64 {
        let Design { delay, pole, .. } = self.design;
        let turn = Complex64::cis(-angle);
        let taps = lagrange_weights(delay.fract())
            .into_iter()
            .rfold(Complex64::ZERO, |sum, tap| sum * turn + tap);
        taps * turn.conj() * (1.0 - pole) / (1.0 - pole * turn)
    }
}

impl Response for CombResponse {
    fn cutoff_hz(&self) -> Option<f64> {
        Some(self.pitch_hz)
    }

    fn half_turns(&self, angle: f64) -> Option<f64> {
        let delay = self.design.delay;
        let beyond_delay = self.fractional_part(angle) * Complex64::cis(angle * delay.fract());
        Some((angle * delay - beyond_delay.arg()) / PI)
    }

    fn wet(&self, angle: f64) -> Complex64 {
        let around =
            self.fractional_part(angle) * Complex64::cis(-angle * self.design.delay.floor());
        self.design.feedback.response(around) * dc_blockers_response(self.rate_hz, angle)
    }
}

pub fn loudest_ringing(reach: &Reach) -> f64 {
    feedback::loudest_ringing(reach.highest_q)
}

/// Each trip around the loop takes at least 1 / (Q − ½) nepers.
pub fn ringing_frames(reach: &Reach, nepers: f64) -> f64 {
    let [lowest, _] = reach.angles();
    let period = TAU / lowest.min(TAU * MAX_PITCH_SHARE);
    let trip = if reach.filter.is_inverted { 0.5 * period } else { period };
    trip * (2.0 + nepers * (reach.highest_q - 0.5))
}
