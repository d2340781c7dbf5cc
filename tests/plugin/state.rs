//! Saved projects open whole, and damaged ones do no harm.

mod mute;

use std::ops::Range;

use butterknife_host::{Audio, Message, Request, Transport};
use serde_json::{Value, json};

use crate::interface::keys;
use crate::rig::{RATE, Rig, SECOND, Values, framed, saved};
use crate::signal::*;

/// A state saved in format 1, with every parameter but Bypass away from its default.
const FORMAT_1: &str = include_str!("../fixtures/state-format-1.json");
const FORMAT_1_VALUES: [(&str, &str); 17] = [
    ("cutoff", "440 Hz"),
    ("resonance", "Q 2.50"),
    ("gain", "-3.0 dB"),
    ("slope", "36 dB/oct"),
    ("guard", "Off"),
    ("mode", "Band-pass"),
    ("mix", "80 %"),
    ("lfo_depth", "+1.50 oct"),
    ("lfo_rate", "3.00 Hz"),
    ("lfo_sync", "On"),
    ("lfo_division", "1/16 T"),
    ("lfo_shape", "Sample & Hold"),
    ("lfo_stereo", "90°"),
    ("env_depth", "+2.00 oct"),
    ("env_attack", "12.0 ms"),
    ("env_release", "300 ms"),
    ("key_track", "50 %"),
];

/// The same in format 2, with a second side for A/B.
const FORMAT_2: &str = include_str!("../fixtures/state-format-2.json");

/// The same in format 3, with a drawn wave on each side.
const FORMAT_3: &str = include_str!("../fixtures/state-format-3.json");

fn shown(rig: &mut Rig) -> Vec<String> {
    keys().map(|key| rig.instance.shown(key).unwrap()).collect()
}

#[test]
fn a_format_1_state_opens_whole_and_sounds_as_it_did() {
    let mut rig = Rig::new(&[]);
    rig.instance.load(&framed(FORMAT_1)).unwrap();
    for (key, text) in FORMAT_1_VALUES {
        assert_eq!(rig.instance.shown(key).unwrap(), text);
    }
    assert_eq!(
        saved(&mut rig)["fields"]["view"],
        serde_json::from_str::<Value>(FORMAT_1).unwrap()["fields"]["view"]
    );

    assert_eq!(rig.instance.shown("bend_range").unwrap(), "0.0 st");
    assert_sounds_like(&mut rig, include_str!("../fixtures/state-format-1-sound.json"), 0..2);
}

#[test]
fn a_format_2_state_opens_whole_and_sounds_as_it_did() {
    let mut rig = Rig::new(&[]);
    let defaults = shown(&mut rig);
    rig.instance.load(&framed(FORMAT_2)).unwrap();
    let (found, expected) = (saved(&mut rig), serde_json::from_str::<Value>(FORMAT_2).unwrap());
    for ((key, shown), default) in keys().zip(shown(&mut rig)).zip(defaults) {
        assert_eq!(shown == default, key == "bypass" || expected["params"][key].is_null(), "{key}");
    }
    assert_eq!(found["fields"]["view"], expected["fields"]["view"]);
    assert!(
        expected["params"]
            .as_object()
            .unwrap()
            .iter()
            .all(|(key, value)| found["params"][key] == *value)
    );
    // Only the right is filtered. The left was recorded without the right's phase, which it now has.
    assert_sounds_like(&mut rig, include_str!("../fixtures/state-format-2-sound.json"), 1..2);
    let (chord, mut dry) =
        (chord(), Rig::new(&[("drive", "6"), ("response", "analog"), ("mix", "0")]));
    rig.processor.reset();
    assert!(null_db(&rig.filter(&chord), &dry.filter(&chord)) < -120.0);
}

/// The state has ladders, and their DC blocker may change it. That turns the chord's 110 Hz by 5/110 of
/// a radian, which is a difference of −27 dB.
const DC_BLOCKER_DB: f64 = -27.0;

