//! A parameter's value, which becomes a text field when clicked.

use egui::accesskit::Live;
use egui::{
    Align2, CursorIcon, Frame, Key, LayerId, Order, Rect, Role, Sense, Stroke, StrokeKind,
    TextEdit, Ui, UiBuilder, WidgetInfo, pos2, vec2,
};

use super::input::Input;
use super::memory;
use crate::editor::model::{Gestures, Route};
use crate::editor::theme;
use crate::params::Id;

const FONT_SIZE: f32 = 12.5;

/// A value that is being typed.
#[derive(Clone)]
struct Typing {
    id: Id,
    text: String,
    /// What was shown, rounded. Entering it again must not change the value.
    original: String,
    refusal: Option<String>,
    /// On its first frame, the click or the Enter that opened the field must not close it.
    is_new: bool,
    /// Where the field floats, for a control that has none of its own.
    floating: Option<Rect>,
}

impl Typing {
    /// Sets the parameter, or notes why not.
    fn commit(&mut self, gestures: &mut Gestures) {
        if self.text == self.original {
            return;
        }
        let is_in_a_row = |route: &Route| route.id == self.id && self.floating.is_some();
        self.refusal = match gestures.routes().into_iter().find(is_in_a_row) {
            Some(route) => gestures.type_in_row(route, &self.text).err(),
            None => gestures.read(self.id, &self.text).map(|it| gestures.set_together(&it)).err(),
        };
    }
}

/// Whether a value is being typed.
pub fn is_open(context: &egui::Context) -> bool {
    memory::get::<Typing>(context).is_some()
}

/// Drops what is being typed.
pub fn close(context: &egui::Context) {
    memory::set::<Typing>(context, None);
}

/// Changes what is being typed, if anything is.
fn update(ui: &Ui, change: impl FnOnce(&mut Typing)) {
    let mut typing = memory::get(ui.ctx());
    typing.as_mut().map(change);
    memory::set(ui.ctx(), typing);
}

/// Shows a text that has been pasted, and why it will not do.
pub fn refuse(ui: &Ui, input: &mut Input, id: Id, text: &str, refusal: String) {
    summon(ui, input, id);
    update(ui, |typing| {
        typing.text = text.chars().filter(|it| !it.is_control()).take(64).collect();
        typing.refusal = Some(refusal);
    });
}

pub fn start_typing(ui: &Ui, input: &mut Input, id: Id) {
    let text = input.gestures.text(id);
    let typing =
        Typing { id, original: text.clone(), text, refusal: None, is_new: true, floating: None };
    if let Some(mut earlier) = memory::get::<Typing>(ui.ctx()) {
        earlier.commit(&mut input.gestures);
    }
    memory::set(ui.ctx(), Some(typing));
}

/// Starts typing, for a parameter that may have no field, or no control in sight.
pub fn summon(ui: &Ui, input: &mut Input, id: Id) {
    let place = input.places.iter().rfind(|place| place.id == id);
    if place.is_some_and(|place| place.is_field) {
        return start_typing(ui, input, id);
    }
    let centre = place.map_or(ui.ctx().content_rect().center(), |place| place.rect.center());
    float_over(ui, input, id, Rect::from_center_size(centre, vec2(96.0, theme::BUTTON_HEIGHT)));
}

/// Starts typing in a field that covers `rect`.
pub fn float_over(ui: &Ui, input: &mut Input, id: Id, rect: Rect) {
    start_typing(ui, input, id);
    let text = input.gestures.row_text(id);
    update(ui, |typing| {
        typing.original.clone_from(&text);
        typing.text = text;
        typing.floating = Some(rect);
    });
}

/// The field of a control that has none of its own. It comes after every control.
pub fn show_floating(ui: &mut Ui, input: &mut Input) {
    if let Some(typing) = memory::get::<Typing>(ui.ctx()).filter(|typing| typing.floating.is_some())
    {
        let rect = typing.floating.unwrap_or(Rect::ZERO);
        let typing = edit(ui, input, rect, typing);
        memory::set(ui.ctx(), typing);
    }
}

