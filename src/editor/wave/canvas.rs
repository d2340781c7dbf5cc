//! From a wave's x and y to places in its view, and the grid and the line themselves.

use egui::{Painter, Pos2, Rect, Shape, Stroke};

use crate::dsp::drawn::Wave;
use crate::editor::{shade, theme};

#[derive(Clone, Copy)]
pub struct Canvas {
    pub rect: Rect,
    /// How many equal parts a cycle is snapped to.
    pub grid: Option<u8>,
}

impl Canvas {
    pub fn place(self, [x, y]: [f32; 2]) -> Pos2 {
        self.rect.lerp_inside([x, 0.5 - 0.5 * y])
    }

    /// To two places in y and four in x, so that a preset's file stays legible.
    pub fn unsnapped(self, at: Pos2) -> [f32; 2] {
        let share = (self.rect.clamp(at) - self.rect.min) / self.rect.size();
        [(share.x * 1e4).round() / 1e4, (100.0 - 200.0 * share.y).round() / 100.0 + 0.0]
    }

    pub fn snapped(self, at: Pos2) -> [f32; 2] {
        let [x, y] = self.unsnapped(at);
        [self.grid.map(f32::from).map_or(x, |count| (x * count).round() / count), y]
    }

    pub fn paint(self, painter: &Painter, wave: &Wave, cycles: Option<f64>) {
        let (rect, count) = (self.rect, self.grid.unwrap_or(4));
        for line in 0..=count {
            let colour =
                if (4 * line).is_multiple_of(count) { theme::GRID_STRONG } else { theme::GRID };
            painter.vline(
                self.place([f32::from(line) / f32::from(count), 0.0]).x,
                rect.y_range(),
                Stroke::new(1.0, colour),
            );
        }
        for y in [-1.0, -0.5, 0.0, 0.5, 1.0] {
            let colour = if y == 0.0 { theme::GRID_STRONG } else { theme::GRID };
            painter.hline(rect.x_range(), self.place([0.0, y]).y, Stroke::new(1.0, colour));
        }
        // Each segment is a line of its own, so that the corners stay sharp.
        let at = |x: f64| self.place([x as f32, wave.at(x) as f32]);
        let corners: Vec<f64> = [0.0]
            .into_iter()
            .chain(wave.points().iter().map(|it| it[0].into()))
            .chain([1.0])
            .collect();
        let (mut last, stroke) = (None, Stroke::new(2.0, theme::MINT));
        for span in corners.windows(2).filter(|span| span[1] - span[0] > 1e-6) {
            let steps = ((span[1] - span[0]) * f64::from(rect.width()) / 3.0).ceil();
            let x = |step: u32| {
                span[0] + (span[1] - span[0]) * (f64::from(step) / steps).clamp(1e-6, 1.0 - 1e-6)
            };
            let line: Vec<Pos2> = (0..=steps as u32).map(|step| at(x(step))).collect();
            shade::under(painter, rect, &line, theme::MINT, [0.2, 0.02]);
            if let Some(from) = std::mem::replace(&mut last, line.last().copied()) {
                painter.line_segment([from, line[0]], stroke);
            }
            painter.add(Shape::line(line, stroke));
        }
        if let Some(now) = cycles.map(|cycles| at(cycles - cycles.floor())) {
            painter.vline(
                now.x,
                rect.y_range(),
                Stroke::new(1.0, theme::TEXT.gamma_multiply(0.25)),
            );
        }
    }
}
