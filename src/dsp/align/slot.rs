//! A slot makes one stage a pure delay.
//!
//! The stage's whole output is delayed, and the share of it that was resampled is corrected. So the
//! two shares are in phase all through a fade.

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::delay::Delay;
use super::equaliser::{Resampling, SLOT_FRAMES, TAPS};
use crate::resample::{self, MAX_SHORT_RUN, Quad};
use crate::run::{MAX_PAIRS, Track};
use crate::signals::Resampled;

/// The delay alone, for a wet and a dry track.
#[derive(Default)]
pub struct Pad {
    lines: [Delay<Quad, SLOT_FRAMES>; MAX_PAIRS],
    is_in_use: bool,
}

impl Pad {
    #[inline(always)]
    pub fn reset(&mut self) {
        if self.is_in_use {
            *self = Self::default();
        }
    }

    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        [wet, dry]: [&mut [Track]; 2],
        [pairs, frames]: [usize; 2],
    ) {
        self.is_in_use = true;
        for ((line, wet), dry) in self.lines[..pairs].iter_mut().zip(wet).zip(dry) {
            for (wet, dry) in wet.0[..frames].iter_mut().zip(&mut dry.0) {
                let late =
                    f32x4::load_array(simd, line.tick(resample::quad(simd, [*wet, *dry]))).widen();
                (*wet, *dry) = (late.0.to_array(), late.1.to_array());
            }
        }
    }
}

struct Corrector {
    taps: &'static [Quad; TAPS],
    /// The last frames of each pair that were resampled. `None` while the stage does not resample.
    histories: Option<[[Quad; TAPS - 1]; MAX_PAIRS]>,
}

/// For a stage with `KINDS` kinds of resampling.
pub struct Slot<const KINDS: usize> {
    pad: Pad,
    correctors: [Corrector; KINDS],
}

impl<const KINDS: usize> Slot<KINDS> {
    pub fn new(kinds: [Resampling; KINDS]) -> Self {
        let correctors = kinds.map(|kind| Corrector { taps: kind.correction(), histories: None });
        Self { pad: Pad::default(), correctors }
    }

    #[inline(always)]
    pub fn reset(&mut self) {
        if self.pad.is_in_use {
            self.pad.reset();
            self.correctors.iter_mut().for_each(|corrector| corrector.histories = None);
        }
    }

    /// `resampled` has the share of each kind that ran.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        [wet, dry]: [&mut [Track]; 2],
        resampled: [Option<&Resampled>; KINDS],
        [pairs, frames]: [usize; 2],
    ) {
        self.pad.process(simd, [wet, dry], [pairs, frames]);
        for (Corrector { taps, histories }, resampled) in self.correctors.iter_mut().zip(resampled)
        {
            let Some(resampled) = resampled else {
                *histories = None;
                continue;
            };
            let histories = histories.get_or_insert_with(|| [[[0.0; 4]; _]; _]);
            for (pair, history) in histories[..pairs].iter_mut().enumerate() {
                let mut line = [[0.0; 4]; TAPS - 1 + MAX_SHORT_RUN];
                line[..TAPS - 1].copy_from_slice(history);
                line[TAPS - 1..][..frames].copy_from_slice(&resampled[pair][..frames]);
                history.copy_from_slice(&line[frames..][..TAPS - 1]);
                for (n, window) in line.windows(TAPS).take(frames).enumerate() {
                    let [more_wet, more_dry] = resample::unpack(simd, convolve(simd, taps, window));
                    wet[pair].0[n] = [0, 1].map(|lane| wet[pair].0[n][lane] + more_wet[lane]);
                    dry[pair].0[n] = [0, 1].map(|lane| dry[pair].0[n][lane] + more_dry[lane]);
                }
            }
        }
    }
}

#[inline(always)]
fn convolve<S: Simd>(simd: S, taps: &[Quad; TAPS], window: &[Quad]) -> Quad {
    let (taps, window) = (taps.as_flattened().as_chunks().0, window.as_flattened().as_chunks().0);
    // Four sums, so that none waits for the last.
    let mut sums = [f32x8::splat(simd, 0.0); 4];
    for i in 0..TAPS / 2 {
        sums[i % 4] = f32x8::load_array(simd, taps[i])
            .mul_add(f32x8::load_array(simd, window[i]), sums[i % 4]);
    }
    let (even, odd) = ((sums[0] + sums[1]) + (sums[2] + sums[3])).split();
    (even + odd).to_array()
}
