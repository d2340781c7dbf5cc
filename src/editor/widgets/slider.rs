//! A bar with its value written on it, for where a knob has no room.

use egui::{Align2, Color32, CursorIcon, Rect, Sense, Ui, WidgetInfo};

use super::adjust::{HORIZONTAL, VERTICAL};
use super::input::Input;
use super::value_field;
use crate::editor::theme;
use crate::params::Id;

/// What a reader calls a parameter's slider. A parameter that has a knob too needs a second name.
pub fn name(id: Id) -> String {
    let has_knob = id.row().is_some() && !id.is_only_in_the_list();
    format!("{}{}", id.spec().name, if has_knob { " in the list" } else { "" })
}

/// `text` is what it shows, and `help` what it says in its tooltip. A click starts typing.
pub fn show(
    ui: &Ui,
    input: &mut Input,
    rect: Rect,
    id: Id,
    [text, help]: [&str; 2],
    colour: Color32,
) {
    let info = WidgetInfo {
        label: Some(name(id)),
        current_text_value: Some(input.gestures.row_text(id)),
        ..input.info(id)
    };
    let response = input
        .parameter_as(ui, rect, id, Sense::click_and_drag(), info, help)
        .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    // To the right is always the way to a higher reading, which for a route that goes down is less amount.
    let direction = input.gestures.route(id).map_or(1.0, |route| route.direction() as f32);
    input.turn(&response, id, direction);
    let keys = [HORIZONTAL, VERTICAL]
        .map(|[less, more]| if direction < 0.0 { [more, less] } else { [less, more] });
    input.arrows(&response, id, &keys);
    if response.clicked() {
        value_field::float_over(ui, input, id, rect);
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }

    let painter = ui.painter();
    let ground = if response.hovered() || response.dragged() { theme::RAISED } else { theme::WELL };
    painter.rect_filled(rect, theme::BUTTON_RADIUS, ground);
    // A value that can be negative grows from its zero.
    let [zero, now] = [id.spec().kind.travel(0.0), input.gestures.travel(id)]
        .map(|travel| rect.lerp_inside([0.5 + direction * (travel - 0.5), 0.0]).x);
    let bar =
        Rect::from_x_y_ranges(zero.min(now)..=zero.max(now), rect.bottom() - 3.0..=rect.bottom());
    painter.rect_filled(bar, 1.5, colour);
    let colour = if zero == now { theme::TEXT_DIM } else { theme::TEXT };
    theme::text(painter, rect.center(), Align2::CENTER_CENTER, text, theme::regular(11.5), colour);
}
