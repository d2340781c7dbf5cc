//! All-pass: it delays what lies near the cutoff, and changes no level.
//!
//! ```text
//! H = ((s² − r·s + 1) / (s² + r·s + 1))^(stages / 2)        r = 2 / √Q
//! ```

mod response;
mod section;

use enumset::enum_set;
use fearless_simd::{f64x2, prelude::*};

use super::chain::{Chain, Chains};
use super::controls::FilterControl::{Log2CutoffHz, Stages};
use super::model::Description;
use super::network::{Coefficients, Guarded, Network, Place};
use super::tuning::Tuning;
use crate::blocks::{Pair, Run, Section};

pub static MODEL: Description = Description {
    sound: || Box::<Guarded<AllPass>>::default(),
    response: |point, _| Box::new(response::AllPassResponse::new(point)),
    loudest_ringing: response::loudest_ringing,
    ringing_frames: response::ringing_frames,
    dc_frames: None,
    cutoffs: enum_set!(Log2CutoffHz),
    is_circuit: false,
};

#[derive(Default)]
struct AllPass {
    chains: Chains,
}

/// Takes `x` through a section for every two states, and returns their output.
#[inline(always)]
fn advance<S: Simd>(states: &mut [Pair], section: &Section<f64x2<S>>, mut x: f64x2<S>) -> f64x2<S> {
    for [band, low] in states.as_chunks_mut().0 {
        let mut integrators = [f64x2::load_array(x.simd, *band), f64x2::load_array(x.simd, *low)];
        (x, _) = section.tick(&mut integrators, x);
        [*band, *low] = [integrators[0].to_array(), integrators[1].to_array()];
    }
    x
}

impl Network for AllPass {
    const BLOCKS_DC: bool = false;
    /// It adds no energy, but may give a loud mix higher peaks. Up to the ceiling's knee they stay.
    const LIMIT: f64 = 2.0;

    fn begin_run<S: Simd>(&mut self, _simd: S, tuning: &Tuning, run: &Run) {
        self.chains.begin_run(tuning.controls.smoother(Stages).target(), run);
    }

    #[inline(always)]
    fn begin_frame(&mut self) {
        self.chains.begin_frame();
    }

    #[inline(always)]
    fn tick<S: Simd>(
        &mut self,
        coefficients: &Coefficients<f64x2<S>>,
        place: Place,
        input: f64x2<S>,
    ) -> f64x2<S> {
        let Chain { whole, fading, presence } = self.chains.of_pair(place.pair);
        let section = section::design(coefficients.g, coefficients.inverse_q);
        let output = advance(whole, &section, input);
        if fading.is_empty() {
            return output;
        }
        output * (1.0 - presence * presence)
            + advance(fading, &section, output * presence) * presence
    }

    fn scale(&mut self, factor: f64) {
        self.chains.scale(factor);
    }

    fn settle(&mut self) {
        self.chains.settle();
    }

    fn is_silent(&self) -> bool {
        self.chains.is_silent()
    }

    fn reset(&mut self) {
        *self = Self::default();
    }
}
