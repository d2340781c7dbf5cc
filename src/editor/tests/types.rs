//! The handle and the captions under DJ and Vowel.

use egui::{Event, vec2};
use egui_kittest::kittest::Queryable;

use super::session::Session;
use crate::params::Id;
use crate::testing::Bench;

#[test]
fn djs_handle_stands_over_its_cutoff() {
    for (sweep, cutoff) in [("30", "158.9"), ("-70", "158.9"), ("-20", "5024")] {
        let dj = Session::new(&[(Id::Type, "dj"), (Id::Sweep, sweep)]);
        let classic = Session::new(&[(Id::Cutoff, cutoff)]);
        assert!((dj.centre("Handle").x - classic.centre("Handle").x).abs() < 0.5, "{sweep}");
    }
}

#[test]
fn an_open_dj_filter_is_closed_from_either_end_and_its_handle_stays_under_the_pointer() {
    for (end, expected) in [("20", "HP 1.00 kHz"), ("20k", "LP 1.00 kHz")] {
        let mut session = Session::new(&[]);
        let to = session.centre("Handle");
        session.bench.set(&[(Id::Cutoff, end)]);
        session.wait(0.1);
        let from = session.centre("Handle");
        session.bench.set(&[(Id::Type, "dj")]);
        session.button(from, true);
        (1..=4)
            .for_each(|step| session.send(Event::PointerMoved(from.lerp(to, step as f32 / 4.0))));
        session.button(to, false);
        assert!(session.shows(expected) && session.centre("Handle").distance(to) < 0.5, "{end}");
        assert_eq!(session.log(Id::Sweep), "(=)");
    }
}

#[test]
fn vowels_handle_runs_along_a_scale_of_vowels() {
    let mut session = Session::new(&[(Id::Type, "vowel")]);
    let graph = session.ui.get_by_label("Graph").rect();
    for letter in ["U", "E", "O", "I", "A"] {
        let mark = session
            .texts()
            .into_iter()
            .find(|(text, at)| text == letter && graph.contains_rect(*at))
            .unwrap()
            .1;
        let handle = session.centre("Handle");
        assert!((mark.center().y - handle.y).abs() < 30.0);
        session.drag("Handle", vec2(mark.center().x - handle.x, 0.0));
        assert_eq!(session.shown(Id::Vowel), letter);
    }
}

#[test]
fn sweeps_caption_follows_a_macro() {
    let mut session = Session::new(&[(Id::Type, "dj")]);
    assert!(session.shows("Off"));
    session.carry("Route from Macro 1", "Sweep");
    for (position, expected) in [("100", "HP 2.52 kHz"), ("0", "Open")] {
        session.bench.set(&[(Id::Macro1, position)]);
        session.bench.process(&mut [0.1; 9600]);
        session.wait(0.1);
        assert!(session.shows(expected) && !session.shows("Off"), "{position}");
    }
}

#[test]
fn djs_handle_stays_in_the_graph_while_a_half_is_parked_and_its_caption_has_the_real_rate() {
    let mut session = Session::new(&[(Id::Type, "dj")]);
    session.bench = Bench::new(96_000.0, &[(Id::Type, "dj"), (Id::Sweep, "-3")]);
    session.reopen();
    session.bench.process(&mut [0.1; 9600]);
    session.wait(0.1);
    assert!(session.shows("LP 47.0 kHz") && session.description("Graph").contains("47 kHz"));
    let graph = session.ui.get_by_label("Graph").rect();
    for sweep in -10..=10 {
        session.bench.set(&[(Id::Sweep, &sweep.to_string())]);
        session.wait(0.1);
        assert!(graph.contains_rect(session.ui.get_by_label("Handle").rect()), "{sweep}");
    }
}

#[test]
fn a_drag_back_to_the_end_of_the_scale_opens_dj() {
    let mut session = Session::new(&[(Id::Type, "dj")]);
    let end = session.centre("Handle").x;
    session.drag("Handle", vec2(-200.0, 0.0));
    assert!(!session.shows("Off"));
    session.drag("Handle", vec2(end - 6.0 - session.centre("Handle").x, 0.0));
    assert!(session.shows("Off"));
}
