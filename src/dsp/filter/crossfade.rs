//! The fades between a filter's five forms: digital, analog and the three circuits.
//!
//! Each is faded on its way in and on its way out, and the sum is scaled so that a signal which they
//! all pass keeps its level.

use crate::blocks::{Curve, Fade};
use crate::controls::{Control, Controls};

pub const DIGITAL: usize = 0;
pub const ANALOG: usize = 1;
/// The first of three, in the order of [`Control::CIRCUITS`].
pub const CIRCUITS: usize = 2;
pub const FORMS: usize = 5;

/// Each form's gain on the way in, and on the way out.
#[inline(always)]
pub fn gains(value: impl Fn(Control) -> f64) -> [[f64; 2]; FORMS] {
    let [ladder, diode, sallen_key] = Control::CIRCUITS.map(&value);
    let clean = 1.0 - (ladder + diode + sallen_key);
    let scale = 1.0 / (clean.powi(2) + ladder.powi(2) + diode.powi(2) + sallen_key.powi(2));
    let analog = value(Control::Analog);
    let digital = 1.0 - analog;
    let clean_scale = scale / (digital.powi(2) + analog.powi(2));
    let [digital, analog] = [digital, analog].map(|it| [clean * it, clean * it * clean_scale]);
    let [ladder, diode, sallen_key] = [ladder, diode, sallen_key].map(|it| [it, it * scale]);
    [digital, analog, ladder, diode, sallen_key]
}

/// Whether a form is heard in this run.
pub fn is_in_use(controls: &Controls, form: usize) -> bool {
    let is_clean =
        !controls.any_in_use(Control::ANY_CIRCUIT) || controls.any_moves(Control::ANY_CIRCUIT);
    match form {
        DIGITAL => is_clean && !controls[Control::Analog].rests_at(1.0),
        ANALOG => is_clean && controls.any_in_use(Control::Analog.bit()),
        _ => controls.any_in_use(Control::CIRCUITS[form - CIRCUITS].bit()),
    }
}

#[derive(Default)]
pub struct Crossfade {
    curves: [[Curve; 2]; FORMS],
    /// The dry signal has nothing to go through beside the digital cascade, and takes both gains at once.
    pub digital_dry: Curve,
}

impl Crossfade {
    #[inline(never)]
    pub fn draw(&mut self, controls: &Controls, frames: usize) {
        let is_moving = controls.any_moves(Control::RESAMPLING);
        let curves = self.curves.as_flattened_mut();
        for n in 0..if is_moving { frames } else { 1 } {
            for (curve, &gain) in
                curves.iter_mut().zip(gains(|it| controls[it].at(n)).as_flattened())
            {
                match is_moving {
                    true => curve.edit(frames)[n] = gain,
                    false => _ = curve.hold(gain),
                }
            }
        }
        let [input, output] = &self.curves[DIGITAL];
        self.digital_dry.compute(frames, is_moving, |n| input.at(n) * output.at(n));
    }

    pub fn fade(&self, form: usize) -> Fade<'_> {
        let [input, output] = &self.curves[form];
        Fade { input, output }
    }
}
