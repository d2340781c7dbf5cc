//! A knob, with its name above it and its value below.

use egui::{
    Align2, Color32, CursorIcon, Painter, Rect, Response, Sense, Stroke, Ui, Vec2, pos2, vec2,
};

use super::adjust::{self, HORIZONTAL, VERTICAL};
use super::arc::{self, Dial, RouteArc};
use super::input::Input;
use super::{memory, value_field};
use crate::editor::theme;
use crate::params::Id;

// From the top of the knob's column.
const NAME_Y: f32 = 11.0;
pub const DIAL_Y: f32 = 56.0;
const VALUE_Y: f32 = 96.0;
const REMARK_Y: f32 = 113.0;
pub const HEIGHT: f32 = 128.0;

/// Radii.
pub const LARGE: f32 = 29.0;
pub const SMALL: f32 = 21.0;

/// The width of a knob's column: enough for its name, and for any value under its dial.
pub fn width(painter: &Painter, label: &str, radius: f32) -> f32 {
    (theme::width(painter, label, theme::regular(12.0)) + 8.0).max(2.0 * radius + 18.0).ceil()
}

/// Paints the name at the top of a column.
pub fn paint_label(painter: &Painter, column: Rect, label: &str) -> Rect {
    let at = pos2(column.center().x.round(), column.top() + NAME_Y);
    theme::text(painter, at, Align2::CENTER_CENTER, label, theme::regular(12.0), theme::TEXT_DIM)
}

/// Paints the line at the foot of a column.
pub fn paint_remark(painter: &Painter, column: Rect, remark: &str, colour: Color32) {
    let at = pos2(column.center().x.round(), column.top() + REMARK_Y);
    theme::text(painter, at, Align2::CENTER_CENTER, remark, theme::regular(11.0), colour);
}

/// The amount of the route whose arc the present drag began on. A drag that turns a knob has none.
#[derive(Clone)]
struct HeldArc(Id);

pub struct Knob<'a> {
    pub id: Id,
    pub label: &'a str,
    pub help: &'a str,
    pub radius: f32,
    pub colour: Color32,
    /// A second line under the value.
    pub remark: Option<String>,
    /// Where modulation has taken each side, as travel.
    pub modulated: Option<[f32; 2]>,
    /// One for each route to it.
    pub arcs: Vec<RouteArc>,
}

