//! `numcert prove` and `numcert eval`.

use crate::common::Common;
use crate::input::{self, Inputs};
use crate::jobs::{self, Job, Manner};
use crate::status::{Failure, Status};
use crate::{files, folders};
use clap::Args;
use numcert_oracle::Claims;
use std::collections::BTreeSet;
use std::path::PathBuf;

const PROVE_EXAMPLES: &str = "\
Examples:
  numcert prove kernel.claims                writes kernel.cert, and reuses what is unchanged in it
  numcert prove proofs/ -q --timeout 10
  numcert prove kernel.claims --item tail --timeout 600
  echo 'claim c: exp(pi) > pi^e' | numcert prove -";

const EVAL_EXAMPLES: &str = "\
Examples:
  numcert eval 'exp(pi*sqrt(163))' --digits 40
  numcert eval 'exp(pi) > pi^e'
  numcert eval 'integral(exp(-x^2), x, 0, inf)' -o gauss.cert";

#[derive(Args)]
#[command(after_help = PROVE_EXAMPLES)]
pub struct Prove {
    /// The files to prove, folders of them, or - for standard input
    #[arg(value_name = "FILE.claims", required = true)]
    pub claims: Vec<PathBuf>,
    /// Search again for every item, even if the certificate has evidence for it
    #[arg(long)]
    pub fresh: bool,
    /// Prove just this item, and keep the evidence for the others; may be repeated
    #[arg(long, value_name = "NAME")]
    pub item: Vec<String>,
    /// Leave out what is proved
    #[arg(long, short)]
    pub quiet: bool,
    /// Where to write the certificate [default: beside the claims]
    #[arg(long, short, value_name = "FILE.cert")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
#[command(after_help = EVAL_EXAMPLES)]
pub struct Eval {
    /// An expression without variables, or a comparison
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

pub fn prove(arguments: &Prove) -> Result<Status, Failure> {
    let paths = paths(&arguments.claims)?;
    // Every file is read before any is proved, so that a mistake in the last does not wait for the first.
    let inputs = Inputs::default();
    let mut found = with_goals(&paths, &inputs)?;
    let place = if let [only] = &arguments.claims[..] { files::shown(only) } else { "the input".into() };
    input::vet_items(&arguments.item, &found.iter().map(|(_, claims)| claims).collect::<Vec<_>>(), &place)?;
    let (fresh, quiet, items) = (arguments.fresh, arguments.quiet, arguments.item.clone());
    let manner = Manner { fresh, quiet, items, has_summary: true, ..Manner::default() };
    found.retain(|(_, claims)| manner.count_in(claims) > 0);
    if arguments.output.is_some() && found.len() > 1 {
        return Err(Failure("-o names one certificate, and each claims file needs its own; leave it out".into()));
    }

    let sources: BTreeSet<_> = paths.iter().map(|path| files::resolved(path)).collect();
    let (mut jobs, mut outputs) = (Vec::new(), BTreeSet::new());
    for (path, claims) in found {
        let output = arguments.output.clone().or(files::certificate_beside(path));
        if let Some(output) = &output {
            let place = files::resolved(output);
            files::vet_output(output, sources.get(&place).map(PathBuf::as_path))?;
            inputs.protect_from(output)?;
            if !outputs.insert(place) {
                return Err(Failure(format!("two of the files would share the certificate {}", files::shown(output))));
            }
        }
        jobs.push(Job { name: Some(files::shown(path)), claims, output });
    }
    jobs::run(jobs, &arguments.common, manner)
}

/// The files that are named, and those under a folder that are not named as well.
fn paths(named: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let certificate_of = |path: &PathBuf| files::resolved(&path.with_extension("cert"));
    let mut seen: BTreeSet<_> = named.iter().filter(|path| !path.is_dir()).map(certificate_of).collect();
    let mut paths = Vec::new();
    for path in named {
        if path.is_dir() {
            let is_new = |path: &PathBuf| seen.insert(certificate_of(path));
            paths.extend(folders::claims_under(path)?.into_iter().filter(is_new));
        } else {
            paths.push(path.clone());
        }
    }
    Ok(paths)
}

/// A file of definitions alone is passed over, unless there is nothing else.
fn with_goals<'a>(paths: &'a [PathBuf], inputs: &Inputs) -> Result<Vec<(&'a PathBuf, Claims)>, Failure> {
    let mut found = Vec::new();
    for path in paths {
        let claims = inputs.read(path)?;
        if claims.items().is_empty() {
            return Err(input::no_goal(path));
        } else if !claims.goals().is_empty() {
            found.push((path, claims));
        }
    }
    if found.is_empty() { Err(input::no_goal(&paths[0])) } else { Ok(found) }
}

pub fn eval(arguments: &Eval) -> Result<Status, Failure> {
    let claims = Inputs::default().question(&arguments.expression, arguments.digits)?;
    arguments.output.iter().try_for_each(|output| files::vet_output(output, None))?;
    let job = Job { name: None, claims, output: arguments.output.clone() };
    jobs::run(vec![job], &arguments.common, Manner { fresh: true, ..Manner::default() })
}
