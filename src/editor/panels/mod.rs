//! The lower part: the filter's own panel, and beside it one of six others.

mod contents;
mod filter;
mod lfo;
mod marks;
mod matching;
mod pictures;
mod remarks;
mod row;
mod scene;
mod slope;
mod tabs;

use egui::{Rect, Ui};

use super::widgets::Input;
use super::{shade, theme};
use crate::analysis::Monitor;
use scene::Scene;

const PADDING: f32 = 8.0;
const TITLE_HEIGHT: f32 = theme::BUTTON_HEIGHT + 14.0;
pub const HEIGHT: f32 = TITLE_HEIGHT + super::widgets::knob::HEIGHT;

/// The filter's panel grows with the window, to this share of it.
const FILTER_SHARE: f32 = 0.28;

pub fn show(ui: &mut Ui, input: &mut Input, rect: Rect, monitor: &Monitor) {
    let scene = Scene::new(&input.gestures, monitor);
    let width =
        (filter::width(ui.painter()) + 2.0 * PADDING).max(FILTER_SHARE * rect.width()).round();
    let (left, right) = rect.split_left_right_at_x(rect.left() + width);

    shade::block(ui.painter(), right.with_max_x(right.left() + theme::GAP), theme::BACKGROUND);
    let (title, body) = paint_panel(ui, left);
    filter::show(ui, input, &scene, title, body);

    let (title, body) = paint_panel(ui, right.with_min_x(right.left() + theme::GAP));
    let panel = tabs::show(ui, input, &scene, title);
    row::show_switches(ui, input, &scene, title, panel);
    row::show(ui, input, &scene, body, &panel.items(), panel.colour);
}

/// Returns the title's row, and the room below it.
fn paint_panel(ui: &Ui, panel: Rect) -> (Rect, Rect) {
    ui.painter().rect_filled(panel, theme::PANEL_RADIUS, theme::PANEL);
    let inside = panel.shrink(PADDING);
    let body = Rect::from_x_y_ranges(inside.x_range(), panel.top() + TITLE_HEIGHT..=panel.bottom());
    (inside.with_max_y(inside.top() + theme::BUTTON_HEIGHT), body)
}
