//! The table of what a route can move, with each target's taper and limits.

use enum_map::Enum;
use enumset::EnumSetType;

use super::filter::{CUTOFF_OCTAVES, MAX_CUTOFF_HZ, MAX_HEAT_DB, MAX_Q, MIN_CUTOFF_HZ};
use super::range::{Range, Taper};
use super::{DIVISION_DOUBLINGS, Row, Settings};

pub const MAX_DRIVE_DB: f64 = 36.0;

/// Menus list the targets in this order, and the matrix computes them in it, so the Depths come before the
/// shift that they scale. Gain is no target, so that no route can make a blast.
#[derive(Debug, Enum, EnumSetType)]
pub enum Target {
    Cutoff,
    Resonance,
    Morph,
    Compensation,
    Sweep,
    Damping,
    Vowel,
    Cutoff2,
    Resonance2,
    Follow2,
    Level2,
    Heat,
    Drive,
    Mix,
    Spread,
    Volume,
    Pan,
    Crossover,
    LfoDepth,
    EnvelopeDepth,
    Fm,
    LfoRate,
    Lfo2Rate,
    /// The doublings of a synced LFO's speed, counted from its Division. The LFO takes whole ones.
    LfoDivision,
    Lfo2Division,
    /// The octaves that the Depths and the keys move the cutoffs by. It has no parameter, and comes last.
    /// Each filter takes its share of it, and only then stops at the ends of its own range.
    CutoffShift,
}

/// What a target moves.
pub struct Knob {
    /// Its parameter takes its range from here, with a share in percent.
    pub range: Range,
    /// Reads where it stands, in its unit.
    pub value: fn(&Settings) -> f64,
}

const fn knob(range: Range, value: fn(&Settings) -> f64) -> Knob {
    Knob { range, value }
}

const FREQUENCY: Range = Range { min: MIN_CUTOFF_HZ, max: MAX_CUTOFF_HZ, taper: Taper::Log };
const RESONANCE: Range = Range { min: 1.0, max: MAX_Q, taper: Taper::SquareLog };
const RATE: Range = Range { min: 0.02, max: 40.0, taper: Taper::Log };
const DEPTH: Range = Range::linear(-5.0, 5.0);
const SHARE: Range = Range::linear(0.0, 1.0);
const SIGNED_SHARE: Range = Range::linear(-1.0, 1.0);

impl Target {
    /// The rate of each LFO.
    pub const RATES: [Self; 2] = [Self::LfoRate, Self::Lfo2Rate];
    /// The division of each LFO.
    pub const DIVISIONS: [Self; 2] = [Self::LfoDivision, Self::Lfo2Division];
    /// The cutoff of each filter.
    pub const CUTOFFS: [Self; 2] = [Self::Cutoff, Self::Cutoff2];
    /// The resonance of each filter.
    pub const RESONANCES: [Self; 2] = [Self::Resonance, Self::Resonance2];

    pub const fn knob(self) -> Knob {
        match self {
            Self::Cutoff => knob(FREQUENCY, |it| it.filters[0].cutoff_hz),
            Self::Resonance => knob(RESONANCE, |it| it.filters[0].q),
            Self::Morph => knob(SIGNED_SHARE, |it| it.filters[0].morph),
            Self::Compensation => knob(SHARE, |it| it.filters[0].compensation),
            Self::Sweep => knob(SIGNED_SHARE, |it| it.filters[0].sweep),
            Self::Damping => knob(SHARE, |it| it.filters[0].damping),
            Self::Vowel => knob(SHARE, |it| it.filters[0].vowel),
            Self::Cutoff2 => knob(FREQUENCY, |it| it.filters[1].cutoff_hz),
            Self::Resonance2 => knob(RESONANCE, |it| it.filters[1].q),
            Self::Follow2 => knob(SIGNED_SHARE, |it| it.filters[1].follow),
            Self::Level2 => knob(Range::linear(-24.0, 24.0), |it| it.pair.level_db),
            Self::Heat => knob(Range::linear(0.0, MAX_HEAT_DB), |it| it.filters[0].heat_db),
            Self::Drive => knob(Range::linear(0.0, MAX_DRIVE_DB), |it| it.drive.gain_db),
            Self::Mix => knob(SHARE, |it| it.output.mix),
            Self::Spread => knob(Range::linear(-2.0, 2.0), |it| it.filters[0].spread_octaves),
            Self::Volume => knob(SHARE, |it| it.output.volume),
            Self::Pan => knob(SIGNED_SHARE, |it| it.output.pan),
            Self::Crossover => knob(FREQUENCY, |it| it.crossover_hz),
            Self::Fm => knob(DEPTH, |it| it.fm_octaves),
            Self::LfoDepth => knob(DEPTH, |it| it.routes[Row::LfoDepth].octaves()),
            Self::EnvelopeDepth => knob(DEPTH, |it| it.routes[Row::EnvelopeDepth].octaves()),
            Self::LfoRate => knob(RATE, |it| it.lfos[0].rate_hz),
            Self::Lfo2Rate => knob(RATE, |it| it.lfos[1].rate_hz),
            Self::LfoDivision | Self::Lfo2Division => {
                knob(Range::linear(0.0, DIVISION_DOUBLINGS), |_| 0.0)
            }
            Self::CutoffShift => knob(Range::linear(0.0, CUTOFF_OCTAVES), |_| 0.0),
        }
    }

    /// How its travel maps to its value.
    pub const fn range(self) -> Range {
        self.knob().range
    }

    /// Whether it is a knob, whose travel stops at 0 and at 1. The others count from 0, either way.
    pub fn has_ends(self) -> bool {
        !matches!(self, Self::CutoffShift | Self::LfoDivision | Self::Lfo2Division)
    }

    pub fn limited(self, travel: f64) -> f64 {
        if self.has_ends() { travel.clamp(0.0, 1.0) } else { travel }
    }
}
