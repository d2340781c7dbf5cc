//! The LFO, the envelope and key tracking put the cutoff where theory says.

use std::f64::consts::{PI, TAU};

use butterknife_host::{Action, Event, Transport};

use crate::probe::*;
use crate::rig::{Rig, SECOND};
use crate::signal::*;

const SHAPES: [&str; 6] = ["sine", "triangle", "saw up", "saw down", "square", "s&h"];

#[test]
fn each_shape_has_its_form_rate_and_depth() {
    let forms: [fn(f64) -> f64; 5] = [
        |phase| (TAU * phase).sin(),
        |phase| (TAU * phase).sin().asin() * 2.0 / PI,
        |phase| 2.0 * phase - 1.0,
        |phase| 1.0 - 2.0 * phase,
        |phase| (0.5 - phase).signum(),
    ];
    for (shape, form) in SHAPES.iter().zip(forms) {
        let values =
            [("lfo_shape", *shape), ("lfo_depth", "-2"), ("lfo_rate", "2"), ("lfo_stereo", "90")];
        let output = probed(&values).play_all(&probe(1.0), &[]);
        for cycles in [0.1, 0.35, 0.6, 0.9, 1.2, 1.7] {
            assert_octaves(&output[0], cycles / 2.0, -2.0 * form(cycles % 1.0));
            assert_octaves(&output[1], cycles / 2.0, -2.0 * form((cycles + 0.75) % 1.0));
        }
    }
}

#[test]
fn the_fastest_sine_keeps_its_depth() {
    let output = probed(&[("lfo_depth", "0.5"), ("lfo_rate", "40")]).filter(&probe(0.5));
    assert_octaves(&output, 10.25 / 40.0, 0.5);
    assert_octaves(&output, 10.75 / 40.0, -0.5);
}

fn synced(division: &str, shape: &str, transport: Option<Transport>) -> Rig {
    let mut rig = probed(&[
        ("lfo_sync", "on"),
        ("lfo_depth", "1"),
        ("lfo_division", division),
        ("lfo_shape", shape),
    ]);
    rig.processor.transport = transport;
    rig
}

#[test]
fn a_division_lasts_as_long_as_its_name_says() {
    let cases = [
        ("8 bars", [4, 4], 32.0),
        ("1 bar", [7, 8], 3.5),
        ("1/4", [6, 8], 1.0),
        ("1/8 D", [4, 4], 0.75),
        ("1/4 T", [3, 4], 2.0 / 3.0),
    ];
    for (division, signature, beats) in cases {
        let transport = Transport { signature, ..Transport::playing(90.0, 101.3) };
        let output = synced(division, "sine", Some(transport)).filter(&probe(0.5));
        for seconds in [0.1, 0.25, 0.4] {
            assert_octaves(&output, seconds, (TAU * (101.3 + 1.5 * seconds) / beats).sin());
        }
    }
}

#[test]
fn a_bar_sounds_the_same_wherever_playback_began_and_in_a_loop() {
    let bar = noise(1, -12.0, 2 * SECOND);
    for shape in SHAPES {
        let mut rig = synced("1/8 D", shape, Some(Transport::playing(120.0, 0.0)));
        let [first, _, third] = [(); 3].map(|()| rig.filter(&bar));
        rig.processor.transport = Some(Transport::playing(120.0, 8.0));
        let looped = rig.filter(&bar);
        let direct = synced("1/8 D", shape, Some(Transport::playing(120.0, 8.0))).filter(&bar);
        // The filter itself remembers what came before for a moment.
        let settled = SECOND / 20..;
        for other in [looped, direct] {
            assert!(null_db(&other[settled.clone()], &third[settled.clone()]) < -100.0, "{shape}");
        }
        assert!(null_db(&first[settled.clone()], &third[settled]) > -20.0, "{shape}");
    }
}

#[test]
fn it_follows_a_change_of_tempo_and_signature_even_through_split_blocks() {
    let mut rig = synced("1 bar", "saw up", Some(Transport::playing(120.0, 0.0)));
    rig.filter(&probe(2.0));
    let waltz = Transport {
        signature: [3, 4],
        signature_start_beats: 4.0,
        ..Transport::playing(180.0, 4.0)
    };
    rig.processor.transport = Some(waltz);
    let splits: Vec<Event> = (7..2 * SECOND)
        .step_by(100)
        .flat_map(|frame| rig.events(frame, &[("gain", "0")]))
        .collect();
    let output = rig.play(&probe(2.0), &splits);
    for seconds in [0.25, 0.75, 1.1, 1.6] {
        assert_octaves(&output, seconds, 2.0 * (seconds % 1.0) - 1.0);
    }
}

#[test]
fn it_runs_on_when_the_transport_stops_or_is_absent() {
    let mut rig = synced("1/4", "sine", Some(Transport::playing(60.0, 0.0)));
    rig.filter(&probe(0.3));
    rig.processor.transport = Some(Transport { playing: false, ..Transport::playing(60.0, 0.0) });
    assert_octaves(&rig.filter(&probe(1.0)), 0.45, -1.0);
    // With no tempo to go by, it takes 120 BPM.
    assert_octaves(&synced("1/4", "sine", None).filter(&probe(1.0)), 0.625, 1.0);
}

