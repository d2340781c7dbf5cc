//! DJ, Phaser, All-pass, Comb and Vowel, against their equations and in use.

use std::f64::consts::{PI, TAU};

use realfft::num_complex::Complex64;

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, Rig, SECOND, Values};
use crate::signal::*;

const TYPES: [&str; 5] = ["dj", "phaser", "all-pass", "comb", "vowel"];

/// s at `hz`, for a bilinear transform that is pre-warped at `centre_hz`.
fn s(hz: f64, centre_hz: f64) -> Complex64 {
    Complex64::I * (PI * hz / RATE).tan() / (PI * centre_hz / RATE).tan()
}

fn around(all_pass: Complex64, q: f64, sign: f64) -> Complex64 {
    (1.0 + sign * all_pass) / (1.0 - sign * (1.0 - 1.0 / q) * all_pass) / (2.0 * q).sqrt()
}

/// Compares from 100 Hz to `top_hz`, wherever the equation is above −25 dB.
#[track_caller]
fn assert_follows(values: Values, top_hz: f64, limit_db: f64, equation: impl Fn(f64) -> Complex64) {
    let mut compared = 0;
    for (hz, found_db) in Rig::new(values).response(RATE) {
        let expected_db = 20.0 * equation(hz).norm().log10();
        if (100.0..top_hz).contains(&hz) && expected_db > -25.0 {
            assert!(
                (found_db - expected_db).abs() < limit_db,
                "{found_db} for {expected_db} dB at {hz} Hz: {values:?}"
            );
            compared += 1;
        }
    }
    assert!(compared > 50);
}

#[test]
fn the_phaser_and_the_comb_are_one_loop_around_an_all_pass() {
    for (invert, sign) in [("off", 1.0), ("on", -1.0)] {
        for q in [1.0f64, 4.0, 16.0] {
            let text = q.to_string();
            let knobs = [("invert", invert), ("resonance", &text), ("cutoff", "700")];
            for stages in [2, 6, 24] {
                let count = stages.to_string();
                let values = [&knobs[..], &[("type", "phaser"), ("stages", &count)]].concat();
                assert_follows(&values, 20_000.0, 0.1, |hz| {
                    around(
                        ((1.0 - s(hz, 700.0)) / (1.0 + s(hz, 700.0))).powu(stages),
                        q.sqrt(),
                        sign,
                    )
                });
            }
            // Above this the interpolation's loss shows in the peaks.
            let periods = if sign > 0.0 { 1.0 } else { 0.5 };
            assert_follows(&[&knobs[..], &[("type", "comb")]].concat(), 3000.0, 0.3, |hz| {
                around(Complex64::cis(-TAU * periods * hz / 700.0), q, sign)
            });
        }
    }
}

#[test]
fn the_all_pass_is_flat_and_turns_the_phase_as_its_equation_does() {
    for (stages, q) in [(2, 1.0f64), (12, 9.0), (64, 100.0)] {
        let texts = [stages.to_string(), q.to_string()];
        let values = [("type", "all-pass"), ("stages", &*texts[0]), ("resonance", &*texts[1])];
        assert_follows(&values, 24_000.0, 0.01, |_| Complex64::ONE);
        let s = s(900.0, 1000.0);
        let r = 2.0 / q.sqrt();
        let phase = ((s * s - r * s + 1.0) / (s * s + r * s + 1.0)).powu(stages / 2).arg();
        let tone = |phase: f64| -> Vec<f32> {
            (0..SECOND)
                .map(|n| 0.1 * (TAU * 900.0 * n as f64 / RATE + phase).sin() as f32)
                .collect()
        };
        let output = Rig::new(&values).filter(&tone(0.0));
        assert!(null_db(&output[SECOND / 2..], &tone(phase)[SECOND / 2..]) < -60.0, "{values:?}");
    }
}

#[test]
fn each_vowel_has_its_three_formants_and_the_cutoff_moves_them_all() {
    let vowels = [
        ("A", [730.0, 1090.0, 2440.0]),
        ("e", [530.0, 1840.0, 2480.0]),
        ("I", [270.0, 2290.0, 3010.0]),
        ("75", [570.0, 840.0, 2410.0]),
        ("U", [300.0, 870.0, 2240.0]),
        ("12.5", [622.01, 1416.19, 2459.92]),
    ];
    for (vowel, formants) in vowels {
        for (cutoff, ratio, q, n) in [("1k", 1.0, "1", 1.0f64), ("1.5k", 1.5, "64", 4.0)] {
            let values =
                [("type", "vowel"), ("vowel", vowel), ("cutoff", cutoff), ("resonance", q)];
            assert_follows(&values, 20_000.0, 0.05, |hz| {
                let part = |i: usize| {
                    let r = [130.0, 150.0, 200.0][i] / (n * formants[i]);
                    let s = s(hz, ratio * formants[i]);
                    [Complex64::ONE, -0.7 * s, 0.35 * s][i] * r / (s * s + r * s + 1.0)
                };
                (part(0) + part(1) + part(2)) * 2.5 * n.sqrt()
            });
        }
    }
}

#[test]
fn the_comb_is_in_tune_within_2_cents() {
    for hz in [30.0f64, 110.0, 997.0, 4000.0] {
        for (invert, damping) in [("off", "0"), ("on", "0"), ("off", "100"), ("on", "70")] {
            let text = hz.to_string();
            let values = [
                ("type", "comb"),
                ("cutoff", &*text),
                ("resonance", "30"),
                ("invert", invert),
                ("damping", damping),
            ];
            let level_db = |cents: f64| {
                let probe_hz = hz * (cents / 1200.0).exp2();
                let settling = (400.0 * RATE / hz) as usize + SECOND / 4;
                let output = Rig::new(&values).filter(&sine(probe_hz, -40.0, settling + SECOND));
                tone_db(&output[settling..], probe_hz)
            };
            assert!(level_db(0.0) > level_db(-4.0).max(level_db(4.0)), "{values:?}");
        }
    }
}

