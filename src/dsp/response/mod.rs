//! What is computed about the sound, without any: the curve, the tail, and what the editor is told.

mod snapshot;
pub mod tail;
mod transfer;

pub use snapshot::Snapshot;
pub use transfer::{Design, Transfer};
