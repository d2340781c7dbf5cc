//! All Sound Off, which hosts send at every stop and often at the end of a loop.
//!
//! The input is listened to first. If it is silent, all that the filters hold is ringing, and is faded
//! out. If it plays on, the sound is left alone.

/// How long each step takes. After listening and fading, all is silent within 50 ms.
const LISTENING_S: f64 = 0.001;
const FADING_S: f64 = 0.048;

/// The fade's gain is exp(−this·x⁴), as x goes from 0 to 1. It is enough for an unguarded ring.
const FADE_NEPERS: f64 = 60.0;

/// Each step holds the frames that it has lasted.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum SoundOff {
    #[default]
    Idle,
    Listening(usize),
    Fading(usize),
    /// The fade has ended.
    Done,
}

fn frames_in(seconds: f64, rate_hz: f64) -> usize {
    (seconds * rate_hz).ceil() as usize
}

impl SoundOff {
    pub fn begin(&mut self) {
        if *self == Self::Idle {
            *self = Self::Listening(0);
        }
    }

    /// The frames until the present step ends.
    pub fn frames_left(self, rate_hz: f64) -> usize {
        match self {
            Self::Idle | Self::Done => usize::MAX,
            Self::Listening(elapsed) => frames_in(LISTENING_S, rate_hz) - elapsed,
            Self::Fading(elapsed) => frames_in(FADING_S, rate_hz) - elapsed,
        }
    }

    /// The nepers a second that a ring loses, at a frame of the coming run.
    pub fn decay(self, frame: usize, rate_hz: f64) -> f64 {
        let Self::Fading(elapsed) = self else { return 0.0 };
        let x = (elapsed + frame + 1) as f64 / (FADING_S * rate_hz);
        4.0 * FADE_NEPERS * x.powi(3) / FADING_S
    }

    /// Lets a run pass. Any sound in the input ends All Sound Off.
    pub fn advance(&mut self, rate_hz: f64, frames: usize, was_quiet: bool) {
        let has_ended = frames >= self.frames_left(rate_hz);
        *self = match *self {
            _ if !was_quiet => Self::Idle,
            Self::Listening(_) if has_ended => Self::Fading(0),
            Self::Listening(elapsed) => Self::Listening(elapsed + frames),
            Self::Fading(_) if has_ended => Self::Done,
            Self::Fading(elapsed) => Self::Fading(elapsed + frames),
            Self::Idle | Self::Done => Self::Idle,
        };
    }
}
