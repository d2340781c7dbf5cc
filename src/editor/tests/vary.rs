//! What Vary moves, and what it leaves alone.

use egui::Key;

use super::session::Session;
use crate::params::Id;

impl Session {
    fn travels(&self) -> [f32; Id::ALL.len()] {
        Id::ALL.map(|id| self.bench.parameters().get(id).travel())
    }

    /// Clicks Vary, and returns what has moved.
    fn vary(&mut self) -> Vec<Id> {
        let before = self.travels();
        self.click("Preset");
        self.click("Vary");
        self.press(Key::Escape);
        let after = self.travels();
        assert!(after.iter().zip(before).all(|(after, before)| (after - before).abs() <= 0.051));
        Id::ALL.into_iter().filter(|&id| after[id as usize] != before[id as usize]).collect()
    }
}

#[test]
fn it_moves_what_is_in_use_a_little_as_one_step_and_respects_locks() {
    let values = [
        (Id::Resonance, "3"),
        (Id::LfoDepth, "2"),
        (Id::Drive, "9"),
        (Id::Gain, "-3"),
        (Id::Morph, "20"),
    ];
    let mut session = Session::new(&values);
    let before = session.travels();
    session.lock(Id::Drive);
    session.lock(Id::Mode);
    assert_eq!(session.vary(), [Id::Cutoff, Id::Resonance, Id::LfoDepth, Id::LfoRate]);
    session.click("Undo");
    assert!(session.travels().iter().zip(before).all(|(now, before)| (now - before).abs() < 1e-6));
}

#[test]
fn a_gate_stays_silent_and_a_notch_stays_on_its_hum() {
    let mut session = Session::new(&[]);
    for (preset, expected) in [("Trance Gate", Id::Cutoff), ("Hum Notch", Id::Resonance)] {
        session.load(preset);
        assert_eq!(session.vary(), [expected]);
    }
    session.renew();
    session.bench.set(&[(Id::Volume, "80"), (Id::LfoSync, "on")]);
    session.modulate(Id::Volume, "LFO");
    assert_eq!(session.vary(), [Id::Cutoff]);
}

#[test]
fn it_leaves_an_end_a_centre_and_a_pure_shape_alone() {
    let values = [
        (Id::Cutoff, "20k"),
        (Id::Mix, "50"),
        (Id::Pan, "-100"),
        (Id::Morph, "50"),
        (Id::Drive, "9"),
    ];
    assert_eq!(Session::new(&values).vary(), [Id::Drive]);
}

#[test]
fn it_detunes_nothing_that_follows_the_keys() {
    let values = [
        (Id::Filter2, "series"),
        (Id::KeyTrack, "60"),
        (Id::Follow2, "70"),
        (Id::Spread, "1"),
        (Id::Resonance, "9"),
    ];
    assert_eq!(Session::new(&values).vary(), [Id::Resonance]);
    let mut session = Session::new(&[(Id::Filter2, "series")]);
    session.modulate(Id::Cutoff2, "Key");
    session.bench.set(&[(Id::Route1, "60")]);
    assert_eq!(session.vary(), [Id::Cutoff]);
}

#[test]
fn a_gate_that_overshoots_silence_stays_shut() {
    let mut session = Session::new(&[(Id::Volume, "80"), (Id::LfoSync, "on")]);
    session.modulate(Id::Volume, "LFO");
    session.bench.set(&[(Id::Route1, "83")]);
    assert_eq!(session.vary(), [Id::Cutoff]);
}
