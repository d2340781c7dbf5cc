//! UI Automation. The adapter takes a place in front of the window's procedure, and gives it back.
#![expect(unsafe_code, reason = "this is the system's own interface")]

use accesskit_windows::{HWND, SubclassingAdapter};
use egui::accesskit::TreeUpdate;
use raw_window_handle::RawWindowHandle;
use windows_sys::Win32::UI::WindowsAndMessaging::IsWindowVisible;

use super::inbox::Inbox;

pub struct Adapter(SubclassingAdapter);

// SAFETY: it lives in the window's egui context, which is made, used and dropped on one thread.
unsafe impl Send for Adapter {}
// SAFETY: as above.
unsafe impl Sync for Adapter {}

impl Adapter {
    pub fn new(window: RawWindowHandle, inbox: Inbox) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window else { return None };
        let window = std::ptr::without_provenance_mut(handle.hwnd.get().cast_unsigned());
        // SAFETY: the window is alive. AccessKit would panic for one that shows already.
        let is_hidden = unsafe { IsWindowVisible(window) } == 0;
        is_hidden.then(|| Self(SubclassingAdapter::new(HWND(window), inbox.clone(), inbox)))
    }

    /// The adapter follows the focus by itself.
    pub fn update(&mut self, update: TreeUpdate, _has_focus: bool) {
        self.0.update_if_active(|| update).into_iter().for_each(|events| events.raise());
    }
}
