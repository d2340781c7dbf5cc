//! The circuits against their equations when quiet, and against ngspice when loud.

use std::f64::consts::{SQRT_2, TAU};

use realfft::num_complex::Complex64;

use crate::rig::{CIRCUITS, MODES, RATE, Rig, SECOND, SLOPES, forms};
use crate::signal::*;

fn theory(circuit: &str, q: f64, s: Complex64) -> Complex64 {
    let (rho, p) = (1.0 - 1.0 / q, 1.0 + s / SQRT_2);
    match circuit {
        "ladder" => (1.0 + 4.0 * rho) / ((1.0 + s).powu(4) + 4.0 * rho),
        "diode" => (1.0 + 17.0 * rho) / (8.0 * p.powu(4) - 8.0 * p * p + 1.0 + 17.0 * rho),
        _ => [0.765_367, 1.847_759].iter().map(|d| 1.0 / (s * s + s * d / q + 1.0)).product(),
    }
}

/// What every circuit's DC blocker takes: it is a one-pole high-pass at 5 Hz.
fn dc_blocker_db(hz: f64) -> f64 {
    db(hz / hz.hypot(5.0))
}

/// The gain of a tone that is too quiet to saturate anything, once it has settled.
fn gain_db(rig: &mut Rig, hz: f64) -> f64 {
    tone_db(&rig.filter(&sine(hz, -90.0, SECOND / 2))[SECOND / 4..], hz) + 90.0
}

#[test]
fn when_quiet_each_is_its_own_h_of_s() {
    let mut worst: f64 = 0.0;
    for circuit in CIRCUITS {
        for (rate, cutoff_hz) in
            [(44_100.0, 1000.0), (44_100.0, 9000.0), (48_000.0, 20_000.0), (96_000.0, 3000.0)]
        {
            for q in [1.0, 3.0, 30.0] {
                let values = [
                    ("circuit", circuit),
                    ("cutoff", &cutoff_hz.to_string()),
                    ("resonance", &q.to_string()),
                ];
                let expected = |hz: f64| {
                    db(theory(circuit, q, Complex64::new(0.0, hz / cutoff_hz)).norm())
                        + dc_blocker_db(hz)
                };
                let mut points = Rig::at(rate, 1, &values).response(rate);
                // Far down, the rounding of an impulse's ringing hides the response. A tone finds it.
                points.retain(|&(hz, _)| expected(hz) > -60.0);
                points.extend([6000.0, 8000.0, 9990.0].map(|hz| {
                    let output =
                        Rig::at(rate, 1, &values).filter(&sine_at(rate, hz, -110.0, 1 << 14));
                    (hz, tone_db(&output[1 << 13..], hz * RATE / rate) + 110.0)
                }));
                for (hz, found) in points {
                    let expected = expected(hz);
                    if hz < 10_000.0 {
                        worst = worst.max((found - expected).abs());
                        assert!(worst < 0.5, "{found} dB for {expected} at {hz} Hz: {values:?}");
                    }
                }
            }
        }
    }
    println!("worst: {worst} dB");
}

#[test]
fn when_quiet_sallen_key_is_the_clean_filter_in_every_form() {
    for form in forms() {
        let values =
            [&form[..], &[("resonance", "3"), ("morph", "20"), ("compensation", "50")]].concat();
        let clean = Rig::new(&values).response(RATE);
        let circuit = Rig::new(&[&values[..], &[("circuit", "sk")]].concat()).response(RATE);
        for ((hz, expected), (_, found)) in clean.into_iter().zip(circuit) {
            assert!(
                hz > 2000.0
                    || expected < -40.0
                    || (found - dc_blocker_db(hz) - expected).abs() < 0.5,
                "{hz} Hz: {form:?}"
            );
        }
    }
}

