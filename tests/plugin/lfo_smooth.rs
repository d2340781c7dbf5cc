//! LFO Smooth.

use std::f64::consts::TAU;

use butterknife_host::Transport;
use serde_json::json;

use crate::findings::audible;
use crate::music;
use crate::probe::*;
use crate::rig::{RATE, Rig, Values};
use crate::signal::{band, faded, peak_db};

const SYNCED: Values = &[("lfo_depth", "1"), ("lfo_sync", "on"), ("lfo_division", "1/4")];

/// Four cycles of half a second, from the song's ninth beat.
fn played(mut rig: Rig) -> Vec<f32> {
    rig.processor.transport = Some(Transport::playing(120.0, 8.0));
    rig.filter(&probe(2.0))
}

fn smoothed(shape: &str, smooth: &str) -> Vec<f32> {
    played(probed(&[SYNCED, &[("lfo_shape", shape), ("lfo_smooth", smooth)]].concat()))
}

#[test]
fn at_its_fullest_a_square_is_a_sine_on_the_beat_whether_drawn_or_not() {
    let values = [("cutoff", "500"), ("slope", "12"), ("lfo_drawn", "on"), ("lfo_smooth", "100")];
    let square = json!([[0, 1, 0], [0.5, 1, 0], [0.5, -1, 0], [1, -1, 0]]);
    for output in
        [smoothed("square", "100"), played(Rig::drawn(&square, &[SYNCED, &values].concat()))]
    {
        for seconds in (10..190).map(|step| f64::from(step) / 100.0) {
            assert_octaves(&output, seconds, (TAU * 2.0 * seconds).sin());
        }
    }
    let gentle = smoothed("square", "20");
    [(0.5, 0.0), (0.5083, 0.5), (0.53, 1.0)]
        .into_iter()
        .for_each(|(at, it)| assert_octaves(&gentle, at, it));
}

#[test]
fn sample_and_hold_wanders_through_the_values_that_it_held() {
    let (held, wandering) = (smoothed("s&h", "0"), smoothed("s&h", "100"));
    let values = [0.25, 0.75, 1.25, 1.75].map(|seconds| octaves_at(&held, seconds, 0.0));
    for (beat, pair) in (1..).map(f64::from).zip(values.windows(2)) {
        assert_octaves(&wandering, 0.5 * beat, 0.5 * (pair[0] + pair[1]));
        assert_octaves(&wandering, 0.5 * beat + 0.24, pair[1]);
    }
}

#[test]
fn a_cycle_that_runs_once_still_ends_near_its_end() {
    let values = [("lfo_shape", "saw down"), ("lfo_smooth", "100"), ("lfo_once", "on")];
    assert!(octaves_at(&played(probed(&[SYNCED, &values].concat())), 1.5, 0.0) < -0.85);
}

#[test]
fn every_edge_of_a_long_drawn_gate_stays_on_its_beat() {
    // Eight bars, with edges both on the grid and off it.
    for steps in [32, 64, 61] {
        let corners = (0..steps).flat_map(|step| {
            let (x, y) = (f64::from(step) / f64::from(steps), f64::from(step % 2 * 2 - 1));
            [[x, -y, 0.0], [x, y, 0.0]]
        });
        let values =
            [("cutoff", "500"), ("slope", "12"), ("lfo_drawn", "on"), ("lfo_division", "8 bars")];
        for smooth in ["1", "2"] {
            let values = [SYNCED, &values, &[("lfo_smooth", smooth)]].concat();
            let mut rig = Rig::drawn(&json!(corners.clone().collect::<Vec<_>>()), &values);
            rig.processor.transport = Some(Transport::playing(120.0, 0.0));
            let output = rig.filter(&probe(4.5));
            for step in 1..steps / 4 {
                let edge_s = 16.0 * f64::from(step) / f64::from(steps);
                let [before, after] =
                    [-0.0005, 0.0005].map(|s| octaves_at(&output, edge_s + s, 0.0));
                assert!(before * after < 0.0, "step {step} of {steps}: {before}, {after}");
            }
        }
    }
}

/// The manual gives these figures.
#[test]
fn a_deep_square_makes_a_resonance_chirp_on_a_dark_bass_and_smooth_takes_that_away() {
    let input = music::dark(&music::BASS).repeat(2);
    let chirp_db = |resonance, smooth| {
        let square = [("lfo_shape", "square"), ("lfo_depth", "3"), ("lfo_rate", "2")];
        let mut rig = Rig::new(&square);
        rig.set(&[("resonance", resonance), ("lfo_smooth", smooth)]);
        peak_db(&band(&faded(&audible(rig.filter(&input))), [1500.0, RATE]))
    };
    let [plain, resonant, smoothed] = [chirp_db("1", "0"), chirp_db("4", "0"), chirp_db("4", "25")];
    println!("{plain} dBFS at Q 1, {resonant} at Q 4, and {smoothed} with Smooth");
    assert!((-45.0..-35.0).contains(&plain) && (-20.0..-9.0).contains(&resonant));
    assert!(smoothed < resonant - 30.0);
}