pub fn show(ui: &mut Ui, input: &mut Input, rect: Rect, id: Id) {
    if memory::get::<Typing>(ui.ctx())
        .is_none_or(|typing| typing.id != id || typing.floating.is_some())
    {
        let response = ui
            .interact(rect, egui::Id::unique((id, "value")), Sense::CLICK)
            .on_hover_cursor(CursorIcon::Text);
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Button, true, format!("{} value", id.spec().name))
        });
        input.offer_menu(&response, id, true);
        if !response.clicked() {
            if response.hovered() {
                ui.painter().rect_filled(rect, theme::BUTTON_RADIUS, theme::RAISED);
            }
            let text = input.gestures.text(id);
            theme::text(
                ui.painter(),
                rect.center(),
                Align2::CENTER_CENTER,
                &text,
                theme::regular(FONT_SIZE),
                theme::TEXT,
            );
            return;
        }
        start_typing(ui, input, id);
    }
    if let Some(typing) = memory::take(ui.ctx()) {
        let typing = edit(ui, input, rect, typing);
        memory::set(ui.ctx(), typing);
    }
}

/// Returns `None` once typing is over.
fn edit(ui: &mut Ui, input: &mut Input, rect: Rect, mut typing: Typing) -> Option<Typing> {
    let id = typing.id;
    let border =
        Stroke::new(1.0, if typing.refusal.is_some() { theme::RED } else { theme::BUTTER });
    ui.painter().rect(rect, theme::BUTTON_RADIUS, theme::WELL, border, StrokeKind::Inside);
    let field = TextEdit::singleline(&mut typing.text)
        .id(egui::Id::unique((id, "field")))
        .frame(Frame::NONE)
        .font(theme::regular(FONT_SIZE))
        .align(Align2::CENTER_CENTER)
        .min_size(rect.size())
        .desired_width(rect.width())
        .char_limit(64)
        .return_key(None);
    let response = ui.new_child(UiBuilder::new().max_rect(rect)).add(field);
    ui.ctx().accesskit_node_builder(response.id, |node| {
        node.set_label(format!("New {}", id.spec().name))
    });
    if response.changed() {
        typing.refusal = None;
    }

    if std::mem::take(&mut typing.is_new) {
        super::text_field::select_all(&response, &typing.text);
        return Some(typing);
    }

    let (entered, escaped) =
        ui.input(|state| (state.key_pressed(Key::Enter), state.key_pressed(Key::Escape)));
    let left = !ui.memory(|memory| memory.has_focus(response.id));
    if (entered || left) && !escaped {
        typing.commit(&mut input.gestures);
    }
    if escaped || (entered && typing.refusal.is_none()) {
        input.refocus(ui.ctx(), id);
        return None;
    }
    if let Some(refusal) = &typing.refusal {
        explain(ui, rect, refusal);
    }
    (!left).then_some(typing)
}

/// Says above the field why its text was refused.
fn explain(ui: &Ui, field: Rect, refusal: &str) {
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, egui::Id::unique("refusal")));
    let galley = painter.layout_no_wrap(refusal.to_owned(), theme::regular(12.0), theme::TEXT);
    let size = galley.size() + vec2(18.0, 12.0);
    let room = ui.ctx().content_rect().shrink(theme::MARGIN);
    let left = (field.center().x - size.x / 2.0).min(room.right() - size.x).max(room.left());
    let bubble = Rect::from_min_size(pos2(left, field.top() - size.y - 6.0), size);
    painter.rect(
        bubble,
        theme::BUTTON_RADIUS,
        theme::SCREEN,
        Stroke::new(1.0, theme::RED),
        StrokeKind::Inside,
    );
    painter.galley(bubble.center() - galley.size() / 2.0, galley, theme::TEXT);
    ui.interact(bubble, egui::Id::unique("refusal"), Sense::hover())
        .widget_info(|| WidgetInfo::labeled(Role::Alert, true, refusal));
    ui.ctx().accesskit_node_builder(egui::Id::unique("refusal"), |it| it.set_live(Live::Polite));
}