#[test]
fn a_ladders_pass_bands_lie_at_0_db_and_its_slopes_are_as_set() {
    for (circuit, q) in CIRCUITS[..2].iter().flat_map(|&it| [(it, "1"), (it, "10")]) {
        let rig = |more: [(&str, &str); 3]| {
            Rig::new(&[&[("circuit", circuit), ("resonance", q)], &more[..]].concat())
        };
        for slope in SLOPES {
            let low =
                gain_db(&mut rig([("mode", MODES[0]), ("slope", slope), ("cutoff", "8k")]), 50.0);
            let high = gain_db(
                &mut rig([("mode", MODES[2]), ("slope", slope), ("cutoff", "100")]),
                8000.0,
            );
            assert!(low.abs() < 0.1 && high.abs() < 0.1, "{low} and {high} dB: {circuit}, {slope}");
            let at = |hz: f64| {
                gain_db(&mut rig([("mode", MODES[0]), ("slope", slope), ("cutoff", "500")]), hz)
            };
            let shortfall = slope.parse::<f64>().unwrap() - (at(2000.0) - at(4000.0));
            assert!(shortfall.abs() < 3.0, "{shortfall} dB: {circuit}, {slope}");
        }
        let mut notch = rig([("morph", "-50"), ("slope", "24"), ("cutoff", "1k")]);
        let gains = [20.0, 1000.0, 18_000.0].map(|hz| gain_db(&mut notch, hz));
        assert!(gains[0].abs() < 0.5 && gains[1] < -60.0 && gains[2].abs() < 0.5, "{gains:?}");
    }
}

#[test]
fn compensation_gives_a_ladders_loss_back() {
    for (circuit, k) in [("ladder", 2.0), ("diode", 8.5)] {
        let values =
            [("circuit", circuit), ("resonance", "2"), ("compensation", "100"), ("cutoff", "8k")];
        assert!((gain_db(&mut Rig::new(&values), 50.0) + db(1.0 + k)).abs() < 0.05);
    }
}

#[test]
fn when_loud_the_odd_harmonics_are_those_that_ngspice_finds() {
    let (mut worst, mut compared) = (0f64, 0);
    for row in include_str!("../circuits/harmonics.csv").lines().skip(1) {
        let fields: Vec<&str> = row.split(',').collect();
        let numbers: Vec<f64> = fields[2..].iter().map(|it| it.parse().unwrap()).collect();
        let [hz, dbfs, ref expected @ ..] = numbers[..] else { panic!("{row}") };
        // Heat is only a gain on the way in, and another on the way out.
        for heat_db in [0.0, 12.0] {
            let values = [
                ("circuit", fields[0]),
                ("resonance", fields[1]),
                ("guard", "off"),
                ("heat", &heat_db.to_string()),
            ];
            let output = Rig::at(RATE, 1, &values).filter(&sine(hz, dbfs - heat_db, SECOND / 4));
            let found = [1.0, 3.0, 5.0, 7.0].map(|n| tone_db(&output[SECOND / 8..], n * hz));
            let offset = if heat_db == 0.0 { 0.0 } else { expected[0] - found[0] };
            for (found, expected) in
                found.iter().zip(expected).filter(|(_, it)| **it > -60.0 + expected[0].min(0.0))
            {
                (worst, compared) = (worst.max((found + offset - expected).abs()), compared + 1);
                assert!(worst < 1.0, "{found} dBFS for {expected}: {row}");
            }
        }
    }
    println!("worst of {compared}: {worst} dB");
    assert!(compared > 500);
}

