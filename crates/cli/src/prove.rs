//! `numcert prove` and `numcert eval`.

use crate::common::Common;
use crate::status::{Failure, Status};
use crate::{advice, files, report, terminal};
use clap::Args;
use numcert_cert_format::{FormatError, MAX_CERTIFICATE_BYTES};
use numcert_oracle::{Claims, Outcome, Run};
use serde_json::json;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

const PROVE_EXAMPLES: &str = "\
Examples:
  numcert prove kernel.claims                writes kernel.cert, and reuses what is unchanged in it
  numcert prove src/*.claims --timeout 10
  echo 'claim c: exp(pi) > pi^e' | numcert prove -";

const EVAL_EXAMPLES: &str = "\
Examples:
  numcert eval 'exp(pi*sqrt(163))' --digits 40
  numcert eval 'integral(exp(-x^2), x, 0, inf)' -o gauss.cert";

#[derive(Args)]
#[command(after_help = PROVE_EXAMPLES)]
pub struct Prove {
    /// The files to prove, or - for standard input
    #[arg(value_name = "FILE.claims", required = true)]
    pub claims: Vec<PathBuf>,
    /// Search again for every item, even if the certificate has evidence for it
    #[arg(long)]
    pub fresh: bool,
    /// Where to write the certificate [default: beside the claims]
    #[arg(long, short, value_name = "FILE.cert")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = EVAL_EXAMPLES)]
pub struct Eval {
    /// An expression without variables
    #[arg(allow_hyphen_values = true)]
    pub expression: String,
    /// How many significant digits to find
    #[arg(long, short, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: u32,
    /// Also write a certificate
    #[arg(long, short, value_name = "FILE.cert")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

/// One claims file, and where its certificate goes.
pub struct Job {
    pub name: Option<String>,
    pub claims: Claims,
    pub output: Option<PathBuf>,
}

pub fn prove(arguments: &Prove) -> Result<Status, Failure> {
    if arguments.output.is_some() && arguments.claims.len() > 1 {
        return Err(Failure("-o names one certificate, and each claims file needs its own; leave it out".into()));
    }
    // Every file is read before any is proved, so that a mistake in the last does not wait for the first.
    let (mut jobs, mut outputs) = (Vec::new(), Vec::new());
    for path in &arguments.claims {
        let claims = files::read_claims(path)?;
        let output = arguments.output.clone().or(files::certificate_beside(path));
        if let Some(output) = &output {
            arguments.claims.iter().try_for_each(|input| files::vet_output(output, Some(input)))?;
            let place = files::resolved(output);
            if outputs.contains(&place) {
                return Err(Failure(format!("two of the files would share the certificate {}", files::shown(output))));
            }
            outputs.push(place);
        }
        jobs.push(Job { name: Some(files::shown(path)), claims, output });
    }
    run(jobs, &arguments.common, !arguments.fresh)
}

pub fn eval(arguments: &Eval) -> Result<Status, Failure> {
    // Parsed alone first, so that it cannot bring items of its own and an error points into what was typed.
    let in_expression = |error| advice::misread("expression", &arguments.expression, &error);
    Claims::parse_expression(&arguments.expression, &[]).map_err(in_expression)?;
    let claims = Claims::parse(&format!("enclose value: {}\nto {} digits", arguments.expression, arguments.digits));
    arguments.output.iter().try_for_each(|output| files::vet_output(output, None))?;
    let job = Job { name: None, claims: claims.map_err(in_expression)?, output: arguments.output.clone() };
    run(vec![job], &arguments.common, false)
}

pub fn run(jobs: Vec<Job>, common: &Common, reuse: bool) -> Result<Status, Failure> {
    let (mut options, has_several) = (common.options(), jobs.len() > 1);
    terminal::cancel_on_interrupt(&options.cancelled);
    let total = jobs.iter().map(|job| job.claims.goals().len()).sum();
    let (mut results, mut statuses) = (Vec::new(), Vec::new());
    for Job { name, claims, output } in jobs {
        options.earlier = output.as_deref().filter(|_| reuse).and_then(files::read_certificate);
        let run = terminal::with_progress(&options.progress, total, || numcert_oracle::prove(claims, &options));
        let is_interrupted = options.cancelled.load(Ordering::Relaxed);
        output.as_deref().map_or(Ok(()), |output| save(&run, output, is_interrupted))?;
        let lines = report::lines(&run, &options);
        if common.json {
            results.extend(lines.iter().map(report::Line::json).map(|mut result| {
                name.iter().for_each(|name| result["file"] = name.as_str().into());
                result
            }));
        } else {
            let heading = name.filter(|_| has_several).map(|name| format!("{name}:"));
            report::print(
                &heading.into_iter().chain(lines.iter().map(report::Line::text)).collect::<Vec<_>>().join("\n"),
            );
        }
        statuses.push(status(&run));
        if options.cancelled.load(Ordering::Relaxed) {
            statuses.push(Status::Interrupted);
            break;
        }
    }
    if common.json {
        report::print(&json!({"results": results}).to_string());
    }
    let mut gravest_first = [Status::Interrupted, Status::Refuted, Status::Unknown].into_iter();
    Ok(gravest_first.find(|status| statuses.contains(status)).unwrap_or(Status::Proved))
}

/// An interrupted run that has finished nothing leaves the old certificate.
fn save(run: &Run, output: &Path, is_interrupted: bool) -> Result<(), Failure> {
    if is_interrupted && run.answers().iter().all(|answer| matches!(answer.outcome(), Outcome::Unknown(_))) {
        return Ok(());
    }
    let certificate = run.certificate();
    if certificate.len() > MAX_CERTIFICATE_BYTES {
        let advice = "split the claims between several files";
        return Err(Failure(format!("cannot write {}: {}; {advice}", files::shown(output), FormatError::TooLarge)));
    }
    files::write_atomically(output, &certificate)
}

fn status(run: &Run) -> Status {
    let mut outcomes = run.answers().iter().map(|answer| answer.outcome());
    if outcomes.clone().any(|outcome| matches!(outcome, Outcome::Refuted(_))) {
        Status::Refuted
    } else if outcomes.all(|outcome| outcome.theorem().is_some()) {
        Status::Proved
    } else {
        Status::Unknown
    }
}
