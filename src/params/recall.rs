//! A preset that the host loads. It is one step that can be undone.

use super::history::Change;
use super::patch::Patch;
use super::store::Parameters;
use super::table::Id;
use super::view::PresetName;

/// `plains` has a plain value for each parameter that it sets.
pub fn recall(
    parameters: &Parameters,
    name: PresetName,
    plains: impl Iterator<Item = (Id, f32)>,
    patch: &Patch,
) {
    let mut changes = Vec::new();
    let before = parameters.together(|| {
        let old_patch = parameters.replace_patch(patch);
        parameters.view().note_freed_lanes(&old_patch, patch);
        changes.extend(Change::of_patch(old_patch, patch));
        for (id, plain) in plains {
            let param = parameters.get(id);
            if plain != param.plain() {
                changes.push(Change::Travel(id, [param.travel(), param.travel_at(plain)]));
                param.store(plain);
            }
        }
        std::mem::replace(&mut parameters.view().preset, name.clone())
    });
    if before != name {
        changes.push(Change::Name([before, name]));
    }
    let mut history = parameters.history();
    let moment = history.next_moment();
    changes.into_iter().for_each(|change| history.record(moment, change));
}
