//! `numcert approx`.

use crate::common::Common;
use crate::status::{Failure, Status};
use crate::{emit, files, numbers, report};
use clap::{ArgGroup, Args, ValueEnum};
use numcert_oracle::approx::{self, Approximation, Error, Parity, Request, Size};
use serde_json::{Value, json};
use std::{io::Write, path::PathBuf};

const EXAMPLES: &str = "\
Examples:
  numcert approx 'exp(x)' --on '[-1/2, 1/2]' --degree 8
  numcert approx 'log(x)' --on '[3/4, 3/2]' --error 2^-24 --relative --round f32
  numcert approx 'sin(x)' --on '[-pi/4, pi/4]' --degree 13 --odd --fix 1 --relative --emit c --name sin_kernel";

#[derive(Args)]
#[command(after_help = EXAMPLES, group(ArgGroup::new("size").required(true)))]
pub struct Approx {
    /// A function of x
    #[arg(allow_hyphen_values = true)]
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
    /// Use powers of x - POINT [default: the midpoint for Taylor, a zero of the function with --relative, or 0]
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
        request.format = match self.round {
            Some(Format::F32) => Some(approx::Format::F32),
            None if self.emit == Language::Claims => None,
            _ => Some(approx::Format::F64),
        };
        request.basis = if self.basis == Basis::Monomial { approx::Basis::Monomial } else { approx::Basis::Chebyshev };
        request.parity = self.odd.then_some(Parity::Odd).or(self.even.then_some(Parity::Even));
        request.fixed = self.fix.as_deref().map(split).unwrap_or_default();
        (request.relative, request.origin, request.name) = (self.relative, self.at.clone(), self.name.clone());
        request
    }
}

pub fn approx(arguments: &Approx) -> Result<Status, Failure> {
    if arguments.emit != Language::Claims {
        emit::vet_name(&arguments.name)?;
        if arguments.basis != Basis::Monomial {
            return Err(Failure("C and Rust are emitted in the monomial basis only; leave out --basis".into()));
        }
    }
    arguments.certificate.iter().try_for_each(|path| files::vet_output(path, None))?;
    let found = match approx::approximate(&arguments.request(), &arguments.common.options()) {
        Ok(found) => found,
        Err(Error::Request(message)) => return Err(Failure(message)),
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "unknown: {error}");
            if arguments.common.json {
                let name = format!("{}_error", arguments.name);
                let result = json!({"name": name, "verdict": "unknown", "reason": error.to_string()});
                report::print(&json!({"results": [result]}).to_string());
            }
            return Ok(Status::Unknown);
        }
    };
    arguments.certificate.iter().try_for_each(|path| files::write_atomically(path, &found.certificate()))?;
    let code = match arguments.emit {
        Language::Claims => None,
        Language::C => Some(emit::c(&found)),
        Language::Rust => Some(emit::rust(&found)),
    };
    let claims = format!("{}{}", emit::comment("#", &emit::summary(&found)), found.claims());
    if arguments.common.json {
        report::deliver(&json(&found, &claims, code).to_string())?;
    } else {
        report::deliver(code.unwrap_or(claims).trim_end())?;
    }
    Ok(Status::Proved)
}

fn json(found: &Approximation, claims: &str, code: Option<String>) -> Value {
    let mut result = json!({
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
    });
    if let Some(code) = code {
        result["code"] = code.into();
    }
    json!({"results": [result]})
}
