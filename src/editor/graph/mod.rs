//! The graph: the response over the spectra, with a handle to play it by.

mod grid;
mod handle;
mod traces;

use egui::{Align2, Color32, Painter, Pos2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::{Input, theme};
use crate::analysis::{Monitor, axis};
use crate::params::Id;
use crate::params::{Unit, text};

/// The area inside the axes.
#[derive(Clone, Copy)]
pub struct Plot {
    pub rect: Rect,
}

impl Plot {
    fn x(self, position: f64) -> f32 {
        self.rect.left() + position as f32 * self.rect.width()
    }

    fn y(self, position: f64) -> f32 {
        self.rect.bottom() - position as f32 * self.rect.height()
    }

    fn x_of_hz(self, frequency_hz: f64) -> f32 {
        self.x(axis::position_of_hz(frequency_hz))
    }

    fn hz_at(self, x: f32) -> f64 {
        axis::hz_at(f64::from((x - self.rect.left()) / self.rect.width()))
    }

    fn y_of_db(self, db: f64) -> f32 {
        self.y(axis::position_of_db(db))
    }

    fn db_at(self, y: f32) -> f64 {
        axis::TOP_DB
            - f64::from((y - self.rect.top()) / self.rect.height())
                * (axis::TOP_DB - axis::BOTTOM_DB)
    }

    pub fn y_of_dbfs(self, dbfs: f32) -> f32 {
        self.y(axis::position_of_dbfs(dbfs))
    }

    /// The middle of the row of labels under the plot.
    pub fn label_y(self) -> f32 {
        self.rect.bottom() + 13.0
    }
}

pub fn show(ui: &Ui, input: &mut Input, rect: Rect, monitor: &Monitor) -> Plot {
    let plot =
        Plot { rect: Rect::from_min_max(rect.min + vec2(40.0, 12.0), rect.max - vec2(34.0, 26.0)) };
    let surface = ui.interact(plot.rect, egui::Id::unique("graph"), Sense::CLICK | Sense::DRAG);
    surface.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Graph"));
    input.wheel(&surface, Id::Resonance);

    let painter = ui.painter().with_clip_rect(plot.rect);
    grid::paint(ui.painter(), plot, monitor.set.rate_hz);
    traces::paint(&painter, plot, monitor);
    handle::show(ui, input, plot, &surface);
    if let Some(pointer) = surface.hover_pos().filter(|_| !surface.dragged()) {
        paint_readout(ui, &painter, plot, monitor, pointer);
    }
    plot
}

/// The frequency under the pointer, its note, and the filter's gain there.
fn paint_readout(ui: &Ui, painter: &Painter, plot: Plot, monitor: &Monitor, pointer: Pos2) {
    let transfer = &monitor.running.sides[0];
    let frequency_hz = plot.hz_at(pointer.x).min(transfer.rate_hz / 2.0);
    let (x, db) = (plot.x_of_hz(frequency_hz), transfer.magnitude_db(frequency_hz));
    painter.vline(x, plot.rect.y_range(), Stroke::new(1.0, theme::GRID_STRONG));
    painter.circle_filled(pos2(x, plot.y_of_db(db)), 3.0, theme::TEXT);
    let text =
        [Unit::Pitch.write(frequency_hz), text::note(frequency_hz), Unit::Decibels.write(db)]
            .join("    ");
    let rect = paint_tag(
        painter,
        plot,
        pos2(x, plot.rect.bottom() - 16.0),
        Align2::CENTER_CENTER,
        &text,
        theme::TEXT,
    );
    ui.interact(rect, egui::Id::unique("readout"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
}

/// Text on a plate, moved if need be to lie inside the plot.
fn paint_tag(
    painter: &Painter,
    plot: Plot,
    at: Pos2,
    anchor: Align2,
    text: &str,
    colour: Color32,
) -> Rect {
    let font = theme::regular(11.5);
    let size =
        painter.layout_no_wrap(text.to_owned(), font.clone(), colour).size() + vec2(16.0, 8.0);
    let room = plot.rect.shrink2(size / 2.0 + vec2(2.0, 2.0));
    let plate = Rect::from_center_size(room.clamp(anchor.anchor_size(at, size).center()), size);
    painter.rect_filled(plate, theme::BUTTON_RADIUS, theme::PANEL.gamma_multiply(0.92));
    theme::text(painter, plate.center(), Align2::CENTER_CENTER, text, font, colour);
    plate
}
