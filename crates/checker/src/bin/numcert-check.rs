//! The `numcert-check` program. The word "proved" is printed from a `Theorem` alone.

#![forbid(unsafe_code)]

use numcert_cert_format::printable;
use numcert_checker::{Claims, Entry, Limits, Outcome, Rejection, Statement, decode_text};
use std::io::{Read, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{collections::BTreeMap, ffi::OsString, fs::File, path::PathBuf, process::ExitCode, sync::OnceLock, thread};

const USAGE: &str = "\
Checks a numcert certificate in exact arithmetic, and prints the theorems that it establishes.

Usage: numcert-check FILE.cert [--claims FILE.claims] [--json]

  --claims FILE  Also demand that the certificate proves every item of this file
  --json         Print one JSON object

Exit status: 0 if everything is proved; 1 if the certificate is rejected or stale, or an item is not proved;
2 for bad usage or a file that cannot be read.";

const MAX_FILE_BYTES: u64 = 1 << 27;
const NOT_PROVED: u8 = 1;
const BAD_USAGE: u8 = 2;

/// The exit status, and why.
type Failure = (u8, String);

#[derive(Default)]
struct Options {
    certificate: Option<PathBuf>,
    claims: Option<PathBuf>,
}

fn options(arguments: &[OsString]) -> Result<Options, String> {
    let (mut options, mut arguments) = (Options::default(), arguments.iter());
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy();
        let (slot, value) = match text.strip_prefix("--claims=") {
            Some(path) => (&mut options.claims, path.into()),
            None if text == "--json" => continue,
            None if text == "--claims" => {
                (&mut options.claims, arguments.next().ok_or("--claims needs a file")?.into())
            }
            None if text.starts_with('-') => return Err(format!("unknown option {}", printable(&text))),
            None => (&mut options.certificate, argument.into()),
        };
        if slot.replace(value).is_some() {
            return Err("give one certificate and at most one claims file".into());
        }
    }
    Ok(options)
}

fn read(path: &PathBuf) -> Result<(String, Vec<u8>), Failure> {
    let (name, mut bytes) = (printable(&path.to_string_lossy()), Vec::new());
    match File::open(path).and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)) {
        Ok(length) if length as u64 > MAX_FILE_BYTES => {
            Err((NOT_PROVED, format!("{name} is past the limit of 128 MiB")))
        }
        Ok(_) => Ok((name, bytes)),
        Err(error) => Err((BAD_USAGE, format!("cannot read {name}: {error}"))),
    }
}

/// Checks the entries on all cores. The result is that of checking them in order.
fn check_all(entries: &[Entry]) -> Result<Vec<Outcome>, Rejection> {
    let (next, results) = (AtomicUsize::new(0), vec![OnceLock::new(); entries.len()]);
    let check = |index: usize| entries[index].check(Limits::default());
    let work = || {
        while let index = next.fetch_add(1, Ordering::Relaxed)
            && let Some(result) = results.get(index)
            && result.get_or_init(|| check(index)).is_ok()
        {}
        next.store(entries.len(), Ordering::Relaxed);
    };
    let cores = if entries.len() > 1 { thread::available_parallelism().map_or(1, usize::from) } else { 1 };
    thread::scope(|scope| {
        (1..cores.min(entries.len()))
            .for_each(|_| drop(thread::Builder::new().stack_size(1 << 23).spawn_scoped(scope, work)));
        work();
    });
    results.into_iter().enumerate().map(|(index, result)| result.into_inner().unwrap_or_else(|| check(index))).collect()
}

