//! What the two directions of a filter's handle stand for.

use super::plot::Plot;
use crate::analysis::curve::resonance_db;
use crate::dsp::DjHalf;
use crate::dsp::settings::{
    CUTOFF_OCTAVES, FilterSettings, FilterType, MAX_CUTOFF_HZ, MIN_CUTOFF_HZ, Settings, bell_height,
};
use crate::editor::pair::Which;
use crate::params::Id;

/// The share of the plot's width that the scale of vowels is spread over.
const VOWELS_WIDTH: f64 = 0.5;

/// A notch's handle sits in its cut, and is pulled down to narrow it. These are its heights at the two ends
/// of Resonance.
const NOTCH_DB: [f64; 2] = [-15.0, -45.0];

pub struct Axes {
    filter: FilterSettings,
    /// What lifts the filter's whole curve.
    gain_db: f64,
    rate_hz: f64,
    /// The parameter for sideways, and the one for up and down.
    pub ids: [Id; 2],
}

impl Axes {
    pub fn new(all: &Settings, which: Which, rate_hz: f64) -> Self {
        let filter = *which.settings(all);
        let [cutoff, resonance] = which.ids();
        let sideways = match filter.kind {
            FilterType::Dj => Id::Sweep,
            FilterType::Vowel => Id::Vowel,
            FilterType::Classic | FilterType::Phaser | FilterType::AllPass | FilterType::Comb => {
                cutoff
            }
        };
        Self { filter, gain_db: which.gain_db(all), rate_hz, ids: [sideways, resonance] }
    }

    pub fn is_a_notch(&self) -> bool {
        self.filter.kind == FilterType::Classic && (self.filter.shape() - 3.0).abs() < 0.03
    }

    /// One pole has no resonance, and its handle stays level.
    pub fn has_height(&self) -> bool {
        self.db_at(1.0) != self.db_at(0.0)
    }

    /// Where a drag has to reach for a travel of the sideways parameter. It only ever rises, so DJ's
    /// high-pass lies beyond the right edge, where its low-pass ends.
    pub fn x_at(&self, plot: Plot, travel: f32) -> f32 {
        match self.ids[0] {
            Id::Vowel => plot.x(0.5 + VOWELS_WIDTH * (f64::from(travel) - 0.5)),
            Id::Sweep => {
                let sweep = 2.0 * f64::from(travel) - 1.0;
                let half = dj_half(sweep);
                plot.x_of_hz(dj_handle_hz(sweep, self.rate_hz)) + dj_offset(plot, half)
            }
            cutoff => plot.x_of_hz(cutoff.spec().kind.value(travel)),
        }
    }

    /// How far to the left of [`Self::x_at`] the handle is drawn, so that DJ's stands over its cutoff.
    pub fn offset(&self, plot: Plot) -> f32 {
        if self.ids[0] == Id::Sweep { dj_offset(plot, dj_half(self.filter.sweep)) } else { 0.0 }
    }

    /// An open DJ filter can be closed from either end. This is the end where its handle is not.
    pub fn other_end(&self, plot: Plot) -> Option<f32> {
        let half = dj_half(self.filter.sweep);
        let end_hz = if half == DjHalf::LowPass { MIN_CUTOFF_HZ } else { MAX_CUTOFF_HZ };
        let is_open = self.ids[0] == Id::Sweep && half.presence(self.filter.sweep) == 0.0;
        is_open.then(|| plot.x_of_hz(end_hz))
    }

    /// The handle's height at a travel of Resonance. Where the filter has one peak, it is that peak's.
    pub fn db_at(&self, travel: f32) -> f64 {
        let q = self.ids[1].spec().kind.value(travel);
        let travel = f64::from(travel);
        self.gain_db
            + match self.filter.kind {
                _ if self.is_a_notch() && self.filter.order() > 1 => {
                    NOTCH_DB[0] + travel * (NOTCH_DB[1] - NOTCH_DB[0])
                }
                _ if self.filter.is_balanced() => {
                    resonance_db(1.0, 2) + 20.0 * bell_height(q).log10()
                }
                FilterType::Classic | FilterType::Dj => resonance_db(q, self.filter.order()),
                FilterType::Comb => 10.0 * (2.0 * q).log10(),
                FilterType::Phaser => 10.0 * (2.0 * q.sqrt()).log10(),
                FilterType::AllPass | FilterType::Vowel => 30.0 * travel,
            }
    }
}

/// The half of DJ that a Sweep lies in. The centre counts as an open low-pass.
fn dj_half(sweep: f64) -> DjHalf {
    if sweep > 0.0 { DjHalf::HighPass } else { DjHalf::LowPass }
}

/// The frequency that DJ's handle stands over, which is the cutoff while that can be heard. Near the centre
/// a half is parked beyond the scale. The handle then waits at its end, where a short way is left for a
/// drag to find the open filter in.
fn dj_handle_hz(sweep: f64, rate_hz: f64) -> f64 {
    /// The Sweep that this short way stands for.
    const DETENT: f64 = 0.02;

    let half = dj_half(sweep);
    let cutoff_hz = half.log2_cutoff_hz(sweep, rate_hz).exp2();
    let inward = (CUTOFF_OCTAVES * sweep.abs().min(DETENT)).exp2();
    match half {
        DjHalf::LowPass => cutoff_hz.min(MAX_CUTOFF_HZ / inward),
        DjHalf::HighPass => cutoff_hz.max(MIN_CUTOFF_HZ * inward),
    }
}

/// How far a drag has to reach beyond the cutoff of one half of DJ.
fn dj_offset(plot: Plot, half: DjHalf) -> f32 {
    match half {
        DjHalf::LowPass => 0.0,
        DjHalf::HighPass => plot.x_of_hz(MAX_CUTOFF_HZ) - plot.x_of_hz(MIN_CUTOFF_HZ),
    }
}

/// The travel at which a function that only rises, or only falls, comes nearest to `wanted`.
pub fn travel_for(wanted: f32, function: impl Fn(f32) -> f32) -> f32 {
    let rises = function(1.0) > function(0.0);
    let is_short = |travel: f32| (function(travel) < wanted) == rises;
    let mut span = [0.0, 1.0];
    if !is_short(0.0) {
        return 0.0;
    }
    for _ in 0..24 {
        let middle = 0.5 * (span[0] + span[1]);
        span[usize::from(!is_short(middle))] = middle;
    }
    span[1]
}
