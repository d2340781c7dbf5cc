//! Drive: saturation at eight times the rate, before the filter or after it.
//!
//! At 0 dB it is out of the path. It fades in as a whole when Drive leaves 0, because the
//! oversampling turns the phase of the treble however little the curve bends.

pub mod curve;
mod saturator;

use fearless_simd::Simd;

use crate::blocks::{Bus, Curve, Fade, Oversampler, Run, Scaled, Signal};
use crate::controls::{Control, Controls};
use saturator::Saturator;
pub use saturator::{DC_CORNER_HZ, response};

pub struct Drive {
    /// The control that fades it in.
    position: Control,
    saturator: Saturator,
    oversampler: Oversampler<8>,
    /// The share of the input that goes around.
    around: Curve,
    bus: Bus,
}

impl Drive {
    pub fn new(position: Control, rate_hz: f64) -> Self {
        Self {
            position,
            saturator: Saturator::new(rate_hz),
            oversampler: Oversampler::new(),
            around: Curve::default(),
            bus: Bus::new(),
        }
    }

    pub fn prepare(&mut self, rate_hz: f64) {
        self.saturator.prepare(rate_hz);
    }

    pub fn reset(&mut self) {
        self.stop();
        self.bus.reset();
    }

    fn stop(&mut self) {
        if self.oversampler.is_running() {
            self.oversampler.reset();
            self.saturator.reset();
        }
    }

    pub fn is_silent(&self) -> bool {
        !self.oversampler.is_running()
            || (self.saturator.is_silent() && self.oversampler.is_silent())
    }

    /// How loud its input has lately been, for the editor.
    pub fn peak(&self) -> f64 {
        self.saturator.peak()
    }

    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        controls: &Controls,
        run: Run,
        input: Signal<'a>,
    ) -> Signal<'a> {
        if !controls.any_in_use(self.position.bit()) {
            self.stop();
            return self.bus.pass(run, Scaled::whole(input.wet), Scaled::whole(input.dry));
        }
        apart!(simd, self.saturate(simd, controls, run, input));
        self.bus.signal()
    }

    #[inline(always)]
    fn saturate<S: Simd>(&mut self, simd: S, controls: &Controls, run: Run, input: Signal) {
        let Self { position, saturator, oversampler, around, bus } = self;
        let share = &controls[*position];
        around.compute(run.frames, share.steady().is_none(), |n| 1.0 - share.at(n).powi(2));
        bus.begin(run, Scaled::new(input.wet, around), Scaled::new(input.dry, around));
        saturator.tune(simd, controls, run);
        oversampler.process(simd, run, input, Fade { input: share, output: share }, saturator, bus);
    }
}
