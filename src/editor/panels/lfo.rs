//! The LFO's picture: its wave, and below that the shapes and the pencil.

use egui::accesskit::Action;
use egui::{Align2, Color32, Painter, Rect, Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2};

use super::marks::{dot, place};
use super::scene::Scene;
use crate::dsp::Waveform;
use crate::dsp::settings::{LfoShape, Source};
use crate::editor::theme;
use crate::editor::widgets::adjust::{HORIZONTAL, VERTICAL};
use crate::editor::widgets::button::{self, Button, Label};
use crate::editor::widgets::selector::{Faces, SHAPE_WIDTH, Selector};
use crate::editor::widgets::{Input, knob, slider, source};
use crate::params::{Group, Id};

/// It is as wide as the Depth that the first LFO has in its place, so that both panels line up.
pub const REMOVER_WIDTH: f32 = 2.0 * knob::SMALL + 18.0;

fn colour(lfo: usize) -> Color32 {
    source::colour(Source::LFOS[lfo])
}

fn shapes(lfo: usize) -> Selector {
    Selector { faces: Faces::LfoShapes, ..Selector::of(Id::LfoShape.of_lfo(lfo), colour(lfo)) }
}

pub fn width(painter: &Painter) -> f32 {
    shapes(0).width(painter) + SHAPE_WIDTH
}

pub fn show(ui: &Ui, input: &mut Input, scene: &Scene, lfo: usize, plot: Rect, strip: Rect) {
    paint_wave(ui.painter(), scene, lfo, plot);
    let [shape, drawn] = [Id::LfoShape, Id::LfoDrawn].map(|id| id.of_lfo(lfo));
    let (is_drawn, spec) = (input.gestures.value(drawn) != 0.0, shape.spec());
    let (left, right) =
        strip.split_left_right_at_fraction(shapes(lfo).width(ui.painter()) / width(ui.painter()));
    let chosen = if is_drawn { usize::MAX } else { input.gestures.value(shape) as usize };
    let words = |index: usize| match index {
        usize::MAX => ("Drawn".to_owned(), spec.help),
        _ => (spec.kind.write(index as f64), spec.help),
    };
    if let Some(index) = shapes(lfo).offer(ui, input, left, chosen, words) {
        input.gestures.set_together(&[(shape, spec.kind.travel(index as f64)), (drawn, 0.0)]);
    }

    if scene.settings.lfos[lfo].shape == LfoShape::SampleAndHold && !is_drawn {
        let seed = Id::LfoSeed.of_lfo(lfo);
        let text = format!("Seed {}", input.gestures.text(seed));
        let plate =
            Align2::RIGHT_TOP.anchor_size(plot.right_top() + vec2(4.0, -5.0), vec2(60.0, 20.0));
        slider::show(ui, input, plate, seed, [&text, seed.spec().help], colour(lfo));
    }

    let pencil = input.parameter(ui, right.shrink(2.0), drawn, Sense::click(), drawn.spec().help);
    input.arrows(&pencil, drawn, &[HORIZONTAL, VERTICAL]);
    let mut look = Button::flat("", "", Label::Sign(button::PENCIL));
    if is_drawn {
        (look.fill, look.colour) = (theme::RAISED, colour(lfo));
    }
    look.paint(ui, &pencil);
    // To a reader it is a switch. To the hand it opens the drawing, and a shape switches it off.
    if is_drawn && ui.input(|it| it.has_accesskit_action_request(pencil.id, Action::Click)) {
        input.gestures.set(drawn, 0.0);
    } else if pencil.clicked() {
        input.gestures.set(drawn, 1.0);
        (input.is_drawing, input.gestures.lfo) = (true, lfo);
    } else if is_drawn && !(input.is_drawing && input.gestures.lfo == lfo) {
        let info = WidgetInfo::labeled(Role::Button, true, "Edit wave");
        let response = input.control(ui, plot, Sense::click(), info, "Edit the wave.");
        let plate =
            Align2::RIGHT_TOP.anchor_size(plot.right_top() + vec2(4.0, -5.0), vec2(34.0, 18.0));
        ui.painter().rect_filled(
            plate,
            theme::BUTTON_RADIUS,
            if response.hovered() { theme::RAISED_HOVER } else { theme::RAISED },
        );
        theme::text(
            ui.painter(),
            plate.center(),
            Align2::CENTER_CENTER,
            "Edit",
            theme::regular(11.0),
            theme::TEXT,
        );
        if response.clicked() {
            (input.is_drawing, input.gestures.lfo) = (true, lfo);
        }
    }
}

/// The button that takes the second LFO away, and leaves the first one's panel showing.
pub fn show_remover(ui: &Ui, input: &mut Input, column: Rect) {
    let centre = column.center_top() + vec2(0.0, knob::DIAL_Y);
    let rect = Rect::from_center_size(centre, vec2(column.width(), theme::BUTTON_HEIGHT));
    let help = "Removes LFO 2 and its routes.";
    let button =
        Button { fill: theme::WELL, ..Button::flat("Remove LFO 2", help, Label::Text("Remove")) };
    if button.show(ui, input, rect).clicked() {
        input.gestures.remove_lfo_2();
        input.gestures.edit_view(|view| view.panel = Some(Group::Lfo.name().to_owned()));
        input.is_drawing &= input.gestures.lfo == 0;
        input.focus(ui.ctx(), "Add LFO 2");
    }
}

fn paint_wave(painter: &Painter, scene: &Scene, index: usize, plot: Rect) {
    const STEPS: u32 = 160;

    let now = scene.monitor.running.motion.lfos[index].cycles;
    let lfo = &scene.settings.lfos[index];
    let waveform = Waveform::new(lfo, scene.patch.waves()[index]);
    let span = if waveform.is_random() { 8.0 } else { 1.0 };
    let phase = lfo.phase_degrees / 360.0;
    let start = phase + span * ((now.unwrap_or(phase) - phase) / span).floor();
    let value = |cycles: f64| waveform.at(cycles);
    painter.hline(plot.x_range(), plot.center().y, Stroke::new(1.0, theme::GRID));
    let is_stereo = lfo.stereo_degrees != 0.0 && scene.settings.has_sides();
    let right =
        is_stereo.then_some((lfo.stereo_degrees / 360.0, colour(index).gamma_multiply(0.4)));
    for (lag, colour) in right.into_iter().chain([(0.0, colour(index))]) {
        let point = |x: f64| place(plot, x, value(start - lag + span * x.clamp(1e-4, 1.0 - 1e-4)));
        let points = (0..=STEPS).map(|step| point((f64::from(step) + 0.01) / f64::from(STEPS)));
        painter.add(Shape::line(points.collect(), Stroke::new(1.5, colour)));
        if let Some(now) = now {
            dot(
                painter,
                point((now - start) / span),
                if lag == 0.0 { theme::TEXT } else { colour },
            );
        }
    }
}
