//! Setting a route's amount: in its row, and by its arc.

use egui::{Event, Pos2, Vec2, vec2};

use super::session::Session;
use crate::dsp::settings::Target;
use crate::editor::widgets::arc::Dial;
use crate::editor::widgets::knob;
use crate::params::Id;

impl Session {
    /// A place on one of the rings around a large knob.
    fn on_ring(&self, label: &str, ring: usize, travel: f32) -> Pos2 {
        let dial = Dial { centre: self.centre(label), radius: knob::LARGE };
        dial.point(travel, dial.ring(ring))
    }

    fn drag_from(&mut self, from: Pos2, by: Vec2) {
        self.button(from, true);
        (1..=4).for_each(|step| self.send(Event::PointerMoved(from + by * step as f32 / 4.0)));
        self.button(from + by, false);
    }
}

#[test]
fn one_click_starts_typing_in_the_unit_that_the_row_shows() {
    let cases = [
        (Id::Cutoff, "LFO 2", "Route 1", "1 oct", "±1.00 oct"),
        (Id::Cutoff, "LFO", "LFO Depth in the list", "±2.49 oct", "±2.49 oct"),
        (Id::Volume, "LFO", "Route 1", "-50", "-50 %"),
        (Id::Sweep, "Macro 1", "Route 1", "80", "+80 %"),
        (Id::Resonance, "Envelope", "Route 1", "8", "to Q 8.00"),
    ];
    let mut session = Session::new(&[]);
    for (id, source, row, typed, expected) in cases {
        session.renew();
        session.modulate(id, source);
        session.click(row);
        session.enter(typed);
        assert_eq!(session.value(row), expected);
        session.wait(0.5);
    }
    session.click("Route 1");
    session.enter("loud");
    assert!(session.shows("Not a Q"));
}

#[test]
fn a_drag_to_the_right_raises_what_a_row_shows_in_any_range() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Volume, "LFO");
    session.drag("Route 1", vec2(60.0, 0.0));
    assert_eq!(session.value("Route 1"), "-50 %");
}

#[test]
fn a_fixed_routes_row_outlasts_a_drag_through_zero() {
    let mut session = Session::new(&[(Id::EnvDepth, "1")]);
    session.click("Routes");
    // The third of the drag's four steps ends on zero.
    session.drag("Env Depth in the list", vec2(-32.0, 0.0));
    assert_eq!([session.shown(Id::EnvDepth), session.log(Id::EnvDepth)], ["-0.33 oct", "(=)"]);
}

#[test]
fn a_drag_on_an_arc_sets_its_amount_and_one_beside_it_turns_the_knob() {
    let mut session = Session::new(&[(Id::LfoDepth, "2"), (Id::EnvDepth, "3")]);
    let ids = [Id::LfoDepth, Id::EnvDepth, Id::Cutoff];
    // A tenth of the knob's drag is a tenth of its ten octaves.
    let by = vec2(0.0, -24.0);
    session.drag_from(session.on_ring("Cutoff", 0, 0.625), by);
    assert_eq!(ids.map(|id| session.shown(id)), ["+3.00 oct", "+3.00 oct", "1.00 kHz"]);
    session.drag_from(session.on_ring("Cutoff", 1, 0.83), -by);
    assert_eq!(ids.map(|id| session.shown(id)), ["+3.00 oct", "+2.00 oct", "1.00 kHz"]);
    assert_eq!(ids.map(|id| session.log(id)), ["(=)", "(=)", ""]);
    session.drag("Cutoff", by);
    assert_eq!(ids.map(|id| session.shown(id)), ["+3.00 oct", "+2.00 oct", "2.00 kHz"]);
}

#[test]
fn an_arc_under_the_pointer_shows_its_amount_and_names_its_source() {
    let mut session = Session::new(&[(Id::LfoDepth, "2")]);
    assert!(!session.shows("±2.00 oct"));
    session.send(Event::PointerMoved(session.on_ring("Cutoff", 0, 0.5)));
    session.wait(1.0);
    assert!(session.shows("±2.00 oct") && session.shows("How far LFO moves it"));
}

#[test]
fn an_amount_that_a_fixed_route_cannot_hold_moves_it_to_a_lane() {
    for (id, typed, expected) in [(Id::KeyTrack, "-50", "-50 %"), (Id::EnvDepth, "7", "+7.00 oct")]
    {
        let mut session = Session::new(&[(id, "2")]);
        session.click("Routes");
        session.click(&format!("{} in the list", id.spec().name));
        session.enter(typed);
        assert_eq!(
            (session.rows(), session.value("Route 1").as_str()),
            (vec!["Route 1"], expected)
        );
        session.bench.set(&[(Id::Filter2, "series")]);
        session.wait(0.6);
        session.choose("Route 1 target", "Both cutoffs");
        assert_eq!(session.value("Route 1"), expected);
    }
}

#[test]
fn a_drag_upward_widens_a_swing_that_is_upside_down() {
    let mut session = Session::new(&[(Id::LfoDepth, "-2")]);
    session.drag_from(session.on_ring("Cutoff", 0, 0.625), vec2(0.0, -24.0));
    assert_eq!(session.shown(Id::LfoDepth), "-3.00 oct");
}

#[test]
fn each_further_route_on_a_resonance_only_doubles_what_the_others_reach() {
    let mut session = Session::new(&[]);
    for source in ["Envelope", "LFO", "LFO 2", "Mod Wheel"] {
        session.modulate(Id::Resonance, source);
    }
    let [_, q] = session.bench.parameters().settings().values_on_key(Target::Resonance, None);
    assert!(q > 6.0 && q < 24.1, "{q}");
}

#[test]
fn a_new_source_for_a_route_on_a_resonance_does_not_add_to_the_old_one() {
    let mut session = Session::new(&[]);
    session.modulate(Id::Resonance, "Envelope");
    session.choose("Route 1 source", "LFO");
    assert!(session.value("Route 1").ends_with("to Q 3.00"), "{}", session.value("Route 1"));
}
