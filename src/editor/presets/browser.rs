//! Every preset at a glance: a column for each of the factory's groups, and one for the user's own.

use egui::{
    Align2, Color32, Rect, Response, Role, ScrollArea, Sense, Stroke, Ui, UiBuilder, WidgetInfo,
    vec2,
};

use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::button::{self, Button, Label};
use crate::params::PresetName;
use crate::presets::{Entry, Library, Preset, factory};

const ROW_HEIGHT: f32 = 24.0;
const INDENT: f32 = 8.0;
const OWN_WIDTH: f32 = 220.0;
const FOOTER_HEIGHT: f32 = 40.0;

/// What the user has asked for.
pub enum Wish {
    /// And whether it is the user's own.
    Load(Preset, bool),
    Save,
    Rename(Entry),
    Delete(Entry),
}

struct Browser<'a> {
    input: &'a Input,
    current: &'a PresetName,
    wish: Option<Wish>,
    /// What the footer says of the row under the pointer.
    remark: (String, Color32),
}

pub fn show(ui: &mut Ui, input: &Input, library: &Library, current: &PresetName) -> Option<Wish> {
    let groups = factory::groups();
    let name_width =
        |preset: &Preset| theme::width(ui.painter(), &preset.name, theme::regular(12.5));
    let width = factory::all().map(name_width).fold(0.0, f32::max) + 3.0 * INDENT;
    let rows = groups.iter().map(|group| group.presets.len()).max().unwrap_or_default();
    let size = vec2(
        width * groups.len() as f32 + OWN_WIDTH,
        ROW_HEIGHT * (rows + 1) as f32 + FOOTER_HEIGHT,
    );
    let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
    let (mut columns, footer) = whole.split_top_bottom_at_y(whole.bottom() - FOOTER_HEIGHT);

    let home =
        library.folder.0.as_ref().map(|path| format!("Yours are kept in {}", path.display()));
    let mut browser = Browser {
        input,
        current,
        wish: None,
        remark: (home.unwrap_or_default(), theme::TEXT_FAINT),
    };
    for group in groups {
        let column;
        (column, columns) = columns.split_left_right_at_x(columns.left() + width);
        let mut row = paint_title(ui, column, group.name);
        for preset in &group.presets {
            row = row.translate(vec2(0.0, ROW_HEIGHT));
            let response =
                ui.interact(row, egui::Id::unique(("factory", &preset.name)), Sense::click());
            browser.show_preset(ui, &response, row, preset, false);
        }
    }
    ui.painter().vline(
        columns.left() - INDENT / 2.0,
        columns.y_range(),
        Stroke::new(1.0, theme::RAISED),
    );
    let title = paint_title(ui, columns, "Yours");
    browser.show_own(ui, columns.with_min_y(title.bottom()), library.entries());

    let footer = footer.with_min_y(footer.top() + 6.0);
    ui.painter().hline(footer.x_range(), footer.top(), Stroke::new(1.0, theme::RAISED));
    let footer = footer.with_min_y(footer.top() + 6.0);
    let save = Button::raised("Save as…");
    let place = Align2::RIGHT_CENTER
        .align_size_within_rect(save.size(ui.painter(), footer.height()), footer);
    if save.show(ui, input, place).clicked() {
        browser.wish = Some(Wish::Save);
    }
    let (remark, colour) = browser.remark;
    let room = footer.with_max_x(place.left()).shrink2(vec2(INDENT, 0.0));
    theme::fitted_text(
        ui.painter(),
        room,
        Align2::LEFT_CENTER,
        &remark,
        theme::regular(12.0),
        colour,
    );
    browser.wish
}

/// Returns its row.
fn paint_title(ui: &Ui, column: Rect, title: &str) -> Rect {
    let row = column.with_max_y(column.top() + ROW_HEIGHT);
    let at = row.left_center() + vec2(INDENT, 0.0);
    theme::text(
        ui.painter(),
        at,
        Align2::LEFT_CENTER,
        &title.to_uppercase(),
        theme::strong(10.5),
        theme::TEXT_FAINT,
    );
    row
}

/// Returns whether the row is pointed at.
fn paint_row(ui: &Ui, response: &Response, room: Rect, name: &str, colour: Color32) -> bool {
    response.widget_info(|| WidgetInfo::labeled(Role::MenuItem, true, name));
    let is_pointed = response.contains_pointer() || response.has_focus();
    if is_pointed {
        ui.painter().rect_filled(response.rect, theme::BUTTON_RADIUS, theme::RAISED);
    }
    let room = room.with_min_x(room.left() + INDENT);
    theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, name, theme::regular(12.5), colour);
    is_pointed
}

impl Browser<'_> {
    fn show_preset(
        &mut self,
        ui: &Ui,
        response: &Response,
        room: Rect,
        preset: &Preset,
        is_own: bool,
    ) {
        let is_current =
            self.current.is_own == is_own && self.current.name.as_ref() == Some(&preset.name);
        let colour = if is_current { theme::BUTTER } else { theme::TEXT };
        if paint_row(ui, response, room, &preset.name, colour) && !preset.description.is_empty() {
            self.remark = (preset.description.clone(), theme::TEXT_DIM);
        }
        if response.clicked() {
            self.wish = Some(Wish::Load(preset.clone(), is_own));
        }
    }

    /// Only the rows in sight are built.
    fn show_own(&mut self, ui: &mut Ui, rect: Rect, entries: &[Entry]) {
        if entries.is_empty() {
            let at = rect.left_top() + vec2(INDENT, ROW_HEIGHT / 2.0);
            theme::text(
                ui.painter(),
                at,
                Align2::LEFT_CENTER,
                "None saved yet",
                theme::regular(12.5),
                theme::TEXT_FAINT,
            );
        }
        let mut ui = ui.new_child(UiBuilder::new().max_rect(rect));
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().auto_shrink(false).show_rows(
            &mut ui,
            ROW_HEIGHT,
            entries.len(),
            |ui, rows| {
                for entry in &entries[rows] {
                    let (row, _) = ui.allocate_exact_size(
                        vec2(rect.width() - INDENT, ROW_HEIGHT),
                        Sense::hover(),
                    );
                    self.show_entry(ui, row, entry);
                }
            },
        );
    }

    fn show_entry(&mut self, ui: &Ui, row: Rect, entry: &Entry) {
        let response = ui.interact(row, egui::Id::unique(&entry.path), Sense::click());
        let (rest, delete) = row.split_left_right_at_x(row.right() - ROW_HEIGHT);
        let (room, rename) = rest.split_left_right_at_x(rest.right() - ROW_HEIGHT);
        match &entry.preset {
            Ok(preset) => self.show_preset(ui, &response, room, preset, true),
            Err(cause) if paint_row(ui, &response, rest, &entry.name(), theme::RED) => {
                self.remark = (cause.clone(), theme::RED);
            }
            Err(_) => {}
        }
        let (input, file) =
            (self.input, entry.path.file_name().unwrap_or_default().to_string_lossy());
        let is_clicked = |verb: &str, sign, rect| {
            let name = format!("{verb} {file}");
            let button = Button {
                colour: theme::TEXT_FAINT,
                ..Button::flat(&name, verb, Label::Sign(sign))
            };
            button.show(ui, input, rect).clicked()
        };
        if entry.preset.is_ok() && is_clicked("Rename", button::PENCIL, rename) {
            self.wish = Some(Wish::Rename(entry.clone()));
        }
        if is_clicked("Delete", button::CROSS, delete) {
            self.wish = Some(Wish::Delete(entry.clone()));
        }
    }
}
