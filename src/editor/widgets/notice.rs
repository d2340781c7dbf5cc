//! A sentence over the graph for a few seconds, which says why something could not be done.

use egui::accesskit::Live;
use egui::{Align2, Context, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use super::memory;
use crate::editor::theme;

const SHOWN_S: f64 = 5.0;

#[derive(Clone)]
struct Notice {
    text: String,
    until_s: f64,
}

pub fn say(context: &Context, text: String) {
    let until_s = context.input(|state| state.time) + SHOWN_S;
    memory::set(context, Some(Notice { text, until_s }));
    context.request_repaint();
}

/// Shows the latest notice at the top of `room`, until its time is up.
pub fn show(ui: &Ui, room: Rect) {
    let now_s = ui.input(|state| state.time);
    let Some(Notice { text, until_s }) =
        memory::get(ui.ctx()).filter(|it: &Notice| now_s < it.until_s)
    else {
        return;
    };
    let (painter, font) = (ui.painter(), theme::regular(12.5));
    let size = vec2(theme::width(painter, &text, font.clone()) + 24.0, 28.0);
    let plate = Align2::CENTER_TOP.align_size_within_rect(size, room.shrink(theme::MARGIN));
    let border = Stroke::new(1.0, theme::AMBER);
    painter.rect(plate, theme::BUTTON_RADIUS, theme::PANEL, border, StrokeKind::Inside);
    theme::text(painter, plate.center(), Align2::CENTER_CENTER, &text, font, theme::TEXT);
    let label = ui.interact(plate, egui::Id::unique("notice"), Sense::hover());
    label.widget_info(|| WidgetInfo::labeled(Role::Alert, true, &text));
    ui.ctx().accesskit_node_builder(label.id, |node| node.set_live(Live::Polite));
    ui.ctx().request_repaint_after_secs((until_s - now_s) as f32);
}
