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

use crate::blocks::{Bus, Fade, MAX_PAIRS, Oversampler, Run, Signal};
use crate::controls::Control;
use exciter::Exciter;
pub use gate::{CALM_Q, FeedbackGate, SILENT_WITHIN_S};
use kernel::{Kernel, Memory};
pub use kernel::{Tuned, response};
pub use parameters::{EXACT_Q, Parameters, SINGING_Q};

pub struct Circuits {
    /// The ladder, the diode ladder and Sallen-Key.
    each: [Circuit; 3],
    exciter: Exciter,
}

struct Circuit {
    oversampler: Oversampler<4>,
    memories: [Memory; MAX_PAIRS],
}

impl Circuits {
    pub fn new(rate_hz: f64) -> Self {
        let circuit =
            |()| Circuit { oversampler: Oversampler::new(), memories: Default::default() };
        Self { each: [(); 3].map(circuit), exciter: Exciter::new(rate_hz) }
    }

    pub fn prepare(&mut self, rate_hz: f64) {
        self.exciter = Exciter::new(rate_hz);
    }

    pub fn reset(&mut self) {
        self.each.iter_mut().for_each(Circuit::reset);
        self.exciter.reset();
    }

    pub fn is_silent(&self) -> bool {
        let mut running = self.each.iter().filter(|circuit| circuit.oversampler.is_running());
        running.all(|it| it.memories.iter().all(Memory::is_silent) && it.oversampler.is_silent())
    }

    /// Adds each that has a fade to the bus.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        tuned: Tuned,
        run: Run,
        input: Signal,
        fades: [Option<Fade>; 3],
        bus: &mut Bus,
    ) {
        if fades.iter().all(Option::is_none) {
            return self.reset();
        }
        let burst = self.exciter.draw(tuned.tuning, tuned.calm, run.frames);
        for (index, (circuit, fade)) in self.each.iter_mut().zip(fades).enumerate() {
            let Some(fade) = fade else {
                circuit.reset();
                continue;
            };
            let (oversampler, memories) = (&mut circuit.oversampler, &mut circuit.memories);
            let mut kernel = Kernel {
                circuit: Control::CIRCUITS[index],
                tuned,
                burst,
                pairs: run.pairs,
                memories,
            };
            apart!(simd, oversampler.process(simd, run, input, fade, &mut kernel, bus));
        }
    }
}

impl Circuit {
    fn reset(&mut self) {
        if self.oversampler.is_running() {
            self.oversampler.reset();
            self.memories = Default::default();
        }
    }
}
