//! The envelope follower, linked across channels.
//!
//! It follows the square root of the input's magnitude: full scale gives 1, and a track that peaks
//! at −12 dBFS still gives half of the depth.

use crate::dsp::controls::{Control, Controls};
use crate::dsp::run::{Curve, Track};

/// An envelope this low no longer moves the cutoff, and must not decay into the subnormals.
const NEGLIGIBLE: f64 = 1e-40;

/// An envelope this low is within a hundredth of a cent of its rest, at full depth.
const INAUDIBLE: f64 = 1e-6;

pub struct Envelope {
    frame_ms: f64,
    /// Rises at once and falls at the release time, so that a steady tone reads its peak.
    peak: f64,
    /// Follows `peak` at the attack time.
    level: f64,
    levels: Curve,
}

impl Envelope {
    pub fn new(rate_hz: f64) -> Self {
        Self { frame_ms: 1000.0 / rate_hz, peak: 0.0, level: 0.0, levels: Curve::default() }
    }

    #[inline(always)]
    pub fn rest(&mut self) {
        (self.peak, self.level) = (0.0, 0.0);
    }

    pub fn is_at_rest(&self) -> bool {
        self.peak.max(self.level) < INAUDIBLE
    }

    /// The level at each of the next `frames` frames, from 0 to 1.
    pub fn follow(&mut self, controls: &Controls, input: &[Track], frames: usize) -> &Curve {
        let settings = &controls.settings.envelope;
        let attack = (-self.frame_ms / settings.attack_ms).exp();
        let release = (-self.frame_ms / settings.release_ms).exp();
        let engaged = &controls[Control::Engaged];
        let (mut peak, mut level) = (self.peak, self.level);
        for (frame, value) in self.levels.edit(frames).iter_mut().enumerate() {
            let samples = input.iter().flat_map(|track| track.0[frame]);
            let loudest =
                (engaged.at(frame) * samples.map(f64::abs).fold(0.0, f64::max)).clamp(0.0, 1.0);
            peak = loudest.sqrt().max(peak * release);
            level = attack * level + (1.0 - attack) * peak;
            *value = level;
        }
        (self.peak, self.level) = (peak, level);
        if peak.max(level) < NEGLIGIBLE {
            self.rest();
        }
        &self.levels
    }
}
