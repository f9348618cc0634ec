//! The time and the threads that one item may take.

use crate::activity::Activity;
use crate::caches::free_when_this_thread_ends;
use crate::series::Planner;
use numcert_kernel::meter::Meter;
use numcert_kernel::term::{Context, ZeroTest};
use numcert_rules::exact::Forms;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Half as much again as the checker allows.
const MEMORY_BYTES: u64 = 3 << 28;

#[derive(Clone)]
pub struct Clock {
    deadline: Arc<Mutex<Option<Instant>>>,
    /// How many threads the running items may use, or 0 for one on each core.
    threads: usize,
    cancelled: Arc<AtomicBool>,
    /// Where the item's progress is shown, and its name there.
    activity: Option<(Arc<Activity>, Arc<str>)>,
    /// All the contexts of the item add to its plan.
    pub planner: Planner,
}

impl Clock {
    pub fn start(timeout: Duration, cancelled: Arc<AtomicBool>) -> Self {
        free_when_this_thread_ends();
        Self {
            deadline: Arc::new(Mutex::new(Instant::now().checked_add(timeout))),
            threads: 1,
            cancelled,
            activity: None,
            planner: Planner::default(),
        }
    }

    /// The item shares this many threads with the others that are running.
    pub fn among(self, activity: &Arc<Activity>, name: &str, threads: usize) -> Self {
        Self { threads, activity: Some((activity.clone(), name.into())), ..self }
    }

    /// Asking the system takes a while, so this is only for work that is already long.
    pub fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from));
        let all = if self.threads > 0 { self.threads } else { cores() };
        let items = self.activity.as_ref().map_or(1, |(activity, _)| activity.running().len());
        (all / items.max(1)).max(1)
    }

    /// Says how far the item has come.
    pub fn note(&self, text: impl FnOnce() -> String) {
        if let Some((activity, name)) = &self.activity {
            activity.note(name, text());
        }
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
        Context::new(&meter, Forms::new(&meter).boxed(), self.planner.clone())
            .expect("a new context is within the limits")
    }

    pub fn meter(&self) -> Meter {
        let clock = self.clone();
        Meter::new(u64::MAX, MEMORY_BYTES, Some(Arc::new(move |steps| clock.has_time_for(steps))))
    }
}
