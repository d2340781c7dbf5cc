//! The Butterworth filter.
//!
//! [`design`] gives each biquad its coefficients. [`cascade`] puts them in series under the `guard`,
//! and `kernels` compute the same thing faster. `analog` runs a second cascade at twice the rate, with
//! the `warp` undone, and Response fades between the two. `balanced` adds Balance to either.

mod analog;
pub mod balanced;
pub mod cascade;
pub mod design;
mod guard;
mod kernels;
mod response;
pub mod tail;
mod warp;

use enumset::enum_set;
use fearless_simd::dispatch;

use super::controls::FilterControl;
use super::crossfade;
use super::model::{Context, Description, GuardState, Sound};
use crate::blocks::{Bus, Curve, Fade, Oversampler, Run, Scaled};
use analog::Analog;
use balanced::BalancedCascade;
use cascade::{Buffers, Samples};
pub use response::CascadeResponse;

pub static MODEL: Description = Description {
    sound: || Box::<Butterworth>::default(),
    response: |point, guard| Box::new(response::Cascades::new(point, guard.cascades)),
    loudest_ringing: tail::loudest_ringing,
    ringing_frames: tail::ringing_frames,
    dc_frames: None,
    cutoffs: enum_set!(FilterControl::Log2CutoffHz),
    is_circuit: false,
};

/// The gains of one of the two cascades.
#[derive(Default)]
struct Gains {
    input: Curve,
    output: Curve,
}

impl Gains {
    /// Combines the whole model's `fade` with this cascade's part in it. `share` gives that part for a
    /// value of the control `analog`.
    fn compute(&mut self, fade: Fade, analog: &Curve, share: fn(f64) -> f64, frames: usize) {
        let is_moving = analog.steady().and(fade.output.steady()).is_none();
        self.input.compute(frames, is_moving, |n| fade.input.at(n) * share(analog.at(n)));
        self.output.compute(frames, is_moving, |n| {
            let analog = analog.at(n);
            fade.output.at(n) * share(analog) * crossfade::make_up([1.0 - analog, analog])
        });
    }

    fn fade(&self) -> Fade<'_> {
        Fade { input: &self.input, output: &self.output }
    }
}

#[derive(Default)]
struct Butterworth {
    digital: BalancedCascade,
    analog: Oversampler<2, BalancedCascade>,
    digital_gains: Gains,
    analog_gains: Gains,
}

impl Sound for Butterworth {
    /// Runs the digital cascade, unless the analog one has taken its place.
    fn process<'a>(&'a mut self, context: &Context<'a>, buffers: &mut Buffers) -> Option<Fade<'a>> {
        let &Context { level, run, tuning, mut fade, .. } = context;
        if tuning.controls.any_in_use(FilterControl::Analog) {
            let analog = &tuning.controls[FilterControl::Analog];
            self.digital_gains.compute(fade, analog, |analog| 1.0 - analog, run.frames);
            self.analog_gains.compute(fade, analog, |analog| analog, run.frames);
            if analog.is_steady_at(1.0) {
                self.digital.reset();
                return None;
            }
            fade = self.digital_gains.fade();
        } else {
            self.analog.reset();
        }
        let input = Scaled::new(context.input.wet, fade.input).apply(run, &mut buffers.input);
        let samples = Samples::of_run(run, input, &mut buffers.output);
        self.digital.process(level, tuning, samples, &mut buffers.scratch);
        Some(fade)
    }

    fn process_oversampled(&mut self, context: &Context, buffers: &mut Buffers, bus: &mut Bus) {
        let &Context { level, run, tuning, input, .. } = context;
        if tuning.controls.any_in_use(FilterControl::Analog) {
            let mut inner = Analog { tuning: tuning.doubled(), buffers };
            let fade = self.analog_gains.fade();
            dispatch!(level, simd => self.analog.process(simd, run, input, fade, &mut inner, bus));
        }
    }

    fn reset(&mut self) {
        self.digital.reset();
        self.analog.reset();
    }

    fn is_silent(&self, run: &Run) -> bool {
        self.digital.is_silent(run) && self.analog.is_silent(|cascade| cascade.is_silent(run))
    }

    fn guard_state(&self) -> GuardState {
        GuardState { cascades: [self.digital.relief(), self.analog.state.relief()], limited: 0.0 }
    }
}
