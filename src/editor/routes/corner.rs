//! The graph's corner while the list is closed: the button that opens it, and the macros.

use egui::{Align2, Pos2, Ui, vec2};

use super::ROW_HEIGHT;
use super::sources::{self, MACROS};
use crate::editor::widgets::Input;
use crate::editor::widgets::button::{Button, Label};
use crate::editor::widgets::parameter::paint_padlock;
use crate::editor::{theme, words};

const GAP: f32 = 4.0;

/// Shows the buttons against a bottom right `corner`, and above them the macros that are in use.
pub fn show(ui: &Ui, input: &mut Input, corner: Pos2) {
    if input.shows_routes {
        return;
    }
    let routes = input.gestures.routes();
    let text = match routes.len() {
        0 => "Routes".to_owned(),
        count => format!("Routes: {count}"),
    };
    let locks =
        words::locks(input.gestures.locked().into_iter().filter(|id| id.is_only_in_the_list()));
    let help = format!(
        "Lists all that moves the knobs, and lets any source move any of them. {}",
        locks.as_deref().unwrap_or_default()
    );
    let button =
        Button { fill: theme::WELL, ..Button::flat("Routes", help.trim_end(), Label::Text(&text)) };
    let rect =
        Align2::RIGHT_BOTTOM.anchor_size(corner, button.size(ui.painter(), theme::BUTTON_HEIGHT));
    let is_clicked = button.show(ui, input, rect).clicked();
    if locks.is_some() {
        paint_padlock(ui, rect.right_top() + vec2(-4.0, 3.0));
    }

    let (used, unused): (Vec<_>, Vec<_>) = MACROS
        .into_iter()
        .partition(|&(_, source)| routes.iter().any(|route| route.connection.source == source));
    if let Some(&(_, source)) = unused.first() {
        let look = Button { fill: theme::WELL, ..Button::flat("", "", Label::Text("+ Macro")) };
        let size = look.size(ui.painter(), theme::BUTTON_HEIGHT);
        let place = Align2::RIGHT_BOTTOM.anchor_size(rect.left_bottom() - vec2(GAP, 0.0), size);
        let help = "One knob that turns several. Drag it onto the first, or click to choose that.";
        look.paint(ui, &sources::offer(ui, input, place, source, help));
    }
    let mut bottom = rect.right_top() - vec2(0.0, GAP);
    for (id, source) in used.into_iter().rev() {
        let size = vec2(sources::macro_width(ui.painter()), ROW_HEIGHT);
        let place = Align2::RIGHT_BOTTOM.anchor_size(bottom, size);
        sources::show_macro(ui, input, place, id, source);
        bottom.y = place.top() - GAP;
    }
    if is_clicked {
        input.shows_routes = true;
        input.focus(ui.ctx(), "Close routes");
    }
}
