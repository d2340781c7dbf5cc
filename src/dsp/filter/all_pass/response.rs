//! The all-pass's curve and its tail.

use num_complex::Complex64;

use super::section;
use crate::blocks::Biquad;
use crate::filter::controls::FilterControl::Stages;
use crate::filter::model::Response;
use crate::filter::point::OperatingPoint;
use crate::filter::reach::Reach;

pub struct AllPassResponse {
    /// The denominator's coefficients of z⁻¹ and z⁻². The numerator has them in reverse.
    beta: [f64; 2],
    sections: u32,
}

impl AllPassResponse {
    pub fn new(point: &OperatingPoint) -> Self {
        let Biquad { beta, .. } = section::design(point.g, point.inverse_q).biquad();
        Self { beta, sections: (0.5 * point.controls[Stages]).round() as u32 }
    }
}

impl Response for AllPassResponse {
    fn wet(&self, angle: f64) -> Complex64 {
        let delay = Complex64::cis(-angle);
        let [beta1, beta2] = self.beta;
        (((delay + beta1) * delay + beta2) / ((delay * beta2 + beta1) * delay + 1.0))
            .powu(self.sections)
    }
}

/// The partials of a full-scale input may all be brought into step.
pub fn loudest_ringing(_reach: &Reach) -> f64 {
    8.0
}

/// A section loses at least r·sin(ω) / 2 nepers a frame, and delays by four of those time constants at
/// the most, which is two for each stage. The end of a chain's response spreads beyond the sum of its delays.
pub fn ringing_frames(reach: &Reach, nepers: f64) -> f64 {
    let [low, high] = reach.angles().map(f64::sin);
    let decay = low.min(high) / reach.highest_q.sqrt();
    (3.0 * reach.filter.stages as f64 + 1.5 * nepers) / decay
}
