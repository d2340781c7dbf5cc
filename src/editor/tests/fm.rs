//! FM's knob in the Envelope tab.

use super::session::Session;
use crate::editor::size::MIN_SIZE;
use crate::params::Id;

#[test]
fn fm_lights_the_tab_and_the_knobs_that_it_listens_through() {
    let mut session = Session::new(&[]);
    session.open("Envelope");
    assert!(session.is_dimmed("Low") && !session.is_dimmed("FM"));
    session.bench.set(&[(Id::Fm, "2")]);
    session.wait(0.1);
    assert!(["Gain", "Low", "High"].iter().all(|it| !session.is_dimmed(it)));
    assert!(session.is_dimmed("Attack") && session.value("Envelope tab") == "Active");
    assert!(session.description("Graph").ends_with("With FM of +2 oct"));
}

#[test]
fn under_comb_and_dj_fm_is_dimmed_and_says_why_until_a_second_filter_takes_it() {
    for (kind, reason) in [("comb", "its delay would alias"), ("dj", "it follows Sweep alone")] {
        let mut session = Session::new(&[(Id::Fm, "2"), (Id::Type, kind)]);
        session.open("Envelope");
        assert!(session.is_dimmed("FM") && session.is_dimmed("Low"));
        assert!(session.description("FM").contains(reason));
        assert!(!session.description("Graph").contains("FM"));
        session.click("Add Filter 2");
        assert!(!session.is_dimmed("FM") && !session.is_dimmed("Follow"));
    }
}

#[test]
fn fm_takes_a_route_and_the_smallest_window_keeps_the_picture_beside_it() {
    let mut session = Session::sized(MIN_SIZE.into(), &[]);
    session.open("Envelope");
    assert!(session.shows("Sidechain: no signal"));
    session.carry("Envelope tab", "FM");
    assert_eq!([session.value("Route 1 target"), session.value("Route 1")], ["FM", "+2.00 oct"]);
}
