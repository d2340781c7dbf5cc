//! The fades between a filter's models.
//!
//! Each is faded on its way in and on its way out, and the sum is scaled so that a signal which they
//! all pass keeps its level.

use super::models::Model;
use crate::blocks::{Bank, Curve, Fade};

/// What the outputs are scaled by, given each branch's gain on the way in.
#[inline(always)]
pub fn make_up(gains: impl IntoIterator<Item = f64>) -> f64 {
    1.0 / gains.into_iter().map(|gain| gain * gain).sum::<f64>()
}

/// Room for one model's gain on the way out. The models take turns with it.
#[derive(Default)]
pub struct Crossfade {
    output: Curve,
}

impl Crossfade {
    /// `fades` has each model's gain on the way in.
    #[inline(never)]
    pub fn fade<'a>(&'a mut self, fades: &'a Bank<Model>, model: Model, frames: usize) -> Fade<'a> {
        let input = &fades[model];
        let in_use = fades.in_use();
        self.output.compute(frames, fades.any_moves(in_use), |n| {
            input.at(n) * make_up(in_use.iter().map(|model| fades[model].at(n)))
        });
        Fade { input, output: &self.output }
    }
}
