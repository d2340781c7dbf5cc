//! A handle on each point, and a ring on each segment to bend it by. The mouse, the keys and a screen
//! reader can all work them.

use egui::accesskit::{Action, ActionData};
use egui::{CursorIcon, Key, Rect, Response, Sense, Stroke, Ui, Vec2, WidgetInfo};

use super::canvas::Canvas;
use crate::dsp::drawn::Wave;
use crate::editor::model::drawing;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::adjust::{HORIZONTAL, VERTICAL, presses};
use crate::params::Unit;

const REACH: f32 = 8.0;
/// What one press of a key moves y or a curve by, and x where there is no grid.
const STEP: f32 = 0.05;
const POINT_HELP: &str =
    "The arrows move it, Enter adds the next, and Delete or a double click removes it.";
const CURVE_HELP: &str =
    "Drag it, or press up or down, to bend the segment. A double click straightens it.";

fn name(index: usize) -> String {
    format!("Point {}", index + 1)
}

pub fn focus(ui: &Ui, index: usize) {
    ui.memory_mut(|memory| memory.request_focus(Input::widget_id(&name(index))));
}

/// A point midway from this one to the next, or to the one before if it ends the wave.
pub fn with_one_after(wave: &Wave, index: usize) -> Option<(Wave, usize)> {
    let corners: Vec<f32> = wave.points().iter().map(|point| point[0]).chain([1.0]).collect();
    let spans = || corners.windows(2).enumerate().filter(|(_, span)| span[1] > span[0]);
    let span = spans()
        .find(|&(i, _)| i >= index)
        .or(spans().next_back())
        .map_or(&[0.0, 1.0][..], |it| it.1);
    let x = 0.5 * (span[0] + span[1]);
    drawing::with_point(wave, [x, wave.at(x.into()) as f32])
}

fn percent(value: f32) -> String {
    Unit::Percent.write(100.0 * f64::from(value))
}

/// Where the keys or a reader have taken a value from −1 to 1, if anywhere. Up goes the way of `sign`.
fn stepped(response: &Response, value: f32, sign: f32) -> Option<f32> {
    response.ctx.accesskit_node_builder(response.id, |node| {
        node.set_min_numeric_value(-100.0);
        node.set_max_numeric_value(100.0);
        node.add_action(Action::SetValue);
    });
    let (wanted, is_fine) = response.ctx.input(|state| {
        let request = state.accesskit_action_requests(response.id, Action::SetValue).last();
        (request.and_then(|it| it.data.clone()), state.modifiers.shift)
    });
    let by = sign * presses(response, VERTICAL) * if is_fine { 0.2 * STEP } else { STEP };
    match wanted {
        Some(ActionData::NumericValue(percent)) => Some(percent as f32 / 100.0),
        _ => (by != 0.0).then(|| ((value + by) * 100.0).round() / 100.0),
    }
}

/// Returns whether a point has the focus.
pub fn show(ui: &Ui, input: &mut Input, canvas: Canvas, wave: &Wave, selected: &mut usize) -> bool {
    let mut has_focus = false;
    for index in 0..wave.points().len() {
        has_focus |= show_point(ui, input, canvas, (wave, index), selected);
        // A jump or a level stretch cannot be bent, and a ring too near a point would hide it.
        if let Some(&[[from_x, from, _], [to_x, to, _]]) = wave.points().get(index..index + 2)
            && from != to
            && (to_x - from_x) * canvas.rect.width() > 2.0 * REACH
        {
            show_curve(ui, input, canvas, wave, index);
        }
    }
    has_focus
}

fn show_point(
    ui: &Ui,
    input: &mut Input,
    canvas: Canvas,
    (wave, index): (&Wave, usize),
    selected: &mut usize,
) -> bool {
    let [x, y, _] = wave.points()[index];
    let centre = canvas.place([x, y]);
    let mut info = WidgetInfo::slider(true, 100.0 * f64::from(y), name(index));
    info.current_text_value = Some(format!("{} high, {} along", percent(y), percent(x)));
    let rect = Rect::from_center_size(centre, Vec2::splat(2.0 * REACH));
    let response = input
        .control(ui, rect, Sense::click_and_drag(), info, POINT_HELP)
        .on_hover_cursor(CursorIcon::Grab);
    // The focus may move to a later point on this frame, which must not take the key too.
    let is_taken =
        |key| response.has_focus() && ui.input_mut(|it| it.consume_key(Default::default(), key));
    let sideways = presses(&response, HORIZONTAL);
    if response.has_focus() {
        *selected = index;
    }

    if let Some((_, to)) = input.dragged(&response, centre) {
        drawing::moved(wave, index, canvas.snapped(to))
            .inspect(|it| input.gestures.draw(it, false));
    } else if response.double_clicked()
        || response.secondary_clicked()
        || is_taken(Key::Delete)
        || is_taken(Key::Backspace)
    {
        if let Some(wave) = drawing::without_point(wave, index) {
            input.gestures.draw(&wave, false);
            *selected = index.saturating_sub(1);
            focus(ui, *selected);
        }
    } else if is_taken(Key::Enter) {
        if let Some((wave, added)) = with_one_after(wave, index) {
            input.gestures.draw(&wave, false);
            focus(ui, added);
        }
    } else if let Some(y) = stepped(&response, y, 1.0).or((sideways != 0.0).then_some(y)) {
        let count = canvas.grid.map_or(5.0 / STEP, f32::from);
        let x = if sideways == 0.0 { x } else { ((x * count).round() + sideways) / count };
        drawing::moved(wave, index, [x, y]).inspect(|it| input.gestures.draw(it, true));
    }
    let is_lit = response.hovered() || response.dragged() || index == *selected;
    ui.painter().circle(
        centre,
        5.0,
        if is_lit { theme::TEXT } else { theme::MINT },
        Stroke::new(2.0, theme::SCREEN),
    );
    response.has_focus()
}

fn show_curve(ui: &Ui, input: &mut Input, canvas: Canvas, wave: &Wave, index: usize) {
    let [[from_x, from, curve], [to_x, to, _]] = [index, index + 1].map(|i| wave.points()[i]);
    let middle = 0.5 * (from_x + to_x);
    let centre = canvas.place([middle, wave.at(middle.into()) as f32]);
    let mut info =
        WidgetInfo::slider(true, 100.0 * f64::from(curve), format!("Curve {}", index + 1));
    info.current_text_value = Some(percent(curve));
    let rect = Rect::from_center_size(centre, Vec2::splat(2.0 * REACH - 4.0));
    let response = input
        .control(ui, rect, Sense::click_and_drag(), info, CURVE_HELP)
        .on_hover_cursor(CursorIcon::ResizeVertical);
    let dragged = input
        .dragged(&response, centre)
        .map(|(_, at)| drawing::curve_through(canvas.unsnapped(at)[1], [from, to]));
    let by_mouse = dragged
        .map(|curve| (100.0 * curve).round() / 100.0)
        .or(response.double_clicked().then_some(0.0));
    if let Some(curve) = by_mouse.or_else(|| stepped(&response, curve, (from - to).signum())) {
        drawing::bent(wave, index, curve).inspect(|it| input.gestures.draw(it, by_mouse.is_none()));
    }
    let colour = if response.hovered() || response.dragged() { theme::TEXT } else { theme::MINT };
    ui.painter().circle(centre, 2.5, theme::SCREEN, Stroke::new(1.5, colour));
}
