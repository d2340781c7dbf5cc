//! Three analog circuits that saturate inside their feedback. `docs/circuits.md` describes them.
//!
//! [`ladder`], [`diode`] and [`sallen_key`] each hold one's equations, and [`solver`] takes a step
//! of any. `kernel` runs one at four times the rate. The `gate` calms them on a silent track, and
//! the `exciter` starts them for a note.
//!
//! Signals are in units of twice the thermal voltage, and s is in units of the cutoff.

mod diode;
mod exciter;
mod gate;
mod kernel;
mod ladder;
mod parameters;
mod sallen_key;
mod solver;
mod taps;

use fearless_simd::Simd;

use super::crossfade::{self, CIRCUITS, Crossfade};
use crate::blocks::{Bus, Oversampler, Run, Signal};
use crate::controls::Control;
use exciter::Exciter;
pub use gate::{CALM_Q, FeedbackGate, SILENT_WITHIN_S};
use kernel::{Kernel, Memories, Memory};
pub use kernel::{Tuned, response};
pub use parameters::{EXACT_Q, Parameters, SINGING_Q};

#[derive(Default)]
pub struct Circuits {
    /// The ladder, the diode ladder and Sallen-Key.
    each: [Oversampler<4, Memories>; 3],
    exciter: Exciter,
}

impl Circuits {
    pub fn reset(&mut self) {
        self.each.iter_mut().for_each(Oversampler::reset);
        self.exciter.reset();
    }

    pub fn is_silent(&self) -> bool {
        self.each.iter().all(|it| it.is_silent(|memories| memories.iter().all(Memory::is_silent)))
    }

    /// Adds each that is in use to the bus.
    #[inline(never)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        tuned @ Tuned { tuning, calm }: Tuned,
        run: &Run,
        input: Signal,
        fades: &Crossfade,
        bus: &mut Bus,
    ) {
        if !tuning.controls.any_in_use(Control::ANY_CIRCUIT) {
            return self.reset();
        }
        let burst = self.exciter.draw(tuning, calm, run.frames);
        for (index, oversampler) in self.each.iter_mut().enumerate() {
            if crossfade::is_in_use(tuning.controls, CIRCUITS + index) {
                let (circuit, fade) = (Control::CIRCUITS[index], fades.fade(CIRCUITS + index));
                let mut kernel = Kernel { circuit, tuned, burst, pairs: run.pairs };
                apart!(simd, oversampler.process(simd, run, input, fade, &mut kernel, bus));
            } else {
                oversampler.reset();
            }
        }
    }
}
