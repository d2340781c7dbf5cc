//! Volume and Pan. They come last, and act on all of the output, whether it was filtered or not.
//! Only the side of the crossover that Band leaves alone is added after them.

use super::controls::OutputControl::{self, Volume};
use crate::blocks::{Channel, ChannelPair, Curve, UNITY};

/// A gain below this (−140 dB) is the end of a slew to zero, and is true silence.
const MUTE: f64 = 1e-7;

/// The curves that the fader reads.
pub struct Fader<'a> {
    /// Volume on the left and the right.
    volume: [&'a Curve; 2],
    /// The gain that Pan leaves to the left and the right.
    pan: [&'a Curve; 2],
    engaged: &'a Curve,
}

impl<'a> Fader<'a> {
    /// `output` gives the curve of a side and a control. There is no fader while it would change nothing.
    #[inline(always)]
    pub fn new(
        output: impl Fn(usize, OutputControl) -> &'a Curve,
        engaged: &'a Curve,
    ) -> Option<Self> {
        let volume = [output(0, Volume), output(1, Volume)];
        let pan = [output(0, OutputControl::PanLeft), output(1, OutputControl::PanRight)];
        let is_open = volume.iter().chain(&pan).all(|gain| gain.is_steady_at(1.0));
        (!is_open).then_some(Self { volume, pan, engaged })
    }

    /// Scales what the mixer has written. Bypass fades this out as it does the filter.
    #[inline(never)]
    pub fn process(&self, pair: &ChannelPair, channels: [Channel; 2]) {
        for (lane, samples) in channels.into_iter().enumerate() {
            let volume = self.volume[if pair.is_stereo { lane } else { 0 }];
            let pan = if pair.is_stereo { self.pan[lane] } else { &UNITY };
            for (n, sample) in samples.iter().enumerate() {
                let share = self.engaged.at(n) * self.engaged.at(n);
                let gain = 1.0 - share + share * volume.at(n) * pan.at(n);
                let scaled = sample.get() * gain as f32;
                sample.set(if gain >= MUTE && scaled.is_normal() { scaled } else { 0.0 });
            }
        }
    }
}