#[test]
fn stepped_shapes_position_jumps_and_notes_do_not_click() {
    let input = sine(200.0, -6.0, SECOND / 2);
    for shape in SHAPES {
        let mut rig = synced("1/8", shape, Some(Transport::playing(120.0, 0.0)));
        rig.set(&[("lfo_depth", "2"), ("cutoff", "1k"), ("slope", "24"), ("key_track", "100")]);
        let mut output = rig.filter(&input);
        rig.processor.transport = Some(Transport::playing(120.0, 17.35));
        let mut events = rig.events(5000, &[("lfo_sync", "off")]);
        events.extend(rig.events(10_000, &[("lfo_shape", "square")]));
        events.push(Event { frame: 15_000, action: Action::NoteOn(36) });
        output.extend(rig.play(&input, &events));
        let click = splatter_db(&output[4000..], 2000.0);
        assert!(click < -90.0, "{click} dBFS, {shape}");
    }
}

#[test]
fn the_envelope_reaches_its_depth_at_full_scale_and_half_of_it_at_minus_12_dbfs() {
    for (dbfs, expected) in [(0.0, 3.0), (-12.04, 1.5), (6.0, 3.0)] {
        // The loud channel moves the quiet one's cutoff.
        let input = vec![sine(PROBE_HZ, -40.0, SECOND / 2), sine(1000.0, dbfs, SECOND / 2)];
        let output = probed(&[("env_depth", "3")]).render(input, &[], || 512);
        let found = octaves_at(&output[0], 0.4, -40.0);
        assert!((found - expected).abs() < 0.01, "{found} octaves at {dbfs} dBFS");
    }
}

#[test]
fn attack_and_release_are_time_constants() {
    let gate = [vec![1.0; SECOND], vec![0.0; SECOND]].concat();
    let follow = |attack| {
        let mut rig =
            probed(&[("env_depth", "-2"), ("env_attack", attack), ("env_release", "400")]);
        rig.render(vec![sine(PROBE_HZ, -60.0, 2 * SECOND), gate.clone()], &[], || 512)
            .swap_remove(0)
    };
    let one_time_constant = (-1f64).exp();
    assert!(
        (octaves_at(&follow("50"), 0.05, -60.0) + 2.0 * (1.0 - one_time_constant)).abs() < 0.01
    );
    assert!((octaves_at(&follow("0.1"), 1.4, -60.0) + 2.0 * one_time_constant).abs() < 0.01);
}

/// Two poles in series: (20·e^(−t/20) − 10·e^(−t/10)) / 10 is 1/e at 31.7 ms.
#[test]
fn attack_adds_to_the_time_of_a_fall() {
    let gate = [vec![1.0; SECOND / 2], vec![0.0; SECOND / 2]].concat();
    let mut rig = probed(&[
        ("env_depth", "1"),
        ("env_attack", "10"),
        ("env_release", "20"),
        ("env_source", "sidechain"),
    ]);
    let output = rig.render(vec![probe(1.0), probe(1.0), gate], &[], || 512);
    assert_octaves(&output[0], 0.5317, (-1f64).exp());
}

#[test]
fn the_last_note_sets_the_cutoff_from_its_own_sample_and_outlasts_its_release() {
    let at = |frame, action| Event { frame, action };
    let notes = [
        at(4801, Action::NoteOn(72)),
        at(9600, Action::NoteOff(72)),
        at(19_200, Action::NoteOn(36)),
        at(19_200, Action::NoteOn(48)),
        at(28_800, Action::NoteOn(60)),
    ];
    for (amount, share) in [("100", 1.0), ("50", 0.5), ("0", 0.0)] {
        let output = probed(&[("key_track", amount)]).play(&probe(1.0), &notes);
        for (seconds, octaves) in [(0.05, 0.0), (0.115, 1.0), (0.3, 1.0), (0.5, -1.0), (0.8, 0.0)] {
            assert_octaves(&output, seconds, share * octaves);
        }
        let first_change =
            output.iter().zip(probed(&[]).filter(&probe(1.0))).position(|(a, b)| *a != b);
        assert_eq!(first_change.is_some_and(|frame| (4801..4805).contains(&frame)), share > 0.0);
    }
}

#[test]
fn sources_add_in_octaves_stay_in_range_and_leave_the_cutoff_parameter_alone() {
    let values =
        [("lfo_depth", "1"), ("lfo_shape", "square"), ("env_depth", "0.5"), ("key_track", "100")];
    let mut rig = probed(&values);
    let output = rig.play(&probe(1.0), &[Event { frame: 0, action: Action::NoteOn(72) }]);
    assert_octaves(&output, 0.25, 2.5);
    assert_octaves(&output, 0.75, 0.5);

    rig.set(&[("lfo_depth", "5"), ("env_depth", "-2"), ("key_track", "0"), ("cutoff", "4k")]);
    let output = rig.filter(&probe(0.45));
    assert_octaves(&output, 0.3, (20_000.0 / CENTRE_HZ).log2());
    rig.set(&[("cutoff", "500")]);
    assert_octaves(&rig.filter(&probe(0.5)), 0.4, (20.0 / CENTRE_HZ).log2());
    assert_eq!(rig.instance.shown("cutoff").unwrap(), "500 Hz");
    assert_eq!(rig.processor.take_edits(), []);
}

#[test]
fn at_zero_depth_the_other_modulation_settings_change_nothing() {
    let input = noise(1, -6.0, 9000);
    let values = [
        ("lfo_rate", "40"),
        ("lfo_sync", "on"),
        ("lfo_shape", "s&h"),
        ("lfo_stereo", "180"),
        ("env_attack", "0.1"),
        ("env_gain", "24"),
        ("env_target", "drive"),
        ("lfo_target", "mix"),
        ("lfo_phase", "77"),
        ("key_glide", "900"),
    ];
    assert_eq!(Rig::new(&values).play_all(&input, &[]), Rig::new(&[]).play_all(&input, &[]));
}
