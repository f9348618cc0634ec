//! Results as one JSON object.

use crate::escape::json as quoted;
use crate::failure::{Failure, Status};
use crate::report::{Checked, Line, Report};

/// Each name, with its value already in JSON.
type Fields = Vec<(&'static str, String)>;

fn object(fields: Fields) -> String {
    format!("{{{}}}", fields.iter().map(|(name, value)| format!("\"{name}\": {value}")).collect::<Vec<_>>().join(", "))
}

fn array(values: impl Iterator<Item = String>) -> String {
    format!("[{}]", values.collect::<Vec<_>>().join(", "))
}

fn result(line: &Line, text_field: &'static str) -> Fields {
    let mut fields = vec![("name", quoted(&line.name)), ("verdict", quoted(line.verdict.unwrap_or_default()))];
    fields.extend(line.bounds.iter().flat_map(|(lower, upper)| [("lower", quoted(lower)), ("upper", quoted(upper))]));
    fields.extend(line.rules.iter().map(|names| ("rules", array(names.iter().map(|name| quoted(name))))));
    fields.push((text_field, quoted(&line.text)));
    if !line.notes.is_empty() {
        fields.push(("notes", array(line.notes.iter().map(|note| quoted(note)))));
    }
    fields
}

fn results(report: &Report) -> impl Iterator<Item = Fields> {
    report.current().map(|line| result(line, "statement")).chain(report.gaps.iter().map(|gap| result(gap, "reason")))
}

fn definitions(report: &Report) -> (&'static str, String) {
    ("definitions", array(report.definitions().map(quoted)))
}

pub fn report(report: &Report) -> String {
    object(vec![("results", array(results(report).map(object))), definitions(report)])
}

pub fn failure(failure: &Failure) -> String {
    object(vec![("results", "[]".into()), ("error", quoted(&failure.message))])
}

pub fn batch(all: &[Checked]) -> String {
    let (mut items, mut files) = (Vec::new(), Vec::new());
    for checked in all {
        let file = ("file", quoted(&checked.job.title()));
        let detail = match &checked.result {
            Ok(report) => {
                items.extend(results(report).map(|fields| [vec![file.clone()], fields].concat()));
                definitions(report)
            }
            Err(failure) => ("error", quoted(&failure.message)),
        };
        let certificate = ("certificate", quoted(&checked.job.certificate.to_string()));
        files.push(vec![file, certificate, ("passed", (checked.status() == Status::Passed).to_string()), detail]);
    }
    object(vec![("results", array(items.into_iter().map(object))), ("files", array(files.into_iter().map(object)))])
}
