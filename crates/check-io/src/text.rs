//! Results for a person.

use crate::failure::Status;
use crate::report::{Checked, Line, Report};

/// Where the lines under an item start.
const INDENT: &str = "           ";

fn item(line: &Line, text: &str) -> Vec<String> {
    let bounds = line.bounds.iter().map(|(lower, upper)| format!("{INDENT}in [{lower}, {upper}]"));
    let notes = line.notes.iter().map(|note| format!("{INDENT}{note}"));
    let head = format!("{:8} {text}", line.verdict.unwrap_or("given"));
    std::iter::once(head).chain(bounds).chain(notes).collect()
}

/// When `quiet`, only the items that fail.
pub fn report(report: &Report, quiet: bool) -> Vec<String> {
    let shown = report.shown().filter(|line| !quiet || (line.verdict.is_some() && !line.passes));
    let gaps = report.gaps.iter().flat_map(|gap| item(gap, &format!("{}: {}", gap.name, gap.text)));
    shown.flat_map(|line| item(line, &line.text)).chain(gaps).collect()
}

pub fn batch(all: &[Checked], quiet: bool) -> String {
    let mut lines = Vec::new();
    for checked in all.iter().filter(|checked| !quiet || checked.status() != Status::Passed) {
        let mark = if checked.status() == Status::Passed { "ok" } else { "FAILED" };
        let alone = if checked.job.claims.is_none() { " (alone, with no claims file)" } else { "" };
        lines.push(format!("{mark} {}{alone}", checked.job.title()));
        let body = match &checked.result {
            Ok(result) => report(result, quiet),
            Err(failure) => format!("error: {}", failure.message).lines().map(String::from).collect(),
        };
        lines.extend(body.iter().map(|line| format!("  {line}")));
    }
    let passed = all.iter().filter(|checked| checked.status() == Status::Passed).count();
    lines.push(format!("files: {passed} passed, {} failed", all.len() - passed));
    lines.join("\n")
}
