//! The command line.

use crate::escape::printable;
use crate::failure::Failure;
use crate::files::{is_certificate, is_claims};
use std::{ffi::OsString, path::PathBuf};

pub const USAGE: &str = "\
Checks numcert certificates in exact arithmetic, and prints the theorems that they establish.

Usage: numcert-check FILE.cert [--claims FILE.claims] [OPTIONS]
       numcert-check PATH... [OPTIONS]

A PATH that is NAME.claims must be proved by the NAME.cert beside it. A folder stands for all the claims files
under it. Any other PATH is a certificate, which is checked alone.

  --claims FILE       Also demand that the one certificate proves every item of this file; - is standard input
  --json              Print one JSON object
  --junit FILE        Also write a JUnit XML report
  --shard I/N         Check only the Ith of N shares of the files, counted from 1
  --quiet, -q         Leave out what passes
  --rules NAME,NAME   Reject an item that needs any other family of rules; the core is always allowed
  --max-work STEPS    The limit on work for each item; a step is roughly a nanosecond
  --max-memory BYTES  The limit on memory for each item

Exit status: 0 if everything is proved; 1 if a certificate is rejected, stale or not beside its claims, or an item
is not proved; 2 for bad usage or a file that cannot be read or written.";

/// Share number `index`, counted from 0, of `count`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

#[derive(Default)]
pub struct Options {
    pub paths: Vec<PathBuf>,
    pub claims: Option<PathBuf>,
    pub junit: Option<PathBuf>,
    pub shard: Option<Shard>,
    pub work: Option<u64>,
    pub memory: Option<u64>,
    pub rules: Option<String>,
    pub json: bool,
    pub quiet: bool,
}

/// What a command line asks for.
pub enum Request {
    Help,
    Version,
    Check(Options),
}

impl Request {
    pub fn parse(arguments: &[OsString]) -> Result<Self, Failure> {
        Self::read(arguments).map_err(|problem| Failure::bad_usage(format!("{}\n\n{USAGE}", printable(&problem))))
    }

    fn read(arguments: &[OsString]) -> Result<Self, String> {
        let mut options = Options::default();
        let (mut wants_help, mut wants_version) = (false, false);
        let mut arguments = arguments.iter();
        while let Some(argument) = arguments.next() {
            let text = argument.to_string_lossy();
            let (flag, attached) = text.split_once('=').map_or((&*text, None), |(flag, value)| (flag, Some(value)));
            let mut any_value = || {
                let next = || arguments.next().filter(|next| !is_flag(next)).cloned();
                attached.map(OsString::from).or_else(next).ok_or(format!("{flag} needs a value"))
            };
            let mut value = || match any_value()? {
                value if value.is_empty() => Err(format!("{flag} needs a value")),
                value => Ok(value),
            };
            match (flag, attached) {
                ("--", None) => options.paths.extend(arguments.by_ref().map(PathBuf::from)),
                ("--help" | "-h", None) => wants_help = true,
                ("--version" | "-V", None) => wants_version = true,
                ("--json", None) => options.json = true,
                ("--quiet" | "-q", None) => options.quiet = true,
                ("--claims", _) => set_once(&mut options.claims, flag, value()?.into())?,
                ("--junit", _) => set_once(&mut options.junit, flag, report_path(value()?.into())?)?,
                ("--shard", _) => set_once(&mut options.shard, flag, shard(&value()?.to_string_lossy())?)?,
                // An empty list allows the core alone.
                ("--rules", _) => set_once(&mut options.rules, flag, any_value()?.to_string_lossy().into())?,
                ("--max-work", _) => set_once(&mut options.work, flag, limit(flag, &value()?)?)?,
                ("--max-memory", _) => set_once(&mut options.memory, flag, limit(flag, &value()?)?)?,
                _ if text.starts_with('-') => return Err(format!("unknown option {text}")),
                _ => options.paths.push(argument.into()),
            }
        }
        if wants_help || wants_version {
            // Status 0 beside the name of a file would say that it is proved.
            if !options.paths.is_empty() || options.claims.is_some() {
                return Err("nothing is checked with --help or --version; leave out either that or the files".into());
            }
            return Ok(if wants_help { Self::Help } else { Self::Version });
        }
        match &options.paths[..] {
            [] => Err("no certificate, claims file or folder is named".into()),
            [path] if !is_claims(path) && !path.is_dir() => Ok(Self::Check(options)),
            _ if options.claims.is_some() => Err("--claims goes with exactly one certificate".into()),
            _ => Ok(Self::Check(options)),
        }
    }
}

/// After an option that needs a value, a flag means that the value was left out, as by an empty shell variable.
fn is_flag(argument: &OsString) -> bool {
    argument.as_encoded_bytes().starts_with(b"--") || ["-h", "-V", "-q"].iter().any(|flag| argument == flag)
}

fn set_once<T>(slot: &mut Option<T>, flag: &str, value: T) -> Result<(), String> {
    if slot.replace(value).is_some() { Err(format!("{flag} is given twice")) } else { Ok(()) }
}

/// `--junit *.claims` must not overwrite the first of them.
fn report_path(path: PathBuf) -> Result<PathBuf, String> {
    if is_claims(&path) || is_certificate(&path) || path.to_string_lossy().starts_with("--") {
        return Err(format!("--junit needs the name of the report to write, not {}", path.display()));
    }
    Ok(path)
}

fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text.split_once('/').and_then(|(number, count)| number.parse().ok().zip(count.parse().ok()));
    match numbers {
        Some((number @ 1_usize.., count)) if number <= count => Ok(Shard { index: number - 1, count }),
        _ => Err(format!("--shard needs I/N with 1 <= I <= N, not {text}")),
    }
}

fn limit(flag: &str, value: &OsString) -> Result<u64, String> {
    let text = value.to_string_lossy();
    text.replace('_', "").parse().map_err(|_| format!("{flag} needs a whole number, not {text}"))
}
