//! Five laws that hold whatever is switched on, with a file for each.
//!
//! Each is searched for faults over the factory's presets and the seeded random scenes. Those take their
//! parameters and their targets from the plugin, so a new one is held to the laws by itself.

mod bounce;
mod channels;
mod dc;
mod history;
mod jumps;
