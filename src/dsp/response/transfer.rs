//! The response of the whole path to a quiet signal, from the z-domain coefficients. The editor
//! draws it.

use std::f64::consts::TAU;

use enum_map::EnumMap;
use num_complex::Complex64;

use crate::band::{self, BandControl};
use crate::channels::ChannelControl::Engaged;
use crate::drive::{self, DriveControl};
use crate::filter::PairControl::{self, BlocksDc, Parallel, SecondGain, Series};
use crate::filter::{CENTRE, FilterResponse, FilterTransfer, FmDcBlocker};
use crate::output::OutputControl::{self, Blend, Log2Gain, Volume};
use crate::settings::{DrivePosition, Settings};
use crate::stages::Stages;

/// The path of the filtered part of one channel, with each stage's controls on one frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transfer {
    pub rate_hz: f64,
    first: FilterTransfer,
    second: Option<FilterTransfer>,
    pair: EnumMap<PairControl, f64>,
    band: EnumMap<BandControl, f64>,
    drives: [EnumMap<DriveControl, f64>; 2],
    output: EnumMap<OutputControl, f64>,
    side: usize,
    /// The reverse of Bypass, from 0 to 1.
    engaged: f64,
}

impl Transfer {
    /// The filter as set: no modulation, no spread, no guard and no bypass.
    pub fn of(settings: &Settings, rate_hz: f64) -> Self {
        Self { engaged: 1.0, ..Self::of_side(settings, CENTRE, rate_hz) }
    }

    /// One side as set, with its spread and with Bypass.
    pub(super) fn of_side(settings: &Settings, side: usize, rate_hz: f64) -> Self {
        let filter = |index: usize| {
            FilterTransfer::as_set(&settings.filters[index], settings, side, rate_hz)
        };
        Self {
            rate_hz,
            first: filter(0),
            second: settings.has_second().then(|| filter(1)),
            pair: EnumMap::from_fn(|it: PairControl| it.target(settings)),
            band: EnumMap::from_fn(|it: BandControl| it.target(settings)),
            drives: [DrivePosition::Before, DrivePosition::After]
                .map(|position| EnumMap::from_fn(|it: DriveControl| it.target(settings, position))),
            output: EnumMap::from_fn(|it: OutputControl| it.target(settings)),
            side,
            engaged: Engaged.target(settings, settings.is_aligned),
        }
    }

    /// One side as it ran on the last frame.
    pub(super) fn of_running(stages: &Stages, side: usize, rate_hz: f64) -> Self {
        let [first, second] = &stages.filters.filters;
        let has_second = stages.filters.has_second() && !stages.splitter.is_bypassed();
        Self {
            rate_hz,
            first: first.transfer(side, rate_hz),
            second: has_second.then(|| second.transfer(side, rate_hz)),
            pair: stages.filters.controls.last_values(side),
            band: stages.band.controls.last_values(side),
            drives: [&stages.drive_before, &stages.drive_after]
                .map(|it| it.controls.last_values(side)),
            output: stages.output.controls.last_values(side),
            side,
            engaged: stages.splitter.controls[Engaged].last(),
        }
    }

    /// Computes the z-domain coefficients, for reading the response at many frequencies. This and every
    /// method that calls it allocates, and is not for the audio thread.
    pub fn design(&self) -> Design<'_> {
        Design { path: self, first: self.first.design(), second: self.second.map(|it| it.design()) }
    }

    /// The first filter's cutoff.
    pub fn cutoff_hz(&self) -> f64 {
        self.first.design().cutoff_hz
    }

    /// The first filter's cutoff, and the second's if there is one.
    pub fn cutoffs_hz(&self) -> impl Iterator<Item = f64> {
        [&self.first].into_iter().chain(&self.second).map(|filter| filter.design().cutoff_hz)
    }

    pub fn magnitude_db(&self, frequency_hz: f64) -> f64 {
        self.design().magnitude_db(frequency_hz)
    }

    pub fn group_delay_ms(&self, frequency_hz: f64) -> f64 {
        self.design().group_delay_ms(frequency_hz)
    }

    /// How far the guard has lowered the gain at a peak.
    pub fn guard_reduction_db(&self) -> f64 {
        let design = self.design();
        self.engaged.powi(2)
            * design.filters().map(FilterResponse::guard_reduction_db).fold(0.0, f64::max)
    }

    /// What each filter of a pair would do alone, at its level.
    pub fn each_alone(&self) -> Option<[Self; 2]> {
        let alone = |first: FilterTransfer, gain: f64| {
            let mut output = self.output;
            output[Blend] = 1.0;
            output[Log2Gain] += gain.abs().log2();
            Self { first, second: None, output, band: EnumMap::default(), ..*self }
        };
        let second_gain = 1.0 + self.pair[Parallel] * (self.pair[SecondGain] - 1.0);
        Some([alone(self.first, 1.0), alone(self.second?, second_gain)])
    }

    /// The gain of the filter at `index` at its first peak, with nothing else in the path.
    pub fn peak_db(settings: &Settings, index: usize, rate_hz: f64) -> f64 {
        let mut unmixed = *settings;
        unmixed.output.mix = 1.0;
        let filter =
            FilterTransfer::as_set(&settings.filters[index], &unmixed, CENTRE, rate_hz).design();
        let [wet, _] = filter.at(TAU * filter.peaks_hz()[0] / rate_hz);
        decibels(wet)
    }
}

