//! The ways of working a control that all controls share: drag, wheel, keys, focus and tooltip.

use egui::{
    Event, EventFilter, Key, Label, MouseWheelUnit, PointerButton, Pos2, Rect, RectAlign, Response,
    Sense, Stroke, StrokeKind, Tooltip, Ui, WidgetInfo,
};

use super::input::Input;
use super::{memory, menu, value_field};
use crate::editor::theme;
use crate::params::Id;

/// Shift slows every movement to this share.
const FINE: f32 = 0.1;

/// The travel of one notch of the wheel or one press of an arrow key.
const STEP: f32 = 0.01;

/// How far a touchpad scrolls for one notch.
const POINTS_PER_NOTCH: f32 = 20.0;

pub const HORIZONTAL: [Key; 2] = [Key::ArrowLeft, Key::ArrowRight];
pub const VERTICAL: [Key; 2] = [Key::ArrowDown, Key::ArrowUp];

/// A drag that is under way. It goes by the whole way from its start, so that coming back there changes nothing.
#[derive(Clone, Copy)]
pub struct Drag {
    /// Where the dragged thing began, and where it would be if nothing stopped it.
    pub start: Pos2,
    pub place: Pos2,
    /// Whether Ctrl, Command or Alt was held as it began.
    pub has_modifier: bool,
    pointer: Pos2,
    /// The pointer and the place when Shift was last pressed or released.
    anchor: [Pos2; 2],
    is_fine: bool,
}

fn speed(shift: bool) -> f32 {
    if shift { FINE } else { 1.0 }
}

/// The travel of so many `steps` of a number, or of one entry of a choice.
pub(super) fn step_size(id: Id, steps: f32) -> f32 {
    id.spec().kind.steps().map_or(steps * STEP, |count| 1.0 / count as f32)
}

/// Notches of the wheel over a widget on this frame, and whether Shift was held.
pub fn notches(response: &Response) -> (f32, bool) {
    // Some systems turn the wheel sideways while Shift is held. On macOS egui-baseview then flips
    // its sign, and there it also gives a touchpad's movement in pixels.
    let (sideways, scale) = if cfg!(target_os = "macos") {
        (-1.0, response.ctx.pixels_per_point())
    } else {
        (1.0, 1.0)
    };
    let turned = |event: &Event| match event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
            (sideways * delta.x + delta.y) / (scale * POINTS_PER_NOTCH)
        }
        Event::MouseWheel { delta, .. } => sideways * delta.x + delta.y,
        _ => 0.0,
    };
    let (notches, shift) =
        response.ctx.input(|state| (state.events.iter().map(turned).sum(), state.modifiers.shift));
    (if response.hovered() { notches } else { 0.0 }, shift)
}

/// Presses of the second key less presses of the first, if the widget has the focus.
pub fn presses(response: &Response, [less, more]: [Key; 2]) -> f32 {
    let balance =
        response.ctx.input(|state| state.num_presses(more) as f32 - state.num_presses(less) as f32);
    if response.has_focus() { balance } else { 0.0 }
}

/// Shows `help` above a hovered widget, or wherever there is room. Below a knob it would hide the value.
pub fn explain(response: &Response, help: &str) {
    const ALTERNATIVES: [RectAlign; 5] = [
        RectAlign::TOP_START,
        RectAlign::TOP_END,
        RectAlign::BOTTOM,
        RectAlign::BOTTOM_START,
        RectAlign::BOTTOM_END,
    ];

    let context = &response.ctx;
    if value_field::is_open(context)
        || menu::is_open(context)
        || response.dragged()
        || help.is_empty()
    {
        return;
    }
    let mut tooltip = Tooltip::for_enabled(response);
    tooltip.popup = tooltip.popup.align(RectAlign::TOP).align_alternatives(&ALTERNATIVES);
    tooltip.show(|ui| ui.add(Label::new(help).extend()));
}

/// Forgets a drag, whose button may be let go while the window is out of sight.
pub fn cancel_drag(context: &egui::Context) {
    memory::set::<Drag>(context, None);
}

impl Input {
    /// A control is known by its name.
    pub fn widget_id(name: &str) -> egui::Id {
        egui::Id::unique(("control", name))
    }

