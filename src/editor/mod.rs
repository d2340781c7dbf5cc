//! The editor: drawing and input. It is the only place that names egui.
//!
//! `face` lays the parts out. They read a `Monitor`, and their only way back to the sound is through
//! the gestures in `model`, which knows no GUI.

mod clipboard;
mod face;
mod graph;
mod header;
mod keys;
mod liaison;
mod model;
mod panels;
mod presets;
mod size;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;
mod window;

pub use liaison::{Keystroke, Liaison};
#[cfg(test)]
pub use model::Gestures;
pub use model::{Daw, Notice};
pub use window::{Handle, Window};
