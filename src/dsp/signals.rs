//! The tracks that one run goes through, one of each for every pair of channels.

use fearless_simd::Simd;

use super::controls::{Control, Controls};
use super::layout::ChannelPair;
use super::output::parts;
use super::resample::{MAX_SHORT_RUN, Quad};
use super::run::{MAX_PAIRS, Track};

/// The share of a stage's wet and dry outputs that has been through one kind of resampling.
pub type Resampled = [[Quad; MAX_SHORT_RUN]; MAX_PAIRS];

pub struct Signals {
    pub frames: usize,
    /// As the host gave it.
    pub input: Box<[Track]>,
    /// Which of them hold nothing but zeros, so that more silence need not be written.
    pub is_blank: [bool; MAX_PAIRS],
    pub sidechain: Track,
    pub is_sidechain_blank: bool,
    /// The plain filter needs no copy of its input, so the next two are made only on demand.
    is_split: bool,
    pub part: Box<[Track]>,
    pub dry: Box<[Track]>,
    pub wet: Box<[Track]>,
    resampled: Box<[Resampled; 2]>,
}

/// The signals that go through a stage side by side.
pub struct Paths<'a> {
    pub pairs: &'a [ChannelPair],
    /// What is to be filtered. It is used up.
    pub part: &'a mut [Track],
    /// What is blended with the result. It takes the same resampling, and so the same phase.
    pub dry: &'a mut [Track],
    pub wet: &'a mut [Track],
    pub frames: usize,
    /// Where a stage leaves that for its slot, while the path is aligned.
    pub resampled: Option<&'a mut [Resampled; 2]>,
}

impl Signals {
    pub fn new() -> Self {
        Self {
            frames: 0,
            input: Track::for_every_pair(),
            is_blank: [true; _],
            sidechain: Track::SILENT,
            is_sidechain_blank: true,
            is_split: false,
            part: Track::for_every_pair(),
            dry: Track::for_every_pair(),
            wet: Track::for_every_pair(),
            resampled: Box::new([[[[0.0; 4]; _]; _]; _]),
        }
    }

    /// Takes the part that Channels and Bypass leave to the filter.
    #[inline(always)]
    pub fn choose<S: Simd>(&mut self, simd: S, controls: &Controls, pairs: &[ChannelPair]) {
        self.is_split = false;
        if !parts::is_whole(controls) || controls.any_moves(Control::Engaged.bit()) {
            apart!(simd, self.split(controls, pairs));
        }
    }

    #[inline(always)]
    fn split(&mut self, controls: &Controls, pairs: &[ChannelPair]) {
        for (i, pair) in pairs.iter().enumerate() {
            parts::split(
                controls,
                pair,
                &self.input[i],
                [&mut self.dry[i], &mut self.part[i]],
                self.frames,
            );
        }
        self.is_split = true;
    }

    /// What [`Self::split`] comes to when all of every channel is filtered.
    #[inline(never)]
    fn copy_input(&mut self, pairs: usize) {
        for tracks in [&mut self.dry, &mut self.part] {
            for (track, input) in tracks.iter_mut().zip(&self.input).take(pairs) {
                track.0[..self.frames].copy_from_slice(&input.0[..self.frames]);
            }
        }
        self.is_split = true;
    }

    /// For a stage that changes the dry signal too.
    #[inline(always)]
    pub fn paths<'a>(&'a mut self, controls: &Controls, pairs: &'a [ChannelPair]) -> Paths<'a> {
        if !self.is_split {
            self.copy_input(pairs.len());
        }
        let Self { part, dry, wet, frames, resampled, .. } = self;
        let resampled = controls.is_aligned.then_some(&mut **resampled);
        Paths { pairs, part, dry, wet, frames: *frames, resampled }
    }

    /// What is to be filtered, and the place for the result.
    #[inline(always)]
    pub fn ends(&mut self) -> (&[Track], &mut [Track]) {
        (if self.is_split { &self.part } else { &self.input }, &mut self.wet)
    }

    #[inline(always)]
    pub fn dry(&self) -> &[Track] {
        if self.is_split { &self.dry } else { &self.input }
    }
}
