//! The arguments, and the two uses: to prove a bound, and to check that a certificate is about today's source.

use super::finding::Finding;
use crate::common::Common;
use crate::import::{Source, vet_claims_output};
use crate::status::{Failure, Status};
use crate::{files, report, terminal};
use clap::Args;
use numcert_cert_format::{FormatError, MAX_CERTIFICATE_BYTES};
use numcert_checker::{Limits, Rejection, require};
use numcert_import::{Draft, Import, factor, search, size};
use numcert_oracle::{Answer, Options, Outcome, Run};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert ulp expf.c --function expf --against 'exp(x)' --on '[-103, 88.7]'
  numcert ulp expf.c --function expf --against 'exp(x)' --on '[-103, 88.7]' --bound 0.51 -o expf.claims
  numcert ulp expf.c --function expf --against 'exp(x)' --on '[-103, 88.7]' --bound 0.51 -o expf.claims --check
  numcert ulp log.c log_data.c --function log --against 'log(x)' --on '(0, inf]' -- -I include
  numcert ulp rosa.fpcore --function doppler1 --absolute";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Ulp {
    #[command(flatten)]
    pub source: Source,
    /// What the function stands for, such as 'exp(x)'
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub against: Option<String>,
    /// Test this bound [default: find the least that can be proved]
    #[arg(long, value_name = "N", value_parser = factor)]
    pub bound: Option<String>,
    /// Bound the absolute error, and not the error in ulps
    #[arg(long)]
    pub absolute: bool,
    /// Write the claims, and the certificate beside them
    #[arg(long, short, value_name = "FILE.claims")]
    pub output: Option<PathBuf>,
    /// Search for nothing and write nothing: fail unless that certificate proves the bound for the source as it is now
    #[arg(long, requires_all = ["bound", "output"])]
    pub check: bool,
    #[command(flatten)]
    pub common: Common,
}

pub fn ulp(arguments: &Ulp) -> Result<Status, Failure> {
    if let Some(output) = &arguments.output {
        vet_claims_output(output)?;
        files::vet_output(&output.with_extension("cert"), None)?;
    }
    let is_fpcore = arguments.source.file.extension().is_some_and(|extension| extension == "fpcore");
    if arguments.source.on.is_empty() && !is_fpcore {
        return Err(Failure("give the range of the input, as in --on '[-1, 1]'".into()));
    }
    let import = arguments.source.import()?;
    let draft =
        Draft::new(&import, arguments.against.as_deref(), &arguments.source.on, arguments.absolute).map_err(Failure)?;
    let mut finding = blank(arguments, &import, &draft);
    let mut options = arguments.common.options();
    let interruption = terminal::Interruption::watch(&options.cancelled);
    match (arguments.check, &arguments.bound, &arguments.output) {
        (true, Some(bound), Some(output)) => check(&draft, bound, &output.with_extension("cert"), &mut finding)?,
        _ => {
            options.earlier =
                arguments.output.as_ref().and_then(|output| files::read_certificate(&output.with_extension("cert")));
            terminal::with_progress(&options.progress, 1, || measure(arguments, &draft, &options, &mut finding))?;
        }
    }
    if finding.status() == Status::Unknown {
        finding.notes.extend(import.gaps);
    }
    report::deliver(&if arguments.common.json { finding.json().to_string() } else { finding.text() })?;
    Ok(interruption.status().unwrap_or(finding.status()))
}

fn blank(arguments: &Ulp, import: &Import, draft: &Draft) -> Finding {
    let tested = import.tested.map(|count| format!("the import matches the compiled function on {count} inputs"));
    Finding {
        name: format!("{}_error", import.name),
        verdict: "unknown",
        is_absolute: arguments.absolute,
        upper: None,
        worst: None,
        variables: draft.variables.clone(),
        reason: None,
        notes: tested.into_iter().chain(import.presumption.clone()).collect(),
        fields: import.tested.map(|count| ("tested", count.into())).into_iter().collect(),
    }
}

fn measure(arguments: &Ulp, draft: &Draft, options: &Options, finding: &mut Finding) -> Result<(), Failure> {
    let (worst, attempt) = search(draft, arguments.bound.as_deref(), options).map_err(Failure)?;
    finding.worst = worst;
    let (bound, run) = match attempt {
        Ok(attempt) => attempt,
        Err(reason) => {
            finding.reason = Some(reason);
            return Ok(());
        }
    };
    let answer = &run.answers()[0];
    (finding.verdict, finding.reason) = (answer.outcome().verdict(), answer.reason().map(String::from));
    finding.fields.extend(answer.outcome().rules().map(|rules| ("rules", report::rule_names(rules))));
    if answer.outcome().theorem().is_none() {
        note_counterexample(answer, options, finding);
        return Ok(());
    }
    if let Some(output) = &arguments.output {
        save(&draft.text(&bound), &run, output, finding)?;
    }
    finding.upper = Some(bound);
    Ok(())
}

/// The prover's counterexample may be worse than any that the search found.
fn note_counterexample(answer: &Answer, options: &Options, finding: &mut Finding) {
    let Outcome::Refuted(refutation) = answer.outcome() else { return };
    let point: Option<Vec<f64>> = refutation.point().iter().map(|(_, value)| value.parse().ok()).collect();
    match (&mut finding.worst, answer.error_at_the_counterexample(options).zip(point)) {
        (Some(worst), Some((error, point))) if size(&error) > size(&worst.reached) => {
            (worst.reached, worst.point) = (error, point);
        }
        (Some(_), Some(_)) => {}
        _ => _ = finding.notes.splice(..0, refutation.to_string().lines().map(String::from)),
    }
}

/// Only a proved bound is written, so a failure leaves the last good pair of files.
fn save(claims: &str, run: &Run, output: &Path, finding: &mut Finding) -> Result<(), Failure> {
    let (certificate, beside) = (run.certificate(), output.with_extension("cert"));
    if certificate.len() > MAX_CERTIFICATE_BYTES {
        return Err(Failure(format!(
            "cannot write {}: {}; split the range",
            files::shown(&beside),
            FormatError::TooLarge
        )));
    }
    files::write_atomically(output, claims.as_bytes())?;
    files::write_atomically(&beside, &certificate)?;
    finding.notes.push(format!("wrote {} and {}", files::shown(output), files::shown(&beside)));
    Ok(())
}

fn check(draft: &Draft, bound: &str, certificate: &Path, finding: &mut Finding) -> Result<(), Failure> {
    draft.claims(bound).map_err(Failure)?;
    let (name, advice) = (files::shown(certificate), "run this command again without --check");
    let outcome =
        files::read_certificate(certificate).map(|bytes| require(&bytes, &draft.text(bound), Limits::default()));
    (finding.verdict, finding.reason) = match outcome {
        Some(Ok(theorems)) => {
            finding.upper = Some(bound.into());
            finding.fields.push(("rules", report::rule_names(theorems[0].rules())));
            ("proved", None)
        }
        None => ("missing", Some(format!("{name} cannot be read; {advice}"))),
        Some(Err(Rejection::Missing { .. })) => {
            ("missing", Some(format!("{name} is about another function; {advice}")))
        }
        Some(Err(Rejection::Stale { .. })) => {
            ("stale", Some(format!("{name} is about other code, or another bound or range; {advice}")))
        }
        Some(Err(rejection)) => ("rejected", Some(format!("{name}: {rejection}"))),
    };
    Ok(())
}