#[test]
fn a_format_3_state_opens_whole_and_sounds_as_it_did_but_for_the_dc_blocker() {
    assert_opens_whole(FORMAT_3);
    let low_pass = [("mode", "lp"), ("mode_2", "lp"), ("morph", "0"), ("lfo_amount", "0")];
    for (values, sound) in [
        (&[][..], include_str!("../fixtures/state-format-3-sound.json")),
        (&low_pass, include_str!("../fixtures/state-format-3-low-pass-sound.json")),
    ] {
        assert_near(&play_chord(&mut reopened(FORMAT_3, values)), sound, 0..2, DC_BLOCKER_DB);
    }
    // With nothing after the ladders, the blocker can be undone, and then nothing may differ.
    let undriven = [&low_pass[..], &[("drive", "0"), ("env_amount", "0"), ("mix", "100")]].concat();
    let output = play_chord(&mut reopened(FORMAT_3, &undriven));
    let unblocked: Vec<_> = output.iter().map(|side| undo_dc_blocker(side)).collect();
    assert_near(
        &unblocked,
        include_str!("../fixtures/state-format-3-undriven-sound.json"),
        0..2,
        -100.0,
    );
}

/// The inverse of a one-pole high-pass at 5 Hz.
fn undo_dc_blocker(samples: &[f32]) -> Vec<f32> {
    let pole = (-std::f64::consts::TAU * 5.0 / RATE).exp();
    let mut dc = 0.0;
    let undo = |&sample: &f32| {
        let input = f64::from(sample) / pole + dc;
        dc += (1.0 - pole) * (input - dc);
        input as f32
    };
    samples.iter().map(undo).collect()
}

/// Smooth used to read the state's 128 points at only 480 places, so the smoothed wave may differ by
/// what that missed. Without Smooth nothing may differ.
#[test]
fn a_format_4_state_opens_whole_and_sounds_as_it_did_but_for_a_finer_smooth() {
    let state = include_str!("../fixtures/state-format-4.json");
    assert_opens_whole(state);
    let smoothed = play_chord(&mut reopened(state, &[]));
    assert_near(&smoothed, include_str!("../fixtures/state-format-4-sound.json"), 0..2, -50.0);
    let mut unsmoothed = reopened(state, &[("lfo_smooth", "0")]);
    assert_sounds_like(
        &mut unsmoothed,
        include_str!("../fixtures/state-format-4-unsmoothed-sound.json"),
        0..2,
    );
}

#[test]
fn a_format_5_state_opens_whole_and_sounds_as_it_did() {
    let state = include_str!("../fixtures/state-format-5.json");
    assert_opens_whole(state);
    let sound = include_str!("../fixtures/state-format-5-sound.json");
    assert_sounds_like(&mut reopened(state, &[]), sound, 0..2);
}

const FORMAT_6: &str = include_str!("../fixtures/state-format-6.json");

/// What the state has beyond that of format 5, each with the value that switches it off. The route moves
/// the LFO's Division.
const NEW_IN_FORMAT_6: [(&str, &str); 3] = [("band", "all"), ("fm", "0"), ("route_3", "0")];

#[test]
fn a_format_6_state_opens_whole_and_sounds_as_it_did() {
    assert_opens_whole(FORMAT_6);
    let found = play_chord(&mut reopened(FORMAT_6, &[]));
    for off in NEW_IN_FORMAT_6 {
        let without = play_chord(&mut reopened(FORMAT_6, &[off]));
        assert!(null_db(&found.concat(), &without.concat()) > -40.0, "{off:?} is not heard");
    }
    assert_near(&found, include_str!("../fixtures/state-format-6-sound.json"), 0..2, -100.0);
}

/// Three of the state's routes are muted, so their amounts alone then set the two apart.
#[test]
fn without_what_is_new_a_format_6_state_sounds_as_format_5_does_without_its_muted_routes() {
    let older = include_str!("../fixtures/state-format-5.json");
    let found = play_chord(&mut reopened(FORMAT_6, &NEW_IN_FORMAT_6)).concat();
    let without = [("env_amount", "0"), ("route_2", "0"), ("route_5", "0")];
    assert!(null_db(&found, &play_chord(&mut reopened(older, &without)).concat()) < -100.0);
    assert!(null_db(&found, &play_chord(&mut reopened(older, &[])).concat()) > -40.0);
}

