//! The settings of what modulates: the LFOs, the envelope and the keys. None of them names a target.

pub const MAX_HOLD_MS: f64 = 100.0;
/// Each LFO has so many sequences for Sample & Hold. Those of the second follow those of the first.
pub const SEEDS: u8 = 100;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LfoSettings {
    pub rate_hz: f64,
    pub sync: bool,
    pub division: Division,
    pub shape: LfoShape,
    /// How far the right side runs behind the left.
    pub stereo_degrees: f64,
    pub phase_degrees: f64,
    pub retrigger: bool,
    /// Whether a drawn wave, if there is one, takes the shape's place.
    pub is_drawn: bool,
    pub once: bool,
    /// The sensitivity to hits, from 0, off, to 1.
    pub hits: f64,
    /// How far the wave is rounded, from 0 to 1.
    pub smooth: f64,
    /// The number of the sequence that Sample & Hold plays.
    pub sequence: u8,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct EnvelopeSettings {
    pub attack_ms: f64,
    pub hold_ms: f64,
    pub release_ms: f64,
    pub source: EnvelopeSource,
    pub gain_db: f64,
    /// The low and the high edge of what it hears. Each is off at its end of the cutoff's range.
    pub band_hz: [f64; 2],
}

impl EnvelopeSettings {
    /// Whether the band's edges have crossed, so that next to nothing is heard.
    pub fn is_band_empty(&self) -> bool {
        self.band_hz[0] > self.band_hz[1]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EnvelopeSource {
    #[default]
    Input,
    Sidechain,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct KeySettings {
    pub mode: KeyMode,
    pub glide_ms: f64,
    /// At 0 a note's own tuning is ignored too.
    pub bend_range_semitones: f64,
    /// The reach of the wheel on a note's own channel.
    pub mpe_range_semitones: f64,
}

/// Which note is tracked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyMode {
    /// The last to be played.
    #[default]
    Last,
    /// The newest that is still held.
    Held,
    /// The newest that is still held, which bends with its own channel.
    Mpe,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LfoShape {
    #[default]
    Sine,
    Triangle,
    SawUp,
    SawDown,
    Square,
    SampleAndHold,
}

/// The doublings of the speed from the longest division, 8 bars, to the shortest, 1/64.
pub const DIVISION_DOUBLINGS: f64 = 9.0;

/// The length of one cycle of a synced LFO.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Division {
    /// Bars of the current time signature.
    Bars(f64),
    /// Whole notes.
    Notes(f64),
}

impl Default for Division {
    fn default() -> Self {
        Self::Bars(1.0)
    }
}

impl Division {
    /// The fewest and the most whole doublings of its speed that stay between the longest division and the
    /// shortest.
    pub fn doublings(self) -> [f64; 2] {
        let from_longest = (Self::Bars(8.0).beats(4.0) / self.beats(4.0)).log2();
        [(-from_longest).ceil(), (DIVISION_DOUBLINGS - from_longest).floor()]
    }

    /// A beat is a quarter note.
    pub fn beats(self, bar_length_beats: f64) -> f64 {
        match self {
            Self::Bars(bars) => bars * bar_length_beats,
            Self::Notes(notes) => notes * 4.0,
        }
    }
}
