//! Fast forms of the cascade, for spans in which the guard and the form hold still.
//!
//! A lone recursion spends its time waiting for its own feedback, and not on arithmetic. Both kernels
//! put two channels in a vector and run all sections in one loop, so that every recursion overlaps
//! the others. `Cascade::process_plainly` is what they must agree with.

mod rest;
mod sweep;
#[cfg(test)]
pub mod tests;
mod wavefront;

use std::ops::Range;

use fearless_simd::Simd;

pub use rest::DirectForm;
pub use sweep::Path;

use super::guard::PerSection;
use super::section::Chain;
use super::settings::{Mode, Slope};
use super::{MAX_PAIRS, Track, apart};

const LOW_PASS: u8 = Mode::LowPass as u8;
const BAND_PASS: u8 = Mode::BandPass as u8;
const HIGH_PASS: u8 = Mode::HighPass as u8;

#[derive(Clone, Copy)]
pub enum Kernel<'a> {
    Rest(&'a DirectForm),
    Sweep(&'a Path<'a>),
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

/// One pair's part of a job.
struct Pass<'a> {
    before: &'a Chain,
    after: &'a mut Chain,
    input: &'a Track,
    output: &'a mut Track,
    span: Range<usize>,
}

/// Returns each section's band-pass peak over all channels.
#[inline(always)]
pub fn run<S: Simd>(simd: S, mode: Mode, slope: Slope, job: &mut Job) -> PerSection {
    match mode {
        Mode::LowPass => run_mode::<S, LOW_PASS>(simd, slope, job),
        Mode::BandPass => run_mode::<S, BAND_PASS>(simd, slope, job),
        Mode::HighPass => run_mode::<S, HIGH_PASS>(simd, slope, job),
    }
}

#[inline(always)]
fn run_mode<S: Simd, const MODE: u8>(simd: S, slope: Slope, job: &mut Job) -> PerSection {
    match slope {
        Slope::Db12 => run_form::<S, MODE, 1>(simd, job),
        Slope::Db24 => run_form::<S, MODE, 2>(simd, job),
        Slope::Db36 => run_form::<S, MODE, 3>(simd, job),
        Slope::Db48 => run_form::<S, MODE, 4>(simd, job),
    }
}

/// With the mode and the number of sections constant, the state stays in registers.
#[inline(always)]
fn run_form<S: Simd, const MODE: u8, const N: usize>(simd: S, job: &mut Job) -> PerSection {
    match job.kernel {
        Kernel::Rest(form) => apart(
            simd,
            #[inline(always)]
            || {
                job.each_pair(
                    #[inline(always)]
                    |_, pass| rest::run::<S, MODE, N>(simd, form, pass),
                )
            },
        ),
        Kernel::Sweep(path) => apart(
            simd,
            #[inline(always)]
            || {
                job.each_pair(
                    #[inline(always)]
                    |pair, pass| match path.curves.splits(pair) {
                        true => sweep::run::<S, MODE, N, 2>(simd, path, pass),
                        false => sweep::run::<S, MODE, N, 1>(simd, path, pass),
                    },
                )
            },
        ),
    }
}

impl Job<'_> {
    #[inline(always)]
    fn each_pair<const N: usize>(
        &mut self,
        kernel: impl Fn(usize, Pass) -> [f64; N],
    ) -> PerSection {
        let mut peaks = PerSection::default();
        let chains = self.before.iter().zip(&mut *self.after);
        let tracks = self.input.iter().zip(&mut *self.output);
        for (pair, ((before, after), (input, output))) in chains.zip(tracks).enumerate() {
            let found =
                kernel(pair, Pass { before, after, input, output, span: self.span.clone() });
            after[N..].fill(Default::default());
            for (peak, found) in peaks.iter_mut().zip(found) {
                *peak = if found > *peak { found } else { *peak };
            }
        }
        peaks
    }
}
