//! The browser's lists: the presets that a search leaves, under their groups' titles.

use egui::accesskit::Action;
use egui::{
    Align2, Color32, FontId, Rect, Response, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo,
    vec2,
};

use super::search::{Listed, Search};
use super::wish::Wish;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::button::{self, Button, Label};
use crate::params::PresetName;
use crate::presets::factory::Group;
use crate::presets::{Entry, Library};

pub const INDENT: f32 = 8.0;

/// The height of a row, and the size of its type.
#[derive(Clone, Copy)]
pub struct RowSize {
    pub height: f32,
    font_size: f32,
    /// The height of the line of remarks below the rows.
    pub footer_height: f32,
}

impl RowSize {
    /// In a small window the rows close up, so that every name shows whole and the graph keeps some height.
    pub fn for_window(window: Rect) -> Self {
        match window.width() < 1020.0 || window.height() < 590.0 {
            true => Self { height: 16.0, font_size: 11.5, footer_height: 20.0 },
            false => Self { height: 20.0, font_size: 12.5, footer_height: 28.0 },
        }
    }

    fn of(ui: &Ui) -> Self {
        Self::for_window(ui.ctx().content_rect())
    }

    pub fn font(self) -> FontId {
        theme::regular(self.font_size)
    }
}

enum Row<'a> {
    Title(&'a str),
    File(&'a Entry),
}

const UNGUARDED: &str = "It switches Guard off, and may be extremely loud.";

pub struct Rows<'a> {
    input: &'a Input,
    library: &'a Library,
    search: &'a Search,
    current: &'a PresetName,
    /// The one that Enter would load.
    pub best: Option<PresetName>,
    /// One to scroll to.
    pub to_reveal: Option<PresetName>,
    pub wish: Option<Wish>,
    /// What there is to say of the row that is pointed at.
    pub remark: Option<(String, Color32)>,
}

impl<'a> Rows<'a> {
    pub fn new(
        input: &'a Input,
        library: &'a Library,
        search: &'a Search,
        current: &'a PresetName,
    ) -> Self {
        Self {
            input,
            library,
            search,
            current,
            best: None,
            to_reveal: None,
            wish: None,
            remark: None,
        }
    }

    pub fn show_factory(&mut self, ui: &Ui, column: Rect, group: &Group) {
        let height = RowSize::of(ui).height;
        let mut row = paint_title(ui, column, group.name);
        for listed in group.presets.iter().map(|preset| Listed::of_factory(preset, group.name)) {
            if self.search.finds(listed, self.library) {
                row = row.translate(vec2(0.0, height));
                let id = egui::Id::unique(("factory", &listed.preset.name));
                self.show_preset(ui, &ui.interact(row, id, Sense::click()), row, listed);
            }
        }
    }

    /// Only the rows in sight are built, and one more each way for the keyboard to go on to.
    pub fn show_own(&mut self, ui: &mut Ui, column: Rect) {
        let height = RowSize::of(ui).height;
        let rect = column.with_min_y(paint_title(ui, column, "Yours").bottom());
        let (entries, mut rows, mut group) = (self.library.entries(), Vec::new(), "");
        for entry in entries {
            let is_found = match Listed::of_file(entry) {
                Some(listed) => self.search.finds(listed, self.library),
                None => self.search.finds_damaged(entry),
            };
            if is_found {
                if std::mem::replace(&mut group, entry.group()) != group {
                    rows.push(Row::Title(group));
                }
                rows.push(Row::File(entry));
            }
        }
        if rows.is_empty() {
            let text = if entries.is_empty() { "None saved yet" } else { "None found" };
            let (at, font) = (rect.left_top() + vec2(INDENT, height / 2.0), RowSize::of(ui).font());
            theme::text(ui.painter(), at, Align2::LEFT_CENTER, text, font, theme::TEXT_FAINT);
        }
        let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
        ScrollArea::vertical().auto_shrink(false).show_viewport(&mut ui, |ui, sight| {
            let size = vec2(rect.width() - INDENT, height * rows.len() as f32);
            let (list, _) = ui.allocate_exact_size(size, Sense::hover());
            let first = ((sight.top() / height) as usize).saturating_sub(2);
            let count = (sight.height() / height) as usize + 5;
            let place_of = |index: usize| {
                let top = list.top() + height * index as f32;
                list.with_min_y(top).with_max_y(top + height)
            };
            let file = self.to_reveal.as_ref().and_then(|name| name.file.as_ref());
            if let Some(index) =
                rows.iter().position(|row| matches!(row, Row::File(it) if Some(&it.file) == file))
            {
                ui.scroll_to_rect(place_of(index), None);
            }
            for (index, row) in rows.iter().enumerate().skip(first).take(count) {
                let place = place_of(index);
                match row {
                    Row::Title(title) => _ = paint_title(ui, place, &title.replace('/', " / ")),
                    Row::File(entry) => self.show_entry(ui, place, entry),
                }
            }
        });
    }

