//! Presets: the factory's, the user's own, and the file that both are kept in. It knows no GUI.

mod decode;
pub mod factory;
mod file;
mod folder;
mod ignored;
mod library;
mod names;
mod preset;
mod repeats;
mod routes;
mod stars;
#[cfg(test)]
mod tests;
mod wave;
mod write;

pub use file::remarks;
pub use folder::{Entry, Folder};
pub use library::Library;
pub use preset::Preset;
