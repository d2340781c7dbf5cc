//! The host's audio on its way in: read and checked.

mod reader;
mod silence;

use std::ops::Range;

use fearless_simd::Simd;

use crate::blocks::{Bank, Buses, ChannelPair, Inputs, MAX_PAIRS, Track, Tracks};
use crate::channels::ChannelControl::{self, Engaged, Open};
use reader::{ABSURD, Reader};
pub use silence::{RINGING_FRAMES, SilenceDetector};

#[derive(Default)]
pub struct Input {
    pub main: Box<Tracks>,
    sidechain: Box<[Track; 1]>,
    readers: [Reader; MAX_PAIRS],
    sidechain_reader: Reader,
}

impl Input {
    /// Reads a span of the main input. Returns whether it is more than silence.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        channels: &Bank<ChannelControl>,
        pairs: &[ChannelPair],
        buses: &Buses,
        span: Range<usize>,
    ) -> bool {
        let limit = if channels.any_in_use(Engaged) { ABSURD } else { f32::MAX };
        let mut is_audible = false;
        for ((pair, reader), track) in pairs.iter().zip(&mut self.readers).zip(&mut *self.main) {
            let sides = pair.inputs().map(|it| buses.input.get(it)?.get(span.clone()));
            is_audible |= reader.read(simd, sides, limit, track);
            if channels.any_moves(Open) {
                reader::fade(track, span.len(), &channels[Open]);
            }
        }
        is_audible
    }

    #[inline(never)]
    pub fn read_sidechain<S: Simd>(&mut self, simd: S, buses: &Buses, span: Range<usize>) {
        let ends = [buses.sidechain.first(), buses.sidechain.last()];
        let sides = ends.map(|channel| channel?.get(span.clone()));
        out_of_line!(simd, self.sidechain_reader.read(simd, sides, ABSURD, &mut self.sidechain[0]));
    }

    pub fn tracks(&self, pairs: &[ChannelPair]) -> Inputs<'_> {
        Inputs { main: &self.main[..pairs.len()], sidechain: &*self.sidechain }
    }
}
