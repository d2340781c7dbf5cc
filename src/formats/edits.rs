//! The editor's gestures: they change the value at once, and the host is told afterwards.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::{GuiContextInner, ParamPtr, PluginApi, PluginState};

use crate::editor::{Daw, Notice};
use crate::params::state::{self, Purpose};
use crate::params::{Edit, Id, Parameters};

/// An editor's two ways back: nice-plug's for its gestures, and ours for all else. Both end in `tell`.
pub fn ways_back(
    api: PluginApi,
    parameters: &Arc<Parameters>,
    has_menus: bool,
    tell: impl Fn(Notice) + Send + Sync + 'static,
) -> (GuiContext, Daw) {
    let daw = Daw::new(has_menus, tell);
    let edits = Edits { api, parameters: Arc::clone(parameters), daw: daw.clone() };
    (GuiContext::new(Arc::new(edits)), daw)
}

struct Edits {
    api: PluginApi,
    parameters: Arc<Parameters>,
    daw: Daw,
}

impl Edits {
    fn make(&self, param: ParamPtr, edit: Edit) {
        let is_it = |&id: &Id| self.parameters.get(id).pointer() == param;
        let Some(id) = Id::ALL.into_iter().find(is_it) else { return };
        self.parameters.arbiter.note(id, edit);
        if let Edit::Set(travel) = edit {
            self.parameters.set_travel(id, travel);
        }
        self.daw.tell(Notice::Edit(id, edit));
        // Ardour ignores an edit of a parameter that cannot be automated, and would quit unsaved.
        if edit == Edit::End && !id.is_automatable() {
            self.daw.tell(Notice::Modified);
        }
    }
}

#[expect(unsafe_code, reason = "nice-plug marks these so, but no pointer is followed here")]
impl GuiContextInner for Edits {
    fn plugin_api(&self) -> PluginApi {
        self.api
    }

    unsafe fn raw_begin_set_parameter(&self, param: ParamPtr) {
        self.make(param, Edit::Begin);
    }

    unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, travel: f32) {
        self.make(param, Edit::Set(travel));
    }

    unsafe fn raw_end_set_parameter(&self, param: ParamPtr) {
        self.make(param, Edit::End);
    }

    fn get_state(&self) -> PluginState {
        state::capture(&self.parameters)
    }

    fn set_state(&self, state: PluginState) {
        state::restore(&self.parameters, state, Purpose::Project);
    }

    /// The editor has no setting that needs one.
    fn request_restart(&self) {}
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::thread;
    use std::time::Duration;

    use super::*;
    use crate::editor::Gestures;
    use crate::params::{Direction, Patch, PresetName, Sound};

    /// Each notice starts a save on another thread, and pauses to let it cut in.
    #[test]
    fn a_save_in_the_middle_of_a_step_holds_the_sound_before_it_or_the_one_after() {
        let parameters = Arc::new(Parameters::default());
        let saves = Arc::new(Mutex::new(Vec::new()));
        let (saved, started) = (Arc::clone(&parameters), Arc::clone(&saves));
        let (host, daw) = ways_back(PluginApi::Clap, &parameters, false, move |_| {
            let saved = Arc::clone(&saved);
            started.lock().unwrap().push(thread::spawn(move || state::save(&saved)));
            thread::sleep(Duration::from_millis(3));
        });
        let mut user = Gestures::new(Arc::clone(&parameters), host, daw);
        let wave = crate::dsp::drawn::Wave::new([[0.0; 3]]).unwrap();
        let sound = Sound::new(
            PresetName { name: Some("Mine".to_owned()), ..PresetName::default() },
            [(Id::Cutoff, 0.2), (Id::Mix, 0.5)].into_iter(),
            Patch { wave, ..Patch::default() },
        );
        let steps: [&dyn Fn(&mut Gestures); 4] = [
            &Gestures::switch_sides,
            &|user| user.load(sound.clone()),
            &|user| user.retrace(Direction::Undo),
            &|user| user.retrace(Direction::Redo),
        ];
        for (index, step) in steps.iter().chain(&steps[..1]).enumerate() {
            let before = state::save(&parameters);
            step(&mut user);
            let whole = [before, state::save(&parameters)];
            let saves = std::mem::take(&mut *saves.lock().unwrap());
            assert!(!saves.is_empty() && whole[0] != whole[1]);
            for save in saves {
                assert!(whole.contains(&save.join().unwrap()), "step {index} was saved by halves");
            }
        }
    }
}
