//! Playback equals the bounce.

use butterknife_host::{Message, Transport};

use crate::findings::{Findings, audible};
use crate::music;
use crate::rig::{Rig, SECOND};
use crate::scene::{self, Scene};
use crate::signal::*;

/// How well playback from the second bar nulls against a bounce from the first, once the filter has
/// forgotten its start. The tempo is 120 BPM.
fn playback_against_bounce_db(rig: impl Fn() -> Rig) -> f64 {
    let song = at_peak(&music::BEAT.repeat(4), -30.0);
    let bounce = audible(rig().filter(&song));
    let mut late = rig();
    late.processor.transport = Some(Transport::playing(120.0, 4.0));
    let playback = late.filter(&song[2 * SECOND..]);
    null_db(&playback[3 * SECOND / 2..], &bounce[7 * SECOND / 2..])
}

#[test]
fn playback_from_the_middle_equals_the_bounce_while_each_rate_stands_still() {
    let moves_a_rate = |source: &str, target: &str| {
        target.ends_with("_rate") && ["lfo", "lfo_2", "envelope"].contains(&source)
    };
    let mut findings = Findings::default();
    for scene in scene::all().filter(|scene| !scene.rings_on()) {
        // Once is meant to play from wherever the transport starts, and Hits from the last hit. Hold
        // counts in steps from the start of the sound, as the manual says.
        let scene = scene.without_routes(moves_a_rate).with(&[
            ("lfo_once", "off"),
            ("lfo_2_once", "off"),
            ("lfo_hits", "0"),
            ("lfo_2_hits", "0"),
            ("env_hold", "0"),
            ("env_release", "80"),
            ("env_attack", "5"),
        ]);
        findings.note(&scene.name, playback_against_bounce_db(|| scene.rig()), -80.0);
    }
    findings.judge();
}

#[test]
fn an_lfo_starts_from_the_rate_that_a_standing_route_gives_it() {
    let mut findings = Findings::default();
    for source in ["macro_1", "mod_wheel"] {
        for (lfo, rate) in [("lfo", "lfo_rate"), ("lfo_2", "lfo_2_rate")] {
            let values = [(rate, "2"), ("macro_1", "50"), ("route_1", "25"), ("route_2", "20")];
            let scene = Scene::of(&values, &[(source, rate), (lfo, "cutoff")]);
            let rig = || {
                let mut rig = scene.rig();
                let transport = rig.processor.transport.take();
                rig.processor.schedule(0, Message::Midi([0xB0, 1, 64]));
                rig.filter(&[0.0; SECOND / 10]);
                rig.processor.transport = transport;
                rig
            };
            findings.note(format!("{source} on {rate}"), playback_against_bounce_db(rig), -100.0);
        }
    }
    findings.judge();
}
