//! The browser's lists: the presets that a search leaves, under their groups' titles.

use egui::accesskit::Action;
use egui::{
    Align2, Color32, Rect, Response, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo, vec2,
};

use super::wish::Wish;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::button::{self, Button, Label};
use crate::params::{PresetName, Side};
use crate::presets::factory::Group;
use crate::presets::{Entry, Preset};

pub const HEIGHT: f32 = 24.0;
pub const INDENT: f32 = 8.0;

enum Row<'a> {
    Title(&'a str),
    File(&'a Entry),
}

pub struct Rows<'a> {
    input: &'a Input,
    current: &'a PresetName,
    /// What is searched for, in lower case.
    words: Vec<String>,
    pub wish: Option<Wish>,
    pub first_found: Option<Side>,
    /// What there is to say of the row that is pointed at.
    pub remark: Option<(String, Color32)>,
}

impl<'a> Rows<'a> {
    pub fn new(input: &'a Input, current: &'a PresetName, search: &str) -> Self {
        let words = search.split_whitespace().map(str::to_lowercase).collect();
        Self { input, current, words, wish: None, first_found: None, remark: None }
    }

    /// Whether each word is in one of the texts.
    fn finds(&self, texts: [&str; 3]) -> bool {
        self.words.iter().all(|word| texts.iter().any(|text| text.to_lowercase().contains(word)))
    }

    pub fn show_factory(&mut self, ui: &Ui, column: Rect, group: &Group) {
        let mut row = paint_title(ui, column, group.name);
        for preset in &group.presets {
            if self.finds([&preset.name, &preset.description, group.name]) {
                row = row.translate(vec2(0.0, HEIGHT));
                let id = egui::Id::unique(("factory", &preset.name));
                let response = ui.interact(row, id, Sense::click());
                let names = (preset.name.as_str(), preset.factory_identity());
                self.show_preset(ui, &response, row, preset, names);
            }
        }
    }

    /// Only the rows in sight are built, and one more each way for the keyboard to go on to.
    pub fn show_own(&mut self, ui: &mut Ui, column: Rect, entries: &[Entry]) {
        let rect = column.with_min_y(paint_title(ui, column, "Yours").bottom());
        let (mut rows, mut group) = (Vec::new(), "");
        for entry in entries {
            let preset = entry.preset.as_ref();
            let [name, description] = preset.map_or([""; 2], |it| [&it.name, &it.description]);
            if self.finds([name, description, &entry.file]) {
                if std::mem::replace(&mut group, entry.group()) != group {
                    rows.push(Row::Title(group));
                }
                rows.push(Row::File(entry));
            }
        }
        if rows.is_empty() {
            let text = if entries.is_empty() { "None saved yet" } else { "None found" };
            let (at, font) = (rect.left_top() + vec2(INDENT, HEIGHT / 2.0), theme::regular(12.5));
            theme::text(ui.painter(), at, Align2::LEFT_CENTER, text, font, theme::TEXT_FAINT);
        }
        let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
        ScrollArea::vertical().auto_shrink(false).show_viewport(&mut ui, |ui, sight| {
            let size = vec2(rect.width() - INDENT, HEIGHT * rows.len() as f32);
            let (list, _) = ui.allocate_exact_size(size, Sense::hover());
            let first = ((sight.top() / HEIGHT) as usize).saturating_sub(2);
            let count = (sight.height() / HEIGHT) as usize + 5;
            for (index, row) in rows.iter().enumerate().skip(first).take(count) {
                let top = list.top() + HEIGHT * index as f32;
                let place = list.with_min_y(top).with_max_y(top + HEIGHT);
                match row {
                    Row::Title(title) => _ = paint_title(ui, place, &title.replace('/', " / ")),
                    Row::File(entry) => self.show_entry(ui, place, entry),
                }
            }
        });
    }

    fn show_preset(
        &mut self,
        ui: &Ui,
        response: &Response,
        room: Rect,
        preset: &Preset,
        (label, identity): (&str, PresetName),
    ) {
        let is_current = *self.current == identity;
        let colour = if is_current { theme::BUTTER } else { theme::TEXT };
        if paint_row(ui, response, room, [label, &preset.description], colour) {
            self.remark = Some((preset.description.clone(), theme::TEXT_DIM));
        }
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_selected(is_current));
        if response.clicked() {
            self.wish = Some(Wish::Load(preset.sound(identity)));
        } else if !self.words.is_empty() {
            self.first_found.get_or_insert_with(|| preset.sound(identity));
        }
    }

    fn show_entry(&mut self, ui: &Ui, row: Rect, entry: &Entry) {
        let response = ui.interact(row, egui::Id::unique(&entry.path), Sense::click());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        let (rest, delete) = row.split_left_right_at_x(row.right() - HEIGHT);
        let (room, rename) = rest.split_left_right_at_x(rest.right() - HEIGHT);
        let label = entry.label();
        match &entry.preset {
            Ok(preset) => self.show_preset(ui, &response, room, preset, (&label, entry.identity())),
            Err(cause) if paint_row(ui, &response, rest, [&label, cause], theme::RED) => {
                self.remark = Some((cause.clone(), theme::RED));
            }
            Err(_) => {}
        }
        let input = self.input;
        let is_clicked = |verb: &str, sign, rect| {
            let name = format!("{verb} {}", entry.file);
            let button = Button::flat(&name, verb, Label::Sign(sign));
            Button { colour: theme::TEXT_FAINT, ..button }.show(ui, input, rect).clicked()
        };
        if entry.preset.is_ok() && is_clicked("Rename", button::PENCIL, rename) {
            self.wish = Some(Wish::Rename(entry.clone()));
        }
        if is_clicked("Delete", button::CROSS, delete) {
            self.wish = Some(Wish::Delete(entry.clone()));
        }
    }
}

/// Returns its row.
fn paint_title(ui: &Ui, column: Rect, title: &str) -> Rect {
    let row = column.with_max_y(column.top() + HEIGHT);
    let (room, text) = (row.with_min_x(row.left() + INDENT), title.to_uppercase());
    let font = theme::strong(10.5);
    theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, &text, font, theme::TEXT_FAINT);
    ui.interact(row, egui::Id::unique(("group", title)), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Heading, true, format!("{title} group")));
    row
}

/// Returns whether the row is pointed at, and has a `remark`.
fn paint_row(
    ui: &Ui,
    response: &Response,
    room: Rect,
    [name, remark]: [&str; 2],
    colour: Color32,
) -> bool {
    response.widget_info(|| WidgetInfo::labeled(Role::MenuItem, true, name));
    ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_description(remark);
        node.add_action(Action::Click);
    });
    let is_pointed = response.contains_pointer() || response.has_focus();
    if is_pointed {
        ui.painter().rect_filled(response.rect, theme::BUTTON_RADIUS, theme::RAISED);
    }
    let room = room.with_min_x(room.left() + INDENT);
    theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, name, theme::regular(12.5), colour);
    is_pointed && !remark.is_empty()
}
