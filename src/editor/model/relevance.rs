//! Which controls make a difference to the sound at present.

use crate::dsp::settings::FilterType::{self, AllPass, Classic, Comb, Dj, Phaser};
use crate::dsp::settings::{self, FilterSettings, Row, Settings, Source, Target};
use crate::params::Id::{self, *};

/// One pole has nothing that can ring, unless Balance gives it a bell.
fn resonates(filter: &FilterSettings) -> bool {
    !filter.can_balance() || filter.balance || filter.order() > 1
}

/// DJ follows Sweep alone, and so no more takes FM than it does a Depth.
pub fn follows_fm(filter: &FilterSettings) -> bool {
    filter.takes_fm() && filter.kind != Dj
}

/// Whether FM is on, and moves any filter.
pub fn hears_fm(settings: &Settings) -> bool {
    settings.has_fm() && settings.filters_in_use().iter().any(follows_fm)
}

/// Whether a route to this target could be heard.
pub fn is_heard(target: Target, settings: &Settings) -> bool {
    let has_effect = |id| has_effect(id, settings, false);
    has_effect(Id::of_target(target)) || (target == Target::CutoffShift && has_effect(Follow2))
}

/// Whether turning this control alone could be heard. Bypass is left out of account.
pub fn has_effect(id: Id, settings: &Settings, is_mono: bool) -> bool {
    let [first, second] = &settings.filters;
    let (id, index) = id.as_of_first_lfo();
    let lfo = &settings.lfos[index];
    let has_lfo = settings.uses(Source::LFOS[index]);
    let has_hits =
        settings.lfos.iter().zip(Source::LFOS).any(|(lfo, it)| lfo.hits > 0.0 && settings.uses(it));
    let reaches_output = settings.is_routed(Target::Volume) || settings.is_routed(Target::Pan);
    let has_envelope = settings.uses(Source::Envelope);
    let has_key = settings.uses(Source::Key);
    let has_sides = settings.has_sides() && !is_mono;
    let any_filter =
        |is_so: fn(&FilterSettings) -> bool| settings.filters_in_use().iter().any(is_so);
    let compensates = |filter: &FilterSettings| filter.kind == Classic && !filter.is_balanced();
    let [least_mix, most_mix] = settings.reach(Target::Mix);
    match id {
        Bypass | Gain | Guard | Mix | Channels | Latency | Volume => true,
        // At any Mix the crossover turns the phase, and decides what Gain, Volume and Pan work on.
        Band => true,
        Crossover => settings.band != settings::Band::All,
        Pan => !is_mono,
        Route1 | Route2 | Route3 | Route4 | Route5 | Route6 | Route7 | Route8 => {
            id.row().is_some_and(|row| settings.routes[row].connection.is_some())
        }
        Macro1 => settings.uses(Source::Macro1),
        Macro2 => settings.uses(Source::Macro2),
        // Either could raise Mix again.
        LfoAmount if settings.routes[Row::LfoAmount].target() == Some(Target::Mix) => true,
        EnvAmount if settings.routes[Row::EnvelopeAmount].target() == Some(Target::Mix) => true,
        LfoTarget => settings.routes[Row::LfoAmount].amount != 0.0,
        EnvTarget => settings.routes[Row::EnvelopeAmount].amount != 0.0,
        // A shelf has no dry path, so Drive, and FM's DC blocker, are heard at any Mix.
        MixLaw if settings.is_driven() || settings.has_fm() => {
            least_mix < 1.0 && settings.can_shelve()
        }
        Drive | Fm if settings.law() == settings::MixLaw::Shelf => true,
        _ if most_mix == 0.0 && !reaches_output => false,

        Cutoff => first.kind != Dj,
        Mode | Morph => first.kind == Classic,
        Slope => matches!(first.kind, Classic | Dj),
        Sweep => first.kind == Dj,
        Stages => matches!(first.kind, Phaser | AllPass),
        Invert => matches!(first.kind, Phaser | Comb),
        Damping => first.kind == Comb,
        Vowel => first.kind == FilterType::Vowel,
        Circuit => {
            first.kind == Classic
                || (settings.has_second() && settings.pair.second_circuit.is_none())
        }
        Resonance => resonates(first),
        Resonance2 => settings.has_second() && resonates(second),
        Balance => any_filter(FilterSettings::can_balance),
        OddSlope => first.can_balance(),
        OddSlope2 => settings.has_second() && second.is_clean(),
        Response => any_filter(FilterSettings::is_clean),
        Heat => any_filter(FilterSettings::has_circuit),
        LfoSmooth => has_lfo && (lfo.is_drawn || lfo.shape != settings::LfoShape::Sine),
        MixLaw => least_mix < 1.0 && settings.can_shelve(),
        Compensation => {
            (compensates(first) && settings.reach(Target::Resonance)[1] > 0.0)
                || (settings.has_second()
                    && compensates(second)
                    && settings.reach(Target::Resonance2)[1] > 0.0)
        }
        DrivePosition => settings.is_driven(),
        Spread => has_sides,
        LfoRate | LfoDivision => has_lfo && lfo.sync == (id == LfoDivision),
        LfoStereo => has_lfo && has_sides,
        LfoSeed => has_lfo && lfo.shape == settings::LfoShape::SampleAndHold,
        LfoSync | LfoShape | LfoPhase | LfoRetrigger | LfoDrawn | LfoOnce | LfoHits => has_lfo,
        EnvSource | EnvGain | EnvLow | EnvHigh => has_envelope || has_hits || hears_fm(settings),
        Fm => any_filter(follows_fm),
        EnvAttack | EnvHold | EnvRelease => has_envelope,
        KeyGlide | BendRange => has_key,
        KeyMode => has_key || settings.uses(Source::Velocity) || settings.uses(Source::Pressure),
        MpeRange => has_key && settings.keys.mode == settings::KeyMode::Mpe,
        Cutoff2 | Circuit2 | Slope2 | Mode2 => settings.has_second(),
        Follow2 => {
            settings.has_second() && (settings.is_routed(Target::CutoffShift) || settings.has_fm())
        }
        Level2 | Invert2 => settings.pair.routing == settings::Routing::Parallel,
        Type | Filter2 | Drive | LfoDepth | LfoAmount | EnvDepth | EnvAmount | KeyTrack
        | Velocity | Pressure | ModWheel => true,
        // These have been turned into the first LFO's above.
        Lfo2Rate | Lfo2Sync | Lfo2Division | Lfo2Shape | Lfo2Stereo | Lfo2Phase | Lfo2Retrigger
        | Lfo2Drawn | Lfo2Once | Lfo2Hits | Lfo2Smooth | Lfo2Seed => has_lfo,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Bench;

    #[test]
    fn a_control_that_is_said_to_have_no_effect_has_none() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut dimmed = 0;
        for _ in 0..60 {
            let travels = Id::ALL.map(|id| match random.u8(..8) {
                _ if id == Bypass => 0.0,
                0 => 0.0,
                1 | 2 => random.f32(),
                _ => id.default_travel(),
            });
            let render = |turned: Option<Id>| {
                let mut bench = Bench::new(48_000.0, &[]);
                for (id, travel) in Id::ALL.into_iter().zip(travels) {
                    let far_end = f32::from(travel < 0.5);
                    bench
                        .parameters()
                        .set_travel(id, if turned == Some(id) { far_end } else { travel });
                }
                bench.note = Some(70);
                let mut samples: Vec<f32> =
                    (0..600).map(|n| 0.2 * (n as f32 * 0.2).sin()).collect();
                bench.process(&mut samples);
                (bench.parameters().settings(), samples)
            };
            let (settings, expected) = render(None);
            // At Mix 0 these still turn the phase of the dry signal.
            let is_exempt = |id| {
                settings.output.mix == 0.0
                    && matches!(
                        id,
                        Response
                            | Circuit
                            | Circuit2
                            | Type
                            | Filter2
                            | Drive
                            | LfoAmount
                            | EnvAmount
                    )
            };
            // Under DJ, FM moves nothing, but its DC blocker still turns the phase.
            let is_exempt = |id| is_exempt(id) || (id == Fm && settings.filters[0].kind == Dj);
            for id in Id::ALL
                .into_iter()
                .filter(|&id| !has_effect(id, &settings, false) && !is_exempt(id))
            {
                let is_same =
                    render(Some(id)).1.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-5);
                assert!(is_same, "{id:?} with {settings:?}");
                dimmed += 1;
            }
        }
        assert!(dimmed > 300);
    }
}
