//! `numcert approx`.

use crate::common::Common;
use crate::status::{Failure, Status};
use crate::{files, input, numbers, report, terminal};
use clap::{ArgGroup, Args, ValueEnum};
use numcert_oracle::Options;
use numcert_oracle::approx::{self, Approximation, Code, Error, Parity, Request, Size};
use serde_json::{Value, json};
use std::{io::Write, path::PathBuf};

/// Code whose error is this many times that of its polynomial draws a warning.
const FAR: f64 = 4.0;

const EXAMPLES: &str = "\
Examples:
  numcert approx 'exp(x)' --on '[-1/2, 1/2]' --degree 8
  numcert approx 'log(x)' --on '[3/4, 3/2]' --error 2^-24 --relative --round f32
  numcert approx 'sin(x)' --on '[-pi/4, pi/4]' --degree 13 --odd --fix 1 --relative --emit c --name sin_kernel";

#[derive(Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("size").required(true)))]
pub struct Approx {
    /// A function of one variable, which the other options call x
    expression: String,
    /// The range of x
    #[arg(long, value_name = "[A, B]", allow_hyphen_values = true, value_parser = range)]
    on: [String; 2],
    /// The highest power
    #[arg(long, value_name = "N", group = "size")]
    degree: Option<usize>,
    /// Find the least degree with at most this error, such as 2^-53
    #[arg(long, value_name = "E", group = "size", allow_hyphen_values = true)]
    error: Option<String>,
    /// Use just these powers
    #[arg(long, value_name = "K,...", group = "size", value_delimiter = ',', value_parser = power)]
    powers: Option<Vec<usize>>,
    /// Bound p/f - 1 rather than p - f
    #[arg(long)]
    relative: bool,
    /// How to choose the coefficients
    #[arg(long, value_enum, default_value = "minimax")]
    method: Method,
    /// Use powers of x - POINT [default: a zero of the function with --relative, the middle for Taylor or for code, or 0]
    #[arg(long, value_name = "POINT", allow_hyphen_values = true)]
    at: Option<String>,
    /// Use odd powers only
    #[arg(long, conflicts_with_all = ["even", "powers"])]
    odd: bool,
    /// Use even powers only
    #[arg(long, conflicts_with = "powers")]
    even: bool,
    /// The coefficients of the lowest powers in use, such as 1,-1/2
    #[arg(long, value_name = "C,...", allow_hyphen_values = true)]
    fix: Option<String>,
    /// What the coefficients multiply
    #[arg(long, value_enum, default_value = "monomial")]
    basis: Basis,
    /// Find machine coefficients [default: f64 for C and Rust]
    #[arg(long, value_enum)]
    round: Option<Format>,
    /// What to print
    #[arg(long, value_enum, default_value = "claims")]
    emit: Language,
    /// Evaluate with fused multiply-adds, in C or Rust
    #[arg(long)]
    fma: bool,
    /// The name of the polynomial
    #[arg(long, default_value = "p")]
    name: String,
    /// Also write the certificate for the bound
    #[arg(long, value_name = "FILE.cert")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Minimax,
    Chebyshev,
    Taylor,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Basis {
    Monomial,
    Chebyshev,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    F32,
    F64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Language {
    Claims,
    C,
    Rust,
}

/// The expressions of a list, which may be in square brackets. Sollya's `;` separates too.
pub fn split(list: &str) -> Vec<String> {
    let (list, mut depth) = (list.trim(), 0);
    let separates = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0 && ",;".contains(c)
    };
    let inner = list.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inner.unwrap_or(list).split(separates).map(|part| part.trim().into()).collect()
}

pub fn range(text: &str) -> Result<[String; 2], &'static str> {
    split(text).try_into().map_err(|_| "write the two ends as in '[0, 1/2]'; a decimal point is written `.`")
}

fn power(text: &str) -> Result<usize, &'static str> {
    text.trim().parse().map_err(|_| "write whole numbers, as in 1,3,5")
}

impl Approx {
    fn request(&self) -> Request {
        let size = self.error.clone().map(Size::Error).or(self.powers.clone().map(Size::Powers));
        let size = size.unwrap_or(Size::Degree(self.degree.unwrap_or_default()));
        let mut request = Request::new(&self.expression, [&self.on[0], &self.on[1]], size);
        request.method = match self.method {
            Method::Minimax => approx::Method::Minimax,
            Method::Chebyshev => approx::Method::Chebyshev,
            Method::Taylor => approx::Method::Taylor,
        };
        request.format = self.round.map(|format| match format {
            Format::F32 => approx::Format::F32,
            Format::F64 => approx::Format::F64,
        });
        request.basis = if self.basis == Basis::Monomial { approx::Basis::Monomial } else { approx::Basis::Chebyshev };
        request.parity = self.odd.then_some(Parity::Odd).or(self.even.then_some(Parity::Even));
        request.fixed = self.fix.as_deref().map(split).unwrap_or_default();
        (request.relative, request.origin, request.name) = (self.relative, self.at.clone(), self.name.clone());
        request
    }

