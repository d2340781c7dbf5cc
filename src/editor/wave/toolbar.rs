//! The row above the wave: the tool, the grid, and what else can be done to it.

use egui::{Align2, Rect, Ui, vec2};

use super::points;
use crate::dsp::drawn::{MAX_POINTS, Wave};
use crate::editor::model::drawing;
use crate::editor::theme::{self, MINT};
use crate::editor::widgets::Input;
use crate::editor::widgets::button::{self, Button};

/// The parts of a cycle in each grid. Triplets have half as many again.
const GRIDS: [Option<u8>; 5] = [None, Some(4), Some(8), Some(16), Some(32)];

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Tool {
    #[default]
    Points,
    Steps,
}

pub struct Tools {
    pub tool: Tool,
    grid: usize,
    has_triplets: bool,
}

impl Default for Tools {
    fn default() -> Self {
        Self { tool: Tool::Points, grid: 3, has_triplets: false }
    }
}

impl Tools {
    fn parts(&self, grid: usize) -> Option<u8> {
        GRIDS[grid].map(|parts| if self.has_triplets { parts * 3 / 2 } else { parts })
    }

    pub fn grid(&self) -> Option<u8> {
        self.parts(self.grid)
    }
}

pub fn show(
    ui: &Ui,
    input: &mut Input,
    bar: Rect,
    tools: &mut Tools,
    (wave, selected): (&Wave, &mut usize),
) {
    let mut corner = bar.min;
    let mut choose = |entries: &[(&str, &str)], chosen: usize, help: &str| {
        let entries: Vec<_> = entries.iter().map(|&(name, text)| (name, text, MINT)).collect();
        let (rect, clicked) = button::choice(ui, input, corner, &entries, (chosen, help));
        corner = rect.right_top() + vec2(theme::GAP, 0.0);
        clicked.unwrap_or(chosen)
    };
    let help = "Points: click to add one, and drag to move it. Steps: drag to paint a level in each part of the grid.";
    let tool = choose(&[("Points", "Points"), ("Steps", "Steps")], tools.tool as usize, help);
    tools.tool = [Tool::Points, Tool::Steps][tool];
    let grids = [0, 1, 2, 3, 4]
        .map(|grid| tools.parts(grid).map_or("Free".to_owned(), |it| it.to_string()));
    let grids = grids.map(|text| (format!("Grid {text}"), text));
    let grids = grids.each_ref().map(|(name, text)| (name.as_str(), text.as_str()));
    tools.grid = choose(&grids, tools.grid, "How many parts of a cycle the points snap to.");
    let feels = [("Straight", "Straight"), ("Triplet", "Triplet")];
    tools.has_triplets =
        choose(&feels, tools.has_triplets.into(), "A triplet grid has three parts for every two.")
            == 1;

    let count = wave.points().len();
    let (text, colour) = match count {
        MAX_POINTS => (format!("{count} points, the most"), theme::AMBER),
        _ => (format!("{count} points"), theme::TEXT_FAINT),
    };
    let at = corner + vec2(4.0, 0.5 * bar.height());
    theme::text(ui.painter(), at, Align2::LEFT_CENTER, &text, theme::regular(11.5), colour);

    let actions = [
        ("Add", "Adds a point after the last one touched."),
        ("Remove", "Removes the last point touched."),
        ("From shape", "Starts again from the LFO's shape."),
        ("Done", "Back to the graph."),
    ];
    let width = |text| Button::raised(text).size(ui.painter(), bar.height()).x;
    let mut left =
        bar.right() + theme::GAP - actions.iter().map(|it| width(it.0) + theme::GAP).sum::<f32>();
    let [add, remove, restart, done] = actions.map(|(text, help)| {
        let rect = Rect::from_x_y_ranges(left..=left + width(text), bar.y_range());
        left = rect.right() + theme::GAP;
        Button { help, ..Button::raised(text) }.show(ui, input, rect).clicked()
    });
    *selected = (*selected).min(count - 1);
    let edited = match (add, remove, restart) {
        (true, ..) => points::with_one_after(wave, *selected),
        (_, true, _) => {
            drawing::without_point(wave, *selected).map(|it| (it, selected.saturating_sub(1)))
        }
        (.., true) => Some((drawing::of_shape(input.gestures.settings().lfo.shape), 0)),
        _ => None,
    };
    if let Some((wave, index)) = edited {
        input.gestures.draw(&wave, false);
        *selected = index;
    }
    input.is_drawing &= !done;
}
