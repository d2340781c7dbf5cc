//! The VST3 and CLAP entry points: all that puts a host's calls right before the plugin sees them.
//!
//! Each format turns its pointers into plain values and leaves the decisions to the safe code
//! beside it, which both share. `docs/architecture.md` lists the faults that this layer is for.

mod audio;
pub mod clap;
mod defer;
mod edits;
mod ffi;
mod gui;
mod instance;
mod speakers;
pub mod vst3;
