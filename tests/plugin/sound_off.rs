//! All Sound Off ends ringing, and interrupts nothing else.

use butterknife_host::{Action, Event, Message};

use crate::findings::audible;
use crate::music;
use crate::rig::{Rig, SECOND};
use crate::scene::{self, Scene, preset};
use crate::signal::*;

fn press(frame: usize, key: u8) -> Event {
    Event { frame, action: Action::NoteOn(key) }
}

const ALL_SOUND_OFF: Message = Message::Midi([0xB0, 120, 0]);

#[test]
fn all_sound_off_silences_everything_within_50_ms_without_a_click() {
    for circuit in ["clean", "ladder", "diode", "sallen-key"] {
        for (guard, q, more) in [
            ("on", "1000", ("filter_2", "series")),
            ("off", "1000", ("latency", "aligned")),
            ("off", "20", ("drive", "3")),
        ] {
            let values =
                [("circuit", circuit), ("guard", guard), ("resonance", q), ("cutoff", "110"), more];
            let mut rig = Rig::new(&values);
            rig.processor.schedule(SECOND / 4, ALL_SOUND_OFF);
            let input = [faded(&sine(110.0, -50.0, SECOND / 4)), vec![0.0; SECOND / 2]].concat();
            let output = rig.play(&input, &[press(0, 60)]);
            assert!(peak_db(&output[SECOND / 5..SECOND / 4]) > -70.0, "{values:?}");
            assert!(output[SECOND * 3 / 10..].iter().all(|&sample| sample == 0.0), "{values:?}");
            assert!(treble_db(&output[SECOND / 5..]) < peak_db(&output) - 90.0, "{values:?}");
            assert!(peak_db(&rig.filter(&input)) > -70.0, "{values:?} stays silent");
        }
    }
}

#[test]
fn all_sound_off_leaves_a_playing_track_and_the_next_note_alone() {
    let input = noise(1, -12.0, SECOND / 4);
    for values in [&[("resonance", "5")][..], &[("resonance", "1000"), ("bypass", "on")]] {
        let mut rig = Rig::new(values);
        rig.processor.schedule(5000, ALL_SOUND_OFF);
        assert!(rig.filter(&input) == Rig::new(values).filter(&input));
    }
    let mut rig = preset("Singing Ladder").rig();
    rig.processor.schedule(5000, ALL_SOUND_OFF);
    let output = rig.play(&[0.0; SECOND / 4], &[press(0, 60), press(5001, 67)]);
    assert!(output[5000..].chunks(500).all(|chunk| peak_db(chunk) > -30.0));
}

#[test]
fn under_a_playing_track_it_changes_no_sound() {
    let hum = Scene::of(&[("cutoff", "60"), ("morph", "-50"), ("resonance", "100")], &[]);
    let input: Vec<f32> =
        sine(60.0, -20.0, SECOND / 2).iter().zip(&*music::PAD).map(|(a, b)| a + b).collect();
    for scene in [&hum].into_iter().chain(scene::all()) {
        let mut rig = scene.rig();
        rig.processor.schedule(SECOND / 4, ALL_SOUND_OFF);
        assert!(audible(rig.filter(&input)) == scene.rig().filter(&input), "{}", scene.name);
    }
}

#[test]
fn a_sound_that_comes_during_the_fade_is_whole() {
    let hit = &music::BEAT[..SECOND / 4];
    let input = [hit, &[0.0; SECOND / 25], hit].concat();
    let values = [("resonance", "1000"), ("slope", "12"), ("mix", "50")];
    let mut rig = Rig::new(&values);
    rig.processor.schedule(hit.len(), ALL_SOUND_OFF);
    let found = rig.filter(&at_peak(&input, -50.0));
    assert!(null_db(&found[hit.len() + SECOND / 25..], &found[..hit.len()]) < -60.0);
}
