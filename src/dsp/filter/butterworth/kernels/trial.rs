//! What a kernel is given.

use std::ops::Range;

use crate::blocks::{ChannelPair, MAX_PAIRS, Memory, Track};
use crate::controls::PerSection;
use crate::filter::butterworth::tuning::Tuning;

/// The state of one pair of channels.
pub type Chain = PerSection<Memory>;

/// A span of samples, and all that is needed to filter it.
pub struct Trial<'a> {
    pub tuning: &'a Tuning<'a>,
    pub pairs: &'a [ChannelPair],
    pub before: &'a [Chain; MAX_PAIRS],
    pub after: &'a mut [Chain; MAX_PAIRS],
    pub input: &'a [Track],
    pub output: &'a mut [Track],
    pub span: Range<usize>,
}

/// One pair's part of a trial.
pub struct PairTrial<'a> {
    pub pair: &'a ChannelPair,
    pub before: &'a Chain,
    pub after: &'a mut Chain,
    pub input: &'a Track,
    pub output: &'a mut Track,
    pub span: Range<usize>,
}

impl Trial<'_> {
    /// Returns how loudly each section rang, in any channel.
    #[inline(always)]
    pub fn each_pair<const N: usize>(
        &mut self,
        mut kernel: impl FnMut(PairTrial) -> [f64; N],
    ) -> PerSection {
        let mut peaks = PerSection::default();
        let chains = self.before.iter().zip(&mut *self.after);
        let tracks = self.input.iter().zip(&mut *self.output);
        for (pair, ((before, after), (input, output))) in self.pairs.iter().zip(chains.zip(tracks))
        {
            let found =
                kernel(PairTrial { pair, before, after, input, output, span: self.span.clone() });
            // A section that has faded out starts from silence when it comes back.
            after[self.tuning.sections()..].fill(Default::default());
            for (peak, found) in peaks.iter_mut().zip(found) {
                *peak = if found > *peak { found } else { *peak };
            }
        }
        peaks
    }
}
