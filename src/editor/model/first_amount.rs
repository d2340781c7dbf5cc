//! The range and the amount that a new route starts with: enough to be heard at once, and no more than
//! its knob has room for.

use crate::dsp::settings::{CUTOFF_OCTAVES, DIVISION_DOUBLINGS, Polarity, Source, Target};

/// A resonance is taken to twice its Q, and at least to this one.
const LEAST_Q: f64 = 3.0;
/// A resonance above this Q is halved instead.
const HIGH_Q: f64 = 100.0;

/// A good way for a source to move a target whose knob stands at the travel `knob`, as a share of that
/// travel. Its sign is the direction that is preferred.
fn usual_way(source: Source, target: Target, knob: f64) -> f64 {
    let range = target.range();
    let octaves = |octaves: f64| octaves / (range.max / range.min).log2();
    let units = |units: f64| units / (range.max - range.min);
    match target {
        Target::CutoffShift | Target::Cutoff | Target::Cutoff2 => match source {
            Source::Macro1 | Source::Macro2 => 5.0 / CUTOFF_OCTAVES,
            Source::Lfo | Source::Lfo2 | Source::Envelope => 3.0 / CUTOFF_OCTAVES,
            _ => 2.0 / CUTOFF_OCTAVES,
        },
        Target::Resonance | Target::Resonance2 => {
            let q = range.value(knob);
            range.travel(if q > HIGH_Q { 0.5 * q } else { LEAST_Q.max(2.0 * q) }) - knob
        }
        Target::LfoRate | Target::Lfo2Rate | Target::Crossover => octaves(2.0),
        Target::LfoDepth | Target::EnvelopeDepth | Target::Fm => units(2.0),
        Target::Spread => units(1.0),
        Target::Level2 | Target::Heat | Target::Drive => units(12.0),
        // This is the way from one shape to the next.
        Target::Morph => 0.25,
        Target::Sweep => 0.35,
        Target::Pan => 0.4,
        Target::Compensation | Target::Damping | Target::Follow2 | Target::Mix => 0.5,
        Target::Vowel => 1.0,
        // A gate or a duck goes down to silence, and what is nearly silent is faded in.
        Target::Volume if knob < 0.1 => 1.0 - knob,
        Target::Volume => -knob,
        // Half of one doubling would round to none, so with no room for two it goes the other way.
        Target::LfoDivision | Target::Lfo2Division => {
            units(if (1.0 - knob) * DIVISION_DOUBLINGS > 1.5 { 2.0 } else { -2.0 })
        }
    }
}

/// The range and the amount for a new route, whose target's knob stands at the travel `knob`.
pub fn of(source: Source, target: Target, knob: f64) -> (Polarity, f64) {
    let usual = usual_way(source, target, knob);
    let room = |sign: f64| if sign > 0.0 { 1.0 - knob } else { knob };
    // It turns round if less than half of the way is left, and there is more room behind it.
    let turns = room(usual) < 0.5 * usual.abs() && room(-usual) > room(usual);
    let way = if turns { -usual } else { usual };
    let way = way.signum() * way.abs().min(room(way));

    let is_a_cutoff = target == Target::CutoffShift || Target::CUTOFFS.contains(&target);
    // These have an effect to each side of their middle, so a wave goes the whole way to each.
    let is_two_sided =
        matches!(target, Target::Morph | Target::Sweep | Target::Spread | Target::Pan);
    let swing = usual.abs() * if is_two_sided { 1.0 } else { 0.5 };
    // FM sounds much the same to either side of zero, so a swing would be heard at twice its rate.
    let can_swing = !matches!(target, Target::Volume | Target::Fm) && swing <= knob.min(1.0 - knob);
    match source {
        Source::Lfo | Source::Lfo2 if can_swing || target == Target::CutoffShift => {
            (Polarity::Both, swing)
        }
        Source::Lfo | Source::Lfo2 if way > 0.0 => (Polarity::Up, way),
        Source::Lfo | Source::Lfo2 => (Polarity::Down, -way),
        Source::Key if is_a_cutoff => (Polarity::Both, 1.0),
        // The keys go the usual way in the five octaves from middle C to the end of the keyboard.
        Source::Key => (Polarity::Both, (2.0 * usual.abs()).min(1.0)),
        _ => (Polarity::Both, way),
    }
}

#[cfg(test)]
mod tests {
    use enumset::EnumSet;

    use super::*;
    use crate::dsp::settings::Connection;
    use crate::params::routes::TARGETS;

    /// The least and the most travel that a new route takes its knob to, if nothing stops it.
    fn span(source: Source, target: Target, knob: f64) -> [f64; 2] {
        let (polarity, amount) = of(source, target, knob);
        let [a, b] = Connection { source, target, polarity }.extent().map(|it| knob + amount * it);
        [a.min(b), a.max(b)]
    }

    #[test]
    fn every_new_route_moves_its_knob_and_stays_within_its_ends() {
        for source in EnumSet::<Source>::all() - Source::Key {
            for (_, target) in TARGETS {
                for knob in (0..=20).map(|step| f64::from(step) / 20.0) {
                    let [least, most] = span(source, target, knob);
                    let is_inside = least > -1e-9 && most < 1.0 + 1e-9;
                    assert!(is_inside && most - least > 0.04, "{source:?} {target:?} at {knob}");
                }
            }
        }
    }

    #[test]
    fn no_new_route_more_than_doubles_a_resonance_that_rings() {
        let range = Target::Resonance.range();
        for source in EnumSet::<Source>::all() - Source::Key {
            for q in [2.0, 10.0, 80.0, 400.0] {
                let [_, most] = span(source, Target::Resonance, range.travel(q));
                assert!(range.value(most) < 2.001 * q, "{source:?} from Q {q}");
            }
        }
    }
}
