//! The way from the host's threads to the window's. It outlives any one opening.

use nice_plug_egui::RepaintNotifier;

#[derive(Default)]
pub struct Liaison {
    pub(super) notifier: RepaintNotifier,
}

impl Liaison {
    /// Has the window drawn again, if it is open. It only raises a flag, so any thread may call it.
    pub fn repaint(&self) {
        self.notifier.request_repaint();
    }
}
