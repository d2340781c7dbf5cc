//! Fast forms of the cascade, for spans in which the guard is idle.
//!
//! A lone recursion spends its time waiting for its own feedback, and not on arithmetic. Both kernels
//! put two channels in a vector and run several sections in one loop, so that every recursion overlaps
//! the others. They know nothing of shapes or mixes: they take any section that the design gives.
//! `Cascade::process_plainly` is what they must agree with.

mod job;
mod rest;
mod sweep;
#[cfg(test)]
mod tests;

use fearless_simd::Simd;

use job::Pass;
pub use job::{Chain, Job};
pub use rest::DirectForm;
pub use sweep::Batch;

use super::design::PerSection;

/// Returns how loudly each section rang. `form` must suit the job.
#[inline(always)]
pub fn run<S: Simd>(simd: S, form: &DirectForm, batch: &mut Batch, job: &mut Job) -> PerSection {
    if job.tuning.rest().is_some() {
        return apart!(simd, job.each_pair(inlined!(|pass: Pass| rest::run(simd, form, pass))));
    }
    match job.tuning.sections() {
        1 => run_sections::<S, 1>(simd, batch, job),
        2 => run_sections::<S, 2>(simd, batch, job),
        3 => run_sections::<S, 3>(simd, batch, job),
        _ => run_sections::<S, 4>(simd, batch, job),
    }
}

/// With the number of sections constant, the state stays in registers.
#[inline(always)]
fn run_sections<S: Simd, const N: usize>(simd: S, batch: &mut Batch, job: &mut Job) -> PerSection {
    if job.tuning.is_simple() {
        run_sweep::<S, N, true>(simd, batch, job)
    } else {
        run_sweep::<S, N, false>(simd, batch, job)
    }
}

#[inline(always)]
fn run_sweep<S: Simd, const N: usize, const SIMPLE: bool>(
    simd: S,
    batch: &mut Batch,
    job: &mut Job,
) -> PerSection {
    let tuning = job.tuning;
    let kernel = inlined!(|pass: Pass| match tuning.sides_of(pass.pair) {
        [left, right] if left == right =>
            sweep::run::<S, N, SIMPLE, 1>(simd, tuning, [left], batch, pass),
        sides => sweep::run::<S, N, SIMPLE, 2>(simd, tuning, sides, batch, pass),
    });
    apart!(simd, job.each_pair(kernel))
}
