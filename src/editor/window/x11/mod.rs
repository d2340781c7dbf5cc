//! A second connection to the X server, for what baseview leaves undone.

mod frames;
mod keys;

use std::error::Error;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::rust_connection::RustConnection;

use super::news::News;
use crate::editor::keys::Claim;

pub fn check_support() -> Result<(), Box<dyn Error>> {
    Ok(())
}

pub struct Relay {
    connection: RustConnection,
    window: u32,
    has_host: bool,
    claim: Claim,
}

impl Relay {
    pub fn new(window: &impl HasWindowHandle, has_host: bool) -> Option<Self> {
        let window = match window.window_handle().ok()?.as_raw() {
            RawWindowHandle::Xlib(handle) => u32::try_from(handle.window).ok()?,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return None,
        };
        let (connection, _) = x11rb::connect(None).ok()?;
        keys::listen(&connection, window).ok()?;
        _ = frames::start(&connection, window);
        Some(Self { connection, window, has_host, claim: Claim::Idle })
    }

    pub fn before_frame(&mut self) -> News {
        let Self { ref connection, window, has_host, claim } = *self;
        let is_hidden = frames::is_hidden(connection, window);
        let shortcuts = keys::forward(connection, window, claim, has_host).ok();
        News { shortcuts, is_hidden, ..News::default() }
    }

    pub fn after_frame(&mut self, claim: Claim) {
        self.claim = claim;
    }
}