/// A state with some values changed, and activated afresh so that its latency holds.
fn reopened(state: &str, values: Values) -> Rig {
    let mut rig = Rig::new(&[]);
    rig.instance.load(&framed(state)).unwrap();
    rig.set(values);
    drop(rig.processor);
    rig.processor = rig.instance.activate(RATE, 2).unwrap();
    rig
}

fn assert_opens_whole(state: &str) {
    let mut rig = Rig::new(&[]);
    rig.instance.load(&framed(state)).unwrap();
    let (found, expected) = (saved(&mut rig), serde_json::from_str::<Value>(state).unwrap());
    assert!(
        ["view", "wave", "wave_2", "routes", "muted"]
            .iter()
            .all(|&key| found["fields"][key] == expected["fields"][key]),
        "{found}"
    );
    assert!(
        expected["params"].as_object().unwrap().iter().all(|(key, it)| found["params"][key] == *it)
    );
}

#[test]
fn without_its_ladders_a_format_3_state_sounds_as_it_was_released() {
    let sound = include_str!("../fixtures/state-format-3-clean-sound.json");
    assert_sounds_like(&mut reopened(FORMAT_3, &[("circuit", "clean")]), sound, 0..2);
}

#[test]
fn a_state_with_a_bad_wave_is_refused_and_an_older_one_clears_the_wave() {
    let mut rig = Rig::drawn(&json!([[0, 1, 0], [1, -1, 0]]), &[]);
    let before = saved(&mut rig);
    for wave in
        ["", "[[0,2,0]]", "[[1,0,0],[0,0,0]]", "[[0,0]]", &json!(vec![[0, 0, 0]; 129]).to_string()]
    {
        let mut state = before.clone();
        state["fields"]["wave"] = wave.into();
        assert!(rig.instance.load(&framed(&state.to_string())).is_err(), "{wave}");
    }
    assert_eq!(saved(&mut rig), before);
    rig.instance.load(&framed(FORMAT_2)).unwrap();
    assert!(saved(&mut rig)["fields"]["wave"].is_null());
}

fn chord() -> Vec<f32> {
    let tones = [110.0, 660.0, 2310.0].map(|hz| sine(hz, -18.0, SECOND));
    (0..SECOND).map(|n| tones.iter().map(|tone| tone[n]).sum()).collect()
}

/// Format 1's sound was taken before there was a sidechain or a wheel, so these also show that they
/// have no effect there.
fn play_chord(rig: &mut Rig) -> Audio {
    rig.processor.transport = Some(Transport::playing(120.0, 8.0));
    rig.processor.schedule(9000, Message::Bend(0));
    rig.processor.schedule(9000, Message::Tuning(60, 1.0));
    rig.render(vec![chord(), chord(), sine(2.0, -6.0, SECOND)], &[], || 512)
}

/// A fixture holds every 997th sample of what a release made of the chord. It is never recorded again.
#[track_caller]
fn assert_near(output: &Audio, fixture: &str, sides: Range<usize>, limit_db: f64) {
    let expected: Vec<f32> = serde_json::from_str(fixture).unwrap();
    for side in sides {
        let found: Vec<f32> = output[side].iter().step_by(997).copied().collect();
        let null = null_db(&found, &expected[side * found.len()..][..found.len()]);
        assert!(null < limit_db, "{null} dB on side {side}");
    }
}

#[track_caller]
fn assert_sounds_like(rig: &mut Rig, fixture: &str, sides: Range<usize>) {
    assert_near(&play_chord(rig), fixture, sides, -100.0);
}

#[test]
fn a_damaged_state_is_refused_and_leaves_the_settings_as_they_are() {
    let mut rig = Rig::new(&[("cutoff", "333"), ("slope", "48")]);
    let before = rig.instance.save().unwrap();
    let whole = framed(FORMAT_1.trim_end());
    let unreadable = [framed(""), framed("[]"), framed("{}"), framed("\u{0}"), vec![0xFF; 64]];
    for bytes in (0..whole.len()).step_by(7).map(|end| whole[..end].to_vec()).chain(unreadable) {
        assert!(rig.instance.load(&bytes).is_err());
    }
    let impossible = [
        ("cutoff", json!({"f32": 1e39})),
        ("resonance", json!({"f32": -0.5})),
        ("gain", json!({"f32": 900.0})),
        ("slope", json!({"i32": 4})),
        ("lfo_shape", json!({"i32": -1})),
        ("guard", json!({"string": "off"})),
    ];
    for (key, value) in impossible {
        let mut state: Value = serde_json::from_str(FORMAT_1).unwrap();
        state["params"][key] = value;
        assert!(rig.instance.load(&framed(&state.to_string())).is_err(), "{key}");
    }
    assert_eq!(rig.instance.save().unwrap(), before);
}

