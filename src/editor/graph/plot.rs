//! From frequencies and decibels to places in the graph.

use egui::{Align2, Color32, Painter, Pos2, Rect, Vec2, vec2};

use crate::analysis::axis;
use crate::editor::theme;

/// The area inside the axes.
#[derive(Clone, Copy)]
pub struct Plot {
    pub rect: Rect,
}

impl Plot {
    pub fn x(self, position: f64) -> f32 {
        self.rect.left() + position as f32 * self.rect.width()
    }

    pub fn y(self, position: f64) -> f32 {
        self.rect.bottom() - position as f32 * self.rect.height()
    }

    pub fn x_of_hz(self, frequency_hz: f64) -> f32 {
        self.x(axis::position_of_hz(frequency_hz))
    }

    pub fn hz_at(self, x: f32) -> f64 {
        axis::hz_at(f64::from((x - self.rect.left()) / self.rect.width()))
    }

    pub fn y_of_db(self, db: f64) -> f32 {
        self.y(axis::position_of_db(db))
    }

    pub fn y_of_dbfs(self, dbfs: f32) -> f32 {
        self.y(axis::position_of_dbfs(dbfs))
    }

    /// The middle of the row of labels under the plot.
    pub fn label_y(self) -> f32 {
        self.rect.bottom() + 13.0
    }
}

const TAG_FONT_SIZE: f32 = 11.5;

pub fn tag_size(painter: &Painter, text: &str) -> Vec2 {
    let font = theme::regular(TAG_FONT_SIZE);
    painter.layout_no_wrap(text.to_owned(), font, theme::TEXT).size() + vec2(16.0, 8.0)
}

/// Text on a plate, moved if need be to lie inside the plot.
pub fn paint_tag(
    painter: &Painter,
    plot: Plot,
    at: Pos2,
    anchor: Align2,
    text: &str,
    colour: Color32,
) -> Rect {
    let (font, size) = (theme::regular(TAG_FONT_SIZE), tag_size(painter, text));
    let room = plot.rect.shrink2(size / 2.0 + vec2(2.0, 2.0));
    let plate = Rect::from_center_size(room.clamp(anchor.anchor_size(at, size).center()), size);
    painter.rect_filled(plate, theme::BUTTON_RADIUS, theme::PANEL.gamma_multiply(0.92));
    theme::text(painter, plate.center(), Align2::CENTER_CENTER, text, font, colour);
    plate
}
