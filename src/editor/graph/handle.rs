//! The handle on the peak: sideways for cutoff, up and down for resonance.

use egui::{CursorIcon, Pos2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2};

use super::plot::Plot;
use crate::analysis::curve::resonance_db;
use crate::dsp::Transfer;
use crate::dsp::settings::{Settings, db_to_gain};
use crate::editor::widgets::Input;
use crate::editor::widgets::adjust::{HORIZONTAL, VERTICAL};
use crate::editor::{theme, words};
use crate::params::Id;

const RADIUS: f32 = 7.0;
const REACH: f32 = 14.0;

/// Above the top of the plot a drag counts this many times over, to keep Q 1000 within reach.
const OVERSHOOT_SPEED: f32 = 5.0;

const HELP: &str = "Drag sideways for cutoff, and up or down for resonance. Shift is finer.";

/// Dragging the graph's bare `surface` moves the handle too, so it is never hard to catch.
pub fn show(ui: &Ui, input: &mut Input, plot: Plot, surface: &Response, set: &Transfer) {
    let settings = input.gestures.settings();
    let start = place(plot, &settings);
    let rect = Rect::from_center_size(visible(plot, start), Vec2::splat(2.0 * REACH));
    let mut info = WidgetInfo::slider(true, settings.cutoff_hz, "Handle");
    info.current_text_value = Some(words::sentence(&settings));
    let response = input
        .control(ui, rect, Sense::click_and_drag(), info, HELP)
        .on_hover_cursor(CursorIcon::Grab);

    input.offer_menu(&response, Id::Cutoff, false);
    input.hear_reader(&response, Id::Cutoff);
    if surface.drag_started() {
        response.request_focus();
    }
    if let Some((_, to)) = input.dragged(&response, start).or_else(|| input.dragged(surface, start))
    {
        for (id, value) in
            [(Id::Cutoff, plot.hz_at(to.x)), (Id::Resonance, q_at(plot, &settings, to.y))]
        {
            input.gestures.drag(id, id.spec().kind.travel(value));
        }
    } else if response.double_clicked() {
        for id in [Id::Cutoff, Id::Resonance] {
            input.gestures.set(id, id.default_travel());
        }
    }
    input.wheel(&response, Id::Resonance, 1.0);
    input.arrows(&response, Id::Cutoff, &[HORIZONTAL]);
    input.arrows(&response, Id::Resonance, &[VERTICAL]);

    let centre = visible(plot, place(plot, &input.gestures.settings()));
    // Morph, Mix and Compensation can part the curve from the handle. A stem then joins them.
    let on_curve = plot.rect.y_range().clamp(plot.y_of_db(set.magnitude_db(set.cutoff_hz)));
    if (on_curve - centre.y).abs() > REACH + 1.0 {
        let stem = [centre, pos2(centre.x, on_curve)];
        ui.painter().extend(Shape::dashed_line(
            &stem,
            Stroke::new(1.0, theme::BUTTER.gamma_multiply(0.4)),
            3.0,
            3.0,
        ));
    }
    let lit = response.hovered() || response.dragged() || surface.dragged();
    ui.painter().circle_filled(
        centre,
        REACH - 1.0,
        theme::BUTTER.gamma_multiply(if lit { 0.28 } else { 0.12 }),
    );
    ui.painter().circle(
        centre,
        RADIUS - 1.0,
        if lit { theme::TEXT } else { theme::BUTTER },
        Stroke::new(2.0, theme::SCREEN),
    );
}

/// Where the handle stops.
fn top(plot: Plot) -> f32 {
    plot.rect.top() + REACH
}

fn visible(plot: Plot, place: Pos2) -> Pos2 {
    pos2(place.x, place.y.max(top(plot)))
}

/// Where a drag has to reach for these settings: the set curve at the cutoff, if that is in sight.
fn place(plot: Plot, settings: &Settings) -> Pos2 {
    let y = plot.y_of_db(resonance_db(settings.q, settings.slope) + settings.gain_db);
    let overshoot = (top(plot) - y).max(0.0);
    pos2(plot.x_of_hz(settings.cutoff_hz), y + overshoot - overshoot / OVERSHOOT_SPEED)
}

/// The inverse of [`place`].
fn q_at(plot: Plot, settings: &Settings, y: f32) -> f64 {
    let overshoot = (top(plot) - y).max(0.0);
    let db = plot.db_at(y + overshoot - overshoot * OVERSHOOT_SPEED) - settings.gain_db;
    db_to_gain((db - resonance_db(1.0, settings.slope)) / settings.slope.sections() as f64)
}
