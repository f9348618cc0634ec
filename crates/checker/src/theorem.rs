//! What checking yields. `check_proof` is the only place that makes a [`Theorem`] or a [`Refutation`].

use crate::conclude::{Finding, conclude, parts_of};
use crate::counterexample::Counterexample;
use crate::decimal::Decimal;
use crate::families::Families;
use crate::gate::Gate;
use crate::limits::Limits;
use crate::rejection::Rejection;
use crate::statement::Statement;
use alloc::{format, string::String, vec::Vec};
use core::fmt;
use num_rational::BigRational;
use numcert_cert_format::{
    Claims,
    evidence::{Plan, Proof},
    syntax::Body,
};
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::meter::{Meter, Watcher};
use numcert_kernel::term::{formula, goal};

/// Checks the encoded evidence for one statement, and says how many steps that took. The length of the proof does not
/// limit them.
pub fn check_proof(
    statement: &Statement,
    proof: &[u8],
    mut limits: Limits,
    watcher: Option<Watcher>,
) -> Result<(Outcome, u64), Rejection> {
    if proof.is_empty() {
        return Ok((Outcome::Unknown(statement.clone()), 0));
    }
    let proof = Proof::decode(proof, &mut limits.memory).map_err(|reason| statement.rejection(reason))?;
    let meter = Meter::new(limits.work, limits.memory, watcher);
    let gate = Gate::new(limits.rules, parts_of(&proof).1.cloned().unwrap_or_default());
    let find = || -> Checked<Finding> {
        let mut context = gate.context(&meter)?;
        context.threads = limits.threads;
        let goal = goal(&mut context.terms, statement.claims(), statement.index())?;
        conclude(&mut context, &gate, &goal, &proof)
    };
    let finding = find().map_err(|fault| statement.rejection(fault))?;
    let statement = statement.clone();
    let rules = gate.used();
    let outcome = match finding {
        Finding::Holds(bounds) => Outcome::Proved(Theorem { statement, bounds, rules }),
        Finding::Fails(counterexample) => Outcome::Refuted(Refutation::new(statement, counterexample, rules)),
    };
    Ok((outcome, meter.work_done()))
}

/// A statement that is true. There is no way to get one but to check evidence for it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Theorem {
    statement: Statement,
    bounds: Option<(String, String)>,
    rules: Families,
}

impl Theorem {
    /// What has been proved.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The families of rules that it rests on, beside the core.
    pub fn rules(&self) -> Families {
        self.rules
    }

    /// For an `enclose`, the lower and the upper bound as exact decimal numbers, such as `-1.25e-7`.
    pub fn decimal_bounds(&self) -> Option<(&str, &str)> {
        let (lower, upper) = self.bounds.as_ref()?;
        Some((lower, upper))
    }

    /// The same bounds as rational numbers. They are not multiplied out, so `1e999999999` costs nothing.
    pub fn bounds(&self) -> Option<(Decimal, Decimal)> {
        let (lower, upper) = self.decimal_bounds()?;
        Some((Decimal::read(lower)?, Decimal::read(upper)?))
    }

    /// The same bounds as fractions, unless one has an exponent past 1,000,000 in size.
    pub fn rational_bounds(&self) -> Option<(BigRational, BigRational)> {
        let (lower, upper) = self.bounds()?;
        Some((lower.to_rational()?, upper.to_rational()?))
    }

    /// Demands that the bounds of an `enclose` lie between two constant expressions, such as `0` and `2^-53`.
    ///
    /// They are compared by the checker's own rules, under the default limits, which allow `exact`. A `claim` has no
    /// bounds, and fails.
    pub fn require_within(&self, least: &str, most: &str) -> Result<(), Rejection> {
        let Some((lower, upper)) = self.decimal_bounds() else {
            return Err(self.statement.rejection(Reason::Unsupported("a `claim` has no bounds")));
        };
        for (goal, sides) in [(least, [least, lower]), (most, [upper, most])] {
            Claims::parse_expression(goal, &[]).map_err(Rejection::Goal)?;
            if let Err(mut fault) = in_order(sides) {
                fault.place = Some(sides.join(" <= "));
                return Err(self.statement.rejection(fault));
            }
        }
        Ok(())
    }
}

