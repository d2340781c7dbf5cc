//! The envelope follower, linked across channels.
//!
//! It follows the square root of the input's magnitude: full scale gives 1, and a track that peaks
//! at −12 dBFS still gives half of the depth.

use enum_map::Enum;
use enumset::EnumSetType;

use super::peaks::Peaks;
use crate::blocks::{Bank, Curve, Inputs, Number, Run, Track};
use crate::settings::{EnvelopeSettings, EnvelopeSource, db_to_gain};

/// An envelope this low no longer moves the cutoff, and must not decay into the subnormals.
const NEGLIGIBLE: f64 = 1e-40;

/// An envelope this low is within a hundredth of a cent of none, at full depth.
const INAUDIBLE: f64 = 1e-6;

/// The gain with which the follower hears each of its sources.
#[derive(Debug, Enum, EnumSetType)]
pub enum EnvelopeControl {
    FromInput,
    FromSidechain,
}

impl EnvelopeControl {
    pub fn target(self, settings: &EnvelopeSettings) -> f64 {
        let source = match self {
            Self::FromInput => EnvelopeSource::Input,
            Self::FromSidechain => EnvelopeSource::Sidechain,
        };
        if settings.source == source { db_to_gain(settings.gain_db) } else { 0.0 }
    }

    /// The tracks of each source that is heard, with its gain.
    #[inline(always)]
    pub fn sources<'a>(
        gains: &'a Bank<Self>,
        inputs: &Inputs<'a>,
    ) -> impl Iterator<Item = (&'a [Track], &'a Curve)> + use<'a> {
        let sources = [
            (inputs.main, &gains[Self::FromInput]),
            (inputs.sidechain, &gains[Self::FromSidechain]),
        ];
        sources.into_iter().filter(|(_, gain)| !gain.is_steady_at(0.0))
    }
}

#[derive(Default)]
pub struct Envelope {
    pub controls: Bank<EnvelopeControl>,
    /// `None` while Hold is 0.
    held: Option<Peaks>,
    /// Rises at once and falls at the release time, so that a steady tone reads its peak.
    peak: f64,
    /// Follows `peak` at the attack time.
    level: f64,
    /// The level at each frame of the last run, from 0 to 1.
    pub levels: Curve,
}

impl Envelope {
    pub fn reset(&mut self) {
        (self.peak, self.level, self.held) = (0.0, 0.0, None);
    }

    pub fn is_silent(&self) -> bool {
        self.peak.max(self.level) < INAUDIBLE
    }

    pub fn level(&self) -> f64 {
        if self.is_silent() { 0.0 } else { self.level }
    }

    /// Computes a run's levels. `engaged` fades the input with Bypass.
    #[inline(always)]
    pub fn follow(
        &mut self,
        settings: &EnvelopeSettings,
        run: &Run,
        inputs: &Inputs,
        engaged: &Curve,
    ) {
        let frames = run.frames;
        let frame_ms = 1000.0 / run.rate_hz;
        let attack = (-frame_ms / settings.attack_ms).exp();
        let release = (-frame_ms / settings.release_ms).exp();
        // The square roots come first, in a loop of their own that can run in vectors.
        let levels = self.levels.edit(frames);
        levels.fill(0.0);
        for (tracks, gain) in EnvelopeControl::sources(&self.controls, inputs) {
            for track in tracks {
                for (frame, (value, [left, right])) in levels.iter_mut().zip(&track.0).enumerate() {
                    *value = value.at_least(gain.at(frame) * left.abs().at_least(right.abs()));
                }
            }
        }
        for (frame, value) in levels.iter_mut().enumerate() {
            *value = (engaged.at(frame) * *value).min(1.0).root();
        }
        if settings.hold_ms > 0.0 {
            let held = self.held.get_or_insert_default();
            let span = Peaks::span_for(settings.hold_ms / frame_ms);
            for value in levels.iter_mut() {
                held.push(*value, span);
                *value = held.all();
            }
        } else {
            self.held = None;
        }
        let (mut peak, mut level) = (self.peak, self.level);
        for value in levels {
            peak = value.at_least(peak * release);
            level = attack * level + (1.0 - attack) * peak;
            *value = level;
        }
        (self.peak, self.level) = (peak, level);
        if peak.max(level) < NEGLIGIBLE {
            self.reset();
        }
    }
}
