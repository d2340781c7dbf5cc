//! How far modulation can take one filter. A model's tail is that of the worst place within it.

use std::f64::consts::TAU;

use super::butterworth::design::legal_cutoff_hz;
use crate::settings::{CUTOFF_OCTAVES, FilterSettings, Settings, Target, product_of_spans};

pub struct Reach {
    /// Its settings, with Compensation, Heat and Damping where they let it ring the most.
    pub filter: FilterSettings,
    pub rate_hz: f64,
    pub has_guard: bool,
    pub highest_q: f64,
    pub is_q_routed: bool,
    pub is_morph_routed: bool,
    /// The lowest and the highest cutoff.
    pub cutoffs_hz: [f64; 2],
    /// The least and the most that the shift and the spread add to any cutoff.
    pub shift_octaves: [f64; 2],
    /// The lowest and the highest Sweep.
    pub sweeps: [f64; 2],
}

impl Reach {
    /// For the filter at `index`, while the tracked note lies `key_octaves` above middle C.
    pub fn new(settings: &Settings, index: usize, key_octaves: f64, rate_hz: f64) -> Self {
        let values = |target| settings.values_on_key(target, Some(key_octaves));
        let filter = FilterSettings {
            compensation: values(Target::Compensation)[0],
            heat_db: values(Target::Heat)[1],
            damping: values(Target::Damping)[0],
            ..settings.filters[index]
        };
        let farthest = |[least, most]: [f64; 2]| least.abs().max(most.abs());
        let shift = settings.reach_on_key(Target::CutoffShift, Some(key_octaves));
        let follow = if index == 0 { [filter.follow; 2] } else { values(Target::Follow2) };
        let fm = if settings.has_fm() { farthest(values(Target::Fm)) } else { 0.0 };
        let [down, up] = shift.map(|travel| travel * CUTOFF_OCTAVES);
        let [down, up] = product_of_spans([down - fm, up + fm], follow);
        let spread = farthest(values(Target::Spread));
        let shift_octaves = [down - spread / 2.0, up + spread / 2.0];
        let knob_hz = values(Target::CUTOFFS[index]);
        Self {
            filter,
            rate_hz,
            has_guard: settings.guard,
            highest_q: values(Target::RESONANCES[index])[1],
            is_q_routed: settings.is_routed(Target::RESONANCES[index]),
            is_morph_routed: index == 0 && settings.is_routed(Target::Morph),
            shift_octaves,
            sweeps: values(Target::Sweep),
            cutoffs_hz: [0, 1]
                .map(|end| legal_cutoff_hz(knob_hz[end], shift_octaves[end], rate_hz)),
        }
    }

    /// The lowest and the highest cutoff, in radians a frame.
    pub fn angles(&self) -> [f64; 2] {
        self.cutoffs_hz.map(|hz| TAU * hz / self.rate_hz)
    }
}