/// A [`Transfer`] with its filters' coefficients.
pub struct Design<'a> {
    path: &'a Transfer,
    first: FilterResponse,
    second: Option<FilterResponse>,
}

impl Design<'_> {
    fn filters(&self) -> impl Iterator<Item = &FilterResponse> {
        [&self.first].into_iter().chain(&self.second)
    }

    /// The frequencies at which either filter may have a narrow peak.
    pub fn peaks_hz(&self) -> impl Iterator<Item = f64> {
        self.filters().flat_map(FilterResponse::peaks_hz).copied()
    }

    /// If the first filter is a loop, the phase lag around it in half turns. It has a peak or a notch
    /// wherever that is a whole number.
    pub fn half_turns(&self, frequency_hz: f64) -> Option<f64> {
        self.first.half_turns(TAU * frequency_hz / self.path.rate_hz)
    }

    /// How long the first filter delays what lies at one frequency.
    pub fn group_delay_ms(&self, frequency_hz: f64) -> f64 {
        const STEP_HZ: f64 = 1e-3;

        let [below, above] = [-STEP_HZ, 0.0]
            .map(|step| self.first.at(TAU * (frequency_hz + step) / self.path.rate_hz)[0]);
        1000.0 * (below / above).arg() / (TAU * STEP_HZ)
    }

    /// The gain at one frequency, never below −400 dB.
    pub fn magnitude_db(&self, frequency_hz: f64) -> f64 {
        let path = self.path;
        let angle = TAU * frequency_hz / path.rate_hz;
        let faded = |old: Complex64, new: Complex64, share: f64| old * (1.0 - share) + new * share;
        let [mut wet, mut dry] = self.first.at(angle);
        if let Some([second_wet, second_dry]) = self.second.as_ref().map(|second| second.at(angle))
        {
            let [s, p, gain] = [Series, Parallel, SecondGain].map(|control| path.pair[control]);
            wet = wet * (1.0 - s * s) + second_wet * (wet * s + p) * (s + p * gain);
            dry *= faded(Complex64::ONE, second_dry, s * s);
        }
        if path.pair[BlocksDc] > 0.0 {
            wet *= FmDcBlocker::response(path.pair[BlocksDc], path.rate_hz, angle);
        }
        // Drive and Bypass each fade a signal on its way in and on its way out, hence the squares.
        for controls in path.drives.iter().filter(|it| it[DriveControl::Share] > 0.0) {
            let curvature = drive::curve::curvature(controls[DriveControl::GainDb]);
            let [driven, delayed] = drive::response(curvature, path.rate_hz, angle);
            let share = controls[DriveControl::Share].powi(2);
            wet *= faded(Complex64::ONE, driven, share);
            dry *= faded(Complex64::ONE, delayed, share);
        }
        let pan = OutputControl::PAN.get(path.side).map_or(1.0, |&gain| path.output[gain]);
        let gain = path.output[Log2Gain].exp2() * path.output[Volume] * pan;
        let [inside, outside] = band::response(&path.band, path.rate_hz, angle);
        let mixed = faded(dry, wet, path.output[Blend]) * inside * gain + dry * outside;
        decibels(faded(Complex64::ONE, mixed, path.engaged.powi(2)))
    }
}

fn decibels(response: Complex64) -> f64 {
    10.0 * response.norm_sqr().max(1e-40).log10()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Mode;

    #[test]
    fn every_mode_has_the_same_gain_at_the_cutoff() {
        for mode in [Mode::LowPass, Mode::BandPass, Mode::HighPass] {
            for (q, expected_db) in [(1.0, -3.0103), (10.0, 36.9897), (1000.0, 116.9897)] {
                let mut settings = Settings::low_pass(1000.0, q);
                settings.filters[0].mode = mode;
                let found_db = Transfer::of(&settings, 48_000.0).magnitude_db(1000.0);
                assert!((found_db - expected_db).abs() < 1e-4, "{mode:?}: {found_db}");
            }
        }
    }
}
