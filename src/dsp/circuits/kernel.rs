//! Runs one circuit over a run, at four times the rate.

use std::f64::consts::SQRT_2;

use fearless_simd::{f32x4, f32x8, prelude::*};
use num_complex::Complex64;

use super::knobs::Knobs;
use super::solver::{Equations, Lanes, State, Terms, before, opposite};
use super::vigil::Vigil;
use crate::controls::Control::{self, *};
use crate::filter::number::Number;
use crate::filter::section::{self, Section};
use crate::filter::tuning::Tuning;
use crate::resample::{self, Doubler, HalfBand, MAX_SHORT_RUN, Quad, Second, UNBIAS};
use crate::run::{LANES, MAX_PAIRS};
use crate::signals::{Paths, Resampled};

/// An unguarded stage before it can send anything. This is far into saturation, and far from overflow.
const LARGEST: f32 = 1e5;
/// A channel with nothing above this (−246 dBFS) has stopped ringing, and cannot start by itself.
const STILL: f32 = 1e-12;
/// Any smaller value would have a subnormal square.
const NEGLIGIBLE: f32 = 1e-18;
/// The controls that a circuit's terms depend on.
const SHAPE: u64 = Log2InverseQ.through(High) | Compensation.through(Presence3) | Log2Heat.bit();

/// One pair's state, in one circuit.
#[derive(Clone, Copy, Default)]
pub struct Memory {
    first: Doubler,
    second: HalfBand<Second, 2>,
    state: [[f32; 8]; 4],
    followers: [section::Memory; 2],
}

impl Memory {
    pub fn is_still(&self) -> bool {
        self.state == [[0.0; 8]; 4] && self.followers == [[[0.0; 2]; 2]; 2] && self.first.is_still()
    }
}

pub struct Job<'a> {
    pub tuning: &'a Tuning<'a>,
    pub vigil: &'a Vigil,
    /// What a note adds to the input.
    pub burst: Option<&'a [f32; MAX_SHORT_RUN]>,
    pub paths: &'a Paths<'a>,
    pub output: &'a mut Resampled,
}

/// tan(φ / 4), from tan φ.
#[inline(always)]
fn quartered<T: Number>(g: T) -> T {
    let half = g / ((g * g + 1.0).root() + 1.0);
    half / ((half * half + 1.0).root() + 1.0)
}

/// One of the clean sections at Q 1 that take a ladder to 36 and 48 dB/oct.
#[inline(always)]
fn follower(g: f64, numerator: [f64; 3], presence: f64) -> Section {
    let (numerator, through) = (numerator.map(|n| presence * n), 1.0 - presence * presence);
    Section { g, r: SQRT_2, numerator, feed: presence, through, weight: 0.0 }
}

