//! What checking yields. `check_proof` is the only place that makes a [`Theorem`] or a [`Refutation`].

use crate::arithmetic::Interval;
use crate::conclude::{Counterexample, Finding, conclude};
use crate::fault::Reason;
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

/// Why a certificate is not accepted. This says nothing about whether its statements are true.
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
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Format(error) => error.fmt(f),
            Self::Syntax(error) => write!(f, "the statements in the certificate cannot be read: {error}"),
            Self::Evidence { item, detail, .. } => write!(f, "{item}: {detail}"),
        }
    }
}

impl core::error::Error for Rejection {}

/// Checks the evidence for one statement.
pub fn check_proof(statement: &Statement, proof: Option<&Proof>, limits: Limits) -> Result<Outcome, Rejection> {
    let statement = statement.clone();
    let Some(proof) = proof else { return Ok(Outcome::Unknown(statement)) };
    let mut context = Context::new(Meter::limited(limits));
    match context.goal(&statement.claims, statement.index).and_then(|goal| conclude(&mut context, &goal, proof)) {
        Ok(Finding::Holds) => Ok(Outcome::Proved(Theorem { statement, bounds: None })),
        Ok(Finding::Enclosed { lower, upper }) => {
            Ok(Outcome::Proved(Theorem { statement, bounds: Some((lower, upper)) }))
        }
        Ok(Finding::Fails(counterexample)) => Ok(Outcome::Refuted(Refutation::new(statement, counterexample))),
        Err(fault) => {
            let (item, detail) = (statement.name().into(), fault.describe(&statement.claims));
            Err(Rejection::Evidence { item, reason: fault.reason, detail })
        }
    }
}