    fn show_preset(&mut self, ui: &Ui, response: &Response, room: Rect, listed: Listed) {
        let height = RowSize::of(ui).height;
        let (identity, label, description) =
            (listed.identity(), listed.label(), &listed.preset.description);
        let is_current = *self.current == identity;
        let ignored = listed.preset.warning.as_deref();
        let warnings: Vec<&str> =
            listed.preset.is_unguarded().then_some(UNGUARDED).into_iter().chain(ignored).collect();
        let has_warning = !warnings.is_empty();
        let (mut room, star) = room.split_left_right_at_x(room.right() - height);
        let remark = match has_warning {
            true => (format!("{} {description}", warnings.join(" ")), theme::AMBER),
            false => (description.clone(), theme::TEXT_DIM),
        };
        if self.best.as_ref() == Some(&identity) {
            ui.painter().rect_filled(response.rect, theme::BUTTON_RADIUS, theme::RAISED);
        }
        let sign = room.left_center() + vec2(INDENT, 0.0);
        room.min.x += if has_warning { 18.0 } else { 0.0 };
        let colour = if is_current { theme::BUTTER } else { theme::TEXT };
        let is_pointed = paint_row(ui, response, room, [&label, &remark.0], colour);
        if has_warning {
            theme::text(
                ui.painter(),
                sign,
                Align2::LEFT_CENTER,
                "⚠",
                RowSize::of(ui).font(),
                theme::AMBER,
            );
        }
        // Someone who tries presets with the arrow keys points at none, and must be warned too.
        let is_urgent = is_current && ignored.is_some() && self.remark.is_none();
        if (is_pointed && !remark.0.is_empty()) || is_urgent {
            self.remark = Some(remark);
        }
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_selected(is_current));
        if response.double_clicked() && is_current {
            self.wish = Some(Wish::Close);
        } else if response.clicked() {
            self.wish = Some(Wish::Try(listed.sound()));
        }

        let is_starred = self.library.is_starred(&identity);
        // An empty star shows only where the user is, so that the lists stay quiet.
        if is_starred || is_pointed || is_current {
            let name = format!("Star {}", listed.entry.map_or(&label, |entry| &entry.file));
            let (sign, colour) =
                if is_starred { ("★", theme::BUTTER) } else { ("☆", theme::TEXT_FAINT) };
            let star = Button { colour, ..Button::flat(&name, "", Label::Text(sign)) }
                .show(ui, self.input, star);
            ui.ctx().accesskit_node_builder(star.id, |node| node.set_toggled(is_starred.into()));
            if star.clicked() {
                self.wish = Some(Wish::Star(identity, !is_starred));
            }
        }
    }

    fn show_entry(&mut self, ui: &Ui, row: Rect, entry: &Entry) {
        let height = RowSize::of(ui).height;
        let response = ui.interact(row, egui::Id::unique(&entry.path), Sense::click());
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        let (rest, delete) = row.split_left_right_at_x(row.right() - height);
        let (room, rename) = rest.split_left_right_at_x(rest.right() - height);
        let label = entry.label();
        if let Some(listed) = Listed::of_file(entry) {
            self.show_preset(ui, &response, room, listed);
        } else if let Err(cause) = &entry.preset
            && paint_row(ui, &response, rest, [&label, cause], theme::RED)
        {
            self.remark = Some((cause.clone(), theme::RED));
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
    let height = RowSize::of(ui).height;
    let row = column.with_max_y(column.top() + height);
    let (room, text) = (row.with_min_x(row.left() + INDENT), title.to_uppercase());
    let font = theme::strong(10.5);
    theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, &text, font, theme::TEXT_FAINT);
    ui.interact(row, egui::Id::unique(("group", title)), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Heading, true, format!("{title} group")));
    row
}

/// Returns whether the row is pointed at.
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
    theme::fitted_text(
        ui.painter(),
        room,
        Align2::LEFT_CENTER,
        name,
        RowSize::of(ui).font(),
        colour,
    );
    is_pointed
}
