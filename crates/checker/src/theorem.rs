//! What checking yields. `check_proof` is the only place that makes a [`Theorem`] or a [`Refutation`].

use crate::conclude::{Counterexample, Finding, conclude};
use crate::work::{Limits, Meter};
use crate::{Rejection, prelude::*, term::Context};
use core::fmt;
use numcert_cert_format::{Claims, evidence::Proof, syntax::Body, syntax::Item};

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
        &self.item().name
    }

    /// The item in the claims language, on one line of printable ASCII.
    pub fn text(&self) -> &str {
        &self.item().text
    }

    /// The definitions that it depends on, in order and in the same form.
    pub fn definitions(&self) -> Vec<&str> {
        self.used().map(|item| item.text.as_str()).collect()
    }

    /// The built-in names that one of those definitions gives another meaning.
    pub fn hidden_builtins(&self) -> Vec<&str> {
        self.used().flat_map(|item| &item.hides).copied().collect()
    }

    /// The file that it belongs to.
    pub fn claims(&self) -> &Claims {
        &self.claims
    }

    #[doc(hidden)]
    pub fn index(&self) -> usize {
        self.index
    }

    fn item(&self) -> &Item {
        &self.claims.items()[self.index]
    }

    fn used(&self) -> impl Iterator<Item = &Item> {
        self.claims.closure(&self.item().uses).into_iter().map(|index| &self.claims.items()[index])
    }

    fn rejection(&self, fault: Fault) -> Rejection {
        Rejection::evidence(self.name(), fault.reason, fault.describe(&self.claims))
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
        let mut context = Context::new(Meter::new(Limits::default(), None));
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
    /// `None` unless the text is a decimal number and nothing else, such as `-1.25e-7`.
    pub(crate) fn read(text: &str) -> Option<Self> {
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
        let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        let is_complete = !whole.is_empty() && !mantissa.ends_with('.') && !exponent.starts_with('+');
        let is_plain = is_complete && digits.bytes().all(|byte| byte.is_ascii_digit());
        let exponent =
            exponent.parse::<i64>().ok().filter(|_| is_plain)?.checked_sub(fraction.len().try_into().ok()?)?;
        let digits = digits.trim_start_matches('0');
        Some(Self { significand: if digits.is_empty() { "0".into() } else { [sign, digits].concat() }, exponent })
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

    /// A claim with no variables may still fail at a point, which is then in the range of a maximum or a minimum.
    fn new(statement: Statement, Counterexample { point, sides, opened }: Counterexample) -> Self {
        let variables = if let Body::Claim { variables, .. } = &statement.item().body { &variables[..] } else { &[] };
        let names = variables.iter().map(|variable| variable.name.clone()).chain(["its variable".into()]);
        let mut sides = sides.map(|(span, value)| (statement.claims.excerpt(span), value));
        opened.into_iter().for_each(|side| sides[side].0.insert_str(0, "the function in "));
        Self { point: names.zip(point).collect(), sides: sides.into(), statement }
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
            Self::Proved(theorem) => &theorem.statement,
            Self::Refuted(refutation) => &refutation.statement,
            Self::Unknown(statement) => statement,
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

/// Checks the encoded evidence for one statement, and says how much work is left.
pub fn check_proof(statement: &Statement, proof: &[u8], mut meter: Meter) -> Result<(Outcome, u64), Rejection> {
    let statement = statement.clone();
    if proof.is_empty() {
        return Ok((Outcome::Unknown(statement), meter.work_left));
    }
    let proof = Proof::decode(proof, &mut meter.memory).map_err(|reason| statement.rejection(reason.into()))?;
    let mut context = Context::new(meter);
    let goal = context.goal(&statement.claims, statement.index);
    let outcome = match goal.and_then(|goal| conclude(&mut context, &goal, &proof)) {
        Ok(Finding::Holds(bounds)) => Outcome::Proved(Theorem { statement, bounds }),
        Ok(Finding::Fails(counterexample)) => Outcome::Refuted(Refutation::new(statement, counterexample)),
        Err(fault) => return Err(statement.rejection(fault)),
    };
    Ok((outcome, context.meter.work_left))
}
