//! What is being worked on.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// How far the runs that share it have come.
#[derive(Debug, Default)]
pub struct Activity {
    finished: AtomicUsize,
    /// The name of each, and its last note.
    running: Mutex<Vec<(String, Option<String>)>>,
}

impl Activity {
    /// How many items have their verdict.
    pub fn finished(&self) -> usize {
        self.finished.load(Ordering::Relaxed)
    }

    /// The names of the items that are being worked on, the oldest first.
    pub fn running(&self) -> Vec<String> {
        self.items().iter().map(|item| item.0.clone()).collect()
    }

    /// A few words on how far a running item has come, if its search is a long one.
    pub fn note_on(&self, name: &str) -> Option<String> {
        self.items().iter().find(|item| item.0 == name)?.1.clone()
    }

    fn items(&self) -> MutexGuard<'_, Vec<(String, Option<String>)>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn note(&self, name: &str, note: String) {
        if let Some(item) = self.items().iter_mut().find(|item| item.0 == name) {
            item.1 = Some(note);
        }
    }

    pub(crate) fn during<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        self.items().push((name.into(), None));
        let result = work();
        self.items().retain(|item| item.0 != name);
        self.finished.fetch_add(1, Ordering::Relaxed);
        result
    }
}
