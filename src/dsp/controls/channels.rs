//! Channels: which part of each pair is filtered, and how it rejoins the rest.
//!
//! A stereo pair is scaled lane by lane, by E, and then by its mid and its side, by P. Like every
//! switch these fade on the way in and on the way out, so 1 − E·P²·E of the dry signal goes around.
//! That has been through the same resampling, which keeps the stereo image and the mono sum.
//!
//! A channel with no side is either taken whole, or left as the host gave it.

use super::Control::{self, *};
use crate::blocks::{ChannelPair, Curve, Number, Pair};

/// The controls that make the choice.
pub struct Shares<'a>([&'a Curve; 5]);

impl<'a> Shares<'a> {
    #[inline(always)]
    pub fn new(curve: impl Fn(Control) -> &'a Curve) -> Self {
        Self([curve(Left), curve(Right), curve(Centre), curve(Mid), curve(Side)])
    }

    pub fn are_steady(&self) -> bool {
        self.0.iter().all(|share| share.steady().is_some())
    }

    /// Whether all of every channel is filtered.
    pub fn are_whole(&self) -> bool {
        self.0.iter().all(|share| share.rests_at(1.0))
    }

    /// A channel with no side counts as mid.
    pub fn at(&self, pair: &ChannelPair, frame: usize) -> Choice {
        let [left, right, centre, mid, side] = self.0.map(|share| share.at(frame));
        match pair.is_stereo {
            true => Choice { taken: 1.0, lanes: [left, right], mid, side },
            false => Choice { taken: centre, lanes: [1.0; 2], mid: 1.0, side: 1.0 },
        }
    }
}

/// One pair's choice at one frame.
#[derive(Clone, Copy)]
pub struct Choice {
    /// The share that is taken at all.
    pub taken: f64,
    lanes: Pair,
    mid: f64,
    side: f64,
}

impl Choice {
    /// The part to be filtered.
    #[inline(always)]
    pub fn part<N: Number>(&self, dry: [N; 2]) -> [N; 2] {
        self.by_part(self.by_lane(dry))
    }

    #[inline(always)]
    fn by_lane<N: Number>(&self, [left, right]: [N; 2]) -> [N; 2] {
        [left * self.lanes[0], right * self.lanes[1]]
    }

    /// It is exact when both shares are 1.
    #[inline(always)]
    fn by_part<N: Number>(&self, [left, right]: [N; 2]) -> [N; 2] {
        let (same, across) = (0.5 * (self.mid + self.side), 0.5 * (self.mid - self.side));
        [left * same + right * across, right * same + left * across]
    }

    /// The filter's part of the output, and the other part.
    #[inline(always)]
    pub fn join<N: Number>(
        &self,
        input: [N; 2],
        dry: [N; 2],
        wet: [N; 2],
        blend: [N; 2],
    ) -> [[N; 2]; 2] {
        let dry_part = self.part(dry);
        let (chosen, taken) = (self.by_lane(self.by_part(dry_part)), self.taken);
        let mixed = inlined!(|lane: usize| crossfade(dry_part[lane], wet[lane], blend[lane]));
        let part = self.by_lane(self.by_part([mixed(0), mixed(1)]));
        let other = inlined!(|lane: usize| {
            input[lane] * (1.0 - taken * taken) + (dry[lane] - chosen[lane]) * taken
        });
        [[part[0] * taken, part[1] * taken], [other(0), other(1)]]
    }
}

/// `blend` is the wet signal's share.
#[inline(always)]
pub fn crossfade<N: Number>(dry: N, wet: N, blend: N) -> N {
    blend * wet + (blend.constant(1.0) - blend) * dry
}
