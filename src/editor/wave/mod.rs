//! The view in which an LFO's wave is drawn. It takes the graph's place.

mod canvas;
mod handles;
mod points;
mod scale;
mod steps;
mod toolbar;

use egui::{Align2, PointerButton, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::graph::{self, Plot, paint_tag};
use super::pair::Which;
use super::theme;
use super::widgets::{Input, source};
use crate::analysis::Monitor;
use crate::dsp::Waveform;
use crate::dsp::settings::Source;
use canvas::Canvas;
use points::Points;
use scale::Scale;
use steps::Steps;
use toolbar::Tool;

const HELP: &str =
    "Click to add a point, and double-click one to remove it. Drag a ring to bend its segment.";

/// It lasts while it shows.
#[derive(Default)]
pub struct WaveView {
    tool: Tool,
    points: Points,
    steps: Steps,
}

/// Where the pointer is, from the press on the bare canvas to its release.
fn held_at(input: &Input, surface: &Response) -> Option<Pos2> {
    let is_down =
        surface.is_pointer_button_down_on() && surface.ctx.input(|it| it.pointer.primary_down());
    let is_held = is_down || surface.clicked() || surface.drag_stopped_by(PointerButton::Primary);
    surface.interact_pointer_pos().filter(|_| is_held && !input.is_dismissing)
}

impl WaveView {
    pub fn open(ui: &Ui, input: &mut Input) -> Self {
        let mut view = Self::default();
        view.points.select(ui, input, 0);
        view
    }

    pub fn show(&mut self, ui: &Ui, input: &mut Input, display: Rect, monitor: &mut Monitor) {
        let inside = graph::show_meter(ui, display, monitor).shrink(theme::MARGIN);
        let (bar, below) = inside.split_top_bottom_at_y(inside.top() + theme::BUTTON_HEIGHT);
        toolbar::show(ui, input, bar, &mut self.tool, &mut self.points);

        let (settings, motion) = (input.gestures.settings(), monitor.running.motion);
        let lfo = input.gestures.lfo;
        let shown = if settings.has_second() { input.filter } else { Which::First };
        let canvas = Canvas {
            colour: source::colour(Source::LFOS[lfo]),
            rect: Rect::from_min_max(below.min + vec2(54.0, 16.0), below.max - vec2(2.0, 16.0)),
            grid: input.gestures.parameters.view().grid.unwrap_or_default(),
            scale: Scale::new(&settings, lfo, shown, motion.bar_length_beats),
        };
        let surface = ui.interact(
            canvas.rect.expand(6.0),
            egui::Id::unique("wave"),
            Sense::CLICK | Sense::DRAG,
        );
        surface.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Wave"));
        ui.ctx().accesskit_node_builder(surface.id, |node| {
            node.set_description(format!(
                "{} points. {HELP}",
                input.gestures.wave().points().len()
            ));
        });
        let held = held_at(input, &surface);
        match self.tool {
            Tool::Points => self.points.place(ui, input, canvas, held),
            Tool::Steps => self.steps.paint(ui, input, canvas, held),
        }
        canvas.paint_grid(ui.painter());
        canvas.paint_levels(ui.painter(), &monitor.cycle_levels[lfo].peaks);
        if settings.lfos[lfo].smooth > 0.0 {
            canvas.paint_heard(
                ui.painter(),
                &Waveform::new(&settings.lfos[lfo], input.gestures.parameters.patch().waves()[lfo]),
            );
        }
        canvas.paint_wave(ui.painter(), &input.gestures.wave(), motion.lfos[lfo].cycles);
        if !settings.uses(Source::LFOS[lfo]) {
            say_that_it_is_unheard(ui, canvas.rect, lfo);
        }
        match self.tool {
            Tool::Points => self.points.show(ui, input, canvas),
            Tool::Steps => self.steps.show(ui, input, canvas),
        }
    }
}

fn say_that_it_is_unheard(ui: &Ui, rect: Rect, lfo: usize) {
    let text = [
        "Nothing will be heard until Depth is turned up, or the LFO is routed",
        "Nothing will be heard until LFO 2 is routed",
    ][lfo];
    let sign = paint_tag(
        ui.painter(),
        Plot { rect },
        rect.right_top(),
        Align2::RIGHT_TOP,
        text,
        theme::AMBER,
    );
    ui.interact(sign, egui::Id::unique("unheard"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
}
