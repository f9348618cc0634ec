//! The count of verdicts that ends a long run.

use crate::status::Status;
use numcert_oracle::{Outcome, Run};

/// The verdicts of a run of up to this many items are still on the screen when it ends.
const SHORT_RUN: usize = 10;
const MAX_NAMES: usize = 5;

#[derive(Default)]
pub struct Summary {
    proved: usize,
    refuted: Vec<String>,
    unknown: Vec<String>,
}

impl Summary {
    /// `file` is given if there are several.
    pub fn add(&mut self, run: &Run, file: Option<&str>) {
        for outcome in run.answers().iter().map(|answer| answer.outcome()) {
            let name = outcome.statement().name();
            let name = file.map_or(name.into(), |file| format!("{name} ({file})"));
            match outcome {
                Outcome::Proved(_) => self.proved += 1,
                Outcome::Refuted(_) => self.refuted.push(name),
                _ => self.unknown.push(name),
            }
        }
    }

    pub fn status(&self) -> Status {
        if !self.refuted.is_empty() {
            Status::Refuted
        } else if !self.unknown.is_empty() {
            Status::Unknown
        } else {
            Status::Proved
        }
    }

    /// For a run that was to answer `total` items. It may have been stopped before the last file.
    pub fn text(&self, total: usize) -> Option<String> {
        if total <= SHORT_RUN {
            return None;
        }
        let mut lines = vec![String::new()];
        for (verdict, names) in [("refuted", &self.refuted), ("unknown", &self.unknown)] {
            let (first, others) = names.split_at(names.len().min(MAX_NAMES));
            let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
            lines.extend((!names.is_empty()).then(|| format!("items {verdict}: {}{more}", first.join(", "))));
        }
        let (proved, refuted, unknown) = (self.proved, self.refuted.len(), self.unknown.len());
        let unreached = match total - proved - refuted - unknown {
            0 => String::new(),
            count => format!(", {count} not reached"),
        };
        lines.push(format!("{total} items: {proved} proved, {refuted} refuted, {unknown} unknown{unreached}"));
        Some(lines.join("\n"))
    }
}
