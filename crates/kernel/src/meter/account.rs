//! What one item has left to spend.

use alloc::sync::Arc;
use core::fmt;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use numcert_diagnostics::Reason;

const NO_WORK: Reason = Reason::Limit("work");
const NO_MEMORY: Reason = Reason::Limit("memory");
const STEPS_PER_LOOK: u64 = 1 << 18;

/// The result of an operation that is refused at a limit, or outside its domain.
pub type Paid<T> = Result<T, Reason>;

/// Is asked now and then whether to go on, and is told the steps of the operation that comes next.
pub type Watcher = Arc<dyn Fn(u64) -> bool + Send + Sync>;

/// A handle on an account. Only one thread uses an account at a time, so the counts are the same on every machine.
#[derive(Clone)]
pub struct Meter(Arc<Account>);

struct Account {
    /// The steps and the bytes that it started with.
    work: u64,
    memory: u64,
    work_left: Counter,
    held: Counter,
    /// The most that has been held at one time.
    peak: Counter,
    watcher: Option<Watcher>,
}

/// Two halves, because not every processor has atomics of 64 bits.
#[derive(Default)]
struct Counter([AtomicU32; 2]);

impl Counter {
    fn get(&self) -> u64 {
        u64::from(self.0[1].load(Relaxed)) << 32 | u64::from(self.0[0].load(Relaxed))
    }

    #[allow(clippy::cast_possible_truncation, reason = "a cast takes the low half")]
    fn set(&self, value: u64) {
        self.0[0].store(value as u32, Relaxed);
        self.0[1].store((value >> 32) as u32, Relaxed);
    }
}

impl Meter {
    pub fn new(work: u64, memory: u64, watcher: Option<Watcher>) -> Self {
        let [work_left, held, peak] = <[Counter; 3]>::default();
        work_left.set(work);
        Self(Arc::new(Account { work, memory, work_left, held, peak, watcher }))
    }

    /// A new account that starts as this one did, and has the same watcher.
    pub fn alike(&self) -> Self {
        Self::new(self.0.work, self.0.memory, self.0.watcher.clone())
    }

    pub fn work_done(&self) -> u64 {
        self.0.work - self.0.work_left.get()
    }

    /// Gives `attempt` at most this many steps. `None` if they were not enough.
    ///
    /// It may then have stopped at any `?`, so whatever it changes must be valid at each of them.
    pub fn within<T, E>(&self, steps: u64, attempt: impl FnOnce() -> Result<T, E>) -> Result<Option<T>, E> {
        let reserve = self.0.work_left.get().saturating_sub(steps);
        self.owe(reserve);
        let result = attempt();
        let unused = self.0.work_left.get();
        self.0.work_left.set(unused + reserve);
        if unused == 0 && reserve > 0 { Ok(None) } else { result.map(Some) }
    }

    /// Pays for a step before it is taken.
    #[inline]
    pub(crate) fn spend(&self, steps: u64) -> Paid<()> {
        let left = self.0.work_left.get();
        if steps >= left % STEPS_PER_LOOK {
            self.foresee(steps)?;
        }
        self.0.work_left.set(left - steps);
        Ok(())
    }

    /// Refuses at once what would only run out after a long time.
    #[cold]
    pub(crate) fn foresee(&self, steps: u64) -> Paid<()> {
        if steps >= self.0.work_left.get() {
            self.0.work_left.set(0);
            return Err(NO_WORK);
        }
        match &self.0.watcher {
            Some(allows) if !allows(steps) => Err(NO_WORK),
            _ => Ok(()),
        }
    }

    /// Pays for a short step that cannot fail. If it was one too many, the next `spend` fails.
    pub(crate) fn owe(&self, steps: u64) {
        self.0.work_left.set(self.0.work_left.get().saturating_sub(steps));
    }

    /// Tests that there is room for this many bytes while one operation lasts.
    pub(crate) fn hold(&self, bytes: u64) -> Paid<()> {
        let total = self.0.held.get().saturating_add(bytes);
        if total >= self.0.memory {
            return Err(NO_MEMORY);
        }
        self.0.peak.set(total.max(self.0.peak.get()));
        Ok(())
    }

    pub(crate) fn lease(&self, bytes: u64) -> Paid<Lease> {
        let mut lease = Lease::empty(self);
        lease.grow(bytes)?;
        Ok(lease)
    }

    /// An account for another thread, with all that is left here.
    pub(super) fn fork(&self) -> Self {
        let memory = self.0.memory.saturating_sub(self.0.held.get());
        Self::new(self.0.work_left.get(), memory, self.0.watcher.clone())
    }

    /// Counts what a fork did as if it were done here and now. Returns the bytes that it still holds.
    pub(super) fn join(&self, fork: &Self) -> Paid<u64> {
        self.hold(fork.0.peak.get())?;
        self.owe(fork.work_done());
        self.spend(0)?;
        Ok(fork.0.held.get())
    }
}

/// Bytes that count as held until this is dropped. It lies beside whatever takes them up.
pub struct Lease {
    pub meter: Meter,
    bytes: u64,
}

impl Lease {
    pub fn empty(meter: &Meter) -> Self {
        Self { meter: meter.clone(), bytes: 0 }
    }

    pub fn grow(&mut self, bytes: u64) -> Paid<()> {
        self.meter.hold(bytes)?;
        self.meter.0.held.set(self.meter.0.held.get() + bytes);
        self.bytes += bytes;
        Ok(())
    }

    pub fn shrink(&mut self, bytes: u64) {
        let held = &self.meter.0.held;
        held.set(held.get().saturating_sub(bytes));
        self.bytes = self.bytes.saturating_sub(bytes);
    }
}

impl fmt::Debug for Lease {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes", self.bytes)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.shrink(self.bytes);
    }
}
