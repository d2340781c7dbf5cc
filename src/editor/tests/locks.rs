//! Locks on routes, and what presets make of them.

use super::session::Session;
use crate::dsp::settings::{Connection, Polarity, Source, Target};
use crate::editor::Command;
use crate::params::Id;

/// The one route of the preset Kick Duck, which has it in the first lane.
const DUCK: Connection =
    Connection { source: Source::Lfo, target: Target::Volume, polarity: Polarity::Down };

impl Session {
    pub fn lock(&mut self, id: Id) {
        self.mailbox.command(id, Command::Lock);
        self.wait(0.1);
    }
}

#[test]
fn a_presets_own_route_makes_way_for_a_locked_one() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Drive, "Macro 1");
    session.modulate(Id::Pan, "LFO");
    session.click("Mute Route 1");
    session.lock(Id::Route1);
    session.load("Kick Duck");
    assert_eq!(session.routes(), [Connection::new(Source::Macro1, Target::Drive), DUCK]);
    assert_eq!(["Route 1", "Route 2"].map(|it| session.value(it)), ["+12.0 dB", "-90 %"]);
    assert_eq!(session.bench.parameters().patch().muted.0, Id::Route1);
    session.click("Close routes");
    assert!(session.description("Routes").ends_with("Locked against presets: Route 1."));
}

#[test]
fn a_locked_route_takes_the_place_of_the_presets_route_between_the_same_ends() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Pan, "LFO");
    session.modulate(Id::Volume, "LFO");
    session.lock(Id::Route2);
    session.load("Kick Duck");
    assert_eq!((session.routes(), session.value("Route 2").as_str()), (vec![DUCK], "-100 %"));
}

#[test]
fn a_lock_goes_with_its_route() {
    for removal in ["Remove Route 1", "Undo"] {
        let mut session = Session::new(&[]);
        session.modulate(Id::Drive, "Macro 1");
        session.lock(Id::Route1);
        session.click(removal);
        session.load("Kick Duck");
        assert_eq!((session.routes(), session.rows()), (vec![DUCK], vec!["Route 1"]));
        session.load("Init");
        assert!(session.routes().is_empty(), "the lock has passed to the preset's route");
    }
}

#[test]
fn a_locked_amount_keeps_its_target() {
    let mut session = Session::new(&[(Id::LfoAmount, "20"), (Id::LfoTarget, "mix")]);
    session.lock(Id::LfoAmount);
    session.load("Shape Shifter");
    assert_eq!([Id::LfoAmount, Id::LfoTarget].map(|id| session.shown(id)), ["20 %", "Mix"]);
    assert_eq!(session.routes(), [Connection::new(Source::Lfo, Target::Morph)]);
}

#[test]
fn a_preset_that_eight_locks_leave_no_room_for_says_so() {
    let mut session = Session::new(&[]);
    session.fill_the_lanes();
    Id::ROUTES.into_iter().for_each(|id| session.lock(id));
    let routes = session.routes();
    session.load("Kick Duck");
    assert!(session.routes() == routes && session.shows("leave no room"));
}

#[test]
fn undo_gives_a_route_back_with_its_lock() {
    let changes: [fn(&mut Session); 2] = [
        |session| session.choose("Route 1 target", "Cutoff"),
        |session| session.click("Remove Route 1"),
    ];
    for change in changes {
        let mut session = Session::new(&[]);
        session.modulate(Id::Pan, "LFO");
        session.lock(Id::Route1);
        change(&mut session);
        session.click("Undo");
        assert_eq!(session.rows(), ["Route 1"]);
        assert!(session.bench.parameters().view().locked.iter().eq(["route_1"]));
    }
}

#[test]
fn work_on_the_other_side_leaves_a_routes_lock_alone() {
    let mut session = Session::new(&[]);
    session.click("Copy");
    session.modulate(Id::Pan, "LFO");
    session.lock(Id::Route1);
    session.click("Side B");
    session.load("Kick Duck");
    session.modulate(Id::Drive, "Macro 1");
    assert_eq!(session.rows(), ["Route 2", "Route 3"]);
    session.click("Side A");
    session.load("Init");
    assert_eq!(session.routes(), [Connection::new(Source::Lfo, Target::Pan)]);
}

#[test]
fn removing_a_route_on_one_side_leaves_the_lock_to_its_copy_on_the_other() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Pan, "LFO");
    session.lock(Id::Route1);
    for button in ["Side B", "Remove Route 1", "Side A"] {
        session.click(button);
    }
    session.load("Init");
    assert_eq!(session.routes(), [Connection::new(Source::Lfo, Target::Pan)]);
}
