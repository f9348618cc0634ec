//! Sharing work among threads, so that what is counted does not depend on how many there are.

use super::account::Meter;
use super::collections::List;
use core::ops::Range;
use numcert_diagnostics::Reason;

/// Cuts `all` into runs of at most `longest`, and joins the results of `work` on each, in order.
///
/// The upper half of each cut gets an account of its own, whether or not it also gets a thread.
pub fn in_runs<T: Send, E: From<Reason> + Send>(
    all: Range<usize>,
    longest: usize,
    threads: usize,
    meter: &Meter,
    work: &(impl Fn(Range<usize>, &Meter) -> Result<List<T>, E> + Sync),
) -> Result<List<T>, E> {
    if all.len() <= longest {
        return work(all, meter);
    }
    let middle = all.start.midpoint(all.end);
    let lower = || in_runs(all.start..middle, longest, threads.div_ceil(2), meter, work);
    let upper = |fork: Meter| {
        let results = in_runs(middle..all.end, longest, threads / 2, &fork, work)?;
        Ok::<_, E>((results, fork))
    };
    let (lower, upper) = match threads {
        #[cfg(feature = "threads")]
        2.. => {
            let fork = meter.fork();
            side_by_side(lower, || upper(fork.clone()))
        }
        _ => (Ok(lower()?), upper(meter.fork())),
    };
    let mut results = lower?;
    let (more, fork) = upper?;
    results.lease.grow(meter.join(&fork)?)?;
    results.filled(more.into_iter().map(Ok))
}

/// Does both, on two threads if a second can be had.
#[cfg(feature = "threads")]
fn side_by_side<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    /// The deepest recursion fits in this.
    const STACK_BYTES: usize = 1 << 23;
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        let helper = builder.spawn_scoped(scope, &second);
        let result = first();
        match helper.map(|helper| helper.join()) {
            Ok(Ok(other)) => (result, other),
            Ok(Err(panic)) => std::panic::resume_unwind(panic),
            Err(_) => (result, second()),
        }
    })
}
