//! A row or a column of segments, one for each entry of a choice.

use egui::accesskit::Action;
use egui::{
    Align2, Color32, FontId, Painter, Rect, Response, Role, Sense, Shape, Stroke, Ui, WidgetInfo,
    vec2,
};

use super::adjust::{HORIZONTAL, VERTICAL};
use super::input::Input;
use crate::dsp::settings::LfoShape;
use crate::dsp::wave_at;
use crate::editor::theme;
use crate::params::{Id, choices};

pub const SHAPE_WIDTH: f32 = 21.0;

/// What the segments show.
#[derive(Clone, Copy)]
pub enum Faces {
    Words(&'static [&'static str]),
    LfoShapes,
}

#[derive(Clone, Copy)]
pub struct Selector {
    pub id: Id,
    pub faces: Faces,
    pub is_column: bool,
    pub colour: Color32,
}

fn font() -> FontId {
    theme::strong(11.0)
}

impl Selector {
    /// A row that shows the choice's own labels.
    pub fn of(id: Id, colour: Color32) -> Self {
        Self {
            id,
            faces: Faces::Words(id.spec().kind.labels().unwrap_or_default()),
            is_column: false,
            colour,
        }
    }

    pub fn count(&self) -> usize {
        match self.faces {
            Faces::Words(words) => words.len(),
            Faces::LfoShapes => choices::SHAPES.labels.len(),
        }
    }

    fn segment_width(&self, painter: &Painter, index: usize) -> f32 {
        match self.faces {
            Faces::Words(words) => theme::width(painter, words[index], font()) + 17.0,
            Faces::LfoShapes => SHAPE_WIDTH,
        }
    }

    pub fn width(&self, painter: &Painter) -> f32 {
        let widths = (0..self.count()).map(|index| self.segment_width(painter, index));
        if self.is_column { widths.fold(0.0, f32::max) } else { widths.sum() }
    }

    pub fn show(&self, ui: &Ui, input: &mut Input, rect: Rect) {
        let spec = self.id.spec();
        let words = |index: usize| (spec.kind.write(index as f64), spec.help);
        if let Some(index) =
            self.offer(ui, input, rect, input.gestures.value(self.id) as usize, words)
        {
            input.gestures.set(self.id, spec.kind.travel(index as f64));
        }
    }

    /// Shows the segments with one `chosen`, and returns the one that was clicked. The wheel and the
    /// keys move the parameter itself. `words` gives an entry's name and its help.
    pub fn offer(
        &self,
        ui: &Ui,
        input: &mut Input,
        rect: Rect,
        chosen: usize,
        words: impl Fn(usize) -> (String, &'static str),
    ) -> Option<usize> {
        let segments = self.segments(ui.painter(), rect);
        let pointer = ui.input(|state| state.pointer.interact_pos());
        let pointed =
            segments.iter().position(|it| pointer.is_some_and(|pointer| it.contains(pointer)));
        let info = WidgetInfo { current_text_value: Some(words(chosen).0), ..input.info(self.id) };
        let (name, help) = words(pointed.unwrap_or(chosen));
        let help = format!("{name}. {help}");
        let response = input.parameter_as(ui, rect, self.id, Sense::click(), info, &help);
        let by_reader = self.offer_to_reader(ui, &response, &segments, chosen);
        self.step(input, &response);

        let painter = ui.painter();
        painter.rect_filled(rect, theme::BUTTON_RADIUS, theme::WELL);
        for (index, &segment) in segments.iter().enumerate() {
            let mut colour = if response.hovered() && pointed == Some(index) {
                theme::TEXT
            } else {
                theme::TEXT_DIM
            };
            if index == chosen {
                painter.rect_filled(segment.shrink(2.0), theme::BUTTON_RADIUS - 1.0, theme::RAISED);
                colour = self.colour;
            }
            match self.faces {
                Faces::Words(words) => {
                    theme::text(
                        painter,
                        segment.center(),
                        Align2::CENTER_CENTER,
                        words[index],
                        font(),
                        colour,
                    );
                }
                Faces::LfoShapes => {
                    paint_shape(painter, segment, choices::SHAPES.pick(index as f64), colour)
                }
            }
        }
        pointed.filter(|_| response.clicked_by(egui::PointerButton::Primary)).or(by_reader)
    }

    /// Makes each segment a button for a screen reader, if one is listening. Returns the one clicked.
    fn offer_to_reader(
        &self,
        ui: &Ui,
        whole: &Response,
        segments: &[Rect],
        chosen: usize,
    ) -> Option<usize> {
        ui.ctx().accesskit_node_builder(whole.id, |_| ())?;
        let (spec, mut clicked) = (self.id.spec(), None);
        for (index, &rect) in segments.iter().enumerate() {
            let label = match (spec.kind.labels().and_then(|labels| labels.get(index)), self.faces)
            {
                (Some(label), _) => label,
                (None, Faces::Words(words)) => words[index],
                (None, Faces::LfoShapes) => "",
            };
            let name = format!("{}: {label}", spec.name);
            let button = ui.interact(rect, whole.id.with(("segment", index)), Sense::hover());
            button.widget_info(|| {
                WidgetInfo::selected(Role::RadioButton, true, index == chosen, &name)
            });
            ui.ctx().accesskit_node_builder(button.id, |node| node.add_action(Action::Click));
            if ui.input(|state| state.has_accesskit_action_request(button.id, Action::Click)) {
                clicked = Some(index);
            }
        }
        clicked
    }

    /// In a column, down is the way to the next entry.
    fn step(&self, input: &mut Input, response: &Response) {
        let [down, up] = VERTICAL;
        input.wheel(response, self.id, if self.is_column { -1.0 } else { 1.0 });
        input.arrows(
            response,
            self.id,
            &[HORIZONTAL, if self.is_column { [up, down] } else { VERTICAL }],
        );
    }

    fn segments(&self, painter: &Painter, rect: Rect) -> Vec<Rect> {
        let (stretch, mut corner) = (rect.width() / self.width(painter), rect.min);
        let segment = |index: usize| {
            let size = match self.is_column {
                true => vec2(rect.width(), rect.height() / self.count() as f32),
                false => vec2(stretch * self.segment_width(painter, index), rect.height()),
            };
            let segment = Rect::from_min_size(corner, size);
            corner = if self.is_column { segment.left_bottom() } else { segment.right_top() };
            segment
        };
        (0..self.count()).map(segment).collect()
    }
}

/// One cycle, or four of Sample & Hold, with the edges at both ends.
fn paint_shape(painter: &Painter, rect: Rect, shape: LfoShape, colour: Color32) {
    let cycles = if shape == LfoShape::SampleAndHold { 4.0 } else { 1.0 };
    let point = |step: i32| {
        let phase = f64::from(step) / 24.0 + 0.001;
        let wave = wave_at(shape, cycles * phase) as f32;
        rect.center() + vec2(12.0 * phase as f32 - 6.0, -4.0 * wave)
    };
    painter.add(Shape::line((0..=24).map(point).collect(), Stroke::new(1.25, colour)));
}
