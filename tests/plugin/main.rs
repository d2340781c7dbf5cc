//! The built CLAP, tested from outside through a real host.

mod bad_input;
mod exact;
mod interface;
mod modulation;
mod oracle;
mod presets;
mod properties;
mod rig;
mod safe;
mod signal;
mod smooth;
mod state;
