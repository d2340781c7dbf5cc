//! Hands unclaimed keys on to the host on X11.
//!
//! There the window system gives a key to the editor's window alone, and baseview drops the ones
//! that are declined. So a second connection listens to the same window, and sends those on to
//! its parent. It also finds the letter on each key, which baseview does not under Ctrl.

use std::error::Error;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt, EventMask, KeyButMask, KeyPressEvent,
    MAP_NOTIFY_EVENT, MapNotifyEvent, MapState,
};
use x11rb::rust_connection::RustConnection;

use super::news::News;
use crate::editor::keys::{Claim, Shortcut};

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
        let keys = ChangeWindowAttributesAux::new()
            .event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        connection.change_window_attributes(window, &keys).ok()?.check().ok()?;
        let relay = Self { connection, window, has_host, claim: Claim::Idle };
        _ = relay.start_frames();
        Some(relay)
    }

    /// baseview asks the server when to draw, but listens for the answer only once it hears that
    /// its window is mapped. If it asks before that, it waits for ever and the editor stays blank.
    /// So it is told now, before its loop starts.
    fn start_frames(&self) -> Result<(), Box<dyn Error>> {
        let Self { connection, window, .. } = self;
        if connection.extension_information("Present")?.is_some() {
            let mapped = MapNotifyEvent {
                response_type: MAP_NOTIFY_EVENT,
                event: *window,
                window: *window,
                ..MapNotifyEvent::default()
            };
            connection.send_event(false, *window, EventMask::STRUCTURE_NOTIFY, mapped)?.check()?;
        }
        Ok(())
    }

    pub fn before_frame(&mut self) -> News {
        // The server asks for a frame when the window comes back.
        let state =
            self.connection.get_window_attributes(self.window).ok().and_then(|it| it.reply().ok());
        let is_hidden = state.is_some_and(|state| state.map_state != MapState::VIEWABLE);
        News { shortcuts: self.forward().ok(), is_hidden, ..News::default() }
    }

    pub fn after_frame(&mut self, claim: Claim) {
        self.claim = claim;
    }

    /// Sends on the keys that have arrived and that the claim does not cover. Returns the
    /// shortcuts among the others.
    fn forward(&self) -> Result<Vec<Shortcut>, Box<dyn Error>> {
        let mut shortcuts = Vec::new();
        // This is a round trip, so every key that the editor has seen is here by its end.
        let parent = self.connection.query_tree(self.window)?.reply()?.parent;
        while let Some(event) = self.connection.poll_for_event()? {
            let (key, mask) = match event {
                Event::KeyPress(key) => (key, EventMask::KEY_PRESS),
                Event::KeyRelease(key) => (key, EventMask::KEY_RELEASE),
                _ => continue,
            };
            let symbols = self.connection.get_keyboard_mapping(key.detail, 1)?.reply()?.keysyms;
            let has_control = key.state.contains(KeyButMask::CONTROL);
            let letter = letter(&symbols, key.detail, usize::from(u16::from(key.state) >> 13 & 3));
            let symbol = letter.map(u32::from).or(symbols.first().copied());
            if self.claim.takes(has_control, |key| symbol == Some(key.x11)) {
                let has_shift = key.state.contains(KeyButMask::SHIFT);
                let letter = letter.filter(|_| has_control && mask == EventMask::KEY_PRESS);
                shortcuts.extend(letter.map(|letter| Shortcut { letter, has_shift }));
            // A key that the host itself sent would go round for ever.
            } else if self.has_host && !event.sent_event() {
                let relayed = KeyPressEvent { event: parent, child: self.window, ..key };
                self.connection.send_event(true, parent, mask, relayed)?;
            }
        }
        self.connection.flush()?;
        Ok(shortcuts)
    }
}

/// The Latin letter on a key, in the layout that is in use. A keyboard for another script has the
/// letters of its second layout, or else the American ones, printed beside its own.
fn letter(symbols: &[u32], code: u8, layout: usize) -> Option<char> {
    const AMERICAN_ROWS: [(u8, &str); 3] = [(24, "qwertyuiop"), (38, "asdfghjkl"), (52, "zxcvbnm")];
    let in_layout = |layout: usize| symbols.get(2 * layout.min(1)).copied().filter(|&it| it != 0);
    let latin = |symbol: u32| char::from_u32(symbol).filter(char::is_ascii_lowercase);
    let symbol = in_layout(layout).or(in_layout(0))?;
    if symbol <= 0xFF {
        return latin(symbol);
    }
    let american = |(first, row): (u8, &str)| row.chars().nth(code.checked_sub(first)?.into());
    let printed = [0, 1].into_iter().find_map(|layout| latin(in_layout(layout)?));
    printed.or_else(|| AMERICAN_ROWS.into_iter().find_map(american))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_goes_by_the_latin_letter_that_is_printed_on_it() {
        let [y, z, w, semicolon] = ['y', 'z', 'w', ';'].map(u32::from);
        let (cyrillic_ya, place_of_z) = (0x6D1, 52);
        let found = |symbols: &[u32], layout| letter(symbols, place_of_z, layout);
        assert_eq!([0, 1].map(|layout| found(&[z, 0, y, 0], layout)), [Some('z'), Some('y')]);
        assert_eq!(found(&[w, 0, cyrillic_ya, 0], 1), Some('w'));
        assert_eq!([cyrillic_ya, semicolon].map(|it| found(&[it, 0], 0)), [Some('z'), None]);
    }
}
