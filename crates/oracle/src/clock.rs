//! The time and the threads that one item may take.

use numcert_kernel::meter::Meter;
use numcert_kernel::term::{Context, ZeroTest};
use numcert_rules::exact::Forms;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const MEMORY_BYTES: u64 = 3 << 29;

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

    /// Whether this many of the checker's steps could end near the deadline, or before.
    pub fn has_time_for(&self, steps: u64) -> bool {
        self.allows(Duration::from_nanos(steps / 4))
    }

    fn allows(&self, step: Duration) -> bool {
        !self.is_cancelled()
            && self.deadline().is_none_or(|deadline| step < deadline.saturating_duration_since(Instant::now()))
    }

    /// A moment more, to report what was reached.
    pub fn grant_grace(&self) {
        *self.deadline() = Some(Instant::now() + Duration::from_millis(200));
    }

    /// A context that stops the checker's rules at the deadline, and before any one step that would run well past it.
    pub fn context(&self) -> Context {
        let meter = self.meter();
        // Its first few steps are too few for the meter to look at the time.
        Context::new(&meter, Forms::new(&meter).boxed()).expect("a new context is within the limits")
    }

    pub fn meter(&self) -> Meter {
        let clock = self.clone();
        Meter::new(u64::MAX, MEMORY_BYTES, Some(Arc::new(move |steps| clock.has_time_for(steps))))
    }
}
