//! The time and the threads that one item may take.

use numcert_checker::{Limits, work::Meter};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const MEMORY_BYTES: u64 = 3 << 29;
/// The checker's steps between two looks at the time.
const STEPS_PER_LOOK: u64 = 1 << 18;

#[derive(Clone)]
pub struct Clock {
    deadline: Arc<Mutex<Option<Instant>>>,
    /// How many threads the item may use, or 0 for one on each core.
    threads: usize,
    cancelled: Arc<AtomicBool>,
}

impl Clock {
    pub fn start(timeout: Duration, cancelled: Arc<AtomicBool>) -> Self {
        Self { deadline: Arc::new(Mutex::new(Instant::now().checked_add(timeout))), threads: 1, cancelled }
    }

    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Asking the system takes a while, so this is only for work that is already long.
    pub fn threads(&self) -> usize {
        if self.threads > 0 { self.threads } else { std::thread::available_parallelism().map_or(1, usize::from) }
    }

    fn deadline(&self) -> MutexGuard<'_, Option<Instant>> {
        self.deadline.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn has_run_out(&self) -> bool {
        !self.allows(Duration::ZERO)
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    fn allows(&self, step: Duration) -> bool {
        !self.is_cancelled()
            && self.deadline().is_none_or(|deadline| step < deadline.saturating_duration_since(Instant::now()))
    }

    /// A moment more, to report what was reached.
    pub fn grant_grace(&self) {
        *self.deadline() = Some(Instant::now() + Duration::from_millis(200));
    }

    /// Stops the checker's rules at the deadline, and before any one step that would run well past it.
    pub fn meter(&self) -> Meter {
        let (clock, unseen) = (self.clone(), AtomicU64::new(0));
        // Threads may share the count, and lose a little of it. That only delays a look.
        let allow = move |steps: u64| {
            let total = unseen.load(Ordering::Relaxed).saturating_add(steps);
            let is_allowed = total < STEPS_PER_LOOK || clock.allows(Duration::from_nanos(steps / 4));
            unseen.store(if is_allowed && total >= STEPS_PER_LOOK { 0 } else { total }, Ordering::Relaxed);
            is_allowed
        };
        let mut limits = Limits::default();
        (limits.work, limits.memory) = (u64::MAX, MEMORY_BYTES);
        Meter::new(limits, Some(Arc::new(allow)))
    }
}
