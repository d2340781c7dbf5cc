//! Undo, A/B and the user's own presets.

use egui::{Event, Key, Modifiers, vec2};

use super::session::Session;
use crate::editor::keys::Claim;
use crate::params::{Id, state};
use crate::presets::factory;

#[test]
fn one_gesture_or_one_preset_is_one_step_and_automation_is_none() {
    let mut session = Session::new(&[]);
    let sound = |session: &Session| (Id::ALL.map(|id| session.shown(id)), session.title());
    let mut sounds = vec![sound(&session)];
    let steps: [fn(&mut Session); 5] = [
        |session| session.drag("Handle", vec2(-171.0, -92.0)),
        |session| session.wheel("Drive", 5),
        |session| session.click("Guard"),
        |session| session.load("Wobble"),
        |session| session.drag("Cutoff", vec2(0.0, -30.0)),
    ];
    for step in steps {
        step(&mut session);
        sounds.push(sound(&session));
    }
    for expected in sounds.iter().rev().skip(1).chain([&sounds[0]]) {
        session.click("Undo");
        assert_eq!(sound(&session), *expected);
    }
    for expected in &sounds[1..] {
        session.click("Redo");
        assert_eq!(sound(&session), *expected);
    }

    session.bench.set(&[(Id::Gain, "3")]);
    session.click("Undo");
    assert_eq!([Id::Cutoff, Id::Gain].map(|id| session.shown(id)), ["450 Hz", "+3.0 dB"]);
    assert!(session.log(Id::Cutoff).split_inclusive(')').all(|gesture| gesture == "(=)"));
}

#[test]
fn the_usual_keys_undo_and_redo_and_a_new_edit_ends_the_way_forward() {
    let mut session = Session::new(&[]);
    session.click("Guard");
    let (undo, redo) = (Modifiers::COMMAND, Modifiers::COMMAND | Modifiers::SHIFT);
    let presses = [
        (Modifiers::NONE, Key::Z, "Off"),
        (undo, Key::Z, "On"),
        (redo, Key::Z, "Off"),
        (undo, Key::Z, "On"),
        (undo, Key::Y, "Off"),
        (undo, Key::Z, "On"),
    ];
    for (modifiers, key, expected) in presses {
        session.ui.key_press_modifiers(modifiers, key);
        session.wait(0.1);
        assert_eq!(session.shown(Id::Guard), expected);
    }
    session.click("Bypass");
    session.click("Redo");
    assert_eq!(session.shown(Id::Guard), "On");
}

#[test]
fn steps_outlast_the_window_but_not_the_loading_of_a_project() {
    let mut session = Session::new(&[]);
    session.click("Guard");
    session.click("Bypass");
    session.reopen();
    session.click("Undo");
    assert_eq!(session.shown(Id::Bypass), "Off");
    session.restore(&state::save(session.bench.parameters()));
    session.click("Undo");
    assert_eq!(session.shown(Id::Guard), "Off");
}

#[test]
fn both_sides_are_saved_and_a_copy_can_be_undone() {
    let mut first = Session::new(&[(Id::Cutoff, "200")]);
    first.click("Side B");
    assert_eq!(first.shown(Id::Cutoff), "200 Hz");
    first.load("Wobble");

    let mut session = Session::new(&[]);
    session.restore(&state::save(first.bench.parameters()));
    let mut after = |clicks: &[&str]| {
        clicks.iter().for_each(|label| session.click(label));
        format!("{}, {}", session.shown(Id::Cutoff), session.title())
    };
    assert_eq!(after(&["Side B"]), "450 Hz, Wobble");
    assert_eq!(after(&["Side A"]), "200 Hz, Init *");
    assert_eq!(after(&["Copy", "Side B"]), "200 Hz, Init *");
    assert_eq!(after(&["Undo"]), "450 Hz, Wobble");
    assert_eq!(after(&["Redo", "Side A", "Undo", "Side B"]), "450 Hz, Wobble");
}

