//! The controls that each target's travel decides. This is all that modulation knows of the stages.

use std::f64::consts::LOG2_10;

use fearless_simd::Simd;

use super::controls::ModulationControl;
use super::writer::Writer;
use crate::band::BandControl;
use crate::blocks::Bank;
use crate::drive::DriveControl;
use crate::filter::FilterControl::{self, *};
use crate::filter::{DjHalf, FilterPair, PairControl, formant_log2_hz};
use crate::output::{OutputControl, balance};
use crate::settings::{
    CUTOFF_OCTAVES, MAX_Q, MIN_CUTOFF_HZ, MixLaw, Settings, Target, db_to_gain, numerator_at,
    root_floor,
};

/// The controls that routes can move.
pub struct Destinations<'a> {
    pub band: &'a mut Bank<BandControl>,
    pub filters: &'a mut FilterPair,
    pub drives: [&'a mut Bank<DriveControl>; 2],
    pub output: &'a mut Bank<OutputControl>,
}

/// `own` has the controls of modulation itself.
#[inline(always)]
pub fn write<S: Simd>(
    target: Target,
    writer: &mut Writer<S>,
    settings: &Settings,
    own: &mut Bank<ModulationControl>,
    stages: &mut Destinations,
) {
    let Destinations { band, filters, drives, output } = stages;
    let [first, _] = &settings.filters;
    let range = target.range();
    let rate_hz = writer.rate_hz();
    // A target with a linear taper has this value.
    let value = |travel: f64| range.min + (range.max - range.min) * travel;
    let log2_cutoff_hz = |travel: f64| MIN_CUTOFF_HZ.log2() + CUTOFF_OCTAVES * travel;
    let log2_inverse_q = |travel: f64| -MAX_Q.log2() * travel * travel;
    // Writes to those of the filters at some indices that are in use.
    let mut to_filters = |writer: &mut Writer<S>, indices: &[usize], control: FilterControl| {
        for &index in indices {
            if let Some(filter) = filters.in_use_mut().get_mut(index) {
                writer.write(&mut filter.controls, control);
            }
        }
    };
    let (of_first, of_second, of_both) = (&[0], &[1], &[0, 1]);
    match target {
        Target::LfoRate => {
            _ = writer.map(|it| range.value(it)).write(own, ModulationControl::LfoRateHz)
        }
        Target::Lfo2Rate => {
            _ = writer.map(|it| range.value(it)).write(own, ModulationControl::Lfo2RateHz)
        }
        Target::LfoDivision => _ = writer.map(value).write(own, ModulationControl::LfoDoublings),
        Target::Lfo2Division => _ = writer.map(value).write(own, ModulationControl::Lfo2Doublings),
        Target::Fm => _ = writer.map(value).write(own, ModulationControl::FmOctaves),
        Target::Crossover => {
            _ = writer.map(log2_cutoff_hz).write(band, BandControl::Log2CrossoverHz)
        }
        Target::LfoDepth | Target::EnvelopeDepth => {
            writer
                .map(|it| value(it) / CUTOFF_OCTAVES)
                .write(own, ModulationControl::of_depth(target));
        }
        Target::CutoffShift => to_filters(writer.map(value), of_both, ShiftOctaves),
        Target::Cutoff => to_filters(writer.map(log2_cutoff_hz), of_first, Log2CutoffHz),
        Target::Cutoff2 => to_filters(writer.map(log2_cutoff_hz), of_second, Log2CutoffHz),
        Target::Resonance => to_filters(writer.map(log2_inverse_q), of_first, Log2InverseQ),
        Target::Resonance2 => to_filters(writer.map(log2_inverse_q), of_second, Log2InverseQ),
        Target::Follow2 => to_filters(writer.map(value), of_second, Follow),
        Target::Damping => to_filters(writer.map(value), of_first, CombDamping),
        Target::Heat => {
            to_filters(writer.map(|it| value(it) * (LOG2_10 / 20.0)), of_both, Log2Heat)
        }
        Target::Spread => {
            let share = f64::from(settings.has_sides());
            to_filters(writer.map(|it| share * value(it)), of_both, SpreadOctaves);
        }
        Target::Compensation => {
            for (index, filter) in settings.filters.iter().enumerate() {
                let share = f64::from(!filter.is_balanced());
                to_filters(writer.map(|it| share * it), &[index], Compensation);
            }
        }
        Target::Sweep => {
            for half in DjHalf::BOTH {
                let [cutoff, presence, resonance] = FilterControl::of_dj(half);
                to_filters(
                    writer.map(|it| half.log2_cutoff_hz(value(it), rate_hz)),
                    of_first,
                    cutoff,
                );
                to_filters(writer.map(|it| half.presence(value(it))), of_first, presence);
                to_filters(writer.map(|it| half.resonance_share(value(it))), of_first, resonance);
            }
        }
        Target::Vowel => {
            for (formant, control) in FilterControl::FORMANTS.into_iter().enumerate() {
                to_filters(writer.map(|it| formant_log2_hz(formant, it)), of_first, control);
            }
        }
        Target::Level2 => {
            let sign = if settings.pair.is_inverted { -1.0 } else { 1.0 };
            writer
                .map(|it| sign * db_to_gain(value(it)))
                .write(&mut filters.controls, PairControl::SecondGain);
        }
        Target::Volume => _ = writer.map(value).write(output, OutputControl::Volume),
        Target::Pan => {
            for (side, control) in OutputControl::PAN.into_iter().enumerate() {
                writer.map(|it| balance(value(it))[side]).write(output, control);
            }
        }
        Target::Morph => {
            let numerator = |travel: f64| numerator_at(first.mode.morphed(value(travel)));
            let controls = &mut filters.filters[0].controls;
            writer.map(|travel| numerator(travel)[0]).write(controls, Low);
            writer.map(|travel| numerator(travel)[1]).write(controls, Band);
            writer.map(|travel| numerator(travel)[2]).write(controls, High);
        }
        Target::Drive => {
            let [before, after] = drives;
            writer
                .map(value)
                .write(before, DriveControl::GainDb)
                .write(after, DriveControl::GainDb);
        }
        Target::Mix => {
            let is_shelf = settings.law() == MixLaw::Shelf;
            writer.map(|mix| if is_shelf { 1.0 } else { mix }).write(output, OutputControl::Blend);
            writer
                .map(|mix| if is_shelf { root_floor(mix, first.slope) } else { 0.0 })
                .write(&mut filters.filters[0].controls, RootFloor);
        }
    }
}
