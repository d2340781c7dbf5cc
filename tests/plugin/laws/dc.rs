//! No sound has DC in it.

use butterknife_host::{Action, Event};

use crate::findings::{Findings, audible};
use crate::rig::SECOND;
use crate::scene::{self, Scene};
use crate::signal::*;

const LIMIT_DBFS: f64 = -60.0;

#[test]
fn a_scene_that_moves_makes_none() {
    let (second, mut findings) = (saw(55.0, SECOND), Findings::default());
    for scene in scene::all() {
        // Without Hold the envelope ripples with a bass, which can put a side band at 0 Hz.
        let scene = scene.with(&[("gain", "0"), ("env_hold", "20")]);
        let dc_over = |seconds: usize| {
            dc_db(&audible(scene.rig().filter(&second.repeat(1 + seconds)))[SECOND..])
        };
        // An LFO's edges leave a little near 0 Hz, which only a longer look can tell from DC.
        let found_db =
            Some(dc_over(1)).filter(|&db| db < LIMIT_DBFS).unwrap_or_else(|| dc_over(16));
        findings.note(&scene.name, found_db, LIMIT_DBFS);
    }
    findings.judge();
}

#[test]
fn a_loop_makes_none_whatever_moves_it() {
    let (input, mut findings) = (saw(55.0, SECOND).repeat(3), Findings::default());
    for kind in ["comb", "phaser"] {
        for (cutoff, release) in [("55", "150"), ("1k", "150"), ("110", "5"), ("1k", "5")] {
            for route in [("env_amount", "50"), ("env_depth", "3"), ("lfo_depth", "2")] {
                let values = [("type", kind), ("cutoff", cutoff), ("env_release", release), route];
                let scene =
                    Scene::of(&values, &[]).with(&[("resonance", "30"), ("lfo_rate", "27.5")]);
                let output = audible(scene.rig().filter(&input));
                findings.note(&scene.name, dc_db(&output[SECOND..]), LIMIT_DBFS);
            }
        }
    }
    findings.judge();
}

#[test]
fn a_string_that_a_bass_line_plays_makes_none() {
    let keys = [36, 43, 31, 41];
    let hz = |key: u8| 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2();
    let input: Vec<f32> = keys.iter().flat_map(|&key| faded(&saw(hz(key), SECOND))).collect();
    let press = |(bar, key)| Event { frame: bar * SECOND, action: Action::NoteOn(key) };
    let notes: Vec<_> = keys.into_iter().enumerate().map(press).collect();
    let output = audible(scene::preset("Plucked String").rig().play(&input, &notes));
    for note in output.chunks(SECOND) {
        let found_db = dc_db(&note[SECOND / 4..]);
        assert!(found_db < LIMIT_DBFS, "{found_db} dBFS");
    }
}
