//! The filter in a sentence, for someone who cannot see the graph.

use super::model::relevance;
use super::pair::Which;
use crate::dsp::DjHalf;
use crate::dsp::settings::{Band, FilterType, Routing, Settings};
use crate::params::{Id, Unit};

const SHAPES: [&str; 4] = ["Low-pass", "Band-pass", "High-pass", "Notch"];

/// A text with no zeros after the point: a reader would say each.
fn plainly(text: &str) -> String {
    let trimmed = |word: &'_ str| -> String {
        if word.contains('.') { word.trim_end_matches('0').trim_end_matches('.') } else { word }
            .into()
    };
    text.split(' ').map(trimmed).collect::<Vec<_>>().join(" ")
}

/// The whole filter in words, such as "Low-pass, 24 dB per octave, 1 kHz, Q 2".
pub fn sentence(settings: &Settings, rate_hz: f64) -> String {
    let joint = match settings.pair.routing {
        Routing::Off => None,
        Routing::Series => Some("Then"),
        Routing::Parallel if settings.pair.is_inverted => Some("Beside it, inverted"),
        Routing::Parallel => Some("Beside it"),
    };
    let second = joint.map(|it| format!("{it}: {}", filter(settings, Which::Second, rate_hz)));
    let fm = relevance::hears_fm(settings).then(|| match settings.fm_octaves {
        0.0 => "With FM".to_owned(),
        octaves => format!("With FM of {}", plainly(&Unit::Octaves.write(octaves))),
    });
    let crossover = plainly(&Unit::Pitch.write(settings.crossover_hz));
    let band = match settings.band {
        Band::All => None,
        Band::Lows => Some(format!("Only on the lows, below {crossover}")),
        Band::Highs => Some(format!("Only on the highs, above {crossover}")),
    };
    let parts = [Some(filter(settings, Which::First, rate_hz)), second, fm, band];
    parts.into_iter().flatten().collect::<Vec<_>>().join(". ")
}

/// The shape at a place on the ring, or the two that it lies between.
fn shape(place: f64) -> String {
    let name = |place: f64| SHAPES[place as usize % 4];
    match (place - place.round()).abs() < 0.03 {
        true => name(place.round()).to_owned(),
        false => format!("Between {} and {}", name(place), name(place + 1.0)),
    }
}

/// What DJ is at this Sweep.
fn sweep(sweep: f64, rate_hz: f64) -> String {
    let half = DjHalf::of(sweep);
    let name = if half == DjHalf::LowPass { "low-pass" } else { "high-pass" };
    match half.presence(sweep) > 0.0 {
        true => {
            format!("{name} at {}", Unit::Pitch.write(half.log2_cutoff_hz(sweep, rate_hz).exp2()))
        }
        false => "open".to_owned(),
    }
}

/// One of the two filters in words. The first also has Mix and Bypass.
pub fn filter(all: &Settings, which: Which, rate_hz: f64) -> String {
    let settings = which.settings(all);
    let cutoff = Unit::Pitch.write(settings.cutoff_hz);
    let slope = format!("{} dB per octave", 6 * settings.order());
    let stages = format!("{} stages", settings.stages);
    let mut parts = match settings.kind {
        FilterType::Classic => vec![shape(settings.shape()), slope, cutoff],
        FilterType::Dj => vec!["DJ filter".to_owned(), sweep(settings.sweep, rate_hz), slope],
        FilterType::Phaser => vec!["Phaser".to_owned(), stages, cutoff],
        FilterType::AllPass => vec!["All-pass".to_owned(), stages, cutoff],
        FilterType::Comb => vec!["Comb".to_owned(), cutoff],
        FilterType::Vowel => {
            vec![format!("Vowel {}", Unit::Vowels.write(100.0 * settings.vowel)), cutoff]
        }
    };
    parts.push(Unit::Q.write(settings.q));
    parts.extend(settings.is_balanced().then(|| "balanced".to_owned()));
    let has_invert = matches!(settings.kind, FilterType::Phaser | FilterType::Comb);
    parts.extend((has_invert && settings.is_inverted).then(|| "inverted".to_owned()));
    if settings.has_circuit() {
        parts.push(format!(
            "{} circuit",
            Id::Circuit.spec().kind.write((settings.circuit as u8).into())
        ));
    }
    if which == Which::First && all.output.mix < 1.0 {
        parts.push(format!(
            "{} {}",
            Id::Mix.spec().name,
            Unit::Percent.write(100.0 * all.output.mix)
        ));
    }
    parts.extend((which == Which::First && all.bypass).then(|| "bypassed".to_owned()));
    parts.iter().map(|part| plainly(part)).collect::<Vec<_>>().join(", ")
}

/// A sentence that names these locked controls, if there are any.
pub fn locks(ids: impl IntoIterator<Item = Id>) -> Option<String> {
    let names: Vec<_> = ids.into_iter().map(|id| id.spec().name).collect();
    (!names.is_empty()).then(|| format!("Locked against presets: {}.", names.join(", ")))
}
