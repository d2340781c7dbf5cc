//! In the graph's corner, above the filter panel: the buttons that add the second filter and a band, and
//! once either is there, its own choices.

use egui::{Align2, Rect, Response, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::plot::Plot;
use crate::dsp::settings::{Band, Routing};
use crate::editor::pair::Which;
use crate::editor::theme;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::selector::{Faces, Selector};
use crate::editor::widgets::{Input, dropdown, toggle};
use crate::params::Id;

const ADD: &str = "Add Filter 2";
const ADD_BAND: &str = "Add Band";

/// The place of a control in the row.
fn place(plot: Plot, left: f32, width: f32) -> Rect {
    let corner = pos2(left, plot.rect.bottom() - 6.0);
    Align2::LEFT_BOTTOM.anchor_size(corner, vec2(width, theme::BUTTON_HEIGHT))
}

pub fn show(ui: &mut Ui, input: &mut Input, plot: Plot) {
    let left = plot.rect.left() + 6.0;
    let right = if input.gestures.settings().has_second() {
        show_pair(ui, input, plot, left)
    } else {
        let adder = show_adder(ui, input, plot, left, (Id::Filter2, 1.0), ADD);
        input.filter = if adder.clicked() { Which::Second } else { Which::First };
        adder.rect.right()
    };
    show_band(ui, input, plot, right + theme::GAP);
}

/// A button that stands for a choice while that is off, and turns it to the entry at `index`. `name` is
/// what a reader calls it.
fn show_adder(
    ui: &Ui,
    input: &mut Input,
    plot: Plot,
    left: f32,
    (id, index): (Id, f64),
    name: &str,
) -> Response {
    let spec = id.spec();
    let text = format!("+ {}", spec.name);
    let button = Button { fill: theme::WELL, colour: theme::TEXT_DIM, ..Button::raised(&text) };
    let rect = place(plot, left, button.size(ui.painter(), theme::BUTTON_HEIGHT).x);
    let info = WidgetInfo::labeled(Role::Button, true, name);
    let response = input.parameter_as(ui, rect, id, Sense::click(), info, spec.help);
    button.paint(ui, &response);
    if response.clicked() {
        input.gestures.set(id, spec.kind.travel(index));
        input.focus(ui.ctx(), spec.name);
    }
    response
}

/// A new band is the highs, which spares the bass and leaves a fresh filter's cutoff in the band.
fn show_band(ui: &Ui, input: &mut Input, plot: Plot, left: f32) {
    if input.gestures.settings().band == Band::All {
        show_adder(ui, input, plot, left, (Id::Band, (Band::Highs as u8).into()), ADD_BAND);
        return;
    }
    let faces = Faces::Words(&["Remove", "Lows", "Highs"]);
    let sides = Selector { faces, ..Selector::of(Id::Band, theme::STEEL) };
    sides.show(ui, input, place(plot, left, sides.width(ui.painter())));
    if input.gestures.settings().band == Band::All {
        input.focus(ui.ctx(), ADD_BAND);
    }
}

/// Which of the two filters the panel shows, and how they are routed. Returns where that ends.
fn show_pair(ui: &mut Ui, input: &mut Input, plot: Plot, left: f32) -> f32 {
    let place = |left: f32, width: f32| place(plot, left, width);
    let corner = place(left, 0.0).min;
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
    circuit.right()
}
