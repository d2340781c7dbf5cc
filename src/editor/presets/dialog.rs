//! Saving, renaming and deleting. Whatever would lose a preset asks first, and a failure leaves the
//! dialog open, with its cause.

use std::io;

use egui::accesskit::{Live, Role};
use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Context, Key, Margin, Modal, Rect, RichText, Sense, TextEdit, Ui, vec2};

use crate::editor::model::Gestures;
use crate::editor::theme;
use crate::editor::widgets::Input;
use crate::editor::widgets::button::Button;

use crate::presets::{Entry, Library, Preset};

const WIDTH: f32 = 340.0;

#[expect(clippy::large_enum_variant, reason = "there is only ever one")]
enum Task {
    /// And the user's file that the sound came from.
    Save(Preset, Option<Entry>),
    Rename(Entry),
    Delete(Entry),
}

pub struct Dialog {
    task: Task,
    name: String,
    /// The preset that has the name already, while the user is asked about it.
    holder: Option<Entry>,
    failure: Option<String>,
    /// On a first frame, the click or the Enter that led here must not lead on.
    is_new: bool,
}

impl Dialog {
    fn new(task: Task, name: String) -> Self {
        Self { task, name, holder: None, failure: None, is_new: true }
    }

    /// The sound is taken now, so that automation cannot move it while the name is typed.
    pub fn save(gestures: &Gestures, source: Option<Entry>) -> Self {
        let current = gestures.preset();
        let name = source.as_ref().map(Entry::name).or(current.name.filter(|_| current.is_own));
        let sound = Preset {
            wave: gestures.parameters.wave(),
            ..Preset::new("", |id| gestures.travel(id))
        };
        Self::new(Task::Save(sound, source), name.unwrap_or_default())
    }

    pub fn rename(entry: Entry) -> Self {
        let name = entry.name();
        Self::new(Task::Rename(entry), name)
    }

    pub fn delete(entry: Entry) -> Self {
        Self::new(Task::Delete(entry), String::new())
    }

    pub fn is_naming(&self) -> bool {
        self.holder.is_none() && !matches!(self.task, Task::Delete(_))
    }

