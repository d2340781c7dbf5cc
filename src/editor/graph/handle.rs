//! The handle on each filter's peak: sideways for cutoff, up and down for resonance.

use egui::{
    Align2, CursorIcon, InteractOptions, Painter, Pos2, Rect, Response, Sense, Shape, Stroke, Ui,
    Vec2, WidgetInfo, pos2,
};

use super::axes::{Axes, travel_for};
use super::plot::Plot;
use crate::dsp::Transfer;
use crate::dsp::settings::FilterType;
use crate::editor::model::Gestures;
use crate::editor::pair::Which;
use crate::editor::widgets::Input;
use crate::editor::widgets::adjust::{self, HORIZONTAL, VERTICAL};
use crate::editor::{theme, words};
use crate::params::Id;
use crate::params::text::VOWELS;

const RADIUS: f32 = 7.0;
const REACH: f32 = 14.0;

/// Above the top of the plot a drag counts this many times over, to keep Q 1000 within reach.
const OVERSHOOT_SPEED: f32 = 5.0;

const HELP: &str = "Drag sideways for cutoff, and up or down for resonance. Shift is finer.";

const PAIR_HELP: &str = if cfg!(target_os = "macos") {
    "Drag sideways for cutoff, and up or down for resonance. Shift is finer, and ⌘ drags both."
} else {
    "Drag sideways for cutoff, and up or down for resonance. Shift is finer, and Ctrl drags both."
};

pub fn show(ui: &Ui, input: &mut Input, plot: Plot, surface: &Response, set: &Transfer) {
    let Some(pair) = set.each_alone() else {
        let response = work(ui, input, plot, surface, Which::First, set.rate_hz);
        return paint(ui, input, plot, [&response, surface], Which::First, set);
    };
    let responses = [Which::First, Which::Second]
        .map(|which| work(ui, input, plot, surface, which, set.rate_hz));
    // Tab keeps that order, but the one that is selected lies on top, for the eye and the pointer.
    let top = &responses[input.filter as usize];
    ui.interact_opt(top.rect, top.id, top.sense, InteractOptions { move_to_top: true });
    for which in [input.filter.other(), input.filter] {
        paint(ui, input, plot, [&responses[which as usize], surface], which, &pair[which as usize]);
    }
}

/// What each handle covers.
pub fn places(plot: Plot, gestures: &Gestures, rate_hz: f64) -> Vec<Rect> {
    let all = gestures.settings();
    let filters = [Which::First].into_iter().chain(all.has_second().then_some(Which::Second));
    let centres = filters.map(|which| centre(plot, gestures, which, rate_hz));
    centres.map(|centre| Rect::from_center_size(centre, Vec2::splat(2.0 * REACH))).collect()
}

