//! A row of segments, one for each entry of a choice.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, Painter, Rect, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2,
};

use super::adjust::{HORIZONTAL, VERTICAL};
use super::{Input, theme};
use crate::params::Id;

/// Paints one segment's face, given its index.
pub type Face = fn(&Painter, Rect, usize, Color32);

pub fn show(ui: &Ui, input: &mut Input, rect: Rect, id: Id, colour: Color32, face: Face) {
    let spec = id.spec();
    let labels = spec.kind.labels().unwrap_or_default();
    let size = vec2(rect.width() / labels.len() as f32, rect.height());
    let segment =
        |index: usize| Rect::from_min_size(rect.min + vec2(index as f32 * size.x, 0.0), size);
    let pointer = ui.input(|state| state.pointer.interact_pos());
    let pointed = (0..labels.len())
        .find(|&index| pointer.is_some_and(|pointer| segment(index).contains(pointer)));

    let help = format!("{}. {}", labels[pointed.unwrap_or_default()], spec.help);
    let response = input.control(
        ui,
        rect,
        Sense::click(),
        WidgetInfo::labeled(Role::RadioGroup, true, spec.name),
        &help,
    );
    if let Some(index) = pointed.filter(|_| response.clicked_by(egui::PointerButton::Primary)) {
        input.gestures.set(id, spec.kind.travel(index as f64));
    }
    input.wheel(&response, id);
    input.arrows(&response, id, &[HORIZONTAL, VERTICAL]);

    let (painter, chosen) = (ui.painter(), input.gestures.value(id) as usize);
    painter.rect_filled(rect, theme::BUTTON_RADIUS, theme::WELL);
    painter.rect_filled(segment(chosen).shrink(2.0), theme::BUTTON_RADIUS - 1.0, theme::RAISED);
    for index in 0..labels.len() {
        let unchosen = if response.hovered() && pointed == Some(index) {
            theme::TEXT
        } else {
            theme::TEXT_DIM
        };
        face(painter, segment(index), index, if index == chosen { colour } else { unchosen });
    }
}

pub fn mode_face(painter: &Painter, rect: Rect, index: usize, colour: Color32) {
    theme::text(
        painter,
        rect.center(),
        Align2::CENTER_CENTER,
        ["LP", "BP", "HP"][index],
        theme::strong(11.0),
        colour,
    );
}

pub fn slope_face(painter: &Painter, rect: Rect, index: usize, colour: Color32) {
    theme::text(
        painter,
        rect.center(),
        Align2::CENTER_CENTER,
        &(12 * (index + 1)).to_string(),
        theme::strong(11.0),
        colour,
    );
}

/// One cycle of each LFO shape, from −1 to 1 in both directions.
pub fn shape_face(painter: &Painter, rect: Rect, index: usize, colour: Color32) {
    let corners: &[[f32; 2]] = match index {
        0 => &std::array::from_fn::<_, 17, _>(|i| {
            [i as f32 / 8.0 - 1.0, (TAU * i as f32 / 16.0).sin()]
        }),
        1 => &[[-1.0, 0.0], [-0.5, 1.0], [0.5, -1.0], [1.0, 0.0]],
        2 => &[[-1.0, -1.0], [0.85, 1.0], [0.85, -1.0]],
        3 => &[[-0.85, -1.0], [-0.85, 1.0], [1.0, -1.0]],
        4 => &[[-0.9, 0.0], [-0.9, 1.0], [0.0, 1.0], [0.0, -1.0], [0.9, -1.0], [0.9, 0.0]],
        _ => &[
            [-1.0, -0.2],
            [-0.45, -0.2],
            [-0.45, 1.0],
            [0.1, 1.0],
            [0.1, -1.0],
            [0.6, -1.0],
            [0.6, 0.3],
            [1.0, 0.3],
        ],
    };
    let points = corners.iter().map(|&corner| rect.center() + Vec2::from(corner) * vec2(6.5, -4.0));
    painter.add(Shape::line(points.collect(), Stroke::new(1.25, colour)));
}
