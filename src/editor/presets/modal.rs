//! What the dialogs share: a frame, a question, and a row of answers.

use egui::accesskit::Role;
use egui::{Align2, Color32, Context, Margin, Modal, Rect, Response, RichText, Sense, Ui, vec2};

use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::button::Button;

const WIDTH: f32 = 360.0;

/// Shows `body` under a question, in front of everything else.
pub fn show<T>(
    context: &Context,
    question: &str,
    body: impl FnOnce(&mut Ui) -> Option<T>,
) -> Option<T> {
    let frame = egui::Frame::popup(&context.global_style())
        .inner_margin(Margin::same(16))
        .corner_radius(theme::PANEL_RADIUS);
    let modal = Modal::new(egui::Id::unique("preset dialog")).frame(frame).show(context, |ui| {
        context.accesskit_node_builder(ui.unique_id(), |node| {
            node.set_role(Role::Dialog);
            node.set_label(question);
        });
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 12.0;
        ui.label(RichText::new(question).font(theme::strong(13.0)));
        body(ui)
    });
    context.request_repaint_after_secs(if modal.inner.is_some() { 0.0 } else { 1.0 });
    modal.inner
}

/// Room for a field, or for the answers.
pub fn row(ui: &mut Ui) -> Rect {
    ui.allocate_exact_size(vec2(WIDTH, 28.0), Sense::hover()).0
}

/// A button for each word, against the right edge.
pub fn answers<const N: usize>(
    ui: &mut Ui,
    input: &Input,
    words: [(&str, Color32); N],
) -> [Response; N] {
    let row = row(ui);
    let buttons = words.map(|(word, colour)| Button { colour, ..Button::raised(word) });
    let size = |button: &Button| button.size(ui.painter(), row.height());
    let width: f32 = buttons.iter().map(|button| size(button).x + theme::GAP).sum();
    let mut corner = row.right_top() + vec2(theme::GAP - width, 0.0);
    buttons.map(|button| {
        let rect = Align2::LEFT_TOP.anchor_size(corner, size(&button));
        corner.x = rect.right() + theme::GAP;
        button.show(ui, input, rect)
    })
}
