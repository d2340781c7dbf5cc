//! The panel that always shows: the shape, the slope, Cutoff and Resonance.

use egui::{Painter, Rect, Ui};

use super::scene::Scene;
use super::{contents, row};
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::selector::{Faces, Selector};
use crate::params::Id;

const NOTCH: usize = 3;
const NOTCH_HELP: &str = "Notch. Takes out what lies at the cutoff, by turning Morph there.";

fn selectors() -> [Selector; 2] {
    [(Id::Mode, &["LP", "BP", "HP", "Notch"]), (Id::Slope, &["12", "24", "36", "48 dB"])].map(
        |(id, words)| Selector { faces: Faces::Words(words), ..Selector::of(id, theme::BUTTER) },
    )
}

pub fn width(painter: &Painter) -> f32 {
    selectors().iter().map(|selector| selector.width(painter)).sum::<f32>() + theme::GAP
}

pub fn show(ui: &mut Ui, input: &mut Input, scene: &Scene, title: Rect, body: Rect) {
    let [shapes, slopes] = selectors();
    let stretch = (title.width() - theme::GAP) / (width(ui.painter()) - theme::GAP);
    let (left, right) =
        title.split_left_right_at_x((title.left() + stretch * shapes.width(ui.painter())).round());
    scene.dimmed(ui, Id::Mode, |ui| show_shapes(ui, input, &shapes, left));
    scene.dimmed(ui, Id::Slope, |ui| {
        slopes.show(ui, input, right.with_min_x(right.left() + theme::GAP))
    });
    row::show(ui, input, scene, body, contents::FILTER, theme::BUTTER);
}

/// Mode can gain no entry, so the notch is offered beside it as a setting of Morph.
fn show_shapes(ui: &Ui, input: &mut Input, shapes: &Selector, rect: Rect) {
    let (mode, shape) = (input.gestures.value(Id::Mode), input.gestures.settings().shape());
    let is_on_a_shape = (shape - shape.round()).abs() < 1e-4;
    let chosen = if is_on_a_shape { shape.round() as usize % 4 } else { mode as usize };
    let help = |index: usize| match index {
        NOTCH => NOTCH_HELP.to_owned(),
        _ => format!("{}. {}", Id::Mode.spec().kind.write(index as f64), Id::Mode.spec().help),
    };
    let travel = |id: Id, value: f64| (id, id.spec().kind.travel(value));
    let changes = match shapes.offer(ui, input, rect, chosen, help) {
        None => return,
        Some(NOTCH) => vec![travel(Id::Morph, [-50.0, 100.0, 50.0][mode as usize % 3])],
        Some(index) if chosen == mode as usize => vec![travel(Id::Mode, index as f64)],
        Some(index) => vec![travel(Id::Mode, index as f64), travel(Id::Morph, 0.0)],
    };
    input.gestures.set_together(&changes);
}
