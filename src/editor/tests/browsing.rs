//! Trying presets without losing anything: the warning, the search, locks and stars.

use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use super::session::Session;
use crate::editor::Command;
use crate::params::{Id, state};

#[test]
fn no_way_to_a_preset_with_guard_off_loads_it_unasked() {
    let ways: [fn(&mut Session); 4] = [
        |session| session.click("Blast"),
        |session| session.enter("blast"),
        |session| session.press(Key::ArrowUp),
        |session| session.click("Previous preset"),
    ];
    let answers = [
        ("Cancel", ["Q 1.00", "On"]),
        ("Keep Guard on", ["Q 1000", "On"]),
        ("Load with Guard off", ["Q 1000", "Off"]),
    ];
    let mut session = Session::new(&[]);
    for (way, (answer, expected)) in ways.into_iter().flat_map(|way| answers.map(|it| (way, it))) {
        session.renew();
        let folder = session.home.path().join("Presets");
        std::fs::create_dir(&folder).unwrap();
        std::fs::write(
            folder.join("Blast.json"),
            r#"{"values": {"guard": "off", "resonance": 1000}}"#,
        )
        .unwrap();
        session.click("Preset");
        session.wait_for("⚠");
        way(&mut session);
        session.wait(0.1);
        assert!(
            session.shows("would play with Guard off") && session.log(Id::Resonance).is_empty()
        );
        session.click(answer);
        assert_eq!([Id::Resonance, Id::Guard].map(|id| session.shown(id)), expected);
        assert_eq!(session.shows("Guard off"), expected[1] == "Off");
    }
}

#[test]
fn however_many_are_tried_one_undo_gives_back_the_sound() {
    let mut session = Session::new(&[(Id::Cutoff, "333"), (Id::Drive, "5")]);
    let sound = |session: &Session| (Id::ALL.map(|id| session.shown(id)), session.title());
    let own = sound(&session);
    session.click("Preset");
    session.click("Drum Zap");
    session.press(Key::ArrowDown);
    assert_eq!(session.title(), "Kick Duck");
    session.click("Next preset");
    session.click("Telephone");
    session.ui.key_press_modifiers(Modifiers::COMMAND, Key::Z);
    session.wait(0.1);
    assert!(sound(&session) == own && session.bench.parameters().patch().wave.is_empty());
    assert!(session.shows("Telephone"));
}

#[test]
fn typing_searches_names_first_and_the_search_is_remembered() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    assert!(
        session.ui.get_by_label("Search").rect().right()
            < session.ui.get_by_label("Starred").rect().left()
    );
    session.enter("Kick Duck");
    assert!(session.title() == "Kick Duck" && !session.shows("Sidechain Duck"));
    session.click("Preset");
    assert!(session.shows("Sidechain Duck") && !session.shows("Wobble"));
    session.enter("wob");
    assert_eq!(session.title(), "Wobble");
}

#[test]
fn a_locked_control_says_so_outlasts_presets_and_is_saved() {
    let mut first = Session::new(&[(Id::Cutoff, "333")]);
    first.mailbox.command(Id::Cutoff, Command::Lock);
    first.wait(0.1);
    let mut session = Session::new(&[]);
    session.restore(&state::save(first.bench.parameters()));
    session.load("Wobble");
    assert_eq!([Id::Cutoff, Id::LfoSync].map(|id| session.shown(id)), ["333 Hz", "On"]);
    assert!(session.description("Cutoff").contains("Locked"));
    session.ui.get_by_label("Cutoff").click_secondary();
    session.wait(0.2);
    session.click("Unlock");
    session.load("Wobble");
    assert_eq!(session.shown(Id::Cutoff), "450 Hz");
}

#[test]
fn a_star_reaches_another_instance_and_can_be_searched_for() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    session.send(Event::PointerMoved(session.centre("Pump")));
    session.click("Star Pump");
    session.reopen();
    session.click("Preset");
    session.click("Starred");
    session.wait_for("Pump");
    assert!(!session.shows("Wobble") && session.title() == "Init");
}

#[test]
fn save_as_takes_a_description_and_a_folder_that_stays_inside() {
    let mut session = Session::new(&[]);
    session.load("Save as…");
    for text in ["Thud", "../Mine/Bass?", "For the verse."] {
        session.send(Event::Text(text.to_owned()));
        session.press(if text.ends_with('.') { Key::Enter } else { Key::Tab });
    }
    assert!(session.home.path().join("Presets/Mine/Bass_/Thud.json").is_file());
    let description = session.ui.get_by_label("Preset").accesskit_node().description();
    assert_eq!(description.as_deref(), Some("Thud. For the verse."));
}

#[test]
fn a_locked_notch_stays_a_notch_and_every_lock_can_be_seen() {
    let mut session = Session::new(&[(Id::Morph, "-50")]);
    [Id::Mode, Id::Gain].into_iter().for_each(|id| _ = session.mailbox.command(id, Command::Lock));
    session.open("Output");
    session.open("Keys");
    session.load("Wobble");
    assert_eq!(session.bench.parameters().settings().filters[0].shape(), 3.0);
    assert!(session.description("Output tab").ends_with("Locked against presets: Gain."));
    session.click("Preset");
    assert!(session.shows("2 locked") && session.shows("Gain, Mode"));
}

#[test]
fn previous_and_next_follow_the_search() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    session.send(Event::Text("vocal".to_owned()));
    session.press(Key::Escape);
    for _ in 0..5 {
        session.click("Next preset");
        assert!(session.title().contains("Vocal"), "{}", session.title());
    }
}

#[test]
fn the_curve_stays_in_sight_above_the_browser() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    session.wait(0.2);
    let graph = session.ui.get_by_label("Graph").rect();
    assert!(graph.height() > 140.0 && graph.bottom() < session.centre("Vary").y);
}
