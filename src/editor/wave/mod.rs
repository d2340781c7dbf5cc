//! The view in which the LFO's wave is drawn. It takes the graph's place.

mod canvas;
mod points;
mod toolbar;

use egui::{PointerButton, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::model::drawing;
use super::theme;
use super::widgets::Input;
use crate::dsp::drawn::Wave;
use canvas::Canvas;
use toolbar::{Tool, Tools};

const HELP: &str =
    "Click to add a point, and double-click one to remove it. Drag a ring to bend its segment.";

#[derive(Default)]
pub struct WaveView {
    tools: Tools,
    /// The point that was touched last.
    selected: usize,
    /// Whether that, or its curve, has the focus.
    pub has_focus: bool,
    /// Where the brush was on the last frame of a stroke.
    brush: Option<f32>,
}

impl WaveView {
    /// `cycles` is where the LFO is, if it runs.
    pub fn show(&mut self, ui: &Ui, input: &mut Input, display: Rect, cycles: Option<f64>) {
        let shape = input.gestures.settings().lfo.shape;
        let shown = |input: &Input| drawing::or_shape(input.gestures.parameters.wave(), shape);
        let inside = display.shrink(theme::MARGIN);
        let (bar, below) = inside.split_top_bottom_at_y(inside.top() + theme::BUTTON_HEIGHT);
        let wave = shown(input);
        toolbar::show(ui, input, bar, &mut self.tools, (&wave, &mut self.selected));

        let canvas = Canvas {
            rect: below.shrink2(vec2(6.0, 6.0)).with_min_y(bar.bottom() + 16.0),
            grid: self.tools.grid(),
        };
        let surface = ui.interact(
            canvas.rect.expand(6.0),
            egui::Id::unique("wave"),
            Sense::CLICK | Sense::DRAG,
        );
        surface.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Wave"));
        ui.ctx().accesskit_node_builder(surface.id, |node| {
            node.set_description(format!("{} points. {HELP}", wave.points().len()));
        });
        let wave = shown(input);
        match self.tools.tool {
            Tool::Points => self.add_point(input, canvas, &surface, &wave),
            Tool::Steps => self.paint_steps(input, canvas, &surface, wave),
        }
        canvas.paint(ui.painter(), &shown(input), cycles);
        let wave = shown(input);
        self.has_focus = self.tools.tool == Tool::Points
            && points::show(ui, input, canvas, &wave, &mut self.selected);
    }

    fn add_point(&mut self, input: &mut Input, canvas: Canvas, surface: &Response, wave: &Wave) {
        let at = surface.interact_pointer_pos().filter(|_| surface.clicked());
        if let Some((wave, index)) = at.and_then(|at| drawing::with_point(wave, canvas.snapped(at)))
        {
            input.gestures.draw(&wave, false);
            self.selected = index;
        }
    }

    /// A quick stroke leaves out no step on its way.
    fn paint_steps(
        &mut self,
        input: &mut Input,
        canvas: Canvas,
        surface: &Response,
        mut wave: Wave,
    ) {
        let is_down = surface.is_pointer_button_down_on()
            && surface.ctx.input(|it| it.pointer.primary_down());
        let is_painting =
            is_down || surface.clicked() || surface.drag_stopped_by(PointerButton::Primary);
        let Some([x, y]) =
            surface.interact_pointer_pos().filter(|_| is_painting).map(|at| canvas.unsnapped(at))
        else {
            self.brush = None;
            return;
        };
        let count = canvas.grid.unwrap_or(16) as f32;
        let [from, to] = [self.brush.replace(x).unwrap_or(x), x]
            .map(|x| (x * count).floor().clamp(0.0, count - 1.0) as u8);
        for step in (from.min(to)..=from.max(to)).filter(|&step| step == to || step != from) {
            let span = [step, step + 1].map(|edge| f32::from(edge) / count);
            wave = drawing::with_step(&wave, span, y).unwrap_or(wave);
        }
        input.gestures.draw(&wave, false);
    }
}
