//! The controls of modulation itself: the macros, and the knobs of its own that routes can move.

use enum_map::Enum;
use enumset::EnumSetType;

use crate::settings::{Row, Settings, Target};

#[derive(Debug, Enum, EnumSetType)]
pub enum ModulationControl {
    Macro1,
    Macro2,
    LfoRateHz,
    Lfo2RateHz,
    /// The doublings of each LFO's synced speed. Only routes move them.
    LfoDoublings,
    Lfo2Doublings,
    FmOctaves,
    /// The amount of the LFO's route to the cutoff's shift.
    LfoDepth,
    /// The amount of the envelope's route to the cutoff's shift.
    EnvelopeDepth,
}

impl ModulationControl {
    pub const RATES: [Self; 2] = [Self::LfoRateHz, Self::Lfo2RateHz];
    pub const DOUBLINGS: [Self; 2] = [Self::LfoDoublings, Self::Lfo2Doublings];

    /// The control of one of the two Depths.
    pub fn of_depth(depth: Target) -> Self {
        if depth == Target::LfoDepth { Self::LfoDepth } else { Self::EnvelopeDepth }
    }

    pub fn target(self, settings: &Settings) -> f64 {
        match self {
            Self::Macro1 => settings.macros[0],
            Self::Macro2 => settings.macros[1],
            Self::LfoRateHz => settings.lfos[0].rate_hz,
            Self::Lfo2RateHz => settings.lfos[1].rate_hz,
            Self::LfoDoublings | Self::Lfo2Doublings => 0.0,
            Self::FmOctaves => settings.fm_octaves,
            Self::LfoDepth => settings.routes[Row::LfoDepth].amount,
            Self::EnvelopeDepth => settings.routes[Row::EnvelopeDepth].amount,
        }
    }
}
