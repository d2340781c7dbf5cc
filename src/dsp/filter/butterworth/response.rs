//! The Butterworth filter's response, from the z-domain coefficients of its sections.

use std::array;

use num_complex::Complex64;

use super::balanced::Relief;
use super::design::{Design, Steps, Voicing, flattened};
use crate::blocks::{Biquad, oversampled_response};
use crate::filter::controls::FilterControl::{Analog, Compensation};
use crate::filter::crossfade;
use crate::filter::model::Response;
use crate::filter::point::OperatingPoint;
use crate::filter::tuning::voicing;
use crate::settings::PerSection;

/// The sections of one cascade. A section that is not in use is `None`.
pub struct CascadeResponse {
    sections: PerSection<Option<Biquad>>,
    bell: Option<Biquad>,
    /// How far the guard has lowered the gain at the cutoff.
    pub guard_reduction_db: f64,
}

impl CascadeResponse {
    pub fn new(point: &OperatingPoint, is_analog: bool, relief: Relief) -> Self {
        let OperatingPoint { controls, g, inverse_q, .. } = *point;
        let as_set =
            voicing(g, inverse_q, inverse_q.powf(-controls[Compensation]), |it| controls[it]);
        let [n0, _, n2] = as_set.numerator;
        let voicing =
            Voicing { inverse_q: flattened(inverse_q, as_set.balance, n0 * n2), ..as_set };
        let steps = Steps {
            compensates: true,
            is_odd: true,
            shelves: true,
            is_analog,
            fades: true,
            is_bell: false,
        };
        let design = Design::new(&voicing, steps);
        let section = |i: usize| {
            (voicing.presence[i] > 0.0).then(|| design.section(i, relief.sections[i]).biquad())
        };
        let bell =
            |relief: f64| Design::new(&as_set, Steps { is_bell: true, ..steps }).section(0, relief);

        let section_db = |i: usize| {
            let damping_ratio =
                1.0 + voicing.guard * relief.sections[i] * (1.0 / voicing.inverse_q - 1.0);
            voicing.presence[i] * 20.0 * damping_ratio.log10()
        };
        let bell_db = |relief: f64| {
            let bell = bell(relief);
            20.0 * (1.0 + bell.feed * bell.numerator[1] / bell.r).log10()
        };
        let bell_reduction_db =
            if relief.bell > 0.0 { bell_db(0.0) - bell_db(relief.bell) } else { 0.0 };
        Self {
            sections: array::from_fn(section),
            bell: (as_set.balance > 0.0).then(|| bell(relief.bell).biquad()),
            guard_reduction_db: (0..relief.sections.len()).map(section_db).sum::<f64>()
                + bell_reduction_db,
        }
    }

    /// H(z), for a value of z⁻¹ at the rate that the sections run at.
    pub fn at(&self, delay: Complex64) -> Complex64 {
        self.sections
            .iter()
            .chain([&self.bell])
            .flatten()
            .map(|section| section.at(delay))
            .product()
    }
}

/// The digital cascade and the analog one.
pub struct Cascades {
    digital: CascadeResponse,
    analog: CascadeResponse,
    /// The share of the signal that goes through the analog cascade.
    analog_share: f64,
}

impl Cascades {
    /// `reliefs` are the guard's in the digital cascade and in the analog one.
    pub fn new(point: &OperatingPoint, reliefs: [Relief; 2]) -> Self {
        let analog = point.controls[Analog];
        Self {
            digital: CascadeResponse::new(point, false, reliefs[0]),
            analog: CascadeResponse::new(point, true, reliefs[1]),
            analog_share: analog * analog * crossfade::make_up([1.0 - analog, analog]),
        }
    }

    /// `analog` is the analog cascade's response, as a function of z⁻¹ at twice the rate.
    fn blend(
        &self,
        angle: f64,
        digital: Complex64,
        analog: impl Fn(Complex64) -> Complex64,
    ) -> Complex64 {
        match self.analog_share {
            0.0 => digital,
            share => digital * (1.0 - share) + oversampled_response(2, angle, analog) * share,
        }
    }
}

impl Response for Cascades {
    fn wet(&self, angle: f64) -> Complex64 {
        self.blend(angle, self.digital.at(Complex64::cis(-angle)), |delay| self.analog.at(delay))
    }

    fn dry(&self, angle: f64) -> Complex64 {
        self.blend(angle, Complex64::ONE, |_| Complex64::ONE)
    }

    fn relief_db(&self) -> f64 {
        if self.analog_share > 0.5 { &self.analog } else { &self.digital }.guard_reduction_db
    }
}
