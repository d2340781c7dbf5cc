//! Runs one circuit over a run, at four times the rate.

use std::f64::consts::SQRT_2;

use fearless_simd::{Level, dispatch, f32x4, f32x8, prelude::*};

use super::parameters::{Parameters, Playing};
use super::solver::{Equations, INPUT_GAIN, RETUNING, Rows, State, before, four, opposite};
use crate::blocks::{
    Block, ChannelPair, Curve, DcBlocker, LANES, MAX_PAIRS, MAX_SHORT_RUN, Number, Process, Quad,
    Run, Section, UNBIAS, narrow, replace_wet, section, unpack,
};
use crate::filter::controls::FilterControl::{self, Log2Heat, Log2InverseQ, Presence2, Presence3};
use crate::filter::tuning::Tuning;

/// An unguarded stage before it can send anything. This is far into saturation, and far from overflow.
const LARGEST: f32 = 1e5;
/// A channel with nothing above this (−246 dBFS) has stopped ringing, and cannot start by itself.
const STILL: f32 = 1e-12;
/// Any smaller value would have a subnormal square.
const NEGLIGIBLE: f32 = 1e-18;

/// One pair's state, in one circuit.
#[derive(Clone, Copy, Default)]
pub struct PairState {
    state: [[f32; 8]; 4],
    followers: [section::Integrators; 2],
    /// The tanh curves are symmetrical, but make DC of a wave that is not.
    dc_blocker: DcBlocker,
}

pub type PairStates = [PairState; MAX_PAIRS];

impl PairState {
    pub fn is_silent(&self) -> bool {
        self.state == [[0.0; 8]; 4]
            && self.followers == [[[0.0; 2]; 2]; 2]
            && self.dc_blocker.is_silent()
    }
}

/// [`Kernel::solve`] for one circuit's equations.
type Solve = fn(&Kernel, Level, [usize; 2], &Curve, &mut [[f32; 8]; 4], &mut [[Quad; 4]]);

/// The part of a kernel that differs between the circuits. They share one copy of all the rest.
#[derive(Clone, Copy)]
pub struct Solver {
    solve: Solve,
    has_followers: bool,
}

impl Solver {
    pub fn of<E: Equations>() -> Self {
        Self {
            solve: |kernel, level, sides, leak, state, frames| dispatch!(level, simd => kernel.solve::<_, E>(simd, sides, leak, state, frames)),
            has_followers: E::HAS_FOLLOWERS,
        }
    }
}

pub struct Kernel<'a> {
    pub solver: Solver,
    pub tuning: &'a Tuning<'a>,
    pub playing: &'a Playing<'a>,
    /// What a note adds to the input.
    pub burst: Option<&'a Curve>,
    pub pairs: &'a [ChannelPair],
}

/// tan(φ / 4), from tan φ.
#[inline(always)]
pub fn quartered<T: Number>(g: T) -> T {
    let half = g / ((g * g + 1.0).root() + 1.0);
    half / ((half * half + 1.0).root() + 1.0)
}

/// One of the clean sections at Q 1 that take a ladder to 36 and 48 dB/oct.
pub fn follower(g: f64, numerator: [f64; 3], presence: f64) -> Section {
    let (numerator, through) = (numerator.map(|n| presence * n), 1.0 - presence * presence);
    Section { g, r: SQRT_2, numerator, feed: presence, through, weight: 0.0 }
}

impl Process<4, PairStates> for Kernel<'_> {
    fn start(&mut self, pair: usize, input: &mut [Quad]) {
        let Some(burst) = self.burst else { return };
        // A side is heard only where left and right differ.
        let sign = if self.playing.is_side_only && self.pairs[pair].is_stereo { -1.0 } else { 1.0 };
        for (n, quad) in input.iter_mut().enumerate() {
            let push = burst.at(n) as f32;
            (quad[0], quad[1]) = (quad[0] + push, quad[1] + sign * push);
        }
    }

    #[inline(always)]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        all: &mut PairStates,
        run: &Run,
        blocks: &mut [Block<4>],
    ) {
        for ((memory, block), pair) in all.iter_mut().zip(blocks).zip(run.pairs) {
            let sides = self.tuning.sides_of(pair.is_stereo);
            let (state, frames) = (&mut memory.state, &mut block.0[..run.frames]);
            (self.solver.solve)(self, simd.level(), sides, run.leak, state, frames);
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        simd: S,
        all: &mut PairStates,
        run: &Run,
        pair: usize,
        output: &mut [Quad],
    ) {
        let tuning = self.tuning;
        let controls = tuning.controls;
        let sides = tuning.sides_of(self.pairs[pair].is_stereo);
        for (memory, presence) in all[pair].followers.iter_mut().zip([Presence2, Presence3]) {
            if !self.solver.has_followers || controls[presence].is_steady_at(0.0) {
                *memory = Default::default();
                continue;
            }
            for (n, quad) in output.iter_mut().enumerate() {
                let [mut wet, _] = unpack(simd, *quad);
                for (lane, side) in sides.into_iter().enumerate() {
                    let numerator =
                        FilterControl::NUMERATOR.map(|it| controls.on_side(side, it).at(n));
                    let section =
                        follower(tuning.g(side).at(n), numerator, controls[presence].at(n));
                    wet[lane] = section.tick_lane(memory, lane, wet[lane]);
                }
                memory.as_flattened_mut().iter_mut().for_each(|state| *state *= run.leak.at(n));
                replace_wet(simd, quad, wet);
            }
            section::settle(memory);
        }
        let step = DcBlocker::step(DcBlocker::CORNER_HZ, run.rate_hz);
        let mut dc_blocker = all[pair].dc_blocker;
        for (n, quad) in output.iter_mut().enumerate() {
            let [wet, _] = unpack(simd, *quad);
            let dc = dc_blocker.follow(wet, step, run.leak.at(n));
            replace_wet(simd, quad, [wet[0] - dc[0], wet[1] - dc[1]]);
        }
        dc_blocker.settle();
        all[pair].dc_blocker = dc_blocker;
    }
}

