//! No move of a knob makes a blast or a thump.

use butterknife_host::{Action, Event, Transport, param_id};
use fastrand::Rng;

use crate::findings::{Findings, audible};
use crate::interface::keys;
use crate::music;
use crate::rig::{CIRCUITS, Rig, SECOND, Values};
use crate::scene::{self, Scene};
use crate::search;
use crate::signal::*;

/// The frame on which a knob jumps. By then a ring at the hum's pitch has built up.
const JUMP: usize = SECOND / 2;
const FRAMES: usize = JUMP + SECOND / 5;

/// A sound may be so much louder during a move than at any setting on its way.
const ALLOWANCE_DB: f64 = 6.0;

/// The loudest thump from a chord at −6 dBFS.
const THUMP_DBFS: f64 = -30.0;

const NOTCH: Values = &[("cutoff", "240"), ("morph", "-50"), ("resonance", "100")];
const SHELF: Values =
    &[("cutoff", "240"), ("mix_law", "shelf"), ("mix", "0"), ("resonance", "100")];

fn hum() -> Vec<f32> {
    faded(&sine(240.0, -20.0, 2 * FRAMES))[..FRAMES].to_vec()
}

/// It has nothing below 260 Hz.
fn chord() -> Vec<f32> {
    let tones = [261.6, 329.6, 392.0].map(|hz| sine(hz, 0.0, 2 * FRAMES));
    let sum: Vec<f32> = (0..2 * FRAMES).map(|n| tones.iter().map(|tone| tone[n]).sum()).collect();
    faded(&at_peak(&sum, -6.0))[..FRAMES].to_vec()
}

fn peak_after_jump_db(samples: &[f32]) -> f64 {
    peak_db(&samples[JUMP..])
}

fn sub_bass_after_jump_db(samples: &[f32]) -> f64 {
    peak_db(&band(&faded(samples), [0.0, 80.0])[JUMP - SECOND / 50..FRAMES - SECOND / 20])
}

/// A scene whose knobs are made to jump, one at a time.
struct Bench<'a> {
    rig: Rig,
    input: &'a [f32],
    measure: fn(&[f32]) -> f64,
}

impl Bench<'_> {
    /// Plays from the start with a parameter at `from`, jumps to `to`, and measures what follows.
    fn level_db(&mut self, key: &str, from: f64, to: f64) -> f64 {
        let set = |frame, value| Event { frame, action: Action::Set(param_id(key), value) };
        let before = self.rig.instance.value(key).unwrap();
        self.rig.processor.reset();
        self.rig.processor.transport = Some(Transport::playing(120.0, 0.0));
        self.rig.send(&[set(0, from)]);
        let output = self.rig.play(self.input, &[set(JUMP, to)]);
        self.rig.send(&[set(0, before)]);
        (self.measure)(&output)
    }

    /// Judges a parameter's jump to `to`. It may reach `limit_db`, or else [`ALLOWANCE_DB`] above the
    /// loudest of the settings that it passes.
    fn judge(
        &mut self,
        key: &str,
        to: f64,
        mut limit_db: f64,
        name: &str,
        findings: &mut Findings,
    ) {
        let from = self.rig.instance.value(key).unwrap();
        let found_db = self.level_db(key, from, to);
        for share in [0.0, 1.0, 0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875] {
            if found_db >= limit_db {
                let passed = from + share * (to - from);
                limit_db = limit_db.max(self.level_db(key, passed, passed) + ALLOWANCE_DB);
            }
        }
        findings.note(format!("{name}: {key} to {to}"), found_db, limit_db);
    }
}

/// Each parameter, with the highest value that it takes. Guard off is meant to be loud.
fn knobs() -> Vec<(&'static str, f64)> {
    let params = Rig::new(&[]).instance.params().unwrap();
    let highest = |key| params.iter().find(|param| param.id == param_id(key)).unwrap().max;
    keys().filter(|&key| key != "guard").map(|key| (key, highest(key))).collect()
}

/// Without those that turn a route up. What a route does is meant, and is not shed.
fn knobs_but_amounts() -> impl Iterator<Item = (&'static str, f64)> {
    knobs()
        .into_iter()
        .filter(|(key, _)| !["_depth", "_amount", "fm"].iter().any(|it| key.ends_with(it)))
}

#[test]
fn no_jump_of_any_knob_lets_a_hidden_ring_out() {
    let second =
        [("filter_2", "series"), ("mode_2", "notch"), ("cutoff_2", "240"), ("resonance_2", "100")];
    let cases: [(Values, Values); 7] = [
        (NOTCH, &[]),
        (NOTCH, &[("resonance", "1000"), ("slope", "36"), ("balance", "on")]),
        (NOTCH, &[("slope", "12"), ("response", "analog"), ("compensation", "100")]),
        (NOTCH, &[("circuit", "sallen-key"), ("resonance", "30")]),
        (SHELF, &[]),
        (SHELF, &[("mode", "hp"), ("mix", "2"), ("slope", "48")]),
        (&second, &[]),
    ];
    let (input, mut findings) = (hum(), Findings::default());
    for (seed, (values, more)) in (0..).zip(cases) {
        let scene = Scene::of(&[values, more].concat(), &[]);
        let mut bench = Bench { rig: scene.rig(), input: &input, measure: peak_after_jump_db };
        for (key, highest) in search::share(seed, knobs_but_amounts()) {
            for to in [0.0, highest] {
                bench.judge(key, to, peak_db(&input) + ALLOWANCE_DB, &scene.name, &mut findings);
            }
        }
    }
    findings.judge();
}

