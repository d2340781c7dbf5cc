//! What a saved state holds beside the parameters: its format, and what the editor remembers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Raise this when a saved value changes its meaning, and migrate the old one in `state::vet`.
pub const FORMAT: u32 = 2;
const FORMAT_FIELD: &str = "format";
const VIEW_FIELD: &str = "view";

/// What the editor remembers with the project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// Width and height in points, once the window has been resized.
    pub size: Option<[f32; 2]>,
    /// The name of the last preset loaded.
    pub preset: Option<String>,
    /// Whether the last state loaded had a format that this version does not know.
    #[serde(skip)]
    pub is_from_newer_version: bool,
}

impl View {
    pub fn to_fields(&self) -> BTreeMap<String, String> {
        BTreeMap::from([
            (FORMAT_FIELD.to_owned(), FORMAT.to_string()),
            (VIEW_FIELD.to_owned(), serde_json::to_string(self).unwrap_or_default()),
        ])
    }

    /// An unreadable view is no reason to lose the sound.
    pub fn from_fields(fields: &BTreeMap<String, String>) -> Self {
        let view = fields.get(VIEW_FIELD).and_then(|json| serde_json::from_str(json).ok());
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
