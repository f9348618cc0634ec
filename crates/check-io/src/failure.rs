//! Exit statuses, and the failures that leave no verdicts.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Passed = 0,
    NotProved = 1,
    BadUsage = 2,
}

/// Why there are no verdicts to report.
pub struct Failure {
    pub(crate) status: Status,
    pub(crate) message: String,
}

impl Failure {
    pub(crate) fn not_proved(message: String) -> Self {
        Self { status: Status::NotProved, message }
    }

    pub(crate) fn bad_usage(message: String) -> Self {
        Self { status: Status::BadUsage, message }
    }
}
