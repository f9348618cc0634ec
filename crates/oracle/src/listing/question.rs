//! Asking the search about one form, and writing down a place that it finds.

use crate::caches;
use crate::clock::Clock;
use crate::numeric::convert::to_dyadic;
use crate::numeric::unmetered::{DyadicExt, decimal};
use crate::run::Options;
use crate::search::Search;
use crate::stuck::{Found, Stuck};
use numcert_checker::{Claims, Statement};
use numcert_kernel::arithmetic::{Dyadic, Round};
use numcert_kernel::term::{Goal, Term};
use rug::Float;

/// The last item of a claims file, which must enclose one constant of a binder, with a search for it.
pub fn with_search<T>(
    claims: Claims,
    options: &Options,
    find: impl FnOnce(&mut Search, &Clock, usize) -> Found<T>,
) -> Result<T, String> {
    let statement = Statement::all_in(claims).pop().ok_or("there is nothing to look for")?;
    caches::free_when_this_thread_ends();
    let clock = Clock::start(options.timeout, options.cancelled.clone());
    let found = Search::new(&statement, &clock).and_then(|(mut search, goal)| match goal {
        Goal::Enclose { value, .. } => match search.context.terms.term(value) {
            Term::Bound(binder, _) => find(&mut search, &clock, binder),
            _ => Err(Stuck::said("there is nothing to look for")),
        },
        Goal::Claim { .. } => Err(Stuck::said("there is nothing to look for")),
    });
    found.map_err(|stuck| stuck.describe(statement.claims()))
}

/// A decimal number with few digits, strictly between two numbers.
pub fn decimal_between(low: &Dyadic, high: &Dyadic) -> Option<String> {
    let bits = (low.mantissa().bits() + high.mantissa().bits()) as u32 + 64;
    let width = high.plus(&low.neg(), bits, Round::Down);
    let inner = [low.plus(&width.shifted(-2), bits, Round::Up), high.plus(&width.shifted(-2).neg(), bits, Round::Down)];
    if inner[0].sign() != inner[1].sign() {
        return Some("0".into());
    }
    let digits = (inner[0].top().max(inner[1].top()) - width.top()).max(0) as u32 * 31 / 100 + 2;
    let fits = |text: &String| {
        Float::parse(text).is_ok_and(|parsed| to_dyadic(&Float::with_val(bits + 64, parsed), 0) <= inner[1])
    };
    (1..=digits).filter_map(|digits| decimal(&inner[0], digits, Round::Up)).find(fits)
}
