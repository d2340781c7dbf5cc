//! Lays a panel's items out by their own widths, and shares out the room that is left.

use egui::{Align2, Color32, Painter, Rect, Stroke, Ui, pos2, vec2};

use super::contents::{Item, Panel};
use super::pictures::Picture;
use super::scene::Scene;
use super::{lfo, matching, remarks};
use crate::editor::theme;
use crate::editor::widgets::knob::{self, Knob};
use crate::editor::widgets::selector::Selector;
use crate::editor::widgets::{Input, toggle};
use crate::params::Id;

/// In a wide window the items stay together, and the row is centred.
const MAX_GAP: f32 = 44.0;

/// Knobs move so much closer before a picture is given up.
const SLIGHT_SQUEEZE: f32 = 2.0;

/// Between the labels and the panel's edge lie the columns and the pictures.
const BOTTOM_MARGIN: f32 = 8.0;

fn column(id: Id, colour: Color32) -> Selector {
    Selector { is_column: true, ..Selector::of(id, colour) }
}

/// The least width, and how much more it can use.
fn widths(painter: &Painter, item: Item) -> [f32; 2] {
    match item {
        Item::LargeKnob(id) => [knob::width(painter, id.spec().name, knob::LARGE), 0.0],
        Item::Knob(_, label) => [knob::width(painter, label, knob::SMALL), 0.0],
        Item::Column(id, label) => [
            column(id, theme::TEXT).width(painter).max(knob::width(painter, label, knob::SMALL)),
            0.0,
        ],
        Item::Switch(id) => [toggle::width(painter, id.spec().name), 0.0],
        Item::Picture(picture) => picture.widths(painter),
        Item::Match => [matching::WIDTH, 0.0],
        Item::RemoveLfo2 => [lfo::REMOVER_WIDTH, 0.0],
        Item::Rule => [9.0, 0.0],
    }
}

pub fn least_width(painter: &Painter, items: &[Item]) -> f32 {
    items.iter().map(|&item| widths(painter, item)[0]).sum()
}

pub fn show(
    ui: &mut Ui,
    input: &mut Input,
    scene: &Scene,
    rect: Rect,
    items: &[Item],
    colour: Color32,
) {
    // A narrow window does without the first picture that holds no control, and then the rules.
    let mut items = items.to_vec();
    let is_picture =
        |item: &Item| matches!(item, Item::Picture(it) if !matches!(it, Picture::Lfo(_)));
    let is_knob = |item: &Item| matches!(item, Item::Knob(..));
    let knobs = items.iter().filter(|it| is_knob(it)).count().max(1) as f32;
    if least_width(ui.painter(), &items) > rect.width() + knobs * SLIGHT_SQUEEZE {
        items.iter().position(is_picture).map(|index| items.remove(index));
    }
    if least_width(ui.painter(), &items) > rect.width() {
        items.retain(|item| !matches!(item, Item::Rule));
    }
    let widths: Vec<[f32; 2]> = items.iter().map(|&item| widths(ui.painter(), item)).collect();
    let [least, more] = [0, 1].map(|i| widths.iter().map(|it| it[i]).sum::<f32>());
    // Pictures and gaps grow together.
    let gaps = (items.len() - 1) as f32;
    let growth = ((rect.width() - least) / (more + gaps * MAX_GAP)).clamp(0.0, 1.0);
    let mut left =
        (rect.center().x - (least + growth * (more + gaps * MAX_GAP)) / 2.0).max(rect.left());
    // If that is not enough, the knobs move closer.
    let squeeze = (least - rect.width()).max(0.0) / knobs;
    for (&item, [least, more]) in items.iter().zip(widths) {
        let right = left + least + growth * more - if is_knob(&item) { squeeze } else { 0.0 };
        let place = Rect::from_x_y_ranges(left.round()..=right.round(), rect.y_range());
        show_item(ui, input, scene, place, item, colour);
        left = right + growth * MAX_GAP;
    }
}

