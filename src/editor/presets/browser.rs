//! Every preset at a glance: a column for each of the factory's groups, and one for the user's own.

use egui::{Align2, Key, Margin, Rect, RichText, Sense, Stroke, TextEdit, Ui, UiBuilder, vec2};

use super::rows::{self, INDENT, Rows};
use super::wish::Wish;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::button::Button;
use crate::params::PresetName;
use crate::presets::{Library, Preset, factory};

const OWN_WIDTH: f32 = 220.0;
/// Of the row above the columns, and of the one below.
const BAR_HEIGHT: f32 = 28.0;
const BAR_GAP: f32 = 6.0;

/// It lasts while the browser is open.
#[derive(Default)]
pub struct Browser {
    search: String,
    pub is_typing: bool,
}

impl Browser {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        input: &Input,
        library: &Library,
        current: &PresetName,
    ) -> Option<Wish> {
        let groups = factory::groups();
        let name_width = |it: &Preset| theme::width(ui.painter(), &it.name, theme::regular(12.5));
        let width = factory::all().map(name_width).fold(0.0, f32::max) + 3.0 * INDENT;
        let longest = groups.iter().map(|group| group.presets.len()).max().unwrap_or_default();
        let size = vec2(
            width * groups.len() as f32 + OWN_WIDTH,
            rows::HEIGHT * (longest + 1) as f32 + 2.0 * (BAR_HEIGHT + BAR_GAP),
        );
        let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
        let mut columns = whole.shrink2(vec2(0.0, BAR_HEIGHT + BAR_GAP));
        let bar = whole.with_max_y(whole.top() + BAR_HEIGHT);
        let wish = self.show_bar(ui, input, bar.with_min_x(bar.left() + INDENT / 2.0));

        let mut rows = Rows::new(input, current, &self.search);
        for group in groups {
            let column;
            (column, columns) = columns.split_left_right_at_x(columns.left() + width);
            rows.show_factory(ui, column, group);
        }
        let line = Stroke::new(1.0, theme::RAISED);
        ui.painter().vline(columns.left() - INDENT / 2.0, columns.y_range(), line);
        rows.show_own(ui, columns, library.entries());

        let footer = whole.with_min_y(whole.bottom() - BAR_HEIGHT);
        ui.painter().hline(footer.x_range(), footer.top(), line);
        let home = library.folder.0.as_ref().map(|path| path.display());
        let (remark, colour) = rows.remark.unwrap_or_else(|| match home {
            _ if library.is_cut_short() => (
                "Your folder is too large or too deep to be listed whole.".to_owned(),
                theme::AMBER,
            ),
            Some(path) => (format!("Yours are kept in {path}"), theme::TEXT_FAINT),
            None => Default::default(),
        });
        let (room, font) = (footer.shrink2(vec2(INDENT, 0.0)), theme::regular(12.0));
        let room = room.translate(vec2(0.0, 3.0));
        theme::fitted_text(ui.painter(), room, Align2::LEFT_CENTER, &remark, font, colour);

        let is_entered = self.is_typing && ui.input(|state| state.key_pressed(Key::Enter));
        wish.or(rows.wish).or(rows.first_found.filter(|_| is_entered).map(Wish::Load))
    }

    /// The search field, and the buttons beside it.
    fn show_bar(&mut self, ui: &mut Ui, input: &Input, bar: Rect) -> Option<Wish> {
        let field = TextEdit::singleline(&mut self.search)
            .id(egui::Id::unique("search"))
            .hint_text(RichText::new("Search").color(theme::TEXT_FAINT))
            .margin(Margin::symmetric(8, 6))
            .background_color(theme::WELL)
            .desired_width(OWN_WIDTH)
            .char_limit(Library::MAX_NAME)
            .return_key(None);
        let response = ui.new_child(UiBuilder::new().max_rect(bar)).add(field);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Search"));
        self.is_typing = response.has_focus();

        let (mut room, mut wish) = (bar, None);
        for (text, wished) in [("Save as…", Wish::Save), ("Open folder", Wish::OpenFolder)] {
            let button = Button::raised(text);
            let size = button.size(ui.painter(), bar.height());
            let place = Align2::RIGHT_CENTER.align_size_within_rect(size, room);
            room = room.with_max_x(place.left() - theme::GAP);
            if button.show(ui, input, place).clicked() {
                wish = Some(wished);
            }
        }
        wish
    }
}
