//! Ctrl-C, and a line of progress.

use numcert_oracle::Activity;
use signal_hook::{consts::SIGINT, flag};
use std::io::{IsTerminal, Write, stderr};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, atomic::AtomicBool};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(500);
/// Short enough not to wrap, which would defeat the erasing.
const LINE_WIDTH: usize = 60;

/// The first Ctrl-C sets the flag, and a second ends the program. If that cannot be arranged, the first does.
pub fn cancel_on_interrupt(cancelled: &Arc<AtomicBool>) {
    let _ = flag::register_conditional_default(SIGINT, cancelled.clone())
        .and_then(|_| flag::register(SIGINT, cancelled.clone()));
}

/// Runs `work`. If it takes a while and standard error is a terminal, shows how many of `total` items are done.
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
            let seconds = start.elapsed().as_secs();
            let line = format!("{} of {total} done, {seconds} s: {names}", progress.finished());
            let _ = write!(stderr(), "\r{line:LINE_WIDTH$.LINE_WIDTH$}");
            // Two more for the `^C` that the terminal echoes.
            erase = format!("\r{}\r", " ".repeat(LINE_WIDTH + 2));
        }
        let _ = write!(stderr(), "{erase}");
    };
    std::thread::scope(|scope| {
        let _working = working;
        let _ = std::thread::Builder::new().spawn_scoped(scope, show);
        work()
    })
}
