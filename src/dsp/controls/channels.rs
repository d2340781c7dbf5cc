//! Channels: which part of each pair is filtered, and how it rejoins the rest.
//!
//! A stereo pair is scaled lane by lane, by E, and then by its mid and its side, by P. Like every
//! switch these fade on the way in and on the way out, so 1 − E·P²·E of the dry signal goes around.
//! That has been through the same resampling, which keeps the stereo image and the mono sum.
//!
//! A channel with no side is either taken whole, or left as the host gave it.

use fearless_simd::{f64x8, prelude::*};

use super::Control::{self, *};
use crate::blocks::{ChannelPair, Curve};

/// A vector of frames for each channel of a pair.
type Frames<S> = [f64x8<S>; 2];

/// The controls that make the choice.
pub struct Shares<'a>([&'a Curve; 5]);

impl<'a> Shares<'a> {
    #[inline(always)]
    pub fn new(curve: impl Fn(Control) -> &'a Curve) -> Self {
        Self([curve(Left), curve(Right), curve(Centre), curve(Mid), curve(Side)])
    }

    /// Whether all of every channel is filtered.
    pub fn are_whole(&self) -> bool {
        self.0.iter().all(|share| share.rests_at(1.0))
    }

    /// From frame `first` on. A channel with no side counts as mid.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, pair: &ChannelPair, first: usize) -> Choice<S> {
        let [left, right, centre, mid, side] = self.0;
        let share = inlined!(|curve: &Curve| curve.lanes(simd, first));
        let one = f64x8::splat(simd, 1.0);
        if !pair.is_stereo {
            return Choice { taken: share(centre), lanes: [one; 2], same: one, across: one * 0.0 };
        }
        let (same, across) = ((share(mid) + share(side)) * 0.5, (share(mid) - share(side)) * 0.5);
        Choice { taken: one, lanes: [share(left), share(right)], same, across }
    }
}

/// One pair's choice.
pub struct Choice<S: Simd> {
    /// The share that is taken at all.
    pub taken: f64x8<S>,
    lanes: Frames<S>,
    /// P: what each channel has of itself, and of the other.
    same: f64x8<S>,
    across: f64x8<S>,
}

impl<S: Simd> Choice<S> {
    /// The part to be filtered.
    #[inline(always)]
    pub fn part(&self, dry: Frames<S>) -> Frames<S> {
        self.by_part(self.by_lane(dry))
    }

    #[inline(always)]
    fn by_lane(&self, [left, right]: Frames<S>) -> Frames<S> {
        [left * self.lanes[0], right * self.lanes[1]]
    }

    #[inline(always)]
    fn by_part(&self, [left, right]: Frames<S>) -> Frames<S> {
        [left * self.same + right * self.across, right * self.same + left * self.across]
    }

    /// The filter's part of the output, and what is left of the dry signal.
    #[inline(always)]
    pub fn join(&self, dry: Frames<S>, wet: Frames<S>, blend: Frames<S>) -> [Frames<S>; 2] {
        let dry_part = self.part(dry);
        let (chosen, taken) = (self.by_lane(self.by_part(dry_part)), self.taken);
        let mixed = inlined!(|lane: usize| crossfade(dry_part[lane], wet[lane], blend[lane]));
        let part = self.by_lane(self.by_part([mixed(0), mixed(1)]));
        let rest = inlined!(|lane: usize| (dry[lane] - chosen[lane]) * taken);
        [[part[0] * taken, part[1] * taken], [rest(0), rest(1)]]
    }
}

/// `blend` is the wet signal's share.
#[inline(always)]
pub fn crossfade<S: Simd>(dry: f64x8<S>, wet: f64x8<S>, blend: f64x8<S>) -> f64x8<S> {
    blend * wet + (-blend + 1.0) * dry
}
