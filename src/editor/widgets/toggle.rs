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

    let fill = match (response.hovered(), on) {
        (true, _) => theme::RAISED_HOVER,
        (false, true) => theme::RAISED,
        (false, false) => theme::WELL,
    };
    let (light, text) =
        if on { (light, theme::TEXT) } else { (theme::GRID_STRONG, theme::TEXT_DIM) };
    let painter = ui.painter();
    painter.rect(
        rect,
        theme::BUTTON_RADIUS,
        fill,
        Stroke::new(1.0, theme::RAISED),
        StrokeKind::Inside,
    );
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
