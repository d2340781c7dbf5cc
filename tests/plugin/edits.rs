//! A value that is set stays set, whatever else the host is doing.

use butterknife_host::{Action, Call, Event, Format, param_id};

use crate::interface::keys;
use crate::rig::{Rig, SECOND};
use crate::signal::*;

#[test]
fn a_value_set_during_an_unannounced_pause_is_shown_saved_and_heard() {
    let input = noise(1, -12.0, SECOND / 2);
    let mut rig = Rig::new(&[]);
    rig.filter(&input);
    rig.instance.set("cutoff", 0.8).unwrap();
    assert!((rig.instance.value("cutoff").unwrap() - 0.8).abs() < 1e-7);

    let mut reopened = Rig::new(&[]);
    reopened.instance.load(&rig.instance.save().unwrap()).unwrap();
    assert_eq!(reopened.instance.shown("cutoff").unwrap(), "5.02 kHz");
    let [found, expected] = [rig, reopened].map(|mut rig| rig.filter(&input));
    assert!(null_db(&found[SECOND / 4..], &expected[SECOND / 4..]) < -120.0);
}

#[test]
fn the_vst3_controller_returns_just_what_it_was_last_given() {
    let mut rig = Rig::of(Format::Vst3, &[]);
    for (key, value) in [("cutoff", 0.123_456_789_012), ("gain", 0.7), ("guard", 0.4)] {
        rig.instance.set(key, value).unwrap();
        assert_eq!(rig.instance.value(key).unwrap(), value);
    }
    rig.set(&[("guard", "on")]);
    assert_eq!(rig.instance.value("guard").unwrap(), 1.0);
}

#[test]
fn a_value_set_during_a_sleep_is_in_force_for_the_next_sound() {
    let hit = noise(1, -6.0, 2000);
    for (key, [before, after]) in
        [("gain", ["12", "-24"]), ("bypass", ["on", "off"]), ("cutoff", ["20k", "90"])]
    {
        let mut rig = Rig::of(Format::Clap, &[(key, before)]);
        rig.filter(&[&hit[..], &[0.0; SECOND]].concat());
        assert!(rig.processor.may_sleep());
        let value = rig.instance.parse(key, after).unwrap();
        rig.instance.set(key, value).unwrap();
        rig.processor.skip(5 * SECOND);
        assert!(rig.filter(&hit) == Rig::of(Format::Clap, &[(key, after)]).filter(&hit), "{key}");
    }
}

#[test]
fn clap_keeps_value_and_modulation_apart_for_every_parameter() {
    let params = Rig::new(&[]).instance.params().unwrap();
    for key in keys().filter(|&key| key != "latency") {
        let (id, mut rig) = (param_id(key), Rig::of(Format::Clap, &[]));
        let max = params.iter().find(|param| param.id == id).unwrap().max;
        let at_once = |action| [Event { frame: 0, action }];
        rig.send(&at_once(Action::Set(id, 0.0)));
        let state = rig.instance.save().unwrap();
        for loads in [false, true] {
            // The sum stays at the top of the range throughout.
            rig.send(&at_once(Action::Set(id, max)));
            rig.send(&at_once(Action::Modulate(id, max)));
            match loads {
                true => rig.instance.load(&state).unwrap(),
                false => rig.send(&at_once(Action::Set(id, 0.0))),
            }
            assert_eq!(rig.instance.value(key).unwrap(), 0.0, "{key}");
            rig.send(&at_once(Action::Modulate(id, 0.0)));
            assert_eq!(rig.instance.save().unwrap(), state, "{key}");
        }
    }
}

#[test]
fn a_value_set_under_clap_modulation_is_heard_once_that_ends() {
    let (id, input) = (param_id("cutoff"), noise(1, -12.0, 4000));
    let render = |actions: &[Action]| {
        let events: Vec<_> = actions.iter().map(|&action| Event { frame: 0, action }).collect();
        Rig::of(Format::Clap, &[]).play(&input, &events)
    };
    let (set, modulate) = (|travel| Action::Set(id, travel), |by| Action::Modulate(id, by));
    assert!(render(&[set(0.9), modulate(0.4), set(0.7), modulate(0.0)]) == render(&[set(0.7)]));
}

#[test]
fn the_tracked_note_outlasts_a_restart_but_not_a_reset() {
    let input = sine(1000.0, -12.0, SECOND / 4);
    let mut rig = Rig::new(&[("key_track", "100")]);
    let gain_db = |output: Vec<f32>| tone_db(&output[SECOND / 8..], 1000.0) + 12.0;
    let tracked = gain_db(rig.play(&input, &[Event { frame: 0, action: Action::NoteOn(48) }]));
    assert!((tracked + 24.1).abs() < 0.1, "{tracked}");
    assert!(rig.instance.call(Call::Stop) && rig.instance.call(Call::Start));
    assert!((gain_db(rig.filter(&input)) - tracked).abs() < 0.001);
    rig.processor.reset();
    assert!((gain_db(rig.filter(&input)) + 3.01).abs() < 0.01);
}
