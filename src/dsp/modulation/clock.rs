//! Musical time: the host's while it plays, and our own continuation of it when it does not.

use std::ops::RangeInclusive;

use super::ramp::Ramp;
use crate::dsp::settings::Division;

const TEMPOS_BPM: RangeInclusive<f64> = 1.0..=2000.0;
const BAR_LENGTHS_BEATS: RangeInclusive<f64> = 1.0 / 64.0..=1024.0;
const POSITIONS_BEATS: RangeInclusive<f64> = -1e9..=1e9;

/// A host's position this close to ours differs only by its rounding.
const ROUNDING_BEATS: f64 = 1e-7;
/// One further off than this has jumped.
const JUMP_BEATS: f64 = 0.05;

/// What the host says of the next frame. A beat is a quarter note.
#[derive(Clone, Copy, Debug, Default)]
pub struct SongPosition {
    pub tempo_bpm: Option<f64>,
    pub bar_length_beats: Option<f64>,
    /// `None` while the transport is stopped.
    pub beats: Option<f64>,
    pub bar_start_beats: Option<f64>,
}

pub struct Clock {
    frame_minutes: f64,
    beats: Ramp,
    bar_length_beats: f64,
    /// As the host last gave it.
    bar_start_beats: f64,
    /// The bar line nearest to the song's start, if the present time signature had always held.
    /// Cycles count from here, so they stay on the bar lines after a change of signature.
    origin_beats: f64,
}

impl Clock {
    pub fn new(rate_hz: f64) -> Self {
        let frame_minutes = 1.0 / (60.0 * rate_hz);
        Self {
            frame_minutes,
            beats: Ramp { step: 120.0 * frame_minutes, ..Ramp::default() },
            bar_length_beats: 4.0,
            bar_start_beats: 0.0,
            origin_beats: 0.0,
        }
    }

    /// Follows the host. A value that is absent or absurd leaves ours as it is.
    pub fn locate(&mut self, position: &SongPosition) {
        if let Some(tempo_bpm) = within(position.tempo_bpm, TEMPOS_BPM) {
            self.beats.set_step(tempo_bpm * self.frame_minutes);
        }
        let old_bar = self.bar_length_beats;
        let bar = within(position.bar_length_beats, BAR_LENGTHS_BEATS).unwrap_or(old_bar);
        self.bar_length_beats = bar;
        let Some(beats) = within(position.beats, POSITIONS_BEATS) else {
            return;
        };
        let drift = (beats - self.beats.position()).abs();
        if drift > ROUNDING_BEATS {
            self.beats.jump(beats);
        }

        let bar_start = within(position.bar_start_beats, POSITIONS_BEATS).unwrap_or(0.0);
        let may_have_changed = drift > JUMP_BEATS || bar != old_bar;
        if bar_start == std::mem::replace(&mut self.bar_start_beats, bar_start) && !may_have_changed
        {
            return;
        }
        let origin = bar_start - bar * ((bar_start + ROUNDING_BEATS) / bar + 0.5).floor();
        // Where it splits a block at an event, nice-plug replaces the host's bar start with one
        // that assumes an origin of 0. So 0 is believed only when the origin can have changed.
        if origin.abs() > ROUNDING_BEATS || may_have_changed {
            self.origin_beats = origin;
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        self.beats.advance(frames);
    }

    /// The position in cycles of `division`.
    pub fn cycles(&self, division: Division) -> Ramp {
        let length_beats = match division {
            Division::Bars(bars) => bars * self.bar_length_beats,
            Division::Notes(notes) => notes * 4.0,
        };
        let Ramp { start, step, frames } = self.beats;
        Ramp {
            start: (start - self.origin_beats) / length_beats,
            step: step / length_beats,
            frames,
        }
    }
}

fn within(value: Option<f64>, range: RangeInclusive<f64>) -> Option<f64> {
    value.filter(|value| range.contains(value))
}
