//! The plugin computes the published filter.

use crate::oracle::{self, Design};
use crate::rig::{RATE, Rig, SECOND, forms};
use crate::signal::*;

/// The ratio of the transforms of a tone burst and of all that the plugin makes of it.
fn measured_db(rig: &mut Rig, rate: f64, hz: f64) -> f64 {
    let frames = 2 * rate as usize;
    let tone = sine_at(rate, hz, -20.0, frames);
    let burst: Vec<f32> = (0..frames).map(|n| tone[n] * window(n, frames) as f32).collect();
    let at_probe =
        |samples: &[f32], first| transform(samples.iter().map(|&x| x.into()), hz / rate, first);

    let mut output = rig.filter(&burst);
    let (mut sum, mut loudest) = (at_probe(&output, 0), peak_db(&output));
    for first in (frames..).step_by(frames) {
        output = rig.filter(&vec![0.0; frames]);
        sum += at_probe(&output, first);
        loudest = loudest.max(peak_db(&output));
        if peak_db(&output) < loudest - 90.0 {
            break;
        }
    }
    db(sum.norm() / at_probe(&burst, 0).norm())
}

#[test]
fn magnitudes_match_scipy_within_a_hundredth_of_a_decibel() {
    let rows: Vec<&str> =
        include_str!("../fixtures/reference-magnitudes.csv").lines().skip(1).collect();
    assert_eq!(rows.len(), 102);
    for row in rows {
        let fields: Vec<&str> = row.split(',').collect();
        let number = |i: usize| fields[i].parse::<f64>().unwrap();
        let slope = (6.0 * number(1)).to_string();
        let values =
            [("guard", "off"), ("slope", &slope), ("cutoff", fields[2]), ("resonance", fields[3])];
        let found = measured_db(&mut Rig::at(number(0), 1, &values), number(0), number(4));
        assert!((found - number(5)).abs() < 0.01, "{row}: {found}");
    }
}

/// The plugin against the oracle, whose cutoff is off by the factor `detune`.
fn null_against_oracle(
    rate: f64,
    form: [(&str, &'static str); 2],
    tuning: [&str; 2],
    detune: f64,
) -> f64 {
    let values =
        [form[0], form[1], ("guard", "off"), ("cutoff", tuning[0]), ("resonance", tuning[1])];
    let mut rig = Rig::at(rate, 2, &values);
    let design = Design {
        rate,
        order: form[1].1.parse::<usize>().unwrap() / 6,
        mode: form[0].1,
        cutoff: detune * oracle::cutoff_at(rig.instance.value("cutoff").unwrap()),
        q: oracle::q_at(rig.instance.value("resonance").unwrap()),
    };
    let input = noise(1, 0.0, SECOND / 2);
    null_db(&rig.filter(&input), &oracle::filter(&input, |_| design))
}

#[test]
fn output_nulls_against_the_direct_form_in_every_mode_slope_and_rate() {
    for rate in [44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        for form in forms() {
            for tuning in [["20", "1"], ["20", "1000"], ["1k", "10"], ["20k", "1"], ["20k", "1000"]]
            {
                let null = null_against_oracle(rate, form, tuning, 1.0);
                assert!(null < -100.0, "{null} dB at {rate}, {form:?}, {tuning:?}");
            }
        }
    }
}

#[test]
fn the_null_test_notices_a_tenth_of_a_cent() {
    let form = [("mode", "Low-pass"), ("slope", "24")];
    assert!(null_against_oracle(RATE, form, ["1k", "1"], (0.1f64 / 1200.0).exp2()) > -100.0);
}

#[test]
fn mix_is_a_linear_blend_ahead_of_gain() {
    let input = noise(2, -12.0, 4000);
    let wet = Rig::new(&[]).filter(&input);
    let blend = |(dry, wet): (&f32, &f32)| gain(6.0) as f32 * (0.75 * dry + 0.25 * wet);
    let expected: Vec<f32> = input.iter().zip(&wet).map(blend).collect();
    assert!(null_db(&Rig::new(&[("mix", "25"), ("gain", "6")]).filter(&input), &expected) < -120.0);
    assert_eq!(Rig::new(&[("mix", "0")]).filter(&input), input);
}
