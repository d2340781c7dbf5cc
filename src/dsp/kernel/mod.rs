//! Fast forms of the cascade, for spans in which the guard and the form hold still.
//!
//! A recursive filter is bound by the latency of its feedback, not by its arithmetic. Both kernels
//! put two channels in a vector and take a sample through all sections in one loop, so that every
//! recursion overlaps the others. `Cascade::process_plainly` is what they must agree with.

mod rest;
mod sweep;
#[cfg(test)]
pub mod tests;

use std::ops::Range;

use fearless_simd::Simd;

use super::design::MAX_SECTIONS;
use super::guard::{Damping, PerSection};
use super::section::Section;
use super::settings::{Mode, Settings, Slope};
use super::tuning::Tuning;
use super::{MAX_PAIRS, Track};

/// The sections of one pair of channels.
pub type Chain = [Section; MAX_SECTIONS];

const LOW_PASS: u8 = Mode::LowPass as u8;
const BAND_PASS: u8 = Mode::BandPass as u8;
const HIGH_PASS: u8 = Mode::HighPass as u8;

/// Runs spans on trial: the state that they leave is kept aside until it is committed.
#[derive(Default)]
pub struct Kernels {
    trial: [Chain; MAX_PAIRS],
    rest: rest::Coefficients,
}

/// A span of frames, and all that a kernel needs to filter it.
pub struct Job<'a> {
    pub tuning: Tuning<'a>,
    pub damping: &'a [Damping; MAX_SECTIONS],
    pub chains: &'a [Chain; MAX_PAIRS],
    pub input: &'a [Track],
    pub output: &'a mut [Track],
    pub span: Range<usize>,
}

impl Kernels {
    /// Returns each section's band-pass peak over all channels.
    #[inline(always)]
    pub fn attempt<S: Simd>(&mut self, simd: S, settings: &Settings, job: Job) -> PerSection {
        match settings.mode {
            Mode::LowPass => self.attempt_mode::<S, LOW_PASS>(simd, settings.slope, job),
            Mode::BandPass => self.attempt_mode::<S, BAND_PASS>(simd, settings.slope, job),
            Mode::HighPass => self.attempt_mode::<S, HIGH_PASS>(simd, settings.slope, job),
        }
    }

    #[inline(always)]
    fn attempt_mode<S: Simd, const MODE: u8>(
        &mut self,
        simd: S,
        slope: Slope,
        job: Job,
    ) -> PerSection {
        match slope {
            Slope::Db12 => self.attempt_form::<S, MODE, 1>(simd, job),
            Slope::Db24 => self.attempt_form::<S, MODE, 2>(simd, job),
            Slope::Db36 => self.attempt_form::<S, MODE, 3>(simd, job),
            Slope::Db48 => self.attempt_form::<S, MODE, 4>(simd, job),
        }
    }

    /// With the mode and the number of sections constant, the state stays in registers.
    #[inline(always)]
    fn attempt_form<S: Simd, const MODE: u8, const N: usize>(
        &mut self,
        simd: S,
        job: Job,
    ) -> PerSection {
        let mut peaks = PerSection::default();
        for (pair, (input, output)) in job.input.iter().zip(job.output).enumerate() {
            let (input, output) = (&input.0[job.span.clone()], &mut output.0[job.span.clone()]);
            let chain = &mut self.trial[pair];
            chain[..N].copy_from_slice(&job.chains[pair][..N]);
            let found: [f64; N] = match job.tuning {
                Tuning::Rest(point) => {
                    self.rest.update::<MODE, N>(point, job.damping);
                    rest::run::<S, MODE, N>(simd, &self.rest, chain, input, output)
                }
                Tuning::Sweep(curves) => {
                    let path = sweep::Path { curves, start: job.span.start, damping: job.damping };
                    if curves.splits(pair) {
                        sweep::run::<S, MODE, N, 2>(simd, &path, chain, input, output)
                    } else {
                        sweep::run::<S, MODE, N, 1>(simd, &path, chain, input, output)
                    }
                }
            };
            for i in 0..N {
                peaks[i] = peaks[i].max(found[i]);
                chain[i].settle();
            }
            chain[N..].fill(Section::default());
        }
        peaks
    }

    /// Makes the last attempt's state the real one.
    #[inline(always)]
    pub fn commit(&self, chains: &mut [Chain]) {
        for (chain, trial) in chains.iter_mut().zip(&self.trial) {
            *chain = *trial;
        }
    }
}
