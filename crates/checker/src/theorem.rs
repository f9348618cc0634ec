//! What checking yields. `check_metered` is the only place that makes a [`Theorem`] or a [`Refutation`].

use crate::arithmetic::Interval;
use crate::conclude::{Counterexample, Finding, conclude};
use crate::fault::{Fault, Reason};
use crate::term::Context;
use crate::work::{Limits, Meter};
use alloc::{format, string::String, sync::Arc, vec::Vec};
use core::fmt;
use numcert_cert_format::{Claims, FormatError, SyntaxError, evidence::Proof, syntax::Body};

/// A `claim` or an `enclose`, with the definitions that it uses. By itself it asserts nothing.
#[derive(Clone, Debug)]
pub struct Statement {
    claims: Arc<Claims>,
    index: usize,
}

impl Statement {
    /// Every `claim` and `enclose` of a claims file, in order.
    pub fn all_in(claims: Claims) -> Vec<Self> {
        let claims = Arc::new(claims);
        claims.goals().into_iter().map(|index| Self { claims: claims.clone(), index }).collect()
    }

    /// The name of the item.
    pub fn name(&self) -> &str {
        &self.claims.items()[self.index].name
    }

    /// The item in the claims language, on one line of printable ASCII.
    pub fn text(&self) -> &str {
        &self.claims.items()[self.index].text
    }

    /// The definitions that it depends on, in order and in the same form.
    pub fn definitions(&self) -> Vec<&str> {
        let used = self.claims.closure(&[self.index]).into_iter().filter(|&index| index != self.index);
        used.map(|index| self.claims.items()[index].text.as_str()).collect()
    }

    /// The file that it belongs to.
    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    #[doc(hidden)]
    pub fn index(&self) -> usize {
        self.index
    }

    fn rejection(&self, fault: Fault) -> Rejection {
        Rejection::Evidence { item: self.name().into(), reason: fault.reason, detail: fault.describe(&self.claims) }
    }
}

/// Statements are equal if they and their definitions agree token for token, whatever else their files hold.
impl PartialEq for Statement {
    fn eq(&self, other: &Self) -> bool {
        self.claims.digest(self.index) == other.claims.digest(other.index)
    }
}

impl Eq for Statement {}

/// A statement that is true. There is no way to get one but to check evidence for it.
#[derive(Clone, Debug)]
pub struct Theorem {
    statement: Statement,
    bounds: Option<(String, String)>,
}

impl Theorem {
    /// What has been proved.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// For an `enclose`, the lower and the upper bound as exact decimal numbers, such as `-1.25e-7`.
    pub fn decimal_bounds(&self) -> Option<(&str, &str)> {
        self.bounds.as_ref().map(|(lower, upper)| (lower.as_str(), upper.as_str()))
    }

    /// The same bounds as rational numbers. They are not multiplied out, so `1e999999999` costs nothing.
    pub fn bounds(&self) -> Option<(Decimal, Decimal)> {
        self.decimal_bounds().and_then(|(lower, upper)| Decimal::read(lower).zip(Decimal::read(upper)))
    }

    /// Demands that the bounds of an `enclose` lie between two constant expressions, such as `0` and `2^-53`.
    ///
    /// They are compared by the checker's own rules, under the default limits. A `claim` has no bounds, and fails.
    pub fn require_within(&self, least: &str, most: &str) -> Result<(), Rejection> {
        let unsupported = || self.statement.rejection(Reason::Unsupported("a `claim` has no bounds").into());
        let (lower, upper) = self.decimal_bounds().ok_or_else(unsupported)?;
        let mut context = Context::new(Meter::limited(Limits::default()));
        for pair in [[least, lower], [upper, most]] {
            pair.iter().try_for_each(|side| Claims::parse_expression(side, &[]).map(drop)).map_err(Rejection::Goal)?;
            let bits = u32::try_from(pair.concat().len()).unwrap_or(u32::MAX).saturating_mul(4).max(256);
            let [lesser, greater] = pair.map(|side| context.formula(side, &[]));
            let holds = lesser.and_then(|lesser| context.compare([lesser, greater?], false, bits, Reason::Inequality));
            holds.map_err(|fault| self.statement.rejection(fault.at(pair.join(" <= "))))?;
        }
        Ok(())
    }
}

