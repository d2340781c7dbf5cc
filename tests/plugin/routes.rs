//! The sidechain, and the second destinations of the LFO and the envelope.

use butterknife_host::{Action, Audio, Event, param_id};

use crate::probe::*;
use crate::rig::{RATE, Rig, SECOND, Values};
use crate::signal::*;

const TARGETS: [&str; 4] = ["resonance", "morph", "drive", "mix"];

#[test]
fn the_envelope_follows_a_mono_or_stereo_sidechain_which_is_never_heard() {
    let key = |level: f32| vec![level; SECOND / 2];
    let sidechains: [(Audio, f64); 5] = [
        (vec![], 0.0),
        (vec![key(0.25)], 1.0),
        (vec![key(0.0), key(-0.25)], 1.0),
        (vec![key(f32::NAN), key(1e9)], 0.0),
        (vec![key(1.0), key(0.25)], 2.0),
    ];
    for width in [1, 2, 6] {
        for (sidechain, octaves) in &sidechains {
            let values = [
                ("cutoff", "500"),
                ("slope", "12"),
                ("env_source", "sidechain"),
                ("env_depth", "2"),
            ];
            let input = [vec![probe(0.5); width], sidechain.clone()].concat();
            let output = Rig::at(RATE, width, &values).render(input, &[], || 512);
            assert_octaves(&output[width - 1], 0.4, *octaves);
            assert!(peak_db(&output[0][SECOND / 4..]) < -30.0);
        }
    }
}

#[test]
fn a_sidechain_changes_nothing_until_it_is_chosen() {
    let input = vec![noise(1, -12.0, 4000); 2];
    let keyed = [input.clone(), vec![noise(2, 0.0, 4000); 2]].concat();
    let [with, without] =
        [keyed, input].map(|audio| Rig::new(&[("env_depth", "3")]).render(audio, &[], || 512));
    assert_eq!(with[..2], without);
}

#[test]
fn env_gain_scales_the_level_into_the_follower() {
    for (gain, level) in [("-12", 0.25), ("+12", 1.0), ("+24", 1.0)] {
        let mut rig =
            probed(&[("env_source", "sidechain"), ("env_depth", "2"), ("env_gain", gain)]);
        let output =
            rig.render(vec![probe(0.5), probe(0.5), vec![0.2512; SECOND / 2]], &[], || 512);
        assert_octaves(&output[0], 0.4, 2.0 * level);
    }
}

const BASE: Values = &[("resonance", "2"), ("morph", "10"), ("drive", "9"), ("mix", "60")];

/// The end of a second of noise, with a full-scale sidechain.
fn settled(rig: &mut Rig) -> Audio {
    let input = vec![noise(1, -30.0, SECOND), noise(2, -30.0, SECOND), vec![1.0; SECOND]];
    rig.render(input, &[], || 512)[..2].iter().map(|side| side[SECOND - 4000..].to_vec()).collect()
}

/// The same with a parameter's travel moved by hand.
fn turned(key: &str, by: f64, values: Values) -> Audio {
    let mut rig = Rig::new(values);
    let travel = rig.instance.value(key).unwrap();
    let action = Action::Set(param_id(key), (travel + by).clamp(0.0, 1.0));
    rig.send(&[Event { frame: 0, action }]);
    settled(&mut rig)
}

#[test]
fn a_route_sounds_as_the_targets_own_knob_does_and_stops_at_its_ends() {
    for (target, law) in
        TARGETS.map(|target| (target, "blend")).into_iter().chain([("mix", "shelf")])
    {
        let base = [BASE, &[("mix_law", law)]].concat();
        for (amount, by) in [("20", 0.2), ("-15", -0.15), ("100", 1.0)] {
            // A full Q 1000 would take seconds to forget how it got there.
            if (target, amount) == ("resonance", "100") {
                continue;
            }
            let route =
                [("env_source", "sidechain"), ("env_target", target), ("env_amount", amount)];
            let mut rig = Rig::new(&[&base[..], &route].concat());
            let state = rig.instance.save().unwrap();
            let null = null_db(&settled(&mut rig).concat(), &turned(target, by, &base).concat());
            assert!(null < -90.0, "{null} dB: {amount} % to {target}, {law}");
            assert!(rig.processor.take_edits().is_empty() && rig.instance.save().unwrap() == state);
        }
    }
}

#[test]
fn a_stereo_lfo_takes_the_two_sides_of_its_target_apart_and_adds_to_the_envelope() {
    for target in TARGETS {
        let lfo = [
            ("lfo_shape", "square"),
            ("lfo_rate", "0.1"),
            ("lfo_stereo", "180"),
            ("lfo_target", target),
            ("lfo_amount", "10"),
        ];
        let envelope = [("env_source", "sidechain"), ("env_target", target), ("env_amount", "5")];
        let output = settled(&mut Rig::new(&[BASE, &lfo, &envelope].concat()));
        for (side, by) in [(0, 0.15), (1, -0.05)] {
            let null = null_db(&output[side], &turned(target, by, BASE)[side]);
            assert!(null < -90.0, "{null} dB on side {side} of {target}");
        }
    }
}

#[test]
fn routes_are_as_smooth_as_the_cutoffs_even_against_their_ends() {
    let input = sine(200.0, -50.0, SECOND);
    let splatter = |route: Values, shape: &str| {
        let values = [
            &[("lfo_shape", shape), ("lfo_rate", "3"), ("mix", "70"), ("resonance", "1.5")],
            route,
        ]
        .concat();
        splatter_db(&Rig::new(&values).filter(&input)[4800..], 3000.0) + 50.0
    };
    for target in TARGETS {
        for (shape, limit_dbc) in [("sine", -120.0), ("triangle", -120.0), ("square", -100.0)] {
            let dbc = splatter(&[("lfo_target", target), ("lfo_amount", "45")], shape);
            assert!(dbc < limit_dbc, "{dbc} dBc from a {shape} to {target}");
        }
    }
}

#[test]
fn changing_a_route_does_not_click() {
    let input = sine(200.0, -20.0, SECOND / 2);
    let base = [
        ("lfo_amount", "20"),
        ("env_amount", "30"),
        ("lfo_rate", "3"),
        ("lfo_depth", "1"),
        ("mix", "70"),
    ];
    let targets =
        TARGETS.into_iter().flat_map(|target| [("lfo_target", target), ("env_target", target)]);
    let others = [
        ("env_source", "sidechain"),
        ("env_gain", "24"),
        ("lfo_amount", "0"),
        ("lfo_phase", "180"),
        ("mix_law", "shelf"),
        ("mode", "hp"),
    ];
    for change in targets.chain(others) {
        for from in TARGETS {
            let mut rig = Rig::new(&[&base[..], &[("lfo_target", from)]].concat());
            let events = rig.events(12_345, &[change]);
            let click = splatter_db(&rig.play(&input, &events)[8000..], 3000.0);
            assert!(click < -100.0, "{click} dBFS at {change:?}, routed to {from}");
        }
    }
}
