//! DJ's curve and its tail.

use num_complex::Complex64;

use super::sweep::Half;
use crate::filter::butterworth::balanced::Relief;
use crate::filter::butterworth::design::legal_cutoff_hz;
use crate::filter::butterworth::{self, CascadeResponse};
use crate::filter::controls::FilterControl::{self, *};
use crate::filter::model::Response;
use crate::filter::point::OperatingPoint;
use crate::filter::reach::Reach;
use crate::settings::{self, FilterSettings, Mode};

pub struct Halves {
    /// Each half's sections, and the share of the signal that goes through them.
    halves: [(CascadeResponse, f64); 2],
    /// The cutoff of the half that is heard more.
    cutoff_hz: f64,
}

impl Halves {
    pub fn new(point: &OperatingPoint, reliefs: [Relief; 2]) -> Self {
        let point_of = |half: Half| {
            let shape = half.shape();
            let mut controls = point.controls;
            controls[Log2CutoffHz] = controls[shape.log2_cutoff_hz];
            controls[Log2InverseQ] *= controls[shape.resonance_share];
            controls[Compensation] = 0.0;
            controls[RootFloor] = 0.0;
            for (control, curve) in FilterControl::NUMERATOR.into_iter().zip(shape.numerator) {
                controls[control] = curve.last();
            }
            OperatingPoint::new(controls, point.side, point.rate_hz)
        };
        let halves = Half::BOTH.map(|half| {
            let cascade = CascadeResponse::new(&point_of(half), false, reliefs[half as usize]);
            (cascade, point.controls[half.presence_control()].powi(2))
        });
        Self { cutoff_hz: point_of(Half::of(halves[1].1 - halves[0].1)).cutoff_hz, halves }
    }
}

impl Response for Halves {
    fn cutoff_hz(&self) -> Option<f64> {
        Some(self.cutoff_hz)
    }

    fn relief_db(&self) -> f64 {
        self.halves.iter().map(|(cascade, share)| share * cascade.guard_reduction_db).sum()
    }

    fn wet(&self, angle: f64) -> Complex64 {
        self.halves
            .iter()
            .map(|(cascade, share)| 1.0 - share + cascade.at(Complex64::cis(-angle)) * share)
            .product()
    }
}

/// The most that `measure` finds in any half that Sweep can reach, each taken as a Butterworth filter.
fn worst(reach: &Reach, measure: impl Fn(&Reach) -> f64) -> f64 {
    let filter = FilterSettings {
        mode: Mode::LowPass,
        morph: 0.0,
        compensation: 0.0,
        response: settings::Response::Digital,
        ..reach.filter
    };
    let of_half = |half: Half| {
        let most = |value: fn(Half, f64) -> f64| {
            value(half, reach.sweeps[0]).max(value(half, reach.sweeps[1]))
        };
        // Both cutoffs rise with Sweep.
        let cutoff_hz = |end: usize| {
            let set_hz = half.log2_cutoff_hz(reach.sweeps[end], reach.rate_hz).exp2();
            legal_cutoff_hz(set_hz, reach.shift_octaves[end], reach.rate_hz)
        };
        let own = Reach {
            filter,
            highest_q: reach.highest_q.powf(most(Half::resonance_share)),
            cutoffs_hz: [0, 1].map(cutoff_hz),
            ..*reach
        };
        if most(Half::presence) > 0.0 { measure(&own) } else { 0.0 }
    };
    of_half(Half::LowPass).max(of_half(Half::HighPass))
}

pub fn loudest_ringing(reach: &Reach) -> f64 {
    worst(reach, butterworth::tail::loudest_ringing).max(1.0)
}

pub fn ringing_frames(reach: &Reach, nepers: f64) -> f64 {
    worst(reach, |half| butterworth::tail::ringing_frames(half, nepers))
}
