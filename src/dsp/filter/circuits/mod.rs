//! Three analog circuits that saturate inside their feedback. `docs/circuits.md` describes them.
//!
//! [`ladder`], [`diode`] and [`sallen_key`] each hold one's equations, and [`solver`] takes a step
//! of any. `kernel` runs one at four times the rate. The `gate` calms them on a silent track, and
//! the `exciter` starts them for a note.
//!
//! Signals are in units of twice the thermal voltage, and s is in units of the cutoff.
//!
//! The transistor ladder's equations are those of Antti Huovilainen, "Non-linear digital implementation
//! of the Moog ladder filter", DAFx 2004. The mixing of a ladder's stages follows chapter 4 of Vadim
//! Zavalishin, *The Art of VA Filter Design*, revision 1.1.1, 2015.

mod diode;
mod exciter;
mod gate;
mod kernel;
mod ladder;
pub mod parameters;
mod response;
mod sallen_key;
mod solver;
mod tail;
mod taps;

use enumset::enum_set;
use fearless_simd::dispatch;

use super::butterworth::cascade::Buffers;
use super::controls::FilterControl;
use super::model::{Context, Description, Sound};
use crate::blocks::{Bus, DcBlocker, Oversampler, Run};
pub use exciter::Exciter;
pub use gate::FeedbackGate;
use kernel::{Kernel, PairState, PairStates, Solver};
pub use parameters::SINGING_Q;
use response::CircuitResponse;
use solver::Equations;

pub static LADDER: Description = describe::<ladder::Ladder>();
pub static DIODE: Description = describe::<diode::Diode>();
pub static SALLEN_KEY: Description = describe::<sallen_key::SallenKey>();

const fn describe<E: Equations>() -> Description {
    Description {
        sound: || {
            Box::new(Circuit { solver: Solver::of::<E>(), oversampler: Oversampler::default() })
        },
        response: |point, _| Box::new(CircuitResponse::new::<E>(point)),
        loudest_ringing: tail::loudest_ringing::<E>,
        ringing_frames: tail::ringing_frames,
        dc_frames: Some(|reach, nepers| {
            DcBlocker::tail_frames(DcBlocker::CORNER_HZ, nepers, reach.rate_hz)
        }),
        cutoffs: enum_set!(FilterControl::Log2CutoffHz),
        is_circuit: true,
    }
}

struct Circuit {
    solver: Solver,
    oversampler: Oversampler<4, PairStates>,
}

impl Sound for Circuit {
    fn process_oversampled(&mut self, context: &Context, _buffers: &mut Buffers, bus: &mut Bus) {
        let &Context { level, run, tuning, playing, burst, input, fade } = context;
        let mut kernel = Kernel { solver: self.solver, tuning, playing, burst, pairs: run.pairs };
        dispatch!(level, simd => self.oversampler.process(simd, run, input, fade, &mut kernel, bus));
    }

    fn reset(&mut self) {
        self.oversampler.reset();
    }

    fn is_silent(&self, _run: &Run) -> bool {
        self.oversampler.is_silent(|pairs| pairs.iter().all(PairState::is_silent))
    }
}