#[test]
fn no_jump_of_any_knob_blasts_in_a_random_scene() {
    let (input, mut findings) = (at_peak(&music::BEAT[..FRAMES], -18.0), Findings::default());
    for scene in &*scene::RANDOM {
        let mut random = Rng::with_seed(scene.seed);
        let mut bench = Bench { rig: scene.rig(), input: &input, measure: peak_after_jump_db };
        // Four scenes share the table out between them.
        for (key, highest) in knobs().into_iter().skip(scene.seed as usize % 4).step_by(4) {
            let to = highest * f64::from(random.bool());
            bench.judge(key, to, peak_db(&input) + ALLOWANCE_DB, &scene.name, &mut findings);
        }
    }
    findings.judge();
}

#[test]
fn no_preset_lets_a_hidden_ring_out() {
    let (input, mut findings) = (hum(), Findings::default());
    let hiding = [NOTCH, SHELF].map(|values| Scene::of(values, &[]));
    for preset in scene::PRESETS.iter().filter(|preset| preset.text("guard") == "On") {
        let new_db = peak_db(&preset.rig().filter(&input));
        for old in &hiding {
            let mut rig = old.rig();
            rig.filter(&input[..JUMP]);
            rig.instance.load(&preset.state()).unwrap();
            let found_db = peak_db(&rig.filter(&input[JUMP..]));
            let limit_db = new_db.max(peak_db(&input)) + ALLOWANCE_DB;
            findings.note(format!("{} after {}", preset.name, old.name), found_db, limit_db);
        }
    }
    findings.judge();
}

#[test]
fn no_jump_of_any_knob_thumps() {
    let second =
        [("filter_2", "series"), ("cutoff", "20k"), ("cutoff_2", "2k"), ("resonance_2", "5")];
    let mut cases = vec![
        vec![("mode", "hp"), ("cutoff", "2k")],
        vec![("mode", "hp"), ("cutoff", "2k"), ("balance", "on")],
        vec![("cutoff", "8k")],
        vec![("cutoff", "8k"), ("balance", "on"), ("response", "analog")],
        [&second[..], &[("resonance", "1")]].concat(),
        [&second[..], &[("mode_2", "lp"), ("balance", "on")]].concat(),
        vec![("type", "dj"), ("sweep", "60"), ("balance", "on")],
        vec![("type", "vowel")],
        vec![("band", "highs"), ("crossover", "8k")],
        vec![("band", "lows"), ("crossover", "2k"), ("gain", "-20")],
    ];
    cases.extend(CIRCUITS.map(|circuit| vec![("circuit", circuit), ("cutoff", "8k")]));
    let (input, mut findings) = (chord(), Findings::default());
    for (seed, values) in (0..).zip(cases) {
        let scene = Scene::of(&[&[("resonance", "5")], &values[..]].concat(), &[]);
        let mut bench = Bench { rig: scene.rig(), input: &input, measure: sub_bass_after_jump_db };
        for (key, _) in search::share(seed, knobs_but_amounts()) {
            bench.judge(key, 0.0, THUMP_DBFS, &scene.name, &mut findings);
        }
    }
    findings.judge();
}

/// At Q 1 the guard has nothing else to do, so switching it off shows what shedding has changed.
#[test]
fn a_falling_cutoff_sheds_only_when_its_knob_outruns_the_filter() {
    let is_untouched = |values: Values, travel_at: &dyn Fn(usize) -> f64| {
        let set =
            |frame| Event { frame, action: Action::Set(param_id("cutoff"), travel_at(frame)) };
        let events: Vec<_> = (0..SECOND).step_by(2048).map(set).collect();
        let [guarded, unguarded] = ["on", "off"].map(|guard| {
            audible(Rig::new(&[values, &[("guard", guard)]].concat()).play(&music::BASS, &events))
        });
        guarded == unguarded
    };
    let travel_of = |hz: f64| (hz / 20.0).log(1000.0);
    let sweep = |frame| 1.0 + (travel_of(60.0) - 1.0) * frame as f64 / SECOND as f64;
    let jump = |from_hz: f64, to_hz: f64| {
        move |frame| travel_of(if frame < JUMP { from_hz } else { to_hz })
    };
    assert!(is_untouched(&[], &sweep) && is_untouched(&[("mode", "hp")], &sweep));
    assert!(is_untouched(&[], &jump(4000.0, 500.0)) && is_untouched(&[], &jump(20.0, 8000.0)));
    assert!(is_untouched(
        &[("lfo_depth", "5"), ("lfo_shape", "square"), ("lfo_rate", "4")],
        &|_| 0.5
    ));
    assert!(!is_untouched(&[], &jump(8000.0, 30.0)));
}

