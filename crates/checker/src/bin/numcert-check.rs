//! The `numcert-check` program. Every verdict is decided here, and the word "proved" comes from a `Theorem` alone.
//! Options, finding files and laying out the results are left to `numcert_check_io`, which never sees evidence.

#![forbid(unsafe_code)]

use numcert_check_io::{Changes, Failure, Job, Language, Line, Plan, Report, in_parallel};
use numcert_checker::{Claims, Entry, Family, Limits, Outcome, Statement, Theorem, decode_text};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{collections::BTreeMap, process::ExitCode};

const LANGUAGE: Language<Claims> = Language { decode: decode_text, parse: Claims::parse, outline: Claims::outline };

/// The items of the job's claims file, if it has one.
fn goals(job: &Job) -> Result<Vec<Statement>, Failure> {
    let Some(file) = &job.claims else { return Ok(Vec::new()) };
    let goals = Statement::all_in(LANGUAGE.claims_in(file)?);
    if goals.is_empty() { Err(file.empty()) } else { Ok(goals) }
}

/// Each item of the certificate as it was checked, definitions included.
fn lines(claims: &Claims, outcomes: &[Outcome]) -> Vec<Line> {
    let mut lines: Vec<_> = claims.items().iter().map(|item| Line::given(&item.name, &item.text)).collect();
    for outcome in outcomes {
        let line = &mut lines[outcome.statement().index()];
        let bounds = outcome.theorem().and_then(Theorem::decimal_bounds);
        line.verdict = Some(outcome.verdict());
        line.passes = outcome.theorem().is_some();
        line.rules = outcome.rules().map(|rules| rules.iter().map(Family::name).collect());
        line.bounds = bounds.map(|(lower, upper)| (lower.into(), upper.into()));
        if let Outcome::Refuted(refutation) = outcome {
            line.notes = refutation.to_string().lines().map(String::from).collect();
        }
        if !matches!(outcome, Outcome::Unknown(_)) {
            line.warn_of_hidden(&outcome.statement().hidden_builtins());
        }
    }
    lines
}

fn examine(job: &Job, mut limits: Limits) -> Result<Report, Failure> {
    let goals = goals(job)?;
    let file = &job.certificate;
    let bytes = file.read()?;
    let entries = Entry::all_in(&bytes).map_err(|rejection| file.rejected(rejection))?;
    // Several items already have a thread each, and asking how many cores there are is not free.
    if entries.len() == 1 && bytes.len() > 1 << 12 {
        limits.threads = std::thread::available_parallelism().map_or(1, usize::from);
    }
    let outcomes = in_parallel(&entries, |entry| entry.check(limits)).map_err(|rejection| file.rejected(rejection))?;
    let claims = outcomes.first().ok_or_else(|| file.empty())?.statement().claims();
    let held: BTreeMap<_, _> = outcomes.iter().map(Outcome::statement).map(|held| (held.name(), held)).collect();
    let mut changes = Changes::default();
    let gap = |goal: &Statement| match held.get(goal.name()) {
        None => Some(Line::missing(goal.name())),
        Some(&old) if old == goal => None,
        Some(old) => Some(changes.explain(goal.name(), || [old, goal].map(|it| (it.text(), it.definitions())))),
    };
    let gaps: Vec<_> = goals.iter().filter_map(gap).collect();
    let passes = gaps.is_empty() && outcomes.iter().all(|outcome| outcome.theorem().is_some());
    Ok(Report { passes, lines: lines(claims, &outcomes), gaps })
}

fn limits(plan: &Plan) -> Result<Limits, String> {
    let mut limits = Limits::default();
    if let Some(work) = plan.work {
        limits.work = work;
        limits.work_per_byte = work;
    }
    limits.memory = plan.memory.unwrap_or(limits.memory);
    if let Some(names) = &plan.rules {
        limits.rules = names.parse().map_err(|error| format!("--rules: {error}"))?;
    }
    Ok(limits)
}

fn main() -> ExitCode {
    let failed = AtomicBool::new(false);
    let status = numcert_check_io::run(env!("CARGO_PKG_VERSION"), &LANGUAGE, limits, |&limits, job| {
        let result = examine(job, limits);
        failed.fetch_or(!result.as_ref().is_ok_and(|report| report.passes), Ordering::Relaxed);
        result
    });
    // Whatever becomes of the reports, a job that failed fails the run.
    status.max(failed.into_inner().into()).into()
}
