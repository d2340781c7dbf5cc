//! What the window needs to know of macOS.

use std::error::Error;

use objc2::runtime::AnyClass;
use objc2::{MainThreadMarker, sel};
use raw_window_handle::HasWindowHandle;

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

/// There never is one: AppKit hands a declined key up the responder chain by itself.
pub enum Relay {}

impl Relay {
    pub fn new(_: &impl HasWindowHandle, _has_host: bool) -> Option<Self> {
        None
    }

    pub fn before_frame(&mut self) -> News {
        match *self {}
    }

    pub fn after_frame(&mut self, _: Claim) {
        match *self {}
    }
}
