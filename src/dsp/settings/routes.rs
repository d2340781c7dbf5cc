//! Routes as data. Each adds its source, times its amount, to its target's travel.

use enum_map::Enum;
use enumset::EnumSetType;

use super::filter::CUTOFF_OCTAVES;
use super::targets::Target;

/// What a route can start from.
#[derive(Debug, Enum, EnumSetType)]
pub enum Source {
    Lfo,
    Lfo2,
    Envelope,
    /// The tracked pitch from middle C, in units of the cutoff's travel. So an amount of 1 on a cutoff
    /// follows the keys in tune.
    Key,
    Velocity,
    Pressure,
    ModWheel,
    Macro1,
    Macro2,
}

impl Source {
    pub const LFOS: [Self; 2] = [Self::Lfo, Self::Lfo2];

    pub fn is_an_lfo(self) -> bool {
        Self::LFOS.contains(&self)
    }

    /// Which macro it is, if it is one.
    pub fn macro_index(self) -> Option<usize> {
        [Self::Macro1, Self::Macro2].iter().position(|&it| it == self)
    }

    /// No LFO may set its own speed, and the first may not set the second's, so nothing forms a loop.
    pub fn can_move(self, target: Target) -> bool {
        match target {
            Target::LfoRate | Target::LfoDivision => self != Self::Lfo,
            Target::Lfo2Rate | Target::Lfo2Division => !self.is_an_lfo(),
            _ => true,
        }
    }
}

/// Where an LFO's wave lies, seen from its target's knob.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Polarity {
    /// It swings by the amount each way.
    Both,
    /// The bottom of the wave is where the knob stands.
    Up,
    /// The top of the wave is where the knob stands.
    Down,
}

impl Polarity {
    pub const ALL: [Self; 3] = [Self::Both, Self::Up, Self::Down];

    /// The factor and the offset that take a wave from −1 to 1 there.
    pub fn scale_and_offset(self) -> [f64; 2] {
        match self {
            Self::Both => [1.0, 0.0],
            Self::Up => [0.5, 0.5],
            Self::Down => [0.5, -0.5],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Connection {
    pub source: Source,
    pub target: Target,
    /// It is [`Polarity::Both`] for any source but an LFO.
    pub polarity: Polarity,
}

/// What each of the free routes connects.
pub type Connections = [Option<Connection>; Row::FREE.len()];

impl Connection {
    pub const fn new(source: Source, target: Target) -> Self {
        Self { source, target, polarity: Polarity::Both }
    }

    /// The least and the most that its source can give it.
    pub fn extent(self) -> [f64; 2] {
        let [scale, offset] = self.polarity.scale_and_offset();
        match self.source {
            Source::Lfo | Source::Lfo2 => [offset - scale, offset + scale],
            // MIDI's notes reach from five octaves below middle C to five and a half above it.
            Source::Key => [-5.0, 5.6].map(|octaves| octaves / CUTOFF_OCTAVES),
            _ => [0.0, 1.0],
        }
    }

    /// If its amount is one of the two Depths, the target by which other routes move that.
    pub fn depth(self) -> Option<Target> {
        match (self.source, self.target) {
            (Source::Lfo, Target::CutoffShift) => Some(Target::LfoDepth),
            (Source::Envelope, Target::CutoffShift) => Some(Target::EnvelopeDepth),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route {
    pub connection: Option<Connection>,
    /// A share of the target's travel, from −1 to 1.
    pub amount: f64,
}

/// A place in the list of routes. Each has a parameter of its own for its amount.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Row {
    KeyTrack,
    Velocity,
    Pressure,
    ModWheel,
    EnvelopeDepth,
    LfoDepth,
    LfoAmount,
    EnvelopeAmount,
    Route1,
    Route2,
    Route3,
    Route4,
    Route5,
    Route6,
    Route7,
    Route8,
}

impl Row {
    /// The rows whose source and target the user chooses.
    pub const FREE: [Self; 8] = [
        Self::Route1,
        Self::Route2,
        Self::Route3,
        Self::Route4,
        Self::Route5,
        Self::Route6,
        Self::Route7,
        Self::Route8,
    ];
}

impl Route {
    /// A row as a fresh instance has it, with no amount.
    pub fn unused(row: Row) -> Self {
        let (source, target) = match row {
            Row::KeyTrack => (Source::Key, Target::CutoffShift),
            Row::Velocity => (Source::Velocity, Target::CutoffShift),
            Row::Pressure => (Source::Pressure, Target::CutoffShift),
            Row::ModWheel => (Source::ModWheel, Target::CutoffShift),
            Row::EnvelopeDepth => (Source::Envelope, Target::CutoffShift),
            Row::LfoDepth => (Source::Lfo, Target::CutoffShift),
            Row::LfoAmount => (Source::Lfo, Target::Resonance),
            Row::EnvelopeAmount => (Source::Envelope, Target::Resonance),
            _ => return Self { connection: None, amount: 0.0 },
        };
        Self { connection: Some(Connection::new(source, target)), amount: 0.0 }
    }

    /// The amount of a route to a cutoff, in octaves.
    pub fn octaves(&self) -> f64 {
        self.amount * CUTOFF_OCTAVES
    }

    pub fn set_octaves(&mut self, octaves: f64) {
        self.amount = octaves / CUTOFF_OCTAVES;
    }

    pub fn target(&self) -> Option<Target> {
        self.connection.map(|connection| connection.target)
    }

    pub fn set_target(&mut self, target: Target) {
        self.connection = self.connection.map(|connection| Connection { target, ..connection });
    }
}
