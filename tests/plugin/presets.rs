//! The factory presets, played on the demo loop.

use std::fs;

use butterknife_host::{Transport, synth};
use serde_json::Value;

use crate::interface::keys;
use crate::rig::{RATE, Rig, SECOND};
use crate::signal::*;

/// A name, a text for every parameter, and a wave.
type Preset = (String, Vec<(&'static str, String)>, Value);

fn presets() -> Vec<Preset> {
    let mut defaults = Rig::new(&[]);
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/presets")).unwrap();
    let mut presets = Vec::new();
    for file in files {
        let json: Value = serde_json::from_slice(&fs::read(file.unwrap().path()).unwrap()).unwrap();
        let text = |key| {
            json["values"][key]
                .as_str()
                .map_or_else(|| defaults.instance.shown(key).unwrap(), str::to_owned)
        };
        let wave = json.get("wave").cloned().unwrap_or(Value::Array(Vec::new()));
        presets.push((json["name"].to_string(), keys().zip(keys().map(text)).collect(), wave));
    }
    presets.sort_by_key(|preset: &Preset| preset.0.clone());
    presets
}

fn borrowed<'a>(values: &'a [(&'static str, String)]) -> Vec<(&'a str, &'a str)> {
    values.iter().map(|(key, text)| (*key, text.as_str())).collect()
}

#[test]
fn each_preset_is_audible_unclipped_and_unlike_the_others() {
    let input = synth::demo_loop(RATE);
    let mut heard: Vec<(String, Vec<f32>)> = Vec::new();
    for (name, values, wave) in presets() {
        let mut rig = Rig::drawn(&wave, &borrowed(&values));
        rig.processor.transport = Some(Transport::playing(synth::TEMPO_BPM, 0.0));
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
    let presets = presets();
    for pair in presets.windows(2) {
        // Harmonics would pass for a click, so what saturates gets a tone that it leaves clean.
        let is_driven = |(key, text): &(&str, String)| {
            (*key == "drive" && text != "0.0 dB")
                || text == "Drive"
                || (*key == "circuit" && text != "Clean")
        };
        let dbfs =
            if pair.iter().any(|preset| preset.1.iter().any(is_driven)) { -50.0 } else { -12.0 };
        let input = sine(200.0, dbfs, SECOND / 4);
        let [mut rig, mut next] = [0, 1].map(|i| Rig::drawn(&pair[i].2, &borrowed(&pair[i].1)));
        let mut output = rig.filter(&input[..SECOND / 6]);
        rig.instance.load(&next.instance.save().unwrap()).unwrap();
        output.extend(rig.filter(&input[SECOND / 6..]));
        let click = splatter_db(&output[SECOND / 10..], 4000.0);
        assert!(click < dbfs - 68.0, "{click} dBFS from {} to {}", pair[0].0, pair[1].0);
    }
}

#[test]
fn with_its_hold_sidechain_open_does_not_ride_a_bass_notes_cycles() {
    let (_, values, _) = presets().into_iter().find(|it| it.0.contains("Sidechain Open")).unwrap();
    let sidebands_db = |more: &[(&str, &str)]| {
        let audio =
            [(1000.0, -20.0), (1000.0, -20.0), (50.0, -6.0)].map(|(hz, db)| sine(hz, db, SECOND));
        let output =
            Rig::new(&[&borrowed(&values), more].concat()).render(audio.to_vec(), &[], || 512);
        let level = |hz| tone_db(&output[0][SECOND / 2..], hz);
        level(900.0).max(level(1100.0)) - level(1000.0)
    };
    let [without, with] = [sidebands_db(&[("env_hold", "0")]), sidebands_db(&[])];
    println!("{without} dB without, and {with} dB with");
    assert!(without > -50.0 && with < -60.0);
}
