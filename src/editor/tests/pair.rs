//! Adding, moving and removing the second filter.

use egui::accesskit::Action;
use egui::{Event, Modifiers, vec2};

use super::session::Session;
use crate::params::Id;

#[test]
fn the_panel_shows_the_filter_that_was_touched_last() {
    let mut session = Session::new(&[]);
    assert!(session.shows("+ Filter 2") && !session.shows("Follow"));
    session.click("Filter 2");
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
