//! Locks that outlive a panic, so that an editor's server can go on after one.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a cache or a queue. What it holds is whole between any two uses, so a panic spoils none.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
