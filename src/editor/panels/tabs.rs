//! The tabs that choose a panel. A tab's light is on while anything behind it changes the sound, and a
//! source's tab can be dragged onto a knob.

use egui::{Align2, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::contents::{PANELS, Panel};
use super::row;
use super::scene::Scene;
use crate::dsp::settings::Source;
use crate::editor::widgets::button::{Button, Label};
use crate::editor::widgets::parameter::paint_padlock;
use crate::editor::widgets::{Input, memory, source};
use crate::editor::{theme, words};

/// From a tab's left edge to its name.
const INDENT: f32 = 21.0;
const PLUS_WIDTH: f32 = 20.0;

/// A source that is carried across a tab to the knobs below must not open it, so it has to rest there for this long.
const DWELL_S: f64 = 0.35;

/// The tab that a carried source is over, and since when.
#[derive(Clone)]
struct Dwell {
    tab: egui::Id,
    since_s: f64,
}

/// Whether a source from elsewhere has rested on this tab for long enough to open it.
fn is_dwelt_on(tab: &Response) -> bool {
    let context = &tab.ctx;
    let earlier = memory::get::<Dwell>(context).filter(|dwell| dwell.tab == tab.id);
    if !source::is_carried(context) || !tab.contains_pointer() || tab.dragged() {
        if earlier.is_some() {
            memory::set::<Dwell>(context, None);
        }
        return false;
    }
    let now_s = context.input(|state| state.time);
    let since_s = earlier.map_or(now_s, |dwell| dwell.since_s);
    memory::set(context, Some(Dwell { tab: tab.id, since_s }));
    let left_s = since_s + DWELL_S - now_s;
    if left_s > 0.0 {
        context.request_repaint_after_secs(left_s as f32);
    }
    left_s <= 0.0
}

/// Goes from one panel to another. The second LFO's tab stays once it has been either of them.
fn choose(input: &mut Input, from: &Panel, to: &Panel) {
    input.gestures.edit_view(|view| {
        view.panel = Some(to.name.to_owned());
        view.has_lfo_2 |= [from.source, to.source].contains(&Some(Source::Lfo2));
    });
}

/// Returns the panel to show.
pub fn show(ui: &Ui, input: &mut Input, scene: &Scene, title: Rect) -> &'static Panel {
    let saved = input.gestures.parameters.view().panel.clone();
    let chosen =
        PANELS.iter().find(|panel| Some(panel.name) == saved.as_deref()).unwrap_or(&PANELS[0]);
    let (painter, font) = (ui.painter(), theme::strong(12.0));
    // The second LFO is a plus until it is added or routed.
    let has_lfo_2 = input.gestures.parameters.view().has_lfo_2
        || scene.routes.iter().any(|route| route.connection.source == Source::Lfo2);
    let is_a_plus = |panel: &Panel| {
        panel.source == Some(Source::Lfo2) && !has_lfo_2 && panel.name != chosen.name
    };
    let least_width = |panel: &Panel| match is_a_plus(panel) {
        true => PLUS_WIDTH,
        false => INDENT + theme::width(painter, panel.name, font.clone()),
    };
    // In a narrow window the tabs close up, and alike under every panel, so that none moves when clicked.
    let switches = PANELS.iter().map(|it| row::switches_width(painter, it)).fold(0.0, f32::max);
    let room = title.width() - switches - PANELS.iter().map(least_width).sum::<f32>();
    let padding = (room / PANELS.len() as f32 - 2.0).clamp(1.0, 11.0).floor();
    let mut corner = title.min;
    for panel in &PANELS {
        if is_a_plus(panel) {
            let rect = Rect::from_min_size(corner, vec2(PLUS_WIDTH, title.height()));
            corner.x = rect.right() + 2.0;
            let info = WidgetInfo::labeled(Role::Button, true, "Add LFO 2");
            let help = format!("{} Click to add it, or drag it onto a knob.", panel.help);
            let response = input.control(ui, rect, Sense::click_and_drag(), info, &help);
            Button::flat("", "", Label::Text("+")).paint(ui, &response);
            source::offer(&response, Source::Lfo2);
            if response.clicked() {
                choose(input, chosen, panel);
                input.focus(ui.ctx(), "LFO 2 tab");
            }
            continue;
        }
        let width = least_width(panel) + padding;
        let rect = Rect::from_min_size(corner, vec2(width, title.height()));
        corner.x = rect.right() + 2.0;
        let (is_chosen, is_active) = (
            panel.name == chosen.name,
            panel.ids().any(|id| scene.is_active(id))
                || panel.source.is_some_and(|it| scene.settings.uses(it)),
        );
        let mut info =
            WidgetInfo::selected(Role::Tab, true, is_chosen, format!("{} tab", panel.name));
        info.current_text_value = Some(if is_active { "Active" } else { "Idle" }.to_owned());
        let locked = words::locks(
            input.gestures.locked().into_iter().filter(|&id| panel.ids().any(|it| it == id)),
        );
        let help = [
            Some(panel.help),
            panel.source.map(|_| "Drag this tab onto a knob to move that."),
            locked.as_deref(),
        ]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ");
        let sense = if panel.source.is_some() { Sense::click_and_drag() } else { Sense::click() };
        let response = input.control(ui, rect, sense, info, &help);
        panel.source.into_iter().for_each(|it| source::offer(&response, it));
        if locked.is_some() {
            paint_padlock(ui, rect.right_top() + vec2(-4.0, 3.0));
        }
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_selected(is_chosen));
        if (is_dwelt_on(&response) || response.clicked()) && !is_chosen {
            choose(input, chosen, panel);
        }
        if is_chosen || response.hovered() {
            painter.rect_filled(
                rect,
                theme::BUTTON_RADIUS,
                if is_chosen { theme::RAISED } else { theme::WELL },
            );
        }
        let unlit = if is_chosen { theme::WELL } else { theme::GRID_STRONG };
        painter.circle_filled(
            rect.left_center() + vec2(12.0, 0.0),
            3.0,
            if is_active { panel.colour } else { unlit },
        );
        let colour = if is_chosen { theme::TEXT } else { theme::TEXT_DIM };
        theme::text(
            painter,
            rect.left_center() + vec2(INDENT, 0.0),
            Align2::LEFT_CENTER,
            panel.name,
            font.clone(),
            colour,
        );
    }
    chosen
}