impl Job<'_> {
    /// Adds the circuit's wet and dry signals to the output, faded in and out by `share`.
    #[inline(always)]
    pub fn run<S: Simd, E: Equations>(
        &mut self,
        simd: S,
        share: Control,
        memories: &mut [Memory; MAX_PAIRS],
    ) {
        if self.tuning.controls.any_in_use(share.bit()) {
            for (index, memory) in memories[..self.paths.pairs.len()].iter_mut().enumerate() {
                apart!(simd, self.run_pair::<S, E>(simd, share, index, memory));
            }
        }
    }

    #[inline(always)]
    fn run_pair<S: Simd, E: Equations>(
        &mut self,
        simd: S,
        share: Control,
        index: usize,
        memory: &mut Memory,
    ) {
        let (controls, paths, frames) = (self.tuning.controls, self.paths, self.paths.frames);
        let (share, pair) = (&controls[share], &paths.pairs[index]);
        let sides = self.tuning.sides_of(pair);
        let x1 = &mut [[0.0; 4]; MAX_SHORT_RUN][..frames];
        let x2 = &mut [[0.0; 4]; 2 * MAX_SHORT_RUN][..2 * frames];
        let x4 = &mut [[0.0; 4]; 4 * MAX_SHORT_RUN][..4 * frames];

        resample::pack(simd, [&paths.part[index], &paths.dry[index]], share, 0, x1);
        // A side is heard only where left and right differ.
        let sign = if pair.is_stereo && controls.glide(Mid).target() == 0.0 { -1.0 } else { 1.0 };
        for (quad, push) in x1.iter_mut().zip(self.burst.into_iter().flatten()) {
            (quad[0], quad[1]) = (quad[0] + push, quad[1] + sign * push);
        }
        memory.first.up(simd, x1, x2);
        memory.second.up(simd, x2, x4);
        apart!(simd, self.solve::<S, E>(simd, sides, &mut memory.state, x4));
        memory.second.down(simd, x4, x2);
        memory.first.down(simd, x2, x1);
        if E::HAS_FOLLOWERS {
            self.follow(simd, sides, &mut memory.followers, x1);
        }
        for (n, (sum, quad)) in self.output[index].iter_mut().zip(x1).enumerate() {
            let quad = f32x4::load_array(simd, *quad) + UNBIAS - UNBIAS;
            *sum = quad.mul_add(share.at(n) as f32, f32x4::load_array(simd, *sum)).to_array();
        }
    }

    /// One side's terms at one frame.
    #[inline(never)]
    fn design<E: Equations>(&self, side: usize, frame: usize) -> Terms<[f32; 4]> {
        let value = |control| self.tuning.controls.on_side(side, control).at(frame);
        let knobs = Knobs::new(value, self.vigil.calm.at(frame));
        E::design(&knobs).map(|row| row.map(|term| term as f32))
    }

    #[inline(always)]
    fn terms<S: Simd, E: Equations>(
        &self,
        simd: S,
        sides: [usize; 2],
        frame: usize,
    ) -> Terms<Lanes<S>> {
        let left = self.design::<E>(sides[0], frame);
        let is_split = sides[0] != sides[1] && self.tuning.controls.any_split(SHAPE);
        let right = if is_split { self.design::<E>(sides[1], frame) } else { left };
        let mut terms = [f32x8::splat(simd, 0.0); _];
        for (row, term) in terms.iter_mut().enumerate() {
            *term = f32x4::load_array(simd, left[row]).combine(f32x4::load_array(simd, right[row]));
        }
        terms
    }

    /// Replaces the wet lanes of four samples to a frame.
    #[inline(always)]
    fn solve<S: Simd, E: Equations>(
        &self,
        simd: S,
        sides: [usize; 2],
        memory: &mut [[f32; 8]; 4],
        samples: &mut [Quad],
    ) {
        let load = inlined!(|lanes: [f32; 8]| f32x8::load_array(simd, lanes));
        let spread =
            inlined!(|left, right| f32x4::splat(simd, left).combine(f32x4::splat(simd, right)));
        let mut g = [[0.0; MAX_SHORT_RUN]; 2];
        for lane in 0..2 {
            if lane == 1 && sides[0] == sides[1] {
                g[1] = g[0];
                break;
            }
            for first in (0..self.paths.frames).step_by(LANES) {
                let (early, late) =
                    quartered(self.tuning.g(sides[lane]).lanes(simd, first)).split();
                early.narrow(late).store_slice(&mut g[lane][first..][..LANES]);
            }
        }

        let is_changing =
            self.tuning.controls.any_moves(SHAPE) || self.vigil.calm.steady().is_none();
        let mut terms = self.terms::<S, E>(simd, sides, 0);
        let mut state = State {
            memory: load(memory[0]),
            guess: load(memory[1]),
            last: load(memory[2]),
            second: load(memory[3]),
        };
        for (frame, samples) in samples.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            if is_changing && frame > 0 {
                terms = self.terms::<S, E>(simd, sides, frame);
            }
            let g = spread(g[0][frame], g[1][frame]);
            let warp = (g * g).mul_add(E::WARP[1], E::WARP[0]).mul_add(g * g, 1.0);
            let g = (terms[1] * warp).mul_add(g, g);
            let mut size = state.memory.abs().max(state.second.abs());
            for quad in samples {
                let x = (spread(quad[0], quad[1]) + UNBIAS - UNBIAS).min(LARGEST).max(-LARGEST)
                    * terms[0];
                size = size.max(x.abs());
                let y = E::step(&terms, g, x, &mut state);
                let y = y + opposite(y);
                // The resampler's own bias keeps its state from the subnormals.
                let y = (y + before(y) + 1e-30).to_array();
                quad[..2].copy_from_slice(&[y[0], y[4]]);
            }
            // This goes by the frame and not by the run, since a circuit that sings would grow the
            // least leftover into a sound of its own.
            let size = size.max(opposite(size));
            let is_still = size.max(before(size)).simd_lt(STILL);
            let least =
                is_still.select(f32x8::splat(simd, f32::INFINITY), f32x8::splat(simd, NEGLIGIBLE));
            for value in [&mut state.memory, &mut state.guess, &mut state.last, &mut state.second] {
                *value = value.abs().simd_lt(least).select(f32x8::splat(simd, 0.0), *value);
            }
        }
        *memory = [
            state.memory.to_array(),
            state.guess.to_array(),
            state.last.to_array(),
            state.second.to_array(),
        ];
    }

    #[inline(always)]
    fn follow<S: Simd>(
        &self,
        simd: S,
        sides: [usize; 2],
        memories: &mut [section::Memory; 2],
        quads: &mut [Quad],
    ) {
        let controls = self.tuning.controls;
        for (memory, presence) in memories.iter_mut().zip([Presence2, Presence3]) {
            if controls[presence].rests_at(0.0) {
                *memory = Default::default();
                continue;
            }
            for (n, quad) in quads.iter_mut().enumerate() {
                let [mut wet, _] = resample::unpack(simd, *quad);
                for (lane, side) in sides.into_iter().enumerate() {
                    let numerator = Control::NUMERATOR.map(|it| controls.on_side(side, it).at(n));
                    let section =
                        follower(self.tuning.g(side).at(n), numerator, controls[presence].at(n));
                    wet[lane] = section.tick(memory, lane, wet[lane]).0;
                }
                resample::replace_wet(simd, quad, wet);
            }
            section::settle(memory);
        }
    }
}

/// The response to a quiet signal: H(s) under the bilinear transform that the solver makes.
pub fn response<E: Equations>(knobs: &Knobs, g: f64, angle: f64) -> Complex64 {
    // While it sings, saturation holds its poles on the axis.
    let knobs = Knobs { rho: knobs.rho.min(0.999), ..*knobs };
    let inner =
        |delay: Complex64| E::response(&knobs, (1.0 - delay) / ((1.0 + delay) * quartered(g)));
    let followers =
        knobs.presence[2..].iter().filter(|&&presence| E::HAS_FOLLOWERS && presence > 0.0);
    let follow = |&presence: &f64| {
        follower(g, knobs.numerator, presence).biquad().at(Complex64::cis(-angle))
    };
    super::resampling(angle, inner) * followers.map(follow).product::<Complex64>()
}
