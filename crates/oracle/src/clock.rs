//! The time and the threads that one item may take.

use numcert_checker::work::Meter;
use std::sync::atomic::{AtomicBool, Ordering};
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
        let (clock, mut unseen) = (self.clone(), 0_u64);
        let allow = move |steps: u64| {
            unseen = unseen.saturating_add(steps);
            unseen < STEPS_PER_LOOK
                || (clock.allows(Duration::from_nanos(steps / 4)) && std::mem::take(&mut unseen) > 0)
        };
        Meter::new(MEMORY_BYTES, Box::new(allow))
    }
}
