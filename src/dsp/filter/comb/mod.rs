//! Comb: the loop of `feedback.rs` around a delay of one period of the cutoff, with q = Q. Under Invert
//! the delay is half a period, which keeps the pitch and leaves the odd harmonics. Damping is a low-pass
//! in the loop.

mod design;
mod response;

use enumset::EnumSet;
use fearless_simd::{f64x2, prelude::*};

use super::model::Description;
use super::network::{self, Coefficients, Guarded, Network, Place};
use super::tuning::Tuning;
use crate::blocks::{MAX_PAIRS, Pair, Run, SILENT};
use crate::settings::MIN_CUTOFF_HZ;
use design::{Design, MAX_PITCH_SHARE, lagrange_weights};

pub static MODEL: Description = Description {
    sound: || Box::<Guarded<Comb>>::default(),
    response: |point, _| Box::new(response::CombResponse::new(point)),
    loudest_ringing: response::loudest_ringing,
    ringing_frames: response::ringing_frames,
    dc_frames: Some(network::dc_blockers_frames),
    cutoffs: EnumSet::empty(),
    is_circuit: false,
};

/// The frames that the interpolation reads beyond the delay, and one to write to.
const MARGIN: usize = 4;

struct Comb {
    /// A delay line for each pair, one after another. What they hold is to be multiplied by `scale`.
    lines: Vec<Pair>,
    /// The frames in one line, and the place in it that this frame writes to.
    length: usize,
    place: usize,
    /// It spares a ring that is being faded out a multiplication of every line on every frame.
    scale: f64,
    inverse_scale: f64,
    low_passes: [Pair; MAX_PAIRS],
    /// The frames until the last sound has left the lines.
    frames_to_silence: usize,
}

impl Default for Comb {
    /// It has no memory yet, and is silent until it has.
    fn default() -> Self {
        Self {
            lines: Vec::new(),
            length: 0,
            place: 0,
            scale: 1.0,
            inverse_scale: 1.0,
            low_passes: [[0.0; 2]; _],
            frames_to_silence: 0,
        }
    }
}

fn line_frames(rate_hz: f64) -> usize {
    (rate_hz / MIN_CUTOFF_HZ).max(MAX_PITCH_SHARE.recip()).ceil() as usize + MARGIN
}

impl Network for Comb {
    const BLOCKS_DC: bool = true;

    /// With too little room, the pitch stops short of the bottom.
    fn allocate(&mut self, rate_hz: f64, pairs: usize) {
        let frames = pairs * line_frames(rate_hz);
        if frames > self.lines.len() {
            *self = Self { lines: vec![[0.0; 2]; frames], ..Self::default() };
        }
    }

    fn begin_run<S: Simd>(&mut self, _simd: S, _tuning: &Tuning, run: &Run) {
        self.length = line_frames(run.rate_hz).min(self.lines.len() / run.pairs.len().max(1));
    }

    #[inline(always)]
    fn begin_frame(&mut self) {
        self.place = if self.place + 1 < self.length { self.place + 1 } else { 0 };
        self.frames_to_silence = self.frames_to_silence.saturating_sub(1);
    }

    #[inline(always)]
    fn tick<S: Simd>(
        &mut self,
        coefficients: &Coefficients<f64x2<S>>,
        place: Place,
        input: f64x2<S>,
    ) -> f64x2<S> {
        let simd = input.simd;
        let length = self.length;
        if length < 2 * MARGIN {
            return f64x2::splat(simd, 0.0);
        }
        let Design { feedback, delay, pole } = Design::new(coefficients);
        let delay = delay.max(2.0).min((length - MARGIN) as f64);
        let whole = delay.floor();
        let line = &mut self.lines[place.pair * length..][..length];
        let nearest = [whole[0] as usize - 1, whole[1] as usize - 1];
        let mut delayed = f64x2::splat(simd, 0.0);
        for (tap, weight) in lagrange_weights(delay - whole).into_iter().enumerate() {
            let read = inlined!(|lane: usize| {
                let age = nearest[lane] + tap;
                line[if age > self.place { self.place + length - age } else { self.place - age }]
                    [lane]
            });
            delayed = weight.mul_add(f64x2::load_array(simd, [read(0), read(1)]), delayed);
        }
        let low_pass = &mut self.low_passes[place.pair];
        let returned = f64x2::load_array(simd, *low_pass)
            .mul_add(pole, delayed * ((-pole + 1.0) * self.scale));
        *low_pass = returned.to_array();

        let u = feedback.feedback.mul_add(returned, feedback.feed * input);
        let is_heard = u.abs().simd_gt(SILENT);
        line[self.place] =
            is_heard.select(u * self.inverse_scale, f64x2::splat(simd, 0.0)).to_array();
        if is_heard.any_true() {
            self.frames_to_silence = length;
        }
        feedback.sign.mul_add(returned, u)
    }

    fn scale(&mut self, factor: f64) {
        network::scale(&mut self.low_passes, factor);
        self.scale *= factor;
        if self.scale < 1e-100 {
            network::scale(&mut self.lines, std::mem::replace(&mut self.scale, 1.0));
            network::settle(&mut self.lines);
        }
        self.inverse_scale = 1.0 / self.scale;
    }

    fn settle(&mut self) {
        network::settle(&mut self.low_passes);
    }

    fn is_silent(&self) -> bool {
        self.frames_to_silence == 0 && self.low_passes == [[0.0; 2]; MAX_PAIRS]
    }

    fn reset(&mut self) {
        if self.frames_to_silence > 0 {
            self.lines.fill([0.0; 2]);
        }
        *self = Self { lines: std::mem::take(&mut self.lines), ..Self::default() };
    }
}