#[test]
fn missing_parameters_get_their_defaults_and_unknown_ones_are_ignored() {
    let state = json!({"params": {"gain": {"f32": -6.0}, "warp": {"f32": 0.5}}, "fields": {"view": "?", "skin": "1"}});
    let mut rig = Rig::new(&FORMAT_1_VALUES);
    rig.instance.load(&framed(&state.to_string())).unwrap();
    let mut expected = Rig::new(&[("gain", "-6"), ("bend_range", "0")]);
    assert_eq!(shown(&mut rig), shown(&mut expected));
    let input = noise(1, -12.0, 2000);
    assert_eq!(rig.filter(&input), expected.filter(&input));
}

#[test]
fn reloading_the_current_state_does_not_interrupt_the_sound() {
    let input = noise(1, -12.0, 2048);
    let [mut reloaded, mut undisturbed] = [(); 2].map(|()| Rig::new(&FORMAT_1_VALUES));
    assert_eq!(reloaded.filter(&input), undisturbed.filter(&input));
    let state = reloaded.instance.save().unwrap();
    reloaded.instance.load(&state).unwrap();
    assert_eq!(reloaded.filter(&input), undisturbed.filter(&input));
}

#[test]
fn a_state_from_a_newer_format_loads_all_that_is_understood() {
    let params = json!({
        "gain": {"f32": -6.0}, "mode": {"i32": 7}, "cutoff": {"curve": [1, 2]}, "warp": {"f64": 2.0}
    });
    let state =
        json!({"params": params, "fields": {"format": "99", "skin": {"dark": true}}, "more": 1});
    let mut rig = Rig::new(&FORMAT_1_VALUES);
    rig.instance.load(&framed(&state.to_string())).unwrap();
    assert_eq!(saved(&mut rig), saved(&mut Rig::new(&[("gain", "-6")])));
}

#[test]
fn the_host_is_told_when_a_load_has_changed_the_values() {
    let mut rig = Rig::new(&[]);
    rig.instance.load(&framed(FORMAT_1)).unwrap();
    assert_eq!(rig.instance.take_requests(), [Request::Rescan]);
}

/// pluginval sets a switch or a choice between its steps, and expects a load to undo that.
#[test]
fn a_load_restores_the_very_values_that_were_saved() {
    let mut rig = Rig::new(&[]);
    let state = rig.instance.save().unwrap();
    for (key, between) in [("bypass", 0.3), ("guard", 0.8), ("slope", 1.2)] {
        let saved = rig.instance.value(key).unwrap();
        rig.instance.set(key, between).unwrap();
        rig.instance.load(&state).unwrap();
        assert_eq!(rig.instance.value(key).unwrap(), saved, "{key}");
    }
}

#[test]
fn a_state_that_the_host_calls_a_preset_changes_only_the_sound() {
    let mut rig = Rig::new(&[]);
    rig.instance.load(&framed(FORMAT_2)).unwrap();
    rig.set(&[("bypass", "on")]);
    let view = |rig: &mut Rig| -> Value {
        serde_json::from_str(saved(rig)["fields"]["view"].as_str().unwrap()).unwrap()
    };
    let before = view(&mut rig);
    rig.instance.load_as_preset(&framed(FORMAT_1)).unwrap();
    for (key, text) in FORMAT_1_VALUES.into_iter().chain([("bypass", "On"), ("drive", "0.0 dB")]) {
        assert_eq!(rig.instance.shown(key).unwrap(), text);
    }
    for kept in ["size", "other_side", "is_on_b"] {
        assert_eq!(view(&mut rig)[kept], before[kept]);
    }
    assert!(before["other_side"].is_object());
}
