//! The factory presets, played on the demo loop. What each description says is tested in the modules.

mod motion;
mod promises;
mod take;

use butterknife_host::synth;

use crate::music;
use crate::rig::{RATE, SECOND};
use crate::scene::{self, PRESETS, Scene};
use crate::signal::*;

fn key_hz(key: u8) -> f64 {
    440.0 * ((f64::from(key) - 69.0) / 12.0).exp2()
}

#[test]
fn each_preset_is_audible_unclipped_and_unlike_the_others() {
    let input = synth::demo_loop(RATE);
    let mut heard: Vec<(String, Vec<f32>)> = Vec::new();
    for scene in &*PRESETS {
        let (name, mut rig) = (scene.name.clone(), scene.rig());
        // The loop is its own sidechain.
        let output = rig.render([&input[..], &input[..]].concat(), &[], || 512)[..2].concat();

        assert!((-24.0..-1.0).contains(&peak_db(&output)), "{name}: {} dBFS", peak_db(&output));
        for (other_name, other) in &heard {
            assert!(null_db(&output, other) > -20.0, "{name} is like {other_name}");
        }
        heard.push((name, output));
    }
    assert!(heard.len() >= 50);
}

#[test]
fn stepping_through_the_presets_does_not_click() {
    for pair in PRESETS.windows(2) {
        // Harmonics would pass for a click, so what makes them gets a tone that it leaves clean.
        let is_driven = |scene: &Scene| {
            scene.number("drive") > 0.0
                || scene.number("fm") != 0.0
                || [scene.text("lfo_target"), scene.text("env_target")].contains(&"Drive")
                || scene.text("circuit") != "Clean"
        };
        let dbfs = if pair.iter().any(is_driven) { -50.0 } else { -12.0 };
        let input = sine(200.0, dbfs, SECOND / 4);
        let [mut rig, mut next] = [0, 1].map(|i| pair[i].rig());
        let mut output = rig.filter(&input[..SECOND / 6]);
        rig.instance.load(&next.instance.save().unwrap()).unwrap();
        output.extend(rig.filter(&input[SECOND / 6..]));
        let click = splatter_db(&output[SECOND / 10..], 4000.0);
        assert!(click < dbfs - 68.0, "{click} dBFS from {} to {}", pair[0].name, pair[1].name);
    }
}

#[test]
fn with_its_hold_sidechain_open_does_not_ride_a_bass_notes_cycles() {
    let sidebands_db = |more: &[(&str, &str)]| {
        let audio =
            [(1000.0, -20.0), (1000.0, -20.0), (50.0, -6.0)].map(|(hz, db)| sine(hz, db, SECOND));
        let output =
            scene::preset("Sidechain Open").with(more).rig().render(audio.to_vec(), &[], || 512);
        let level = |hz| tone_db(&output[0][SECOND / 2..], hz);
        level(900.0).max(level(1100.0)) - level(1000.0)
    };
    let [without, with] = [sidebands_db(&[("env_hold", "0")]), sidebands_db(&[])];
    println!("{without} dB without, and {with} dB with");
    assert!(without > -50.0 && with < -60.0);
}

/// The levels of a preset's output for two seconds of an input and a sidechain, against the input's, in
/// windows of one cycle of 55 Hz.
fn levels_db(name: &str, input: &[f32], sidechain: &[f32]) -> Vec<f64> {
    let audio = [input, input, sidechain].map(<[f32]>::to_vec);
    let output = scene::preset(name).rig().render(audio.to_vec(), &[], || 512).swap_remove(0);
    let window = SECOND / 55;
    output
        .chunks_exact(window)
        .zip(input.chunks(window))
        .map(|(y, x)| rms_db(y) - rms_db(x))
        .collect()
}

fn saw_bass() -> Vec<f32> {
    (0..2 * SECOND).map(|n| (0.5 * (55.0 * n as f64 / RATE).fract() - 0.25) as f32).collect()
}

#[test]
fn the_ducks_make_room_for_each_kick_and_give_the_bass_back() {
    let kicks = music::KICK[..SECOND / 2].repeat(4);
    for name in ["Kick Duck", "Duck to the Beat"] {
        let levels = levels_db(name, &saw_bass(), &at_peak(&kicks, -6.0));
        // The third kick falls on the start of window 55.
        assert!(levels[57..60].iter().all(|&db| db < -12.0), "{name}: {levels:?}");
        assert!(levels[78..82].iter().all(|&db| db > -0.5), "{name}: {levels:?}");
    }
}

#[test]
fn the_gaps_of_trance_gate_are_silent() {
    let output = scene::preset("Trance Gate").rig().filter(&saw_bass());
    for step in output.chunks_exact(SECOND / 8) {
        let part = |from: usize, to: usize| &step[step.len() * from / 100..step.len() * to / 100];
        assert!(peak_db(part(69, 89)) < -120.0 && peak_db(part(9, 34)) > -14.0);
    }
}

#[test]
fn talking_bass_keeps_its_bass_and_dj_sweep_starts_untouched() {
    let input = saw_bass();
    let output = scene::preset("Talking Bass").rig().filter(&input);
    let change_db = tone_db(&output[SECOND..], 55.0) - tone_db(&input[SECOND..], 55.0);
    assert!(change_db.abs() < 3.0, "{change_db}");
    assert_eq!(scene::preset("DJ Sweep").rig().filter(&input), input);
}
