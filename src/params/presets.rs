//! The factory presets, compiled in from `assets/presets`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{Id, Parameters};

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(include_str!(concat!("../../assets/presets/", $name, ".json"))),*]
    };
}

/// In the menu's order.
const FILES: &[&str] = &files![
    "init",
    "rumble-cut",
    "hiss-cut",
    "kick-weight",
    "telephone",
    "next-door",
    "dj-sweep",
    "acid-line",
    "auto-wah",
    "transient-tamer",
    "wobble",
    "pump",
    "trance-gate",
    "random-steps",
    "eight-bar-riser",
    "stereo-swirl",
    "tuned-resonator",
];

/// A control this close to a preset's value has only been through a host's rounding.
const SAME_TRAVEL: f32 = 1e-5;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    name: String,
    description: String,
    /// By parameter key, as they would be typed. What is left out has its default.
    values: BTreeMap<String, String>,
}

fn files() -> impl Iterator<Item = File> {
    FILES.iter().filter_map(|json| serde_json::from_str(json).ok())
}

pub struct Preset {
    pub name: String,
    pub description: String,
    /// The travel of every parameter but Bypass.
    pub travels: Vec<(Id, f32)>,
}

/// The first one holds the defaults.
pub fn factory() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| files().map(Preset::read).collect());
    &PRESETS
}

impl Preset {
    fn read(File { name, description, values }: File) -> Self {
        let travel = |id: Id| {
            let spec = id.spec();
            let value = values.get(spec.key).and_then(|text| spec.kind.read(text).ok());
            (id, spec.kind.travel(value.unwrap_or(spec.default)))
        };
        let travels = Id::ALL.into_iter().filter(|&id| id != Id::Bypass).map(travel).collect();
        Self { name, description, travels }
    }

    pub fn is_in_force(&self, parameters: &Parameters) -> bool {
        self.travels
            .iter()
            .all(|&(id, travel)| (parameters.get(id).travel() - travel).abs() < SAME_TRAVEL)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_file_is_listed_and_every_value_in_it_is_understood() {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/presets");
        assert_eq!(factory().len(), std::fs::read_dir(folder).unwrap().count());
        for preset in files() {
            for (key, text) in &preset.values {
                let id = Id::ALL.into_iter().find(|id| id.spec().key == key && *id != Id::Bypass);
                assert!(
                    id.is_some_and(|id| id.spec().kind.read(text).is_ok()),
                    "{}: {key}",
                    preset.name
                );
            }
        }
        assert!(factory()[0].is_in_force(&Parameters::default()));
    }
}
