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

pub use rest::DirectForm;
pub use sweep::Path;

use super::guard::PerSection;
use super::section::Chain;
use super::settings::{Mode, Slope};
use super::{MAX_PAIRS, Track};

const LOW_PASS: u8 = Mode::LowPass as u8;
const BAND_PASS: u8 = Mode::BandPass as u8;
const HIGH_PASS: u8 = Mode::HighPass as u8;

pub enum Kernel<'a> {
    Rest(&'a DirectForm),
    Sweep(Path<'a>),
}

/// A span of frames, and all that is needed to filter it.
pub struct Job<'a> {
    pub kernel: Kernel<'a>,
    pub before: &'a [Chain; MAX_PAIRS],
    pub after: &'a mut [Chain; MAX_PAIRS],
    pub input: &'a [Track],
    pub output: &'a mut [Track],
    pub span: Range<usize>,
}

/// Returns each section's band-pass peak over all channels.
#[inline(always)]
pub fn run<S: Simd>(simd: S, mode: Mode, slope: Slope, job: Job) -> PerSection {
    match mode {
        Mode::LowPass => run_mode::<S, LOW_PASS>(simd, slope, job),
        Mode::BandPass => run_mode::<S, BAND_PASS>(simd, slope, job),
        Mode::HighPass => run_mode::<S, HIGH_PASS>(simd, slope, job),
    }
}

#[inline(always)]
fn run_mode<S: Simd, const MODE: u8>(simd: S, slope: Slope, job: Job) -> PerSection {
    match slope {
        Slope::Db12 => run_form::<S, MODE, 1>(simd, job),
        Slope::Db24 => run_form::<S, MODE, 2>(simd, job),
        Slope::Db36 => run_form::<S, MODE, 3>(simd, job),
        Slope::Db48 => run_form::<S, MODE, 4>(simd, job),
    }
}

/// With the mode and the number of sections constant, the state stays in registers.
#[inline(always)]
fn run_form<S: Simd, const MODE: u8, const N: usize>(simd: S, job: Job) -> PerSection {
    let mut peaks = PerSection::default();
    for (pair, (input, output)) in job.input.iter().zip(job.output).enumerate() {
        let (input, output) = (&input.0[job.span.clone()], &mut output.0[job.span.clone()]);
        let chain = &mut job.after[pair];
        *chain = job.before[pair];
        let found: [f64; N] = match &job.kernel {
            Kernel::Rest(form) => rest::run::<S, MODE, N>(simd, form, chain, input, output),
            Kernel::Sweep(path) if path.curves.splits(pair) => {
                sweep::run::<S, MODE, N, 2>(simd, path, chain, input, output)
            }
            Kernel::Sweep(path) => sweep::run::<S, MODE, N, 1>(simd, path, chain, input, output),
        };
        for (peak, found) in peaks.iter_mut().zip(found) {
            *peak = peak.max(found);
        }
    }
    peaks
}
