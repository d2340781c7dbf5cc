//! The plugin in hosts that do not send what the formats' documents lead one to expect.

use butterknife_host::{Action, Event, Format, Habits, Message, Transport};

use crate::probe::*;
use crate::rig::{Rig, SECOND};

const HOSTS: [Habits; 5] =
    [Habits::Strict, Habits::Carla, Habits::Qtractor, Habits::Ardour, Habits::ClapWrapper];

#[test]
fn held_returns_to_the_note_that_is_still_down_in_every_host() {
    for habits in HOSTS {
        println!("{habits:?}");
        let mut rig = probed(&[("key_track", "100"), ("key_mode", "held")]);
        rig.instance.imitate(habits);
        rig.processor.schedule(6000, Message::Midi([0x90, 72, 100]));
        let notes = [(0, Action::NoteOn(60)), (12_000, Action::NoteOff(72))];
        let output = rig.play(&probe(0.4), &notes.map(|(frame, action)| Event { frame, action }));
        assert_octaves(&output, 0.2, 1.0);
        assert_octaves(&output, 0.35, 0.0);
    }
}

#[test]
fn a_synced_cycle_keeps_to_the_bar_in_every_host_and_time_signature() {
    let lfo = [
        ("lfo_depth", "1"),
        ("lfo_sync", "on"),
        ("lfo_division", "1 bar"),
        ("lfo_shape", "saw up"),
    ];
    for (habits, beats_in_bar) in
        HOSTS.into_iter().flat_map(|it| [3, 4, 5].map(|beats| (it, beats)))
    {
        println!("{habits:?} in {beats_in_bar}/4");
        let mut rig = probed(&lfo);
        rig.instance.imitate(habits);
        let signature = [beats_in_bar, 4];
        rig.processor.transport = Some(Transport { signature, ..Transport::playing(240.0, 1.0) });
        let output = rig.filter(&probe(4.0));
        for seconds in [2.6, 3.1, 3.6] {
            let bars = (1.0 + 4.0 * seconds) / f64::from(beats_in_bar);
            assert_octaves(&output, seconds, 2.0 * bars.fract() - 1.0);
        }
    }
}

#[test]
fn after_a_sleep_the_lfo_is_in_time_in_every_host() {
    for habits in HOSTS {
        println!("{habits:?}");
        let mut rig = probed(&[("lfo_rate", "1"), ("lfo_shape", "saw up")]);
        rig.instance.imitate(habits);
        rig.processor.transport = Some(Transport::playing(120.0, 0.0));
        rig.filter(&[0.0; SECOND / 2]);
        let events = rig.events(0, &[("lfo_depth", "1")]);
        assert_octaves(&rig.play(&probe(0.3), &events), 0.25, 0.5);
    }
}

#[test]
fn a_track_preset_restores_latency_and_bypass_and_a_default_latency_alone() {
    let saved = [("latency", "aligned"), ("bypass", "on"), ("cutoff", "440")];
    let state = Rig::of(Format::Vst3, &saved).instance.save().unwrap();
    for (kind, latency, bypass) in [
        ("TrackPreset", 160, "On"),
        ("Default", 160, "Off"),
        ("Project", 160, "On"),
        ("Other", 0, "Off"),
    ] {
        let mut plugin = Rig::of(Format::Vst3, &[]).instance;
        plugin.load_typed(&state, kind).unwrap();
        assert_eq!(plugin.latency().unwrap(), latency, "{kind}");
        assert_eq!(["bypass", "cutoff"].map(|key| plugin.shown(key).unwrap()), [bypass, "440 Hz"]);
    }
}
