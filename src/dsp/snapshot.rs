//! What the engine tells the editor at the end of a block.

use super::filter::tuning::{LEFT, RIGHT, SPREAD_SHARES};
use super::modulation::Motion;
use super::settings::Settings;
use super::transfer::Transfer;

/// The filter as it ran on the last frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snapshot {
    /// Left and right.
    pub sides: [Transfer; 2],
    pub motion: Motion,
    /// The recent peak of what goes into Drive.
    pub drive_peak: f32,
}

impl Snapshot {
    /// What runs when nothing moves the filter away from `settings`.
    pub fn at_rest(settings: &Settings, rate_hz: f64) -> Self {
        let spread = if settings.has_sides() { settings.spread_octaves } else { 0.0 };
        let side = |side: usize| Transfer::moved(settings, SPREAD_SHARES[side] * spread, rate_hz);
        Self { sides: [LEFT, RIGHT].map(side), motion: Motion::default(), drive_peak: 0.0 }
    }
}
