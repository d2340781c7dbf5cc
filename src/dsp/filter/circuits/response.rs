//! A circuit's response to a quiet signal: its H(s), under the bilinear transform that the solver makes.

use num_complex::Complex64;

use super::kernel::{follower, quartered};
use super::parameters::Parameters;
use super::solver::Equations;
use crate::blocks::{Biquad, DcBlocker, oversampled_response};
use crate::filter::model::Response;
use crate::filter::point::OperatingPoint;

pub struct CircuitResponse {
    /// The circuit's H(s).
    analog: fn(&Parameters, Complex64) -> Complex64,
    parameters: Parameters,
    followers: Vec<Biquad>,
    /// tan(π·cutoff / rate), at the rate that the circuit runs at.
    g: f64,
    rate_hz: f64,
}

impl CircuitResponse {
    pub fn new<E: Equations>(point: &OperatingPoint) -> Self {
        let mut parameters = Parameters::new(|control| point.controls[control], 0.0);
        // While it sings, saturation holds its poles on the axis.
        parameters.rho = parameters.rho.min(0.999);
        let followers = parameters.presence[2..]
            .iter()
            .filter(|&&presence| E::HAS_FOLLOWERS && presence > 0.0)
            .map(|&presence| follower(point.g, parameters.numerator, presence).biquad())
            .collect();
        Self {
            analog: E::response,
            parameters,
            followers,
            g: quartered(point.g),
            rate_hz: point.rate_hz,
        }
    }
}

impl Response for CircuitResponse {
    fn wet(&self, angle: f64) -> Complex64 {
        let circuit = |delay: Complex64| {
            (self.analog)(&self.parameters, (1.0 - delay) / ((1.0 + delay) * self.g))
        };
        let followers: Complex64 =
            self.followers.iter().map(|it| it.at(Complex64::cis(-angle))).product();
        let dc = DcBlocker::low_pass_response(DcBlocker::CORNER_HZ, self.rate_hz, angle);
        oversampled_response(4, angle, circuit) * (1.0 - dc) * followers
    }

    fn dry(&self, angle: f64) -> Complex64 {
        oversampled_response(4, angle, |_| Complex64::ONE)
    }
}