/// The rational number `significand * 10^exponent`, in a form that any library of numbers can read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decimal {
    /// An integer in base ten: an optional `-`, then digits with no leading zero.
    pub significand: String,
    /// The power of ten. A certificate can make it as large as 2^48 in size, so look before raising ten to it.
    pub exponent: i64,
}

impl Decimal {
    fn read(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let places = i64::try_from(mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len())).ok()?;
        let digits = mantissa.trim_start_matches(['-', '0', '.']).replace('.', "");
        let sign = if text.starts_with('-') { "-" } else { "" };
        let significand = if digits.is_empty() { "0".into() } else { format!("{sign}{digits}") };
        Some(Self { significand, exponent: exponent.parse::<i64>().ok()?.checked_sub(places)? })
    }
}

/// A claim that is false. There is no way to get one but to check evidence for it.
#[derive(Clone, Debug)]
pub struct Refutation {
    statement: Statement,
    point: Vec<(String, String)>,
    sides: Vec<(String, String)>,
}

impl Refutation {
    /// What has been refuted.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// Where it fails: each variable with its value, which is a number, a fraction or an interval.
    pub fn point(&self) -> &[(String, String)] {
        &self.point
    }

    /// The side that was claimed to be the lesser, then the other: each with a number or interval for its value there.
    pub fn sides(&self) -> &[(String, String)] {
        &self.sides
    }

    fn new(statement: Statement, Counterexample { point, sides, gap }: Counterexample) -> Self {
        let (claims, in_a_form) = (
            &statement.claims,
            matches!(&statement.claims.items()[statement.index].body,
            Body::Claim { variables, .. } if variables.len() < point.len()),
        );
        let name = |index: usize| match &claims.items()[statement.index].body {
            Body::Claim { variables, .. } if !in_a_form => variables[index].name.clone(),
            _ => "its variable".into(),
        };
        let coordinate = |(value, fraction): (Interval, Option<String>)| {
            let decimal = format!("{value:.80}");
            if decimal.starts_with('[') { fraction.unwrap_or_else(|| format!("{value:.20}")) } else { decimal }
        };
        // Enough digits to tell the two sides apart.
        let apart = if gap.contains_zero() { 0 } else { (sides[0].1.top() - gap.lower().top()) / 3 };
        let digits = usize::try_from(apart.clamp(0, 1000)).unwrap_or(0) + 6;
        let side = |(span, value)| {
            let text = claims.excerpt(span);
            let is_the_form =
                in_a_form && ["supnorm(", "maximum(", "minimum("].iter().any(|form| text.starts_with(form));
            (if is_the_form { format!("the function in {text}") } else { text }, format!("{value:.digits$}"))
        };
        let point = point.into_iter().enumerate().map(|(index, value)| (name(index), coordinate(value))).collect();
        Self { point, sides: sides.into_iter().map(side).collect(), statement }
    }
}

/// Shows the point and the values of the two sides, one on each line.
impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |(name, value): &(String, String)| {
            format!("{name} {} {value}", if value.starts_with('[') { "in" } else { "=" })
        };
        let point = self.point.iter().map(show).collect::<Vec<_>>().join(", ");
        let place = Some(format!("at {point}")).filter(|_| !point.is_empty());
        let sides = self.sides.iter().filter(|(text, value)| text != value).map(show);
        f.write_str(&place.into_iter().chain(sides).collect::<Vec<_>>().join("\n"))
    }
}

/// What a certificate establishes about one item.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// It is true.
    Proved(Theorem),
    /// It is false.
    Refuted(Refutation),
    /// The certificate holds no evidence for it.
    Unknown(Statement),
}

