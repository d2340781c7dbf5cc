//! Drive: saturation at eight times the rate, before the filter or after it.
//!
//! At 0 dB it is out of the path. It fades in as a whole when Drive leaves 0, because the
//! oversampling turns the phase of the treble however little the curve bends.

mod controls;
pub mod curve;
mod saturator;

use fearless_simd::Simd;

use crate::blocks::{Bank, Bus, Curve, Fade, Oversampler, Run, Signal, UNITY};
pub use controls::DriveControl;
pub use saturator::response;
use saturator::{Saturator, State};

#[derive(Default)]
pub struct Drive {
    pub controls: Bank<DriveControl>,
    saturator: Saturator,
    oversampler: Oversampler<8, State>,
    /// The share of the input that goes around.
    around: Curve,
    bus: Bus,
}

impl Drive {
    pub fn reset(&mut self) {
        self.oversampler.reset();
        self.bus.reset();
    }

    pub fn is_silent(&self) -> bool {
        self.oversampler.is_silent(State::is_silent)
    }

    /// How loud its input has lately been, for the editor.
    pub fn peak(&self) -> f64 {
        self.oversampler.state.peak()
    }

    #[inline(always)]
    pub fn process<'a, S: Simd>(&'a mut self, simd: S, run: &Run, input: Signal<'a>) -> Signal<'a> {
        let Self { controls, saturator, oversampler, around, bus } = self;
        if !controls.any_in_use(DriveControl::Share) {
            oversampler.reset();
            return bus.pass(run, input.times(&UNITY));
        }
        let share = &controls[DriveControl::Share];
        let fade = Fade { input: share, output: share };
        around.compute(run.frames, share.steady().is_none(), |n| 1.0 - share.at(n).powi(2));
        bus.begin(run, input.times(around));
        out_of_line!(simd, saturator.tune(simd, controls.sides(DriveControl::GainDb), run));
        out_of_line!(simd, oversampler.process(simd, run, input, fade, saturator, bus));
        bus.signal()
    }
}
