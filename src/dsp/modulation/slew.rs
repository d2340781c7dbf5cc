//! Four one-pole filters in series, for the left and the right: they round every edge and corner.

use fearless_simd::{f64x2, prelude::*};

use crate::blocks::{Curve, Pair};
use crate::controls::QUICK_TIME_CONSTANT_S;

pub const POLES: usize = 4;

#[derive(Clone, Copy)]
pub struct Slew {
    pub pole: f64,
    /// Each pole's value, over (1 − pole) for each pole up to it: that spares a multiplication.
    /// `None` after a rest.
    stages: Option<[Pair; POLES]>,
}

impl Slew {
    pub fn new(rate_hz: f64) -> Self {
        Self { pole: (-1.0 / (QUICK_TIME_CONSTANT_S * rate_hz)).exp(), stages: None }
    }

    /// It will start again on its input.
    pub fn rest(&mut self) {
        self.stages = None;
    }

    /// Whether the two sides would differ even with the same input.
    pub fn is_split(&self) -> bool {
        self.stages.is_some_and(|stages| stages.iter().any(|[left, right]| left != right))
    }

    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        input: [&Curve; 2],
        [left, right]: [&mut Curve; 2],
        frames: usize,
    ) {
        let step = 1.0 - self.pole;
        let settled = |i: usize| input.map(|side| side.at(0) / step.powi(i as i32 + 1));
        let start = self.stages.unwrap_or_else(|| std::array::from_fn(settled));
        let mut stages = [f64x2::splat(simd, 0.0); POLES];
        for i in 0..POLES {
            stages[i] = f64x2::load_array(simd, start[i]);
        }
        let scale = (step * step) * (step * step);
        for (n, (left, right)) in left.edit(frames).iter_mut().zip(right.edit(frames)).enumerate() {
            let mut value = f64x2::load_array(simd, [input[0].at(n), input[1].at(n)]);
            for stage in &mut stages {
                value = stage.mul_add(self.pole, value);
                *stage = value;
            }
            [*left, *right] = (value * scale).to_array();
        }
        // A stage that decays to zero must not reach the subnormals.
        let mut end = [[0.0; 2]; POLES];
        for i in 0..POLES {
            end[i] = stages[i].abs().simd_lt(1e-40).select(stages[i] * 0.0, stages[i]).to_array();
        }
        self.stages = Some(end);
    }
}
