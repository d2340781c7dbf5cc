//! Finding the cutoff from outside, by the level of a tone far above it.

use std::f64::consts::PI;

use crate::rig::{RATE, Rig, Values};
use crate::signal::*;

/// Far above every cutoff here, a probe's level tells where the cutoff is.
pub const PROBE_HZ: f64 = 12_000.0;
pub const CENTRE_HZ: f64 = 500.0;

pub fn probed(values: Values) -> Rig {
    Rig::new(&[&[("cutoff", "500"), ("slope", "12")], values].concat())
}

pub fn probe(seconds: f64) -> Vec<f32> {
    sine(PROBE_HZ, 0.0, (seconds * RATE) as usize)
}

/// The cutoff at `seconds`, in octaves from the centre, given a probe of `probe_db`.
pub fn octaves_at(output: &[f32], seconds: f64, probe_db: f64) -> f64 {
    let middle = (seconds * RATE) as usize;
    let magnitude = gain(tone_db(&output[middle - 24..middle + 24], PROBE_HZ) - probe_db);
    // |H|² = 1 / (1 + (tan(ω/2) / g)⁴), and the probe's tangent is 1.
    let g = (magnitude.powi(-2) - 1.0).powf(-0.25);
    (g.atan() * RATE / PI / CENTRE_HZ).log2()
}

#[track_caller]
pub fn assert_octaves(output: &[f32], seconds: f64, expected: f64) {
    let found = octaves_at(output, seconds, 0.0);
    assert!((found - expected).abs() < 0.01, "{found} octaves at {seconds} s, not {expected}");
}
