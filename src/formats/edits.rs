//! The editor's gestures: they change the value at once, and the host is told afterwards.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::{GuiContextInner, ParamPtr, PluginApi, PluginState};

use crate::params::{Id, Parameters, state};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    Begin,
    /// The new travel.
    Set(f32),
    End,
}

/// What an editor talks to. `tell_host` is called on the editor's thread.
pub fn context(
    api: PluginApi,
    parameters: Arc<Parameters>,
    tell_host: impl Fn(Id, Edit) + Send + Sync + 'static,
) -> GuiContext {
    GuiContext::new(Arc::new(Edits { api, parameters, tell_host }))
}

struct Edits<F> {
    api: PluginApi,
    parameters: Arc<Parameters>,
    tell_host: F,
}

impl<F: Fn(Id, Edit)> Edits<F> {
    fn make(&self, param: ParamPtr, edit: Edit) {
        let is_it = |&id: &Id| self.parameters.get(id).pointer() == param;
        let Some(id) = Id::ALL.into_iter().find(is_it) else { return };
        if let Edit::Set(travel) = edit {
            self.parameters.set_travel(id, travel);
        }
        (self.tell_host)(id, edit);
    }
}

#[expect(unsafe_code, reason = "nice-plug marks these so, but no pointer is followed here")]
impl<F: Fn(Id, Edit) + Send + Sync + 'static> GuiContextInner for Edits<F> {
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
        state::restore(&self.parameters, state);
    }

    /// The editor has no setting that needs one.
    fn request_restart(&self) {}
}
