//! Drawing the LFO's wave.

use egui::{Event, Key, Pos2};
use egui_kittest::kittest::Queryable;

use super::session::Session;
use crate::dsp::drawn::Point;
use crate::editor::keys::Claim;
use crate::params::Id;

impl Session {
    fn drawing() -> Self {
        let mut session = Self::new(&[(Id::LfoShape, "saw up")]);
        session.open("LFO");
        session.click("LFO Drawn");
        session
    }

    fn points(&self) -> Vec<Point> {
        self.bench.parameters().wave().points().to_vec()
    }

    fn on_canvas(&self, x: f32, y: f32) -> Pos2 {
        self.ui.get_by_label("Wave").rect().shrink(6.0).lerp_inside([x, 0.5 - 0.5 * y])
    }
}

#[test]
fn it_starts_from_the_shape_and_points_are_added_snapped_bent_and_undone() {
    let mut session = Session::drawing();
    session.click_at(session.on_canvas(0.26, 0.5));
    assert_eq!(session.points(), [[0.0, -1.0, 0.0], [0.25, 0.5, 0.0], [1.0, 1.0, 0.0]]);
    session.click("Triplet");
    session.drag("Point 2", session.on_canvas(0.34, 0.0) - session.centre("Point 2"));
    assert_eq!(session.points()[1], [1.0 / 3.0, 0.0, 0.0]);
    session.drag("Curve 2", session.on_canvas(0.0, 0.2) - session.on_canvas(0.0, 0.5));
    assert_eq!(session.points()[1][2], 0.5);
    session.click("Undo");
    session.wait(1.0);
    session.click("Undo");
    assert_eq!(session.points()[1], [0.25, 0.5, 0.0]);
    session.click("Done");
    assert!(session.ui.query_by_label("Graph").is_some());
}

#[test]
fn one_stroke_paints_every_step_on_its_way_and_is_undone_at_once() {
    let mut session = Session::drawing();
    session.click("Steps");
    session.button(session.on_canvas(0.01, 0.5), true);
    session.send(Event::PointerMoved(session.on_canvas(0.49, 0.5)));
    session.button(session.on_canvas(0.49, 0.5), false);
    assert_eq!(
        session.points(),
        [[0.0, 0.5, 0.0], [0.5, 0.5, 0.0], [0.5, 0.0, 0.0], [1.0, 1.0, 0.0]]
    );
    session.click("Undo");
    assert!(session.points().is_empty());
}

#[test]
fn the_keys_add_move_and_remove_points_and_a_reader_hears_them() {
    let mut session = Session::drawing();
    session.ui.get_by_label("Point 1").focus();
    session.wait(0.1);
    assert_eq!(session.claim(), Claim::Point);
    [Key::Enter, Key::ArrowUp, Key::ArrowRight].into_iter().for_each(|key| session.press(key));
    assert_eq!(session.points()[1], [0.5625, 0.05, 0.0]);
    assert!(session.description("Point 2").starts_with("5 % high, 56 % along"));
    session.press(Key::Delete);
    assert_eq!(session.points().len(), 2);
}

#[test]
fn the_wave_belongs_to_a_side_and_to_a_preset() {
    let mut session = Session::drawing();
    session.click("Add");
    let drawn = session.points();
    session.click("Side B");
    session.load("Drum Zap");
    assert_eq!(session.points(), [[0.0, 1.0, -0.5], [1.0, -1.0, 0.0]]);
    session.click("Side A");
    assert_eq!(session.points(), drawn);
    session.load("Telephone");
    assert!(session.points().is_empty());
    session.click("Undo");
    assert_eq!(session.points(), drawn);
}

#[test]
fn its_tools_fit_the_smallest_window() {
    let mut session = Session::sized(crate::editor::size::MIN_SIZE.into(), &[]);
    session.open("LFO");
    session.click("LFO Drawn");
    let count = session.texts().into_iter().find(|(text, _)| text == "9 points").unwrap().1;
    assert!(count.right() + 60.0 < session.ui.get_by_label("Add").rect().left());
}
