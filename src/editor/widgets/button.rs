//! A button that does something once, with a word or a sign on it.

use egui::{
    Align2, Color32, Painter, Rect, Response, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo,
};

use super::input::Input;
use crate::editor::theme;

/// Lines through points, measured from the button's middle.
pub type Sign = &'static [&'static [[f32; 2]]];

pub const PREVIOUS: Sign = &[&[[2.0, -4.5], [-2.5, 0.0], [2.0, 4.5]]];
pub const NEXT: Sign = &[&[[-2.0, -4.5], [2.5, 0.0], [-2.0, 4.5]]];
pub const UNDO: Sign = &[
    &[[-2.5, -5.5], [-5.5, -2.5], [-2.5, 0.5]],
    &[
        [-5.0, -2.5],
        [2.0, -2.5],
        [3.9, -2.0],
        [5.2, -0.6],
        [5.6, 1.2],
        [5.2, 3.0],
        [3.9, 4.4],
        [2.0, 5.0],
        [-2.0, 5.0],
    ],
];
pub const REDO: Sign = &[
    &[[2.5, -5.5], [5.5, -2.5], [2.5, 0.5]],
    &[
        [5.0, -2.5],
        [-2.0, -2.5],
        [-3.9, -2.0],
        [-5.2, -0.6],
        [-5.6, 1.2],
        [-5.2, 3.0],
        [-3.9, 4.4],
        [-2.0, 5.0],
        [2.0, 5.0],
    ],
];
pub const CROSS: Sign = &[&[[-3.5, -3.5], [3.5, 3.5]], &[[-3.5, 3.5], [3.5, -3.5]]];
pub const PENCIL: Sign =
    &[&[[-4.5, 4.5], [-4.0, 1.8], [2.2, -4.4], [4.4, -2.2], [-1.8, 4.0], [-4.5, 4.5]]];

#[derive(Clone, Copy)]
pub enum Label<'a> {
    Sign(Sign),
    Text(&'a str),
}

pub struct Button<'a> {
    /// For a screen reader. No two may share one.
    pub name: &'a str,
    pub help: &'a str,
    pub label: Label<'a>,
    pub fill: Color32,
    pub colour: Color32,
}

impl<'a> Button<'a> {
    pub fn flat(name: &'a str, help: &'a str, label: Label<'a>) -> Self {
        Self { name, help, label, fill: Color32::TRANSPARENT, colour: theme::TEXT_DIM }
    }

    pub fn raised(text: &'a str) -> Self {
        Self {
            name: text,
            help: "",
            label: Label::Text(text),
            fill: theme::RAISED,
            colour: theme::TEXT,
        }
    }

    pub fn size(&self, painter: &Painter, height: f32) -> Vec2 {
        match self.label {
            Label::Sign(_) => Vec2::splat(height),
            Label::Text(text) => {
                Vec2::new(theme::width(painter, text, theme::regular(12.0)) + 20.0, height)
            }
        }
    }

    pub fn show(self, ui: &Ui, input: &Input, rect: Rect) -> Response {
        let info = WidgetInfo::labeled(Role::Button, true, self.name);
        let response = input.control(ui, rect, Sense::click(), info, self.help);
        let hovered =
            if self.fill == Color32::TRANSPARENT { theme::RAISED } else { theme::RAISED_HOVER };
        let painter = ui.painter();
        painter.rect_filled(
            rect,
            theme::BUTTON_RADIUS,
            if response.hovered() { hovered } else { self.fill },
        );
        match self.label {
            Label::Text(text) => {
                theme::text(
                    painter,
                    rect.center(),
                    Align2::CENTER_CENTER,
                    text,
                    theme::regular(12.0),
                    self.colour,
                );
            }
            Label::Sign(lines) => lines.iter().for_each(|line| {
                let points = line.iter().map(|&point| rect.center() + Vec2::from(point));
                painter.add(Shape::line(points.collect(), Stroke::new(1.4, self.colour)));
            }),
        }
        response
    }
}
