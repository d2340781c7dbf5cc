//! Channels: which part of each pair is filtered, and how it rejoins the rest.
//!
//! A stereo pair is scaled lane by lane, by E, and then by its mid and its side, by P. Like every
//! switch these fade on the way in and on the way out, so 1 − E·P²·E of the dry signal goes around.
//! That has been through the same resampling, which keeps the stereo image and the mono sum.
//!
//! A channel with no side is either taken whole, or left as the host gave it.

use crate::controls::Control::*;
use crate::controls::Controls;
use crate::filter::number::Number;
use crate::layout::ChannelPair;
use crate::run::{Pair, Track};

#[inline(always)]
pub fn is_changing(controls: &Controls) -> bool {
    controls.any_moves(Left.through(Side))
}

/// Whether all of every channel is filtered.
#[inline(always)]
pub fn is_whole(controls: &Controls) -> bool {
    !is_changing(controls) && controls.settings.filters_everything()
}

/// One pair's choice at one frame.
#[derive(Clone, Copy)]
pub struct Choice {
    /// The share that is taken at all.
    taken: f64,
    lanes: Pair,
    mid: f64,
    side: f64,
}

impl Choice {
    /// A channel with no side counts as mid.
    #[inline(always)]
    pub fn at(controls: &Controls, pair: &ChannelPair, frame: usize) -> Self {
        let at = |control| controls[control].at(frame);
        match pair.is_stereo {
            true => Self { taken: 1.0, lanes: [at(Left), at(Right)], mid: at(Mid), side: at(Side) },
            false => Self { taken: at(Centre), lanes: [1.0; 2], mid: 1.0, side: 1.0 },
        }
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
    pub fn join<N: Number>(&self, [input, dry, wet]: [[N; 2]; 3], blend: [N; 2]) -> [[N; 2]; 2] {
        let dry_part = self.by_part(self.by_lane(dry));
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

/// Makes the dry signal and the part to be filtered. Both fade with Bypass, so that leaving it does
/// not strike the filter with an onset.
#[inline(always)]
pub fn split(
    controls: &Controls,
    pair: &ChannelPair,
    input: &Track,
    [dry, part]: [&mut Track; 2],
    frames: usize,
) {
    if !is_changing(controls) && controls[Engaged].rests_at(1.0) {
        let choice = Choice::at(controls, pair, 0);
        for ((input, dry), part) in input.0[..frames].iter().zip(&mut dry.0).zip(&mut part.0) {
            *dry = input.map(|x| choice.taken * x);
            *part = choice.by_part(choice.by_lane(*dry));
        }
        return;
    }
    for frame in 0..frames {
        let choice = Choice::at(controls, pair, frame);
        dry.0[frame] = input.0[frame].map(|x| choice.taken * controls[Engaged].at(frame) * x);
        part.0[frame] = choice.by_part(choice.by_lane(dry.0[frame]));
    }
}
