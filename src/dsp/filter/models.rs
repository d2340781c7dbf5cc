//! The one list of the filter models, and which of them the settings choose.

use enum_map::Enum;
use enumset::{EnumSet, EnumSetType, enum_set};

use super::model::Description;
use super::{all_pass, butterworth, circuits, comb, dj, phaser, vowel};
use crate::settings::{Circuit, FilterSettings, FilterType};

#[derive(Debug, Enum, EnumSetType)]
pub enum Model {
    Butterworth,
    Ladder,
    Diode,
    SallenKey,
    Dj,
    Phaser,
    AllPass,
    Comb,
    Vowel,
}

impl Model {
    /// The models of the Classic type, which are all that the second filter can run.
    pub const CLASSIC: EnumSet<Self> =
        enum_set!(Self::Butterworth | Self::Ladder | Self::Diode | Self::SallenKey);

    pub fn of(filter: &FilterSettings) -> Self {
        match (filter.kind, filter.circuit) {
            (FilterType::Classic, Circuit::Clean) => Self::Butterworth,
            (FilterType::Classic, Circuit::Ladder) => Self::Ladder,
            (FilterType::Classic, Circuit::Diode) => Self::Diode,
            (FilterType::Classic, Circuit::SallenKey) => Self::SallenKey,
            (FilterType::Dj, _) => Self::Dj,
            (FilterType::Phaser, _) => Self::Phaser,
            (FilterType::AllPass, _) => Self::AllPass,
            (FilterType::Comb, _) => Self::Comb,
            (FilterType::Vowel, _) => Self::Vowel,
        }
    }

    #[inline(always)]
    pub fn description(self) -> &'static Description {
        match self {
            Self::Butterworth => &butterworth::MODEL,
            Self::Ladder => &circuits::LADDER,
            Self::Diode => &circuits::DIODE,
            Self::SallenKey => &circuits::SALLEN_KEY,
            Self::Dj => &dj::MODEL,
            Self::Phaser => &phaser::MODEL,
            Self::AllPass => &all_pass::MODEL,
            Self::Comb => &comb::MODEL,
            Self::Vowel => &vowel::MODEL,
        }
    }
}
