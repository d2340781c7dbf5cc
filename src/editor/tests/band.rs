//! Adding, moving and removing a band.

use egui::accesskit::Action;
use egui::{Pos2, Rect, Shape, vec2};
use egui_kittest::kittest::Queryable;

use super::panels::assert_apart;
use super::session::Session;
use crate::editor::size::MIN_SIZE;
use crate::editor::{Command, theme};
use crate::params::Id;

impl Session {
    /// The part of the graph that is shaded.
    fn shade(&self) -> Option<Rect> {
        let colour = theme::RAISED.gamma_multiply(0.5);
        self.ui.output().shapes.iter().find_map(|clipped| match &clipped.shape {
            Shape::Mesh(mesh) if mesh.vertices.first()?.color == colour => Some(mesh.calc_bounds()),
            _ => None,
        })
    }
}

#[test]
fn a_band_comes_from_the_corner_and_its_other_side_is_shaded() {
    let mut session = Session::new(&[]);
    assert!(session.shade().is_none() && !session.has("Crossover"));
    session.click("Add Band");
    assert_eq!([session.shown(Id::Band), session.log(Id::Band)], ["Highs", "(=)"]);
    let x = session.centre("Crossover").x;
    assert!((session.shade().unwrap().right() - x).abs() <= 1.0);
    assert!(session.texts().iter().any(|(text, at)| text == "Untouched" && at.right() < x));
    assert!(session.description("Graph").ends_with("Only on the highs, above 150 Hz"));
    session.act("Band", Action::Decrement, None);
    assert!((session.shade().unwrap().left() - x).abs() <= 1.0);
    assert!(session.description("Graph").ends_with("Only on the lows, below 150 Hz"));
    session.click("Band: All");
    assert!(session.shade().is_none() && session.shows("+ Band"));
}

#[test]
fn the_crossover_is_dragged_by_its_line_or_its_tag_typed_and_reset() {
    let mut session = Session::new(&[(Id::Band, "highs")]);
    session.drag("Crossover", vec2(85.5, 0.0));
    assert_eq!([session.shown(Id::Crossover), session.log(Id::Crossover)], ["300 Hz", "(=)"]);
    let line = session.centre("Crossover") + vec2(0.0, 200.0);
    let end = line - vec2(171.0, 30.0);
    session.button(line, true);
    session.send(egui::Event::PointerMoved(line.lerp(end, 0.5)));
    session.button(end, false);
    assert_eq!([session.shown(Id::Crossover), session.log(Id::Cutoff)], ["75.0 Hz", ""]);
    session.wait(1.0);
    session.click_at(end);
    session.click_at(end);
    assert_eq!(session.shown(Id::Crossover), "150 Hz");
    session.wait(1.0);
    session.click("Crossover");
    session.enter("A3");
    assert_eq!(session.shown(Id::Crossover), "220 Hz");
}

#[test]
fn a_source_dropped_on_the_crossover_moves_the_shade() {
    let mut session = Session::new(&[(Id::Band, "highs")]);
    session.carry("Route from Macro 1", "Crossover");
    assert_eq!(session.value("Route 1"), "+2.00 oct");
    session.bench.process(&mut [0.1; 9600]);
    session.wait(0.1);
    // The macro stands halfway, which is one octave.
    let moved = session.shade().unwrap().right() - session.centre("Crossover").x;
    assert!((moved - 85.5).abs() <= 1.5, "{moved}");
}

#[test]
fn a_lock_on_either_keeps_both_and_vary_keeps_the_side() {
    for id in [Id::Band, Id::Crossover] {
        let mut session = Session::new(&[(Id::Band, "lows"), (Id::Crossover, "300")]);
        session.mailbox.command(id, Command::Lock);
        session.wait(0.1);
        session.load("Wobble");
        assert_eq!([Id::Band, Id::Crossover].map(|id| session.shown(id)), ["Lows", "300 Hz"]);
    }
    let mut session = Session::new(&[(Id::Band, "lows")]);
    session.load("Vary");
    assert_eq!([Id::Band, Id::Crossover].map(|id| session.log(id)), ["", "(=)"]);
}

#[test]
fn the_fullest_corner_fits_the_smallest_window() {
    for crossover in ["20", "20k"] {
        let values = [
            (Id::Band, "lows"),
            (Id::Crossover, crossover),
            (Id::Filter2, "parallel"),
            (Id::Circuit2, "sallen-key"),
            (Id::Channels, "right"),
            (Id::LfoDepth, "1"),
        ];
        let session = Session::sized(MIN_SIZE.into(), &values);
        assert_apart(&session.texts(), Rect::from_min_size(Pos2::ZERO, MIN_SIZE.into()));
        let [band, next] =
            ["Band", "Route from Macro 1"].map(|it| session.ui.get_by_label(it).rect());
        assert!(band.right() + theme::GAP <= next.left());
    }
}
