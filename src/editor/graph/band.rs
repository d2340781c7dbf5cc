//! Band in the graph: the crossover as a line to drag, and a shade over the side that goes around.

use egui::{Align2, CursorIcon, Rangef, Rect, Response, Sense, Stroke, Ui, pos2, vec2};

use super::plot::Plot;
use crate::analysis::Monitor;
use crate::dsp::settings::{Band, Target, product_of_spans};
use crate::editor::widgets::adjust::{self, HORIZONTAL, VERTICAL};
use crate::editor::widgets::{Input, source, value_field};
use crate::editor::{shade, theme};
use crate::params::Id;

const ID: Id = Id::Crossover;
const TAG_SIZE: egui::Vec2 = vec2(124.0, 22.0);
/// How far to either side of the line it can be caught.
const REACH: f32 = 5.0;

const HELP: &str = "Drag it sideways, or click to type. The shaded side goes around the plugin.";
const LINE_HELP: &str = "The crossover. Drag it sideways. The shaded side goes around the plugin.";

fn x_at(plot: Plot, travel: f32) -> f32 {
    plot.x_of_hz(ID.spec().kind.value(travel.clamp(0.0, 1.0)))
}

/// The place of Crossover's own control within `room`: at the head of its line, or as near to that as the
/// `handles` allow. Without a band there is none.
pub fn tag(input: &Input, plot: Plot, room: Rangef, handles: &[Rect]) -> Option<Rect> {
    if input.gestures.settings().band == Band::All {
        return None;
    }
    let place = |offset: f32| {
        let x = room.shrink(TAG_SIZE.x / 2.0).clamp(x_at(plot, input.gestures.travel(ID)) + offset);
        Align2::CENTER_TOP.anchor_size(pos2(x.round(), plot.rect.top() + 2.0), TAG_SIZE)
    };
    let offsets = (0..40_u8).map(|step| 8.0 * f32::from(step)).flat_map(|way| [way, -way]);
    let free = offsets.map(place).find(|place| !handles.iter().any(|it| it.intersects(*place)));
    free.or(Some(place(0.0)))
}

/// Names the shaded side, next to the `tag`, if there is `room` and no handle is in the way. Returns
/// the place that this takes.
pub fn paint_name(
    ui: &Ui,
    input: &Input,
    tag: Rect,
    room: Rangef,
    handles: &[Rect],
) -> Option<Rect> {
    let (text, font) = ("Untouched", theme::regular(11.0));
    let size = vec2(theme::width(ui.painter(), text, font.clone()) + 16.0, tag.height());
    let place = match input.gestures.settings().band {
        Band::Lows => Align2::LEFT_TOP.anchor_size(tag.right_top(), size),
        Band::All | Band::Highs => Align2::RIGHT_TOP.anchor_size(tag.left_top(), size),
    };
    let fits = room.contains(place.left()) && room.contains(place.right());
    let is_clear = !handles.iter().any(|it| it.intersects(tag.union(place)));
    (fits && is_clear).then(|| {
        theme::text(
            ui.painter(),
            place.center(),
            Align2::CENTER_CENTER,
            text,
            font,
            theme::TEXT_DIM,
        );
        place
    })
}

/// Shades the side that goes around, up to where modulation has taken the crossover.
pub fn paint_shade(ui: &Ui, input: &Input, plot: Plot, monitor: &Monitor) {
    let set = input.gestures.travel(ID) + input.gestures.parameters.modulation(ID);
    let running = monitor.running.motion.travels[Target::Crossover];
    let x = x_at(plot, running.map_or(set, |[left, _]| left));
    let side = match input.gestures.settings().band {
        Band::All => return,
        Band::Lows => plot.rect.with_min_x(x),
        Band::Highs => plot.rect.with_max_x(x),
    };
    shade::block(ui.painter(), side, theme::RAISED.gamma_multiply(0.5));
}

/// Shows the line, and its `tag` with the value.
pub fn show(ui: &Ui, input: &mut Input, plot: Plot, tag: Rect) {
    let x = x_at(plot, input.gestures.travel(ID));
    let rect = Rect::from_x_y_ranges(x - REACH..=x + REACH, tag.top()..=plot.rect.bottom());
    let line = ui.interact(rect, egui::Id::unique("crossover line"), Sense::CLICK | Sense::DRAG);
    input.offer_menu(&line, ID, false);
    adjust::explain(&line, LINE_HELP);
    let head = input.parameter(ui, tag, ID, Sense::click_and_drag(), HELP);
    input.accept_sources();
    for response in [&line, &head] {
        work(input, plot, response, x);
    }
    input.arrows(&head, ID, &[HORIZONTAL, VERTICAL]);
    if line.double_clicked() {
        input.gestures.set(ID, ID.default_travel());
    } else if head.clicked() {
        value_field::float_over(ui, input, ID, tag);
    }

    let is_lit = [&line, &head].iter().any(|it| it.hovered() || it.dragged());
    let painter = ui.painter();
    let colour = if is_lit { theme::TEXT } else { theme::STEEL };
    painter.vline(x.round(), rect.y_range(), Stroke::new(1.5, colour));
    paint_routes(ui, input, plot, tag.bottom());
    let fill = if is_lit { theme::RAISED_HOVER } else { theme::RAISED };
    painter.rect_filled(tag, theme::BUTTON_RADIUS, fill);
    let text = format!("{} {}", ID.spec().name, input.gestures.text(ID));
    let font = theme::regular(11.5);
    theme::text(painter, tag.center(), Align2::CENTER_CENTER, &text, font, theme::TEXT);
}

/// Lets a drag or the wheel move the crossover, whose line stands at `x`.
fn work(input: &mut Input, plot: Plot, response: &Response, x: f32) {
    response.clone().on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
    if let Some(drag) = input.dragged(response, pos2(x, 0.0)) {
        let travel = match drag.place.x == drag.start.x {
            true => input.gestures.origin(ID),
            false => ID.spec().kind.travel(plot.hz_at(drag.place.x)),
        };
        input.gestures.drag(ID, travel);
    }
    input.wheel(response, ID, 1.0);
}

/// Paints a bar for each route, one below another from `top`, as far as it can take the crossover.
fn paint_routes(ui: &Ui, input: &Input, plot: Plot, top: f32) {
    let routes = input.gestures.routes().into_iter();
    let own = routes.filter(|it| it.connection.target == Target::Crossover && !it.is_muted);
    for (index, route) in own.enumerate() {
        let [from, to] = product_of_spans(route.connection.extent(), [route.amount; 2])
            .map(|way| x_at(plot, input.gestures.travel(ID) + way as f32));
        let stroke = Stroke::new(2.0, source::colour(route.connection.source));
        ui.painter().hline(from..=to, top + 4.0 * (index + 1) as f32, stroke);
    }
}
