//! The factory presets, played on the demo loop.

use butterknife_host::synth;

use crate::rig::{RATE, SECOND};
use crate::scene::{self, PRESETS, Scene};
use crate::signal::*;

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
        // Harmonics would pass for a click, so what saturates gets a tone that it leaves clean.
        let is_driven = |scene: &Scene| {
            scene.number("drive") > 0.0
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
