//! Which keys are the editor's and which the DAW's, through the window and through the host.

use egui::{Event, Key, vec2};
use nice_plug_egui::KeyCapture;

use super::session::Session;
use crate::editor::Keystroke;
use crate::editor::keys::{held, press};
use crate::params::{Id, Recording};

const NAMES: [&str; 9] = [
    "Tab",
    "Enter",
    "Escape",
    "ArrowLeft",
    "ArrowRight",
    "ArrowUp",
    "ArrowDown",
    "Delete",
    "Backspace",
];
const LETTERS: [&str; 8] = [" ", "a", "c", "s", "v", "x", "y", "z"];
/// A host offers these with neither a name nor a character.
const FUNCTION_KEYS: [&str; 3] = ["F1", "F12", "F24"];

fn stroke(key: &'static str, has_command: bool, has_shift: bool) -> Keystroke {
    let name = NAMES.contains(&key).then_some(key);
    Keystroke { character: key.parse().ok(), name, has_shift, has_command }
}

/// The keys that the editor takes, after checking that both routes agree on every one.
fn taken(session: &Session, has_command: bool, has_shift: bool) -> Vec<&'static str> {
    let is_taken = |key: &&'static str| {
        let by_window = match session.key_rule().capture(held(has_command, has_shift)) {
            KeyCapture::CaptureKeys(keys) => keys.contains(&key.parse().unwrap()),
            KeyCapture::IgnoreKeys(keys) => !keys.contains(&key.parse().unwrap()),
            other => panic!("{other:?}"),
        };
        assert_eq!(session.mailbox.takes(&stroke(key, has_command, has_shift)), by_window, "{key}");
        by_window
    };
    NAMES.into_iter().chain(LETTERS).chain(FUNCTION_KEYS).filter(is_taken).collect()
}

#[test]
fn the_window_and_the_host_obey_one_rule_for_every_key() {
    let mut session = Session::new(&[]);
    let check = |session: &Session, plain: &[&str], with_command: &[&str]| {
        assert_eq!(taken(session, false, false), plain);
        assert_eq!(taken(session, false, true), plain);
        assert_eq!(taken(session, true, false), with_command);
        assert!(!taken(session, true, true).contains(&"s"));
    };
    check(&session, &["Tab"], &[]);
    session.drag("Cutoff", vec2(0.0, 30.0));
    check(&session, &NAMES[..7], &["z"]);
    session.open("LFO");
    session.click("LFO Drawn");
    check(&session, &NAMES, &["Delete", "Backspace", "z"]);

    let all = [&NAMES[..], &LETTERS].concat();
    let editing = ["ArrowLeft", "ArrowRight", "Delete", "Backspace", "a", "c", "v", "x"];
    session.click("Cutoff value");
    check(&session, &all, &[&editing[..], &["y", "z"]].concat());

    // In the browser undo is the sound's, and so the DAW's when there is no step.
    session.renew();
    session.click("Preset");
    check(&session, &[&NAMES[..], &LETTERS[1..]].concat(), &editing);
    session.send(Event::Text("wob".to_owned()));
    check(&session, &all, &editing);
}

#[test]
fn a_shortcut_that_goes_to_the_daw_does_nothing_in_the_editor() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    session.send(Event::Text("wobble".to_owned()));
    // egui would delete a word for the first, and load the best fit for the second.
    for key in [Key::W, Key::Enter] {
        session.send(press(key, egui::Modifiers { ctrl: true, ..held(true, false) }));
    }
    assert!(session.shows("wobble") && session.title() == "Init");
}

#[test]
fn undo_and_cut_work_by_way_of_the_host() {
    let mut session = Session::new(&[]);
    session.drag("Cutoff", vec2(0.0, 30.0));
    session.mailbox.type_key(stroke("z", true, false));
    session.wait(0.1);
    assert_eq!(session.shown(Id::Cutoff), "1.00 kHz");
    assert_eq!(taken(&session, true, true), ["y", "z"]);

    session.click("Cutoff value");
    session.mailbox.type_key(stroke("x", true, false));
    session.ui.step();
    let copied = egui::OutputCommand::CopyText("1.00 kHz".to_owned());
    assert_eq!(session.ui.output().platform_output.commands, [copied]);
}

fn press_undo(session: &mut Session) {
    let events: [Event; 1] = [press(Key::Z, held(true, false))];
    session.ui.input_mut().events.extend(events);
    session.wait(0.1);
}

#[test]
fn a_gesture_that_the_host_records_is_no_step_of_ours() {
    let words: [fn(&Recording, bool); 2] =
        [|it, is_on| it.set(Id::Cutoff, is_on), Recording::set_armed];
    for say in words {
        let mut session = Session::new(&[]);
        session.drag("Resonance", vec2(0.0, -30.0));
        session.drag("Cutoff", vec2(0.0, 30.0));
        session.bench.parameters().recording.set_rolling(true);
        say(&session.bench.parameters().recording, true);
        session.drag("Cutoff", vec2(0.0, 30.0));
        say(&session.bench.parameters().recording, false);
        let recorded = session.shown(Id::Cutoff);
        press_undo(&mut session);
        assert!(
            !taken(&session, true, false).contains(&"z")
                && session.shown(Id::Resonance) != "Q 1.00"
        );
        session.click("Undo");
        assert_eq!([Id::Cutoff, Id::Resonance].map(|id| session.shown(id)), [&recorded, "Q 1.00"]);
    }
}

#[test]
fn after_a_gesture_that_the_host_may_have_recorded_the_key_is_its_and_the_button_ours() {
    let mut session = Session::new(&[]);
    session.bench.parameters().recording.set_rolling(true);
    session.drag("Cutoff", vec2(0.0, 30.0));
    session.bench.parameters().recording.set_rolling(false);
    session.drag("Resonance", vec2(0.0, -30.0));
    (0..2).for_each(|_| press_undo(&mut session));
    assert!(session.shown(Id::Resonance) == "Q 1.00" && session.shown(Id::Cutoff) != "1.00 kHz");
    session.click("Undo");
    assert_eq!(session.shown(Id::Cutoff), "1.00 kHz");
}