    /// Makes `rect` a control that takes the focus and keeps the arrow keys for itself.
    pub fn control(
        &self,
        ui: &Ui,
        rect: Rect,
        sense: Sense,
        info: WidgetInfo,
        help: &str,
    ) -> Response {
        let response =
            ui.interact(rect, Self::widget_id(info.label.as_deref().unwrap_or_default()), sense);
        response.widget_info(|| info.clone());
        // AT-SPI has no text for a value, so a reader finds that here too.
        ui.ctx().accesskit_node_builder(response.id, |node| {
            let value = info.current_text_value.as_ref().map(|text| format!("{text}."));
            // A choice's tooltip starts with the entry's name, which is not to be said twice.
            let help = value
                .as_ref()
                .and_then(|it| help.strip_prefix(it.as_str()))
                .map_or(help, str::trim);
            let state = (ui.opacity() < 1.0).then_some("No effect at present.");
            let parts = [value.as_deref(), state, Some(help)].into_iter().flatten();
            node.set_description(parts.collect::<Vec<_>>().join(" "));
        });
        if response.clicked() || response.drag_started() || self.focus_due[0] == Some(response.id) {
            response.request_focus();
        }
        let filter = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        if response.has_focus() && self.shows_focus {
            let stroke = Stroke::new(1.0, theme::TEXT_DIM);
            ui.painter().rect_stroke(rect, theme::BUTTON_RADIUS, stroke, StrokeKind::Outside);
        }
        explain(&response, help);
        response
    }

    /// The widget's drag, which Shift slows. What it moves lies at `start` as it begins.
    pub fn dragged(&mut self, response: &Response, start: Pos2) -> Option<Drag> {
        // On a slow machine the last movement can share its frame with the release.
        let button = PointerButton::Primary;
        if !response.dragged_by(button) && !response.drag_stopped_by(button) {
            return None;
        }
        let (origin, now, keys) = response.ctx.input(|state| {
            (state.pointer.press_origin(), state.pointer.interact_pos(), state.modifiers)
        });
        if response.drag_started() {
            self.gestures.end_all();
            let drag = origin.or(now).map(|pointer| Drag {
                start,
                place: start,
                has_modifier: keys.command || keys.alt,
                pointer,
                anchor: [pointer, start],
                is_fine: keys.shift,
            });
            memory::set(&response.ctx, drag);
        }
        let mut drag = memory::get::<Drag>(&response.ctx)?;
        if std::mem::replace(&mut drag.is_fine, keys.shift) != keys.shift {
            drag.anchor = [drag.pointer, drag.place];
        }
        // The pointer has no position for a moment as it leaves the window.
        drag.pointer = now.unwrap_or(drag.pointer);
        drag.place = drag.anchor[1] + (drag.pointer - drag.anchor[0]) * speed(keys.shift);
        memory::set(&response.ctx, Some(drag));
        Some(drag)
    }

    /// Lets a drag to the right or upward turn a parameter up. `gearing` multiplies the way that it goes.
    pub fn turn(&mut self, response: &Response, id: Id, gearing: f32) {
        /// The drag that covers the whole travel.
        const DRAG_POINTS: f32 = 240.0;

        if let Some(drag) = self.dragged(response, Pos2::ZERO) {
            let way = gearing * (drag.place.x - drag.place.y) / DRAG_POINTS;
            self.gestures.drag(id, self.gestures.origin(id) + way);
        }
    }

    /// Lets the wheel move a parameter, two steps a notch. `gearing` multiplies the way that it goes.
    pub fn wheel(&mut self, response: &Response, id: Id, gearing: f32) {
        let (notches, shift) = notches(response);
        self.step(id, gearing * notches, 2.0 * speed(shift));
    }

    /// Lets pairs of arrow keys move a parameter.
    pub fn arrows(&mut self, response: &Response, id: Id, pairs: &[[Key; 2]]) {
        let count = pairs.iter().map(|&keys| presses(response, keys)).sum();
        self.step(id, count, speed(response.ctx.input(|state| state.modifiers.shift)));
    }

    /// Moves a number by `count` times `steps` steps, or a choice by `count` entries.
    pub(super) fn step(&mut self, id: Id, count: f32, steps: f32) {
        if count != 0.0 {
            self.gestures.nudge(id, count * step_size(id, steps));
        }
    }
}
