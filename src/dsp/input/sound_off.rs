//! All Sound Off: the output fades, and every stage forgets its sound.
//!
//! Some hosts send it at each loop or stop. A track that plays on through a mild resonance has no
//! sound of the filter's own to be silenced, and must not get a hole. So the input is listened to first.

use crate::blocks::{HISS, Track};
use crate::controls::{Control, Controls};

/// With the fade's 48 ms, all is silent within 50.
const LISTENING_S: f64 = 0.001;

/// Above this a resonance is a voice of its own.
const RINGING_Q: f64 = 30.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum SoundOff {
    #[default]
    Idle,
    /// For so many more frames.
    Listening(usize),
    Fading,
}

impl SoundOff {
    pub fn begin(&mut self, controls: &mut Controls) {
        let settings = &controls.settings;
        let second_q = if settings.has_second() { settings.second.q } else { 1.0 };
        let may_ring_on = settings.highest_q().max(second_q) > RINGING_Q;
        let listening = (LISTENING_S * controls.rate_hz).ceil() as usize;
        *self = match *self {
            _ if settings.bypass => Self::Idle,
            Self::Idle if !may_ring_on => Self::Listening(listening),
            Self::Listening(_) => *self,
            _ => Self::Fading,
        };
        controls.aim_closed(*self == Self::Fading);
    }

    /// A new note is to be heard.
    pub fn cancel(&mut self, controls: &mut Controls) {
        if std::mem::take(self) == Self::Fading {
            controls.aim_closed(false);
        }
    }

    pub fn longest_run(self) -> usize {
        if let Self::Listening(frames) = self { frames } else { usize::MAX }
    }

    /// Ends a run. Returns whether the output has just closed.
    pub fn process(&mut self, controls: &mut Controls, input: &[Track], frames: usize) -> bool {
        match *self {
            Self::Idle => return false,
            Self::Fading if controls.glide(Control::Open).value() == 0.0 => return true,
            _ => self.listen(input, frames),
        }
        controls.aim_closed(*self == Self::Fading);
        false
    }

    #[cold]
    fn listen(&mut self, input: &[Track], frames: usize) {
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
