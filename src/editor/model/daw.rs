//! What the editor has to tell its host.

use std::sync::Arc;

use crate::params::{Edit, Id, Parameters, View};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notice {
    Edit(Id, Edit),
    /// The gestures from here to the end of the group are one action.
    BeginGroup,
    EndGroup,
    /// The saved state has changed in more than its parameters.
    Modified,
}

/// The host. The default is none, as in the standalone program.
#[derive(Clone, Default)]
pub struct Daw(Option<Arc<dyn Fn(Notice) + Send + Sync>>);

impl Daw {
    /// `tell` is called on the window's thread or on the main one.
    pub fn new(tell: impl Fn(Notice) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(tell)))
    }

    pub fn tell(&self, notice: Notice) {
        self.0.iter().for_each(|tell| tell(notice));
    }

    /// The editor's one way to change the view, so that no host can close it unsaved.
    pub fn edit_view<R>(&self, parameters: &Parameters, edit: impl FnOnce(&mut View) -> R) -> R {
        let mut view = parameters.view();
        let before = view.clone();
        let result = edit(&mut view);
        let has_changed = *view != before;
        drop(view);
        if has_changed {
            self.tell(Notice::Modified);
        }
        result
    }
}
