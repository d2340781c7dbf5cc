//! The corner that resizes the window, for hosts whose frames do not.

use egui::{Align2, CursorIcon, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};

use super::input::Input;
use crate::editor::size::legal_size;
use crate::editor::theme;

pub fn show(ui: &Ui, input: &mut Input, window: Rect) {
    let rect = Align2::RIGHT_BOTTOM.align_size_within_rect(Vec2::splat(16.0), window);
    let response = ui
        .interact(rect, egui::Id::unique("grip"), Sense::DRAG)
        .on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
    response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Resize"));
    // On a slow machine the last movement can share its frame with the release, or with the pointer's
    // leaving the window. egui then reports no movement, but still the place.
    let (origin, now) = ui.input(|it| (it.pointer.press_origin(), it.pointer.interact_pos()));
    let is_held = response.dragged() || response.drag_stopped();
    if let Some(pointer) = now.filter(|_| is_held && now != origin) {
        let size = legal_size((pointer - window.min + rect.size() / 2.0).round().into());
        input.gestures.edit_view(|view| view.size = Some(size));
    }
    let stroke = Stroke::new(1.0, if response.hovered() { theme::TEXT } else { theme::TEXT_FAINT });
    for reach in [6.0, 10.0] {
        ui.painter()
            .line_segment([rect.max - vec2(reach, 2.5), rect.max - vec2(2.5, reach)], stroke);
    }
}
