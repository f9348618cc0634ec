//! How a command ends.

/// Bad usage, or a file that cannot be read or written.
pub struct Failure(pub String);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Proved = 0,
    Refuted = 1,
    BadUsage = 2,
    Unknown = 3,
    /// What a shell reports for a program that Ctrl-C ended.
    Interrupted = 130,
    /// Likewise for SIGTERM.
    Terminated = 143,
}