/// An item of the claims file that the certificate does not have, with `stale` or `missing`.
type Gap = (String, &'static str);

fn run(arguments: &[OsString]) -> Result<(Vec<Outcome>, Vec<Gap>), Failure> {
    let usage = |problem: String| (BAD_USAGE, format!("{problem}\n\n{USAGE}"));
    let options = options(arguments).map_err(usage)?;
    let (name, bytes) = read(&options.certificate.ok_or_else(|| usage("no certificate is named".into()))?)?;
    let mut wanted = Vec::new();
    if let Some(path) = &options.claims {
        let (name, bytes) = read(path)?;
        wanted = Statement::all_in(
            Claims::parse(&decode_text(&bytes)).map_err(|error| (BAD_USAGE, format!("{name}:{error}")))?,
        );
        if wanted.is_empty() {
            return Err((NOT_PROVED, format!("{name} holds no claim")));
        }
    }
    let outcomes = Entry::all_in(&bytes).and_then(|entries| check_all(&entries));
    let outcomes = outcomes.map_err(|rejection| (NOT_PROVED, format!("{name} is rejected: {rejection}")))?;
    if outcomes.is_empty() {
        return Err((NOT_PROVED, format!("{name} holds no claim")));
    }
    let held: BTreeMap<_, _> =
        outcomes.iter().map(|outcome| (outcome.statement().name(), outcome.statement())).collect();
    let gaps = wanted.iter().filter(|goal| held.get(goal.name()) != Some(goal));
    let gaps = gaps
        .map(|goal| (goal.name().into(), if held.contains_key(goal.name()) { "stale" } else { "missing" }))
        .collect();
    Ok((outcomes, gaps))
}

fn text(outcomes: &[Outcome], gaps: &[Gap]) -> String {
    let mut lines = Vec::new();
    let Some(claims) = outcomes.first().map(|outcome| outcome.statement().claims()) else { return String::new() };
    lines.extend(
        claims
            .hidden_builtins()
            .iter()
            .map(|name| format!("warning  `{name}` is defined below, and hides the built-in")),
    );
    let mut outcomes = outcomes.iter().peekable();
    for (index, item) in claims.items().iter().enumerate() {
        let outcome = outcomes.next_if(|outcome| outcome.statement().index() == index);
        lines.push(format!("{:8} {}", outcome.map_or("given", Outcome::verdict), item.text));
        if let Some((lower, upper)) = outcome.and_then(|outcome| outcome.theorem()?.decimal_bounds()) {
            lines.push(format!("           in [{lower}, {upper}]"));
        } else if let Some(Outcome::Refuted(refutation)) = outcome {
            lines.extend(refutation.to_string().lines().map(|line| format!("           {line}")));
        }
    }
    for (name, verdict) in gaps {
        let why = if *verdict == "stale" {
            "it or a definition that it uses has changed"
        } else {
            "it is not in the certificate"
        };
        lines.push(format!("{verdict:8} {name}: {why}; run `numcert prove` again"));
    }
    lines.join("\n")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

fn json(outcomes: &[Outcome], gaps: &[Gap]) -> String {
    let head = |name: &str, verdict: &str| format!("\"name\": {}, \"verdict\": {}", quoted(name), quoted(verdict));
    let result = |outcome: &Outcome| {
        let (statement, bounds) = (outcome.statement(), outcome.theorem().and_then(|theorem| theorem.decimal_bounds()));
        let bounds = bounds
            .map(|(lower, upper)| format!(", \"lower\": \"{lower}\", \"upper\": \"{upper}\""))
            .unwrap_or_default();
        format!(
            "{{{}{bounds}, \"statement\": {}}}",
            head(statement.name(), outcome.verdict()),
            quoted(statement.text())
        )
    };
    let stale: BTreeMap<_, _> = gaps.iter().map(|(name, verdict)| (name.as_str(), verdict)).collect();
    let current = outcomes.iter().filter(|outcome| !stale.contains_key(outcome.statement().name())).map(result);
    let results: Vec<_> =
        current.chain(gaps.iter().map(|(name, verdict)| format!("{{{}}}", head(name, verdict)))).collect();
    let items = outcomes.first().map_or(&[][..], |outcome| outcome.statement().claims().items());
    let definitions: Vec<_> = items.iter().filter(|item| !item.is_goal()).map(|item| quoted(&item.text)).collect();
    format!("{{\"results\": [{}], \"definitions\": [{}]}}", results.join(", "), definitions.join(", "))
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let has = |flags: &[&str]| arguments.iter().any(|argument| flags.iter().any(|flag| argument == flag));
    let (status, output) = if has(&["--help", "-h"]) {
        (0, USAGE.into())
    } else if has(&["--version", "-V"]) {
        (0, format!("numcert-check {}", env!("CARGO_PKG_VERSION")))
    } else {
        match run(&arguments) {
            Ok((outcomes, gaps)) => {
                let passes = gaps.is_empty() && outcomes.iter().all(|outcome| outcome.theorem().is_some());
                (if passes { 0 } else { NOT_PROVED }, if has(&["--json"]) { json } else { text }(&outcomes, &gaps))
            }
            Err((status, message)) => {
                let _ = writeln!(std::io::stderr(), "error: {message}");
                if !has(&["--json"]) {
                    return status.into();
                }
                (status, format!("{{\"results\": [], \"error\": {}}}", quoted(&message)))
            }
        }
    };
    // A reader that has gone away does not change the verdict.
    let _ = writeln!(std::io::stdout(), "{output}");
    status.into()
}
