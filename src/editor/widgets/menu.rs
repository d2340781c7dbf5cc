//! A parameter's menu where the host shows none, and what our own entries do in either.

use egui::{
    Align2, Context, Popup, PopupKind, Pos2, Rect, Response, Role, ScrollArea, Sense, Ui,
    WidgetInfo, vec2,
};
use enumset::EnumSet;

use super::input::Input;
use super::memory;
use super::value_field;
use crate::dsp::settings::Source;
use crate::editor::mailbox::{Command, HostEntry};
use crate::editor::model::{MenuRequest, Notice};
use crate::editor::theme;
use crate::params::Id;
use crate::params::routes::source_words;

const PADDING: f32 = 8.0;

/// A parameter's menu that is open, with the entries that the host has lent it.
#[derive(Clone)]
struct Menu {
    id: Id,
    entries: Vec<HostEntry>,
}

/// The list of sources that Modulate by has opened for a parameter.
#[derive(Clone)]
struct Sources {
    id: Id,
    /// Whether it has been shown yet. The click that asked for it must not close it.
    is_shown: bool,
}

/// Where a menu was last asked for. The host may hand it back for us to show, some frames later.
#[derive(Clone, Default)]
struct Corner(Pos2);

/// Notes where a parameter's menu is wanted, and opens ours there unless the host `is_asked` for its own.
pub fn request(context: &Context, id: Id, corner: Pos2, is_asked: bool) {
    memory::set(context, Some(Corner(corner)));
    memory::set(context, (!is_asked).then(|| Menu { id, entries: Vec::new() }));
}

pub fn is_open(context: &Context) -> bool {
    memory::get::<Menu>(context).is_some() || memory::get::<Sources>(context).is_some()
}

pub fn close(context: &Context) {
    memory::set::<Menu>(context, None);
    memory::set::<Sources>(context, None);
}

/// One row for each label, and whether it is the one in force. They stand in as many columns as keep them
/// within `height`. Returns the one that was chosen.
fn list(
    ui: &mut Ui,
    entries: &[(&str, bool)],
    height: f32,
    is_dimmed: impl Fn(usize) -> bool,
) -> Option<usize> {
    let font = theme::regular(12.5);
    let widths = entries.iter().map(|entry| theme::width(ui.painter(), entry.0, font.clone()));
    let size = vec2(widths.fold(40.0, f32::max).min(400.0) + 2.0 * PADDING, theme::BUTTON_HEIGHT);
    let columns = entries.len().div_ceil(((height / size.y) as usize).max(1)).max(1);
    let rows = entries.len().div_ceil(columns);
    let (whole, _) =
        ui.allocate_exact_size(size * vec2(columns as f32, rows as f32), Sense::hover());
    let row = |(index, &(label, is_in_force)): (usize, &(&str, bool))| {
        let cell = vec2((index / rows) as f32, (index % rows) as f32);
        let rect = Rect::from_min_size(whole.min + cell * size, size);
        let response = ui.interact(rect, ui.scope_id().with(index), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::MenuItem, true, label));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_selected(is_in_force));
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, theme::RAISED);
        }
        let colour = if is_in_force { theme::BUTTER } else { theme::TEXT };
        let colour = colour.gamma_multiply(if is_dimmed(index) { theme::DIMMED } else { 1.0 });
        let room = rect.with_min_x(rect.left() + PADDING);
        theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, label, font.clone(), colour);
        response
    };
    entries.iter().enumerate().map(row).collect::<Vec<_>>().iter().position(Response::clicked)
}

/// A list of labels under a button, once that has been clicked.
pub fn below(button: &Response, entries: &[(&str, bool)]) -> Option<usize> {
    partly_dimmed_below(button, entries, |_| false)
}

pub fn partly_dimmed_below(
    button: &Response,
    entries: &[(&str, bool)],
    is_dimmed: impl Fn(usize) -> bool,
) -> Option<usize> {
    /// The room that a menu's frame and its gap take.
    const SURROUND: f32 = 24.0;

    let window = button.ctx.content_rect();
    let room = (button.rect.top() - window.top()).max(window.bottom() - button.rect.bottom());
    let menu = Popup::menu(button).gap(4.0);
    let chosen = menu.show(|ui| list(ui, entries, room - SURROUND, is_dimmed))?.inner?;
    Popup::close_all(&button.ctx);
    button.request_focus();
    Some(chosen)
}

