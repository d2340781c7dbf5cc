//! The second line under a knob's value, which says what that value comes to.

use super::pictures;
use super::scene::Scene;
use crate::dsp::settings::{FilterType, Source, Target};
use crate::dsp::{DjHalf, SINGING_Q, Transfer};
use crate::editor::model::relevance::follows_fm;
use crate::editor::pair::Which;
use crate::params::text::{self, VOWELS};
use crate::params::{Id, Unit};

/// The gain that a filter has at its peak, by itself.
fn peak(scene: &Scene, which: Which) -> String {
    let mut settings = scene.settings;
    settings.filters[0].sweep = scene.now(Target::Sweep);
    let filter = which.settings(&settings);
    let rate_hz = scene.monitor.set.rate_hz;
    let peak_db = || Unit::Decibels.write(Transfer::peak_db(&settings, which as usize, rate_hz));
    match filter.kind {
        FilterType::Classic if (filter.shape() - 3.0).abs() < 0.03 => "Narrows it".to_owned(),
        FilterType::Classic if filter.has_circuit() && filter.q > SINGING_Q => "Sings".to_owned(),
        FilterType::Dj if DjHalf::of(filter.sweep).presence(filter.sweep) == 0.0 => {
            idle_sweep(scene).to_owned()
        }
        FilterType::Classic | FilterType::Dj | FilterType::Vowel | FilterType::Comb => peak_db(),
        FilterType::Phaser => {
            format!("Feedback {}", Unit::Percent.write(100.0 - 100.0 / filter.q.sqrt()))
        }
        FilterType::AllPass => Unit::Milliseconds
            .write(scene.monitor.set.group_delay_ms(scene.monitor.set.cutoff_hz())),
    }
}

/// The word for a Sweep in its centre. One that is routed is not off, but only open for now.
fn idle_sweep(scene: &Scene) -> &'static str {
    if scene.settings.is_routed(Target::Sweep) { "Open" } else { "Off" }
}

/// What DJ is where Sweep has been taken, such as "LP 632 Hz".
fn sweep(scene: &Scene) -> String {
    let sweep = scene.now(Target::Sweep);
    let half = DjHalf::of(sweep);
    let name = if half == DjHalf::LowPass { "LP" } else { "HP" };
    match half.presence(sweep) > 0.0 {
        true => {
            format!(
                "{name} {}",
                Unit::Pitch.write(half.log2_cutoff_hz(sweep, scene.monitor.set.rate_hz).exp2())
            )
        }
        false => idle_sweep(scene).to_owned(),
    }
}

/// The vowel, as a word that has it, or the two that it lies between.
fn vowel(vowel: f64) -> String {
    let place = 4.0 * vowel;
    match (place - place.round()).abs() < 0.02 {
        true => format!(
            "as in {}",
            ["hod", "head", "heed", "hawed", "who'd"][place.round() as usize % 5]
        ),
        false => format!("{} to {}", VOWELS[place as usize % 5], VOWELS[(place as usize + 1) % 5]),
    }
}

pub fn of(id: Id, scene: &Scene) -> Option<String> {
    let settings = &scene.settings;
    let first = &settings.filters[0];
    Some(match id {
        _ if scene.is_muted(id) => "Muted".to_owned(),
        Id::Sweep => sweep(scene),
        Id::Vowel => vowel(scene.now(Target::Vowel)),
        Id::Cutoff if first.kind == FilterType::Vowel => {
            format!("{} st", text::signed(12.0 * (first.cutoff_hz / 1000.0).log2(), 1))
        }
        Id::Cutoff if first.kind == FilterType::Comb => text::note(scene.monitor.set.cutoff_hz()),
        Id::Cutoff => text::note(first.cutoff_hz),
        Id::Latency => format!("{} samples", settings.latency_frames()),
        Id::Cutoff2 => text::note(settings.filters[1].cutoff_hz),
        Id::Resonance => peak(scene, Which::First),
        Id::Resonance2 => peak(scene, Which::Second),
        Id::Morph => pictures::shape_name(scene.reached().filters[0].shape()),
        Id::EnvLow if settings.envelope.is_band_empty() => "Above High".to_owned(),
        Id::EnvHigh if settings.envelope.is_band_empty() => "Below Low".to_owned(),
        Id::EnvLow | Id::EnvHigh if !scene.is_turned(id) => "Off".to_owned(),
        Id::Volume if settings.output.volume == 0.0 => "Silent".to_owned(),
        Id::Volume => Unit::Decibels.write(20.0 * settings.output.volume.log10()),
        Id::Lfo2Rate | Id::Lfo2Division if !settings.uses(Source::Lfo2) => "Not routed".to_owned(),
        Id::LfoDivision | Id::Lfo2Division => format!("Now {}", scene.division(id)?.name()),
        Id::Fm if !follows_fm(first) && settings.has_second() => "Filter 2".to_owned(),
        Id::Fm if first.kind == FilterType::Dj => "Not DJ".to_owned(),
        Id::Fm if !first.takes_fm() => "Not Comb".to_owned(),
        Id::LfoDepth | Id::EnvDepth => "to Cutoff".to_owned(),
        _ => return None,
    })
}

/// What a knob's tooltip says.
pub fn help(id: Id, scene: &Scene) -> &'static str {
    match (id, scene.settings.filters[0].kind) {
        (Id::Fm, FilterType::Comb) => "Comb takes no FM, as its delay would alias. Filter 2 does.",
        (Id::Fm, FilterType::Dj) => "DJ takes no FM, as it follows Sweep alone. Filter 2 does.",
        _ => id.spec().help,
    }
}
