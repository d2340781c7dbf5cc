//! The sound depends on the settings, and not on how they were reached.

use butterknife_host::{Action, Event, Transport, param_id};
use fastrand::Rng;

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{RATE, Rig, SECOND};
use crate::scene::{self, Scene};
use crate::signal::*;

const STEP: usize = SECOND / 10;

fn note(key: u8) -> [Event; 2] {
    [(0, Action::NoteOn(key)), (STEP / 2, Action::NoteOff(key))]
        .map(|(frame, action)| Event { frame, action })
}

/// Lets silence pass with the transport stopped, as a host that grants sleep would.
fn rest(rig: &mut Rig, frames: usize) {
    rig.processor.transport = Some(Transport { playing: false, ..Transport::playing(120.0, 0.0) });
    for _ in 0..frames.div_ceil(STEP) {
        rig.filter(&[0.0; STEP]);
        if rig.processor.may_sleep() {
            return rig.processor.skip(frames);
        }
    }
}

/// Takes an instance through random edits, loads, notes, silence and Bypass.
fn live_through_a_history(rig: &mut Rig, random: &mut Rng) {
    let mut params = rig.instance.params().unwrap();
    params.retain(|param| ["guard", "latency"].iter().all(|key| param.id != param_id(key)));
    for piece in music::BEAT.chunks(STEP) {
        match random.u8(..5) {
            0 => rig.instance.load(&random.choice(&*scene::RANDOM).unwrap().state()).unwrap(),
            1 => rig.set(&[("bypass", random.choice(["on", "off"]).unwrap())]),
            2 => rest(rig, STEP * random.usize(..4)),
            _ => {
                let param = random.choice(&params).unwrap();
                let value = param.max * f64::from(random.bool());
                rig.send(&[Event { frame: 0, action: Action::Set(param.id, value) }]);
            }
        }
        rig.play(piece, &note(random.u8(24..96)));
    }
}

#[test]
fn after_any_history_an_instance_settles_to_the_sound_of_a_fresh_one() {
    let (input, mut findings) = (at_peak(&music::BEAT[..SECOND / 2], -24.0), Findings::default());
    let presets = scene::PRESETS.iter().filter(|preset| preset.text("guard") == "On");
    for scene in scene::RANDOM.iter().chain(presets.step_by(4)) {
        // The envelope is meant to remember for as long as its times say.
        let scene = scene.with(&[("env_release", "50"), ("env_attack", "5"), ("latency", "none")]);
        let mut random = Rng::with_seed(scene.seed);
        let mut used = scene.rig();
        live_through_a_history(&mut used, &mut random);
        // Half of the time the last sound arrives unheard, once Bypass has faded in.
        let bypass = [("bypass", random.choice(["on", "off"]).unwrap())];
        used.set(&bypass);
        used.filter(&music::PAD[..STEP]);
        used.instance.load(&scene.with(&bypass).state()).unwrap();
        used.filter(&music::PAD[..STEP]);
        used.set(&[("bypass", "off")]);
        let [found, expected] = [used, scene.rig()].map(|mut rig| {
            rig.play(&music::PAD[..STEP], &note(64));
            let tail = rig.processor.tail().unwrap().unwrap();
            rest(&mut rig, tail + SECOND);
            rig.processor.transport = Some(Transport::playing(120.0, 0.0));
            // The song starts with a rest, in which each LFO glides to its place in the song.
            audible(rig.play(&[&[0.0; STEP], &input[..]].concat(), &note(67)))
        });
        findings.note(&scene.name, null_db(&found, &expected), -80.0);
    }
    findings.judge();
}

#[test]
fn a_route_that_is_removed_under_bypass_lets_go() {
    let cases = [
        (Scene::of(&[("key_track", "100")], &[]), "key_track"),
        (
            Scene::of(&[("macro_1", "100"), ("route_1", "-100")], &[("macro_1", "volume")]),
            "route_1",
        ),
    ];
    for (scene, amount) in cases {
        let mut rig = scene.rig();
        rig.play(&music::PAD[..STEP], &note(84));
        for step in [("bypass", "on"), (amount, "0"), ("bypass", "off")] {
            rig.set(&[step]);
            rig.filter(&music::PAD[..STEP]);
        }
        let (found, expected) = (rig.filter(&music::BEAT), Rig::new(&[]).filter(&music::BEAT));
        assert!(null_db(&found[STEP..], &expected[STEP..]) < -120.0, "{amount}");
    }
}

/// A host may go on calling through the silence, or stop when the tail has passed.
#[test]
fn a_ring_that_is_hidden_fades_as_one_that_is_heard() {
    for (key, stops) in [("mix", false), ("mix", true), ("volume", false), ("volume", true)] {
        let mut rig = Rig::new(&[("cutoff", "60"), ("resonance", "1000"), (key, "0")]);
        rig.filter(&music::KICK[..SECOND / 4]);
        let tail = rig.processor.tail().unwrap().unwrap();
        rig.filter(&vec![0.0; if stops { tail } else { 10 * SECOND }]);
        let events = rig.events(1, &[(key, "100")]);
        assert!(peak_db(&rig.play(&[0.0; STEP], &events)) < -120.0, "{key}, {stops}");
    }
}

#[test]
fn stages_that_change_in_silence_are_whole_for_the_next_sound() {
    let kick = &music::KICK[..SECOND / 4];
    let input = [kick, &vec![0.0; 4 * SECOND], kick].concat();
    for kind in ["phaser", "all-pass"] {
        let expected = Rig::at(RATE, 1, &[("type", kind), ("stages", "32")]).filter(kick);
        for block in [77, 512, 4096] {
            let mut rig = Rig::at(RATE, 1, &[("type", kind)]);
            let events = rig.events(4 * SECOND, &[("stages", "32")]);
            let output = rig.render(vec![input.clone()], &events, || block).remove(0);
            let null = null_db(&output[input.len() - kick.len()..], &expected);
            assert!(null < -120.0, "{kind} in blocks of {block}: {null} dB");
        }
    }
}
