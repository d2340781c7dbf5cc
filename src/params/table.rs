//! Every parameter, described once. Keys, ranges, tapers and lists of choices never change: saved
//! projects and automation lanes depend on them.

use super::text::Unit;
use super::travel::{Range, Taper};
use crate::dsp::settings::Division::{Bars, Notes};
use crate::dsp::settings::{Division, LfoShape, MAX_CUTOFF_HZ, MAX_Q, MIN_CUTOFF_HZ, Mode, Slope};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Id {
    Cutoff,
    Resonance,
    Gain,
    Slope,
    Guard,
    Bypass,
    Mode,
    Mix,
    LfoDepth,
    LfoRate,
    LfoSync,
    LfoDivision,
    LfoShape,
    LfoStereo,
    EnvDepth,
    EnvAttack,
    EnvRelease,
    KeyTrack,
}

pub struct Spec {
    /// The ID that hosts, saved states and presets know it by.
    pub key: &'static str,
    pub name: &'static str,
    /// One line, for a tooltip.
    pub help: &'static str,
    pub kind: Kind,
    /// A number in its unit, or the index of a choice.
    pub default: f64,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Number(Range, Unit),
    Choice(&'static [&'static str]),
    Switch,
}

/// The labels of a choice parameter, and what each stands for.
pub struct Choices<T, const N: usize> {
    labels: [&'static str; N],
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

const fn number(min: f64, max: f64, taper: Taper, unit: Unit) -> Kind {
    Kind::Number(Range { min, max, taper }, unit)
}

const DEPTH: Kind = number(-5.0, 5.0, Taper::Linear, Unit::Octaves);
const PERCENTAGE: Kind = number(0.0, 100.0, Taper::Linear, Unit::Percent);

impl Id {
    /// In the order that hosts list them. A new parameter goes at the end.
    pub const ALL: [Self; 18] = [
        Self::Cutoff,
        Self::Resonance,
        Self::Gain,
        Self::Slope,
        Self::Guard,
        Self::Bypass,
        Self::Mode,
        Self::Mix,
        Self::LfoDepth,
        Self::LfoRate,
        Self::LfoSync,
        Self::LfoDivision,
        Self::LfoShape,
        Self::LfoStereo,
        Self::EnvDepth,
        Self::EnvAttack,
        Self::EnvRelease,
        Self::KeyTrack,
    ];

    pub const fn spec(self) -> Spec {
        match self {
            Self::Cutoff => Spec {
                key: "cutoff",
                name: "Cutoff",
                help: "Where the filter turns. Type a frequency or a note, such as 2k or A4.",
                kind: number(MIN_CUTOFF_HZ, MAX_CUTOFF_HZ, Taper::Log, Unit::Pitch),
                default: 1000.0,
            },
            Self::Resonance => Spec {
                key: "resonance",
                name: "Resonance",
                help: "The peak at the cutoff. Q 1 is a flat Butterworth response.",
                kind: number(1.0, MAX_Q, Taper::SquareLog, Unit::Q),
                default: 1.0,
            },
            Self::Gain => Spec {
                key: "gain",
                name: "Gain",
                help: "The output level, after the filter and the mix.",
                kind: number(-36.0, 24.0, Taper::Linear, Unit::Decibels),
                default: 0.0,
            },
            Self::Slope => Spec {
                key: "slope",
                name: "Slope",
                help: "How steeply the filter falls, in dB per octave.",
                kind: Kind::Choice(&SLOPES.labels),
                default: 1.0,
            },
            Self::Guard => Spec {
                key: "guard",
                name: "Guard",
                help: "Lowers the resonance when it rings too loudly. Off can be very loud.",
                kind: Kind::Switch,
                default: 1.0,
            },
            Self::Bypass => Spec {
                key: "bypass",
                name: "Bypass",
                help: "Passes the input through untouched.",
                kind: Kind::Switch,
                default: 0.0,
            },
            Self::Mode => Spec {
                key: "mode",
                name: "Mode",
                help: "Keep what lies below, around or above the cutoff.",
                kind: Kind::Choice(&MODES.labels),
                default: 0.0,
            },
            Self::Mix => Spec {
                key: "mix",
                name: "Mix",
                help: "Blends from the input alone to the filter alone.",
                kind: PERCENTAGE,
                default: 100.0,
            },
            Self::LfoDepth => Spec {
                key: "lfo_depth",
                name: "LFO Depth",
                help: "How far the LFO swings the cutoff each way.",
                kind: DEPTH,
                default: 0.0,
            },
            Self::LfoRate => Spec {
                key: "lfo_rate",
                name: "LFO Rate",
                help: "The LFO's speed while Sync is off.",
                kind: number(0.02, 40.0, Taper::Log, Unit::Hertz),
                default: 1.0,
            },
            Self::LfoSync => Spec {
                key: "lfo_sync",
                name: "LFO Sync",
                help: "Locks the LFO to the song's tempo and position.",
                kind: Kind::Switch,
                default: 0.0,
            },
            Self::LfoDivision => Spec {
                key: "lfo_division",
                name: "LFO Division",
                help: "The length of one synced cycle. D is dotted and T is triplet.",
                kind: Kind::Choice(&DIVISIONS.labels),
                default: 8.0,
            },
            Self::LfoShape => Spec {
                key: "lfo_shape",
                name: "LFO Shape",
                help: "The LFO's waveform.",
                kind: Kind::Choice(&SHAPES.labels),
                default: 0.0,
            },
            Self::LfoStereo => Spec {
                key: "lfo_stereo",
                name: "LFO Stereo",
                help: "How far the right side's LFO runs behind the left's.",
                kind: number(0.0, 180.0, Taper::Linear, Unit::Degrees),
                default: 0.0,
            },
            Self::EnvDepth => Spec {
                key: "env_depth",
                name: "Env Depth",
                help: "How far a full-scale input moves the cutoff.",
                kind: DEPTH,
                default: 0.0,
            },
            Self::EnvAttack => Spec {
                key: "env_attack",
                name: "Env Attack",
                help: "How quickly the envelope follows a rise in level.",
                kind: number(0.1, 200.0, Taper::Log, Unit::Milliseconds),
                default: 5.0,
            },
            Self::EnvRelease => Spec {
                key: "env_release",
                name: "Env Release",
                help: "How quickly the envelope falls back.",
                kind: number(5.0, 2000.0, Taper::Log, Unit::Milliseconds),
                default: 150.0,
            },
            Self::KeyTrack => Spec {
                key: "key_track",
                name: "Key Track",
                help: "How closely the cutoff follows MIDI notes, counted from middle C.",
                kind: PERCENTAGE,
                default: 0.0,
            },
        }
    }

    /// The number that hosts know it by: nice-plug's hash of its key.
    pub const fn number(self) -> u32 {
        let key = self.spec().key.as_bytes();
        let (mut hash, mut i) = (0u32, 0);
        while i < key.len() {
            hash = hash.wrapping_mul(31).wrapping_add(key[i] as u32);
            i += 1;
        }
        hash & 0x7FFF_FFFF
    }

    pub fn numbered(number: u32) -> Option<Self> {
        const NUMBERS: [u32; Id::ALL.len()] = {
            let (mut numbers, mut i) = ([0; Id::ALL.len()], 0);
            while i < numbers.len() {
                numbers[i] = Id::ALL[i].number();
                i += 1;
            }
            numbers
        };
        NUMBERS.iter().position(|&known| known == number).map(|index| Self::ALL[index])
    }

    /// Its place in a set of parameters.
    pub const fn bit(self) -> u64 {
        1 << self as usize
    }

    /// The members of such a set.
    pub fn among(mut set: u64) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let id = Self::ALL.get(set.trailing_zeros() as usize)?;
            set &= set - 1;
            Some(*id)
        })
    }

    pub fn default_travel(self) -> f32 {
        let spec = self.spec();
        spec.kind.travel(spec.default)
    }
}

impl Kind {
    /// The labels, if it has a list of them.
    pub fn labels(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Number(..) => None,
            Self::Choice(labels) => Some(labels),
            Self::Switch => Some(&["Off", "On"]),
        }
    }

    /// How many steps lie between its choices. A number has none.
    pub fn steps(self) -> Option<usize> {
        self.labels().map(|labels| labels.len() - 1)
    }

    pub fn range(self) -> Range {
        match self {
            Self::Number(range, _) => range,
            Self::Choice(labels) => {
                Range { min: 0.0, max: (labels.len() - 1) as f64, taper: Taper::Linear }
            }
            Self::Switch => Range { min: 0.0, max: 1.0, taper: Taper::Linear },
        }
    }

    /// A number in its unit, or the index of a choice.
    pub fn value(self, travel: f32) -> f64 {
        let value = self.range().value(travel.into());
        if self.labels().is_some() { value.round() } else { value }
    }

    pub fn travel(self, value: f64) -> f32 {
        self.range().travel(value) as f32
    }
}
