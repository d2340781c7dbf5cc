//! An on-off button with a light.

use egui::{Align2, Color32, Painter, Rect, Sense, Stroke, StrokeKind, Ui, vec2};

use super::adjust::{HORIZONTAL, VERTICAL};
use super::input::Input;
use crate::editor::theme;
use crate::params::Id;

/// From the left edge to the label.
const INDENT: f32 = 21.0;

pub fn width(painter: &Painter, label: &str) -> f32 {
    INDENT + theme::width(painter, label, theme::regular(12.0)) + 10.0
}

pub fn show(ui: &Ui, input: &mut Input, rect: Rect, id: Id, label: &str, light: Color32) {
    let (spec, on) = (id.spec(), input.gestures.value(id) != 0.0);
    let response = input.parameter(ui, rect, id, Sense::click(), spec.help);
    if response.clicked() {
        input.gestures.set(id, f32::from(!on));
    }
    input.arrows(&response, id, &[HORIZONTAL, VERTICAL]);

    let (fill, border, light, text) = match on {
        true => (theme::RAISED, theme::RAISED, light, theme::TEXT),
        false if id == Id::Guard => (theme::DEEP_RED, theme::RED, theme::RED, theme::TEXT),
        false => (theme::WELL, theme::RAISED, theme::GRID_STRONG, theme::TEXT_DIM),
    };
    let (painter, fill) =
        (ui.painter(), if response.hovered() { theme::RAISED_HOVER } else { fill });
    painter.rect(rect, theme::BUTTON_RADIUS, fill, Stroke::new(1.0, border), StrokeKind::Inside);
    painter.circle_filled(rect.left_center() + vec2(12.0, 0.0), 3.0, light);
    theme::text(
        painter,
        rect.left_center() + vec2(INDENT, 0.0),
        Align2::LEFT_CENTER,
        label,
        theme::regular(12.0),
        text,
    );
}
