//! Results as JUnit XML: a suite for each file, with its definitions as its output, and a case for each item.

use crate::escape::xml;
use crate::report::{Checked, Line, Report};

struct Case {
    name: String,
    /// `failure` or `error`, then its type.
    problem: Option<(&'static str, &'static str)>,
    text: String,
}

fn item(line: &Line) -> Case {
    let bounds = line.bounds.iter().map(|(lower, upper)| format!("in [{lower}, {upper}]"));
    let text: Vec<_> = std::iter::once(line.text.clone()).chain(bounds).chain(line.notes.iter().cloned()).collect();
    let problem = (!line.passes).then(|| ("failure", line.verdict.unwrap_or_default()));
    Case { name: line.name.clone(), problem, text: text.join("\n") }
}

fn cases(checked: &Checked) -> Vec<Case> {
    match &checked.result {
        Ok(report) => report.current().chain(&report.gaps).map(item).collect(),
        Err(failure) => {
            vec![Case { name: checked.job.title(), problem: Some(("error", "file")), text: failure.message.clone() }]
        }
    }
}

fn counts<'a>(cases: impl Iterator<Item = &'a Case> + Clone) -> String {
    let count = |wanted| cases.clone().filter(|case| case.problem.is_some_and(|(tag, _)| tag == wanted)).count();
    format!(r#"tests="{}" failures="{}" errors="{}""#, cases.clone().count(), count("failure"), count("error"))
}

pub fn document(all: &[Checked]) -> String {
    let suites: Vec<_> = all.iter().map(|checked| (checked, cases(checked))).collect();
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_string(),
        format!(r#"<testsuites name="numcert-check" {}>"#, counts(suites.iter().flat_map(|(_, cases)| cases))),
    ];
    for (checked, cases) in &suites {
        let file = xml(&checked.job.title());
        lines.push(format!(r#"  <testsuite name="{file}" {}>"#, counts(cases.iter())));
        for Case { name, problem, text } in cases {
            let (name, message, text) = (xml(name), xml(text.lines().next().unwrap_or_default()), xml(text));
            let body = match problem {
                Some((tag, kind)) => format!(r#"<{tag} type="{kind}" message="{kind}: {message}">{text}</{tag}>"#),
                None => format!("<system-out>{text}</system-out>"),
            };
            lines.push(format!(r#"    <testcase classname="{file}" name="{name}">{body}</testcase>"#));
        }
        let given: Vec<_> = checked.result.iter().flat_map(Report::definitions).collect();
        if !given.is_empty() {
            lines.push(format!("    <system-out>{}</system-out>", xml(&given.join("\n"))));
        }
        lines.push("  </testsuite>".into());
    }
    lines.join("\n") + "\n</testsuites>\n"
}
