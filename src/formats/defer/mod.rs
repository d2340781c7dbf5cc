//! Work that waits until the editor's frame is over.
//!
//! A host may repaint, pump messages or close the editor inside any call that it gets. Inside a frame
//! that would enter the frame again, and egui-baseview would abort the host. So the editor only leaves
//! notices and rings a [`Bell`], and the host is called from here.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(not(any(windows, target_os = "macos")), path = "thread.rs")]
mod platform;

use std::sync::Arc;

pub use platform::Deferred;

/// Has the work done soon. It is for the window's thread and the main one.
pub type Bell = Arc<dyn Fn() + Send + Sync>;
