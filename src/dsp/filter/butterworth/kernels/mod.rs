//! Fast forms of the cascade, for spans in which the guard is idle.
//!
//! A lone recursion spends its time waiting for its own feedback, and not on arithmetic. Both kernels
//! put two channels in a vector and run several sections in one loop, so that every recursion overlaps
//! the others. They know nothing of shapes or mixes: they take any section that the design gives.
//! They are tested against `definition.rs`, and in every other shape against `Cascade::process_plainly`.

mod steady;
mod sweep;
#[cfg(test)]
mod tests;
mod trial;

use fearless_simd::Simd;

pub use steady::DirectForm;
use steady::Stage;
pub use sweep::Batch;
pub use trial::{Chain, Trial};

use crate::settings::PerSection;

/// Returns how loudly any section rang. `stages` are the pair's in a direct form that suits the trial.
#[inline(always)]
pub fn run<S: Simd>(
    simd: S,
    stages: &PerSection<Stage>,
    batch: &mut Batch,
    mut trial: Trial,
) -> f64 {
    let trial = &mut trial;
    match trial.tuning.sections {
        _ if trial.tuning.steady.is_some() => out_of_line!(simd, steady::run(simd, stages, trial)),
        1 => run_sweep::<S, 1>(simd, batch, trial),
        2 => run_sweep::<S, 2>(simd, batch, trial),
        3 => run_sweep::<S, 3>(simd, batch, trial),
        _ => run_sweep::<S, 4>(simd, batch, trial),
    }
}

/// With the number of sections constant, the state stays in registers.
#[inline(always)]
fn run_sweep<S: Simd, const N: usize>(simd: S, batch: &mut Batch, trial: &mut Trial) -> f64 {
    match (trial.tuning.is_simple(), trial.sides[0] == trial.sides[1]) {
        (true, true) => out_of_line!(simd, sweep::run::<S, N, true, 1>(simd, batch, trial)),
        (true, false) => out_of_line!(simd, sweep::run::<S, N, true, 2>(simd, batch, trial)),
        (false, true) => out_of_line!(simd, sweep::run::<S, N, false, 1>(simd, batch, trial)),
        (false, false) => out_of_line!(simd, sweep::run::<S, N, false, 2>(simd, batch, trial)),
    }
}
