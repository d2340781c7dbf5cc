//! The controls as a circuit takes them.

use crate::controls::Control::{self, *};
use crate::filter::design::PerSection;
use crate::settings::MAX_HEAT_DB;

/// Up to here, ρ = 1 − 1/Q.
pub const EXACT_Q: f64 = 30.0;
/// Here ρ passes 1.
pub const SINGING_Q: f64 = 100.0;
/// Full scale in a circuit's units, at Heat 0 dB.
const FULL_SCALE: f64 = 2.0;
/// Every circuit dies away quickly here.
const CALM_RHO: f64 = 1.0 / 3.0;

/// One side's, at one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knobs {
    /// ρ: the feedback, as a share of what makes the circuit oscillate.
    pub rho: f64,
    pub log2_q: f64,
    pub log2_heat: f64,
    pub numerator: [f64; 3],
    pub compensation: f64,
    /// The clean filter's, for each section of the slope.
    pub damping: PerSection,
    pub presence: PerSection,
}

/// Beyond [`EXACT_Q`] a cubic in log Q takes it through 1 at [`SINGING_Q`], to 1.1 at Q 1000.
pub fn rho(log2_q: f64) -> f64 {
    let beyond = (log2_q - EXACT_Q.log2()).max(0.0);
    1.0 - (-log2_q).exp2() + beyond * beyond * (0.002_984_6 + 0.000_19 * beyond)
}

impl Knobs {
    /// `calm`, from 0 to 1, takes away a resonance that would ring on and on.
    #[inline(always)]
    pub fn new(value: impl Fn(Control) -> f64, calm: f64) -> Self {
        let log2_q = -value(Log2InverseQ);
        let (rho, excess) = (rho(log2_q), (4.0 * (log2_q - EXACT_Q.log2())).clamp(0.0, 1.0));
        Self {
            rho: rho + calm * excess * (CALM_RHO - rho),
            log2_q,
            log2_heat: value(Log2Heat),
            numerator: Control::NUMERATOR.map(&value),
            compensation: value(Compensation),
            damping: Control::DAMPING.map(&value),
            presence: Control::PRESENCE.map(&value),
        }
    }

    /// The gains into a circuit and out of it. At full Heat its saturation takes a + b·ρ + c·ρ² decibels
    /// from pink noise at −18 dBFS, for a `loss_db` of a, b and c that is fitted. They are given back.
    pub fn gains(&self, [a, b, c]: [f64; 3]) -> [f64; 2] {
        const DB_PER_DOUBLING: f64 = 20.0 / std::f64::consts::LOG2_10;

        let share = (self.log2_heat * DB_PER_DOUBLING / MAX_HEAT_DB).max(0.0);
        let makeup_db = (a + self.rho * (b + self.rho * c)) * share * share.sqrt();
        [
            FULL_SCALE * self.log2_heat.exp2(),
            (makeup_db / DB_PER_DOUBLING - self.log2_heat).exp2() / FULL_SCALE,
        ]
    }
}