#[test]
fn a_preset_sets_every_sound_parameter_and_is_marked_once_edited() {
    let mut session = Session::new(&[(Id::Bypass, "on"), (Id::KeyTrack, "40")]);
    session.bench.parameters().view().size = Some([999.0, 666.0]);
    session.load("Wobble");
    let logs = [Id::Cutoff, Id::KeyTrack, Id::Spread, Id::Bypass].map(|id| session.log(id));
    assert_eq!(logs, ["(=)", "(=)", "", ""]);
    assert_eq!(
        [Id::Cutoff, Id::KeyTrack, Id::Bypass].map(|id| session.shown(id)),
        ["450 Hz", "0 %", "On"]
    );
    assert_eq!(session.bench.parameters().view().size, Some([999.0, 666.0]));

    assert_eq!(session.title(), "Wobble");
    session.wheel("Drive", 1);
    assert_eq!(session.title(), "Wobble *");
    session.click("Next preset");
    assert_eq!(session.title(), "Pump");
    factory::all().for_each(|_| session.click("Previous preset"));
    assert_eq!(session.title(), "Pump");
}

impl Session {
    fn save_as(&mut self, name: &str) {
        self.load("Save as…");
        assert_eq!(self.claim(), Claim::Typing);
        self.enter(name);
    }

