//! Every preset at a glance: a column for each of the factory's groups, and one for the user's own.

use egui::{Align2, Key, Modifiers, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};

use super::rows::{INDENT, RowSize, Rows};
use super::search::{self, Search};
use super::wish::Wish;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::{Input, text_field};
use crate::editor::{theme, words};
use crate::params::PresetName;
use crate::presets::Library;
use crate::presets::factory::{self, Group};

const OWN_WIDTH: f32 = 170.0;
const SEARCH_WIDTH: f32 = 260.0;
/// The height of the row above the columns.
const BAR_HEIGHT: f32 = text_field::HEIGHT;
const BAR_GAP: f32 = 6.0;

/// It remembers its search for as long as the window is open.
#[derive(Default)]
pub struct Browser {
    pub search: Search,
    /// Whether it has been shown since it was opened.
    is_settled: bool,
    /// Whether a preset has been tried since the search last changed. Enter then keeps that one.
    has_tried: bool,
    /// Whether the last frame had a click, after which the keys go back to the search.
    has_click: bool,
    /// The preset that was loaded on the last frame. The list scrolls to any other.
    last_current: Option<PresetName>,
    /// Why a star could not be kept.
    pub failure: Option<String>,
}

impl Browser {
    pub fn open(&mut self) {
        (self.is_settled, self.has_tried, self.failure) = (false, false, None);
    }

    /// The longest of the factory's groups decides it.
    pub fn height(row: RowSize) -> f32 {
        let longest = factory::groups().iter().map(|group| group.presets.len()).max();
        let columns = row.height * (longest.unwrap_or_default() + 1) as f32;
        BAR_HEIGHT + columns + row.footer_height + 2.0 * BAR_GAP
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        size: Vec2,
        input: &Input,
        library: &Library,
        current: &PresetName,
    ) -> Option<Wish> {
        let groups = factory::groups();
        let row = RowSize::for_window(ui.ctx().content_rect());
        let width_of = |group: &Group| {
            let names =
                group.presets.iter().map(|it| theme::width(ui.painter(), &it.name, row.font()));
            names.fold(0.0, f32::max) + 1.5 * INDENT + row.height
        };
        let widths: Vec<f32> = groups.iter().map(width_of).collect();
        // The factory's columns close up if they must, and the user's has all that is left.
        let scale = ((size.x - OWN_WIDTH) / widths.iter().sum::<f32>()).min(1.2);
        let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
        let footer = whole.with_min_y(whole.bottom() - row.footer_height);
        let mut columns =
            whole.with_min_y(whole.top() + BAR_HEIGHT + BAR_GAP).with_max_y(footer.top() - BAR_GAP);
        let bar =
            whole.with_max_y(whole.top() + BAR_HEIGHT).with_min_x(whole.left() + INDENT / 2.0);
        let is_new = !self.is_settled;
        let by_arrows = self.follow_arrows(ui, library, current);
        let (is_entered, by_bar) = self.show_bar(ui, input, bar);

        let best = self.search.best(library).filter(|_| !self.has_tried);
        let mut rows = Rows::new(input, library, &self.search, current);
        rows.best = best.map(|it| it.identity());
        rows.to_reveal = match &by_arrows {
            Some(Wish::Try(sound)) => Some(sound.preset.clone()),
            _ if is_new || self.last_current.as_ref() != Some(current) => Some(current.clone()),
            _ => None,
        };
        self.last_current = Some(current.clone());
        for (group, width) in groups.iter().zip(widths) {
            let column;
            (column, columns) =
                columns.split_left_right_at_x(columns.left() + (scale * width).floor());
            rows.show_factory(ui, column, group);
        }
        let line = Stroke::new(1.0, theme::RAISED);
        ui.painter().vline(columns.left(), columns.y_range(), line);
        rows.show_own(ui, columns.with_min_x(columns.left() + INDENT / 2.0));

        ui.painter().hline(footer.x_range(), footer.top(), line);
        let home = library.folder.0.as_ref().map(|path| path.display());
        let failure = self.failure.clone().map(|it| (it, theme::RED));
        let (remark, colour) = failure.or(rows.remark).unwrap_or_else(|| match home {
            _ if library.is_cut_short() => (
                "Your folder is too large or too deep to be listed whole.".to_owned(),
                theme::AMBER,
            ),
            _ if let Some(locks) = words::locks(input.gestures.locked()) => (locks, theme::BUTTER),
            Some(path) => (format!("Yours are kept in {path}"), theme::TEXT_FAINT),
            None => Default::default(),
        });
        let (room, font) = (footer.shrink2(vec2(INDENT, 0.0)), theme::regular(12.0));
        let room = room.translate(vec2(0.0, 3.0));
        theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, &remark, font, colour);

