//! Drive saturates, does not alias, keeps its level and grows from nothing.

use std::f64::consts::TAU;

use butterknife_host::{Action, Event, param_id};

use crate::rig::{RATE, Rig, SECOND, Values};
use crate::signal::*;

const POSITIONS: [&str; 2] = ["Before", "After"];

/// The second of two seconds through a filter that passes everything from 100 Hz up.
fn driven(drive: &str, position: &str, input: &[f32]) -> Vec<f32> {
    let open = [("mode", "hp"), ("cutoff", "20"), ("slope", "12")];
    let values = [&open[..], &[("drive", drive), ("drive_position", position)]].concat();
    Rig::new(&values).filter(&input[..2 * SECOND]).split_off(SECOND)
}

#[test]
fn the_harmonics_are_those_of_the_published_curve() {
    // The Fourier series of x / √(1 + k²·x²), where k² = G² − 1.
    let harmonic = |number: f64| {
        let term = |step: u32| {
            let angle = TAU * f64::from(step) / 4096.0;
            let x = gain(-6.0) * angle.sin();
            x / (1.0 + (gain(24.0).powi(2) - 1.0) * x * x).sqrt() * (number * angle).sin()
        };
        db((0..4096).map(term).sum::<f64>().abs())
    };
    for position in POSITIONS {
        let output = driven("24", position, &sine(1000.0, -6.0, 2 * SECOND));
        let found = |number: f64| tone_db(&output, number * 1000.0) - tone_db(&output, 1000.0);
        assert!(found(3.0) > -14.0 && found(2.0) < -120.0);
        for number in [3.0, 5.0, 9.0] {
            assert!((found(number) - (harmonic(number) - harmonic(1.0))).abs() < 0.05);
        }
    }
}

#[test]
fn aliases_stay_far_down() {
    let cases = [(1000.0, -100.0), (5000.0, -90.0), (10_000.0, -70.0)];
    for ((near_hz, limit_db), position) in cases.into_iter().flat_map(|c| POSITIONS.map(|p| (c, p)))
    {
        for hz in [0.953, 0.997, 1.013, 1.049].map(|share| share * near_hz) {
            let output = driven("24", position, &sine(hz, -6.0, 2 * SECOND));
            let is_alias = |at: f64| at < 20_000.0 && (at - hz * (at / hz).round()).abs() > 3.0;
            let aliases = spectrum(&output).into_iter().filter(|bin| is_alias(bin.0));
            let loudest = db(aliases.map(|bin| bin.1).fold(0.0, f64::max)) - tone_db(&output, hz);
            assert!(loudest < limit_db, "{loudest} dB from {hz} Hz, {position}");
        }
    }
}

#[test]
fn a_sine_of_minus_12_dbfs_keeps_its_level() {
    let input = sine(440.0, -12.0, 2 * SECOND);
    for drive in ["0.1", "1", "3", "6", "12", "18", "24", "30", "36"] {
        for position in POSITIONS {
            let change = rms_db(&driven(drive, position, &input)) - rms_db(&input);
            assert!(change.abs() < 0.1, "{change} dB at {drive}, {position}");
        }
    }
}

#[test]
fn a_lopsided_wave_leaves_no_dc() {
    let pulses: Vec<f32> = (0..2 * SECOND).map(|n| if n % 480 < 96 { 0.8 } else { -0.2 }).collect();
    for drive in ["0.1", "2", "12", "36"] {
        for position in POSITIONS {
            let output =
                Rig::new(&[("drive", drive), ("drive_position", position)]).filter(&pulses);
            let dc = output[SECOND..].iter().map(|&x| f64::from(x)).sum::<f64>() / RATE;
            assert!(db(dc.abs()) < -120.0, "{dc} at {drive}, {position}");
        }
    }
}

#[test]
fn at_a_tenth_of_a_decibel_a_quiet_signal_is_as_it_was() {
    let cases: [Values; 3] =
        [&[("cutoff", "20k")], &[("cutoff", "2k"), ("slope", "12")], &[("mode", "hp")]];
    for (case, mix) in cases.into_iter().flat_map(|case| [(case, "100"), (case, "50")]) {
        for position in POSITIONS {
            let [off, on] = ["0", "0.1"].map(|drive| {
                let values =
                    [case, &[("mix", mix), ("drive", drive), ("drive_position", position)]];
                Rig::new(&values.concat()).response(RATE)
            });
            for ((hz, off), (_, on)) in off.into_iter().zip(on) {
                let is_heard = (20.0..=18_000.0).contains(&hz) && off > -60.0;
                assert!(
                    !is_heard || (on - off).abs() < 0.2,
                    "{on} for {off} dB at {hz} Hz: {case:?}"
                );
            }
        }
    }
}

#[test]
fn automation_through_zero_does_not_click() {
    let input = sine(200.0, -12.0, 2 * SECOND);
    let set = |frame: usize| {
        let travel = (0.2 * (TAU * 1.5 * frame as f64 / RATE).sin()).max(0.0);
        Event { frame, action: Action::Set(param_id("drive"), travel) }
    };
    let events: Vec<Event> = (0..input.len()).step_by(512).map(set).collect();
    for (position, mix) in POSITIONS.into_iter().flat_map(|p| [(p, "100"), (p, "50")]) {
        let values = [("cutoff", "20k"), ("drive_position", position), ("mix", mix)];
        let click = splatter_db(&Rig::new(&values).play(&input, &events)[4800..], 3000.0);
        assert!(click < -120.0, "{click} dBFS {position} at Mix {mix}");
    }
}

#[test]
fn the_filter_takes_away_the_harmonics_of_a_drive_before_it_and_not_after() {
    let [before, after] = POSITIONS.map(|position| {
        let output = Rig::new(&[("drive", "24"), ("drive_position", position)])
            .filter(&sine(400.0, -6.0, SECOND));
        tone_db(&output[SECOND / 2..], 3600.0)
    });
    // A fourth-order Butterworth, at 3.6 times its cutoff as the bilinear transform has it.
    assert!((before - after + 45.1).abs() < 0.1, "{before} and {after} dBFS");
}
