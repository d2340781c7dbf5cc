//! The sources' tags, which are dragged onto a knob or clicked for a menu, and the macros' bars.

use egui::{Align2, Painter, Rect, Response, Role, Sense, Ui, WidgetInfo};
use enumset::EnumSet;

use crate::dsp::settings::{Source, Target};
use crate::editor::model::{Route, targets};
use crate::editor::theme;
use crate::editor::widgets::{Input, menu, slider, source};
use crate::params::Id;
use crate::params::routes::source_words;

pub const MACROS: [(Id, Source); 2] = [(Id::Macro1, Source::Macro1), (Id::Macro2, Source::Macro2)];
const GAP: f32 = 3.0;
const BAR_WIDTH: f32 = 76.0;

/// Lists under a `button` the targets that a source can move, for a new route or for the route `own`.
pub fn choose_target(
    input: &Input,
    button: &Response,
    source: Source,
    own: Option<Route>,
) -> Option<Target> {
    if !button.clicked() && !egui::Popup::is_any_open(&button.ctx) {
        return None;
    }
    let settings = input.gestures.settings();
    let can_shift = input.gestures.can_shift(source, own.map(|route| route.id));
    let offered = targets::offered(source, can_shift, &settings);
    let present = own.map(|route| targets::name(route.connection.target, &settings));
    let names = offered.iter().map(|&target| targets::name(target, &settings));
    let entries: Vec<_> = names.map(|name| (name, present == Some(name))).collect();
    let index = menu::below(button, &entries)?;
    (!entries[index].1).then_some(offered[index])
}

/// Makes `rect` a control that starts routes from a source. Its look is left to the caller.
pub fn offer(ui: &Ui, input: &mut Input, rect: Rect, source: Source, help: &str) -> Response {
    let name = format!("Route from {}", source_words(source).name);
    let info = WidgetInfo::labeled(Role::Button, true, name);
    let response = input.control(ui, rect, Sense::click_and_drag(), info, help);
    source::offer(&response, source);
    if let Some(target) = choose_target(input, &response, source, None) {
        input.add_route(ui.ctx(), source, target);
    }
    response
}

fn tag_width(painter: &Painter, source: Source) -> f32 {
    theme::width(painter, source_words(source).name, theme::strong(11.0)) + 20.0
}

/// Shows a source's tag at the left of `room`, and returns the room beyond it.
fn show_tag(ui: &Ui, input: &mut Input, room: Rect, source: Source) -> Rect {
    let rect = room.with_max_x(room.left() + tag_width(ui.painter(), source));
    let response =
        offer(ui, input, rect, source, "Drag it onto a knob, or click to choose a target.");
    let (name, colour) = (source_words(source).name, source::colour(source));
    let fill = theme::PANEL.lerp_to_gamma(colour, if response.hovered() { 0.28 } else { 0.14 });
    ui.painter().rect_filled(rect, rect.height() / 2.0, fill);
    theme::text(
        ui.painter(),
        rect.center(),
        Align2::CENTER_CENTER,
        name,
        theme::strong(11.0),
        colour,
    );
    room.with_min_x(rect.right() + GAP)
}

/// The width of a macro's tag and bar together.
pub fn macro_width(painter: &Painter) -> f32 {
    tag_width(painter, Source::Macro2) + GAP + BAR_WIDTH
}

pub fn show_macro(ui: &Ui, input: &mut Input, rect: Rect, id: Id, source: Source) {
    let bar = show_tag(ui, input, rect, source).with_min_x(rect.right() - BAR_WIDTH);
    let text = input.gestures.text(id);
    slider::show(ui, input, bar, id, [&text, id.spec().help], source::colour(source));
}

/// Shows every source in one `line`, with the macros against its right end.
pub fn show_all(ui: &Ui, input: &mut Input, line: Rect) {
    let mut room = line;
    for source in EnumSet::<Source>::all() - Source::Macro1 - Source::Macro2 {
        room = show_tag(ui, input, room, source);
    }
    let width = macro_width(ui.painter());
    let mut left = line.right() - 2.0 * width - theme::MARGIN;
    for (id, source) in MACROS {
        show_macro(ui, input, line.with_min_x(left).with_max_x(left + width), id, source);
        left += width + theme::MARGIN;
    }
}
