//! What the seeded searches and the large grids share: how many cases they take, and random routes.

use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::interface::keys;
use crate::rig::{Rig, saved};

pub const SOURCES: [&str; 9] =
    ["lfo", "lfo_2", "envelope", "key", "velocity", "pressure", "mod_wheel", "macro_1", "macro_2"];

/// Every parameter that the plugin takes as a route's target, so that a new one joins by itself.
pub static TARGETS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let is_kept = |key: &&str| {
        let mut rig = Rig::patched(&json!({"routes": [{"source": "macro_1", "target": key}]}), &[]);
        saved(&mut rig)["fields"]["routes"].is_string()
    };
    keys().filter(is_kept).collect()
});

/// How many cases a search takes. `.ci/run` sets `BUTTERKNIFE_THOROUGH`, and gets the `full` number.
/// Any other run takes the first quarter of those.
pub fn length(full: usize) -> usize {
    if std::env::var_os("BUTTERKNIFE_THOROUGH").is_some() { full } else { full.div_ceil(4) }
}

/// As many of a grid's cases as [`length`] allows. A seeded shuffle chooses them, because taking
/// every fourth could skip a whole column of the grid.
pub fn share<T>(seed: u64, cases: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut cases: Vec<T> = cases.into_iter().collect();
    Rng::with_seed(seed).shuffle(&mut cases);
    cases.truncate(length(cases.len()));
    cases
}

/// A connection for each of the eight free routes, as a state holds them.
pub fn routes(random: &mut Rng) -> Value {
    let mut route = |_| {
        let source = *random.choice(&SOURCES).unwrap();
        let mut route = json!({"source": source, "target": random.choice(&*TARGETS).unwrap()});
        if source.starts_with("lfo") {
            route["range"] = json!(random.choice(["both", "up", "down"]));
        }
        route
    };
    (0..8).map(&mut route).collect()
}

#[test]
fn the_searches_know_the_targets() {
    assert!(TARGETS.contains(&"cutoff") && TARGETS.contains(&"lfo_2_rate"));
    assert!(!TARGETS.contains(&"gain"));
}