fn show_item(
    ui: &mut Ui,
    input: &mut Input,
    scene: &Scene,
    rect: Rect,
    item: Item,
    colour: Color32,
) {
    let mut show_knob = |id: Id, label: &str, radius: f32| {
        let knob = Knob {
            id,
            label,
            help: remarks::help(id, scene),
            radius,
            colour,
            remark: remarks::of(id, scene),
            modulated: scene.taken_to(id),
            arcs: scene.arcs(id, &input.gestures),
        };
        scene.dimmed(ui, id, |ui| knob.show(ui, input, rect));
    };
    let inside = rect.with_min_y(rect.top() + 2.0).with_max_y(rect.bottom() - BOTTOM_MARGIN);
    match item {
        Item::LargeKnob(id) => show_knob(id, id.spec().name, knob::LARGE),
        Item::Knob(id, _)
            if let (Id::LfoRate, lfo) = id.as_of_first_lfo()
                && scene.settings.lfos[lfo].sync =>
        {
            show_knob(Id::LfoDivision.of_lfo(lfo), "Division", knob::SMALL)
        }
        Item::Knob(id, label) => show_knob(id, label, knob::SMALL),
        Item::Column(id, label) => scene.dimmed(ui, id, |ui| {
            let room =
                inside.with_min_y(knob::paint_label(ui.painter(), rect, label).bottom() + 6.0);
            let selector = column(id, colour);
            let height = (theme::BUTTON_HEIGHT * selector.count() as f32).min(room.height());
            let top = (rect.top() + knob::DIAL_Y - height / 2.0).max(room.top()).round();
            selector.show(ui, input, Rect::from_x_y_ranges(room.x_range(), top..=top + height));
            if let Some(remark) = remarks::of(id, scene) {
                knob::paint_remark(ui.painter(), rect, &remark, theme::TEXT_FAINT);
            }
        }),
        Item::Switch(id) => {
            let centre = pos2(rect.center().x, rect.top() + knob::DIAL_Y);
            let place = Rect::from_center_size(centre, vec2(rect.width(), theme::BUTTON_HEIGHT));
            scene.dimmed(ui, id, |ui| toggle::show(ui, input, place, id, id.spec().name, colour));
        }
        Item::Picture(picture) => picture.show(ui, input, scene, inside),
        Item::Match => matching::show(ui, input, rect, &scene.monitor.loudness),
        Item::RemoveLfo2 => lfo::show_remover(ui, input, rect),
        Item::Rule => {
            _ = ui.painter().vline(
                rect.center().x,
                inside.y_range(),
                Stroke::new(1.0, theme::RAISED),
            )
        }
    }
}

fn switch_width(painter: &Painter, (id, label): (Id, &str)) -> f32 {
    match label {
        "" => Selector::of(id, theme::TEXT).width(painter),
        _ => toggle::width(painter, label),
    }
}

/// The width of a panel's switches, with a gap before each.
pub fn switches_width(painter: &Painter, panel: &Panel) -> f32 {
    panel.switches().map(|it| switch_width(painter, it) + theme::GAP).sum()
}

/// The panel's switches, against the right end of its title's row.
pub fn show_switches(ui: &mut Ui, input: &mut Input, scene: &Scene, title: Rect, panel: &Panel) {
    let mut corner =
        pos2(title.right() + theme::GAP - switches_width(ui.painter(), panel), title.top());
    for switch @ (id, label) in panel.switches() {
        let rect = Align2::LEFT_TOP
            .anchor_size(corner, vec2(switch_width(ui.painter(), switch), title.height()));
        scene.dimmed(ui, id, |ui| match label {
            "" => Selector::of(id, panel.colour).show(ui, input, rect),
            _ => toggle::show(ui, input, rect, id, label, panel.colour),
        });
        corner.x = rect.right() + theme::GAP;
    }
}
