//! One route in the list: whether it is muted, its lane, its source, its target, its range and its amount.

use egui::{Align2, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use enumset::EnumSet;

use super::sources;
use crate::dsp::settings::{Connection, Polarity, Settings, Source};
use crate::editor::model::{Route, relevance, targets};
use crate::editor::theme;
use crate::editor::widgets::button::{self, Button, Label};
use crate::editor::widgets::{Input, menu, slider, source};
use crate::params::routes::{range_words, source_words};

pub const LEAST_WIDTH: f32 = 430.0;
const GAP: f32 = 3.0;

/// The places of the mute button, the lane, the source, the target, the range, the amount and the button
/// that removes it. The amount has all the width that is left.
fn columns(row: Rect) -> [Rect; 7] {
    let mut widths = [22.0, 12.0, 80.0, 100.0, 48.0, 0.0, 22.0];
    widths[5] = row.width() + GAP - widths.iter().map(|width| width + GAP).sum::<f32>();
    let mut left = row.left();
    widths.map(|width| {
        let rect = row.with_min_x(left).with_max_x(left + width);
        left += width + GAP;
        rect
    })
}

/// A button that shows a choice. `name` is what a reader calls it.
fn chooser(
    ui: &Ui,
    input: &Input,
    rect: Rect,
    name: String,
    text: &str,
    colour: Color32,
) -> Response {
    let mut info = WidgetInfo::labeled(Role::ComboBox, true, name);
    info.current_text_value = Some(text.to_owned());
    let response = input.control(ui, rect, Sense::click(), info, "");
    let fill = if response.hovered() { theme::RAISED } else { theme::WELL };
    ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, fill);
    let at = rect.left_center() + vec2(8.0, 0.0);
    theme::text(ui.painter(), at, Align2::LEFT_CENTER, text, theme::regular(11.5), colour);
    response
}

pub fn show(ui: &mut Ui, input: &mut Input, row: Rect, route: Route) {
    let [mute, lane, from, to, range, amount, remove] = columns(row);
    let name = route.id.spec().name;
    let settings = input.gestures.settings();
    show_mute(ui, input, mute, route);
    theme::dimmed(ui, input.gestures.is_silenced(route.id), |ui| {
        if let Some(index) = route.id.route_index() {
            let (number, font) = ((index + 1).to_string(), theme::strong(11.0));
            theme::text(
                ui.painter(),
                lane.center() - vec2(2.0, 0.0),
                Align2::CENTER_CENTER,
                &number,
                font,
                theme::TEXT_DIM,
            );
        }
        let wanted = show_connection(ui, input, [from, to, range], route, &settings);
        let text = input.gestures.amount_text(route);
        let help = format!("Drag it, or click to type. Your DAW calls it {name}.");
        slider::show(
            ui,
            input,
            amount,
            route.id,
            [&text, &help],
            source::colour(route.connection.source),
        );
        if let Some(wanted) = wanted.filter(|&it| it != route.connection) {
            let outcome = input.gestures.change_route(route, wanted);
            if !matches!(outcome, Ok(id) if id == route.id) {
                input.show_route(ui.ctx(), outcome);
            }
        }
    });
    let name = format!("Remove {name}");
    let cross = Button::flat(&name, "Removes the route.", Label::Sign(button::CROSS));
    let cross = cross.show(ui, input, remove);
    // The first click of two has brought another row under the pointer.
    if cross.clicked() && !cross.double_clicked() && !cross.triple_clicked() {
        input.gestures.remove_route(route.id);
        input.focus(ui.ctx(), "Close routes");
    }
}

fn show_mute(ui: &Ui, input: &mut Input, rect: Rect, route: Route) {
    let (help, colour) = match route.is_muted {
        true => ("Muted. Click to hear it again.", theme::TEXT_FAINT),
        false => {
            ("Mutes the route, and keeps its amount.", source::colour(route.connection.source))
        }
    };
    let name = format!("Mute {}", route.id.spec().name);
    let button = Button { colour, ..Button::flat(&name, help, Label::Sign(button::POWER)) };
    let response = button.show(ui, input, rect);
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_toggled(route.is_muted.into()));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    if response.clicked() {
        input.gestures.set_muted(route, !route.is_muted);
    }
}

/// Shows the source, the target and an LFO's range. Returns the connection that a menu has asked for.
fn show_connection(
    ui: &Ui,
    input: &Input,
    [from, to, range]: [Rect; 3],
    route: Route,
    settings: &Settings,
) -> Option<Connection> {
    let present @ Connection { source, target, polarity } = route.connection;
    let name = |part: &str| format!("{} {part}", route.id.spec().name);

    let button =
        chooser(ui, input, from, name("source"), source_words(source).name, source::colour(source));
    let sources: Vec<_> =
        EnumSet::<Source>::all().iter().filter(|it| it.can_move(target)).collect();
    let entries: Vec<_> = sources.iter().map(|&it| (source_words(it).name, it == source)).collect();
    let by_source =
        menu::below(&button, &entries).map(|it| Connection { source: sources[it], ..present });

    let is_heard = relevance::is_heard(target, settings);
    let colour = if is_heard { theme::TEXT } else { theme::TEXT_FAINT };
    // A source that has no range leaves that room to the target.
    let to = if source.is_an_lfo() { to } else { to.union(range) };
    let button = chooser(ui, input, to, name("target"), targets::name(target, settings), colour);
    let by_target = sources::choose_target(input, &button, source, Some(route))
        .map(|target| Connection { target, ..present });

    let by_range = source.is_an_lfo().then(|| {
        let text = range_words(polarity).name;
        let button = chooser(ui, input, range, name("range"), text, theme::TEXT_DIM);
        let entries = Polarity::ALL.map(|it| (range_words(it).name, it == polarity));
        menu::below(&button, &entries)
            .map(|it| Connection { polarity: Polarity::ALL[it], ..present })
    });
    by_source.or(by_target).or(by_range.flatten())
}
