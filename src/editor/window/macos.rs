//! What the window needs to know of macOS.

use std::error::Error;

use objc2::runtime::{AnyClass, AnyObject};
use objc2::{MainThreadMarker, msg_send, sel};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use super::news::News;
use crate::editor::keys::Claim;

/// baseview would abort the host in either case.
pub fn check_support() -> Result<(), Box<dyn Error>> {
    let display_link = sel!(displayLinkWithTarget:selector:);
    if !AnyClass::get(c"NSView").is_some_and(|view| view.responds_to(display_link)) {
        return Err("the editor needs macOS 14 or later".into());
    }
    MainThreadMarker::new().map(drop).ok_or("the editor can only open on the main thread".into())
}

/// AppKit hands a declined key up the responder chain by itself, so this only watches the view. It
/// holds the view's address.
pub struct Relay(usize);

impl Relay {
    pub fn new(window: &impl HasWindowHandle, _has_host: bool) -> Option<Self> {
        let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        Some(Self(handle.ns_view.as_ptr() as usize))
    }

    pub fn before_frame(&mut self) -> News {
        // SAFETY: the view is drawing, so it is alive and this is the main thread.
        #[expect(unsafe_code, reason = "this is the system's own interface")]
        let is_hidden = unsafe { msg_send![self.0 as *mut AnyObject, isHiddenOrHasHiddenAncestor] };
        News { is_hidden, ..News::default() }
    }

    pub fn after_frame(&mut self, _: Claim) {}
}
