//! Fast forms of the cascade, for spans in which the guard is idle.
//!
//! A lone recursion spends its time waiting for its own feedback, and not on arithmetic. Both kernels
//! put two channels in a vector and run several sections in one loop, so that every recursion overlaps
//! the others. They know nothing of shapes or mixes: they take any section that the design gives.
//! `Cascade::process_plainly` is what they must agree with.

mod rest;
mod sweep;
#[cfg(test)]
mod tests;
mod trial;

use fearless_simd::Simd;

pub use rest::DirectForm;
pub use sweep::Batch;
use trial::PairTrial;
pub use trial::{Chain, Trial};

use crate::controls::PerSection;

/// Returns how loudly each section rang. `form` must suit the trial.
#[inline(always)]
pub fn run<S: Simd>(
    simd: S,
    form: &DirectForm,
    batch: &mut Batch,
    trial: &mut Trial,
) -> PerSection {
    if trial.tuning.rest().is_some() {
        return apart!(
            simd,
            trial.each_pair(inlined!(|pass: PairTrial| rest::run(simd, form, pass)))
        );
    }
    match trial.tuning.sections() {
        1 => run_sections::<S, 1>(simd, batch, trial),
        2 => run_sections::<S, 2>(simd, batch, trial),
        3 => run_sections::<S, 3>(simd, batch, trial),
        _ => run_sections::<S, 4>(simd, batch, trial),
    }
}

/// With the number of sections constant, the state stays in registers.
#[inline(always)]
fn run_sections<S: Simd, const N: usize>(
    simd: S,
    batch: &mut Batch,
    trial: &mut Trial,
) -> PerSection {
    if trial.tuning.is_simple() {
        run_sweep::<S, N, true>(simd, batch, trial)
    } else {
        run_sweep::<S, N, false>(simd, batch, trial)
    }
}

#[inline(always)]
fn run_sweep<S: Simd, const N: usize, const SIMPLE: bool>(
    simd: S,
    batch: &mut Batch,
    trial: &mut Trial,
) -> PerSection {
    let tuning = trial.tuning;
    let kernel = inlined!(|pass: PairTrial| match tuning.sides_of(pass.pair) {
        [left, right] if left == right =>
            sweep::run::<S, N, SIMPLE, 1>(simd, tuning, [left], batch, pass),
        sides => sweep::run::<S, N, SIMPLE, 2>(simd, tuning, sides, batch, pass),
    });
    apart!(simd, trial.each_pair(kernel))
}
