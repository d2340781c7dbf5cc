//! Adding, moving and removing the second filter.

use egui::accesskit::Action;
use egui::{Event, Modifiers, vec2};

use super::session::Session;
use crate::params::Id;

#[test]
fn the_panel_shows_the_filter_that_was_touched_last() {
    let mut session = Session::new(&[]);
    assert!(session.shows("+ Filter 2") && !session.shows("Follow"));
    session.click("Add Filter 2");
    assert!(session.shown(Id::Filter2) == "Series" && session.shows("Follow"));
    assert!(session.description("Graph").contains("Then: High-pass"));
    session.click("Handle");
    assert!(!session.shows("Follow"));
    session.drag("Handle 2", vec2(85.5, 0.0));
    assert!(session.shows("Follow"));
    assert_eq!([Id::Cutoff, Id::Cutoff2].map(|id| session.shown(id)), ["1.00 kHz", "200 Hz"]);
    session.act("Filter 2", Action::Decrement, None);
    assert!(session.shows("+ Filter 2") && !session.shows("Follow"));
}

#[test]
fn a_modifier_drags_both_in_one_step() {
    let mut session = Session::new(&[(Id::Filter2, "series")]);
    session.send(Event::ModifiersChanged(Modifiers::COMMAND));
    session.drag("Handle", vec2(85.5, 0.0));
    assert_eq!([Id::Cutoff, Id::Cutoff2].map(|id| session.shown(id)), ["2.00 kHz", "200 Hz"]);
    session.click("Undo");
    assert_eq!([Id::Cutoff, Id::Cutoff2].map(|id| session.shown(id)), ["1.00 kHz", "100 Hz"]);
}

#[test]
fn dragging_both_into_a_corner_and_back_changes_nothing() {
    let values = [(Id::Filter2, "series"), (Id::Resonance, "3"), (Id::Resonance2, "1.5")];
    let mut session = Session::new(&values);
    session.send(Event::ModifiersChanged(Modifiers::COMMAND));
    let home = session.centre("Handle");
    session.hold_and_move("Handle", vec2(-600.0, 300.0));
    session.button(home, false);
    let ids = [Id::Cutoff, Id::Cutoff2, Id::Resonance, Id::Resonance2];
    assert_eq!(ids.map(|id| session.shown(id)), ["1.00 kHz", "100 Hz", "Q 3.00", "Q 1.50"]);
}

#[test]
fn of_two_handles_in_one_place_the_selected_one_is_dragged() {
    for (choice, expected) in [("1", ["2.00 kHz", "1.00 kHz"]), ("2", ["1.00 kHz", "2.00 kHz"])] {
        let mut session = Session::new(&[(Id::Filter2, "series"), (Id::Cutoff2, "1k")]);
        session.click(&format!("Show filter {choice}"));
        session.drag("Handle", vec2(85.5, 0.0));
        assert_eq!([Id::Cutoff, Id::Cutoff2].map(|id| session.shown(id)), expected);
    }
}

#[test]
fn the_peaks_label_keeps_clear_of_both_handles() {
    let values = [
        (Id::Filter2, "parallel"),
        (Id::Resonance, "100"),
        (Id::Cutoff2, "1.7k"),
        (Id::Resonance2, "20"),
    ];
    let session = Session::new(&values);
    let label = session.texts().into_iter().find(|(text, _)| text.starts_with('▲')).unwrap().1;
    assert!(
        ["Handle", "Handle 2"].iter().all(|it| label.distance_to_pos(session.centre(it)) > 14.0)
    );
}
