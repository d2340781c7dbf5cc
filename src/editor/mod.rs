//! The editor: drawing and input. It is the only place that names egui.
//!
//! `root_view` lays the parts out. They read a `Monitor`, and their only way back to the sound is through
//! the gestures in `model`, which knows no GUI.

mod clipboard;
mod fonts;
mod graph;
mod header;
mod input_filter;
mod keys;
mod mailbox;
mod model;
mod pace;
mod pair;
mod panels;
mod presets;
mod root_view;
mod routes;
mod shade;
mod size;
#[cfg(test)]
mod tests;
mod theme;
mod wave;
mod widgets;
mod window;
mod words;
mod zoom;

pub use mailbox::{Command, HostEntry, Keystroke, Mailbox, Mark, MarkKind};
#[cfg(test)]
pub use model::Gestures;
pub use model::{Daw, MenuRequest, Notice};
pub use window::{Handle, Window};