/// Shows a parameter's menu if one is open. It comes after every control.
pub fn show(ui: &mut Ui, input: &mut Input) {
    let (commands, lent) = {
        let mut mail = input.mailbox.mail();
        (std::mem::take(&mut mail.commands), mail.menu.take())
    };
    commands.into_iter().for_each(|(id, command)| perform(ui, input, id, command));
    show_sources(ui, input);
    let Some(menu) = lent.map(|(id, entries)| Menu { id, entries }).or(memory::take(ui.ctx()))
    else {
        return;
    };
    let is_locked = input.gestures.parameters.view().is_locked(menu.id);
    let ours: Vec<_> =
        Command::offered_for(menu.id).map(|it| (it.label(is_locked), false)).collect();
    let hosts = menu.entries.iter().map(|entry| (entry.label.as_str(), entry.is_checked));
    let labels: Vec<_> = ours.iter().copied().chain(hosts).collect();
    let Corner(corner) = memory::get(ui.ctx()).unwrap_or_default();
    let mut is_open = true;
    let chosen = Popup::new(egui::Id::unique("menu"), ui.ctx().clone(), corner, ui.layer_id())
        .kind(PopupKind::Menu)
        .open_bool(&mut is_open)
        .show(|ui| {
            ScrollArea::vertical()
                .max_height(400.0)
                .show(ui, |ui| list(ui, &labels, f32::INFINITY, |_| false))
                .inner
        });
    let Some(index) = chosen.and_then(|it| it.inner) else {
        memory::set(ui.ctx(), is_open.then_some(menu));
        return;
    };
    input.refocus(ui.ctx(), menu.id);
    match index.checked_sub(ours.len()) {
        None => perform(ui, input, menu.id, Command::ALL[index]),
        Some(index) => {
            let request = MenuRequest::Perform(menu.entries[index].action);
            input.gestures.daw.tell(Notice::Menu(menu.id, request));
        }
    }
}

fn show_sources(ui: &Ui, input: &mut Input) {
    let Some(Sources { id, is_shown }) = memory::take(ui.ctx()) else { return };
    let Some(target) = id.target() else { return };
    let routes = input.gestures.routes();
    let sources: Vec<_> =
        EnumSet::<Source>::all().iter().filter(|it| it.can_move(target)).collect();
    let is_routed = |source| {
        let mut connections = routes.iter().map(|route| route.connection);
        connections.any(|it| it.source == source && Id::of_target(it.target) == id)
    };
    let labels: Vec<_> = sources.iter().map(|&it| (source_words(it).name, is_routed(it))).collect();
    let Corner(corner) = memory::get(ui.ctx()).unwrap_or_default();
    let mut is_open = true;
    let chosen = Popup::new(egui::Id::unique("sources"), ui.ctx().clone(), corner, ui.layer_id())
        .kind(PopupKind::Menu)
        .open_bool(&mut is_open)
        .show(|ui| list(ui, &labels, f32::INFINITY, |_| false));
    match chosen.and_then(|it| it.inner) {
        Some(index) => input.add_route(ui.ctx(), sources[index], target),
        None => {
            memory::set(ui.ctx(), (is_open || !is_shown).then_some(Sources { id, is_shown: true }))
        }
    }
}

fn perform(ui: &Ui, input: &mut Input, id: Id, command: Command) {
    let kind = id.spec().kind;
    match command {
        Command::Reset => {
            let ids = [id].into_iter().chain(id.odd_switch());
            input
                .gestures
                .set_together(&ids.map(|id| (id, id.default_travel())).collect::<Vec<_>>());
        }
        Command::Modulate => memory::set(ui.ctx(), Some(Sources { id, is_shown: false })),
        Command::Lock => input.gestures.toggle_lock(id),
        Command::Type => value_field::summon(ui, input, id),
        Command::Copy if id.odd_switch().is_some() || id.is_only_in_the_list() => {
            ui.ctx().copy_text(input.gestures.row_text(id))
        }
        Command::Copy => ui.ctx().copy_text(kind.write_exactly(input.gestures.travel(id))),
        Command::Paste => {
            let text = input.clipboard.text();
            match input.gestures.read(id, &text) {
                Ok(travels) => input.gestures.set_together(&travels),
                Err(refusal) => value_field::refuse(ui, input, id, &text, refusal),
            }
        }
    }
    ui.ctx().request_repaint();
}
