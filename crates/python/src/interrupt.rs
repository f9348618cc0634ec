//! Long work that neither holds the GIL nor ignores Ctrl-C.

use numcert_oracle::Options;
use pyo3::{exceptions::PyRuntimeError, prelude::*};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{sync::Arc, thread, time::Duration};

/// The checker's deepest recursion fits in this.
const STACK_BYTES: usize = 1 << 23;
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// Runs a search `interruptibly`, with this many seconds for each item.
pub fn searching<T: Send + 'static>(
    py: Python<'_>,
    timeout: f64,
    search: impl FnOnce(Options) -> T + Send + 'static,
) -> PyResult<T> {
    interruptibly(py, move |cancelled| {
        let mut options = Options::default();
        options.timeout = Duration::try_from_secs_f64(timeout).unwrap_or(Duration::MAX);
        options.cancelled = cancelled;
        search(options)
    })
}

/// Runs `work` on a thread of its own, while this one runs Python's signal handlers.
///
/// If a handler raises, the flag that `work` was given is set and the exception is returned at once. The work is left
/// to notice the flag, since one long multiplication cannot be cut short.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Arc<AtomicBool>) -> T + Send + 'static,
) -> PyResult<T> {
    let (cancelled, (sender, mut receiver)) = (Arc::<AtomicBool>::default(), mpsc::channel());
    let flag = cancelled.clone();
    thread::Builder::new()
        .name("numcert".into())
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(work(flag))))?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(BETWEEN_LOOKS)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("numcert panicked: a bug")),
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancelled.store(true, Ordering::Relaxed))?;
            }
        }
    }
}
