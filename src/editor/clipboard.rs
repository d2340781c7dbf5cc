//! Reading the system's clipboard, which egui leaves to its window.

use std::cell::RefCell;

use copypasta::{ClipboardContext, ClipboardProvider};

/// It connects when it is first read.
#[derive(Default)]
pub struct Clipboard(RefCell<Option<ClipboardContext>>);

impl Clipboard {
    /// Empty if it holds no text.
    pub fn text(&self) -> String {
        let mut context = self.0.borrow_mut();
        if context.is_none() {
            *context = ClipboardContext::new().ok();
        }
        context.as_mut().and_then(|context| context.get_contents().ok()).unwrap_or_default()
    }
}