/// Dragging the graph's bare `surface` moves the last one touched, so it is never hard to catch.
fn work(
    ui: &Ui,
    input: &mut Input,
    plot: Plot,
    surface: &Response,
    which: Which,
    rate_hz: f64,
) -> Response {
    let all = input.gestures.settings();
    let axes = Axes::new(&all, which, rate_hz);
    let ids @ [sideways, resonance] = axes.ids;
    let start = place(plot, &input.gestures, which, rate_hz);
    let at = centre(plot, &input.gestures, which, rate_hz);
    let rect = Rect::from_center_size(at, Vec2::splat(2.0 * REACH));
    let mut info = WidgetInfo::slider(
        true,
        input.gestures.value(sideways),
        ["Handle", "Handle 2"][which as usize],
    );
    info.current_text_value = Some(words::filter(&all, which, rate_hz));
    let help = if all.has_second() { PAIR_HELP } else { HELP };
    let help = &help.replace("cutoff", &sideways.spec().name.to_lowercase());
    let response = input
        .control(ui, rect, Sense::click_and_drag(), info, help)
        .on_hover_cursor(CursorIcon::Grab);
    input.offer_menu(&response, sideways, false);
    input.accept_sources();
    input.hear_reader(&response, sideways);
    let twin = show_twin(ui, input, axes.other_end(plot).map(|x| pos2(x, at.y)), which, help);
    let is_touched = response.is_pointer_button_down_on() || response.clicked();
    let before = ids.map(|id| input.gestures.travel(id));
    let surface = twin.as_ref().or(Some(surface).filter(|_| input.filter == which));
    if surface.is_some_and(Response::drag_started) {
        response.request_focus();
    }
    if let Some(drag) = input.dragged(&response, start).or_else(|| input.dragged(surface?, start)) {
        let travels = [
            travel_for(drag.place.x, |travel| axes.x_at(plot, travel)),
            travel_for(drag.place.y, |travel| y_at(plot, &axes, travel)),
        ];
        for (axis, (id, other)) in
            ids.into_iter().zip(Axes::new(&all, which.other(), rate_hz).ids).enumerate()
        {
            let (origin, has_moved) =
                (input.gestures.origin(id), drag.place[axis] != drag.start[axis]);
            let has_moved = has_moved && (axis == 0 || axes.has_height());
            let travel = if has_moved { travels[axis] } else { origin };
            input.gestures.drag(id, travel);
            if all.has_second() && drag.has_modifier {
                input.gestures.drag(other, input.gestures.origin(other) + (travel - origin));
            }
        }
    } else if response.double_clicked() {
        input.gestures.set_together(&ids.map(|id| (id, id.default_travel())));
    }
    input.wheel(&response, resonance, 1.0);
    input.arrows(&response, sideways, &[HORIZONTAL]);
    input.arrows(&response, resonance, &[VERTICAL]);
    if is_touched || ids.map(|id| input.gestures.travel(id)) != before {
        input.filter = which;
    }
    response
}

