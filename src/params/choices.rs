//! The entries of each choice parameter. A released list never changes, nor gains an entry.

use crate::dsp::settings::Division::{Bars, Notes};
use crate::dsp::settings::*;

/// The labels of a choice parameter, and what each stands for.
pub struct Choices<T, const N: usize> {
    pub labels: [&'static str; N],
    values: [T; N],
}

impl<T: Copy, const N: usize> Choices<T, N> {
    const fn new(entries: [(&'static str, T); N]) -> Self {
        let mut choices = Self { labels: [""; N], values: [entries[0].1; N] };
        let mut i = 0;
        while i < N {
            (choices.labels[i], choices.values[i]) = entries[i];
            i += 1;
        }
        choices
    }

    pub fn pick(&self, index: f64) -> T {
        self.values[(index as usize).min(N - 1)]
    }

    pub fn index_of(&self, value: T) -> Option<f64>
    where
        T: PartialEq,
    {
        self.values.iter().position(|it| *it == value).map(|index| index as f64)
    }
}

pub static SLOPES: Choices<Slope, 4> = Choices::new([
    ("12 dB/oct", Slope::Db12),
    ("24 dB/oct", Slope::Db24),
    ("36 dB/oct", Slope::Db36),
    ("48 dB/oct", Slope::Db48),
]);

pub static MODES: Choices<Mode, 3> = Choices::new([
    ("Low-pass", Mode::LowPass),
    ("Band-pass", Mode::BandPass),
    ("High-pass", Mode::HighPass),
]);

pub static SHAPES: Choices<LfoShape, 6> = Choices::new([
    ("Sine", LfoShape::Sine),
    ("Triangle", LfoShape::Triangle),
    ("Saw Up", LfoShape::SawUp),
    ("Saw Down", LfoShape::SawDown),
    ("Square", LfoShape::Square),
    ("Sample & Hold", LfoShape::SampleAndHold),
]);

const DOTTED: f64 = 3.0 / 2.0;
const TRIPLET: f64 = 2.0 / 3.0;

/// From the longest to the shortest, so that turning the knob up always speeds the LFO up.
pub static DIVISIONS: Choices<Division, 21> = Choices::new([
    ("8 bars", Bars(8.0)),
    ("4 bars", Bars(4.0)),
    ("2 bars", Bars(2.0)),
    ("1 bar", Bars(1.0)),
    ("1/2 D", Notes(DOTTED / 2.0)),
    ("1/2", Notes(1.0 / 2.0)),
    ("1/4 D", Notes(DOTTED / 4.0)),
    ("1/2 T", Notes(TRIPLET / 2.0)),
    ("1/4", Notes(1.0 / 4.0)),
    ("1/8 D", Notes(DOTTED / 8.0)),
    ("1/4 T", Notes(TRIPLET / 4.0)),
    ("1/8", Notes(1.0 / 8.0)),
    ("1/16 D", Notes(DOTTED / 16.0)),
    ("1/8 T", Notes(TRIPLET / 8.0)),
    ("1/16", Notes(1.0 / 16.0)),
    ("1/32 D", Notes(DOTTED / 32.0)),
    ("1/16 T", Notes(TRIPLET / 16.0)),
    ("1/32", Notes(1.0 / 32.0)),
    ("1/64 D", Notes(DOTTED / 64.0)),
    ("1/32 T", Notes(TRIPLET / 32.0)),
    ("1/64", Notes(1.0 / 64.0)),
]);

pub static DRIVE_POSITIONS: Choices<DrivePosition, 2> =
    Choices::new([("Before", DrivePosition::Before), ("After", DrivePosition::After)]);

pub static RESPONSES: Choices<Response, 2> =
    Choices::new([("Digital", Response::Digital), ("Analog", Response::Analog)]);

pub static MIX_LAWS: Choices<MixLaw, 2> =
    Choices::new([("Blend", MixLaw::Blend), ("Shelf", MixLaw::Shelf)]);

pub static CHANNELS: Choices<Channels, 5> = Choices::new([
    ("All", Channels::All),
    ("Mid", Channels::Mid),
    ("Side", Channels::Side),
    ("Left", Channels::Left),
    ("Right", Channels::Right),
]);

pub static ENVELOPE_SOURCES: Choices<EnvelopeSource, 2> =
    Choices::new([("Input", EnvelopeSource::Input), ("Sidechain", EnvelopeSource::Sidechain)]);

pub static TARGETS: Choices<Target, 4> = Choices::new([
    ("Resonance", Target::Resonance),
    ("Morph", Target::Morph),
    ("Drive", Target::Drive),
    ("Mix", Target::Mix),
]);

pub static CIRCUITS: Choices<Circuit, 4> = Choices::new([
    ("Clean", Circuit::Clean),
    ("Ladder", Circuit::Ladder),
    ("Diode", Circuit::Diode),
    ("Sallen-Key", Circuit::SallenKey),
]);

pub static LATENCIES: Choices<bool, 2> = Choices::new([("None", false), ("Aligned", true)]);

pub static ROUTINGS: Choices<Routing, 3> = Choices::new([
    ("Off", Routing::Off),
    ("Series", Routing::Series),
    ("Parallel", Routing::Parallel),
]);

/// Each entry is a mode, and a morph from it.
pub static SECOND_MODES: Choices<(Mode, f64), 4> = Choices::new([
    ("Low-pass", (Mode::LowPass, 0.0)),
    ("Band-pass", (Mode::BandPass, 0.0)),
    ("High-pass", (Mode::HighPass, 0.0)),
    ("Notch", (Mode::HighPass, 0.5)),
]);

pub static KEY_MODES: Choices<KeyMode, 3> =
    Choices::new([("Last", KeyMode::Last), ("Held", KeyMode::Held), ("MPE", KeyMode::Mpe)]);

pub static TYPES: Choices<FilterType, 6> = Choices::new([
    ("Classic", FilterType::Classic),
    ("DJ", FilterType::Dj),
    ("Phaser", FilterType::Phaser),
    ("All-pass", FilterType::AllPass),
    ("Comb", FilterType::Comb),
    ("Vowel", FilterType::Vowel),
]);

pub static STAGES: [&str; MAX_STAGES / 2] = [
    "2", "4", "6", "8", "10", "12", "14", "16", "18", "20", "22", "24", "26", "28", "30", "32",
    "34", "36", "38", "40", "42", "44", "46", "48", "50", "52", "54", "56", "58", "60", "62", "64",
];

pub static SECOND_CIRCUITS: Choices<Option<Circuit>, 5> = Choices::new([
    ("As Filter 1", None),
    ("Clean", Some(Circuit::Clean)),
    ("Ladder", Some(Circuit::Ladder)),
    ("Diode", Some(Circuit::Diode)),
    ("Sallen-Key", Some(Circuit::SallenKey)),
]);

/// The numbers from 0 to 99.
pub static SEED_LABELS: [&str; SEEDS as usize] = [
    "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16",
    "17", "18", "19", "20", "21", "22", "23", "24", "25", "26", "27", "28", "29", "30", "31", "32",
    "33", "34", "35", "36", "37", "38", "39", "40", "41", "42", "43", "44", "45", "46", "47", "48",
    "49", "50", "51", "52", "53", "54", "55", "56", "57", "58", "59", "60", "61", "62", "63", "64",
    "65", "66", "67", "68", "69", "70", "71", "72", "73", "74", "75", "76", "77", "78", "79", "80",
    "81", "82", "83", "84", "85", "86", "87", "88", "89", "90", "91", "92", "93", "94", "95", "96",
    "97", "98", "99",
];

pub static BANDS: Choices<Band, 3> =
    Choices::new([("All", Band::All), ("Lows", Band::Lows), ("Highs", Band::Highs)]);
