//! One side of a filter on one frame: all that a model's curve is computed from.

use enum_map::EnumMap;

use super::butterworth::design::{legal_cutoff_hz, prewarp};
use super::controls::FilterControl::{self, *};
use super::tuning::SPREAD_SHARES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OperatingPoint {
    pub controls: EnumMap<FilterControl, f64>,
    pub side: usize,
    pub rate_hz: f64,
    /// The cutoff with its shift and its spread.
    pub cutoff_hz: f64,
    /// tan(π·cutoff / rate)
    pub g: f64,
    pub inverse_q: f64,
}

impl OperatingPoint {
    pub fn new(controls: EnumMap<FilterControl, f64>, side: usize, rate_hz: f64) -> Self {
        let octaves = controls[Follow] * controls[ShiftOctaves]
            + SPREAD_SHARES[side] * controls[SpreadOctaves];
        let cutoff_hz = legal_cutoff_hz(controls[Log2CutoffHz].exp2(), octaves, rate_hz);
        let inverse_q = controls[Log2InverseQ].exp2();
        Self { controls, side, rate_hz, cutoff_hz, g: prewarp(cutoff_hz, rate_hz), inverse_q }
    }
}
