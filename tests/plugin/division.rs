//! Routes to Division, which change a synced LFO's speed and keep it on the grid.

use butterknife_host::{Message, Transport};

use crate::findings::audible;
use crate::music;
use crate::rig::{Rig, SECOND, Values};
use crate::scene::Scene;
use crate::signal::*;

/// An LFO on Volume, with a `source` on its Division at the full amount.
fn wobble(lfo: &str, source: &str, values: Values) -> Rig {
    let [sync, division] = ["sync", "division"].map(|name| format!("{lfo}_{name}"));
    let routed =
        [("mix", "0"), ("volume", "50"), ("route_1", "50"), ("route_2", "100"), (&sync, "on")];
    let mut rig = Scene::of(&routed, &[(lfo, "volume"), (source, &division)]).rig();
    rig.set(values);
    rig
}

/// The LFO's wave, as the gain that it gives.
fn wave(rig: &mut Rig, frames: usize) -> Vec<f32> {
    audible(rig.filter(&vec![1.0; frames]))
}

#[test]
fn a_route_doubles_the_speed_whole_times_and_stops_at_the_ends() {
    // The whole travel is nine doublings, so each takes 11.1 %.
    let cases = [
        ("1/4", "100", "5", "1/4"),
        ("1/4", "100", "6", "1/8"),
        ("1/4 T", "100", "24", "1/16 T"),
        ("1/4 D", "-100", "11", "1/2 D"),
        ("1/2", "-100", "22", "2 bars"),
        ("8 bars", "100", "100", "1/64"),
        ("1/8", "100", "100", "1/64"),
        ("1/8 T", "100", "100", "1/32 T"),
    ];
    for lfo in ["lfo", "lfo_2"] {
        let key = format!("{lfo}_division");
        for (division, amount, turned, expected) in cases {
            let values = [(&*key, division), ("route_2", amount), ("macro_1", turned)];
            let found = wave(&mut wobble(lfo, "macro_1", &values), SECOND / 2);
            let expected = wave(&mut wobble(lfo, "macro_1", &[(&key, expected)]), SECOND / 2);
            assert!(null_db(&found, &expected) < -120.0, "{values:?}");
        }
    }
}

#[test]
fn after_a_change_the_phase_is_the_songs_at_every_block_size() {
    let expected = wave(&mut wobble("lfo", "macro_1", &[("lfo_division", "1/16")]), SECOND);
    let [found, other] = [512, 37].map(|block| {
        let mut rig = wobble("lfo", "macro_1", &[]);
        let events = rig.events(10_101, &[("macro_1", "22")]);
        rig.render(vec![vec![1.0; SECOND]; 2], &events, || block).remove(0)
    });
    assert!(null_db(&found[SECOND / 3..], &expected[SECOND / 3..]) < -120.0);
    assert!(null_db(&found, &other) < -120.0);
}

#[test]
fn every_pass_agrees_and_no_change_clicks() {
    let values = [("lfo_sync", "on"), ("lfo_depth", "2"), ("cutoff", "400"), ("route_1", "30")];
    let scene = Scene::of(&values, &[("lfo_2", "lfo_division")]).with(&[("lfo_2_sync", "on")]);
    let (mut rig, input) = (scene.rig(), music::dark(&music::BASS));
    let [first, second] = [(); 2].map(|()| {
        rig.processor.transport = Some(Transport::playing(120.0, 5.0));
        audible(rig.filter(&input))
    });
    assert!(null_db(&second[SECOND / 10..], &first[SECOND / 10..]) < -80.0);
    assert!(treble_db(&first) < -70.0, "{}", treble_db(&first));
}

/// The wheel passes the middle between one doubling and two from 21 to 22.
#[test]
fn a_source_that_trembles_on_a_boundary_does_not_flutter() {
    let play = |positions: [u8; 2]| {
        let mut rig = wobble("lfo", "mod_wheel", &[]);
        for step in 0..20 {
            rig.processor
                .schedule(step * SECOND / 20, Message::Midi([0xB0, 1, positions[step % 2]]));
        }
        wave(&mut rig, SECOND)
    };
    assert!(null_db(&play([21, 22]), &play([21, 21])) < -120.0);
    assert!(null_db(&play([21, 24]), &play([21, 21])) > -20.0);
}

#[test]
fn a_macro_that_rests_just_past_a_boundary_settles_as_in_a_fresh_instance() {
    let mut turned = wobble("lfo", "macro_1", &[]);
    let events = turned.events(100, &[("macro_1", "6")]);
    let found = turned.play(&vec![1.0; 2 * SECOND], &events);
    let expected = wave(&mut wobble("lfo", "macro_1", &[("macro_1", "6")]), 2 * SECOND);
    assert!(null_db(&found[3 * SECOND / 2..], &expected[3 * SECOND / 2..]) < -120.0);
}

#[test]
fn a_cycle_that_runs_once_takes_the_new_speed_and_stays_ended() {
    let once = [("lfo_once", "on"), ("lfo_shape", "saw up"), ("lfo_division", "1/4")];
    let expected =
        wave(&mut wobble("lfo", "macro_1", &[once[0], once[1], ("lfo_division", "1/8")]), SECOND);
    let mut rig = wobble("lfo", "macro_1", &[&once[..], &[("macro_1", "11")]].concat());
    let events = rig.events(SECOND / 2, &[("route_2", "-100"), ("macro_1", "44")]);
    assert!(null_db(&rig.play(&vec![1.0; SECOND], &events), &expected) < -120.0);
}
