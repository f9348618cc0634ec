//! Proving claims, saving their certificates and printing the verdicts.

use crate::common::Common;
use crate::files;
use crate::input::has_goal;
use crate::report::{self, Line};
use crate::status::{Failure, Status};
use crate::summary::Summary;
use crate::terminal::{self, Interruption};
use numcert_cert_format::{FormatError, MAX_CERTIFICATE_BYTES};
use numcert_oracle::{Claims, Outcome, Run};
use serde_json::{Value, json};
use std::io::Write;
use std::path::{Path, PathBuf};

/// Some claims, and where their certificate goes.
pub struct Job {
    /// The file that they are from, if there is one.
    pub name: Option<String>,
    pub claims: Claims,
    pub output: Option<PathBuf>,
}

/// What is the same for all jobs of a run.
#[derive(Default)]
pub struct Manner {
    /// Search even for an item that the certificate has evidence for.
    pub fresh: bool,
    /// Leave out what is proved.
    pub quiet: bool,
    /// The only items to answer, or none for all.
    pub items: Vec<String>,
    /// Whether a long run ends with a summary.
    pub has_summary: bool,
    /// Results for the JSON that are known already.
    pub more_results: Vec<Value>,
}

impl Manner {
    pub fn count_in(&self, claims: &Claims) -> usize {
        if self.items.is_empty() {
            return claims.goals().len();
        }
        let names: std::collections::BTreeSet<_> = self.items.iter().collect();
        names.into_iter().filter(|name| has_goal(claims, name)).count()
    }
}

pub fn run(jobs: Vec<Job>, common: &Common, manner: Manner) -> Result<Status, Failure> {
    let (mut options, has_several) = (common.options(), jobs.len() > 1);
    (options.fresh, options.items) = (manner.fresh, manner.items.clone());
    let interruption = Interruption::watch(&options.cancelled);
    let total = jobs.iter().map(|job| manner.count_in(&job.claims)).sum();
    let (mut results, mut summary) = (Vec::new(), Summary::default());
    for Job { name, claims, output } in jobs {
        options.earlier = output.as_deref().and_then(files::read_certificate);
        let run = terminal::with_progress(&options.progress, total, || numcert_oracle::prove(claims, &options));
        if let Some(output) = &output {
            // Only a claims file says that its certificate is out of date.
            save(&run, output, interruption.status().is_some() || (name.is_none() && output.exists()))?;
        }
        if manner.fresh {
            note_old_evidence(&run);
        }
        let lines = report::lines(&run, &options);
        let heading = name.as_deref().filter(|_| has_several);
        if common.json {
            results.extend(lines.iter().map(Line::json).map(|mut result| {
                name.iter().for_each(|name| result["file"] = name.as_str().into());
                result
            }));
        } else {
            print(&lines, heading, manner.quiet)?;
        }
        summary.add(&run, heading);
        if interruption.status().is_some() {
            break;
        }
    }
    if common.json {
        results.extend(manner.more_results);
        report::deliver(&json!({"results": results}).to_string())?;
    } else if let Some(text) = summary.text(total).filter(|_| manner.has_summary) {
        report::deliver(&text)?;
    }
    Ok(interruption.status().unwrap_or(summary.status()))
}

fn print(lines: &[Line], heading: Option<&str>, quiet: bool) -> Result<(), Failure> {
    let shown: Vec<_> = lines.iter().filter(|line| !(quiet && line.is_proved())).map(Line::text).collect();
    if shown.is_empty() {
        return Ok(());
    }
    let heading = heading.map(|name| format!("{name}:\n")).unwrap_or_default();
    report::deliver(&format!("{heading}{}", shown.join("\n")))
}

fn note_old_evidence(run: &Run) {
    let mut kept = run.answers().iter().filter(|answer| answer.is_reused());
    if let Some(first) = kept.next() {
        let name = first.outcome().statement().name();
        let others = match kept.count() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        let _ = writeln!(std::io::stderr(), "note: no new evidence was found for {name}{others}, so the old is kept");
    }
}

/// With `needs_a_verdict`, a run that has decided nothing leaves the old certificate.
fn save(run: &Run, output: &Path, needs_a_verdict: bool) -> Result<(), Failure> {
    if needs_a_verdict && run.answers().iter().all(|answer| matches!(answer.outcome(), Outcome::Unknown(_))) {
        let _ = writeln!(std::io::stderr(), "note: nothing was decided, so {} is not written", files::shown(output));
        return Ok(());
    }
    let certificate = run.certificate();
    if certificate.len() > MAX_CERTIFICATE_BYTES {
        let advice = "split the claims between several files";
        return Err(Failure(format!("cannot write {}: {}; {advice}", files::shown(output), FormatError::TooLarge)));
    }
    files::write_atomically(output, &certificate)
}
