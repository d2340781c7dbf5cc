//! What a saved state holds beside the parameters: its format, the patch, and what the editor remembers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::patch::{self, Patch};
use super::table::Id;

/// Raise this when a saved value changes its meaning, and migrate the old one in `state::vet`.
/// Until 1.0 it is also the minor version in `Cargo.toml`.
pub const FORMAT: u32 = 6;
const FORMAT_FIELD: &str = "format";
const VIEW_FIELD: &str = "view";
/// The factory's `.vstpreset` files have this field.
pub const PURPOSE_FIELD: &str = "purpose";
/// Every field that this version reads.
pub const FIELDS: [&str; 7] = [
    FORMAT_FIELD,
    VIEW_FIELD,
    PURPOSE_FIELD,
    patch::FIELDS[0],
    patch::FIELDS[1],
    patch::FIELDS[2],
    patch::FIELDS[3],
];

/// A real view takes a few kibibytes. Reading one takes many times its size, so a huge one is ignored.
const MAX_VIEW_BYTES: usize = 256 << 10;

/// What the editor remembers with the project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// Width and height in points, once the window has been resized.
    pub size: Option<[f32; 2]>,
    /// The zoom in percent, once one has been chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zoom: Option<u16>,
    /// The name of the panel that is showing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub panel: Option<String>,
    #[serde(flatten)]
    pub preset: PresetName,
    /// Whether the parameters are side B of the comparison.
    #[serde(skip_serializing_if = "Not::not")]
    pub is_on_b: bool,
    /// The side that is not heard, once there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub other_side: Option<Sound>,
    /// The keys of the parameters that our presets leave alone.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub locked: BTreeSet<String>,
    /// The wave's grid, once one has been chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grid: Option<Grid>,
    /// Whether the second LFO has been added, so that its tab stays while nothing is routed from it.
    #[serde(skip_serializing_if = "Not::not")]
    pub has_lfo_2: bool,
    /// The lanes that have lost a route, each counted from 0. The latest is last.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub freed_lanes: Vec<usize>,
    /// Whether the last state loaded had a format that this version does not know.
    #[serde(skip)]
    pub is_from_newer_version: bool,
}

/// What a drawn wave's points snap to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Grid {
    /// The parts of a cycle: one of [`Self::PARTS`].
    pub parts: u8,
    /// Whether it has half as many parts again.
    pub has_triplets: bool,
    pub has_semitones: bool,
}

impl Default for Grid {
    fn default() -> Self {
        Self { parts: 16, has_triplets: false, has_semitones: false }
    }
}

impl Grid {
    pub const PARTS: [u8; 5] = [0, 4, 8, 16, 32];

    /// `None` if points move freely.
    pub fn count(self) -> Option<u8> {
        let parts = Some(self.parts).filter(|parts| Self::PARTS[1..].contains(parts))?;
        Some(if self.has_triplets { parts * 3 / 2 } else { parts })
    }
}

/// The last preset loaded or saved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PresetName {
    #[serde(rename = "preset")]
    pub name: Option<String>,
    #[serde(rename = "is_own_preset", skip_serializing_if = "Not::not")]
    pub is_own: bool,
    /// The user's file, from the preset folder on. Without it, a preset is known by its name.
    #[serde(rename = "preset_file", skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
}

/// A whole sound: a side of A/B, or a preset on its way in.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Sound {
    #[serde(flatten)]
    pub preset: PresetName,
    /// Each parameter's travel, by its key. What is left out has its default.
    pub travels: BTreeMap<String, f32>,
    #[serde(flatten)]
    pub patch: Patch,
}

impl Sound {
    pub fn new(preset: PresetName, travels: impl Iterator<Item = (Id, f32)>, patch: Patch) -> Self {
        let travels = travels.map(|(id, travel)| (id.spec().key.to_owned(), travel)).collect();
        Self { preset, travels, patch }
    }

    pub fn travel(&self, id: Id) -> f32 {
        self.travels.get(id.spec().key).copied().unwrap_or(id.default_travel())
    }

    pub fn set_travel(&mut self, id: Id, travel: f32) {
        self.travels.insert(id.spec().key.to_owned(), travel);
    }

    pub fn travels(&self) -> impl Iterator<Item = (Id, f32)> {
        Id::of_sound().map(|id| (id, self.travel(id)))
    }

    /// With Guard off, a high resonance can be extremely loud.
    pub fn is_unguarded(&self) -> bool {
        self.travel(Id::Guard) < 0.5
    }
}

impl View {
    pub fn is_locked(&self, id: Id) -> bool {
        self.locked.contains(id.spec().key)
    }

    /// Notes the lanes that have a route `before` a change, and none `after` it.
    pub fn note_freed_lanes(&mut self, before: &Patch, after: &Patch) {
        for (lane, (old, new)) in before.routes.0.iter().zip(after.routes.0).enumerate() {
            if old.is_some() && new.is_none() {
                self.freed_lanes.retain(|&it| it != lane);
                self.freed_lanes.push(lane);
            }
        }
    }

    pub fn to_fields(&self, patch: &Patch) -> BTreeMap<String, String> {
        let mut fields = BTreeMap::from([
            (FORMAT_FIELD.to_owned(), FORMAT.to_string()),
            (VIEW_FIELD.to_owned(), serde_json::to_string(self).unwrap_or_default()),
        ]);
        fields.extend(patch.to_fields());
        fields
    }

    /// An unreadable view is no reason to lose the sound.
    pub fn from_fields(fields: &BTreeMap<String, String>) -> Self {
        let json = fields.get(VIEW_FIELD).filter(|json| json.len() <= MAX_VIEW_BYTES);
        let view = json.and_then(|json| serde_json::from_str(json).ok());
        Self { is_from_newer_version: format_of(fields) > FORMAT, ..view.unwrap_or_default() }
    }
}

/// A state that names no format has the first.
pub fn format_of(fields: &BTreeMap<String, String>) -> u32 {
    fields.get(FORMAT_FIELD).and_then(|format| format.parse().ok()).unwrap_or(1)
}

/// Makes sure that a state that is to be loaded has a field. A refused one has none.
pub fn name_format(fields: &mut BTreeMap<String, String>) {
    fields.insert(FORMAT_FIELD.to_owned(), format_of(fields).to_string());
}

#[test]
fn until_1_0_the_minor_version_is_the_format() {
    let version = env!("CARGO_PKG_VERSION");
    assert!(
        !version.starts_with("0.") || version.starts_with(&format!("0.{FORMAT}.")),
        "format {FORMAT} needs version 0.{FORMAT}.0 in Cargo.toml, which has {version}"
    );
}
