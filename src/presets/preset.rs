//! A named sound.

use std::collections::BTreeMap;

use crate::params::{Id, Parameters, Patch, PresetName, Sound};

/// A control this close to a preset's value has only been through a host's rounding.
const SAME_TRAVEL: f32 = 1e-5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub name: String,
    pub description: String,
    /// The travel of every parameter of the sound.
    pub travels: Vec<(Id, f32)>,
    pub patch: Patch,
    /// Whatever else its author wrote in the file, which saving over it must not lose. Each is kept
    /// as JSON text, since its tree can take a hundred times the memory.
    pub extras: BTreeMap<String, String>,
    /// A sentence that names whatever in its file seemed meant for the sound, but was ignored.
    pub warning: Option<String>,
}

impl Preset {
    pub fn new(name: &str, travel: impl Fn(Id) -> f32) -> Self {
        let travels = Id::of_sound().map(|id| (id, travel(id))).collect();
        Self { name: name.to_owned(), travels, ..Self::default() }
    }

    pub fn travel(&self, id: Id) -> f32 {
        self.travels.iter().find(|entry| entry.0 == id).map_or(id.default_travel(), |entry| entry.1)
    }

    pub fn set_travel(&mut self, id: Id, travel: f32) {
        self.travels.iter_mut().filter(|entry| entry.0 == id).for_each(|entry| entry.1 = travel);
    }

    /// What a project remembers it by, if it is one of the factory's.
    pub fn factory_identity(&self) -> PresetName {
        PresetName { name: Some(self.name.clone()), ..PresetName::default() }
    }

    pub fn is_unguarded(&self) -> bool {
        self.travels.contains(&(Id::Guard, 0.0))
    }

    pub fn sound(&self, identity: PresetName) -> Sound {
        Sound::new(identity, self.travels.iter().copied(), self.patch.clone())
    }

    pub fn is_in_force(&self, parameters: &Parameters) -> bool {
        // A format 1 state has no Bend Range, which makes no difference without Key Track.
        let matters = |id| id != Id::BendRange || parameters.get(Id::KeyTrack).travel() > 0.0;
        let mut travels = self.travels.iter().filter(|&&(id, _)| matters(id));
        self.patch == parameters.patch()
            && travels
                .all(|&(id, travel)| (parameters.get(id).travel() - travel).abs() < SAME_TRAVEL)
    }
}
