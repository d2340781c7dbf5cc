//! What the editor does to the parameters, and what it knows of them. It knows no GUI.

mod daw;
mod gestures;
pub mod relevance;
mod steps;

pub use daw::{Daw, MenuRequest, Notice};
pub use gestures::Gestures;
