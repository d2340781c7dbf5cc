//! The targets as the window names and offers them.

use crate::dsp::settings::{Band, FilterType, Settings, Source, Target};
use crate::params::Id;
use crate::params::routes::TARGETS;

const BOTH_CUTOFFS: &str = "Both cutoffs";

/// While there are two filters, it says which of them the target moves.
pub fn name(target: Target, settings: &Settings) -> &'static str {
    let [first, second] = &settings.filters;
    let second_follows = second.follow != 0.0 || settings.is_routed(Target::Follow2);
    match target {
        _ if !settings.has_second() => Id::of_target(target).spec().name,
        Target::CutoffShift if second_follows && first.kind == FilterType::Dj => "Cutoff 2",
        Target::CutoffShift if second_follows => BOTH_CUTOFFS,
        Target::CutoffShift | Target::Cutoff => "Cutoff 1",
        Target::Resonance => "Resonance 1",
        _ => Id::of_target(target).spec().name,
    }
}

/// For an LFO's Rate or Division, the one of the two that sets its speed. Any other target is itself.
pub fn in_force(target: Target, settings: &Settings) -> Target {
    let mut speeds = Target::RATES.into_iter().zip(Target::DIVISIONS).zip(&settings.lfos);
    match speeds.find(|&((rate, division), _)| target == rate || target == division) {
        Some(((_, division), lfo)) if lfo.sync => division,
        Some(((rate, _), _)) => rate,
        None => target,
    }
}

/// Whether the window has the target's knob, with the present type, filters, band and Sync.
fn is_present(target: Target, settings: &Settings) -> bool {
    let (kind, has_second) = (settings.filters[0].kind, settings.has_second());
    match target {
        Target::CutoffShift => name(target, settings) == BOTH_CUTOFFS,
        Target::Cutoff => kind != FilterType::Dj,
        Target::LfoDepth | Target::EnvelopeDepth => kind != FilterType::Dj || has_second,
        Target::Morph => kind == FilterType::Classic,
        Target::Compensation | Target::Heat => kind == FilterType::Classic || has_second,
        Target::Sweep => kind == FilterType::Dj,
        Target::Damping => kind == FilterType::Comb,
        Target::Vowel => kind == FilterType::Vowel,
        Target::Cutoff2 | Target::Resonance2 | Target::Follow2 | Target::Level2 => has_second,
        Target::Crossover => settings.band != Band::All,
        Target::Fm => settings.filters_in_use().iter().any(super::relevance::follows_fm),
        _ => in_force(target, settings) == target,
    }
}

/// The targets that a menu lists for a source. Both cutoffs come first, if the source `can_shift` them.
pub fn offered(source: Source, can_shift: bool, settings: &Settings) -> Vec<Target> {
    let shift = can_shift.then_some(Target::CutoffShift);
    let all = shift.into_iter().chain(TARGETS.map(|(_, target)| target));
    all.filter(|&target| source.can_move(target) && is_present(target, settings)).collect()
}

#[test]
fn a_target_is_left_out_only_if_its_knob_has_no_effect() {
    for kind in crate::params::choices::TYPES.labels {
        let values = [(Id::Type, kind), (Id::Resonance, "3"), (Id::Circuit, "ladder")];
        let settings = crate::testing::Bench::new(48_000.0, &values).parameters().settings();
        let offered = offered(Source::Macro1, false, &settings);
        // A rate waits for its LFO to be routed, and a Depth is dimmed under no type.
        let knobs = TARGETS.into_iter().filter(|(id, _)| {
            !matches!(id, Id::LfoRate | Id::Lfo2Rate | Id::LfoDepth | Id::EnvDepth)
        });
        for (id, target) in knobs {
            let has_effect = super::relevance::has_effect(id, &settings, false);
            assert_eq!(offered.contains(&target), has_effect, "{id:?} under {kind}");
        }
    }
}
