//! Vowel: three formants side by side. Dᵢ = sᵢ² + rᵢ·sᵢ + 1 is pre-warped at formant i, which lies at its
//! spoken frequency Fᵢ times the cutoff over 1 kHz.
//!
//! ```text
//! H = 2.5·√n · (r₁/D₁ − 0.7·r₂·s₂/D₂ + 0.35·r₃·s₃/D₃)        n = ∛Q        rᵢ = Bᵢ / (n·Fᵢ)
//! ```

pub mod formants;
mod response;

use enumset::enum_set;
use fearless_simd::{f64x2, prelude::*};

use super::controls::FilterControl::{self, Log2CutoffHz, Log2InverseQ};
use super::model::Description;
use super::network::{self, Coefficients, Guarded, Network, Place};
use super::tuning::Tuning;
use crate::blocks::{Curve, Integrators, MAX_PAIRS, Run, approx, section};
use formants::Formant;

pub static MODEL: Description = Description {
    sound: || Box::<Guarded<Vowel>>::default(),
    response: |point, _| Box::new(response::VowelResponse::new(point)),
    loudest_ringing: response::loudest_ringing,
    ringing_frames: response::ringing_frames,
    dc_frames: None,
    cutoffs: enum_set!(Log2CutoffHz),
    is_circuit: false,
};

#[derive(Default)]
struct Vowel {
    states: [[Integrators; 3]; MAX_PAIRS],
    /// Each side's three formants, over the run.
    curves: [[Formant<Curve>; 3]; 3],
}

impl Network for Vowel {
    const BLOCKS_DC: bool = false;

    #[inline(always)]
    fn begin_run<S: Simd>(&mut self, simd: S, tuning: &Tuning, run: &Run) {
        for (side, curves) in self.curves.iter_mut().enumerate() {
            if !run.pairs.iter().any(|pair| tuning.sides_of(pair.is_stereo).contains(&side)) {
                continue;
            }
            let resonance = tuning.controls.on_side(side, Log2InverseQ);
            for (index, Formant { g, r, feed }) in curves.iter_mut().enumerate() {
                let log2_hz = tuning.controls.on_side(side, FilterControl::FORMANTS[index]);
                r.edit(run.frames);
                feed.edit(run.frames);
                for first in g.rewrite(0..run.frames) {
                    let spoken_hz = approx::exp2(log2_hz.lanes(simd, first));
                    let width = approx::exp2(resonance.lanes(simd, first) * (1.0 / 6.0));
                    let formant = Formant::new(
                        index,
                        spoken_hz,
                        tuning.half_angle(side).lanes(simd, first),
                        width,
                    );
                    g.set(first, approx::tan(formant.g));
                    r.set(first, formant.r);
                    feed.set(first, formant.feed);
                }
            }
        }
    }

    #[inline(always)]
    fn tick<S: Simd>(
        &mut self,
        _coefficients: &Coefficients<f64x2<S>>,
        place: Place,
        input: f64x2<S>,
    ) -> f64x2<S> {
        let simd = input.simd;
        let read = inlined!(|left: &Curve, right: &Curve| f64x2::load_array(
            simd,
            [left.at(place.frame), right.at(place.frame)]
        ));
        let mut output = f64x2::splat(simd, 0.0);
        for (index, [band, low]) in self.states[place.pair].iter_mut().enumerate() {
            let (left, right) =
                (&self.curves[place.sides[0]][index], &self.curves[place.sides[1]][index]);
            let formant = Formant {
                g: read(&left.g, &right.g),
                r: read(&left.r, &right.r),
                feed: read(&left.feed, &right.feed),
            };
            let mut integrators = [f64x2::load_array(simd, *band), f64x2::load_array(simd, *low)];
            output += formant.section(index).tick(&mut integrators, input).0;
            [*band, *low] = [integrators[0].to_array(), integrators[1].to_array()];
        }
        output
    }

    fn scale(&mut self, factor: f64) {
        network::scale(self.states.as_flattened_mut().as_flattened_mut(), factor);
    }

    fn settle(&mut self) {
        self.states.as_flattened_mut().iter_mut().for_each(section::settle);
    }

    fn is_silent(&self) -> bool {
        self.states.as_flattened().iter().all(|state| *state == Integrators::default())
    }

    fn reset(&mut self) {
        self.states = Default::default();
    }
}
