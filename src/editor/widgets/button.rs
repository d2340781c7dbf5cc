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
pub const DOWN: Sign = &[&[[-3.5, -1.5], [0.0, 2.0], [3.5, -1.5]]];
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
pub const POWER: Sign = &[
    &[[0.0, -5.5], [0.0, -0.5]],
    &[
        [2.8, -3.3],
        [4.2, -1.3],
        [4.5, 0.9],
        [3.5, 3.2],
        [1.3, 4.6],
        [-1.3, 4.6],
        [-3.5, 3.2],
        [-4.5, 0.9],
        [-4.2, -1.3],
        [-2.8, -3.3],
    ],
];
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

/// A row of buttons from `corner` on, of which one is `chosen`. Each is a name, a text and a colour.
/// Returns the row's place, and the one that was clicked.
pub fn choice(
    ui: &Ui,
    input: &Input,
    corner: egui::Pos2,
    entries: &[(&str, &str, Color32)],
    (chosen, help): (usize, &str),
) -> (Rect, Option<usize>) {
    let widths =
        entries.iter().map(|it| Button::raised(it.1).size(ui.painter(), theme::BUTTON_HEIGHT).x);
    let whole = Rect::from_min_size(corner, Vec2::new(widths.clone().sum(), theme::BUTTON_HEIGHT));
    ui.painter().rect_filled(whole, theme::BUTTON_RADIUS, theme::WELL);
    let (mut rest, mut clicked) = (whole, None);
    for (index, (&(name, text, colour), width)) in entries.iter().zip(widths).enumerate() {
        let (rect, mut button);
        (rect, rest) = rest.split_left_right_at_x(rest.left() + width);
        button = Button::flat(name, help, Label::Text(text));
        if index == chosen {
            (button.fill, button.colour) = (theme::RAISED, colour);
        }
        let response = button.show(ui, input, rect.shrink(2.0));
        ui.ctx()
            .accesskit_node_builder(response.id, |node| node.set_toggled((index == chosen).into()));
        clicked = clicked.or(response.clicked().then_some(index));
    }
    (whole, clicked)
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
        self.paint(ui, &response);
        response
    }

    /// Gives its look to a control that has been made already.
    pub fn paint(self, ui: &Ui, response: &Response) {
        let rect = response.rect;
        let hovered =
            if self.fill == Color32::TRANSPARENT { theme::RAISED } else { theme::RAISED_HOVER };
        let painter = ui.painter();
        painter.rect_filled(
            rect,
            theme::BUTTON_RADIUS,
            if response.hovered() { hovered } else { self.fill },
        );
        self.paint_label(painter, rect);
    }

    /// Paints its word or its sign alone, in the middle of `rect`.
    pub fn paint_label(&self, painter: &Painter, rect: Rect) {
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
    }
}
