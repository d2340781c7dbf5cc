//! The damper ends ringing that has outstayed its input: after four seconds of silence, and at MIDI's
//! All Sound Off. It touches only what the filters remember, so it cannot interrupt the input.

mod long_ring;
mod sound_off;

use crate::blocks::{Curve, HISS, Track};
pub use long_ring::{PATIENCE_S, seconds_to_fade};
use sound_off::SoundOff;

/// What the damper hears of one run.
pub struct DamperInput<'a> {
    /// The host's input. In digital silence the slice is empty.
    pub input: &'a [Track],
    pub frames: usize,
    pub rate_hz: f64,
    /// Whether a key holds a circuit's note, which counts as an input.
    pub is_played: bool,
}

#[derive(Default)]
pub struct Damper {
    /// The frames since the input was last more than hiss, or a key last held a circuit's note.
    quiet_frames: u64,
    sound_off: SoundOff,
    /// The run's [`leak`](crate::blocks::Run::leak).
    pub leak: Curve,
}

impl Damper {
    pub fn reset(&mut self) {
        self.quiet_frames = 0;
        self.sound_off = SoundOff::Idle;
        self.leak.hold(1.0);
    }

    pub fn quiet_frames(&self) -> u64 {
        self.quiet_frames
    }

    pub fn begin_sound_off(&mut self) {
        self.sound_off.begin();
    }

    /// Gives way to a note that has just begun.
    pub fn cancel_sound_off(&mut self) {
        self.sound_off = SoundOff::Idle;
    }

    /// A run ends where All Sound Off changes its course, so that no block size changes that.
    pub fn longest_run(&self, rate_hz: f64) -> usize {
        self.sound_off.frames_left(rate_hz)
    }

    /// Computes [`Self::leak`] for a run. `rings_long` tells whether a guarded filter could ring for
    /// over [`PATIENCE_S`] by itself.
    #[inline(always)]
    pub fn process(&mut self, heard: &DamperInput, rings_long: impl Fn() -> bool) {
        let &DamperInput { input, frames, rate_hz, is_played } = heard;
        let is_heard = |frame: usize| {
            is_played || input.iter().any(|track| track.0[frame].iter().any(|x| x.abs() > HISS))
        };
        let quiet_before = self.quiet_frames;
        let searched = if input.is_empty() && !is_played { 0 } else { frames };
        self.quiet_frames = match (0..searched).rfind(|&frame| is_heard(frame)) {
            Some(last) => (frames - 1 - last) as u64,
            None => quiet_before + frames as u64,
        };
        let is_overdue = (quiet_before + frames as u64) as f64 > PATIENCE_S * rate_hz;
        let fades = is_overdue && rings_long();
        self.leak.hold(1.0);
        if fades || self.sound_off != SoundOff::Idle {
            // The leak stops with the first frame that is heard, which thus rings as it should.
            let quiet = (0..frames).find(|&frame| is_heard(frame)).unwrap_or(frames);
            self.damp(heard, fades.then_some(quiet_before), quiet);
        }
    }

    /// The first `quiet` of the run's frames are silent. If a long ring is to fade, `quiet_before`
    /// counts the silent frames before them.
    #[cold]
    fn damp(&mut self, heard: &DamperInput, quiet_before: Option<u64>, quiet: usize) {
        let &DamperInput { frames, rate_hz, .. } = heard;
        let sound_off = self.sound_off;
        let nepers_per_second = |frame: usize| {
            let quiet_s = |before: u64| (before + frame as u64) as f64 / rate_hz;
            let long_ring = quiet_before.map_or(0.0, |before| long_ring::decay(quiet_s(before)));
            if frame < quiet { long_ring + sound_off.decay(frame, rate_hz) } else { 0.0 }
        };
        self.leak.fill(frames, |frame| (-nepers_per_second(frame) / rate_hz).exp());
        self.sound_off.advance(rate_hz, frames, quiet == frames);
    }

    /// Whether All Sound Off has just faded everything out. Every stage is then to be cleared.
    pub fn has_faded_out(&self) -> bool {
        self.sound_off == SoundOff::Done
    }
}
