//! From the controls and the modulation to what the sections run on: g and 1/Q.

use std::f64::consts::PI;

use fearless_simd::{f64x8, prelude::*};

use super::controls::Controls;
use super::design::{legal_cutoff_hz, max_cutoff_hz, prewarp};
use super::layout::Layout;
use super::modulation::Offsets;
use super::settings::MIN_CUTOFF_HZ;
use super::{LANES, MAX_PAIRS, MAX_RUN, apart, approx};

/// A value for each frame of a run, padded so that a vector may start at any frame.
pub type Curve = [f64; MAX_RUN + LANES];

/// The tuning of a filter at rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub g: f64,
    pub inverse_q: f64,
}

/// The tuning of each frame of a run.
#[repr(align(64))]
pub struct Sweep {
    /// Left and right. The right one is valid only if `split`.
    pub g: [Curve; 2],
    pub inverse_q: Curve,
    pub split: bool,
    /// Which pairs are a left and its right. Both channels of any other follow the left.
    stereo: [bool; MAX_PAIRS],
}

impl Sweep {
    /// Whether the second channel of a pair follows the right side.
    #[inline(always)]
    pub fn splits(&self, pair: usize) -> bool {
        self.split && self.stereo[pair]
    }
}

#[derive(Clone, Copy)]
pub enum Tuning<'a> {
    Rest(Point),
    Sweep(&'a Sweep),
}

impl Tuning<'_> {
    #[inline(always)]
    pub fn g(self, frame: usize, pair: usize, lane: usize) -> f64 {
        match self {
            Self::Rest(point) => point.g,
            Self::Sweep(sweep) => sweep.g[lane * usize::from(sweep.splits(pair))][frame],
        }
    }

    #[inline(always)]
    pub fn inverse_q(self, frame: usize) -> f64 {
        match self {
            Self::Rest(point) => point.inverse_q,
            Self::Sweep(sweep) => sweep.inverse_q[frame],
        }
    }
}

pub struct Tuner {
    rate_hz: f64,
    /// The legal cutoffs, as log₂ of hertz.
    limits: [f64; 2],
    /// The last tuning at rest, after the logarithms of cutoff and 1/Q that it came from.
    rest: Option<([f64; 2], Point)>,
    sweep: Sweep,
    /// The logarithm of the 1/Q that fills the whole sweep, if one does.
    steady_resonance: Option<f64>,
}

impl Tuner {
    pub fn new(rate_hz: f64, layout: &Layout) -> Self {
        let stereo =
            std::array::from_fn(|i| layout.pairs().get(i).is_some_and(|pair| pair.is_stereo));
        Self {
            rate_hz,
            limits: [MIN_CUTOFF_HZ.log2(), max_cutoff_hz(rate_hz).log2()],
            rest: None,
            steady_resonance: None,
            sweep: Sweep { g: [[0.0; _]; 2], inverse_q: [1.0; _], split: false, stereo },
        }
    }

    /// The cutoff that runs when modulation adds `offset_octaves` to the control.
    pub fn cutoff_hz(&self, controls: &Controls, offset_octaves: f64) -> f64 {
        let log2_hz = controls.log2_cutoff_hz.value() + offset_octaves;
        legal_cutoff_hz(log2_hz.exp2(), self.rate_hz)
    }

    /// The tuning of the next `frames` frames.
    #[inline(always)]
    pub fn tune<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        offsets: Offsets,
        frames: usize,
    ) -> Tuning<'_> {
        let (cutoff, resonance) = (&controls.log2_cutoff_hz, &controls.log2_inverse_q);
        if let Offsets::Steady(octaves) = offsets
            && !cutoff.is_moving()
            && !resonance.is_moving()
        {
            let source = [cutoff.value() + octaves, resonance.value()];
            let point = match self.rest {
                Some((known, point)) if known == source => point,
                _ => self.come_to_rest(source),
            };
            return Tuning::Rest(point);
        }

        apart(
            simd,
            #[inline(always)]
            || self.trace(simd, controls, offsets, frames),
        );
        Tuning::Sweep(&self.sweep)
    }

    #[inline(always)]
    fn trace<S: Simd>(&mut self, simd: S, controls: &Controls, offsets: Offsets, frames: usize) {
        let vectors = frames.div_ceil(LANES);
        let ([lowest, highest], radians_per_hz) = (self.limits, PI / self.rate_hz);
        self.sweep.split = offsets.is_split();
        for side in 0..=usize::from(self.sweep.split) {
            // Short loops overlap their turns better than one long one would.
            let curve = &mut self.sweep.g[side].as_chunks_mut().0[..vectors];
            let mut cutoff = controls.log2_cutoff_hz.lanes(simd);
            for (index, log2_hz) in curve.iter_mut().enumerate() {
                let offset = match offsets {
                    Offsets::Steady(octaves) => f64x8::splat(simd, octaves),
                    Offsets::Moving { octaves, .. } => {
                        f64x8::load_array(simd, octaves[side].as_chunks().0[index])
                    }
                };
                *log2_hz = (cutoff.tick() + offset).max(lowest).min(highest).to_array();
            }
            for angle in curve.iter_mut() {
                *angle =
                    (approx::exp2(f64x8::load_array(simd, *angle)) * radians_per_hz).to_array();
            }
            for g in curve.iter_mut() {
                *g = approx::tan(f64x8::load_array(simd, *g)).to_array();
            }
        }

        let resonance = &controls.log2_inverse_q;
        if resonance.is_moving() {
            let mut glide = resonance.lanes(simd);
            for inverse_q in &mut self.sweep.inverse_q.as_chunks_mut().0[..vectors] {
                *inverse_q = approx::exp2(glide.tick()).to_array();
            }
            self.steady_resonance = None;
        } else if self.steady_resonance != Some(resonance.value()) {
            self.sweep.inverse_q.fill(resonance.value().exp2());
            self.steady_resonance = Some(resonance.value());
        }
    }

    #[cold]
    fn come_to_rest(&mut self, source: [f64; 2]) -> Point {
        let [cutoff_hz, inverse_q] = source.map(f64::exp2);
        let point = Point { g: prewarp(cutoff_hz, self.rate_hz), inverse_q };
        self.rest = Some((source, point));
        point
    }
}
