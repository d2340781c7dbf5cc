//! The saved state: nice-plug's JSON, with a format number and the editor's view as extra fields.

use std::collections::BTreeMap;

use nice_plug::prelude::PluginState;
use serde::{Deserialize, Serialize};

use super::{Id, Parameters};

/// Raise this when a saved value changes its meaning, and migrate the old one in [`vet`].
const FORMAT: u32 = 1;
const FORMAT_FIELD: &str = "format";
const VIEW_FIELD: &str = "view";

/// What the editor remembers with the project.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct View {
    /// Width and height in points, once the window has been resized.
    pub size: Option<[f32; 2]>,
    /// The name of the last factory preset loaded.
    pub preset: Option<String>,
}

/// Prepares a state for loading: fills in the defaults of absent parameters, which nice-plug would
/// leave at their current values. A state with an impossible value is emptied, so nothing loads.
pub fn vet(state: &mut PluginState) {
    let parameters = Parameters::default();
    for id in Id::ALL {
        let param = parameters.get(id);
        let saved =
            state.params.entry(id.spec().key.to_owned()).or_insert_with(|| param.saved_default());
        if !param.accepts(saved) {
            state.params.clear();
            state.fields.clear();
            return;
        }
    }
    state.fields.insert(FORMAT_FIELD.to_owned(), FORMAT.to_string());
}

pub(super) fn write_fields(view: &View) -> BTreeMap<String, String> {
    BTreeMap::from([
        (FORMAT_FIELD.to_owned(), FORMAT.to_string()),
        (VIEW_FIELD.to_owned(), serde_json::to_string(view).unwrap_or_default()),
    ])
}

/// `None` if [`vet`] refused the state. An unreadable view is no reason to lose the sound.
pub(super) fn read_fields(fields: &BTreeMap<String, String>) -> Option<View> {
    let view = fields.get(VIEW_FIELD).and_then(|json| serde_json::from_str(json).ok());
    fields.contains_key(FORMAT_FIELD).then(|| view.unwrap_or_default())
}
