//! What the pictures are drawn with.

use egui::{Color32, Painter, Pos2, Rect, Stroke};

use crate::editor::theme;

pub fn dot(painter: &Painter, at: Pos2, colour: Color32) {
    painter.circle(at, 4.0, colour, Stroke::new(1.5, theme::WELL));
}

/// `x` runs from 0 to 1 across the plot, and `y` from −1 to 1 up it.
pub fn place(plot: Rect, x: f64, y: f64) -> Pos2 {
    plot.lerp_inside([x as f32, 0.5 - 0.5 * y as f32])
}
