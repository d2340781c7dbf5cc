//! The channel layouts that this host asks for.

use vst3::Steinberg::Vst::SpeakerArr::*;

/// A layout as CLAP's menu names it, and as VST3's speaker arrangements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    /// Empty for channels of no known meaning.
    pub name: &'static str,
    /// A bit for each speaker of the main input, and of the output.
    pub speakers: [u64; 2],
}

impl Layout {
    /// The usual one of each width comes first.
    pub const NAMED: [Self; 14] = [
        Self::both("Stereo", kStereo),
        Self::both("Mono", kMono),
        Self::both("5.1", k51),
        Self::both("7.1", k71Music),
        Self { name: "Mono to stereo", speakers: [kMono, kStereo] },
        Self::both("LCR", k30Cine),
        Self::both("Quad", k40Music),
        Self::both("5.0", k50),
        Self::both("7.0", k70Music),
        Self::both("5.1.4", k51_4),
        Self::both("7.1.4", k71_4),
        Self::both("Ambisonic, first order", kAmbi1stOrderACN),
        Self::both("Ambisonic, second order", kAmbi2cdOrderACN),
        Self::both("Ambisonic, third order", kAmbi3rdOrderACN),
    ];

    const fn both(name: &'static str, speakers: u64) -> Self {
        Self { name, speakers: [speakers; 2] }
    }

    /// The usual layout of so many channels.
    pub fn of_width(channels: usize) -> Self {
        let named = Self::NAMED.into_iter().find(|layout| layout.widths() == [channels; 2]);
        // The high bits are ambisonic components, which have no sides.
        named.unwrap_or(Self::both("", ((1 << channels) - 1) << 38))
    }

    /// How many channels go in and come out.
    pub fn widths(&self) -> [usize; 2] {
        self.speakers.map(|speakers| speakers.count_ones() as usize)
    }
}