#[test]
fn a_macro_lets_no_hidden_ring_out() {
    let (input, mut findings) = (hum(), Findings::default());
    let routes = [("macro_1", "resonance"), ("macro_2", "morph")];
    let narrowed = [("resonance", "1"), ("macro_1", "100"), ("route_1", "82"), ("route_2", "25")];
    let scene = Scene::of(NOTCH, &routes).with(&narrowed);
    let moves: [Values; 3] = [
        &[("macro_1", "0")],
        &[("macro_1", "0"), ("macro_2", "100")],
        &[("morph", "0"), ("cutoff", "4k")],
    ];
    for values in moves {
        let mut rig = scene.rig();
        let events = rig.events(JUMP, values);
        let new_db = peak_db(&scene.with(values).rig().filter(&input));
        let limit_db = new_db.max(peak_db(&input)) + ALLOWANCE_DB;
        findings.note(
            format!("{values:?}"),
            peak_after_jump_db(&rig.play(&input, &events)),
            limit_db,
        );
    }
    findings.judge();
}

/// The pass band is in the state too, and the later sections magnify whatever is done to that.
#[test]
fn shedding_strikes_no_resonance() {
    let (input, mut findings) = (faded(&sine(110.0, -6.0, FRAMES)), Findings::default());
    for (slope, q) in [("12", "100"), ("24", "30"), ("48", "10")] {
        for share in ["0", "10", "20", "30", "40", "50", "70", "90"] {
            let shelf = ([("mix_law", "shelf"), ("mix", share)], ("mix", "100"));
            let morph = format!("-{share}");
            for (from, to) in [shelf, ([("mix", "100"), ("morph", &morph)], ("morph", "0"))] {
                let values = [&[("cutoff", "3k"), ("slope", slope), ("resonance", q)], &from[..]];
                let mut rig = Rig::new(&values.concat());
                let events = rig.events(JUMP, &[to]);
                let output =
                    faded(&audible(rig.play(&input, &events))[JUMP / 2..FRAMES - JUMP / 8]);
                findings.note(
                    format!("{values:?}"),
                    peak_db(&band(&output, [2000.0, 4000.0])),
                    -70.0,
                );
            }
        }
    }
    findings.judge();
}

#[test]
fn a_circuit_sheds_a_fall_unless_it_sings_now() {
    let fall = |from_q, to_q, input: &[f32]| {
        let mut rig = Rig::new(&[("circuit", "ladder"), ("cutoff", "2k"), ("resonance", from_q)]);
        let note = vec![Event { frame: 0, action: Action::NoteOn(60) }];
        let turn = rig.events(100, &[("resonance", to_q)]);
        let jump = rig.events(JUMP, &[("cutoff", "40")]);
        rig.play(input, &[note, turn, jump].concat())
    };
    assert!(sub_bass_after_jump_db(&fall("1000", "5", &chord())) < THUMP_DBFS);
    assert!(peak_db(&fall("5", "1000", &[0.0; FRAMES])[JUMP + SECOND / 10..]) > -20.0);
}

#[test]
fn dj_stays_shut_when_another_route_joins_a_macro_on_sweep() {
    let values = [("type", "dj"), ("macro_1", "100"), ("route_1", "45")];
    let mut rig = Scene::of(&values, &[("macro_1", "sweep"), ("lfo", "sweep")]).rig();
    let events =
        [(JUMP / 2, "0.5"), (JUMP, "0")].map(|(at, it)| rig.events(at, &[("route_2", it)]));
    assert!(peak_db(&audible(rig.play(&chord(), &events.concat()))[JUMP / 4..]) < -90.0);
}

#[test]
fn a_macro_steps_sweep_as_quietly_as_the_knob_does() {
    let (input, mut findings) = (chord(), Findings::default());
    for (from, amount, to) in [("0", "50", "100"), ("0", "100", "100"), ("-100", "100", "100")] {
        let values = [("type", "dj"), ("resonance", "4"), ("sweep", from)];
        let treble_after = |scene: Scene, step| {
            let mut rig = scene.rig();
            let events = rig.events(JUMP, &[step]);
            treble_db(&audible(rig.play(&input, &events)))
        };
        let routed = Scene::of(&values, &[("macro_1", "sweep")]).with(&[("route_1", amount)]);
        let by_knob_db = treble_after(Scene::of(&values, &[]), ("sweep", to));
        let by_macro_db = treble_after(routed, ("macro_1", "100"));
        findings.note(format!("{amount} % from {from}"), by_macro_db, by_knob_db + ALLOWANCE_DB);
    }
    findings.judge();
}
