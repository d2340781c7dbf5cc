//! The plugin as an ear would judge it: on music, in every scene, with switches thrown on the way.

use butterknife_host::{Action, Event, Transport};

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{Rig, SECOND, Values, forms};
use crate::scene::{self, Scene};
use crate::signal::*;

const TARGETS: [&str; 4] = ["Resonance", "Morph", "Drive", "Mix"];

/// The left output. `key` is the sidechain.
fn play(rig: &mut Rig, input: &[f32], key: &[f32], events: &[Event]) -> Vec<f32> {
    let right = input.iter().map(|sample| 0.6 * sample).collect();
    audible(rig.render(vec![input.to_vec(), right, key.to_vec()], events, || 512).swap_remove(0))
}

/// With nothing that moves the cutoff.
fn still(scene: &Scene) -> Scene {
    scene.disconnected().with(&[("lfo_depth", "0"), ("env_depth", "0")])
}

#[test]
fn the_guard_adds_no_treble_to_a_kick() {
    let (input, mut findings) = (music::dark(&music::KICK), Findings::default());
    for form @ [(_, mode), (_, slope)] in forms() {
        for (cutoff, q) in [("30", "10"), ("60", "4"), ("150", "4"), ("150", "1000")] {
            let first = [form[0], form[1], ("cutoff", cutoff), ("resonance", q)];
            let second =
                [("mode_2", mode), ("slope_2", slope), ("cutoff_2", cutoff), ("resonance_2", q)];
            let cases: [(Values, Values); 4] = [
                (&first, &[]),
                (&first, &[("response", "analog")]),
                (&first, &[("lfo_depth", "-1"), ("lfo_rate", "0.5"), ("morph", "20")]),
                (&second, &[("filter_2", "series"), ("cutoff", "20k")]),
            ];
            for values in cases.map(|(filter, more)| [filter, more].concat()) {
                let output = audible(Rig::new(&values).filter(&input));
                // The ceiling has to bend so loud a transient, and the manual states the price.
                let limit_db = if peak_db(&output) < 8.0 { -90.0 } else { -70.0 };
                findings.note(format!("{values:?}"), treble_db(&output), limit_db);
            }
        }
    }
    findings.judge();
}

#[test]
fn a_dark_input_gains_no_treble() {
    let switches = [
        ("bypass", "on"),
        ("slope", "12"),
        ("odd_slope", "on"),
        ("response", "analog"),
        ("mix", "30"),
        ("channels", "mid"),
        ("type", "vowel"),
        ("balance", "on"),
    ];
    let mut findings = Findings::default();
    for (scene, piece) in scene::with_music() {
        let scene = scene.unrouted(&["Drive", "FM"]).with(&[
            ("drive", "0"),
            ("fm", "0"),
            ("circuit", "clean"),
            ("circuit_2", "clean"),
        ]);
        let input = music::dark(piece);
        // The guard moves too, and the higher the cutoff, the faster. The manual states both limits.
        // A delay that jumps transposes all that is in it, so a comb gets an LFO that has no edges.
        let shapes = [("lfo_shape", "sine"), ("lfo_drawn", "off")];
        let is_comb = scene.text("type") == "Comb";
        let moving = (scene.with(if is_comb { &shapes } else { &[] }), -60.0, "moving");
        for (scene, limit_db, how) in [(still(&scene).unrouted(&TARGETS), -70.0, "still"), moving] {
            let mut rig = scene.rig();
            let events = scene.throws(&mut rig, &switches);
            let found_db = treble_db(&play(&mut rig, &input, &input, &events));
            findings.note(
                format!("{}, {}, {how}", scene.name, scene.text("type")),
                found_db,
                limit_db,
            );
        }
    }
    findings.judge();
}

#[test]
fn a_hot_ladders_high_pass_takes_40_db_from_a_bass() {
    let bass_db = |samples: &[f32]| rms_db(&band(&faded(samples), [0.0, 100.0]));
    let mut findings = Findings::default();
    for circuit in ["ladder", "diode"] {
        for heat in ["0", "6", "12", "18"] {
            let second = [("filter_2", "series"), ("cutoff_2", "1k"), ("cutoff", "20k")];
            for filter in [&[("mode", "hp")][..], &second] {
                let values = [filter, &[("circuit", circuit), ("heat", heat)]].concat();
                let left_db = bass_db(&audible(Rig::new(&values).filter(&music::BASS)));
                findings.note(format!("{values:?}"), left_db - bass_db(&music::BASS), -40.0);
            }
        }
    }
    findings.judge();
}

/// Whatever saturates after a filter makes new sound, so here the one under test comes last.
#[test]
fn a_stop_band_stays_stopped_however_hard_it_is_driven() {
    let switches = [("circuit", "ladder"), ("circuit", "diode"), ("drive", "24"), ("heat", "6")];
    let hot = [("heat", "18"), ("drive_position", "before"), ("mix", "100"), ("channels", "all")];
    let plain = [
        ("type", "classic"),
        ("band", "all"),
        ("fm", "0"),
        ("morph", "0"),
        ("spread", "0"),
        ("gain", "0"),
        ("slope", "24"),
        ("odd_slope", "off"),
        ("odd_slope_2", "off"),
    ];
    let low_cut = [("filter_2", "series"), ("mode_2", "hp"), ("cutoff_2", "2k"), ("slope_2", "24")];
    let cases: [(Values, [f64; 2]); 3] = [
        (&[("filter_2", "off"), ("mode", "hp"), ("cutoff", "2k")], [0.0, 100.0]),
        (&[("filter_2", "off"), ("mode", "lp"), ("cutoff", "300")], [5000.0, 20_000.0]),
        (&low_cut, [0.0, 100.0]),
    ];
    let mut findings = Findings::default();
    for (turn, (scene, piece)) in scene::with_music().enumerate() {
        let (filter, stop_band) = cases[turn % cases.len()];
        let scene = still(scene).unrouted(&["Morph", "Mix"]).with(&hot).with(&plain).with(filter);
        let mut rig = scene.rig();
        let events = scene.throws(&mut rig, &switches);
        let left = band(&faded(&play(&mut rig, piece, piece, &events)), stop_band);
        findings.note(format!("{}, {filter:?}", scene.name), rms_db(&left) - rms_db(piece), -40.0);
    }
    findings.judge();
}

