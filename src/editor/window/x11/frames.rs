//! When the window should draw.

use std::error::Error;

use x11rb::connection::RequestConnection;
use x11rb::protocol::xproto::{
    ConnectionExt, EventMask, MAP_NOTIFY_EVENT, MapNotifyEvent, MapState,
};
use x11rb::rust_connection::RustConnection;

/// baseview asks the server when to draw, but listens for the answer only once it hears that
/// its window is mapped. If it asks before that, it waits for ever and the editor stays blank.
/// So it is told now, before its loop starts.
pub fn start(connection: &RustConnection, window: u32) -> Result<(), Box<dyn Error>> {
    if connection.extension_information("Present")?.is_some() {
        let mapped = MapNotifyEvent {
            response_type: MAP_NOTIFY_EVENT,
            event: window,
            window,
            ..MapNotifyEvent::default()
        };
        connection.send_event(false, window, EventMask::STRUCTURE_NOTIFY, mapped)?.check()?;
    }
    Ok(())
}

/// The server asks for a frame when the window comes back.
pub fn is_hidden(connection: &RustConnection, window: u32) -> bool {
    let state = connection.get_window_attributes(window).ok().and_then(|it| it.reply().ok());
    state.is_some_and(|state| state.map_state != MapState::VIEWABLE)
}
