//! What checking a job yields, as plain text for the layouts.

use crate::failure::{Failure, Status};
use crate::pairing::Job;

/// One item.
#[derive(Default)]
pub struct Line {
    pub(crate) name: String,
    /// The item as the certificate has it. For a gap, what is wrong.
    pub(crate) text: String,
    /// `None` for a definition.
    pub verdict: Option<&'static str>,
    /// Whether there is a theorem for it.
    pub passes: bool,
    /// The theorem's lower and upper bound.
    pub bounds: Option<(String, String)>,
    /// The families of rules that the verdict rests on, unless it is unknown.
    pub rules: Option<Vec<&'static str>>,
    /// What else there is to say, line by line.
    pub notes: Vec<String>,
}

impl Line {
    /// An item of the certificate, as yet with no verdict.
    pub fn given(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: text.into(), ..Self::default() }
    }

    /// Says that these names, which the item relies on, are not the built-in ones.
    pub fn warn_of_hidden(&mut self, names: &[&str]) {
        self.notes.extend(names.iter().map(|name| format!("warning: `{name}` is redefined, and is not the built-in")));
    }

    /// An item of the claims file that the certificate does not have.
    pub fn missing(name: &str) -> Self {
        Self::gap(name, "missing", "it is not in the certificate", Vec::new())
    }

    pub(crate) fn gap(name: &str, verdict: &'static str, why: &str, notes: Vec<String>) -> Self {
        Self { verdict: Some(verdict), notes, ..Self::given(name, &format!("{why}; run `numcert prove` again")) }
    }
}

/// The verdicts for a certificate that was accepted.
pub struct Report {
    /// Whether every item is a theorem and there is no gap.
    pub passes: bool,
    /// The items of the certificate, in order.
    pub lines: Vec<Line>,
    /// The items of the claims file that the certificate lacks, or has in another form.
    pub gaps: Vec<Line>,
}

impl Report {
    /// The certificate's items, less the goals that a gap of the same name stands in for.
    pub(crate) fn shown(&self) -> impl Iterator<Item = &Line> {
        let outdated: std::collections::BTreeSet<_> = self.gaps.iter().map(|gap| &gap.name).collect();
        self.lines.iter().filter(move |line| line.verdict.is_none() || !outdated.contains(&line.name))
    }

    /// The text of each definition.
    pub(crate) fn definitions(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().filter(|line| line.verdict.is_none()).map(|line| line.text.as_str())
    }

    /// The goals that are shown.
    pub(crate) fn current(&self) -> impl Iterator<Item = &Line> {
        self.shown().filter(|line| line.verdict.is_some())
    }
}

/// A job, and what came of it.
pub(crate) struct Checked<'a> {
    pub job: &'a Job,
    pub result: Result<Report, Failure>,
}

impl Checked<'_> {
    pub fn status(&self) -> Status {
        match &self.result {
            Ok(report) if report.passes => Status::Passed,
            Ok(_) => Status::NotProved,
            Err(failure) => failure.status,
        }
    }
}
