//! Channels: which part of each pair is filtered, and how it rejoins the rest.
//!
//! A pair is scaled lane by lane, by e, and then by its mid and its side, by P. Like every switch
//! these fade on the way in and on the way out, so the part that goes around has 1 − e² and 1 − P².

use crate::dsp::controls::Control::*;
use crate::dsp::controls::Controls;
use crate::dsp::layout::ChannelPair;
use crate::dsp::run::{Pair, Track};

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
            true => Self { lanes: [at(Left), at(Right)], mid: at(Mid), side: at(Side) },
            false => Self { lanes: [at(Centre); 2], mid: 1.0, side: 1.0 },
        }
    }

    #[inline(always)]
    fn by_lane(&self, [left, right]: Pair) -> Pair {
        [self.lanes[0] * left, self.lanes[1] * right]
    }

    /// It is exact when both shares are 1.
    #[inline(always)]
    fn by_part(&self, [left, right]: Pair) -> Pair {
        let (same, across) = (0.5 * (self.mid + self.side), 0.5 * (self.mid - self.side));
        [same * left + across * right, same * right + across * left]
    }

    /// The filter's part of the output, and the other part. The other part of a mid or a side has
    /// been through the same resampling, which keeps the stereo image.
    #[inline(always)]
    pub fn join(&self, [input, dry, wet]: [Pair; 3], blend: Pair) -> [Pair; 2] {
        let dry_part = self.by_part(dry);
        let mixed =
            [0, 1].map(|lane| blend[lane] * wet[lane] + (1.0 - blend[lane]) * dry_part[lane]);
        let taken = self.by_part(dry_part);
        let other = [0, 1].map(|lane| {
            let share = self.lanes[lane];
            (1.0 - share * share) * input[lane] + share * (dry[lane] - taken[lane])
        });
        [self.by_lane(self.by_part(mixed)), other]
    }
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
    if is_whole(controls) && controls[Engaged].rests_at(1.0) {
        dry.0[..frames].copy_from_slice(&input.0[..frames]);
        return part.0[..frames].copy_from_slice(&input.0[..frames]);
    }
    let steady = (!is_changing(controls)).then(|| Choice::at(controls, pair, 0));
    for frame in 0..frames {
        let choice = steady.unwrap_or_else(|| Choice::at(controls, pair, frame));
        dry.0[frame] = choice.by_lane(input.0[frame].map(|x| controls[Engaged].at(frame) * x));
        part.0[frame] = choice.by_part(dry.0[frame]);
    }
}
