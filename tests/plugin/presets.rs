//! The factory presets, played on the demo loop.

use std::fs;

use butterknife_host::{Transport, synth};
use serde_json::Value;

use crate::interface::keys;
use crate::rig::{RATE, Rig, SECOND};
use crate::signal::*;

/// Each preset's name, and a text for every parameter.
fn presets() -> Vec<(String, Vec<(&'static str, String)>)> {
    let mut defaults = Rig::new(&[]);
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/presets")).unwrap();
    let mut presets = Vec::new();
    for file in files {
        let json: Value = serde_json::from_slice(&fs::read(file.unwrap().path()).unwrap()).unwrap();
        let text = |key| {
            json["values"][key]
                .as_str()
                .map_or_else(|| defaults.instance.shown(key).unwrap(), str::to_owned)
        };
        presets.push((json["name"].to_string(), keys().zip(keys().map(text)).collect()));
    }
    presets.sort();
    presets
}

fn borrowed<'a>(values: &'a [(&'static str, String)]) -> Vec<(&'a str, &'a str)> {
    values.iter().map(|(key, text)| (*key, text.as_str())).collect()
}

#[test]
fn each_preset_is_audible_unclipped_and_unlike_the_others() {
    let input = synth::demo_loop(RATE);
    let mut heard: Vec<(String, Vec<f32>)> = Vec::new();
    for (name, values) in presets() {
        let mut rig = Rig::new(&borrowed(&values));
        rig.processor.transport = Some(Transport::playing(synth::TEMPO_BPM, 0.0));
        // The loop is its own sidechain.
        let output = rig.render([&input[..], &input[..]].concat(), &[], || 512)[..2].concat();

        assert!((-24.0..-1.0).contains(&peak_db(&output)), "{name}: {} dBFS", peak_db(&output));
        for (other_name, other) in &heard {
            assert!(null_db(&output, other) > -20.0, "{name} is like {other_name}");
        }
        heard.push((name, output));
    }
    assert!(heard.len() >= 32);
}

#[test]
fn stepping_through_the_presets_does_not_click() {
    let presets = presets();
    for pair in presets.windows(2) {
        // Drive's harmonics would pass for a click, so it gets a tone that it leaves clean.
        let is_driven =
            |(key, text): &(&str, String)| (*key == "drive" && text != "0.0 dB") || text == "Drive";
        let dbfs =
            if pair.iter().any(|preset| preset.1.iter().any(is_driven)) { -50.0 } else { -12.0 };
        let input = sine(200.0, dbfs, SECOND / 4);
        let mut rig = Rig::new(&borrowed(&pair[0].1));
        let events = rig.events(SECOND / 6, &borrowed(&pair[1].1));
        let click = splatter_db(&rig.play(&input, &events)[SECOND / 10..], 4000.0);
        assert!(click < dbfs - 68.0, "{click} dBFS from {} to {}", pair[0].0, pair[1].0);
    }
}
