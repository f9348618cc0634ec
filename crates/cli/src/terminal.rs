//! Ctrl-C, and a line of progress.

use crate::status::Status;
use numcert_oracle::Activity;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;
use std::io::{IsTerminal, Write, stderr};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(500);
/// For a terminal that does not tell its width.
const NARROW: usize = 40;
const WIDEST: usize = 100;
/// The `^C` that the terminal echoes must not wrap the line either, which would defeat the erasing.
const ECHO: usize = 2;

/// Whether a signal has asked the search to stop.
pub struct Interruption {
    cancelled: Arc<AtomicBool>,
    terminated: Arc<AtomicBool>,
}

impl Interruption {
    /// Ctrl-C and SIGTERM set the flag. If that cannot be arranged, they end the program.
    ///
    /// A second Ctrl-C ends it too. A second SIGTERM does not, since `timeout` and its like send two at once.
    pub fn watch(cancelled: &Arc<AtomicBool>) -> Self {
        let terminated = Arc::<AtomicBool>::default();
        let _ = flag::register_conditional_default(SIGINT, cancelled.clone())
            .and_then(|_| flag::register(SIGINT, cancelled.clone()));
        let _ = flag::register(SIGTERM, terminated.clone()).and_then(|_| flag::register(SIGTERM, cancelled.clone()));
        Self { cancelled: cancelled.clone(), terminated }
    }

    pub fn status(&self) -> Option<Status> {
        if !self.cancelled.load(Ordering::SeqCst) {
            return None;
        }
        Some(if self.terminated.load(Ordering::SeqCst) { Status::Terminated } else { Status::Interrupted })
    }
}

/// Asked for each line, since a window can be resized. `stty` spares this crate an `ioctl` and its `unsafe`.
fn columns() -> usize {
    let answer = Command::new("stty").arg("size").stdin(stderr()).stderr(Stdio::null()).output().ok();
    let measured =
        answer.and_then(|answer| String::from_utf8(answer.stdout).ok()?.split_whitespace().nth(1)?.parse().ok());
    let declared = || std::env::var("COLUMNS").ok()?.parse().ok();
    measured.filter(|&columns| columns > 0).or_else(declared).unwrap_or(NARROW).min(WIDEST)
}

/// Runs `work`. If it takes a while and standard error is a terminal, shows what is being worked on, and how many of
/// `total` items are done, unless that is 0.
pub fn with_progress<T>(progress: &Activity, total: usize, work: impl FnOnce() -> T) -> T {
    if !stderr().is_terminal() {
        return work();
    }
    let (start, (working, done)) = (Instant::now(), channel::<()>());
    let show = move || {
        let mut erase = String::new();
        while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
            let noted = |name: String| progress.note_on(&name).map_or(name.clone(), |note| format!("{name} ({note})"));
            let names = progress.running().into_iter().map(noted).collect::<Vec<_>>().join(", ");
            let count = if total > 0 { format!("{} of {total} done, ", progress.finished()) } else { String::new() };
            let line = format!("{count}{} s: {names}", start.elapsed().as_secs());
            let width = columns().saturating_sub(ECHO + 1);
            let _ = write!(stderr(), "\r{line:width$.width$}");
            erase = format!("\r{}\r", " ".repeat(width + ECHO));
        }
        let _ = write!(stderr(), "{erase}");
    };
    std::thread::scope(|scope| {
        let _working = working;
        let _ = std::thread::Builder::new().spawn_scoped(scope, show);
        work()
    })
}