#[test]
fn no_switch_clicks() {
    let input = sine(200.0, -18.0, SECOND / 2);
    let mut switches = vec![("classic", "balance", "off", "on"), ("dj", "balance", "off", "on")];
    switches.extend(TYPES.map(|kind| ("classic", "type", "classic", kind)));
    switches.extend([
        ("comb", "type", "comb", "vowel"),
        ("vowel", "vowel", "A", "U"),
        ("comb", "damping", "0", "100"),
    ]);
    switches.extend(["phaser", "comb"].map(|kind| (kind, "invert", "off", "on")));
    switches.extend(["phaser", "all-pass"].map(|kind| (kind, "stages", "2", "64")));
    let mut findings = Findings::default();
    for (kind, key, from, to) in switches {
        let mut rig =
            Rig::new(&[("type", kind), ("sweep", "-50"), ("resonance", "4"), (key, from)]);
        let events = rig.interrupted_switch(key, from, to);
        let output = audible(rig.play(&input, &events));
        findings.note(
            format!("{kind}: {key} to {to}"),
            splatter_db(&output[SECOND / 8..], 4000.0),
            -100.0,
        );
    }
    findings.judge();
}

#[test]
fn the_guard_holds_a_tone_on_a_peak_without_distorting_it() {
    for (kind, hz) in [("comb", 1000.0), ("phaser", 1724.0), ("vowel", 730.0), ("dj", 632.0)] {
        let values = [("type", kind), ("resonance", "1000"), ("sweep", "-50")];
        let output = Rig::new(&values).filter(&sine(hz, 0.0, 3 * SECOND));
        let steady = &output[2 * SECOND..];
        assert!(
            peak_db(&output) < 7.0 && (-7.0..1.5).contains(&peak_db(steady)),
            "{kind}: {} dBFS",
            peak_db(steady)
        );
        assert!(
            splatter_db(steady, 1.8 * hz) < -70.0,
            "{kind}: {} dBFS",
            splatter_db(steady, 1.8 * hz)
        );
    }
}

#[test]
fn a_harder_hit_never_rings_far_less() {
    let mut findings = Findings::default();
    for kind in TYPES {
        for (cutoff, hit) in
            [("60", &music::KICK[..SECOND / 4]), ("1300", &music::TICK[..SECOND / 40])]
        {
            let values =
                [("type", kind), ("cutoff", cutoff), ("resonance", "300"), ("sweep", "-40")];
            let ring_db = |peak: f64| {
                let input = [at_peak(hit, peak), vec![0.0; SECOND / 10]].concat();
                rms_db(&Rig::new(&values).filter(&input)[hit.len() + SECOND / 100..])
            };
            findings.note(
                format!("{values:?}"),
                largest_drop([-30.0, -18.0, -12.0, -6.0, 0.0].map(ring_db)),
                6.0,
            );
        }
    }
    findings.judge();
}

#[test]
fn each_has_died_away_within_its_tail() {
    let mut findings = Findings::default();
    for kind in TYPES {
        for (cutoff, q, stages) in
            [("40", "1", "64"), ("200", "40", "12"), ("3k", "1000", "2"), ("20k", "30", "64")]
        {
            let values = [
                ("type", kind),
                ("cutoff", cutoff),
                ("resonance", q),
                ("stages", stages),
                ("sweep", "30"),
            ];
            let mut rig = Rig::new(&values);
            let tail = rig.processor.tail().unwrap().unwrap();
            let input =
                [at_peak(&music::BEAT[..SECOND * 9 / 16], 0.0), vec![0.0; tail + SECOND / 4]]
                    .concat();
            let output = audible(rig.filter(&input));
            findings.note(
                format!("{values:?}"),
                peak_db(&output[input.len() - SECOND / 4..]),
                -120.0,
            );
        }
    }
    findings.judge();
}

#[test]
fn each_is_the_same_on_every_channel_and_at_every_block_size() {
    for kind in TYPES {
        let values = [
            ("type", kind),
            ("resonance", "20"),
            ("cutoff", "25"),
            ("sweep", "40"),
            ("lfo_depth", "3"),
            ("lfo_rate", "5"),
        ];
        let input = &music::BEAT[..SECOND / 4];
        let expected = audible(Rig::new(&values).filter(input));
        for (channels, block) in [(1, 1), (5, 77), (16, 4096)] {
            for output in
                Rig::at(RATE, channels, &values)
                    .render(vec![input.to_vec(); channels], &[], || block)
            {
                assert!(null_db(&output, &expected) < -120.0, "{kind} on {channels} channels");
            }
        }
    }
}

#[test]
fn circuit_2_keeps_a_low_cut_clean_under_a_ladder() {
    let loss_db = |circuit_2: &str| {
        let low_cut = [("filter_2", "series"), ("cutoff_2", "90"), ("circuit_2", circuit_2)];
        let values = [&low_cut[..], &[("circuit", "ladder"), ("cutoff", "10k")]].concat();
        -40.0 - tone_db(&Rig::new(&values).filter(&sine(90.0, -40.0, SECOND))[SECOND / 2..], 90.0)
    };
    assert!((loss_db("As Filter 1") - 12.0).abs() < 0.2 && (loss_db("Clean") - 3.0).abs() < 0.1);
}
