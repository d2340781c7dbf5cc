//! Three analog circuits that saturate inside their feedback. `docs/circuits.md` describes them.
//!
//! [`ladder`], [`diode`] and [`sallen_key`] each hold one's equations, and [`solver`] takes a step
//! of any. `kernel` runs one at four times the rate. `vigil` calms them on a silent track, and
//! `strike` starts them for a note.
//!
//! Signals are in units of twice the thermal voltage, and s is in units of the cutoff.

mod diode;
mod kernel;
mod knobs;
mod ladder;
mod sallen_key;
mod solver;
mod strike;
mod taps;
mod vigil;

use fearless_simd::Simd;
use num_complex::Complex64;

use super::controls::{Control, Controls};
use super::filter::tuning::Tuning;
use super::resample::{Doubler, HalfBand, Second};
use super::run::MAX_PAIRS;
use super::signals::{Paths, Resampled};
use diode::Diode;
use kernel::{Job, Memory};
pub use knobs::{EXACT_Q, Knobs, SINGING_Q};
use ladder::Ladder;
use sallen_key::SallenKey;

use strike::Strike;
pub use vigil::{CALM_Q, SILENT_WITHIN_S, Vigil};

/// The state of each circuit, in the order of [`Control::CIRCUITS`].
pub struct Circuits {
    memories: [[Memory; MAX_PAIRS]; 3],
    /// The [`Control::bit`]s of those that ran last time.
    running: u64,
    strike: Strike,
}

impl Circuits {
    pub fn new(rate_hz: f64) -> Self {
        Self { memories: Default::default(), running: 0, strike: Strike::new(rate_hz) }
    }

    /// Finds which run, if any may. One that stops forgets its sound.
    #[inline(always)]
    pub fn select(&mut self, controls: Option<&Controls>) {
        if controls.is_none() && self.running == 0 {
            return;
        }
        let before = std::mem::take(&mut self.running);
        for (share, memories) in Control::CIRCUITS.into_iter().zip(&mut self.memories) {
            if controls.is_some_and(|controls| controls.any_in_use(share.bit())) {
                self.running |= share.bit();
            } else if before & share.bit() != 0 {
                *memories = Default::default();
            }
        }
        if self.running == 0 {
            self.strike.reset();
        }
    }

    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        self.running == 0 || self.memories.iter().all(|it| it[..pairs].iter().all(Memory::is_still))
    }

    /// Adds each one's wet and dry outputs to `output`.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        vigil: &Vigil,
        paths: &Paths,
        output: &mut Resampled,
    ) {
        let burst = self.strike.draw(tuning, vigil, paths.frames);
        let [ladder, diode, sallen_key] = &mut self.memories;
        let mut job = Job { tuning, vigil, burst, paths, output };
        job.run::<S, Ladder>(simd, Control::Ladder, ladder);
        job.run::<S, Diode>(simd, Control::Diode, diode);
        job.run::<S, SallenKey>(simd, Control::SallenKey, sallen_key);
    }
}

/// The response of the way up, `inner` and the way back. `inner` is a function of z⁻¹ at four times
/// the rate, and `angle` is in radians a frame.
pub fn resampling(angle: f64, inner: impl Fn(Complex64) -> Complex64) -> Complex64 {
    let second = |delay: Complex64| HalfBand::<Second, 2>::response(delay.sqrt(), &inner);
    Doubler::response(Complex64::cis(-angle / 2.0), second)
}

/// The response of one of [`Control::CIRCUITS`] to a quiet signal. `g` is for the host's rate.
pub fn response(circuit: Control, knobs: &Knobs, g: f64, angle: f64) -> Complex64 {
    match circuit {
        Control::Ladder => kernel::response::<Ladder>(knobs, g, angle),
        Control::Diode => kernel::response::<Diode>(knobs, g, angle),
        _ => kernel::response::<SallenKey>(knobs, g, angle),
    }
}
