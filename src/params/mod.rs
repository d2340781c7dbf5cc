//! The parameters: their table, their travel, their text, and how they are saved.

pub mod choices;
mod follower;
mod host_param;
mod kind;
mod meaning;
mod read;
pub mod state;
mod store;
mod table;
pub mod text;
mod travel;
mod view;

pub use follower::Follower;
pub use kind::Unit;
pub use meaning::settings_from;
pub use store::Parameters;
pub use table::Id;
pub use view::{Marks, PresetName, Side};