impl Outcome {
    /// The item that this is about.
    pub fn statement(&self) -> &Statement {
        match self {
            Self::Proved(Theorem { statement, .. })
            | Self::Refuted(Refutation { statement, .. })
            | Self::Unknown(statement) => statement,
        }
    }

    /// The theorem, if the item is proved.
    pub fn theorem(&self) -> Option<&Theorem> {
        if let Self::Proved(theorem) = self { Some(theorem) } else { None }
    }

    /// `proved`, `refuted` or `unknown`.
    pub fn verdict(&self) -> &'static str {
        match self {
            Self::Proved(_) => "proved",
            Self::Refuted(_) => "refuted",
            Self::Unknown(_) => "unknown",
        }
    }
}

/// Why a certificate is not accepted. Only `Refuted` says anything about whether a statement is true.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The bytes are not a certificate.
    Format(FormatError),
    /// Its statements are not in the claims language.
    Syntax(SyntaxError),
    /// The evidence for an item does not meet a hypothesis of a rule.
    #[non_exhaustive]
    Evidence {
        /// The name of the item.
        item: String,
        /// The hypothesis.
        reason: Reason,
        /// The place, the subexpression and the value that failed, in words.
        detail: String,
    },
    /// What the caller demanded is not in the claims language.
    Goal(SyntaxError),
    /// There is no `claim` or `enclose` to demand.
    Empty,
    /// The certificate has no item of a name that was demanded.
    #[non_exhaustive]
    Missing {
        /// The name.
        item: String,
    },
    /// The certificate's item, or a definition that it uses, is not the one that was demanded.
    #[non_exhaustive]
    Stale {
        /// The name of the item.
        item: String,
    },
    /// The certificate holds no evidence for an item that was demanded.
    #[non_exhaustive]
    Unknown {
        /// The name of the item.
        item: String,
    },
    /// An item that was demanded is false.
    #[non_exhaustive]
    Refuted {
        /// The name of the item.
        item: String,
        /// The point and the values of the two sides, one on each line.
        detail: String,
    },
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Format(error) => error.fmt(f),
            Self::Syntax(error) => write!(f, "the statements in the certificate cannot be read: {error}"),
            Self::Evidence { item, detail, .. } => write!(f, "{item}: {detail}"),
            Self::Goal(error) => write!(f, "the goal cannot be read: {error}"),
            Self::Empty => write!(f, "there is no `claim` or `enclose`"),
            Self::Missing { item } => write!(f, "{item}: it is not in the certificate"),
            Self::Stale { item } => write!(f, "{item}: it or a definition that it uses differs in the certificate"),
            Self::Unknown { item } => write!(f, "{item}: the certificate holds no evidence for it"),
            Self::Refuted { item, detail } => write!(f, "{item}: it is false: {}", detail.replace('\n', "; ")),
        }
    }
}

impl core::error::Error for Rejection {}

/// Checks the evidence for one statement.
pub fn check_proof(statement: &Statement, proof: Option<&Proof>, limits: Limits) -> Result<Outcome, Rejection> {
    check_metered(statement, proof, Meter::limited(limits))
}

pub(crate) fn check_metered(statement: &Statement, proof: Option<&Proof>, meter: Meter) -> Result<Outcome, Rejection> {
    let statement = statement.clone();
    let Some(proof) = proof else { return Ok(Outcome::Unknown(statement)) };
    let mut context = Context::new(meter);
    match context.goal(&statement.claims, statement.index).and_then(|goal| conclude(&mut context, &goal, proof)) {
        Ok(Finding::Holds) => Ok(Outcome::Proved(Theorem { statement, bounds: None })),
        Ok(Finding::Enclosed { lower, upper }) => {
            Ok(Outcome::Proved(Theorem { statement, bounds: Some((lower, upper)) }))
        }
        Ok(Finding::Fails(counterexample)) => Ok(Outcome::Refuted(Refutation::new(statement, counterexample))),
        Err(fault) => Err(statement.rejection(fault)),
    }
}
