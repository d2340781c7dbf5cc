//! The list of filter models. Each is a folder beside this file, with its sound, its curve and its tail.
//!
//! No match on a [`Model`] has a wildcard, so the compiler names every place that a new one needs.

use enum_map::Enum;
use enumset::{EnumSet, EnumSetType};

use super::circuits::Topology;
use super::controls::FilterControl;
use super::reach::Reach;
use super::{all_pass, butterworth, circuits, comb, dj, phaser, vowel};
use crate::settings::{Circuit, FilterSettings, FilterType, Response};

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
    pub fn of(filter: &FilterSettings) -> Self {
        match filter.kind {
            FilterType::Classic => match filter.circuit {
                Circuit::Clean => Self::Butterworth,
                Circuit::Ladder => Self::Ladder,
                Circuit::Diode => Self::Diode,
                Circuit::SallenKey => Self::SallenKey,
            },
            FilterType::Dj => Self::Dj,
            FilterType::Phaser => Self::Phaser,
            FilterType::AllPass => Self::AllPass,
            FilterType::Comb => Self::Comb,
            FilterType::Vowel => Self::Vowel,
        }
    }

    /// The circuit that it is, if it is one.
    pub fn topology(self) -> Option<Topology> {
        match self {
            Self::Butterworth
            | Self::Dj
            | Self::Phaser
            | Self::AllPass
            | Self::Comb
            | Self::Vowel => None,
            Self::Ladder => Some(Topology::Ladder),
            Self::Diode => Some(Topology::Diode),
            Self::SallenKey => Some(Topology::SallenKey),
        }
    }

    #[inline(always)]
    pub fn any_is_a_circuit(models: EnumSet<Self>) -> bool {
        models != Self::Butterworth && models.iter().any(|model| model.topology().is_some())
    }

    /// Whether a filter with these settings runs at a raised rate.
    pub fn is_oversampled(self, filter: &FilterSettings) -> bool {
        match self {
            Self::Butterworth => filter.response == Response::Analog,
            Self::Dj | Self::Phaser | Self::AllPass | Self::Comb | Self::Vowel => false,
            Self::Ladder | Self::Diode | Self::SallenKey => true,
        }
    }

    /// The controls that tune its integrators, which would thump if they fell too quickly.
    pub fn cutoffs(self) -> EnumSet<FilterControl> {
        match self {
            Self::Dj => FilterControl::DjLowLog2Hz | FilterControl::DjHighLog2Hz,
            Self::Comb => EnumSet::empty(),
            Self::Butterworth
            | Self::Ladder
            | Self::Diode
            | Self::SallenKey
            | Self::Phaser
            | Self::AllPass
            | Self::Vowel => FilterControl::Log2CutoffHz.into(),
        }
    }

    /// Whether it has a DC blocker, which may outlast its ringing.
    pub fn blocks_dc(self) -> bool {
        match self {
            Self::Butterworth | Self::Dj | Self::AllPass | Self::Vowel => false,
            Self::Phaser | Self::Comb | Self::Ladder | Self::Diode | Self::SallenKey => true,
        }
    }

    /// The amplitude of the loudest ringing that a full-scale input can leave in it.
    pub fn loudest_ringing(self, reach: &Reach) -> f64 {
        match self {
            Self::Butterworth => butterworth::tail::loudest_ringing(reach),
            Self::Ladder | Self::Diode | Self::SallenKey => circuits::tail::loudest_ringing(reach),
            Self::Dj => dj::loudest_ringing(reach),
            Self::Phaser => phaser::loudest_ringing(reach),
            Self::AllPass => all_pass::loudest_ringing(reach),
            Self::Comb => comb::loudest_ringing(reach),
            Self::Vowel => vowel::loudest_ringing(reach),
        }
    }

    /// The frames in which its ringing falls by so many nepers. It is infinite if that never does.
    pub fn ringing_frames(self, reach: &Reach, nepers: f64) -> f64 {
        match self {
            Self::Butterworth => butterworth::tail::ringing_frames(reach, nepers),
            Self::Dj => dj::ringing_frames(reach, nepers),
            Self::Phaser => phaser::ringing_frames(reach, nepers),
            Self::AllPass => all_pass::ringing_frames(reach, nepers),
            Self::Comb => comb::ringing_frames(reach, nepers),
            Self::Vowel => vowel::ringing_frames(reach, nepers),
            Self::Ladder | Self::Diode | Self::SallenKey => {
                circuits::tail::ringing_frames(reach, nepers)
            }
        }
    }
}
