//! The digits of a constant, without end.

use crate::clock::Clock;
use crate::numeric::convert::least_level;
use crate::search::Search;
use crate::stuck::Stuck;
use numcert_checker::unstable::check_proof;
use numcert_checker::{Claims, Limits, Statement, SyntaxError};
use numcert_kernel::term::{self, Goal, Id, Tolerance};
use std::{f64::consts::LOG2_10, sync::Arc, time::Duration};

const FIRST_LENGTH: u32 = 24;
/// How many places past the last digit that could be given it is worth looking, beyond as many again as were given.
const PATIENCE: usize = 10_000;
/// The same where there is an integral, a root or the like, whose places cost far more.
const PATIENCE_WITH_BINDERS: usize = 300;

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
/// Each round doubles the number of digits, goes on from the guesses of the one before, and passes the checker. The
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
    /// About how many digits the whole part has, if it is too long for one round. Otherwise 0.
    long_whole: u64,
    /// The digits that this round asks for, counting those of a long whole part.
    length: u32,
    /// The characters that have been given.
    given: usize,
    has_ended: bool,
}

/// The start of the expansion of a decimal number.
struct Start {
    /// With the sign, and with the point if it gets that far.
    text: String,
    whole_digits: i64,
    /// Whether the rest of the expansion is empty.
    is_complete: bool,
}

impl Start {
    /// Writes out a decimal such as `-1.5e-3`, cut off at `places` places, which may be before the point.
    fn of(decimal: &str, places: i64) -> Self {
        let (sign, unsigned) = decimal.strip_prefix('-').map_or(("", decimal), |rest| ("-", rest));
        let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let point = whole.len() as i64 + exponent.parse::<i64>().unwrap_or(0);
        let (whole_digits, zeros) = (point.max(1), (1 - point).max(0) as usize);
        let length = (whole_digits + places).max(0) as usize;
        let written = std::iter::repeat_n('0', zeros).chain(whole.chars()).chain(fraction.chars());
        let mut digits: String = written.chain(std::iter::repeat('0')).take(length).collect();
        if places > 0 {
            digits.insert(whole_digits as usize, '.');
        }
        let is_complete = places > 0 && zeros + whole.len() + fraction.len() <= length;
        Self { text: format!("{sign}{digits}"), whole_digits, is_complete }
    }

    /// What all numbers from this one to the other start with. A whole part is given in one go, if it was asked for.
    fn shared_with(&self, other: &Self) -> &str {
        let length = self.text.bytes().zip(other.text.bytes()).take_while(|(a, b)| a == b).count();
        let shared = &self.text[..length];
        let is_useful = shared.contains('.') || (!self.text.contains('.') && shared != "-");
        if self.whole_digits == other.whole_digits && is_useful { shared.trim_end_matches('.') } else { "" }
    }
}

/// For a text with a point.
fn without_trailing_zeros(text: &str) -> &str {
    text.trim_end_matches('0').trim_end_matches('.')
}

impl Digits {
    /// Starts on an expression of the claims language.
    pub fn of(expression: &str) -> Result<Self, SyntaxError> {
        Claims::parse_expression(expression, &[])?;
        let (expression, length) = (expression.into(), FIRST_LENGTH / 2);
        Ok(Self { expression, search: None, long_whole: 0, length, given: 0, has_ended: false })
    }

    fn statement(&self, width: &str) -> Result<Statement, String> {
        let claims = Claims::parse(&format!("enclose value: {}\n{width}", self.expression));
        Ok(Statement::all_in(claims.map_err(|error| error.to_string())?).swap_remove(0))
    }

    /// The search, which is kept from one round to the next.
    fn take_search(&mut self) -> Result<(Search, Id), String> {
        if let Some(known) = self.search.take() {
            return Ok(known);
        }
        let statement = self.statement("within 1")?;
        let (mut search, goal) = Search::new(&statement, &Clock::start(Duration::MAX, Arc::default()))
            .map_err(|stuck| stuck.describe(statement.claims()))?;
        let Goal::Enclose { value, .. } = goal else { unreachable!("the statement is an `enclose`") };
        let size = search.context.constant(value, 128).map_or(0.0, |value| least_level(&value) / LOG2_10);
        self.long_whole = if size > 1000.0 { size as u64 } else { 0 };
        Ok((search, value))
    }

    /// The places that this round asks for, and checked bounds that are about that close.
    fn bounds(&mut self) -> Result<(i64, [String; 2]), String> {
        let (mut search, value) = self.take_search()?;
        let places = i64::from(self.length) - self.long_whole as i64;
        let (width, exponent, tolerance): (_, _, fn(Id) -> Tolerance) = match places {
            1.. => (format!("within 1e-{places}"), places, Tolerance::Absolute),
            _ => (format!("to {} digits", self.length), self.length.into(), Tolerance::Relative),
        };
        let statement = self.statement(&width)?;
        let width = term::formula(&mut search.context.terms, &format!("1e-{exponent}"), &[], &[]).map_err(Stuck::from);
        let conclusion = width.and_then(|width| search.enclose(value, tolerance(width)));
        let proof = search.proof(conclusion.map_err(|stuck| stuck.describe(statement.claims()))?);
        self.search = Some((search, value));
        let mut limits = Limits::default();
        (limits.work, limits.memory) = (u64::MAX, 1 << 32);
        let checked = check_proof(&statement, &proof.encode(), limits, None);
        let (outcome, _) = checked.map_err(|rejection| rejection.to_string())?;
        let bounds = outcome.theorem().and_then(|theorem| theorem.decimal_bounds());
        bounds.map(|(lower, upper)| (places, [lower.into(), upper.into()])).ok_or("the checker gave no bounds".into())
    }

    /// Doubles the length. There may be nothing to say.
    fn round(&mut self) -> Result<Option<Progress>, String> {
        let is_dear = self.search.as_ref().is_some_and(|(search, _)| !search.context.terms.binders().is_empty());
        if self.length as usize > 2 * self.given + if is_dear { PATIENCE_WITH_BINDERS } else { PATIENCE } {
            return Err("the value cannot be told from a number at which a digit changes".into());
        }
        self.length = self.length.saturating_mul(2);
        let (places, bounds) = self.bounds()?;
        let [lower, upper] = bounds.each_ref().map(|bound| Start::of(bound, places));
        self.has_ended = bounds[0] == bounds[1] && lower.is_complete;
        let known = if self.has_ended { without_trailing_zeros(&lower.text) } else { lower.shared_with(&upper) };
        if let Some(new) = known.get(self.given..).filter(|new| !new.is_empty()) {
            self.given = known.len();
            return Ok(Some(Progress::Digits(new.into())));
        }
        // The bound that is farther from 0 is just past the boundary.
        let outer = if upper.text.starts_with('-') { &lower.text } else { &upper.text };
        let near = || without_trailing_zeros(&outer[..outer.len() - 1]).into();
        Ok((!self.has_ended && places > 1).then(|| Progress::OnBoundary { near: near(), places: places as u32 - 1 }))
    }
}

impl Iterator for Digits {
    type Item = Progress;

    fn next(&mut self) -> Option<Progress> {
        while !self.has_ended {
            match self.round() {
                Ok(None) => {}
                Ok(progress) => return progress,
                Err(reason) => {
                    self.has_ended = true;
                    return Some(Progress::Stopped(reason));
                }
            }
        }
        None
    }
}
