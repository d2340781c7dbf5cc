//! A circuit's response to a quiet signal: its H(s), under the bilinear transform that the solver makes.

use num_complex::Complex64;

use super::diode::Diode;
use super::kernel::{follower, quartered};
use super::ladder::Ladder;
use super::parameters::Parameters;
use super::sallen_key::SallenKey;
use super::solver::Equations;
use super::topology::Topology;
use crate::blocks::{DcBlocker, oversampled_response};
use crate::filter::point::OperatingPoint;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Response {
    topology: Topology,
    parameters: Parameters,
    /// tan(π·cutoff / rate), at the host's rate.
    g: f64,
    rate_hz: f64,
}

impl Response {
    pub fn new(topology: Topology, point: &OperatingPoint) -> Self {
        let mut parameters = Parameters::new(|control| point.controls[control], 0.0);
        // While it sings, saturation holds its poles on the axis.
        parameters.rho = parameters.rho.min(0.999);
        Self { topology, parameters, g: point.g, rate_hz: point.rate_hz }
    }

    /// The wet response and the dry one. `angle` is in radians a frame.
    pub fn at(&self, angle: f64) -> [Complex64; 2] {
        let Self { topology, ref parameters, g, rate_hz } = *self;
        let analog = match topology {
            Topology::Ladder => Ladder::response,
            Topology::Diode => Diode::response,
            Topology::SallenKey => SallenKey::response,
        };
        let inner =
            |delay: Complex64| analog(parameters, (1.0 - delay) / ((1.0 + delay) * quartered(g)));
        let followers: Complex64 = parameters.presence[2..]
            .iter()
            .filter(|&&presence| topology.has_followers() && presence > 0.0)
            .map(|&presence| {
                follower(g, parameters.numerator, presence).biquad().at(Complex64::cis(-angle))
            })
            .product();
        let dc_blocker = 1.0 - DcBlocker::low_pass_response(DcBlocker::CORNER_HZ, rate_hz, angle);
        [
            oversampled_response(4, angle, inner) * dc_blocker * followers,
            oversampled_response(4, angle, |_| Complex64::ONE),
        ]
    }
}
