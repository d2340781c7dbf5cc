//! The guard holds any setting to a safe level, and touches nothing else.

use butterknife_host::{Action, Event, param_id};

use crate::rig::{RATE, Rig, SECOND, forms};
use crate::signal::*;

fn random_jumps(frames: usize) -> Vec<Event> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut frame = 0;
    let jumps = std::iter::repeat_with(|| {
        frame += random.usize(1..=64);
        Event { frame, action: Action::Set(param_id("cutoff"), random.f64()) }
    });
    jumps.take_while(|event| event.frame < frames).collect()
}

#[test]
fn random_jumps_at_q_1000_stay_under_12_dbfs_with_the_guard_and_finite_without() {
    let events = random_jumps(SECOND);
    let square: Vec<f32> = sine(600.0, 0.0, SECOND).iter().map(|x| x.signum()).collect();
    for form in forms() {
        for input in [&noise(1, 0.0, SECOND), &square, &noise(2, 55.0, SECOND)] {
            let peak = |guard| {
                peak_db(
                    &Rig::new(&[form[0], form[1], ("resonance", "1000"), ("guard", guard)])
                        .play(input, &events),
                )
            };
            assert!(peak("on") < 12.0, "{form:?}");
            assert!((12.0..f64::INFINITY).contains(&peak("off")), "{form:?}");
        }
    }
}

/// The last second of four, at Q 1000.
fn settled(form: [(&str, &str); 2], cutoff: f64, input: &[f32]) -> Vec<f32> {
    let cutoff = cutoff.to_string();
    let output =
        Rig::new(&[form[0], form[1], ("resonance", "1000"), ("cutoff", &cutoff)]).filter(input);
    output[3 * SECOND..].to_vec()
}

#[test]
fn a_tone_at_the_cutoff_settles_near_full_scale_undistorted() {
    for form in forms() {
        for cutoff in [20.0, 50.0, 440.0, 1000.0, 8000.0, 12_000.0, 20_000.0] {
            let output = settled(form, cutoff, &sine(cutoff, -12.0, 4 * SECOND));
            let level = tone_db(&output, cutoff);
            assert!((-6.0..3.0).contains(&level), "{level} dBFS at {cutoff} Hz, {form:?}");
            let others = spectrum(&output).into_iter().filter(|bin| (bin.0 - cutoff).abs() > 2.5);
            let distortion = db(others.map(|bin| bin.1 * bin.1).sum::<f64>().sqrt()) - level;
            assert!(distortion < -50.0, "{distortion} dB at {cutoff} Hz, {form:?}");
        }
    }
}

#[test]
fn a_tone_a_decade_away_keeps_its_level_while_the_guard_acts() {
    for form in forms() {
        for cutoff in [200.0, 1000.0, 2000.0] {
            let other_hz = if form[0].1 == "High-pass" { cutoff * 10.0 } else { cutoff / 10.0 };
            let other = sine(other_hz, -12.0, 4 * SECOND);
            let both: Vec<f32> =
                sine(cutoff, -12.0, 4 * SECOND).iter().zip(&other).map(|(a, b)| a + b).collect();
            // A band-pass has no pass band: each section leaves 0.1 / (1 − 0.01) of the tone.
            let sections = form[1].1.parse::<f64>().unwrap() / 12.0;
            let expected =
                -12.0 + if form[0].1 == "Band-pass" { sections * db(0.1 / 0.99) } else { 0.0 };
            let found = tone_db(&settled(form, cutoff, &both), other_hz);
            assert!((found - expected).abs() < 1.0, "{found} dBFS at {cutoff} Hz, {form:?}");
        }
    }
}

#[test]
fn the_guard_changes_nothing_below_minus_18_dbfs() {
    for form in forms() {
        for (cutoff, hz) in [("30", 30.0), ("1k", 1000.0), ("1k", 700.0), ("20k", 20_000.0)] {
            for q in ["1.2", "5", "1000"] {
                let rig = |guard| {
                    Rig::at(
                        44_100.0,
                        2,
                        &[form[0], form[1], ("cutoff", cutoff), ("resonance", q), ("guard", guard)],
                    )
                };
                for probe in [sine_at(44_100.0, hz, 0.0, SECOND / 4), noise(1, 0.0, SECOND / 4)] {
                    let scale = gain(-18.01 - peak_db(&rig("off").filter(&probe)).max(0.0)) as f32;
                    let input: Vec<f32> = probe.iter().map(|x| x * scale).collect();
                    assert!(
                        rig("on").filter(&input) == rig("off").filter(&input),
                        "{form:?}, {cutoff}, Q {q}"
                    );
                }
            }
        }
    }
}

#[test]
fn channels_share_one_guard() {
    let loud = sine(1000.0, -6.0, SECOND / 2);
    let quiet: Vec<f32> = loud.iter().map(|x| x / 256.0).collect();
    let mut input = vec![quiet; 8];
    input[5] = loud;
    let output = Rig::at(RATE, 8, &[("resonance", "100")]).render(input, &[], || 512);
    let restored: Vec<f32> = output[0].iter().map(|x| x * 256.0).collect();
    assert!(null_db(&restored, &output[5]) < -120.0);
}

#[test]
fn the_guard_lets_go_once_the_signal_is_quiet() {
    let quiet = sine(1000.0, -70.0, SECOND);
    let mut rig = Rig::new(&[("resonance", "10")]);
    rig.filter(&sine(1000.0, 0.0, SECOND));
    let level = tone_db(&rig.filter(&quiet)[SECOND / 2..], 1000.0);
    assert!((level - (-70.0 + 36.99)).abs() < 0.01, "{level}");
}
