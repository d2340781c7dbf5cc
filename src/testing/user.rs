//! A user with no window: a test takes the editor's place, and has its ways back to the host.

use std::cell::{Cell, RefCell};

use butterknife_host::Instance;

use crate::editor::Gestures;

thread_local! {
    static IS_WAITING: Cell<bool> = const { Cell::new(false) };
    static SEAT: RefCell<Option<Gestures>> = const { RefCell::new(None) };
}

/// Called as an editor opens. Returns whether a test has taken its place.
pub fn takes_over(gestures: impl FnOnce() -> Gestures) -> bool {
    IS_WAITING.take().then(|| SEAT.set(Some(gestures()))).is_some()
}

/// The plugin must be linked in.
pub fn sit_at(instance: &mut Instance) -> Gestures {
    IS_WAITING.set(true);
    instance.create_editor(1.0).unwrap();
    // CLAP has opened it by now, and finds no window to show.
    _ = instance.show_editor(1);
    SEAT.take().unwrap()
}
