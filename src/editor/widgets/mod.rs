//! The controls, one kind a file, and the ways of working them that all share.

pub mod adjust;
pub mod arc;
pub mod button;
pub mod dropdown;
pub mod grip;
mod input;
pub mod knob;
pub mod memory;
pub mod menu;
pub mod notice;
pub mod parameter;
pub mod selector;
pub mod slider;
pub mod source;
pub mod text_field;
pub mod toggle;
pub mod value_field;

pub use input::Input;