#[test]
fn aliases_stay_low_when_it_is_pushed() {
    let mut is_within = true;
    for (circuit, mode) in CIRCUITS.into_iter().flat_map(|it| MODES.map(|mode| (it, mode))) {
        for (hz, limit_db) in [(997.0, -90.0), (4999.0, -75.0), (9973.0, -40.0)] {
            // Against the tone as it comes out, or as it went in where the filter takes it away.
            let alias_db = |cutoff: f64| {
                let values = [
                    ("circuit", circuit),
                    ("mode", mode),
                    ("heat", "12"),
                    ("resonance", "4"),
                    ("cutoff", &cutoff.to_string()),
                ];
                let output = Rig::at(RATE, 1, &values).filter(&sine(hz, -6.0, SECOND));
                let bins = spectrum(&output[SECOND / 4..]);
                let is_alias = |bin: &&(f64, f64)| {
                    bin.0 < 20_000.0 && (bin.0 - hz * (bin.0 / hz).round()).abs() > 60.0
                };
                let loudest = bins.iter().filter(is_alias).map(|bin| bin.1).fold(0.0, f64::max);
                let is_stopped =
                    (cutoff < hz && mode != "High-pass") || (cutoff > hz && mode != "Low-pass");
                db(loudest) - if is_stopped { -6.0 } else { tone_db(&output[SECOND / 4..], hz) }
            };
            let found = [1000.0, 2500.0, 5000.0, 10_000.0, 20_000.0].map(alias_db);
            println!("{circuit}, {mode} at {hz} Hz: {found:.1?} dB");
            is_within &= found.iter().all(|&db| db < limit_db);
        }
    }
    assert!(is_within);
}

#[test]
fn heat_keeps_the_loudness_of_pink_noise() {
    let input = pink(-18.0, SECOND);
    let mut worst: f64 = 0.0;
    for (circuit, mode) in CIRCUITS.into_iter().flat_map(|it| MODES.map(|mode| (it, mode))) {
        // This one loses up to 5 dB, as the manual says, and projects depend on it.
        if (circuit, mode) == ("sallen-key", "Band-pass") {
            continue;
        }
        for q in ["1", "2", "4", "10"] {
            let change_db = |cutoff| {
                let level = |heat| {
                    let values = [
                        ("circuit", circuit),
                        ("resonance", q),
                        ("cutoff", cutoff),
                        ("mode", mode),
                        ("heat", heat),
                    ];
                    rms_db(&Rig::at(RATE, 1, &values).filter(&input))
                };
                let cold_db = level("0");
                [level("9") - cold_db, level("18") - cold_db]
            };
            let found = ["300", "1k", "5k", if mode == "Low-pass" { "20k" } else { "100" }]
                .map(change_db)
                .concat();
            println!("{circuit}, {mode} at Q {q}: {found:.1?} dB");
            worst = found.iter().fold(worst, |worst, db| worst.max(db.abs()));
        }
    }
    assert!(worst < 3.0, "{worst} dB");
}

#[test]
fn no_circuit_makes_dc_of_a_saw() {
    let harmonic = |n: i32, t: f64| (TAU * 55.0 * f64::from(n) * t).sin() / f64::from(n);
    // Its harmonics are turned, as any filter before it would, which makes it lopsided.
    let saw = |frame: usize| {
        (1..60).map(|n| harmonic(n, frame as f64 / RATE + 0.002 / f64::from(n))).sum::<f64>() as f32
    };
    let input = at_peak(&(0..SECOND).map(saw).collect::<Vec<_>>(), -6.0);
    for (circuit, form) in CIRCUITS.into_iter().flat_map(|it| forms().map(move |form| (it, form))) {
        let hot = [("circuit", circuit), ("cutoff", "400"), ("resonance", "5"), ("heat", "14")];
        let output = Rig::at(RATE, 1, &[&hot[..], &form].concat()).filter(&input);
        let found_db = dc_db(&output[SECOND / 2..]);
        assert!(
            found_db < -70.0 && rms_db(&output) > -50.0,
            "{found_db} dBFS: {circuit}, {form:?}"
        );
    }
}

#[test]
fn under_a_circuit_response_does_nothing_and_a_shelf_blends() {
    let input = noise(1, -12.0, 3000);
    let plain = [("circuit", "diode"), ("mix", "50")];
    let other = [&plain[..], &[("response", "analog"), ("mix_law", "shelf")]].concat();
    assert!(Rig::new(&plain).filter(&input) == Rig::new(&other).filter(&input));
}
