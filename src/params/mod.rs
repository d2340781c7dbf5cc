//! The parameters: their table, their travel, their text, their history, and how they are saved.

mod arbiter;
mod atomic_set;
pub mod choices;
mod follower;
mod group;
mod history;
mod host_param;
mod id;
mod kind;
mod muted;
mod parse;
mod patch;
mod read;
mod recall;
mod recording;
pub mod routes;
mod shared_patch;
mod slopes;
pub mod state;
mod store;
mod table;
pub mod text;
mod view;

pub use arbiter::{Arbiter, Edit, Way, is_same_travel};
pub use atomic_set::AtomicIdSet;
pub use follower::Follower;
pub use group::Group;
pub use history::{Change, Direction};
pub use id::{default_settings, settings_from};
pub use kind::{Kind, Unit};
pub use muted::Muted;
pub use patch::Patch;
pub use recall::recall;
pub use recording::Recorded;
#[cfg(test)]
pub use recording::Recording;
pub use store::Parameters;
pub use table::Id;
pub use view::{Grid, PresetName, Sound, View};
