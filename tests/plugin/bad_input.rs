//! Whatever the host sends, sane audio comes out.

use butterknife_host::{Action, Event, Instance, Transport, param_id};

use crate::rig::{LIBRARY, Rig, SECOND, forms};
use crate::signal::*;

#[test]
fn bad_samples_come_out_finite_and_are_forgotten_within_half_a_second() {
    let setups: [&[(&str, &str)]; 5] = [
        &[],
        &[("cutoff", "20"), ("slope", "48"), ("mix", "50")],
        &[("resonance", "1000"), ("guard", "off"), ("gain", "24")],
        &[("env_depth", "5"), ("env_release", "2 s"), ("mode", "hp")],
        &[("bypass", "on")],
    ];
    // The bad samples fall in a gap, so that whatever lingers is their doing.
    let clean = [vec![0.0; 1000], sine(100.0, -12.0, SECOND)].concat();
    for values in setups {
        let expected = Rig::new(values).filter(&clean);
        for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e20, 1e6] {
            let mut input = clean.clone();
            input[100..700].fill(bad);
            let output = Rig::new(values).filter(&input);
            assert!(output.iter().all(|x| x.is_finite()), "{bad}, {values:?}");
            assert!(
                null_db(&output[SECOND / 2..], &expected[SECOND / 2..]) < -100.0,
                "{bad}, {values:?}"
            );
        }
    }
}

#[test]
fn a_gap_in_a_tone_is_forgotten_within_half_a_second() {
    let clean = sine(100.0, -12.0, SECOND);
    let mut input = clean.clone();
    input[100..700].fill(f32::NAN);
    let [found, expected] =
        [input, clean].map(|input| Rig::new(&[("cutoff", "20")]).filter(&input));
    assert!(null_db(&found[SECOND / 2..], &expected[SECOND / 2..]) < -100.0);
}

#[test]
fn silence_decays_to_exact_zeros_without_a_subnormal() {
    for form in forms() {
        for block in [1, 512] {
            let mut rig = Rig::new(&[form[0], form[1], ("resonance", "2"), ("gain", "-36")]);
            let input = [noise(1, 0.0, 1000), vec![1e-40; 1000], vec![0.0; SECOND / 4]].concat();
            // The other channel keeps the filter awake.
            let awake = vec![0.5; input.len()];
            let output = rig.render(vec![input, awake], &[], || block);
            assert!(!output.iter().flatten().any(|x| x.is_subnormal()), "{form:?}");
            assert!(output[0][SECOND / 5..].iter().all(|&x| x == 0.0), "{form:?}");
        }
    }
}

#[test]
fn every_rate_works_with_the_cutoff_held_below_nyquist() {
    for rate in [1000.0, 8000.0, 11_025.5, 22_050.0, 40_000.0, 384_000.0, 768_000.0] {
        let dc = Rig::at(rate, 2, &[("cutoff", "20k")]).filter(&vec![0.25; 4000]);
        assert!((dc[3999] - 0.25).abs() < 1e-6, "{rate}");
        let cutoff = f64::min(20_000.0, 0.49 * rate);
        let output = Rig::at(rate, 2, &[("cutoff", "20k")]).filter(&sine_at(
            rate,
            cutoff,
            -12.0,
            2 * SECOND,
        ));
        let level = tone_db(&output[SECOND..], cutoff / rate * SECOND as f64);
        assert!((level + 15.01).abs() < 0.01, "{level} dBFS at {rate}");
    }
}

#[test]
fn an_impossible_rate_is_refused() {
    for rate in [0.0, -48_000.0, f64::NAN, f64::INFINITY] {
        assert!(Instance::new(&LIBRARY).unwrap().activate(rate, 2).is_err());
    }
}

#[test]
fn empty_blocks_change_nothing() {
    let input = vec![noise(1, -12.0, 4096); 2];
    let mut sizes = [0, 512].into_iter().cycle();
    let output = Rig::new(&[]).render(input.clone(), &[], || sizes.next().unwrap());
    assert_eq!(output, Rig::new(&[]).render(input, &[], || 512));
}

#[test]
fn absurd_parameter_values_and_transports_are_survived() {
    let mut rig = Rig::new(&[("lfo_sync", "on"), ("lfo_depth", "5"), ("lfo_shape", "s&h")]);
    let input = noise(1, -12.0, 3000);
    for bad in [f64::NAN, f64::INFINITY, 1e300, 1e9, 0.0, -1e9] {
        let signature = [bad as u16, 1 - (bad as u16).min(1)];
        rig.processor.transport =
            Some(Transport { signature, ..Transport::playing(bad, bad.clamp(-2e9, 2e9)) });
        assert!(peak_db(&rig.filter(&input)) < 12.0, "{bad}");
    }
    for param in rig.instance.params().unwrap() {
        for bad in [f64::NAN, f64::INFINITY, 1e300, -1e300] {
            let actions = [
                Action::Set(param.id, bad),
                Action::Modulate(param.id, bad),
                Action::Set(param_id("none"), bad),
            ];
            let output = rig.play(&input, &actions.map(|action| Event { frame: 5, action }));
            assert!(output.iter().all(|x| x.is_finite()), "{}: {bad}", param.name);
        }
    }
    assert_eq!(rig.instance.text("cutoff", f64::NAN).unwrap(), "20.0 Hz");
}
