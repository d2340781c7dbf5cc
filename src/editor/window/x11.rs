//! Hands unclaimed keys on to the host on X11.
//!
//! There the window system gives a key to the editor's window alone, and baseview drops the ones
//! that are declined. So a second connection listens to the same window, and sends those on to
//! its parent.

use std::error::Error;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyButMask, KeyPressEvent,
};
use x11rb::rust_connection::RustConnection;

use crate::editor::keys::Claim;

pub fn check_support() -> Result<(), Box<dyn Error>> {
    Ok(())
}

pub struct Relay {
    connection: RustConnection,
    window: u32,
    claim: Claim,
}

impl Relay {
    pub fn new(window: &impl HasWindowHandle) -> Option<Self> {
        let window = match window.window_handle().ok()?.as_raw() {
            RawWindowHandle::Xlib(handle) => u32::try_from(handle.window).ok()?,
            RawWindowHandle::Xcb(handle) => handle.window.get(),
            _ => return None,
        };
        let (connection, _) = x11rb::connect(None).ok()?;
        let keys = ChangeWindowAttributesAux::new()
            .event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        connection.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { connection, window, claim: Claim::Idle })
    }

    pub fn before_frame(&mut self) {
        _ = self.forward();
    }

    pub fn after_frame(&mut self, claim: Claim) {
        self.claim = claim;
    }

    /// Sends on the keys that have arrived and that the claim does not cover.
    fn forward(&self) -> Result<(), Box<dyn Error>> {
        // This is a round trip, so every key that the editor has seen is here by its end.
        let parent = self.connection.query_tree(self.window)?.reply()?.parent;
        while let Some(event) = self.connection.poll_for_event()? {
            let (key, mask) = match event {
                // A key that the host itself sent would go round for ever.
                _ if event.sent_event() => continue,
                Event::KeyPress(key) => (key, EventMask::KEY_PRESS),
                Event::KeyRelease(key) => (key, EventMask::KEY_RELEASE),
                _ => continue,
            };
            let symbols = self.connection.get_keyboard_mapping(key.detail, 1)?.reply()?.keysyms;
            let has_control = key.state.contains(KeyButMask::CONTROL);
            if !self.claim.takes(has_control, |key| symbols.first() == Some(&key.x11)) {
                let relayed = KeyPressEvent { event: parent, child: self.window, ..key };
                self.connection.send_event(true, parent, mask, relayed)?;
            }
        }
        Ok(self.connection.flush()?)
    }
}
