//! Phaser: the loop of `feedback.rs` around first-order all-passes, with q = √Q.
//!
//! ```text
//! A = ((1 − s) / (1 + s))^stages, pre-warped at the cutoff
//! ```
//!
//! The loop has no delay in it, and is solved for the stages' instantaneous response. It also has a peak
//! at the Nyquist frequency, which fast modulation would make loud if q were Q itself.

mod response;

use enumset::enum_set;
use fearless_simd::{f64x2, prelude::*};

use super::chain::{Chain, Chains};
use super::controls::FilterControl::{Log2CutoffHz, Stages};
use super::feedback::Feedback;
use super::model::Description;
use super::network::{self, Coefficients, Guarded, Network, Place};
use super::tuning::Tuning;
use crate::blocks::{Pair, Run};

pub static MODEL: Description = Description {
    sound: || Box::<Guarded<Phaser>>::default(),
    response: |point, _| Box::new(response::PhaserResponse::new(point)),
    loudest_ringing: response::loudest_ringing,
    ringing_frames: response::ringing_frames,
    dc_frames: Some(network::dc_blockers_frames),
    cutoffs: enum_set!(Log2CutoffHz),
    is_circuit: false,
};

#[derive(Default)]
struct Phaser {
    chains: Chains,
}

/// The gain and the offset with which trapezoidal stages of (a + z⁻¹) / (1 + a·z⁻¹) will answer their
/// next input.
#[inline(always)]
fn instantaneous_response<S: Simd>(states: &[Pair], a: f64x2<S>) -> [f64x2<S>; 2] {
    let mut gain = f64x2::splat(a.simd, 1.0);
    let mut offset = f64x2::splat(a.simd, 0.0);
    for state in states {
        gain *= a;
        offset = offset.mul_add(a, (-a + 1.0) * f64x2::load_array(a.simd, *state));
    }
    [gain, offset]
}

/// Takes `x` through the stages, and returns their output.
#[inline(always)]
fn advance<S: Simd>(states: &mut [Pair], a: f64x2<S>, mut x: f64x2<S>) -> f64x2<S> {
    for state in states {
        let s = f64x2::load_array(a.simd, *state);
        *state = x.mul_sub(a + 1.0, a * s).to_array();
        x = x.mul_add(a, (-a + 1.0) * s);
    }
    x
}

impl Network for Phaser {
    const BLOCKS_DC: bool = true;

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
        let a = (coefficients.g - 1.0) / (coefficients.g + 1.0);
        let [mut gain, mut offset] = instantaneous_response(whole, a);
        if !fading.is_empty() {
            let [more_gain, more_offset] = instantaneous_response(fading, a);
            let through = (more_gain - 1.0) * (presence * presence) + 1.0;
            gain *= through;
            offset = offset * through + more_offset * presence;
        }
        let Feedback { feed, sign, feedback } =
            Feedback::new(coefficients.inverse_q.sqrt(), coefficients.invert);
        let scale = f64x2::splat(a.simd, 1.0) / (-feedback).mul_add(gain, 1.0);
        let u = feedback.mul_add(offset, feed * input) * scale;
        let after_whole = advance(whole, a, u);
        advance(fading, a, after_whole * presence);
        sign.mul_add(gain.mul_add(u, offset), u)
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