        let by_enter = is_entered.then(|| best.map_or(Wish::Close, |it| Wish::Load(it.sound())));
        let wish = by_bar.or(rows.wish).or(by_arrows).or(by_enter);
        self.has_tried |= matches!(wish, Some(Wish::Try(_)));
        wish
    }

    /// Up and down try each preset that the search leaves, from its best on.
    fn follow_arrows(&self, ui: &Ui, library: &Library, current: &PresetName) -> Option<Wish> {
        let count =
            |key| ui.input_mut(|it| it.count_and_consume_key(Modifiers::NONE, key)) as isize;
        let by = Some(count(Key::ArrowDown) - count(Key::ArrowUp)).filter(|&by| by != 0)?;
        let found = self.search.list(library);
        let best = self.search.best(library).filter(|it| !self.has_tried && !it.is(current));
        Some(Wish::Try(best.or_else(|| search::step(&found, current, by))?.sound()))
    }

    /// The search field, and the buttons beside it. Also returns whether Enter was pressed in the field.
    fn show_bar(&mut self, ui: &mut Ui, input: &Input, bar: Rect) -> (bool, Option<Wish>) {
        let rect = bar.with_max_x(bar.left() + SEARCH_WIDTH);
        let field = text_field::show(ui, rect, "Search", &mut self.search.text, Library::MAX_NAME);
        self.has_tried &= !field.changed();
        // The Enter that has opened it must not close it.
        let is_entered =
            self.is_settled && field.has_focus() && ui.input(|it| it.key_pressed(Key::Enter));
        if !std::mem::replace(&mut self.is_settled, !ui.is_sizing_pass()) {
            text_field::select_all(&field, &self.search.text);
        } else if self.has_click || ui.memory(|memory| memory.focused().is_none()) {
            field.request_focus();
        }
        self.has_click = ui.input(|state| state.pointer.any_click());
        if self.has_click {
            ui.ctx().request_repaint();
        }

        let corner = rect.right_top() + vec2(theme::GAP, 0.5 * (BAR_HEIGHT - theme::BUTTON_HEIGHT));
        let chosen =
            (usize::from(!self.search.wants_stars), "Lists only the presets that have a star.");
        let (_, clicked) =
            button::choice(ui, input, corner, &[("Starred", "★ Starred", theme::BUTTER)], chosen);
        self.search.wants_stars ^= clicked.is_some();

        let (mut room, mut wish) = (bar, None);
        let buttons = [
            ("Save as…", "", Wish::Save),
            ("Open folder", "", Wish::OpenFolder),
            ("Vary", "Moves each control that is in use a little, at random.", Wish::Vary),
        ];
        for (text, help, wished) in buttons {
            let button = Button { help, ..Button::raised(text) };
            let size = button.size(ui.painter(), bar.height());
            let place = Align2::RIGHT_CENTER.align_size_within_rect(size, room);
            room = room.with_max_x(place.left() - theme::GAP);
            if button.show(ui, input, place).clicked() {
                wish = Some(wished);
            }
        }
        if let Some(locks) = words::locks(input.gestures.locked()) {
            let (at, font) = (room.right_center(), theme::regular(12.0));
            let text = format!("{} locked", input.gestures.locked().len());
            let sign =
                theme::text(ui.painter(), at, Align2::RIGHT_CENTER, &text, font, theme::BUTTER);
            let label = ui.interact(sign, egui::Id::unique("locks"), Sense::hover());
            label.widget_info(|| WidgetInfo::labeled(Role::Label, true, &locks));
            label.on_hover_text(locks);
        }
        (is_entered, wish)
    }
}
