//! The routes in the window: the list of those in use below the graph, and the graph's corner that opens it.

mod corner;
mod row;
mod sources;

use egui::scroll_area::ScrollBarVisibility;
use egui::{Align2, Rect, ScrollArea, Sense, Ui, UiBuilder, vec2};

use super::theme;
use super::widgets::Input;
use super::widgets::button::{self, Button, Label};
pub use corner::show as show_corner;

const PADDING: f32 = 8.0;
const ROW_HEIGHT: f32 = 22.0;
const ROW_GAP: f32 = 3.0;
const COLUMN_GAP: f32 = 16.0;
/// From the last row to the foot of the list. The sources lie there, so that none moves when a row is added.
const FOOT_HEIGHT: f32 = PADDING + ROW_HEIGHT + 5.0;
/// The graph keeps this height, and the rows scroll instead.
const LEAST_GRAPH_HEIGHT: f32 = 132.0;

/// How many rows stand side by side in a list of this width.
fn columns(width: f32) -> usize {
    (((width - 2.0 * PADDING + COLUMN_GAP) / (row::LEAST_WIDTH + COLUMN_GAP)) as usize).max(1)
}

/// The height of so many lines of rows.
fn height_of(lines: usize) -> f32 {
    lines.max(1) as f32 * (ROW_HEIGHT + ROW_GAP) - ROW_GAP
}

/// The foot of the graph's `display` that the list takes, which is no more than its rows need.
pub fn place(input: &Input, display: Rect) -> Rect {
    let lines = input.gestures.routes().len().div_ceil(columns(display.width()));
    let height = PADDING + height_of(lines) + FOOT_HEIGHT;
    let highest_top = display.top() + LEAST_GRAPH_HEIGHT + theme::GAP;
    display.with_min_y((display.bottom() - height).max(highest_top))
}

/// Shows the list: a row for each route, and below them the sources and the macros in one line.
pub fn show_list(ui: &mut Ui, input: &mut Input, panel: Rect) {
    ui.painter().rect_filled(panel, theme::PANEL_RADIUS, theme::PANEL);
    let inside = panel.shrink(PADDING);
    show_rows(ui, input, inside.with_max_y(panel.bottom() - FOOT_HEIGHT), columns(panel.width()));
    show_foot(ui, input, inside.with_min_y(inside.bottom() - ROW_HEIGHT));
}

fn show_rows(ui: &mut Ui, input: &mut Input, body: Rect, columns: usize) {
    let routes = input.gestures.routes();
    if routes.is_empty() {
        let hint = "Drag a source onto a knob, or click it to choose what it moves.";
        let font = theme::regular(12.0);
        theme::text(
            ui.painter(),
            body.center(),
            Align2::CENTER_CENTER,
            hint,
            font,
            theme::TEXT_DIM,
        );
        return;
    }
    let height = height_of(routes.len().div_ceil(columns));
    let mut ui = ui.new_child(UiBuilder::new().max_rect(body));
    ui.spacing_mut().scroll =
        egui::style::ScrollStyle { foreground_color: true, ..egui::style::ScrollStyle::thin() };
    ui.visuals_mut().widgets.inactive.fg_stroke.color = theme::TEXT_FAINT;
    // A new row is made a frame before the list grows, and must not flash the scroll bar.
    let is_cut_short = height > body.height() && body.height() > height_of(3);
    let bar = if is_cut_short {
        ScrollBarVisibility::AlwaysVisible
    } else {
        ScrollBarVisibility::AlwaysHidden
    };
    let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    area.scroll_bar_visibility(bar).show(&mut ui, |ui| {
        let (rows, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let pitch =
            vec2(((rows.width() + COLUMN_GAP) / columns as f32).floor(), ROW_HEIGHT + ROW_GAP);
        for (index, route) in routes.into_iter().enumerate() {
            let cell = vec2((index % columns) as f32, (index / columns) as f32);
            let size = vec2(pitch.x - COLUMN_GAP, ROW_HEIGHT);
            row::show(ui, input, Rect::from_min_size(rows.min + cell * pitch, size), route);
        }
    });
}

fn show_foot(ui: &Ui, input: &mut Input, line: Rect) {
    let at = line.left_center() + vec2(4.0, 0.0);
    let title = theme::text(
        ui.painter(),
        at,
        Align2::LEFT_CENTER,
        "Routes",
        theme::strong(12.0),
        theme::TEXT,
    );
    let close = line.with_min_x(line.right() - line.height());
    let room = line.with_min_x(title.right().round() + 12.0).with_max_x(close.left() - theme::GAP);
    sources::show_all(ui, input, room);
    let button = Button::flat("Close routes", "Hides the list.", Label::Sign(button::DOWN));
    if button.show(ui, input, close).clicked() {
        input.shows_routes = false;
        input.focus(ui.ctx(), "Routes");
    }
}
