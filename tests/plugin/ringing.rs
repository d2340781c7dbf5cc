//! Under the guard a ring is dependable: a hard hit leaves as much as a soft one, and none lasts long.

use butterknife_host::{Action, Event, Format};

use crate::findings::Findings;
use crate::music;
use crate::rig::{CIRCUITS, RATE, Rig, SECOND, Values, forms};
use crate::scene::{self, Scene};
use crate::signal::*;

/// The level of the ring from 50 to 150 ms after a hit has ended.
fn ring_db(values: Values, hit: &[f32], peak_dbfs: f64) -> f64 {
    let input = [at_peak(hit, peak_dbfs), vec![0.0; SECOND * 3 / 20]].concat();
    rms_db(&Rig::at(RATE, 1, values).filter(&input)[hit.len() + SECOND / 20..])
}

#[test]
fn a_harder_hit_leaves_no_less_ring() {
    let (tick, kick) = (&music::TICK[..SECOND / 20], &music::KICK[..SECOND / 4]);
    let cases =
        [(tick, "1k", "1000"), (tick, "300", "100"), (kick, "60", "30"), (kick, "60", "1000")];
    let mut findings = Findings::default();
    for (hit, cutoff, q) in cases {
        for [(_, mode), (_, slope)] in forms() {
            let first = [("mode", mode), ("slope", slope), ("cutoff", cutoff), ("resonance", q)];
            let second = [
                ("filter_2", "series"),
                ("cutoff", "20k"),
                ("mode_2", mode),
                ("slope_2", slope),
                ("cutoff_2", cutoff),
                ("resonance_2", q),
            ];
            // One section has no other to ring on in. It does worst on the recorded kick, whose pitch
            // falls through the cutoff. The manual gives that figure.
            let is_recorded_kick = music::recordings().is_some() && (cutoff, q) == ("60", "30");
            let limit_db = match slope {
                "12" if is_recorded_kick => 27.0,
                "12" => 15.0,
                _ => 6.0,
            };
            for values in [&first[..], &second] {
                let rings = (-7..=0).map(|step| ring_db(values, hit, 6.0 * f64::from(step)));
                let rings: Vec<f64> = rings.collect();
                assert!(rings[7] > -60.0, "{rings:?}: {values:?}");
                findings.note(format!("{values:?}"), largest_drop(rings), limit_db);
            }
        }
    }
    findings.judge();
}

#[test]
fn a_ring_is_left_for_four_seconds_of_silence_and_is_gone_by_eight() {
    let cases: [Values; 7] = [
        &[],
        &[("slope", "48"), ("gain", "24"), ("cutoff", "200")],
        &[("slope", "12"), ("mode", "hp"), ("response", "analog")],
        &[("filter_2", "series"), ("cutoff_2", "20"), ("resonance_2", "1000")],
        &[("drive", "36"), ("drive_position", "after"), ("latency", "aligned")],
        &[("circuit", "ladder"), ("resonance", "30")],
        &[("circuit", "sallen-key"), ("resonance", "30")],
    ];
    for more in cases {
        let mut rig = Rig::new(&[&[("cutoff", "20"), ("resonance", "1000")], more].concat());
        rig.filter(&faded(&[music::BEAT.clone(), sine(20.0, -6.0, SECOND)].concat()));
        let tail = rig.processor.tail().unwrap().unwrap();
        let output = rig.filter(&vec![0.0; 12 * SECOND]);
        let [before_db, after_db] = [3, 8].map(|second| peak_db(&output[second * SECOND..]));
        assert!(before_db > -70.0 && after_db < -120.0, "{before_db}, {after_db} dBFS: {more:?}");
        assert!(tail < 10 * SECOND && peak_db(&output[tail..]) < -120.0, "{tail}: {more:?}");
        assert!(more.len() > 2 || treble_db(&output[3 * SECOND..7 * SECOND]) < -100.0, "{more:?}");
    }
}

#[test]
fn a_sound_that_comes_during_the_fade_rings_in_full_at_every_block_size() {
    let values = [("cutoff", "100"), ("resonance", "1000"), ("slope", "12")];
    let hit = at_peak(&music::KICK[..SECOND / 4], -40.0);
    let input = [hit.clone(), vec![0.0; 7 * SECOND], hit.clone(), vec![0.0; SECOND]].concat();
    let [output, other] = [512, 77].map(|block| {
        Rig::at(RATE, 1, &values).render(vec![input.clone()], &[], || block).remove(0)
    });
    assert!(output == other);
    assert!(null_db(&output[hit.len() + 7 * SECOND..], &output[..hit.len() + SECOND]) < -100.0);
}

#[test]
fn hiss_is_silence_and_a_faded_ring_may_sleep() {
    let values = [("cutoff", "20"), ("resonance", "1000")];
    for (floor_dbfs, sleeps) in [(-90.0, false), (-1000.0, true)] {
        let mut rig = Rig::of(Format::Clap, &values);
        rig.filter(&music::BEAT);
        let output = rig.filter(&noise(1, floor_dbfs, 12 * SECOND));
        assert!(peak_db(&output[3 * SECOND..]) > -30.0 && peak_db(&output[8 * SECOND..]) < -60.0);
        assert_eq!(rig.processor.may_sleep(), sleeps);
    }
}

#[test]
fn neither_an_unguarded_ring_nor_a_held_note_fades() {
    let mut unguarded = Rig::new(&[("cutoff", "20"), ("resonance", "1000"), ("guard", "off")]);
    unguarded.filter(&music::BEAT);
    assert!(peak_db(&unguarded.filter(&vec![0.0; 8 * SECOND])[7 * SECOND..]) > 0.0);

    let routed =
        [("circuit", CIRCUITS[0]), ("resonance", "1000"), ("cutoff", "110"), ("env_amount", "1")];
    let note = Event { frame: 0, action: Action::NoteOn(60) };
    let sung = Rig::new(&routed).play(&vec![0.0; 8 * SECOND], &[note]);
    assert!(peak_db(&sung[7 * SECOND..]) > -20.0);
}

#[test]
fn a_guarded_tail_is_under_ten_seconds_at_any_setting() {
    let longest = [
        ("cutoff", "20"),
        ("resonance", "1000"),
        ("slope", "48"),
        ("resonance_2", "1000"),
        ("slope_2", "48"),
        ("level_2", "24"),
        ("drive", "36"),
        ("gain", "24"),
        ("key_track", "100"),
        ("key_glide", "2000"),
        ("latency", "aligned"),
    ];
    let sallen_key = [("circuit", "sallen-key"), ("filter_2", "series"), ("lfo_amount", "9")];
    let both = Scene::of(&sallen_key, &[]);
    for scene in scene::RANDOM.iter().chain([&both]) {
        let tail = scene.with(&longest).rig().processor.tail().unwrap().unwrap();
        assert!(tail < 10 * SECOND, "{tail}: {}", scene.name);
    }
    for hz in ["20", "300", "3k"] {
        let tuned = [("cutoff", hz), ("cutoff_2", hz), ("filter_2", "series"), ("mode_2", "lp")];
        let mut rig = Rig::at(RATE, 1, &[&longest[..], &tuned].concat());
        let tail = rig.processor.tail().unwrap().unwrap();
        rig.filter(&at_peak(&music::BEAT, 0.0));
        let output = rig.filter(&vec![0.0; tail + SECOND / 4]);
        assert!(
            peak_db(&output[4 * SECOND..]) > -60.0 && peak_db(&output[tail..]) < -120.0,
            "{hz}"
        );
    }
}
