//! What a screen reader has said since the last frame. Any thread may write to it.

use std::sync::{Arc, Mutex};

use egui::accesskit::{
    ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler, TreeUpdate,
};
use nice_plug_egui::RepaintNotifier;

use crate::editor::window::residency::stay_loaded;
use crate::locks::lock;

#[derive(Default)]
pub struct News {
    /// `None` if that has not changed.
    pub is_listening: Option<bool>,
    pub requests: Vec<ActionRequest>,
}

#[derive(Clone)]
pub struct Inbox {
    news: Arc<Mutex<News>>,
    notifier: RepaintNotifier,
}

impl Inbox {
    pub fn new(notifier: RepaintNotifier) -> Self {
        Self { news: Arc::default(), notifier }
    }

    pub fn take(&self) -> News {
        std::mem::take(&mut lock(&self.news))
    }

    fn post(&self, write: impl FnOnce(&mut News)) {
        write(&mut lock(&self.news));
        self.notifier.request_repaint();
    }
}

impl ActivationHandler for Inbox {
    /// The tree comes with the next frame.
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        // UI Automation keeps what it is now given, and AccessKit never disconnects that.
        stay_loaded();
        self.post(|news| news.is_listening = Some(true));
        None
    }
}

impl DeactivationHandler for Inbox {
    fn deactivate_accessibility(&mut self) {
        self.post(|news| news.is_listening = Some(false));
    }
}

impl ActionHandler for Inbox {
    fn do_action(&mut self, request: ActionRequest) {
        self.post(|news| news.requests.push(request));
    }
}
