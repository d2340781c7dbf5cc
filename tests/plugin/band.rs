//! Band: one side of a crossover goes through the plugin, and the other goes around it.

use std::f64::consts::PI;

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, Rig, SECOND, Values};
use crate::scene::Scene;
use crate::signal::*;

const SIDES: [&str; 2] = ["lows", "highs"];

/// The gain of one side of a 4th-order Linkwitz-Riley pair, under the bilinear transform.
fn side_db(side: &str, crossover_hz: f64, hz: f64) -> f64 {
    let fourth_power = ((PI * hz / RATE).tan() / (PI * crossover_hz / RATE).tan()).powi(4);
    db(if side == "lows" { 1.0 } else { fourth_power } / (1.0 + fourth_power))
}

#[test]
fn at_mix_0_the_sum_is_flat_whatever_resamples_or_delays() {
    let paths: [Values; 6] = [
        &[],
        &[("drive", "24")],
        &[("response", "analog"), ("filter_2", "series")],
        &[("circuit", "ladder"), ("drive", "6"), ("drive_position", "after")],
        &[("latency", "aligned"), ("drive", "12"), ("circuit", "diode")],
        &[("channels", "side"), ("response", "analog")],
    ];
    let mut findings = Findings::default();
    for (path, side) in paths.into_iter().flat_map(|path| SIDES.map(|side| (path, side))) {
        for crossover in ["40", "150", "3k", "14k"] {
            let values = [path, &[("mix", "0"), ("band", side), ("crossover", crossover)]].concat();
            let response = Rig::new(&values).response(RATE);
            let errors = response.iter().filter(|it| it.0 < 15_000.0).map(|it| it.1.abs());
            findings.note(format!("{values:?}"), errors.max_by(f64::total_cmp).unwrap(), 0.5);
        }
    }
    findings.judge();
}

#[test]
fn with_the_plugin_muted_the_other_side_of_a_linkwitz_riley_pair_is_left() {
    for (side, other) in [("lows", "highs"), ("highs", "lows")] {
        let values = [("band", side), ("crossover", "600"), ("volume", "0"), ("gain", "12")];
        for (hz, found_db) in Rig::new(&values).response(RATE) {
            let expected_db = side_db(other, 600.0, hz);
            assert!(
                expected_db < -80.0 || (found_db - expected_db).abs() < 0.01,
                "{side} at {hz} Hz"
            );
        }
    }
}

#[test]
fn gain_and_pan_act_on_the_chosen_side_alone() {
    let values = [("band", "highs"), ("cutoff", "20k"), ("gain", "-6"), ("pan", "50")];
    for (hz, expected_db) in [(25.0, [-12.0; 2]), (3000.0, [-18.0 + db(0.5), -18.0])] {
        let outputs = Rig::new(&values).play_all(&sine(hz, -12.0, SECOND), &[]);
        for (output, expected_db) in outputs.iter().zip(expected_db) {
            assert!((tone_db(&output[SECOND / 2..], hz) - expected_db).abs() < 0.1, "{hz} Hz");
        }
    }
}

#[test]
fn volume_silences_a_side_that_reaches_the_ceiling() {
    let loud = [
        ("resonance", "30"),
        ("filter_2", "parallel"),
        ("cutoff_2", "1k"),
        ("resonance_2", "30"),
        ("mode_2", "lp"),
        ("level_2", "24"),
    ];
    let peak_at = |volume| {
        let values =
            [&loud[..], &[("band", "highs"), ("crossover", "20"), ("volume", volume)]].concat();
        peak_db(&Rig::new(&values).filter(&sine(1000.0, -6.0, SECOND))[SECOND / 2..])
    };
    assert!((6.0..12.0).contains(&peak_at("100")) && peak_at("0") < -120.0);
}

#[test]
fn a_drive_on_the_highs_spares_the_bass() {
    let third_db = |band| {
        let values = [("band", band), ("crossover", "400"), ("cutoff", "20k"), ("drive", "24")];
        tone_db(&Rig::new(&values).filter(&sine(50.0, -6.0, SECOND))[SECOND / 2..], 150.0)
    };
    assert!(third_db("all") > -30.0 && third_db("highs") < -100.0);
}

#[test]
fn no_switch_of_band_and_no_jump_of_the_crossover_clicks() {
    let (input, mut findings) = (sine(200.0, -3.0, SECOND / 2), Findings::default());
    let switches = [
        ("band", "all", "lows"),
        ("band", "all", "highs"),
        ("band", "lows", "highs"),
        ("crossover", "40", "1k"),
        ("bypass", "off", "on"),
    ];
    for (key, from, to) in switches {
        for more in
            [("gain", "-9"), ("latency", "aligned"), ("volume", "0"), ("response", "analog")]
        {
            let mut rig = Rig::new(&[("band", "lows"), ("cutoff", "300"), more, (key, from)]);
            let events = rig.interrupted_switch(key, from, to);
            let output = audible(rig.play(&input, &events));
            findings.note(
                format!("{key} to {to}, {more:?}"),
                splatter_db(&output[8000..], 2000.0),
                -100.0,
            );
        }
    }
    findings.judge();
}

#[test]
fn a_macro_moves_the_crossover_as_its_knob_does() {
    let values = [("band", "highs"), ("crossover", "200"), ("macro_1", "100")];
    let scene = Scene::of(&values, &[("macro_1", "crossover")]);
    let mut routed = scene.rig();
    routed.set(&[("route_1", "33.33333")]);
    let expected = scene.with(&[("crossover", "2k")]).rig().filter(&music::BEAT);
    assert!(null_db(&routed.filter(&music::BEAT), &expected) < -80.0);
}

#[test]
fn the_tail_covers_the_crossover() {
    let mut rig = Rig::new(&[("band", "highs"), ("crossover", "20"), ("gain", "-36")]);
    let tail = rig.processor.tail().unwrap().unwrap();
    rig.filter(&[1.0; SECOND / 2]);
    let output = rig.filter(&vec![0.0; tail + SECOND / 4]);
    assert!(peak_db(&output[tail..]) < -120.0 && peak_db(&output[tail / 3..]) > -120.0);
}
