//! The digits of a constant, without end.

use crate::clock::Clock;
use crate::search::Search;
use crate::stuck::Found;
use numcert_checker::term::{Goal, Id, Tolerance};
use numcert_checker::theorem::check_proof;
use numcert_checker::{Claims, Limits, Statement, SyntaxError};
use std::{sync::Arc, time::Duration};

const FIRST_PLACES: u32 = 24;
/// How many places past the last digit that could be given it is worth looking, beyond as many again as were given.
const PATIENCE: u32 = 1500;

/// One event in a stream of digits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// More of the decimal expansion, with its sign and its point. It has been checked, and is never taken back.
    Digits(String),
    /// The value is within `10^-places` of a number at which the next digit changes, and may be that number.
    #[non_exhaustive]
    OnBoundary {
        /// That number.
        near: String,
        /// How closely the value is known.
        places: u32,
    },
    /// The stream ends, although the expansion may not. This says why.
    Stopped(String),
}

/// The decimal expansion of a constant expression, cut off rather than rounded.
///
/// Each round doubles the number of places, goes on from the guesses of the one before, and passes the checker. The
/// iterator ends without a `Stopped` only when the expansion is known to be finite.
///
/// ```
/// use numcert_oracle::{Digits, Progress};
///
/// let first = Digits::of("root(x^2 - 2, x, 1, 2)")?.next();
/// assert!(matches!(first, Some(Progress::Digits(text)) if text.starts_with("1.41421356")));
/// # Ok::<(), numcert_oracle::SyntaxError>(())
/// ```
pub struct Digits {
    expression: String,
    search: Option<(Search, Id)>,
    places: u32,
    given: usize,
    has_ended: bool,
}

fn statement(expression: &str, places: u32) -> Result<Statement, SyntaxError> {
    let claims = Claims::parse(&format!("enclose value: {expression}\nwithin 1e-{places}"))?;
    Ok(Statement::all_in(claims).swap_remove(0))
}

/// A decimal such as `-1.5e-3` in positional form, with at least `places` places.
fn positional(decimal: &str, places: u32) -> String {
    let (sign, unsigned) = decimal.strip_prefix('-').map_or(("", decimal), |rest| ("-", rest));
    let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // A bound that is far below the last place says nothing more than its sign.
    let point = (whole.len() as i64 + exponent.parse::<i64>().unwrap_or(0)).max(-2 * i64::from(places));
    let mut digits = "0".repeat((1 - point).max(0) as usize) + whole + fraction;
    let point = point.max(1) as usize;
    digits.push_str(&"0".repeat((point + places as usize).saturating_sub(digits.len())));
    format!("{sign}{}.{}", &digits[..point], &digits[point..])
}

/// What all numbers from one decimal to another start with, if that includes the whole part.
fn common_start<'a>(lower: &'a str, upper: &str) -> &'a str {
    let shared = &lower[..lower.bytes().zip(upper.bytes()).take_while(|(a, b)| a == b).count()];
    if shared.contains('.') { shared.trim_end_matches('.') } else { "" }
}

fn without_trailing_zeros(text: &str) -> &str {
    text.trim_end_matches('0').trim_end_matches('.')
}

impl Digits {
    /// Starts on an expression of the claims language.
    pub fn of(expression: &str) -> Result<Self, SyntaxError> {
        Claims::parse_expression(expression, &[])?;
        Ok(Self { expression: expression.into(), search: None, places: FIRST_PLACES / 2, given: 0, has_ended: false })
    }

    /// Checked bounds that are at most `10^-places` apart.
    fn bounds(&mut self) -> Result<(String, String), String> {
        let statement = statement(&self.expression, self.places).map_err(|error| error.to_string())?;
        let proof = self.prove(&statement).map_err(|stuck| stuck.describe(statement.claims()))?;
        let mut limits = Limits::default();
        (limits.work, limits.memory) = (u64::MAX, 1 << 32);
        let outcome = check_proof(&statement, Some(&proof), limits).map_err(|rejection| rejection.to_string())?;
        let bounds = outcome.theorem().and_then(|theorem| theorem.decimal_bounds());
        bounds.map(|(lower, upper)| (lower.into(), upper.into())).ok_or("the checker gave no bounds".into())
    }

    fn prove(&mut self, statement: &Statement) -> Found<numcert_cert_format::evidence::Proof> {
        let (search, value) = match &mut self.search {
            Some(known) => known,
            None => {
                let (search, goal) = Search::new(statement, &Clock::start(Duration::MAX, Arc::default()))?;
                let Goal::Enclose { value, .. } = goal else { unreachable!("the statement is an `enclose`") };
                self.search.insert((search, value))
            }
        };
        let width = search.context.formula(&format!("1e-{}", self.places), &[])?;
        let conclusion = search.enclose(*value, Tolerance::Absolute(width))?;
        Ok(search.proof(conclusion))
    }
}

impl Iterator for Digits {
    type Item = Progress;

    fn next(&mut self) -> Option<Progress> {
        if std::mem::replace(&mut self.has_ended, true) {
            return None;
        } else if self.places as usize > 2 * self.given + PATIENCE as usize {
            return Some(Progress::Stopped("the value cannot be told from a number at which a digit changes".into()));
        }
        self.places *= 2;
        let (lower, upper) = match self.bounds() {
            Ok((lower, upper)) => (positional(&lower, self.places), positional(&upper, self.places)),
            Err(reason) => return Some(Progress::Stopped(reason)),
        };
        self.has_ended = lower == upper;
        let known = if self.has_ended { without_trailing_zeros(&lower) } else { common_start(&lower, &upper) };
        if let Some(new) = known.get(self.given..).filter(|new| !new.is_empty()) {
            self.given = known.len();
            return Some(Progress::Digits(new.into()));
        }
        let outer = if upper.starts_with('-') { &lower } else { &upper };
        let boundary = &outer[..outer.find('.').unwrap_or(0) + self.places as usize];
        let near = without_trailing_zeros(boundary).to_string();
        (!self.has_ended).then_some(Progress::OnBoundary { near, places: self.places - 1 })
    }
}
