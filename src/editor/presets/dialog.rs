//! Saving, renaming and deleting. Whatever would lose a preset asks first, and a failure leaves the
//! dialog open, with its cause.

use std::io;

use egui::accesskit::Live;
use egui::{Context, Key, RichText, Ui};

use super::modal;
use crate::editor::model::Gestures;
use crate::editor::theme;
use crate::editor::widgets::{Input, text_field};
use crate::presets::{Entry, Library, Preset, remarks};

/// In characters, for a folder or a description.
const MAX_TEXT: usize = 1000;

#[expect(clippy::large_enum_variant, reason = "there is only ever one")]
enum Task {
    /// The sound, and the user's file that it came from.
    Save(Preset, Option<Entry>),
    Rename(Entry),
    Delete(Entry),
}

pub struct Dialog {
    task: Task,
    name: String,
    /// The folder and the description are for saving.
    folder: String,
    description: String,
    /// The preset that has the name already, while the user is asked about it.
    holder: Option<Entry>,
    failure: Option<String>,
    /// Whether this is its first frame, on which the click or Enter that opened it must not answer it.
    is_new: bool,
}

impl Dialog {
    fn new(task: Task, name: String) -> Self {
        Self {
            task,
            name,
            folder: String::new(),
            description: String::new(),
            holder: None,
            failure: None,
            is_new: true,
        }
    }

    /// The sound is taken now, so that automation cannot move it while the name is typed.
    pub fn save(gestures: &Gestures, source: Option<Entry>) -> Self {
        let current = gestures.preset();
        let name = source.as_ref().map(Entry::name).or(current.name.filter(|_| current.is_own));
        let sound = gestures.parameters.between_batches(|| Preset {
            patch: gestures.parameters.patch(),
            ..Preset::new("", |id| gestures.travel(id))
        });
        let folder = source.as_ref().map_or("", Entry::group).to_owned();
        let old = source.as_ref().and_then(|entry| entry.preset.as_ref().ok());
        let description = old.map(|preset| preset.description.clone()).unwrap_or_default();
        Self {
            folder,
            description,
            ..Self::new(Task::Save(sound, source), name.unwrap_or_default())
        }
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
        let (question, verb) = self.words();
        let answer = modal::show(context, &question, |ui| self.ask(ui, input, verb));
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
    fn ask(&mut self, ui: &mut Ui, input: &Input, verb: &str) -> Option<bool> {
        let is_new = std::mem::replace(&mut self.is_new, ui.is_sizing_pass());
        let is_entered = self.is_naming() && self.show_fields(ui, is_new);
        if let Some(failure) = &self.failure {
            let label = ui.label(RichText::new(failure).color(theme::RED));
            ui.ctx().accesskit_node_builder(label.id, |node| node.set_live(Live::Polite));
        }

        let colour = if self.is_naming() { theme::BUTTER } else { theme::RED };
        let [cancel, agree] = modal::answers(ui, input, [("Cancel", theme::TEXT), (verb, colour)]);
        if is_new && !self.is_naming() {
            cancel.request_focus();
        }
        let is_cancelled = cancel.clicked() || ui.input(|state| state.key_pressed(Key::Escape));
        (!is_new && (is_cancelled || is_entered || agree.clicked())).then_some(!is_cancelled)
    }

    /// Returns whether Enter was pressed in one.
    fn show_fields(&mut self, ui: &mut Ui, is_new: bool) -> bool {
        let fields = [
            ("Name", &mut self.name, Library::MAX_NAME),
            ("Folder (optional)", &mut self.folder, MAX_TEXT),
            ("Description (optional)", &mut self.description, MAX_TEXT),
        ];
        let (count, mut has_focus) = (if let Task::Save(..) = self.task { 3 } else { 1 }, false);
        for (name, text, limit) in fields.into_iter().take(count) {
            let row = modal::row(ui);
            let field = text_field::show(ui, row, name, text, limit);
            if is_new && name == "Name" {
                text_field::select_all(&field, text);
            }
            has_focus |= field.has_focus();
        }
        has_focus && ui.input(|state| state.key_pressed(Key::Enter))
    }

    /// Returns whether there is more to ask.
    fn carry_out(&mut self, gestures: &mut Gestures, library: &mut Library) -> io::Result<bool> {
        let holder = match &self.task {
            Task::Delete(_) => None,
            Task::Save(_, source) => library.holder_of(
                &self.name,
                source.as_ref(),
                &library.folder.path_of(&self.folder)?,
            ),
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
                let extras = remarks(&old);
                let description = match self.description.trim() {
                    "" => old.description,
                    typed => typed.to_owned(),
                };
                let preset =
                    Preset { name: self.name.clone(), description, extras, ..sound.clone() };
                gestures.end_trial();
                match replaced {
                    Some(path) => library.replace(&preset, path)?,
                    None => library.create(&preset, &library.folder.path_of(&self.folder)?)?,
                }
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
