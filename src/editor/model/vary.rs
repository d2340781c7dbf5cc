//! Vary: a small random step for each control that is in use, unless it only works where it stands.

use fastrand::Rng;

use super::gestures::Gestures;
use super::relevance;
use super::route_list::Route;
use crate::dsp::settings::{FilterType, Settings, Source, Target};
use crate::params::{Id, Kind};

/// The most that one step moves a control, as a share of its travel.
const STEP: f32 = 0.05;

/// Whether `value` is a whole number, but for a host's rounding.
fn is_whole_number(value: f64) -> bool {
    (value - value.round()).abs() < 1e-4
}

/// Whether a knob stands at an end or in its centre, or on one of Morph's shapes or Vowel's letters.
fn is_on_a_mark(id: Id, travel: f32) -> bool {
    let parts = if matches!(id, Id::Morph | Id::Vowel) { 4.0 } else { 2.0 };
    is_whole_number(parts * f64::from(travel))
}

/// Whether a knob is tuned to the keys, or takes part in the tuning of one that is.
fn is_tuned(id: Id, routes: &[Route], settings: &Settings) -> bool {
    let follows_keys = |target| routes.iter().any(|route| route.joins(Source::Key, target));
    let has_key_track = follows_keys(Target::CutoffShift);
    let is_first_tuned = has_key_track || follows_keys(Target::Cutoff);
    let is_second_tuned =
        follows_keys(Target::Cutoff2) || (has_key_track && settings.filters[1].follow != 0.0);
    match id {
        Id::Cutoff => is_first_tuned,
        Id::Cutoff2 => is_second_tuned,
        Id::Follow2 => has_key_track,
        Id::Spread => is_first_tuned || is_second_tuned,
        Id::BendRange | Id::MpeRange => true,
        _ => routes.iter().any(|route| route.id == id && route.connection.source == Source::Key),
    }
}

/// Whether it is the cutoff of a notch that stands still, and so is aimed at one frequency.
fn is_an_aimed_notch(id: Id, settings: &Settings) -> bool {
    let mut filters = Target::CUTOFFS.into_iter().zip(&settings.filters);
    filters.any(|(cutoff, filter)| {
        let is_a_notch = filter.kind == FilterType::Classic && (filter.shape() - 3.0).abs() < 1e-4;
        let is_moved = settings.is_routed(cutoff)
            || (settings.is_routed(Target::CutoffShift) && filter.follow != 0.0);
        id.target() == Some(cutoff) && is_a_notch && !is_moved
    })
}

/// Whether it is the amount of a route that takes Volume to silence, or beyond it.
fn is_a_gate(id: Id, routes: &[Route], settings: &Settings) -> bool {
    let lowest = |route: &Route| {
        let [a, b] = route.connection.extent().map(|it| settings.output.volume + it * route.amount);
        a.min(b)
    };
    let mut own = routes.iter().filter(|it| it.id == id && it.connection.target == Target::Volume);
    own.any(|route| lowest(route) < 1e-4)
}

/// Whether it is the amount of a route to a Division, which counts whole doublings.
fn is_on_the_grid(id: Id, routes: &[Route]) -> bool {
    routes.iter().any(|it| it.id == id && Target::DIVISIONS.contains(&it.connection.target))
}

/// Whether a knob that stands at `travel` is in use.
fn is_in_use(id: Id, travel: f32, routes: &[Route], settings: &Settings) -> bool {
    let is_on = match id {
        // Their defaults are not off, so they are in use whenever they have any effect.
        Id::Cutoff | Id::Cutoff2 | Id::LfoRate | Id::Lfo2Rate => true,
        Id::EnvAttack | Id::EnvRelease | Id::Crossover => true,
        _ => (travel - id.default_travel()).abs() > 1e-6,
    };
    let is_muted = routes.iter().any(|route| route.id == id && route.is_muted);
    is_on && !is_muted && relevance::has_effect(id, settings, false)
}

impl Gestures {
    /// It is one step of undo, and leaves the level and locked controls alone.
    pub fn vary(&mut self, random: &mut Rng) {
        let (settings, routes, kept) = (self.settings(), self.routes(), self.kept_by_locks());
        let is_varied = |&id: &Id| {
            let is_exact = is_on_a_mark(id, self.travel(id))
                || is_tuned(id, &routes, &settings)
                || is_an_aimed_notch(id, &settings)
                || is_on_the_grid(id, &routes)
                || is_a_gate(id, &routes, &settings);
            matches!(id.spec().kind, Kind::Number(..))
                && !matches!(id, Id::Gain | Id::Volume)
                && !kept.contains(&id)
                && !is_exact
                && is_in_use(id, self.travel(id), &routes, &settings)
        };
        let step = |id: Id| {
            // A step that would pass an end turns back from it.
            let travel = (self.travel(id) + STEP * (2.0 * random.f32() - 1.0)).abs();
            (id, travel.min(2.0 - travel))
        };
        let travels: Vec<_> = Id::of_sound().filter(is_varied).map(step).collect();
        self.end_trial();
        self.set_together(&travels);
    }
}
