//! NSAccessibility. The adapter gives the view a subclass, and takes it away again.
#![expect(unsafe_code, reason = "this is the system's own interface")]

use accesskit_macos::SubclassingAdapter;
use egui::accesskit::TreeUpdate;
use raw_window_handle::RawWindowHandle;

use super::inbox::Inbox;

pub struct Adapter(SubclassingAdapter);

// SAFETY: it lives in the window's egui context, which is made, used and dropped on the main thread.
unsafe impl Send for Adapter {}
// SAFETY: as above.
unsafe impl Sync for Adapter {}

impl Adapter {
    pub fn new(window: RawWindowHandle, inbox: Inbox) -> Option<Self> {
        let RawWindowHandle::AppKit(handle) = window else { return None };
        // SAFETY: the view is alive, and has no other adapter.
        Some(Self(unsafe {
            SubclassingAdapter::new(handle.ns_view.as_ptr(), inbox.clone(), inbox)
        }))
    }

    pub fn update(&mut self, update: TreeUpdate, has_focus: bool) {
        let events =
            [self.0.update_if_active(|| update), self.0.update_view_focus_state(has_focus)];
        events.into_iter().flatten().for_each(|events| events.raise());
    }
}
