//! The factory presets: a name that opens the list, between buttons for the previous and the next.

use egui::{Align2, Popup, Rect, RectAlign, Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2};

use super::adjust::{self, HORIZONTAL, VERTICAL};
use super::{Input, theme};
use crate::params::presets::{self, Preset};

const ROW_HEIGHT: f32 = 24.0;

pub fn show(ui: &mut Ui, input: &mut Input, rect: Rect) {
    let presets = presets::factory();
    let name = input.gestures.parameters.view().preset.clone();
    let current =
        presets.iter().position(|preset| Some(&preset.name) == name.as_ref()).unwrap_or(0);
    let Some(preset) = presets.get(current) else { return };
    let edited = !preset.is_in_force(&input.gestures.parameters);

    ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, theme::PANEL);
    let (previous, rest) = rect.split_left_right_at_x(rect.left() + rect.height());
    let (middle, next) = rest.split_left_right_at_x(rect.right() - rect.height());
    let mut step = -f32::from(arrow(ui, input, previous, "Previous preset", -1.0));
    let mut info = WidgetInfo::labeled(Role::ComboBox, true, "Preset");
    let title = if edited { format!("{} *", preset.name) } else { preset.name.clone() };
    info.current_text_value = Some(title.clone());
    let help = if edited { "Edited since this preset was loaded." } else { &preset.description };
    let response = input.control(ui, middle, Sense::click(), info, help);
    step += f32::from(arrow(ui, input, next, "Next preset", 1.0));
    step += adjust::presses(&response, HORIZONTAL) - adjust::presses(&response, VERTICAL);

    if response.hovered() {
        ui.painter().rect_filled(middle, theme::BUTTON_RADIUS, theme::RAISED);
    }
    theme::text(
        ui.painter(),
        middle.center(),
        Align2::CENTER_CENTER,
        &title,
        theme::regular(13.0),
        theme::TEXT,
    );

    let stepped = (step != 0.0)
        .then(|| (current as isize + step as isize).rem_euclid(presets.len() as isize) as usize);
    let listed = Popup::menu(&response)
        .gap(4.0)
        .width(middle.width())
        .show(|ui| list(ui, presets, current, middle.width() - 18.0));
    if let Some(preset) =
        listed.and_then(|list| list.inner).or(stepped).and_then(|index| presets.get(index))
    {
        input.gestures.set_together(&preset.travels);
        input.gestures.parameters.view().preset = Some(preset.name.clone());
    }
}

/// Returns whether it was pressed.
fn arrow(ui: &Ui, input: &Input, rect: Rect, name: &str, direction: f32) -> bool {
    let response = input.control(
        ui,
        rect,
        Sense::click(),
        WidgetInfo::labeled(Role::Button, true, name),
        name,
    );
    if response.hovered() {
        ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, theme::RAISED);
    }
    let chevron = [(-2.0, -4.5), (2.5, 0.0), (-2.0, 4.5)]
        .map(|(x, y)| rect.center() + vec2(x * direction, y));
    ui.painter().add(Shape::line(chevron.to_vec(), Stroke::new(1.5, theme::TEXT_DIM)));
    response.clicked()
}

/// Returns the index of the row that was clicked.
fn list(ui: &mut Ui, presets: &[Preset], current: usize, width: f32) -> Option<usize> {
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut clicked = None;
    for (index, preset) in presets.iter().enumerate() {
        let (row, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::MenuItem, true, &preset.name));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(row, theme::BUTTON_RADIUS, theme::RAISED);
        }
        let colour = if index == current { theme::BUTTER } else { theme::TEXT };
        theme::text(
            ui.painter(),
            row.left_center() + vec2(8.0, 0.0),
            Align2::LEFT_CENTER,
            &preset.name,
            theme::regular(12.5),
            colour,
        );
        adjust::tooltip(&response, RectAlign::RIGHT, &preset.description);
        if response.clicked() {
            clicked = Some(index);
        }
    }
    clicked
}
