//! A source as something to pick up: its colour, and dragging it onto a knob to make a route.

use egui::{
    Align2, Color32, Context, CursorIcon, LayerId, Order, PointerButton, Response, Stroke,
    StrokeKind, Ui, vec2,
};

use super::input::Input;
use super::{memory, notice, slider};
use crate::dsp::settings::{Source, Target};
use crate::editor::model::NoFreeLane;
use crate::editor::theme;
use crate::params::Id;
use crate::params::routes::source_words;

/// How far beside a knob a source can be dropped on it.
const DROP_MARGIN: f32 = 10.0;

/// The source that is being dragged.
#[derive(Clone)]
struct Carried(Source);

pub fn colour(source: Source) -> Color32 {
    match source {
        Source::Lfo => theme::MINT,
        Source::Lfo2 => theme::LILAC,
        Source::Envelope => theme::LIME,
        Source::Key | Source::Velocity | Source::Pressure | Source::ModWheel => theme::SKY,
        Source::Macro1 | Source::Macro2 => theme::PEACH,
    }
}

/// Lets a widget be dragged as this source.
pub fn offer(response: &Response, source: Source) {
    if response.dragged_by(PointerButton::Primary)
        || response.drag_stopped_by(PointerButton::Primary)
    {
        memory::set(&response.ctx, Some(Carried(source)));
    }
}

/// Whether a source is being dragged.
pub fn is_carried(context: &Context) -> bool {
    memory::get::<Carried>(context).is_some()
}

/// Rings the knobs that a dragged source can move, and makes a route where it is dropped. It comes
/// after every control.
pub fn show_drag(ui: &Ui, input: &mut Input) {
    let Some(Carried(source)) = memory::get(ui.ctx()) else { return };
    if ui.ctx().dragged_id().is_none() {
        memory::set::<Carried>(ui.ctx(), None);
    }
    let Some(pointer) = ui.input(|it| it.pointer.interact_pos()) else { return };
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, egui::Id::unique("carried")));
    let places = input.places.iter().filter(|place| place.takes_sources);
    let targets = places.filter_map(|place| Some((place.rect, place.id.target()?)));
    let targets = targets.filter(|&(_, target)| source.can_move(target));
    let near = targets.clone().filter(|(rect, _)| rect.expand(DROP_MARGIN).contains(pointer));
    let under = near.min_by_key(|(rect, _)| rect.center().distance(pointer) as u32);
    for place @ (rect, _) in targets {
        let stroke = Stroke::new(if under == Some(place) { 2.5 } else { 1.0 }, colour(source));
        let ring = rect.expand(4.0);
        painter.rect_stroke(ring, 0.5 * ring.height(), stroke, StrokeKind::Outside);
    }
    let text = source_words(source).name;
    let size = vec2(theme::width(&painter, text, theme::strong(11.0)) + 16.0, 20.0);
    let tag = Align2::LEFT_BOTTOM.anchor_size(pointer + vec2(8.0, -6.0), size);
    painter.rect_filled(tag, theme::BUTTON_RADIUS, colour(source));
    theme::text(
        &painter,
        tag.center(),
        Align2::CENTER_CENTER,
        text,
        theme::strong(11.0),
        theme::WELL,
    );
    ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    if let Some((_, target)) = under.filter(|_| ui.input(|it| it.pointer.primary_released())) {
        input.add_route(ui.ctx(), source, target);
    }
}

impl Input {
    /// Makes a route, and shows it in the list.
    pub fn add_route(&mut self, context: &Context, source: Source, target: Target) {
        let outcome = self.gestures.add_route(source, target);
        self.show_route(context, outcome);
    }

    /// Opens the list, with the focus on the amount of a route that has been placed, or else with the
    /// reason that it could not be.
    pub fn show_route(&mut self, context: &Context, outcome: Result<Id, NoFreeLane>) {
        self.shows_routes = true;
        self.is_drawing = false;
        match outcome {
            Ok(id) => self.focus(context, &slider::name(id)),
            Err(refusal) => notice::say(context, refusal.to_string()),
        }
    }
}
