//! What is asked of code, and what comes with it.

use super::emit;
use super::evaluation::{Evaluation, evaluate};
use crate::approx::request::{Basis, Error, Request};
use crate::approx::result::Approximation;
use crate::run::Options;
use numcert_checker::Families;

/// What code is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C99.
    C,
    /// Rust.
    Rust,
}

impl Request {
    /// Readies a request for [`Approximation::code`]: doubles unless it names a format, and a centred origin.
    pub fn for_code(mut self) -> Result<Self, Error> {
        self.format = self.format.or(Some(crate::approx::request::Format::F64));
        self.centred = true;
        self.vet_for_code()?;
        Ok(self)
    }

    fn vet_for_code(&self) -> Result<(), Error> {
        let problem = if emit::is_reserved(&self.name) {
            format!("`{}` is reserved in C or Rust; choose another --name", self.name.escape_default())
        } else if self.basis != Basis::Monomial {
            "C and Rust are emitted in the monomial basis only; leave out --basis".into()
        } else if self.format.is_none() {
            "code needs coefficients in a machine format".into()
        } else {
            return Ok(());
        };
        Err(Error::Request(problem))
    }
}

/// A function that evaluates a polynomial.
#[derive(Clone, Debug)]
pub struct Code {
    text: String,
    evaluation: Evaluation,
}

impl Approximation {
    /// Writes the polynomial as code, with fused multiply-adds if `fma` is set, and proves the error of that code.
    pub fn code(&self, language: Language, fma: bool, options: &Options) -> Result<Code, Error> {
        self.request().vet_for_code()?;
        let unbounded = |reason| Error::Unknown(format!("the error of the code could not be bounded: {reason}"));
        let evaluation = evaluate(self, fma, options).map_err(unbounded)?;
        let text = match language {
            Language::C => emit::c(self, &evaluation, fma),
            Language::Rust => emit::rust(self, &evaluation, fma),
        };
        Ok(Code { text, evaluation })
    }

    /// Two lines of comment for a claims file: what the polynomial is, and its error.
    pub fn heading(&self) -> String {
        emit::comment("#", &emit::summary(self))
    }
}

impl Code {
    /// The source, with its bound in a comment.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A decimal number that the error never exceeds, with every rounding.
    pub fn error_bound(&self) -> &str {
        &self.evaluation.bound
    }

    /// For a relative error, a bound in ulps too.
    pub fn ulps(&self) -> Option<&str> {
        self.evaluation.ulps.as_deref()
    }

    /// The claims about the polynomial, and then those about the code.
    pub fn claims(&self) -> &str {
        &self.evaluation.claims
    }

    /// The certificate for all of them.
    pub fn certificate(&self) -> &[u8] {
        &self.evaluation.certificate
    }

    /// The families of rules that they rest on.
    pub fn rules(&self) -> Families {
        self.evaluation.rules
    }
}
