//! The built bundles, tested from outside through a real host.
//!
//! `cargo xtask test` runs these once for each format. A test of one format names it.

mod aligned;
mod bad_input;
mod balance;
mod band;
#[path = "../common/bundles.rs"]
mod bundles;
mod channels;
mod circuits;
mod clicks;
mod division;
mod dj;
mod drawn_wave;
mod drive;
mod echoes;
mod edits;
mod everywhere;
mod exact;
mod expression;
mod findings;
mod fm;
mod free_routes;
mod habits;
mod interface;
mod keys;
mod laws;
mod layouts;
mod lfo_smooth;
mod modulation;
mod music;
mod odd_hosts;
mod odd_slopes;
mod oracle;
mod presets;
mod probe;
mod properties;
mod real_music;
mod rig;
mod ringing;
mod routes;
mod safe;
mod scene;
mod search;
mod second_filter;
mod self_oscillation;
mod shapes;
mod signal;
mod sound_off;
mod state;
mod tail;
mod triggers;
mod types;
