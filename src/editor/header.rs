//! The strip along the top: the name, the presets, Guard and Bypass.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::{Input, preset_menu, theme, toggle};
use crate::params::Id;
use crate::params::Unit;

const HEIGHT: f32 = 28.0;

/// The guard shows as acting once it takes this much from the peak.
const NOTICEABLE_DB: f64 = 0.1;

pub fn show(ui: &mut Ui, input: &mut Input, rect: Rect, guard_reduction_db: f64) {
    let painter = ui.painter().clone();
    let name = theme::text(
        &painter,
        rect.left_center() + vec2(4.0, 0.0),
        Align2::LEFT_CENTER,
        "Butter",
        theme::strong(18.0),
        theme::BUTTER,
    );
    theme::text(
        &painter,
        name.right_center(),
        Align2::LEFT_CENTER,
        "knife",
        theme::regular(18.0),
        theme::TEXT,
    );

    if input.gestures.parameters.view().is_from_newer_version {
        let (at, font) = (name.right_center() + vec2(60.0, 0.0), theme::regular(12.0));
        let text = "Saved by a newer version";
        let sign = theme::text(&painter, at, Align2::LEFT_CENTER, text, font, theme::AMBER);
        ui.interact(sign, egui::Id::unique("newer version"), Sense::hover())
            .on_hover_text("Settings that this version lacks were left out. Saving drops them.");
    }
    preset_menu::show(
        ui,
        input,
        Rect::from_center_size(rect.center().round(), vec2(260.0, HEIGHT)),
    );

    let bypass = Align2::RIGHT_CENTER.align_size_within_rect(vec2(74.0, HEIGHT), rect);
    let guard = Rect::from_min_size(bypass.min - vec2(68.0 + theme::GAP, 0.0), vec2(68.0, HEIGHT));
    let acting = guard_reduction_db > NOTICEABLE_DB;
    toggle::show(
        ui,
        input,
        guard,
        Id::Guard,
        "Guard",
        if acting { theme::AMBER } else { theme::BUTTER },
    );
    toggle::show(ui, input, bypass, Id::Bypass, "Bypass", theme::BUTTER);
    if acting {
        let text = format!("Peak {}", Unit::Decibels.write(-guard_reduction_db));
        let sign = theme::text(
            &painter,
            guard.left_center() - vec2(10.0, 0.0),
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
