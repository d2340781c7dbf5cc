//! What every parameter's control has beside its look: a menu, the host's marks, and a voice.

use egui::accesskit::{Action, ActionData};
use egui::{Color32, Pos2, Rect, Response, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use super::input::{Input, Place};
use super::menu;
use crate::editor::mailbox::Mark;
use crate::editor::model::{MenuRequest, Notice};
use crate::editor::theme;
use crate::params::{Id, Kind};

/// How many of the window's own units make a point. A Mac does not count in pixels.
pub fn units_per_point(context: &egui::Context) -> f32 {
    if cfg!(target_os = "macos") { context.zoom_factor() } else { context.pixels_per_point() }
}

impl Input {
    /// Makes `rect` the control of a parameter.
    pub fn parameter(&mut self, ui: &Ui, rect: Rect, id: Id, sense: Sense, help: &str) -> Response {
        self.parameter_as(ui, rect, id, sense, self.info(id), help)
    }

    /// How a screen reader is told of a parameter.
    pub fn info(&self, id: Id) -> WidgetInfo {
        let (spec, value) = (id.spec(), self.gestures.value(id));
        match spec.kind {
            Kind::Switch => WidgetInfo::selected(Role::Switch, true, value != 0.0, spec.name),
            _ => WidgetInfo {
                current_text_value: Some(self.gestures.text(id)),
                ..WidgetInfo::slider(true, value, spec.name)
            },
        }
    }

    /// Makes `rect` a parameter's control that shows more than its value, or less.
    pub fn parameter_as(
        &mut self,
        ui: &Ui,
        rect: Rect,
        id: Id,
        sense: Sense,
        info: WidgetInfo,
        help: &str,
    ) -> Response {
        let (has_value, is_locked) =
            (info.value.is_some(), self.gestures.parameters.view().is_locked(id));
        let marks = self.mailbox.mail().marks.get(&id).cloned().unwrap_or_default();
        let remarks = marks.iter().flatten().map(|mark| mark.words.as_str());
        let help = [help]
            .into_iter()
            .chain(is_locked.then_some("Locked against presets."))
            .chain(remarks)
            .collect::<Vec<_>>()
            .join(" ");
        let response = self.control(ui, rect, sense, info, &help);
        self.offer_menu(&response, id, false);
        if has_value {
            self.hear_reader(&response, id);
        }
        paint_marks(ui, rect, marks);
        if is_locked {
            paint_padlock(ui, rect.right_bottom() + vec2(-2.0, -3.0));
        }
        response
    }

    /// Has a right click on a widget open a parameter's menu, and lets the host find it there.
    pub fn offer_menu(&mut self, response: &Response, id: Id, is_field: bool) {
        let (context, widget) = (&response.ctx, response.id);
        self.places.push(Place { id, rect: response.rect, widget, is_field, takes_sources: false });
        context.accesskit_node_builder(widget, |node| node.add_action(Action::ShowContextMenu));
        let is_asked =
            context.input(|it| it.has_accesskit_action_request(widget, Action::ShowContextMenu));
        if is_asked || response.secondary_clicked() {
            let corner = response.interact_pointer_pos().unwrap_or(response.rect.center());
            self.gestures.end_all();
            menu::request(context, id, corner, self.gestures.daw.has_menus);
            if self.gestures.daw.has_menus {
                let Pos2 { x, y } = (corner * units_per_point(context)).round();
                self.gestures.daw.tell(Notice::Menu(id, MenuRequest::Show([x as i32, y as i32])));
            }
        }
    }

    /// Lets a screen reader step a parameter, or set it to a number in its unit or to a text.
    pub fn hear_reader(&mut self, response: &Response, id: Id) {
        let (context, widget, kind) = (&response.ctx, response.id, id.spec().kind);
        let is_read = context.accesskit_node_builder(widget, |node| {
            node.set_min_numeric_value(kind.range().min);
            node.set_max_numeric_value(kind.range().max);
            let (travel, step) = (self.gestures.travel(id), super::adjust::step_size(id, 1.0));
            let neighbour = if travel + step > 1.0 { travel - step } else { travel + step };
            node.set_numeric_value_step((kind.value(neighbour) - kind.value(travel)).abs());
            for action in [Action::SetValue, Action::Increment, Action::Decrement] {
                node.add_action(action);
            }
        });
        if is_read.is_none() {
            return;
        }
        let (steps, wanted) = context.input(|state| {
            let count = |action| state.num_accesskit_action_requests(widget, action) as f32;
            let request = state.accesskit_action_requests(widget, Action::SetValue).last();
            (
                count(Action::Increment) - count(Action::Decrement),
                request.and_then(|it| it.data.clone()),
            )
        });
        self.step(id, steps, 1.0);
        let travels = match wanted {
            Some(ActionData::NumericValue(value)) if value.is_finite() => {
                Some(vec![(id, kind.travel(value))])
            }
            Some(ActionData::Value(text)) => self.gestures.read(id, &text).ok(),
            _ => None,
        };
        travels.into_iter().for_each(|travels| self.gestures.set_together(&travels));
    }
}

/// What lies over the controls.
fn layer(ui: &Ui) -> egui::Painter {
    ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Background, egui::Id::unique("marks")))
}

pub fn paint_padlock(ui: &Ui, centre: Pos2) {
    let painter = layer(ui);
    painter.circle_filled(centre - vec2(0.0, 1.0), 7.5, theme::PANEL);
    painter.circle_stroke(centre - vec2(0.0, 3.0), 1.8, Stroke::new(1.2, theme::TEXT));
    painter.rect_filled(
        Rect::from_center_size(centre + vec2(0.0, 0.5), vec2(8.0, 6.0)),
        1.0,
        theme::TEXT,
    );
}

/// A ring for a mapping on the left, and a dot for automation on the right.
fn paint_marks(ui: &Ui, rect: Rect, [mapping, automation]: [Option<Mark>; 2]) {
    let colour = |mark: Mark, usual| mark.rgb.map_or(usual, |[r, g, b]| Color32::from_rgb(r, g, b));
    if let Some(mark) = mapping {
        let ring = Stroke::new(1.5, colour(mark, theme::STEEL));
        layer(ui).circle(rect.left_top() + vec2(1.0, 2.0), 2.5, theme::PANEL, ring);
    }
    if let Some(mark) = automation {
        layer(ui).circle_filled(rect.right_top() + vec2(-1.0, 2.0), 3.0, colour(mark, theme::RED));
    }
}