    fn files(&self) -> Vec<String> {
        let files = std::fs::read_dir(self.home.path().join("Presets")).unwrap();
        let mut names: Vec<_> =
            files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[test]
fn a_preset_is_saved_renamed_and_deleted_and_nothing_is_lost_unasked() {
    let mut session = Session::new(&[(Id::Cutoff, "333")]);
    session.save_as("a/b c");
    assert_eq!(
        (session.title().as_str(), session.files()),
        ("a/b c", vec!["a_b c.json".to_owned()])
    );

    for (answer, expected) in [("Cancel", "333 Hz"), ("Replace", "555 Hz")] {
        session.bench.set(&[(Id::Cutoff, "555")]);
        session.save_as("A/B C");
        session.click(answer);
        session.press(Key::Escape);
        session.click("Next preset");
        session.click("Previous preset");
        assert_eq!(session.shown(Id::Cutoff), expected);
    }

    session.load("Rename a_b c.json");
    session.enter("CON");
    assert_eq!((session.title().as_str(), session.files()), ("CON", vec!["CON_.json".to_owned()]));
    // Enter alone must not delete.
    session.load("Delete CON_.json");
    session.press(Key::Enter);
    assert_eq!(session.files().len(), 1);
    session.load("Delete CON_.json");
    session.click("Delete");
    assert!(session.files().is_empty());
}

#[test]
fn each_side_has_its_own_steps_and_changing_sides_is_none() {
    let mut session = Session::new(&[]);
    session.load("Wobble");
    session.click("Side B");
    session.load("Pump");
    let mut after = |clicks: &[&str]| {
        clicks.iter().for_each(|label| session.click(label));
        (session.bench.parameters().view().is_on_b, session.title())
    };
    assert_eq!(after(&["Undo", "Undo"]), (true, "Wobble".to_owned()));
    assert_eq!(after(&["Side A", "Undo"]), (false, "Init".to_owned()));
    assert_eq!(after(&["Side B", "Redo"]), (true, "Pump".to_owned()));
}

impl Session {
    /// Puts presets in the user's folder, each a file, a name and a cutoff.
    fn receive(&mut self, presets: &[[&str; 3]], awaited: &str) {
        for [file, name, cutoff] in presets {
            let path = self.home.path().join("Presets").join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            let json = format!(r#"{{"name": "{name}", "values": {{"cutoff": "{cutoff}"}}}}"#);
            std::fs::write(path, json).unwrap();
        }
        self.click("Preset");
        self.wait_for(awaited);
    }
}

#[test]
fn twins_are_told_apart_stepped_through_and_saved_over_one_at_a_time() {
    let mut session = Session::new(&[]);
    session.receive(&[["Bass.json", "Bass", "100"], ["Bass v2.json", "Bass", "200"]], "v2");
    session.click("Bass (Bass.json)");
    session.press(Key::Escape);
    let labels = [("Bass (Bass.json)", "Next preset"), ("Bass (Bass v2.json)", "Previous preset")];
    for (twin, (label, to_other)) in ["200 Hz", "555 Hz"].into_iter().zip(labels) {
        assert_eq!(session.title(), label);
        session.bench.set(&[(Id::Cutoff, if twin == "200 Hz" { "555" } else { "777" })]);
        session.save_as("Bass");
        assert!(session.shows(&format!("Replace your preset “{label}”?")));
        session.click("Replace");
        session.click(to_other);
        assert_eq!(session.shown(Id::Cutoff), twin);
    }
    assert_eq!(session.files(), ["Bass v2.json", "Bass.json"]);
}

#[test]
fn a_pack_is_a_group_and_a_search_finds_presets_in_any() {
    let mut session = Session::new(&[]);
    session.receive(&[["Pack/Bass/a.json", "Thud", "100"], ["b.json", "Ping", "200"]], "Thud");
    assert!(session.shows("PACK / BASS"));
    assert_eq!(session.claim(), Claim::Browsing);
    session.send(Event::Text("BASS".to_owned()));
    assert_eq!(session.claim(), Claim::Typing);
    assert!(session.shows("Thud") && session.shows("Mono Bass") && !session.shows("Ping"));
    session.enter(" thu");
    assert_eq!([session.title(), session.shown(Id::Cutoff)], ["Thud", "100 Hz"]);
}

#[test]
fn a_failure_to_save_says_why_and_keeps_the_name() {
    let mut session = Session::new(&[]);
    std::fs::write(session.home.path().join("Presets"), "").unwrap();
    session.save_as("Mine");
    assert!(session.shows("That failed: ") && session.shows("Mine"));
    std::fs::remove_file(session.home.path().join("Presets")).unwrap();
    session.click("Save");
    assert_eq!(session.files(), ["Mine.json"]);
}

#[test]
fn files_from_elsewhere_appear_and_only_the_rows_in_sight_are_built() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    let folder = session.home.path().join("Presets");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(folder.join("bad.json"), "{").unwrap();
    session.wait_for("bad.json");
    session.send(Event::PointerMoved(session.centre("bad.json")));
    assert!(session.shows("The file ends too soon."));

    (0..2000).for_each(|n| {
        std::fs::write(folder.join(format!("n{n:04}.json")), r#"{"values": {}}"#).unwrap()
    });
    session.wait_for("n0000");
    assert!(session.texts().iter().filter(|text| text.0.starts_with("n0")).count() < 20);
}

#[test]
fn the_version_shows_clear_of_the_buttons_in_the_smallest_window() {
    use egui_kittest::kittest::Queryable;

    let session = Session::sized(crate::editor::size::MIN_SIZE.into(), &[]);
    let texts = session.texts();
    let (_, place) = texts.iter().find(|(text, _)| text == env!("CARGO_PKG_VERSION")).unwrap();
    assert!(place.right() < session.ui.get_by_label("Undo").rect().left());
}

#[test]
fn a_misread_file_is_marked_until_it_is_saved_over() {
    let mut session = Session::new(&[]);
    let file = session.home.path().join("Presets/Mine.json");
    std::fs::create_dir(file.parent().unwrap()).unwrap();
    std::fs::write(&file, r#"{"author": "Me", "type": "Comb", "values": {"mix": 50}}"#).unwrap();
    session.click("Preset");
    session.wait_for("Mine");
    assert!(session.shows("⚠"));
    session.press(Key::ArrowUp);
    assert_eq!(session.shown(Id::Mix), "50 %");
    assert!(session.shows("Ignored: “type” (it belongs in “values”)."));

    session.click("Save as…");
    session.wait(0.2);
    session.press(Key::Enter);
    session.wait(0.2);
    session.click("Replace");
    session.click("Preset");
    session.wait_for("Yours are kept");
    assert!(!session.shows("⚠") && std::fs::read_to_string(file).unwrap().contains("author"));
}
