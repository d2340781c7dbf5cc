//! The browser, the list of routes and their menus in the smallest window.

use egui::{Pos2, Rect, Shape};
use egui_kittest::kittest::Queryable;

use super::panels::assert_apart;
use super::session::Session;
use crate::editor::size::{DEFAULT_SIZE, MIN_SIZE};
use crate::params::Id;

fn window(size: [f32; 2]) -> Rect {
    Rect::from_min_size(Pos2::ZERO, size.into())
}

#[test]
fn the_browser_cuts_no_name_short_and_leaves_a_graph_to_read() {
    for size in [MIN_SIZE, [1020.0, 590.0], DEFAULT_SIZE] {
        let mut session = Session::sized(size.into(), &[]);
        session.click("Preset");
        session.click("Build-Up");
        session.bench.set(&[(Id::Filter2, "series")]);
        session.wait(0.3);
        for clipped in &session.ui.output().shapes {
            if let Shape::Text(text) = &clipped.shape {
                assert!(!text.galley.elided, "{} at {size:?}", text.galley.text());
            }
        }
        assert!(session.ui.get_by_label("Graph").rect().height() >= 100.0, "{size:?}");
        assert!(!session.has("Routes") && !session.has("Filter 2"), "the graph has no buttons");
    }
}

#[test]
fn the_browser_stays_open_for_a_and_b_and_for_undo() {
    let mut session = Session::new(&[]);
    session.click("Preset");
    for (button, title) in [
        ("Wobble", "Wobble"),
        ("Side B", "Wobble"),
        ("Pump", "Pump"),
        ("Side A", "Wobble"),
        ("Undo", "Init"),
    ] {
        session.click(button);
        assert!(session.has("Search") && session.title() == title, "after {button}");
    }
}

#[test]
fn the_longest_menu_of_targets_shows_whole() {
    let values = [(Id::Filter2, "parallel"), (Id::Band, "lows")];
    let mut session = Session::sized(MIN_SIZE.into(), &values);
    session.click("Routes");
    let entries = session.menu_of("Route from Envelope");
    assert_eq!(entries.len(), 21);
    for entry in session.ui.query_all_by_role(egui::Role::MenuItem) {
        assert!(window(MIN_SIZE).contains_rect(entry.rect()));
    }
    session.click_at(
        session.ui.get_by_role_and_label(egui::Role::MenuItem, &entries[20]).rect().center(),
    );
    assert_eq!(session.value("Route 1 target"), "LFO 2 Rate");
}

#[test]
fn eight_routes_fit_with_no_text_on_another() {
    let mut session = Session::sized(MIN_SIZE.into(), &[(Id::Filter2, "parallel")]);
    session.fill_the_lanes();
    session.wait(0.3);
    assert_apart(&session.texts(), window(MIN_SIZE));
    assert!(
        session.ui.get_by_label("Route 8").rect().bottom()
            < session.ui.get_by_label("Tone tab").rect().top() - 16.0
    );
}
