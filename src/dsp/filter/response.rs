//! The response of one filter to a quiet signal: that of its model, or of two while they fade.

use enum_map::EnumMap;
use num_complex::Complex64;

use super::controls::FilterControl;
use super::crossfade;
use super::model::{GuardState, Response};
use super::models::Model;
use super::point::OperatingPoint;
use crate::settings::{FilterSettings, Settings};

/// A model that is heard.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Part {
    model: Model,
    /// Its share of the signal.
    share: f64,
    guard: GuardState,
}

/// All that one side's response depends on. The audio thread can make one, and the editor designs it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FilterTransfer {
    point: OperatingPoint,
    /// The model that is heard most, and during a fade the one that is heard next most.
    parts: [Part; 2],
}

impl FilterTransfer {
    /// `fades` has each model's gain on the way in.
    pub fn new(
        point: OperatingPoint,
        fades: EnumMap<Model, f64>,
        guard: impl Fn(Model) -> GuardState,
    ) -> Self {
        let mut loudest = EnumMap::from_fn(|model| (model, fades[model])).into_array();
        loudest.sort_unstable_by(|a, b| b.1.total_cmp(&a.1));
        let [first, second, ..] = loudest;
        // Before the first run no model has a fade yet.
        let first = (first.0, first.1.max(1e-9));
        let make_up = crossfade::make_up([first.1, second.1]);
        let part =
            |(model, fade)| Part { model, share: fade * fade * make_up, guard: guard(model) };
        Self { point, parts: [first, second].map(part) }
    }

    /// One side of a `filter` of `settings`, with nothing to move it.
    pub fn as_set(filter: &FilterSettings, settings: &Settings, side: usize, rate_hz: f64) -> Self {
        let controls =
            EnumMap::from_fn(|control: FilterControl| control.target(filter, settings, rate_hz));
        let fades = EnumMap::from_fn(|model| f64::from(model == Model::of(filter)));
        Self::new(OperatingPoint::new(controls, side, rate_hz), fades, |_| GuardState::default())
    }

    /// Computes the z-domain coefficients. It allocates, and is not for the audio thread.
    pub fn design(&self) -> FilterResponse {
        let design =
            |part: Part| (part, (part.model.description().response)(&self.point, &part.guard));
        let main = design(self.parts[0]);
        FilterResponse {
            cutoff_hz: main.1.cutoff_hz().unwrap_or(self.point.cutoff_hz),
            main,
            fading: (self.parts[1].share > 0.0).then(|| design(self.parts[1])),
        }
    }
}

pub struct FilterResponse {
    /// Where the model that is heard most turns.
    pub cutoff_hz: f64,
    main: (Part, Box<dyn Response>),
    fading: Option<(Part, Box<dyn Response>)>,
}

impl FilterResponse {
    /// How far the guard has lowered the gain at the peak.
    pub fn guard_reduction_db(&self) -> f64 {
        let (part, response) = &self.main;
        response.relief_db() - 20.0 * (1.0 - part.guard.limited).log10()
    }

    /// The frequencies at which it may have a narrow peak.
    pub fn peaks_hz(&self) -> &[f64] {
        self.main.1.peaks_hz().unwrap_or(std::slice::from_ref(&self.cutoff_hz))
    }

    pub fn half_turns(&self, angle: f64) -> Option<f64> {
        self.main.1.half_turns(angle)
    }

    /// The wet response and the dry one. `angle` is in radians a frame.
    pub fn at(&self, angle: f64) -> [Complex64; 2] {
        let [mut wet, mut dry] = [Complex64::ZERO; 2];
        for (part, response) in [&self.main].into_iter().chain(&self.fading) {
            wet += response.wet(angle) * (part.share * (1.0 - part.guard.limited));
            dry += response.dry(angle) * part.share;
        }
        [wet, dry]
    }
}
