//! In the graph's corner, above the filter panel: a button that adds the second filter, and once it
//! is there, which of the two the panel shows and how they are routed.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use super::plot::Plot;
use crate::dsp::settings::Routing;
use crate::editor::pair::Which;
use crate::editor::theme;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::selector::{Faces, Selector};
use crate::editor::widgets::{Input, dropdown, toggle};
use crate::params::Id;

const ADD: &str = "Add Filter 2";

pub fn show(ui: &mut Ui, input: &mut Input, plot: Plot) {
    let corner = plot.rect.left_bottom() + vec2(6.0, -6.0 - theme::BUTTON_HEIGHT);
    let place = |left: f32, width: f32| -> Rect {
        Align2::LEFT_TOP.anchor_size([left, corner.y].into(), vec2(width, theme::BUTTON_HEIGHT))
    };
    if !input.gestures.settings().has_second() {
        let button =
            Button { fill: theme::WELL, colour: theme::TEXT_DIM, ..Button::raised("+ Filter 2") };
        let rect = place(corner.x, button.size(ui.painter(), theme::BUTTON_HEIGHT).x);
        let (info, help) = (WidgetInfo::labeled(Role::Button, true, ADD), Id::Filter2.spec().help);
        let response = input.parameter_as(ui, rect, Id::Filter2, Sense::click(), info, help);
        button.paint(ui, &response);
        if response.clicked() {
            input.gestures.set(Id::Filter2, Id::Filter2.spec().kind.travel(1.0));
            input.focus(ui.ctx(), Id::Filter2.spec().name);
        }
        input.filter = if response.clicked() { Which::Second } else { Which::First };
        return;
    }
    let both = [(Which::First, "Show filter 1"), (Which::Second, "Show filter 2")];
    let entries = both.map(|(which, name)| (name, which.digit(), which.colour()));
    let help = "The filter that the panel below shows.";
    let (rect, clicked) =
        button::choice(ui, input, corner, &entries, (input.filter as usize, help));
    input.filter = clicked.map_or(input.filter, |index| both[index].0);
    let faces = Faces::Words(&["Remove 2", "Series", "Parallel"]);
    let routings = Selector { faces, ..Selector::of(Id::Filter2, theme::ROSE) };
    let rect = place(rect.right() + theme::GAP, routings.width(ui.painter()));
    routings.show(ui, input, rect);
    let invert = place(rect.right() + theme::GAP, toggle::width(ui.painter(), "Invert"));
    let is_parallel = input.gestures.settings().pair.routing == Routing::Parallel;
    theme::dimmed(ui, !is_parallel, |ui| {
        toggle::show(ui, input, invert, Id::Invert2, "Invert", theme::ROSE)
    });
    let text = format!("Circuit: {}", input.gestures.text(Id::Circuit2));
    let circuit = place(invert.right() + theme::GAP, dropdown::width(ui, &text));
    dropdown::show(ui, input, circuit, Id::Circuit2, &text, theme::ROSE);
    if !input.gestures.settings().has_second() {
        input.focus(ui.ctx(), ADD);
    }
}
