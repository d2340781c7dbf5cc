//! A silent circuit stays silent, however high its feedback. So a held note starts it with a short
//! burst at the cutoff, which takes it most of the way to its full voice.

use std::f64::consts::{PI, TAU};

use super::parameters::{Parameters, Playing, rho};
use crate::blocks::{Curve, Run};
use crate::filter::controls::FilterControl;
use crate::filter::tuning::{LEFT, Tuning};
use crate::settings::Circuit;

/// A burst lasts for at least so many cycles.
const LEAST_CYCLES: f64 = 2.0;
/// A burst lasts for at least so long.
const LEAST_S: f64 = 0.004;
/// A burst's amplitude times its cycles, at Heat 0 dB and Q 1000.
const STRENGTH: f64 = 0.11;

#[derive(Default)]
pub struct Exciter {
    /// The circuit that is set, if any is.
    pub chosen: Option<Circuit>,
    /// The circuit that a note is keeping going.
    singing: Option<Circuit>,
    /// From 0 to 1 through a burst, and 1 between them.
    progress: f64,
    angle: f64,
    samples: Curve,
}

impl Exciter {
    pub fn reset(&mut self) {
        self.singing = None;
        self.progress = 1.0;
    }

    /// What to add to the circuits' input in this run, if anything.
    #[inline(always)]
    pub fn process(
        &mut self,
        has_circuit: bool,
        tuning: &Tuning,
        playing: &Playing,
        run: &Run,
    ) -> Option<&Curve> {
        if !has_circuit {
            self.reset();
            return None;
        }
        self.excite(tuning, playing, run)
    }

    fn excite(&mut self, tuning: &Tuning, playing: &Playing, run: &Run) -> Option<&Curve> {
        let chosen = self.chosen;
        let &Playing { calm, is_note_held, .. } = playing;
        let controls = tuning.controls;
        let parameters = |n: usize| Parameters::new(|control| controls[control].at(n), calm.at(n));
        let singing = |n: usize| chosen.filter(|_| is_note_held && parameters(n).rho > 1.0);
        let is_steady =
            calm.steady().is_some() && controls[FilterControl::Log2InverseQ].steady().is_some();
        let can_change = !is_steady && is_note_held;
        if self.progress >= 1.0 && !can_change && singing(0) == self.singing {
            return None;
        }
        for (n, sample) in self.samples.edit(run.frames).iter_mut().enumerate() {
            let now = singing(n);
            let is_new = std::mem::replace(&mut self.singing, now) != now;
            if is_new && now.is_some() && self.progress >= 1.0 {
                (self.progress, self.angle) = (0.0, 0.0);
            }
            *sample = 0.0;
            if self.progress < 1.0 {
                let (parameters, turn) = (parameters(n), 2.0 * tuning.g(LEFT).at(n).atan());
                let cycles = LEAST_CYCLES.max(LEAST_S * run.rate_hz * turn / TAU);
                // The voice of a circuit grows as the root of its excess feedback.
                let voice = (10.0 * (rho(parameters.log2_q) - 1.0)).max(0.01).sqrt()
                    / parameters.log2_heat.exp2();
                let window = (PI * self.progress).sin().powi(2);
                *sample = STRENGTH * voice / cycles * window * self.angle.sin();
                self.angle += turn;
                self.progress += turn / (TAU * cycles);
            }
        }
        Some(&self.samples)
    }
}
