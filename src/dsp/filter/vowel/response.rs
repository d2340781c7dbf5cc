//! The vowel filter's curve and its tail.

use std::array;
use std::f64::consts::PI;

use num_complex::Complex64;

use super::formants::{BANDWIDTHS_HZ, Formant, SPOKEN_HZ};
use crate::blocks::Biquad;
use crate::filter::controls::FilterControl;
use crate::filter::model::Response;
use crate::filter::point::OperatingPoint;
use crate::filter::reach::Reach;

pub struct VowelResponse {
    sections: [Biquad; 3],
    formants_hz: [f64; 3],
}

impl VowelResponse {
    pub fn new(point: &OperatingPoint) -> Self {
        let half_angle = PI * point.cutoff_hz / point.rate_hz;
        let formants: [Formant<f64>; 3] = array::from_fn(|index| {
            let spoken_hz = point.controls[FilterControl::FORMANTS[index]].exp2();
            Formant::new(index, spoken_hz, half_angle, point.inverse_q.powf(1.0 / 6.0))
        });
        let section = |index: usize| {
            Formant { g: formants[index].g.tan(), ..formants[index] }.section(index).biquad()
        };
        Self {
            sections: array::from_fn(section),
            formants_hz: formants.map(|it| it.g * point.rate_hz / PI),
        }
    }
}

impl Response for VowelResponse {
    fn peaks_hz(&self) -> Option<&[f64]> {
        Some(&self.formants_hz)
    }

    fn wet(&self, angle: f64) -> Complex64 {
        self.sections.iter().map(|section| section.at(Complex64::cis(-angle))).sum()
    }
}

/// The three formants' gains together, for a square wave.
pub fn loudest_ringing(reach: &Reach) -> f64 {
    7.0 * reach.highest_q.powf(1.0 / 6.0)
}

/// A formant loses r·sin(ω) / 2 nepers a frame. The first is slowest at the lowest cutoff, and the third
/// where it is pressed against the Nyquist frequency.
pub fn ringing_frames(reach: &Reach, nepers: f64) -> f64 {
    /// The highest that each formant is spoken.
    const HIGHEST_HZ: [f64; 3] = [730.0, 2290.0, 3010.0];

    let decay = |formant: usize, angle: f64| {
        let own_angle = (angle * HIGHEST_HZ[formant] / SPOKEN_HZ).min(0.98 * PI);
        0.5 * BANDWIDTHS_HZ[formant] / HIGHEST_HZ[formant] * own_angle.sin()
    };
    let decays = (0..3).flat_map(|formant| reach.angles().map(|angle| decay(formant, angle)));
    nepers * reach.highest_q.cbrt() / decays.fold(f64::MAX, f64::min)
}