/// Each row of one side's terms, for each frame of a vector.
type Table = Rows<[[f32; 4]; LANES]>;

impl Kernel<'_> {
    /// Designs the frames from `first` on.
    #[inline(always)]
    fn design<S: Simd, E: Equations>(&self, simd: S, side: usize, first: usize, table: &mut Table) {
        let value =
            inlined!(|control| self.tuning.controls.on_side(side, control).lanes(simd, first));
        let terms = E::design(&Parameters::new(value, self.playing.calm.lanes(simd, first)));
        for (row, stages) in table.iter_mut().zip(&terms).take(E::ROWS) {
            let [a, b, c, d] = four(inlined!(|stage: usize| narrow(stages[stage])));
            // From a vector for each stage to four stages for each frame.
            let ((ac_early, ac_late), (bd_early, bd_late)) = (a.interleave(c), b.interleave(d));
            let (early, late) = (ac_early.interleave(bd_early), ac_late.interleave(bd_late));
            let vectors =
                [early.0.to_array(), early.1.to_array(), late.0.to_array(), late.1.to_array()];
            row.as_flattened_mut().copy_from_slice(vectors.as_flattened());
        }
    }

    /// Replaces the wet lanes of four samples to a frame.
    #[inline(always)]
    fn solve<S: Simd, E: Equations>(
        &self,
        simd: S,
        sides: [usize; 2],
        leak: &Curve,
        memory: &mut [[f32; 8]; 4],
        frames: &mut [[Quad; 4]],
    ) {
        let spread =
            inlined!(|left, right| f32x4::splat(simd, left).combine(f32x4::splat(simd, right)));
        let mut g = [[0.0; MAX_SHORT_RUN]; 2];
        for lane in 0..2 {
            if lane == 1 && sides[0] == sides[1] {
                g[1] = g[0];
                break;
            }
            for first in (0..frames.len()).step_by(LANES) {
                let lanes = quartered(self.tuning.g(sides[lane]).lanes(simd, first));
                narrow(lanes).store_slice(&mut g[lane][first..][..LANES]);
            }
        }

        let controls = self.tuning.controls;
        let design_controls = FilterControl::SHAPE | FilterControl::FADES | Log2InverseQ | Log2Heat;
        let is_changing =
            controls.any_moves(design_controls) || self.playing.calm.steady().is_none();
        let right = usize::from(sides[0] != sides[1] && controls.any_split(design_controls));
        let mut tables: [Table; 2] = [[[[0.0; 4]; _]; _]; _];
        let mut terms = [f32x8::splat(simd, 0.0); _];
        let mut state = State::from(four(inlined!(|i: usize| f32x8::load_array(simd, memory[i]))));
        for (frame, samples) in frames.iter_mut().enumerate() {
            if is_changing || frame == 0 {
                for (table, side) in
                    tables[..=right].iter_mut().zip(sides).filter(|_| frame % LANES == 0)
                {
                    out_of_line!(simd, self.design::<S, E>(simd, side, frame, table));
                }
                for (row, term) in terms.iter_mut().enumerate().take(E::ROWS) {
                    let left = f32x4::load_array(simd, tables[0][row][frame % LANES]);
                    *term =
                        left.combine(f32x4::load_array(simd, tables[right][row][frame % LANES]));
                }
            }
            let g = spread(g[0][frame], g[1][frame]);
            let warp = (g * g).mul_add(E::WARP[1], E::WARP[0]).mul_add(g * g, 1.0);
            let g = (terms[RETUNING] * warp).mul_add(g, g);
            let mut size = state.memory.abs().max(state.second.abs());
            for quad in samples {
                let x = (spread(quad[0], quad[1]) + UNBIAS - UNBIAS).min(LARGEST).max(-LARGEST)
                    * terms[INPUT_GAIN];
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
            for value in state.each_mut() {
                *value = value
                    .abs()
                    .simd_lt(least)
                    .select(f32x8::splat(simd, 0.0), *value * leak.at(frame) as f32);
            }
        }
        for (memory, value) in memory.iter_mut().zip(state.each_mut()) {
            *memory = value.to_array();
        }
    }
}
