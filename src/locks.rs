//! Locks between the host's main thread and the editor's. The audio thread takes none.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic in one thread must not become a second in the host's.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
