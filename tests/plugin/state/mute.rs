//! Muted routes: they keep their amounts, are not heard, and come and go without a click.

use serde_json::json;

use crate::findings::audible;
use crate::music;
use crate::rig::{Rig, SECOND, Values, framed, saved};
use crate::signal::{null_db, treble_db};

/// The amount of a fixed route of each kind, and of a free one.
const AMOUNTS: [(&str, &str); 5] = [
    ("lfo_depth", "2"),
    ("env_depth", "2"),
    ("lfo_amount", "30"),
    ("env_amount", "40"),
    ("route_1", "-80"),
];

fn rig(muted: &[&str], values: Values) -> Rig {
    let routes = ["volume", "lfo_depth"].map(|it| json!({"source": "macro_1", "target": it}));
    let values = [&[("cutoff", "300"), ("macro_1", "100")], values].concat();
    Rig::patched(&json!({"routes": routes, "muted": muted}), &values)
}

fn set_muted(rig: &mut Rig, muted: &[&str]) {
    let mut state = saved(rig);
    state["fields"]["muted"] = json!(muted).to_string().into();
    rig.instance.load(&framed(&state.to_string())).unwrap();
}

#[test]
fn a_muted_route_is_not_heard_even_under_automation_and_keeps_its_amount() {
    let input = &music::BEAT[..SECOND / 2];
    let plain = rig(&[], &[]).filter(input);
    for amount @ (key, _) in AMOUNTS {
        let mut heard = rig(&[], &[amount]);
        assert!(null_db(&heard.filter(input), &plain) > -40.0, "{key} is not heard");
        let mut muted = rig(&[key], &[(key, "1")]);
        let automation = muted.events(1000, &[amount]);
        assert!(null_db(&muted.play(input, &automation), &plain) < -120.0, "{key}");
        assert_eq!(muted.instance.shown(key).unwrap(), heard.instance.shown(key).unwrap());
    }
}

#[test]
fn no_route_turns_a_muted_depth_up() {
    let input = &music::BEAT[..SECOND / 2];
    let plain = rig(&[], &[]).filter(input);
    let null = |muted| null_db(&rig(muted, &[("route_2", "30")]).filter(input), &plain);
    assert!(null(&[]) > -40.0 && null(&["lfo_depth"]) < -120.0);
}

#[test]
fn muting_and_unmuting_never_click_and_the_route_comes_back_as_it_was() {
    let input = &music::dark(&music::BASS)[..SECOND];
    for amount @ (key, _) in AMOUNTS {
        let mut switched = rig(&[], &[amount]);
        let mut output = Vec::new();
        let steps: [&[&str]; 4] = [&[], &[key], &[], &[]];
        for (muted, part) in steps.into_iter().zip(input.chunks(SECOND / 4)) {
            set_muted(&mut switched, muted);
            output.extend(switched.filter(part));
        }
        let unswitched = rig(&[], &[amount]).filter(input);
        let null = |quarter: usize| {
            let frames = quarter * SECOND / 4..(quarter + 1) * SECOND / 4;
            null_db(&output[frames.clone()], &unswitched[frames])
        };
        assert!(null(1) > -40.0, "{key} was not muted");
        assert!(null(3) < -60.0, "{key} came back {} dB off", null(3));
        let found_db = treble_db(&audible(output));
        assert!(found_db < -70.0, "{key}: {found_db}");
    }
}

#[test]
fn a_damaged_list_is_refused_an_unknown_key_is_left_out_and_an_older_state_unmutes() {
    let mut rig = rig(&["moon", "gain", "route_1"], &[]);
    let mut state = saved(&mut rig);
    assert_eq!(state["fields"]["muted"], r#"["route_1"]"#);
    for damaged in ["", "7", "[1]"] {
        state["fields"]["muted"] = damaged.into();
        assert!(rig.instance.load(&framed(&state.to_string())).is_err(), "{damaged}");
    }
    rig.instance.load(&framed(include_str!("../../fixtures/state-format-5.json"))).unwrap();
    assert!(saved(&mut rig)["fields"]["muted"].is_null());
}
