//! All Sound Off: the output fades, and every stage forgets its sound.
//!
//! Some hosts send it at each loop or stop. A track that plays on through a mild resonance has no
//! sound of the filter's own to be silenced, and must not get a hole. So the input is listened to first.

use super::circuits::EXACT_Q;
use super::run::{HISS, Track};
use super::settings::Settings;

/// With the fade's 48 ms, all is silent within 50.
const LISTENING_S: f64 = 0.001;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum SoundOff {
    #[default]
    Idle,
    /// For so many more frames.
    Listening(usize),
    Fading,
}

impl SoundOff {
    pub fn begin(&mut self, settings: &Settings, rate_hz: f64) {
        let second_q = if settings.has_second() { settings.second.q } else { 1.0 };
        let may_ring_on = settings.highest_q().max(second_q) > EXACT_Q;
        *self = match *self {
            _ if settings.bypass => Self::Idle,
            Self::Idle if !may_ring_on => Self::Listening((LISTENING_S * rate_hz).ceil() as usize),
            Self::Listening(_) => *self,
            _ => Self::Fading,
        };
    }

    #[inline(always)]
    pub fn longest_run(self) -> usize {
        if let Self::Listening(frames) = self { frames } else { usize::MAX }
    }

    pub fn listen(&mut self, input: &[Track], frames: usize) {
        let Self::Listening(frames_left) = *self else { return };
        let is_heard =
            |track: &Track| track.0[..frames].as_flattened().iter().any(|x| x.abs() > HISS);
        *self = match frames_left - frames {
            _ if input.iter().any(is_heard) => Self::Idle,
            0 => Self::Fading,
            frames_left => Self::Listening(frames_left),
        };
    }
}
