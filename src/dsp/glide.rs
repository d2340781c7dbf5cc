//! Parameter smoothing: four equal one-pole filters in series.
//!
//! A host's automation is a staircase. A linear ramp turns its steps into corners, which still
//! buzz; four poles leave the third derivative continuous and never overshoot. Their response has
//! a closed form, so a glide can be evaluated in vector lanes and advanced by any number of frames:
//!
//! ```text
//! value(t) = target + e⁻ᵗ·(e0 + e1·t + e2·t²/2 + e3·t³/6),   t in time constants
//! ```
//!
//! where e0 is the last pole's distance from the target and e3 is the first pole's.

use fearless_simd::{f64x4, prelude::*};

/// A glide covers 99 % of a step in ten of these: 20 ms.
pub const CONTROL_TIME_CONSTANT_S: f64 = 0.002;

/// For what must keep time with the music: notes, and the LFO's edges.
pub const QUICK_TIME_CONSTANT_S: f64 = 0.000_75;

/// After this many time constants 10⁻⁷ of the step is left, and the glide lands on its target.
pub const TIME_CONSTANTS_TO_LAND: f64 = 24.0;

/// A value on its way to a target.
#[derive(Clone, Copy, Debug)]
pub struct Glide {
    target: f64,
    errors: [f64; 4],
    frames_left: usize,
    /// One frame, in time constants.
    step: f64,
    /// e^(−step).
    decay: f64,
}

impl Glide {
    pub fn new(time_constant_s: f64, rate_hz: f64) -> Self {
        let step = 1.0 / (time_constant_s * rate_hz);
        Self { target: 0.0, errors: [0.0; 4], frames_left: 0, step, decay: (-step).exp() }
    }

    /// The value of the last frame.
    pub fn value(&self) -> f64 {
        self.target + self.errors[0]
    }

    pub fn frames_left(&self) -> usize {
        self.frames_left
    }

    pub fn is_moving(&self) -> bool {
        self.frames_left > 0
    }

    pub fn rests_at(&self, value: f64) -> bool {
        !self.is_moving() && self.target == value
    }

    /// Heads for `target` from the next frame on, keeping the present speed.
    pub fn aim(&mut self, target: f64) {
        if target != self.target {
            self.errors = self.errors.map(|error| error + (self.target - target));
            self.target = target;
            self.frames_left = (TIME_CONSTANTS_TO_LAND / self.step).ceil() as usize;
        }
    }

    pub fn land(&mut self) {
        self.errors = [0.0; 4];
        self.frames_left = 0;
    }

    pub fn advance(&mut self, frames: usize) {
        if frames < self.frames_left {
            let t = frames as f64 * self.step;
            self.evolve(t, (-t).exp());
            self.frames_left -= frames;
        } else if self.is_moving() {
            self.land();
        }
    }

    #[inline(always)]
    fn evolve(&mut self, t: f64, decay: f64) {
        let [e0, e1, e2, e3] = self.errors;
        let (t2, t3) = (t * t * 0.5, t * t * t * (1.0 / 6.0));
        self.errors = [
            decay * (e0 + e1 * t + e2 * t2 + e3 * t3),
            decay * (e1 + e2 * t + e3 * t2),
            decay * (e2 + e3 * t),
            decay * e3,
        ];
    }

    /// The coming frames, four at a time. Valid up to [`Self::frames_left`], or for ever at rest.
    #[inline(always)]
    pub fn lanes<S: Simd>(&self, simd: S) -> GlideLanes<S> {
        let [e0, e1, e2, e3] = self.errors;
        let (d, d2) = (self.decay, self.decay * self.decay);
        GlideLanes {
            target: self.target,
            polynomial: [e0, e1, e2 * 0.5, e3 * (1.0 / 6.0)],
            t: f64x4::load_array(simd, [1.0, 2.0, 3.0, 4.0]) * self.step,
            decay: f64x4::load_array(simd, [d, d2, d2 * d, d2 * d2]),
            stride: 4.0 * self.step,
            stride_decay: d2 * d2,
        }
    }

    /// The value of the next frame. Call it on a copy to look ahead.
    #[inline(always)]
    pub fn tick(&mut self) -> f64 {
        if self.is_moving() {
            self.evolve(self.step, self.decay);
        }
        self.value()
    }
}

/// See [`Glide::lanes`].
pub struct GlideLanes<S: Simd> {
    target: f64,
    polynomial: [f64; 4],
    t: f64x4<S>,
    decay: f64x4<S>,
    stride: f64,
    stride_decay: f64,
}

impl<S: Simd> GlideLanes<S> {
    #[inline(always)]
    pub fn tick(&mut self) -> f64x4<S> {
        let value =
            super::approx::polynomial(self.t, self.polynomial).mul_add(self.decay, self.target);
        self.t += self.stride;
        self.decay *= self.stride_decay;
        value
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    fn unit_step() -> Glide {
        let mut glide = Glide::new(CONTROL_TIME_CONSTANT_S, 48_000.0);
        glide.aim(1.0);
        glide
    }

    #[test]
    fn a_step_starts_at_once_rises_steadily_and_is_done_in_20_ms() {
        let mut glide = unit_step();
        let values: Vec<f64> = (0..960).map(|_| glide.tick()).collect();
        assert!(values[0] > 0.0);
        assert!(values.is_sorted());
        // The gamma distribution of shape 4, at 10.
        assert!((values[959] - 0.989_664).abs() < 1e-6);
    }

    #[test]
    fn ticks_lanes_and_leaps_agree() {
        let mut glide = unit_step();
        glide.advance(300);
        glide.aim(-2.0);
        let mut ticking = glide;
        dispatch!(Level::new(), simd => {
            let mut lanes = glide.lanes(simd);
            for value in (0..32).flat_map(|_| lanes.tick().to_array()) {
                assert!((value - ticking.tick()).abs() < 1e-13);
            }
        });
        glide.advance(128);
        assert!((glide.value() - ticking.value()).abs() < 1e-13);
    }
}
