//! Routes to a synced LFO's Division.

use super::session::Session;
use crate::params::Id;

fn wobbling(division: &str) -> Session {
    let values = [(Id::LfoDepth, "1"), (Id::LfoSync, "on"), (Id::LfoDivision, division)];
    let mut session = Session::new(&values);
    session.open("LFO");
    session
}

#[test]
fn a_source_dropped_on_division_doubles_it_and_the_knob_says_to_what() {
    for (division, amount, expected) in [
        ("1/4 T", "+2 doublings", ["Now 1/16 T", "Now 1/4 T"]),
        ("1/32 T", "-2 doublings", ["Now 1/8 T", "Now 1/32 T"]),
    ] {
        let mut session = wobbling(division);
        assert!(!session.shows("Now"));
        session.carry("Route from Macro 1", "LFO Division");
        assert_eq!(session.value("Route 1"), amount);
        for (position, expected) in ["100", "0"].into_iter().zip(expected) {
            session.bench.set(&[(Id::Macro1, position)]);
            session.bench.process(&mut [0.1; 9600]);
            session.wait(0.1);
            assert!(session.shows(expected), "{expected}");
        }
    }
}

#[test]
fn under_sync_a_route_to_the_speed_goes_to_division() {
    let mut session = wobbling("1/4");
    session.modulate(Id::LfoRate, "Mod Wheel");
    assert_eq!(session.value("Route 1 target"), "LFO Division");
    let mut speeds = session.menu_of("Route 1 target");
    speeds.retain(|it| it.ends_with("Rate") || it.ends_with("Division"));
    assert_eq!(speeds, ["LFO 2 Rate", "LFO Division"]);
}

#[test]
fn vary_leaves_the_doublings_whole() {
    let mut session = wobbling("1/4");
    session.modulate(Id::LfoDivision, "Mod Wheel");
    session.load("Vary");
    assert_eq!([session.log(Id::Route1), session.log(Id::LfoDepth)], ["(=)", "(=)"]);
    assert_eq!(session.value("Route 1"), "+2 doublings");
}

#[test]
fn removing_lfo_2_removes_the_routes_to_its_division() {
    let mut session = Session::new(&[(Id::Lfo2Sync, "on")]);
    session.click("Add LFO 2");
    session.modulate(Id::Lfo2Division, "Envelope");
    assert_eq!(session.routes().len(), 1);
    session.click("Remove LFO 2");
    assert!(session.routes().is_empty());
}
