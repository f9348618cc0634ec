//! Using every core.

use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering};
use std::sync::{LazyLock, OnceLock};
use std::thread::{self, Scope};

/// The checker's deepest recursion fits in this.
const STACK_BYTES: usize = 1 << 23;

/// The cores that no thread is using. Files and their items draw on the one count, so the threads do not
/// multiply, and a large file takes over those that the small ones leave.
static SPARE_CORES: LazyLock<AtomicIsize> =
    LazyLock::new(|| AtomicIsize::new(thread::available_parallelism().map_or(1, usize::from).cast_signed() - 1));

/// Does `work` on each item. The result is that of doing them in order, up to the first error.
pub fn in_parallel<T: Sync, R: Send + Sync, E: Send + Sync>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    let step = |index: usize| results[index].get_or_init(|| work(&items[index])).is_ok();
    let queue = Queue { next: AtomicUsize::new(0), length: items.len(), step: &step };
    let lent = thread::scope(|scope| {
        let hired = queue.drain(scope);
        // This thread now only waits, so its core is free meanwhile.
        hired.then(|| SPARE_CORES.fetch_add(1, Ordering::Relaxed)).is_some()
    });
    if lent {
        SPARE_CORES.fetch_sub(1, Ordering::Relaxed);
    }
    results.into_iter().zip(items).map(|(result, item)| result.into_inner().unwrap_or_else(|| work(item))).collect()
}

fn take_core() -> bool {
    SPARE_CORES.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |spare| (spare > 0).then(|| spare - 1)).is_ok()
}

struct Queue<'a> {
    next: AtomicUsize,
    length: usize,
    /// Does one item, and says whether to go on.
    step: &'a (dyn Fn(usize) -> bool + Sync),
}

impl Queue<'_> {
    /// Works until nothing is left, and says whether it started another thread to help.
    fn drain<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>) -> bool {
        let mut hired = false;
        while let index = self.next.fetch_add(1, Ordering::Relaxed)
            && index < self.length
        {
            if index + 1 < self.length && take_core() {
                let help = move || {
                    self.drain(scope);
                    SPARE_CORES.fetch_add(1, Ordering::Relaxed);
                };
                hired |= thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, help).is_ok();
            }
            if !(self.step)(index) {
                self.next.store(self.length, Ordering::Relaxed);
            }
        }
        hired
    }
}
