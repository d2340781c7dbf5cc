//! The host's channels, and how they pair up to go through the filter.

use std::cell::Cell;

use arrayvec::ArrayVec;

/// The widest layout: 9.1.6, or third-order ambisonics.
pub const MAX_CHANNELS: usize = 16;

/// Channels go through the filter two at a time, one in each lane of a vector.
pub const MAX_PAIRS: usize = MAX_CHANNELS / 2;

/// One channel of a block. It is made of cells because a host may give the same memory to any
/// number of inputs and outputs. An absent channel is empty.
pub type Channel<'a> = &'a [Cell<f32>];

/// The audio of one block. An input that is absent or too short is silence, and such an output is
/// left unwritten.
#[derive(Clone, Copy, Default)]
pub struct Buses<'a> {
    pub frames: usize,
    pub input: &'a [Channel<'a>],
    /// One channel or two.
    pub sidechain: &'a [Channel<'a>],
    pub output: &'a [Channel<'a>],
}

/// Two channels that share a vector.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChannelPair {
    first: usize,
    /// It is `None` beside a channel that is left over, so that no output is written twice.
    second: Option<usize>,
    /// Whether they are known to be a left and its right.
    pub is_stereo: bool,
}

impl ChannelPair {
    /// The channel that each lane reads. A channel that is left over fills both.
    pub fn inputs(&self) -> [usize; 2] {
        [self.first, self.second.unwrap_or(self.first)]
    }

    /// The channel that each lane writes, if it writes any.
    pub fn outputs(&self) -> [Option<usize>; 2] {
        [Some(self.first), self.second]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    channels: usize,
    pairs: ArrayVec<ChannelPair, MAX_PAIRS>,
    /// A bit for each channel of low-frequency effects, which loudness leaves out.
    pub lfe_channels: u16,
}

impl Layout {
    /// `stereo_pairs` name lefts and their rights. One that repeats a channel is passed over.
    pub fn new(channels: usize, stereo_pairs: impl IntoIterator<Item = [usize; 2]>) -> Self {
        let channels = channels.min(MAX_CHANNELS);
        let mut free: ArrayVec<usize, MAX_CHANNELS> = (0..channels).collect();
        let mut pairs = ArrayVec::new();
        for pair @ [left, right] in stereo_pairs {
            if left != right && free.contains(&left) && free.contains(&right) {
                free.retain(|channel| !pair.contains(channel));
                pairs.push(ChannelPair { first: left, second: Some(right), is_stereo: true });
            }
        }
        for rest in free.chunks(2) {
            pairs.push(ChannelPair {
                first: rest[0],
                second: rest.get(1).copied(),
                is_stereo: false,
            });
        }
        Self { channels, pairs, lfe_channels: 0 }
    }

    /// For a host that tells the width alone: stereo, 5.1 and 7.1 are taken in their usual order.
    pub fn of_width(channels: usize) -> Self {
        let is_usual = matches!(channels, 2 | 6 | 8);
        let pairs = [[0, 1], [4, 5], [6, 7]].into_iter().filter(|_| is_usual);
        Self {
            lfe_channels: u16::from(is_usual && channels > 2) << 3,
            ..Self::new(channels, pairs)
        }
    }

    pub fn channels(&self) -> usize {
        self.channels
    }

    pub fn pairs(&self) -> &[ChannelPair] {
        &self.pairs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_channel_is_in_one_pair_whatever_is_claimed() {
        let layout = Layout::new(5, [[3, 1], [1, 2], [4, 4], [0, 9]]);
        let pairs: Vec<_> =
            layout.pairs().iter().map(|p| (p.first, p.second, p.is_stereo)).collect();
        assert_eq!(pairs, [(3, Some(1), true), (0, Some(2), false), (4, None, false)]);
        assert_eq!(Layout::new(99, []).pairs().len(), MAX_PAIRS);
    }
}