/// Shows a second handle `at` the other end of an open DJ filter. Returns it while it is being dragged,
/// which moves Sweep just as the first does.
fn show_twin(
    ui: &Ui,
    input: &mut Input,
    at: Option<Pos2>,
    which: Which,
    help: &str,
) -> Option<Response> {
    let id = egui::Id::unique(("other end", which.digit()));
    // Its drag goes on once the filter has closed, and the one handle has taken its place.
    let is_held = [ui.ctx().dragged_id(), ui.ctx().drag_stopped_id()].contains(&Some(id));
    let rect = at.map(|at| Rect::from_center_size(at, Vec2::splat(2.0 * REACH)));
    let rect = rect.or(is_held.then_some(Rect::ZERO))?;
    let response =
        ui.interact(rect, id, Sense::CLICK | Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
    if let Some(at) = at {
        input.offer_menu(&response, Id::Sweep, false);
        input.accept_sources();
        adjust::explain(&response, help);
        let colour = if response.hovered() { theme::TEXT } else { which.colour() };
        ui.painter().circle_filled(at, REACH - 1.0, which.colour().gamma_multiply(0.12));
        ui.painter().circle(at, RADIUS - 1.0, colour, Stroke::new(2.0, theme::SCREEN));
    }
    is_held.then_some(response)
}

/// The height of a label for a handle at the height `y`. It is above the handle if there is room.
fn label_y(plot: Plot, y: f32) -> f32 {
    if y - 2.0 * REACH < plot.rect.top() { y + 1.5 * REACH } else { y - 1.5 * REACH }
}

/// The rail that Vowel's handle runs on, at the height `y`, with each vowel's letter at its place.
fn paint_vowels(painter: &Painter, plot: Plot, axes: &Axes, y: f32) {
    let stroke = Stroke::new(1.0, theme::TEXT_FAINT);
    painter.hline(axes.x_at(plot, 0.0)..=axes.x_at(plot, 1.0), y, stroke);
    for (index, letter) in VOWELS.into_iter().enumerate() {
        let x = axes.x_at(plot, index as f32 / (VOWELS.len() - 1) as f32);
        painter.vline(x, y - 4.0..=y + 4.0, stroke);
        let font = theme::strong(12.0);
        theme::text(
            painter,
            pos2(x, label_y(plot, y)),
            Align2::CENTER_CENTER,
            letter,
            font,
            theme::TEXT,
        );
    }
}

fn paint(
    ui: &Ui,
    input: &Input,
    plot: Plot,
    [response, surface]: [&Response; 2],
    which: Which,
    set: &Transfer,
) {
    let (all, rate_hz) = (input.gestures.settings(), set.rate_hz);
    let (centre, colour) = (centre(plot, &input.gestures, which, rate_hz), which.colour());
    // Morph, Mix and Compensation can part the curve from the handle. A stem then joins them.
    let on_curve = plot.rect.y_range().clamp(plot.y_of_db(set.magnitude_db(set.cutoff_hz())));
    let axes = Axes::new(&all, which, rate_hz);
    if !axes.is_a_notch()
        && which.settings(&all).kind == FilterType::Classic
        && (on_curve - centre.y).abs() > REACH + 1.0
    {
        let stem = [centre, pos2(centre.x, on_curve)];
        ui.painter().extend(Shape::dashed_line(
            &stem,
            Stroke::new(1.0, colour.gamma_multiply(0.4)),
            3.0,
            3.0,
        ));
    }
    if axes.ids[0] == Id::Vowel {
        paint_vowels(ui.painter(), plot, &axes, centre.y);
    }
    if let Some(other_x) = axes.other_end(plot) {
        // Each end of an open DJ filter is named after the filter that comes in from there.
        for (x, name) in [(centre.x.min(other_x), "HP"), (centre.x.max(other_x), "LP")] {
            let at = pos2(x, label_y(plot, centre.y));
            theme::text(
                ui.painter(),
                at,
                Align2::CENTER_CENTER,
                name,
                theme::strong(11.0),
                theme::TEXT_DIM,
            );
        }
    }
    let lit =
        response.hovered() || response.dragged() || (surface.dragged() && input.filter == which);
    let is_faint = all.has_second() && input.filter != which;
    ui.painter().circle_filled(
        centre,
        REACH - 1.0,
        colour.gamma_multiply(if lit {
            0.28
        } else if is_faint {
            0.0
        } else {
            0.12
        }),
    );
    ui.painter().circle(
        centre,
        if all.has_second() { RADIUS + 1.0 } else { RADIUS - 1.0 },
        if lit { theme::TEXT } else { colour },
        Stroke::new(2.0, theme::SCREEN),
    );
    let other = self::centre(plot, &input.gestures, which.other(), rate_hz);
    let is_covered = is_faint && centre.distance(other) < 2.0 * REACH;
    if all.has_second() && !is_covered {
        theme::text(
            ui.painter(),
            centre,
            Align2::CENTER_CENTER,
            which.digit(),
            theme::strong(11.0),
            theme::SCREEN,
        );
    }
}

/// Where the handle stops.
fn top(plot: Plot) -> f32 {
    plot.rect.top() + REACH
}

/// Where the handle is drawn.
fn centre(plot: Plot, gestures: &Gestures, which: Which, rate_hz: f64) -> Pos2 {
    let place = place(plot, gestures, which, rate_hz);
    let offset = Axes::new(&gestures.settings(), which, rate_hz).offset(plot);
    pos2(place.x - offset, place.y.max(top(plot)).min(plot.rect.bottom()))
}

/// Where a drag has to reach for a travel of Resonance: the set curve's peak, if that is in sight.
fn y_at(plot: Plot, axes: &Axes, travel: f32) -> f32 {
    let y = plot.y_of_db(axes.db_at(travel));
    let overshoot = (top(plot) - y).max(0.0);
    y + overshoot - overshoot / OVERSHOOT_SPEED
}

/// Where a drag has to reach for the settings as they are.
fn place(plot: Plot, gestures: &Gestures, which: Which, rate_hz: f64) -> Pos2 {
    let axes = Axes::new(&gestures.settings(), which, rate_hz);
    let [sideways, resonance] = axes.ids.map(|id| gestures.travel(id));
    pos2(axes.x_at(plot, sideways), y_at(plot, &axes, resonance))
}
