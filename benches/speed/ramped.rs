//! A peer that works as the field's fastest do: a state-variable filter in f32, with both channels in one
//! vector. It is designed only every 32 frames, and its coefficients go in straight lines in between.

use std::f32::consts::PI;
use std::hint::black_box;

use fearless_simd::{dispatch, f32x4, prelude::*};

use crate::timing::{BLOCK, CUTOFF_HZ, DAMPING, Filter, LEVEL, RATE_HZ};

const NAME: &str = "State-variable, ramped coefficients";

/// The frames from one design to the next.
const RAMP: usize = 32;

/// 1, g and g², each over 1 + r·g + g², for both sections.
type Design = [[f32; 3]; 2];

fn design(cutoff_hz: f32) -> Design {
    let g = (cutoff_hz * (PI / RATE_HZ)).tan();
    DAMPING.map(|r| [1.0, g, g * g].map(|power| power / (1.0 + g * (r + g))))
}

struct Ramped {
    design: Design,
    /// Each section's two integrators. The channels are in the first two lanes.
    state: [[[f32; 4]; 2]; 2],
}

impl Ramped {
    /// Filters some frames. If it `MOVES`, it arrives at the design `to` as they end.
    #[inline(always)]
    fn run<S: Simd, const MOVES: bool>(
        &mut self,
        simd: S,
        to: Design,
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let zero = f32x4::splat(simd, 0.0);
        let [mut a, mut steps] = [[[zero; 3]; 2]; 2];
        let mut state = [[zero; 2]; 2];
        for i in 0..2 {
            for n in 0..3 {
                a[i][n] += self.design[i][n];
                steps[i][n] += (to[i][n] - self.design[i][n]) / RAMP as f32;
            }
            state[i] = [
                f32x4::load_array(simd, self.state[i][0]),
                f32x4::load_array(simd, self.state[i][1]),
            ];
        }
        for (left, right) in left.iter_mut().zip(right) {
            let mut x = f32x4::load_array(simd, [*left, *right, 0.0, 0.0]);
            for i in 0..2 {
                let [s1, s2] = state[i];
                let band = a[i][1].mul_add(x - s2, a[i][0] * s1);
                x = a[i][2].mul_add(x - s2, a[i][1].mul_add(s1, s2));
                state[i] = [band.mul_sub(2.0, s1), x.mul_sub(2.0, s2)];
                if MOVES {
                    (0..3).for_each(|n| a[i][n] += steps[i][n]);
                }
            }
            [*left, *right] = [x[0], x[1]];
        }
        self.design = to;
        self.state = state.map(|[s1, s2]| [s1.to_array(), s2.to_array()]);
    }
}

pub fn resting() -> (&'static str, Filter) {
    let mut peer = Ramped { design: design(black_box(CUTOFF_HZ)), state: Default::default() };
    let filter = move |buffer: &mut [&mut [f32]]| {
        let [left, right] = buffer else { unreachable!() };
        dispatch!(*LEVEL, simd => peer.run::<_, false>(simd, peer.design, left, right));
    };
    (NAME, Box::new(filter))
}

/// Glides across each block to the cutoff that `next_hz` gives.
pub fn gliding(mut next_hz: impl FnMut() -> f32 + 'static) -> (&'static str, Filter) {
    let mut peer = Ramped { design: design(CUTOFF_HZ), state: Default::default() };
    let mut cutoff_hz = CUTOFF_HZ;
    let filter = move |buffer: &mut [&mut [f32]]| {
        let [left, right] = buffer else { unreachable!() };
        let ratio = (next_hz() / cutoff_hz).powf(RAMP as f32 / BLOCK as f32);
        dispatch!(*LEVEL, simd => for (left, right) in left.chunks_mut(RAMP).zip(right.chunks_mut(RAMP)) {
            cutoff_hz *= ratio;
            peer.run::<_, true>(simd, design(cutoff_hz), left, right);
        });
    };
    (NAME, Box::new(filter))
}
