//! A parameter's menu where the host shows none, and what our own entries do in either.

use egui::{Align2, Popup, PopupKind, Response, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};

use super::input::{Input, Menu};
use super::value_field;
use crate::editor::mailbox::Command;
use crate::editor::model::{MenuRequest, Notice};
use crate::editor::theme;
use crate::params::Id;

const PADDING: f32 = 8.0;

/// One row for each label, and whether it is the one in force. Returns the one that was chosen.
fn list(ui: &mut Ui, entries: &[(&str, bool)], is_dimmed: impl Fn(usize) -> bool) -> Option<usize> {
    let font = theme::regular(12.5);
    let widths = entries.iter().map(|entry| theme::width(ui.painter(), entry.0, font.clone()));
    let size = vec2(widths.fold(40.0, f32::max).min(400.0) + 2.0 * PADDING, theme::BUTTON_HEIGHT);
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut row = |(index, &(label, is_in_force)): (usize, &(&str, bool))| {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::MenuItem, true, label));
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_selected(is_in_force));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, theme::RAISED);
        }
        let colour = if is_in_force { theme::BUTTER } else { theme::TEXT };
        let colour = colour.gamma_multiply(if is_dimmed(index) { theme::DIMMED } else { 1.0 });
        let room = rect.with_min_x(rect.left() + PADDING);
        theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, label, font.clone(), colour);
        response
    };
    entries.iter().enumerate().map(&mut row).collect::<Vec<_>>().iter().position(Response::clicked)
}

/// Such a list under a button, once that has been clicked.
pub fn below(button: &Response, entries: &[(&str, bool)]) -> Option<usize> {
    partly_dimmed_below(button, entries, |_| false)
}

pub fn partly_dimmed_below(
    button: &Response,
    entries: &[(&str, bool)],
    is_dimmed: impl Fn(usize) -> bool,
) -> Option<usize> {
    let chosen = Popup::menu(button).gap(4.0).show(|ui| list(ui, entries, is_dimmed))?.inner?;
    Popup::close_all(&button.ctx);
    button.request_focus();
    Some(chosen)
}

/// Comes after every control.
pub fn show(ui: &mut Ui, input: &mut Input) {
    let (commands, lent) = {
        let mut mail = input.mailbox.mail();
        (std::mem::take(&mut mail.commands), mail.menu.take())
    };
    commands.into_iter().for_each(|(id, command)| perform(ui, input, id, command));
    let Some(menu) = lent.map(|(id, entries)| Menu { id, entries }).or(input.menu.take()) else {
        return;
    };
    let is_locked = input.gestures.parameters.view().is_locked(menu.id);
    let ours = Command::ALL.map(|command| (command.label(is_locked), false));
    let hosts = menu.entries.iter().map(|entry| (entry.label.as_str(), entry.is_checked));
    let labels: Vec<_> = ours.into_iter().chain(hosts).collect();
    let mut is_open = true;
    let chosen =
        Popup::new(egui::Id::unique("menu"), ui.ctx().clone(), input.menu_corner, ui.layer_id())
            .kind(PopupKind::Menu)
            .open_bool(&mut is_open)
            .show(|ui| {
                ScrollArea::vertical()
                    .max_height(400.0)
                    .show(ui, |ui| list(ui, &labels, |_| false))
                    .inner
            });
    let Some(index) = chosen.and_then(|it| it.inner) else {
        input.menu = is_open.then_some(menu);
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

fn perform(ui: &Ui, input: &mut Input, id: Id, command: Command) {
    let kind = id.spec().kind;
    match command {
        Command::Reset => {
            let ids = [id].into_iter().chain(id.odd_switch());
            input
                .gestures
                .set_together(&ids.map(|id| (id, id.default_travel())).collect::<Vec<_>>());
        }
        Command::Lock => input.gestures.toggle_lock(id),
        Command::Type => value_field::summon(ui, input, id),
        Command::Copy if id.odd_switch().is_some() => ui.ctx().copy_text(input.gestures.text(id)),
        Command::Copy => ui.ctx().copy_text(kind.write_exactly(input.gestures.travel(id))),
        Command::Paste => {
            let text = input.clipboard.text();
            match id.read(&text) {
                Ok(travels) => input.gestures.set_together(&travels),
                // The field shows what came, and why it will not do.
                Err(refusal) => {
                    value_field::summon(ui, input, id);
                    input.typing.iter_mut().for_each(|typing| {
                        typing.text = text.chars().filter(|it| !it.is_control()).take(64).collect();
                        typing.refusal = Some(refusal.to_string());
                    });
                }
            }
        }
    }
    ui.ctx().request_repaint();
}
