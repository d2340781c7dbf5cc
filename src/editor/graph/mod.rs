//! The graph: the response over the spectra, with a handle to play it by.

mod axes;
mod band;
mod grid;
mod handle;
mod meter;
mod plot;
mod strip;
mod traces;

use egui::{Align2, Painter, Pos2, Rangef, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use super::widgets::Input;
use super::{theme, words};
use crate::analysis::{Monitor, axis};
use crate::dsp::settings::{Channels, FilterType};
use crate::params::{Id, Unit, text};
pub use plot::{Plot, paint_tag};

const METER_WIDTH: f32 = 40.0;

/// The area inside the axes, and the meter's.
fn lay_out(display: Rect) -> (Plot, Rect) {
    let (rect, meter) = display.split_left_right_at_x(display.right() - METER_WIDTH);
    let rect = Rect::from_min_max(rect.min + vec2(40.0, 12.0), rect.max - vec2(34.0, 26.0));
    (Plot { rect }, meter)
}

/// Shows the meter at the right edge of `display`. Returns the rest.
pub fn show_meter(ui: &Ui, display: Rect, monitor: &mut Monitor) -> Rect {
    let (plot, rect) = lay_out(display);
    meter::show(ui, rect, plot, &mut monitor.meters);
    display.with_max_x(rect.left())
}

/// It is drawn straight on the window's own colour, which is [`theme::SCREEN`]. A preview, as above the
/// preset browser, has no buttons in its corners.
pub fn show(
    ui: &mut Ui,
    input: &mut Input,
    display: Rect,
    monitor: &mut Monitor,
    is_preview: bool,
) {
    let (plot, _) = lay_out(display);
    let surface = ui.interact(plot.rect, egui::Id::unique("graph"), Sense::CLICK | Sense::DRAG);
    surface.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Graph"));
    ui.ctx().accesskit_node_builder(surface.id, |node| {
        node.set_description(words::sentence(&input.gestures.settings(), monitor.set.rate_hz));
    });
    input.wheel(&surface, input.filter.ids()[1], 1.0);

    let painter = ui.painter().with_clip_rect(plot.rect);
    let shows_delay = input.gestures.settings().filters[0].kind == FilterType::AllPass;
    grid::paint(ui.painter(), plot, monitor.set.rate_hz, shows_delay);
    band::paint_shade(ui, input, plot, monitor);
    let notices = notices(input);
    let room = room_between(&painter, plot, &notices);
    let mut taken = handle::places(plot, &input.gestures, monitor.set.rate_hz);
    let crossover = band::tag(input, plot, room, &taken).filter(|_| !is_preview);
    let name = crossover.and_then(|tag| band::paint_name(ui, input, tag, room, &taken));
    taken.extend(crossover.into_iter().chain(name));
    traces::paint(&painter, plot, monitor, &taken, shows_delay);
    paint_notices(ui, &painter, plot, &notices);
    if let Some(tag) = crossover {
        band::show(ui, input, plot, tag);
    }
    if !is_preview {
        strip::show(ui, input, plot);
        super::routes::show_corner(ui, input, plot.rect.right_bottom() - vec2(6.0, 6.0));
    }
    handle::show(ui, input, plot, &surface, &monitor.set);
    if let Some(pointer) = surface.hover_pos().filter(|_| !surface.dragged()) {
        paint_readout(ui, &painter, plot, monitor, pointer, shows_delay);
    }
    show_meter(ui, display, monitor);
}

/// What the top left corner has to say, and the top right.
fn notices(input: &Input) -> [Option<String>; 2] {
    let is_partial = input.gestures.settings().channels != Channels::All;
    let is_newer = input.gestures.parameters.view().is_from_newer_version;
    [
        is_partial.then(|| format!("{} only", input.gestures.text(Id::Channels))),
        is_newer.then(|| "Saved by a newer version".to_owned()),
    ]
}

/// The part of the plot's top edge that the notices leave free.
fn room_between(painter: &Painter, plot: Plot, notices: &[Option<String>; 2]) -> Rangef {
    let width = |text: &String| plot::tag_size(painter, text).x + 12.0;
    let [left, right] = notices.each_ref().map(|it| it.as_ref().map_or(0.0, width));
    Rangef::new(plot.rect.left() + left, plot.rect.right() - right)
}

fn paint_notices(ui: &Ui, painter: &Painter, plot: Plot, [left, right]: &[Option<String>; 2]) {
    if let Some(text) = left {
        let at = plot.rect.left_top() + vec2(8.0, 0.0);
        paint_tag(painter, plot, at, Align2::LEFT_TOP, text, theme::BUTTER);
    }
    if let Some(text) = right {
        let sign =
            paint_tag(painter, plot, plot.rect.right_top(), Align2::RIGHT_TOP, text, theme::AMBER);
        ui.interact(sign, egui::Id::unique("newer version"), Sense::hover())
            .on_hover_text("Settings that this version lacks were left out. Saving drops them.");
    }
}

/// The frequency under the pointer, its note, and the filter's gain or its delay there.
fn paint_readout(
    ui: &Ui,
    painter: &Painter,
    plot: Plot,
    monitor: &Monitor,
    pointer: Pos2,
    shows_delay: bool,
) {
    let transfer = &monitor.running.sides[0];
    let frequency_hz = plot.hz_at(pointer.x).min(transfer.rate_hz / 2.0);
    let x = plot.x_of_hz(frequency_hz);
    let (db, reading) = if shows_delay {
        let delay_ms = transfer.group_delay_ms(frequency_hz);
        (axis::db_of_delay(delay_ms), Unit::Milliseconds.write(delay_ms))
    } else {
        let db = transfer.magnitude_db(frequency_hz);
        (db, Unit::Decibels.write(db))
    };
    painter.vline(x, plot.rect.y_range(), Stroke::new(1.0, theme::GRID_STRONG));
    painter.circle_filled(pos2(x, plot.y_of_db(db)), 3.0, theme::TEXT);
    let text = [Unit::Pitch.write(frequency_hz), text::note(frequency_hz), reading].join("    ");
    let rect = paint_tag(
        painter,
        plot,
        pos2(x, plot.rect.bottom() - 2.0 * theme::BUTTON_HEIGHT),
        Align2::CENTER_CENTER,
        &text,
        theme::TEXT,
    );
    ui.interact(rect, egui::Id::unique("readout"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Label, true, &text));
}
