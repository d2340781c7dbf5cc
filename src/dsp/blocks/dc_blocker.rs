//! A one-pole high-pass that takes away the DC which saturation makes of a lopsided wave.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::track::{Pair, SILENT};

/// For a pair of channels. It follows a signal's DC with a low-pass, for the caller to subtract.
#[derive(Clone, Copy, Default)]
pub struct DcBlocker {
    dc: Pair,
}

impl DcBlocker {
    /// The corner of a blocker that stands alone.
    pub const CORNER_HZ: f64 = 5.0;

    /// The share of the way to its input that the low-pass goes in one frame.
    pub fn step(corner_hz: f64, rate_hz: f64) -> f64 {
        1.0 - (-TAU * corner_hz / rate_hz).exp()
    }

    /// Takes in one frame, and returns the DC. `leak` is that of the run.
    #[inline(always)]
    pub fn follow(&mut self, input: Pair, step: f64, leak: f64) -> Pair {
        let kept = (1.0 - step) * leak;
        self.dc = [kept * self.dc[0] + step * input[0], kept * self.dc[1] + step * input[1]];
        self.dc
    }

    /// Multiplies what it holds.
    pub fn scale(&mut self, factor: f64) {
        self.dc = self.dc.map(|dc| factor * dc);
    }

    /// Rounds decayed state to zero, so that it never becomes subnormal.
    pub fn settle(&mut self) {
        self.dc = self.dc.map(|dc| if dc.abs() < SILENT { 0.0 } else { dc });
    }

    pub fn is_silent(&self) -> bool {
        self.dc == [0.0; 2]
    }

    /// The response of the low-pass. `angle` is in radians a frame.
    pub fn low_pass_response(corner_hz: f64, rate_hz: f64, angle: f64) -> Complex64 {
        let step = Self::step(corner_hz, rate_hz);
        step / (Complex64::cis(-angle) * (step - 1.0) + 1.0)
    }

    /// The frames in which what it holds falls by so many nepers.
    pub fn tail_frames(corner_hz: f64, nepers: f64, rate_hz: f64) -> f64 {
        nepers * rate_hz / (TAU * corner_hz)
    }
}
