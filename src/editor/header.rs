//! The strip along the top: the name and version, undo, A/B, the presets, zoom, Guard and Bypass.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::presets::Presets;
use super::widgets::button::{self, Button, Label};
use super::widgets::{Input, menu, toggle};
use super::{theme, zoom};
use crate::params::{Direction, Id, Unit};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const HEIGHT: f32 = 28.0;
const PRESETS_WIDTH: f32 = 250.0;

/// The guard shows as acting once it takes this much from the peak.
const NOTICEABLE_DB: f64 = 0.1;

const KEYS: [&str; 2] = if cfg!(target_os = "macos") {
    ["Undo (⌘Z)", "Redo (⇧⌘Z)"]
} else {
    ["Undo (Ctrl+Z)", "Redo (Ctrl+Y)"]
};

pub fn show(
    ui: &mut Ui,
    input: &mut Input,
    presets: &mut Presets,
    rect: Rect,
    guard_reduction_db: f64,
) {
    let row = Rect::from_center_size(rect.center().round(), vec2(rect.width(), HEIGHT));
    show_name(ui, row);

    let bar = Rect::from_center_size(row.center(), vec2(PRESETS_WIDTH, HEIGHT));
    // The rest of the left half is filled from the presets outward.
    let mut edge = bar.left() - theme::GAP;
    let mut take = |width: f32, gap: f32| {
        edge -= width + gap;
        Rect::from_x_y_ranges(edge..=edge + width, row.y_range())
    };
    let copy = take(Button::raised("Copy").size(ui.painter(), HEIGHT).x, 0.0);
    let sides = take(2.0 * HEIGHT, 0.0);
    let steps = take(2.0 * HEIGHT, 2.0 * theme::GAP);
    // Presets are compared with A and B, and taken back with Undo, while their browser is open.
    presets.show(ui, input, bar, bar.union(steps));
    show_steps(ui, input, steps);
    show_comparison(ui, input, sides, copy);
    show_zoom(ui, input, row.with_min_x(bar.right() + theme::GAP));
    show_switches(ui, input, row, guard_reduction_db);
}

fn show_name(ui: &Ui, row: Rect) {
    let write = |at, text, font, colour| {
        theme::text(ui.painter(), at, Align2::LEFT_CENTER, text, font, colour)
    };
    let start = row.left_center() + vec2(4.0, 0.0);
    let butter = write(start, "Butter", theme::strong(18.0), theme::BUTTER);
    let knife = write(butter.right_center(), "knife", theme::regular(18.0), theme::TEXT);
    // The smaller type is lowered to the name's baseline.
    let after = knife.right_center() + vec2(6.0, 3.0);
    let version = write(after, VERSION, theme::regular(10.5), theme::TEXT_FAINT);
    ui.interact(version, egui::Id::unique("version"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("Version {VERSION}")));
}

fn show_zoom(ui: &Ui, input: &mut Input, room: Rect) {
    let now = zoom::percent(input.gestures.parameters.view().zoom);
    let text = format!("{now} %");
    let button = Button::flat("Zoom", "How large the editor is drawn.", Label::Text("Zoom"));
    let rect = room.with_max_x(room.left() + button.size(ui.painter(), HEIGHT).x);
    let response = button.show(ui, input, rect);
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_description(text.as_str()));
    let labels = zoom::CHOICES.map(|percent| (format!("{percent} %"), percent == now));
    let entries = labels.each_ref().map(|(label, is_now)| (label.as_str(), *is_now));
    if let Some(index) = menu::below(&response, &entries) {
        let chosen = Some(zoom::CHOICES[index]);
        input.gestures.edit_view(|view| view.zoom = chosen);
        input.chosen_zoom = chosen;
    }
}

fn show_steps(ui: &mut Ui, input: &mut Input, rect: Rect) {
    let (left, right) = rect.split_left_right_at_fraction(0.5);
    let steps = [
        (Direction::Undo, "Undo", button::UNDO, left),
        (Direction::Redo, "Redo", button::REDO, right),
    ];
    for (direction, name, sign, rect) in steps {
        let button = Button::flat(name, KEYS[direction as usize], Label::Sign(sign));
        if theme::dimmed(ui, !input.gestures.can(direction), |ui| button.show(ui, input, rect))
            .clicked()
        {
            input.gestures.retrace(direction);
        }
    }
}

fn show_comparison(ui: &Ui, input: &mut Input, sides: Rect, copy: Rect) {
    let is_on_b = input.gestures.parameters.view().is_on_b;
    ui.painter().rect_filled(sides.union(copy), theme::BUTTON_RADIUS, theme::PANEL);
    let (a, b) = sides.split_left_right_at_fraction(0.5);
    for (name, text, rect, is_heard) in [("Side A", "A", a, !is_on_b), ("Side B", "B", b, is_on_b)]
    {
        let mut button = Button::flat(
            name,
            "Two settings to compare. Both are saved with the project.",
            Label::Text(text),
        );
        if is_heard {
            (button.fill, button.colour) = (theme::RAISED, theme::BUTTER);
        }
        let response = button.show(ui, input, rect.shrink(2.0));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_toggled(is_heard.into()));
        if response.clicked() && !is_heard {
            input.gestures.switch_sides();
        }
    }
    let help = if is_on_b { "Copy B to A." } else { "Copy A to B." };
    if Button::flat("Copy", help, Label::Text("Copy")).show(ui, input, copy.shrink(2.0)).clicked() {
        input.gestures.copy_side();
    }
}

fn show_switches(ui: &Ui, input: &mut Input, row: Rect, guard_reduction_db: f64) {
    let painter = ui.painter();
    let bypass = row.with_min_x(row.right() - toggle::width(painter, "Bypass"));
    let guard = row.with_max_x(bypass.left() - theme::GAP);
    let is_guarded = input.gestures.settings().guard;
    let label = if is_guarded { "Guard" } else { "Guard off" };
    let guard = guard.with_min_x(guard.right() - toggle::width(painter, label));
    let is_acting = is_guarded && guard_reduction_db > NOTICEABLE_DB;
    let light = if is_acting { theme::AMBER } else { theme::BUTTER };
    toggle::show(ui, input, guard, Id::Guard, label, light);
    toggle::show(ui, input, bypass, Id::Bypass, "Bypass", theme::BUTTER);
    if is_acting {
        let text = format!("Peak {}", Unit::Decibels.write(-guard_reduction_db));
        let at = guard.left_center() - vec2(10.0, 0.0);
        let sign = theme::text(
            painter,
            at,
            Align2::RIGHT_CENTER,
            &text,
            theme::regular(12.0),
            theme::AMBER,
        );
        let response = ui.interact(sign, egui::Id::unique("guard sign"), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, "Guard acting"));
        response.on_hover_text("How far the guard is holding the resonant peak down.");
    }
}
