//! What DJ's one knob makes of its two filters.

use crate::blocks::smootherstep;
use crate::settings::{CUTOFF_OCTAVES, MAX_CUTOFF_HZ, MAX_CUTOFF_SHARE, MIN_CUTOFF_HZ};

/// Within this distance of the centre, both filters are out of the path.
const DEAD_ZONE: f64 = 0.02;
/// A fade digs a hole where a filter's phase is 180°. So each fades in up to this distance, while it is
/// parked so far out that the hole cannot be heard.
const FADED_IN: f64 = 0.035;
/// From this distance on, the cutoff moves evenly through its range. Before it, it comes in from where it
/// was parked.
const IN_RANGE: f64 = 0.085;
/// The low-pass has all of its resonance at this distance.
const LOW_PASS_RESONATES: f64 = 0.15;
/// A resonant high-pass down here would be a bass boost, so its resonance fades in between these cutoffs.
const HIGH_PASS_RESONATES_HZ: [f64; 2] = [100.0, 300.0];
const HIGH_PASS_PARKED_HZ: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Half {
    LowPass,
    HighPass,
}

fn fade(distance: f64, [from, to]: [f64; 2]) -> f64 {
    smootherstep(((distance - from) / (to - from)).clamp(0.0, 1.0))
}

impl Half {
    pub const BOTH: [Self; 2] = [Self::LowPass, Self::HighPass];

    /// The half that a `sweep` from −1 to 1 has closed, if any.
    pub fn of(sweep: f64) -> Self {
        if sweep < 0.0 { Self::LowPass } else { Self::HighPass }
    }

    /// How far `sweep` has closed it, from 0 to 1.
    fn distance(self, sweep: f64) -> f64 {
        match self {
            Self::LowPass => -sweep,
            Self::HighPass => sweep,
        }
        .max(0.0)
    }

    pub fn log2_cutoff_hz(self, sweep: f64, rate_hz: f64) -> f64 {
        let distance = self.distance(sweep);
        let octaves = CUTOFF_OCTAVES * distance.max(IN_RANGE);
        let (in_range, parked_hz) = match self {
            Self::LowPass => (MAX_CUTOFF_HZ.log2() - octaves, MAX_CUTOFF_SHARE * rate_hz),
            Self::HighPass => (MIN_CUTOFF_HZ.log2() + octaves, HIGH_PASS_PARKED_HZ),
        };
        match ((IN_RANGE - distance) / (IN_RANGE - FADED_IN)).min(1.0) {
            ..=0.0 => in_range,
            parked => in_range + parked * (parked_hz.log2() - in_range),
        }
    }

    /// From 0, where the signal goes around it, to 1.
    pub fn presence(self, sweep: f64) -> f64 {
        fade(self.distance(sweep), [DEAD_ZONE, FADED_IN])
    }

    /// The share of log Q that it has.
    pub fn resonance_share(self, sweep: f64) -> f64 {
        let distances = match self {
            Self::LowPass => [IN_RANGE, LOW_PASS_RESONATES],
            Self::HighPass => {
                HIGH_PASS_RESONATES_HZ.map(|hz| (hz / MIN_CUTOFF_HZ).log2() / CUTOFF_OCTAVES)
            }
        };
        fade(self.distance(sweep), distances)
    }
}