#[test]
fn no_sound_makes_dc() {
    // A second of it has whole cycles of both tones, and their phases make it lopsided.
    let [low, high] = [55.0, 110.0].map(|hz| sine(hz, -12.0, 2 * SECOND + 100));
    let input: Vec<f32> = low.iter().zip(&high[100..]).map(|(low, high)| low + high).collect();
    let mut findings = Findings::default();
    for scene in scene::all() {
        // A filter that moves can put a side band anywhere.
        let scene = still(scene).unrouted(&TARGETS).with(&[("gain", "0")]);
        let output = play(&mut scene.rig(), &input, &input, &[]);
        findings.note(&scene.name, dc_db(&output[SECOND..]), -70.0);
    }
    findings.judge();
}

#[test]
fn more_in_never_gives_far_less_out() {
    let mut findings = Findings::default();
    for (scene, piece) in scene::with_music() {
        // The envelope is meant to make a difference between loud and quiet.
        let scene = scene.with(&[("env_depth", "0"), ("env_amount", "0"), ("lfo_hits", "0")]);
        let level_db = |peak| rms_db(&play(&mut scene.rig(), &at_peak(piece, peak), piece, &[]));
        findings.note(&scene.name, largest_drop([-30.0, -15.0, 0.0].map(level_db)), 6.0);
    }
    findings.judge();
}

#[test]
fn switching_a_thing_off_and_on_again_leaves_no_trace_and_fires_nothing() {
    let switches: [Values; 7] = [
        &[("bypass", "on")],
        &[("lfo_depth", "0"), ("lfo_amount", "0")],
        &[("lfo_hits", "0"), ("env_depth", "0"), ("env_amount", "0")],
        &[("filter_2", "off"), ("drive", "0"), ("guard", "off")],
        &[("circuit", "clean"), ("response", "digital"), ("channels", "all")],
        &[("env_low", "2k"), ("odd_slope", "on"), ("invert_2", "on"), ("lfo_smooth", "70")],
        &[("mix", "0"), ("lfo_drawn", "off"), ("key_track", "0")],
    ];
    let (key, mut findings) = (sine(110.0, -12.0, 2 * SECOND), Findings::default());
    for (turn, (scene, piece)) in scene::with_music().filter(|it| !it.0.rings_on()).enumerate() {
        let scene = scene.with(&[("env_source", "sidechain"), ("env_attack", "5")]);
        let input = at_peak(&piece.repeat(2), -30.0);
        let expected = play(&mut scene.rig(), &input, &key, &[]);
        let has_hits = scene.number("lfo_hits") > 0.0;
        for (_, off) in switches.iter().enumerate().filter(|it| has_hits || it.0 == turn % 7) {
            let mut rig = scene.rig();
            let on: Vec<_> = off.iter().map(|&(key, _)| (key, scene.text(key))).collect();
            let events = [rig.events(SECOND * 3 / 4, off), rig.events(SECOND, &on)].concat();
            let settled = SECOND + SECOND / 10 + rig.processor.tail().unwrap().unwrap() / 2;
            let found = play(&mut rig, &input, &key, &events);
            let trace: Vec<f32> = (settled..found.len()).map(|n| found[n] - expected[n]).collect();
            let trace_db = peak_db(&trace) - peak_db(&expected);
            findings.note(format!("{}, {off:?}", scene.name), trace_db, -40.0);
        }
    }
    findings.judge();
}

#[test]
fn under_sync_every_pass_of_a_loop_is_like_the_first() {
    let switches = [("bypass", "on"), ("lfo_depth", "1"), ("slope", "48"), ("lfo_shape", "square")];
    let mut findings = Findings::default();
    for (scene, piece) in scene::with_music().filter(|it| !it.0.rings_on()) {
        let scene = scene.with(&[
            ("lfo_sync", "on"),
            ("lfo_2_sync", "on"),
            ("env_release", "80"),
            ("env_attack", "5"),
        ]);
        // The last note's velocity is meant to outlast the pass, as its key is.
        let scene =
            scene.with(&[("velocity", "0")]).without_routes(|source, _| source == "velocity");
        // The bar's second half is a rest, in which all that rings dies away.
        let bar = [at_peak(&faded(piece), -24.0), vec![0.0; SECOND]].concat();
        let mut rig = scene.rig();
        let mut events = scene.throws(&mut rig, &switches);
        let note = [(33_000, Action::NoteOn(60)), (40_000, Action::NoteOff(60))];
        events.extend(note.map(|(frame, action)| Event { frame, action }));
        let [first, second] = [(); 2].map(|()| {
            rig.processor.transport = Some(Transport::playing(120.0, 4.0));
            play(&mut rig, &bar, &bar, &events)
        });
        // A jump is rounded off like any edge of a wave, and the first pass has none.
        let rounded = SECOND / 10;
        findings.note(&scene.name, null_db(&second[rounded..], &first[rounded..]), -60.0);
    }
    findings.judge();
}
