//! A line of text to type into.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Margin, Rect, Response, RichText, TextEdit, Ui, UiBuilder};

use crate::editor::theme;

pub const HEIGHT: f32 = 28.0;

/// It shows its `name` while it is empty, and holds up to `limit` characters.
pub fn show(ui: &mut Ui, rect: Rect, name: &str, text: &mut String, limit: usize) -> Response {
    let field = TextEdit::singleline(text)
        .id(egui::Id::unique(("text", name)))
        .hint_text(RichText::new(name).color(theme::TEXT_FAINT))
        .margin(Margin::symmetric(8, 6))
        .background_color(theme::WELL)
        .desired_width(rect.width())
        .char_limit(limit)
        .return_key(None);
    let response = ui.new_child(UiBuilder::new().max_rect(rect)).add(field);
    ui.ctx().accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// Gives a field the focus, with its `text` selected so that typing replaces it.
pub fn select_all(field: &Response, text: &str) {
    let (mut state, end) = (TextEditState::default(), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
    state.store(&field.ctx, field.id);
    field.request_focus();
    field.ctx.request_repaint();
}