/// Tests that one constant expression is at most another, with four bits for each character.
fn in_order([lesser, greater]: [&str; 2]) -> Checked<()> {
    let limits = Limits::default();
    let mut context =
        Gate::new(limits.rules, Plan::default()).context(&Meter::new(limits.work, limits.memory, None))?;
    let bits = u32::try_from((lesser.len() + greater.len()).saturating_mul(4)).unwrap_or(u32::MAX);
    let lesser = formula(&mut context.terms, lesser, &[], &[])?;
    let greater = formula(&mut context.terms, greater, &[], &[])?;
    context.compare([lesser, greater], false, bits.max(256), Reason::Inequality)
}

/// A claim that is false. There is no way to get one but to check evidence for it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Refutation {
    statement: Statement,
    point: Vec<(String, String)>,
    #[cfg_attr(feature = "serde", serde(skip))]
    hexadecimal: Vec<Option<String>>,
    sides: Vec<(String, String)>,
    rules: Families,
}

impl Refutation {
    /// What has been refuted.
    pub fn statement(&self) -> &Statement {
        &self.statement
    }

    /// The families of rules that it rests on, beside the core.
    pub fn rules(&self) -> Families {
        self.rules
    }

    /// Where it fails: each variable with its value, which is a number, a fraction or an interval.
    pub fn point(&self) -> &[(String, String)] {
        &self.point
    }

    /// The coordinate with this index in hexadecimal, such as `0x1.8p-1`, if its variable ranges over floats.
    pub fn hexadecimal(&self, index: usize) -> Option<&str> {
        self.hexadecimal.get(index)?.as_deref()
    }

    /// The side that was claimed to be the lesser, then the other: each with a number or interval for its value there.
    pub fn sides(&self) -> &[(String, String)] {
        &self.sides
    }

    fn new(statement: Statement, counterexample: Counterexample, rules: Families) -> Self {
        let mut names = Vec::new();
        if let Body::Claim { variables, .. } = &statement.item().body {
            names.extend(variables.iter().map(|variable| variable.name.clone()));
        }
        let mut sides = counterexample.sides.map(|(span, value)| (statement.claims().excerpt(span), value));
        if let Some(side) = counterexample.opened {
            names.push("its variable".into());
            sides[side].0.insert_str(0, "the function in ");
        }
        let point = names.into_iter().zip(counterexample.point).collect();
        Self { statement, point, hexadecimal: counterexample.hexadecimal, sides: sides.into(), rules }
    }
}

/// Shows the point and the values of the two sides, one on each line.
impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |(name, value): &(String, String)| {
            let verb = if value.starts_with('[') { "in" } else { "=" };
            format!("{name} {verb} {value}")
        };
        let mut lines = Vec::new();
        if !self.point.is_empty() {
            let coordinate = |(index, named): (usize, &(String, String))| match self.hexadecimal(index) {
                Some(float) if named.1.contains('/') => format!("{} = {float}", named.0),
                Some(float) => format!("{} = {float} = {}", named.0, named.1),
                None => show(named),
            };
            let coordinates: Vec<_> = self.point.iter().enumerate().map(coordinate).collect();
            lines.push(format!("at {}", coordinates.join(", ")));
        }
        lines.extend(self.sides.iter().filter(|(text, value)| text != value).map(show));
        f.write_str(&lines.join("\n"))
    }
}

/// What a certificate establishes about one item.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "snake_case"))]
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

    /// The families of rules that the verdict rests on, unless it is unknown.
    pub fn rules(&self) -> Option<Families> {
        match self {
            Self::Proved(theorem) => Some(theorem.rules),
            Self::Refuted(refutation) => Some(refutation.rules),
            Self::Unknown(_) => None,
        }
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
