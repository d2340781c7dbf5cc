//! What the editor does to the parameters, and what it knows of them. It knows no GUI.

pub mod compare;
mod gestures;
mod history;
pub mod relevance;

pub use gestures::Gestures;
pub use history::{Direction, SharedHistory};
