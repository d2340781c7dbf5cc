//! The two filters, as the graph and the filter panel show them.

use egui::Color32;

use super::theme;
use crate::dsp::settings::{Routing, Settings};
use crate::params::Id;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Which {
    #[default]
    First,
    Second,
}

impl Which {
    /// Its cutoff and its resonance.
    pub fn ids(self) -> [Id; 2] {
        match self {
            Self::First => [Id::Cutoff, Id::Resonance],
            Self::Second => [Id::Cutoff2, Id::Resonance2],
        }
    }

    pub fn other(self) -> Self {
        if self == Self::First { Self::Second } else { Self::First }
    }

    pub fn colour(self) -> Color32 {
        [theme::BUTTER, theme::ROSE][self as usize]
    }

    pub fn digit(self) -> &'static str {
        ["1", "2"][self as usize]
    }

    /// The settings under which one filter alone would be this one, at its level.
    pub fn settings(self, all: &Settings) -> Settings {
        let level_db =
            if all.second.routing == Routing::Parallel { all.second.level_db } else { 0.0 };
        match self {
            Self::First => *all,
            Self::Second => Settings { gain_db: all.gain_db + level_db, ..all.of_second() },
        }
    }
}
