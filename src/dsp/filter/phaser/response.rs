//! The phaser's curve and its tail.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::filter::controls::FilterControl::{Invert, Stages};
use crate::filter::feedback::{self, Feedback};
use crate::filter::model::Response;
use crate::filter::network::dc_blockers_response;
use crate::filter::point::OperatingPoint;
use crate::filter::reach::Reach;

pub struct PhaserResponse {
    g: f64,
    stages: f64,
    feedback: Feedback,
    rate_hz: f64,
}

impl PhaserResponse {
    pub fn new(point: &OperatingPoint) -> Self {
        Self {
            g: point.g,
            stages: 2.0 * (0.5 * point.controls[Stages]).round(),
            feedback: Feedback::new(point.inverse_q.sqrt(), point.controls[Invert]),
            rate_hz: point.rate_hz,
        }
    }

    /// The phase lag around the loop, in half turns. `angle` is in radians a frame.
    fn lag(&self, angle: f64) -> f64 {
        2.0 * self.stages * (0.5 * angle).tan().atan2(self.g) / PI
    }
}

impl Response for PhaserResponse {
    fn half_turns(&self, angle: f64) -> Option<f64> {
        Some(self.lag(angle))
    }

    fn wet(&self, angle: f64) -> Complex64 {
        self.feedback.response(Complex64::cis(-PI * self.lag(angle)))
            * dc_blockers_response(self.rate_hz, angle)
    }
}

pub fn loudest_ringing(reach: &Reach) -> f64 {
    feedback::loudest_ringing(reach.highest_q.sqrt())
}

/// Each trip around the loop takes at least 1 / q nepers. A trip takes longest at DC or at the Nyquist
/// frequency, where a stage delays by 1 / g or by g frames. The stages ring on after the last trip.
pub fn ringing_frames(reach: &Reach, nepers: f64) -> f64 {
    let [low, high] = reach.angles().map(|angle| (0.5 * angle).tan());
    let stage_frames = high.max(1.0 / low);
    let trips = 2.0 + nepers * (reach.highest_q.sqrt() - 0.5);
    stage_frames * (reach.filter.stages as f64 * trips + nepers)
}
