//! What is asked of an approximation, and why it may not be had.

use crate::stuck::Stuck;
use crate::typed::variable_of;
use numcert_cert_format::builtins::builtin;
use numcert_checker::Claims;
use std::fmt;

/// The highest degree that is fitted.
pub const MAX_DEGREE: usize = 200;

/// How the coefficients are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The least worst error, by Remez's exchange.
    #[default]
    Minimax,
    /// Interpolation at the Chebyshev points of the first kind.
    Chebyshev,
    /// Taylor's polynomial.
    Taylor,
}

/// What the coefficients multiply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// `(x - origin)^k`
    #[default]
    Monomial,
    /// `T_k((2x - a - b)/(b - a))` on the range `[a, b]`.
    Chebyshev,
}

/// A machine format for the coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// IEEE 754 binary32.
    F32,
    /// IEEE 754 binary64.
    F64,
}

/// How large the polynomial is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Size {
    /// At most this degree.
    Degree(usize),
    /// The least degree whose proved error is at most this constant expression.
    Error(String),
    /// Just these powers, or these indices of the Chebyshev basis.
    Powers(Vec<usize>),
}

/// Which powers may appear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parity {
    /// 0, 2, 4 and so on.
    Even,
    /// 1, 3, 5 and so on.
    Odd,
}

impl Parity {
    pub(super) fn allows(self, power: usize) -> bool {
        (power % 2 == 1) == (self == Self::Odd)
    }
}

/// A function to approximate. Every string is an expression of the claims language.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// A function of one variable, which may have any name. Below it is called `x`.
    pub function: String,
    /// That name, once the function has been read.
    pub(super) variable: String,
    /// The ends of the range.
    pub range: [String; 2],
    /// The degree, or what decides it.
    pub size: Size,
    /// Whether the error is `p/f - 1` rather than `p - f`.
    pub relative: bool,
    /// How the coefficients are chosen.
    pub method: Method,
    /// What they multiply.
    pub basis: Basis,
    /// The polynomial is in `x - origin`. The default is the midpoint for Taylor's polynomial, a zero of the function
    /// for a relative error, and otherwise 0.
    pub origin: Option<String>,
    /// Makes that default a short number near the middle in place of 0, which is better for evaluating in floats. It
    /// has no effect if powers or coefficients are chosen, since those are meant for powers of `x`.
    pub centred: bool,
    /// Leaves out the other powers.
    pub parity: Option<Parity>,
    /// The coefficients of the lowest powers, which are then not fitted.
    pub fixed: Vec<String>,
    /// Makes the coefficients and the origin machine numbers.
    pub format: Option<Format>,
    /// The name of the polynomial in the claims.
    pub name: String,
}

impl Request {
    /// The minimax polynomial `p` for the absolute error, in powers of `x`.
    pub fn new(function: &str, range: [&str; 2], size: Size) -> Self {
        Self {
            function: function.into(),
            variable: "x".into(),
            range: range.map(String::from),
            size,
            relative: false,
            method: Method::default(),
            basis: Basis::default(),
            origin: None,
            centred: false,
            parity: None,
            fixed: Vec::new(),
            format: None,
            name: "p".into(),
        }
    }

    /// The same request with each expression as the printer writes it: on one line, without comments.
    pub(super) fn tidied(&self) -> Fitted<Self> {
        let constants = |what, texts: &[String]| texts.iter().map(|text| tidy(what, text, &[])).collect::<Fitted<_>>();
        let [start, end] = self.range.each_ref().map(|end| tidy("range", end, &[]));
        let size = match &self.size {
            Size::Error(error) => Size::Error(tidy("error", error, &[])?),
            &Size::Degree(degree) if degree <= MAX_DEGREE => Size::Degree(degree),
            Size::Powers(powers) if powers.iter().max().is_some_and(|&degree| degree <= MAX_DEGREE) => {
                Size::Powers(powers.iter().copied().collect::<std::collections::BTreeSet<_>>().into_iter().collect())
            }
            _ => return Err(Error::Request(format!("the degree must be between 0 and {MAX_DEGREE}"))),
        };
        let variable = variable_of(&self.function).map_err(|error| Error::Request(format!("function:{error}")))?;
        let is_name = self.name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && Claims::parse(&format!("let {}(x) = x", self.name)).is_ok();
        if !is_name || self.name == "x" || self.name == variable || builtin(&self.name).is_some() {
            let name = self.name.escape_default();
            return Err(Error::Request(format!("`{name}` cannot name the polynomial: it is taken, or is not a name")));
        } else if self.basis == Basis::Chebyshev && self.origin.is_some() && self.method != Method::Taylor {
            return Err(Error::Request("the Chebyshev basis has no origin to choose".into()));
        }
        Ok(Self {
            function: tidy("function", &self.function, &[&variable])?,
            variable,
            range: [start?, end?],
            size,
            origin: self.origin.as_ref().map(|origin| tidy("origin", origin, &[])).transpose()?,
            fixed: constants("fixed coefficient", &self.fixed)?,
            ..self.clone()
        })
    }
}

fn tidy(what: &str, text: &str, variables: &[&str]) -> Fitted<String> {
    let head = format!("let _({}) = ", variables.first().unwrap_or(&"x"));
    let misread = |error| Error::Request(format!("{what}:{error}"));
    // Parsed alone first, so that it cannot bring items of its own and an error points into what was typed.
    Claims::parse_expression(text, variables).map_err(misread)?;
    Ok(Claims::parse(&format!("{head}{text}")).map_err(misread)?.items()[0].text[head.len()..].into())
}

/// Why there is no approximation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The request cannot be read, or contradicts itself.
    Request(String),
    /// No polynomial was found, or its error could not be bounded.
    Unknown(String),
}

pub(super) type Fitted<T> = Result<T, Error>;

impl Error {
    pub(super) fn out_of_time() -> Self {
        Self::Unknown(Stuck::OutOfTime.describe(&no_claims()))
    }
}

pub(super) fn no_claims() -> Claims {
    Claims::parse("").expect("an empty file has no mistake")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Request(message) | Self::Unknown(message)) = self;
        f.write_str(message)
    }
}

impl std::error::Error for Error {}
