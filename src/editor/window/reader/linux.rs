//! AT-SPI.
//!
//! AccessKit's adapter starts a thread that nothing can end. So a thread of our own, which ends with
//! the window, waits until the desktop says that a reader is on. Only then is there an adapter, and
//! from then on the library stays in memory, so that the adapter's thread cannot outlive it.

use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};

use egui::accesskit::TreeUpdate;
use raw_window_handle::RawWindowHandle;
use tokio::sync::oneshot;
use tokio_stream::StreamExt;

use super::inbox::Inbox;
use crate::editor::window::residency::stay_loaded;

pub struct Adapter {
    inner: Arc<Mutex<Option<accesskit_unix::Adapter>>>,
    /// Dropping the sender ends the thread.
    watch: Option<(oneshot::Sender<()>, JoinHandle<Option<()>>)>,
}

impl Adapter {
    pub fn new(_: RawWindowHandle, inbox: Inbox) -> Option<Self> {
        let (inner, (alive, ended)) = (Arc::<Mutex<_>>::default(), oneshot::channel());
        let place = Arc::clone(&inner);
        let watch = move || {
            let runtime =
                tokio::runtime::Builder::new_current_thread().enable_all().build().ok()?;
            runtime.block_on(async {
                tokio::select! {
                    _ = ended => None,
                    found = reader_comes_on() => found,
                }
            })?;
            stay_loaded();
            *place.lock().ok()? =
                Some(accesskit_unix::Adapter::new(inbox.clone(), inbox.clone(), inbox));
            Some(())
        };
        let thread = thread::Builder::new().name("reader".to_owned()).spawn(watch).ok()?;
        Some(Self { inner, watch: Some((alive, thread)) })
    }

    pub fn update(&mut self, update: TreeUpdate, has_focus: bool) {
        if let Ok(Some(adapter)) = self.inner.lock().as_deref_mut() {
            adapter.update_if_active(|| update);
            adapter.update_window_focus_state(has_focus);
        }
    }
}

impl Drop for Adapter {
    fn drop(&mut self) {
        if let Some((alive, thread)) = self.watch.take() {
            drop(alive);
            _ = thread.join();
        }
    }
}

/// `None` at once if there is no session bus.
async fn reader_comes_on() -> Option<()> {
    let bus = zbus::Connection::session().await.ok()?;
    let status =
        zbus::Proxy::new(&bus, "org.a11y.Bus", "/org/a11y/bus", "org.a11y.Status").await.ok()?;
    let mut changes = status.receive_property_changed::<bool>("IsEnabled").await;
    while !changes.next().await?.get().await.ok()? {}
    Some(())
}