impl Knob<'_> {
    pub fn show(self, ui: &mut Ui, input: &mut Input, column: Rect) {
        let (id, spec) = (self.id, self.id.spec());
        let row = |y: f32| pos2(column.center().x.round(), column.top() + y);
        let dial = Dial { centre: row(DIAL_Y), radius: self.radius };
        let square = |reach: f32| {
            Rect::from_center_size(dial.centre, Vec2::splat(2.0 * (self.radius + reach)))
        };

        // The arcs lie partly in the corners of the knob's own square, and partly in a margin around that.
        let margin = (!self.arcs.is_empty()).then(|| {
            ui.interact(
                square(arc::REACH),
                egui::Id::unique((id, "arcs")),
                Sense::CLICK | Sense::DRAG,
            )
        });
        let pointed =
            ui.input(|it| it.pointer.hover_pos()).and_then(|it| dial.arc_at(&self.arcs, it));
        let help = pointed.map_or(self.help, |arc| &arc.help);
        let response = input.parameter(ui, square(2.0), id, Sense::click_and_drag(), help);
        input.accept_sources();

        let mut worked_arc = None;
        if let Some(margin) = &margin {
            worked_arc = self.work_arcs(input, dial, margin, pointed);
            if let Some(arc) = worked_arc.filter(|_| !margin.dragged()) {
                adjust::explain(margin, &arc.help);
            }
        }
        match self.work_arcs(input, dial, &response, pointed) {
            Some(arc) => worked_arc = Some(arc),
            None => {
                input.turn(&response, id, 1.0);
                if response.double_clicked() {
                    input.gestures.set(id, id.default_travel());
                }
                input.wheel(&response, id, 1.0);
            }
        }
        if response.has_focus() && ui.input(|state| state.key_pressed(egui::Key::Enter)) {
            value_field::start_typing(ui, input, id);
        }
        input.arrows(&response, id, &[HORIZONTAL, VERTICAL]);
        let is_lit = response.hovered() || response.dragged();
        if is_lit || worked_arc.is_some() {
            ui.ctx().set_cursor_icon(CursorIcon::ResizeVertical);
        }

        let painter = ui.painter();
        paint_label(painter, column, self.label);
        self.paint_arcs(painter, dial, worked_arc);
        let travel = spec.kind.travel(input.gestures.value(id));
        self.paint_dial(painter, dial, travel, is_lit && worked_arc.is_none());
        match (worked_arc, &self.remark) {
            (Some(arc), _) => paint_remark(painter, column, &arc.text, arc.colour),
            (None, Some(remark)) => paint_remark(painter, column, remark, theme::TEXT_FAINT),
            (None, None) => {}
        }
        let field =
            Rect::from_center_size(row(VALUE_Y), vec2((column.width() - 2.0).min(76.0), 20.0));
        value_field::show(ui, input, field, id);
    }

    /// Lets a drag that began on an arc, or the wheel over the one that is `pointed` at, set its route's
    /// amount. Returns that arc.
    fn work_arcs<'a>(
        &'a self,
        input: &mut Input,
        dial: Dial,
        response: &Response,
        pointed: Option<&'a RouteArc>,
    ) -> Option<&'a RouteArc> {
        let context = &response.ctx;
        if response.drag_started() {
            let origin =
                context.input(|it| it.pointer.press_origin().or(it.pointer.interact_pos()));
            let arc = origin.and_then(|origin| dial.arc_at(&self.arcs, origin));
            memory::set(context, arc.map(|arc| HeldArc(arc.id)));
        }
        if response.dragged() || response.drag_stopped() {
            let HeldArc(id) = memory::get(context)?;
            let arc = self.arcs.iter().find(|arc| arc.id == id)?;
            input.turn(response, id, arc.gearing);
            return Some(arc);
        }
        let arc = pointed.filter(|_| response.hovered())?;
        input.wheel(response, arc.id, arc.gearing);
        Some(arc)
    }

    fn paint_arcs(&self, painter: &Painter, dial: Dial, worked: Option<&RouteArc>) {
        for (index, arc) in self.arcs.iter().enumerate() {
            let width = if worked.is_some_and(|it| it.id == arc.id) { 3.6 } else { 2.0 };
            dial.paint_arc(painter, arc.span, dial.ring(index), Stroke::new(width, arc.colour));
        }
    }

    fn paint_dial(&self, painter: &Painter, dial: Dial, travel: f32, is_lit: bool) {
        let (centre, ring) = (dial.centre, self.radius - 1.5);
        dial.paint_arc(painter, [0.0, 1.0], ring, Stroke::new(3.0, theme::WELL));
        // A value that can be negative grows from its zero.
        let zero = self.id.spec().kind.travel(0.0);
        dial.paint_arc(painter, [zero, travel], ring, Stroke::new(3.0, self.colour));
        let dot = if let [only] = &self.arcs[..] { only.colour } else { theme::MINT };
        for side in self.modulated.into_iter().flatten() {
            painter.circle(dial.point(side, ring), 3.0, dot, Stroke::new(1.5, theme::PANEL));
        }

        let cap = self.radius - 7.0;
        painter.circle_filled(centre + vec2(0.0, 1.5), cap + 0.5, Color32::from_black_alpha(90));
        let face = if is_lit { theme::RAISED_HOVER } else { theme::RAISED };
        painter.circle(centre, cap - 1.0, face, Stroke::new(1.0, theme::RAISED_HOVER));
        painter.line_segment(
            [dial.point(travel, cap * 0.35), dial.point(travel, cap - 2.5)],
            Stroke::new(2.0, theme::TEXT),
        );
    }
}
