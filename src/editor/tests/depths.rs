//! The Depths in the list of routes, and the routes that turn them.

use super::session::Session;
use crate::dsp::settings::Source;
use crate::params::Id;

/// LFO Depth is muted, and Route 1 takes Macro 1 to it.
fn with_a_muted_depth() -> Session {
    let mut session = Session::new(&[(Id::LfoDepth, "1")]);
    session.modulate(Id::LfoDepth, "Macro 1");
    session.click("Mute LFO Depth");
    session
}

#[test]
fn a_depth_that_moves_to_a_lane_stays_muted_and_leaves_no_row_behind() {
    let mut session = with_a_muted_depth();
    session.choose("LFO Depth range", "Up");
    assert_eq!(session.rows(), ["Route 2"]);
    assert!(!session.bench.parameters().settings().uses(Source::Lfo));
}

#[test]
fn a_route_onto_a_muted_depth_is_dimmed_and_a_new_one_unmutes_it() {
    let mut session = with_a_muted_depth();
    assert!(session.description("Route 1").contains("No effect"));
    session.modulate(Id::LfoDepth, "Mod Wheel");
    assert!(!session.description("Route 1").contains("No effect"));
    assert!(session.bench.parameters().settings().uses(Source::ModWheel));
}

#[test]
fn a_lane_that_comes_to_do_what_a_depth_does_becomes_that_depth() {
    let mut session = Session::new(&[(Id::LfoDepth, "2")]);
    session.click("Routes");
    session.choose("LFO Depth range", "Up");
    session.choose("Route 1 range", "Both");
    assert!(session.rows() == ["LFO Depth"] && session.shown(Id::LfoDepth) == "+2.00 oct");
    session.renew();
    session.modulate(Id::Cutoff, "Macro 1");
    session.choose("Route 1 source", "Envelope");
    assert_eq!(session.rows(), ["Env Depth"]);
}

#[test]
fn a_new_duck_leaves_the_gain_of_an_envelope_whose_routes_are_muted() {
    let mut session = Session::new(&[(Id::EnvDepth, "1")]);
    session.click("Routes");
    session.click("Mute Env Depth");
    session.modulate(Id::Volume, "Envelope");
    assert_eq!(session.shown(Id::EnvGain), "0.0 dB");
}

#[test]
fn both_cutoffs_makes_a_depth_of_a_route_that_goes_one_way() {
    let mut session = Session::new(&[(Id::Filter2, "series"), (Id::LfoDepth, "2")]);
    session.click("Routes");
    session.choose("LFO Depth range", "Up");
    session.choose("Route 1 target", "Both cutoffs");
    assert_eq!(session.rows(), ["LFO Depth"]);
}

#[test]
fn an_amount_too_large_for_a_depth_does_not_cost_the_routes_that_turn_it() {
    let mut session = with_a_muted_depth();
    session.click("LFO Depth in the list");
    session.enter("7");
    assert!(session.shows("Too far") && session.routes().len() == 1);
    assert_eq!(session.shown(Id::LfoDepth), "+1.00 oct");
}