    /// Its question, and the word on the button that agrees.
    fn words(&self) -> (String, &'static str) {
        match (&self.holder, &self.task) {
            (Some(holder), _) => (format!("Replace your preset “{}”?", holder.label()), "Replace"),
            (_, Task::Delete(entry)) => {
                (format!("Delete “{}”? This cannot be undone.", entry.label()), "Delete")
            }
            (_, Task::Save(..)) => ("Save this sound as".to_owned(), "Save"),
            (_, Task::Rename(entry)) => (format!("Rename “{}” to", entry.label()), "Rename"),
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, context: &Context, input: &mut Input, library: &mut Library) -> bool {
        let frame = egui::Frame::popup(&context.global_style())
            .inner_margin(Margin::same(16))
            .corner_radius(theme::PANEL_RADIUS);
        let modal = Modal::new(egui::Id::unique("preset dialog")).frame(frame);
        let answer = modal.show(context, |ui| self.ask(ui, input)).inner;
        context.request_repaint_after_secs(if answer.is_some() { 0.0 } else { 1.0 });
        match answer {
            None => true,
            // Declining to replace goes back to the name.
            Some(false) => {
                self.is_new = true;
                self.holder.take().is_some()
            }
            Some(true) => self.carry_out(&mut input.gestures, library).unwrap_or_else(|error| {
                self.failure = Some(format!("That failed: {error}."));
                true
            }),
        }
    }

    /// Returns the answer, once there is one.
    fn ask(&mut self, ui: &mut Ui, input: &Input) -> Option<bool> {
        let (is_new, (question, verb)) = (std::mem::take(&mut self.is_new), self.words());
        ui.ctx().accesskit_node_builder(ui.unique_id(), |node| {
            node.set_role(Role::Dialog);
            node.set_label(question.as_str());
        });
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 12.0;
        ui.label(RichText::new(question).font(theme::strong(13.0)));
        let is_entered = self.is_naming() && self.show_field(ui, is_new);
        if let Some(failure) = &self.failure {
            let label = ui.label(RichText::new(failure).color(theme::RED));
            ui.ctx().accesskit_node_builder(label.id, |node| node.set_live(Live::Polite));
        }

        let (row, _) = ui.allocate_exact_size(vec2(WIDTH, 28.0), Sense::hover());
        let place = |button: &Button, room: Rect| {
            Align2::RIGHT_CENTER
                .align_size_within_rect(button.size(ui.painter(), row.height()), room)
        };
        let agree = Button {
            colour: if self.is_naming() { theme::BUTTER } else { theme::RED },
            ..Button::raised(verb)
        };
        let (agree_rect, cancel) = (place(&agree, row), Button::raised("Cancel"));
        let cancel_rect = place(&cancel, row.with_max_x(agree_rect.left() - theme::GAP));
        let (cancel, agree) =
            (cancel.show(ui, input, cancel_rect), agree.show(ui, input, agree_rect));
        if is_new && !self.is_naming() {
            cancel.request_focus();
        }
        let is_cancelled = cancel.clicked() || ui.input(|state| state.key_pressed(Key::Escape));
        (!is_new && (is_cancelled || is_entered || agree.clicked())).then_some(!is_cancelled)
    }

    /// Returns whether Enter was pressed in it.
    fn show_field(&mut self, ui: &mut Ui, is_new: bool) -> bool {
        let field = TextEdit::singleline(&mut self.name)
            .id(egui::Id::unique("preset name"))
            .hint_text(RichText::new("Name").color(theme::TEXT_FAINT))
            .margin(Margin::symmetric(8, 6))
            .background_color(theme::WELL)
            .desired_width(f32::INFINITY)
            .char_limit(Library::MAX_NAME)
            .return_key(None);
        let response = ui.add(field);
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_label("Name"));
        if is_new {
            let mut state = TextEditState::default();
            let end = CCursor::new(self.name.chars().count());
            state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
            state.store(ui.ctx(), response.id);
            response.request_focus();
            ui.ctx().request_repaint();
        }
        response.has_focus() && ui.input(|state| state.key_pressed(Key::Enter))
    }

    /// Returns whether there is more to ask.
    fn carry_out(&mut self, gestures: &mut Gestures, library: &mut Library) -> io::Result<bool> {
        let holder = match &self.task {
            Task::Delete(_) => None,
            Task::Save(_, source) => {
                library.holder_of(&self.name, source.as_ref(), library.folder.create()?)
            }
            Task::Rename(entry) => entry.path.parent().and_then(|folder| {
                library
                    .holder_of(&self.name, Some(entry), folder)
                    .filter(|it| it.path != entry.path)
            }),
        };
        // Only the very file that the user has been asked about may be lost.
        let replaced = holder.as_ref().map(|holder| holder.path.as_path());
        if replaced.is_some() && replaced != self.holder.as_ref().map(|it| it.path.as_path()) {
            (self.holder, self.failure, self.is_new) = (holder, None, true);
            return Ok(true);
        }
        let saved = match &self.task {
            Task::Delete(entry) => return library.delete(&entry.path).map(|()| false),
            Task::Save(sound, _) => {
                // A preset that is saved over keeps what was written about it.
                let old = holder
                    .as_ref()
                    .and_then(|holder| holder.preset.clone().ok())
                    .unwrap_or_default();
                library.save(
                    &Preset {
                        name: self.name.clone(),
                        description: old.description,
                        extras: old.extras,
                        ..sound.clone()
                    },
                    replaced,
                )?
            }
            Task::Rename(entry) => {
                let is_current =
                    library.find(&gestures.preset()).is_some_and(|it| it.path == entry.path);
                let renamed = library.rename(&entry.path, &self.name, replaced)?;
                if !is_current {
                    return Ok(false);
                }
                renamed
            }
        };
        gestures.edit_view(|view| view.preset = saved.identity());
        Ok(false)
    }
}
