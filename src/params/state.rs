//! The saved state: nice-plug's JSON, with a format number and the editor's view as extra fields.

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{Params, PluginState};

use super::parse::parse;
use super::patch::Patch;
use super::recall::recall;
use super::store::Parameters;
use super::table::Id;
use super::view::{self, FORMAT, View};

/// A real state takes a few kibibytes. The limit keeps a damaged length from exhausting memory.
pub const MAX_BYTES: usize = 16 << 20;

pub fn save(parameters: &Parameters) -> Vec<u8> {
    serde_json::to_vec(&capture(parameters)).unwrap_or_default()
}

/// The values, the patch and the view all belong to one sound, even while another is being loaded.
pub fn capture(parameters: &Parameters) -> PluginState {
    let saved = |id: Id| (id.spec().key.to_owned(), parameters.get(id).saved());
    parameters.between_batches(|| PluginState {
        version: env!("CARGO_PKG_VERSION").to_owned(),
        params: Id::ALL.map(saved).into(),
        fields: parameters.serialize_fields(),
    })
}

/// What a host says that a state is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// It replaces everything. So does a state of which the host says nothing.
    Project,
    /// The sound alone.
    Preset,
    /// What each new instance starts with: the sound, and Latency.
    Default,
    /// A part of a saved chain: the sound, Latency and Bypass.
    Track,
}

impl Purpose {
    fn restores(self, id: Id) -> bool {
        match id {
            Id::Latency => self != Self::Preset,
            Id::Bypass => matches!(self, Self::Project | Self::Track),
            _ => true,
        }
    }
}

/// Returns whether it loaded. If not, nothing has changed.
pub fn load(parameters: &Parameters, json: &[u8], purpose: Purpose) -> bool {
    parse(json).is_some_and(|state| restore(parameters, state, purpose))
}

pub fn restore(parameters: &Parameters, mut state: PluginState, purpose: Purpose) -> bool {
    if !vet(&mut state) {
        return false;
    }
    let plain = |id: Id| Some((id, parameters.get(id).restored(state.params.get(id.spec().key)?)?));
    // The factory's `.vstpreset` files say so themselves, since few hosts do.
    let is_factory_file = state.fields.get(view::PURPOSE_FIELD).is_some_and(|it| it == "preset");
    let purpose = if is_factory_file { Purpose::Preset } else { purpose };
    let plains = Id::ALL.into_iter().filter(|&id| purpose.restores(id)).filter_map(plain);
    if purpose != Purpose::Project {
        let view = View::from_fields(&state.fields);
        parameters.view().is_from_newer_version = view.is_from_newer_version;
        let (patch, _) = Patch::from_fields(&state.fields);
        recall(parameters, view.preset, plains, &patch);
        return true;
    }
    parameters.together(|| {
        for (id, plain) in plains {
            parameters.get(id).store(plain);
        }
        parameters.deserialize_fields(&state.fields);
    });
    true
}

/// Prepares a state for loading, and returns whether it may be loaded. If not, it is emptied.
///
/// An absent parameter gets its default. An impossible value does too in a newer format, where it
/// may have a meaning; in a known one it is damage.
pub fn vet(state: &mut PluginState) -> bool {
    let (defaults, format) = (Parameters::default(), view::format_of(&state.fields));
    if format < 2 {
        // Format 1 was deaf to the pitch wheel and to notes' tunings.
        state.params.entry(Id::BendRange.spec().key.to_owned()).or_insert(ParamValue::F32(0.0));
    }
    let (_, mut is_possible) = Patch::from_fields(&state.fields);
    for id in Id::ALL {
        let param = defaults.get(id);
        let saved = state.params.entry(id.spec().key.to_owned()).or_insert_with(|| param.saved());
        if param.restored(saved).is_none() {
            (*saved, is_possible) = (param.saved(), false);
        }
    }
    if !is_possible && format <= FORMAT {
        state.params.clear();
        state.fields.clear();
        return false;
    }
    view::name_format(&mut state.fields);
    true
}
