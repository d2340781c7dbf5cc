//! Drive: saturation at eight times the rate, before the filter or after it.
//!
//! At 0 dB it is out of the path. It fades in as a whole when Drive leaves 0, because the
//! resampling turns the phase of the treble however little the curve bends.

pub mod curve;

use std::f64::consts::TAU;

use fearless_simd::{f64x2, f64x8, prelude::*};
use num_complex::Complex64;

use super::align::{Resampling, Slot};
use super::controls::{Control, Controls};
use super::layout::ChannelPair;
use super::resample::{self, Doubler, HalfBand, Quad, Second, Third};
use super::run::{Curve, MAX_PAIRS, Pair, SILENT, Track};
use super::signals::{Paths, Resampled, Signals};
use curve::Shaper;

/// The curve is symmetrical, but makes DC of a wave that is not. This takes it away again.
/// The share 1 − k² of the input's own DC is left alone: all at 0 dB, where the stage must do nothing,
/// and none from 3 dB up.
pub const DC_CORNER_HZ: f64 = 5.0;

/// So many frames at eight times the rate stay in the first-level cache.
const CHUNK: usize = 32;

const PEAK_RELEASE_S: f64 = 0.12;

pub const BEFORE: usize = 0;
pub const AFTER: usize = 1;
/// The controls that fade the two positions in.
pub const POSITIONS: [Control; 2] = [Control::DriveBefore, Control::DriveAfter];

/// One pair's state, in one position.
#[derive(Clone, Copy, Default)]
struct Memory {
    first: Doubler,
    second: HalfBand<Second, 2>,
    third: HalfBand<Third, 1>,
    shaper: Shaper,
    dc: Pair,
}

/// A chunk at one, two, four and eight times the rate.
#[repr(C, align(64))]
struct Scratch([Quad; CHUNK], [Quad; 2 * CHUNK], [Quad; 4 * CHUNK], [Quad; 8 * CHUNK]);

pub struct Drive {
    dc_step: f64,
    memories: [[Memory; MAX_PAIRS]; 2],
    /// Whether each position ran last time.
    were_running: [bool; 2],
    /// These two are for the left and the right.
    curvature: [Curve; 2],
    makeup: [Curve; 2],
    /// The recent peak of the input, and what is left of it after a frame.
    peak: f64,
    peak_decay: f64,
    scratch: Scratch,
    slots: [Slot<1>; 2],
}

fn dc_step(rate_hz: f64) -> f64 {
    1.0 - (-TAU * DC_CORNER_HZ / rate_hz).exp()
}

impl Drive {
    pub fn new(rate_hz: f64) -> Self {
        let mut drive = Self {
            dc_step: 0.0,
            memories: Default::default(),
            were_running: [false; 2],
            curvature: Default::default(),
            makeup: Default::default(),
            peak: 0.0,
            peak_decay: 0.0,
            scratch: Scratch([[0.0; 4]; _], [[0.0; 4]; _], [[0.0; 4]; _], [[0.0; 4]; _]),
            slots: [(); 2].map(|()| Slot::new([Resampling::Drive])),
        };
        drive.prepare(rate_hz);
        drive
    }

    pub fn prepare(&mut self, rate_hz: f64) {
        self.dc_step = dc_step(rate_hz);
        self.peak_decay = (-1.0 / (PEAK_RELEASE_S * rate_hz)).exp();
    }

    /// How loud the input has lately been, for the editor.
    pub fn peak(&self) -> f64 {
        if self.were_running == [false; 2] || self.peak < 1e-4 { 0.0 } else { self.peak }
    }

    pub fn reset(&mut self) {
        self.run([false; 2], false);
    }

    /// Finds which positions run.
    #[inline(always)]
    pub fn select(&mut self, controls: &Controls) {
        let is_engaged = !controls.is_bypassed();
        let running = POSITIONS.map(|position| is_engaged && controls.any_in_use(position.bit()));
        self.run(running, is_engaged && controls.is_aligned);
    }

    /// Whatever stops forgets its sound.
    #[inline(always)]
    fn run(&mut self, running: [bool; 2], is_aligned: bool) {
        if !is_aligned {
            self.slots.iter_mut().for_each(Slot::reset);
        }
        for (position, memories) in self.memories.iter_mut().enumerate() {
            if self.were_running[position] && !running[position] {
                *memories = Default::default();
            }
        }
        self.were_running = running;
    }