    /// The polynomial, and its code if that is asked for.
    fn find(&self, options: &Options) -> Result<(Approximation, Option<Code>), Error> {
        let language = match self.emit {
            Language::Claims => return Ok((approx::approximate(&self.request(), options)?, None)),
            Language::C => approx::Language::C,
            Language::Rust => approx::Language::Rust,
        };
        let found = approx::approximate(&self.request().for_code()?, options)?;
        let code = found.code(language, self.fma, options)?;
        Ok((found, Some(code)))
    }
}

pub fn approx(arguments: &Approx) -> Result<Status, Failure> {
    if arguments.fma && arguments.emit == Language::Claims {
        return Err(Failure("--fma is for code; add --emit c or --emit rust".into()));
    }
    arguments.certificate.iter().try_for_each(|path| files::vet_output(path, None))?;
    input::warn_of("function", &arguments.expression);
    let options = arguments.common.options();
    let (found, code) = match terminal::with_progress(&options.progress, 0, || arguments.find(&options)) {
        Ok(found) => found,
        Err(Error::Request(message)) => return Err(Failure(message)),
        Err(error) => {
            return report::unknown(&format!("{}_error", arguments.name), &error.to_string(), arguments.common.json);
        }
    };
    let (claims, certificate) = match &code {
        Some(code) => (code.claims(), code.certificate().into()),
        None => (found.claims(), found.certificate()),
    };
    arguments.certificate.iter().try_for_each(|path| files::write_atomically(path, &certificate))?;
    let claims = format!("{}{claims}", found.heading());
    let mut result = json(&found, &claims);
    let mut text = claims;
    if let Some(code) = &code {
        text = code.text().into();
        add_code(&mut result, code);
        warn_of_roundings(&found, code, arguments.fma);
    }
    let text = if arguments.common.json { json!({"results": [result]}).to_string() } else { text };
    report::deliver(text.trim_end())?;
    Ok(Status::Proved)
}

/// Warns if the code is far less accurate than its polynomial, which is as accurate as was asked.
fn warn_of_roundings(found: &Approximation, evaluation: &Code, fma: bool) {
    let [code, polynomial] =
        [evaluation.error_bound(), found.error_bound()].map(|bound| bound.parse().unwrap_or(0.0_f64));
    let is_as_good_as_the_format = evaluation.ulps().is_some_and(|ulps| ulps.parse().is_ok_and(|ulps: f64| ulps < 1.0));
    let was_asked = matches!(found.request().size, Size::Error(_));
    if polynomial > 0.0 && code > FAR * polynomial && (was_asked || !is_as_good_as_the_format) {
        let advice = match (is_as_good_as_the_format, fma) {
            (true, _) => "it is within an ulp, which is about the best that this format can do",
            (false, true) => "a shorter range or a wider format would do better",
            (false, false) => "--fma, a shorter range or a wider format may do better",
        };
        let (code, polynomial) = (evaluation.error_bound(), found.error_bound());
        let warning = format!("with its roundings the code is within {code}, far above the polynomial's {polynomial}");
        let _ = writeln!(std::io::stderr(), "warning: {warning}\n  {advice}");
    }
}

fn json(found: &Approximation, claims: &str) -> Value {
    json!({
        "name": found.theorem().statement().name(),
        "verdict": "proved",
        "rules": report::rule_names(found.theorem().rules()),
        "lower": found.error_reached(),
        "upper": found.error_bound(),
        "log2_upper": numbers::log2_above(found.error_bound()),
        "degree": found.coefficients().len() - 1,
        "basis": if found.request().basis == approx::Basis::Monomial { "monomial" } else { "chebyshev" },
        "origin": found.origin().exact(),
        "coefficients": found.coefficients().iter().map(|coefficient| coefficient.exact()).collect::<Value>(),
        "claims": claims,
    })
}

fn add_code(result: &mut Value, code: &Code) {
    result["rules"] = report::rule_names(code.rules());
    result["code"] = code.text().into();
    result["code_upper"] = code.error_bound().into();
    if let Some(ulps) = code.ulps() {
        result["code_ulps"] = ulps.into();
    }
}
