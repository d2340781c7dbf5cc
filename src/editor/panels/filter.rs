//! The panel that always shows: the shape, slope, cutoff and resonance of the filter last touched.

use egui::{Painter, Rect, Ui};

use super::scene::Scene;
use super::{contents, row};
use crate::editor::pair::Which;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::selector::{Faces, Selector};
use crate::params::Id;

const NOTCH: usize = 3;
const NOTCH_HELP: &str = "Takes out what lies at the cutoff, by turning Morph there.";

fn selectors(which: Which) -> [Selector; 2] {
    let [mode, slope] = [[Id::Mode, Id::Slope], [Id::Mode2, Id::Slope2]][which as usize];
    [(mode, &["LP", "BP", "HP", "Notch"]), (slope, &["12", "24", "36", "48 dB"])].map(
        |(id, words)| Selector { faces: Faces::Words(words), ..Selector::of(id, which.colour()) },
    )
}

pub fn width(painter: &Painter) -> f32 {
    selectors(Which::First).iter().map(|selector| selector.width(painter)).sum::<f32>() + theme::GAP
}

pub fn show(ui: &mut Ui, input: &mut Input, scene: &Scene, title: Rect, body: Rect) {
    let which = if scene.settings.has_second() { input.filter } else { Which::First };
    let [shapes, slopes] = selectors(which);
    let stretch = (title.width() - theme::GAP) / (width(ui.painter()) - theme::GAP);
    let (left, right) =
        title.split_left_right_at_x((title.left() + stretch * shapes.width(ui.painter())).round());
    scene.dimmed(ui, shapes.id, |ui| match which {
        Which::First => show_shapes(ui, input, &shapes, left),
        Which::Second => shapes.show(ui, input, left),
    });
    scene.dimmed(ui, slopes.id, |ui| {
        slopes.show(ui, input, right.with_min_x(right.left() + theme::GAP))
    });
    row::show(ui, input, scene, body, contents::FILTERS[which as usize], which.colour());
}

/// Mode can gain no entry, so the notch is offered beside it as a setting of Morph.
fn show_shapes(ui: &Ui, input: &mut Input, shapes: &Selector, rect: Rect) {
    let (mode, shape) = (input.gestures.value(Id::Mode), input.gestures.settings().shape());
    let is_on_a_shape = (shape - shape.round()).abs() < 1e-4;
    let chosen = if is_on_a_shape { shape.round() as usize % 4 } else { mode as usize };
    let words = |index: usize| match index {
        NOTCH => ("Notch".to_owned(), NOTCH_HELP),
        _ => (Id::Mode.spec().kind.write(index as f64), Id::Mode.spec().help),
    };
    let travel = |id: Id, value: f64| (id, id.spec().kind.travel(value));
    let changes = match shapes.offer(ui, input, rect, chosen, words) {
        None => return,
        Some(NOTCH) => vec![travel(Id::Morph, [-50.0, 100.0, 50.0][mode as usize % 3])],
        Some(index) if chosen == mode as usize => vec![travel(Id::Mode, index as f64)],
        Some(index) => vec![travel(Id::Mode, index as f64), travel(Id::Morph, 0.0)],
    };
    input.gestures.set_together(&changes);
}