    /// Whether silence in is sure to give silence out.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        let is_still = |it: &Memory| it.dc == [0.0; 2] && it.first.is_still();
        (0..2).all(|i| !self.were_running[i] || self.memories[i][..pairs].iter().all(is_still))
    }

    /// Saturates the signal [`BEFORE`] the filter or [`AFTER`] it, and gives the dry one the same phase.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        position: usize,
        pairs: &[ChannelPair],
        signals: &mut Signals,
    ) {
        if self.were_running[position] || controls.is_aligned {
            self.process_paths(simd, controls, position, signals.paths(controls, pairs));
        }
    }

    #[inline(never)]
    fn process_paths<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        position: usize,
        paths: Paths,
    ) {
        let Paths { pairs, part, dry, wet, frames, resampled } = paths;
        let wet = if position == BEFORE { part } else { wet };
        let mut resampled =
            resampled.map(|both| &mut both[0]).filter(|_| self.were_running[position]);
        if self.were_running[position] {
            let tracks = ([&mut *wet, &mut *dry], resampled.as_deref_mut());
            apart!(simd, self.saturate(simd, controls, position, pairs, tracks, frames));
        }
        if controls.is_aligned {
            let slot = &mut self.slots[position];
            apart!(
                simd,
                slot.process(simd, [wet, dry], [resampled.as_deref()], [pairs.len(), frames])
            );
        }
    }

    #[inline(always)]
    fn saturate<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        position: usize,
        pairs: &[ChannelPair],
        ([wet, dry], mut resampled): ([&mut [Track]; 2], Option<&mut Resampled>),
        frames: usize,
    ) {
        for side in 0..2 {
            let drive_db = controls.on_side(side, Control::DriveDb);
            self.curvature[side].derive(
                simd,
                drive_db,
                frames,
                inlined!(|db| curve::curvatures(db)),
            );
            self.makeup[side].derive(
                simd,
                &self.curvature[side],
                frames,
                inlined!(|k2: f64x8<S>| curve::makeup(k2)),
            );
        }
        self.peak = (self.peak * self.peak_decay.powi(frames as i32)).max(SILENT);
        let share = &controls[POSITIONS[position]];
        for (pair, (wet, dry)) in wet.iter_mut().zip(dry).enumerate().take(pairs.len()) {
            let right = usize::from(pairs[pair].is_stereo);
            for first in (0..frames).step_by(CHUNK) {
                let span = first..frames.min(first + CHUNK);
                let place = [position, pair, right];
                match &mut resampled {
                    None => self.process_chunk(simd, place, share, [wet, dry], span, |_, _| ()),
                    Some(resampled) => {
                        let note = inlined!(
                            |n: usize, both| resampled[pair][n] = resample::quad(simd, both)
                        );
                        self.process_chunk(simd, place, share, [wet, dry], span, note);
                    }
                }
            }
        }
    }

    /// `note` is given each frame's wet and dry share that has been resampled.
    #[inline(always)]
    fn process_chunk<S: Simd>(
        &mut self,
        simd: S,
        [position, pair, right]: [usize; 3],
        share: &Curve,
        [wet, dry]: [&mut Track; 2],
        span: std::ops::Range<usize>,
        mut note: impl FnMut(usize, [Pair; 2]),
    ) {
        let (memory, frames) = (&mut self.memories[position][pair], span.len());
        let curvature = [&self.curvature[0], &self.curvature[right]];
        let makeup = [&self.makeup[0], &self.makeup[right]];
        let Scratch(x1, x2, x4, x8) = &mut self.scratch;
        let (x1, x2) = (&mut x1[..frames], &mut x2[..2 * frames]);
        let (x4, x8) = (&mut x4[..4 * frames], &mut x8[..8 * frames]);
        resample::pack(simd, [wet, dry], share, span.start, x1);
        memory.first.up(simd, x1, x2);
        memory.second.up(simd, x2, x4);
        memory.third.up(simd, x4, x8);
        memory
            .shaper
            .process(simd, x8, |frame| curvature.map(|side| side.at(span.start + frame) as f32));
        memory.third.down(simd, x8, x4);
        memory.second.down(simd, x4, x2);
        memory.first.down(simd, x2, x1);

        let both =
            |[left, right]: [&Curve; 2], n| f64x2::load_array(simd, [left.at(n), right.at(n)]);
        let (mut dc, mut peak) =
            (f64x2::load_array(simd, memory.dc), f64x2::splat(simd, self.peak));
        for (n, quad) in span.zip(x1) {
            let [shaped, delayed] = resample::unpack(simd, *quad);
            let (x, y) = (
                f64x2::load_array(simd, wet.0[n]),
                both(makeup, n) * f64x2::load_array(simd, shaped),
            );
            // The stage is faded on its way in and on its way out.
            let (share, around) = (share.at(n), 1.0 - share.at(n) * share.at(n));
            let unwanted = y - (-both(curvature, n) + 1.0).max(0.0) * share * x;
            dc = dc.mul_add(1.0 - self.dc_step, unwanted * self.dc_step);
            wet.0[n] = x.mul_add(around, (y - dc) * share).to_array();
            dry.0[n] = [0, 1].map(|lane| around * dry.0[n][lane] + share * delayed[lane]);
            note(n, [((y - dc) * share).to_array(), delayed.map(|it| share * it)]);
            peak = peak.max(x.abs());
        }
        self.peak = peak.reduce_max();
        memory.dc = dc.to_array().map(|dc| if dc.abs() < SILENT { 0.0 } else { dc });
    }
}

/// The response of the way up and back. `angle` is in radians a frame.
pub fn resampling(angle: f64) -> Complex64 {
    let halfway = |delay: Complex64| (delay + 1.0) * 0.5;
    let third = |delay: Complex64| HalfBand::<Third, 1>::response(delay.sqrt(), halfway);
    let second = |delay: Complex64| HalfBand::<Second, 2>::response(delay.sqrt(), third);
    Doubler::response(Complex64::cis(-angle / 2.0), second)
}

/// The stage's response to a quiet signal, wet and dry.
pub fn response(curvature: f64, rate_hz: f64, angle: f64) -> [Complex64; 2] {
    let (delay, dry) = (Complex64::cis(-angle / 2.0), resampling(angle));
    let shaped = dry * curve::makeup(curvature);
    let step = dc_step(rate_hz);
    let dc = (shaped - (1.0 - curvature).max(0.0)) * step / (delay * delay * (step - 1.0) + 1.0);
    [shaped - dc, dry]
}
