//! Which family to try for one inequality of a `forall`. Where it can, it keeps to the rules of version 1 of the format,
//! so that an older checker can follow.

use crate::cases::{Period, by_cases, has_steps, is_one_point, ties};
use crate::clock::Clock;
use crate::cover::inequality::Decision;
use crate::identities;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::Argument;
use numcert_kernel::term::{Context, Domain, Inequality};
use numcert_rules::cases::{first_step, gaps};

/// The checker's steps that go on a plain cover first, where that is unlikely to do.
const STEPS_FOR_A_TRY: u64 = 2_000_000;

/// The binders that the claim mentions are established.
pub fn decide(context: &mut Context, clock: &Clock, domain: Domain, claim: &Inequality) -> Found<Decision<Argument>> {
    let plainly = |context: &mut Context| identities::decide(context, clock, domain, claim);
    let &[range] = domain.ranges else { return plainly(context) };
    let gaps = gaps(&mut context.terms, domain, claim)?;
    let is_polynomial = identities::degree_of(context, &gaps).is_some();
    let has_kinks = first_step(&context.terms, &gaps, true)?.is_some();
    let [tied, _] = if is_polynomial { [0; 2] } else { ties(context, gaps[0], range) };
    let in_cases = |context: &mut Context, kinks| {
        let period = Period::of(context, &gaps, range);
        by_cases(context, clock, domain, claim, period, kinks)
    };
    let needs_cases = (!domain.constraints.is_empty() && !is_polynomial) || has_steps(context, &gaps)?;
    let is_unlikely = tied > 0 || Period::of(context, &gaps, range).is_some();
    if is_unlikely && !needs_cases {
        let meter = context.meter().clone();
        if let Ok(Some(decision)) = meter.within(STEPS_FOR_A_TRY, || plainly(context)) {
            return Ok(decision);
        }
    }
    let kinks_first = has_kinks && tied > 0;
    let first = match needs_cases || kinks_first || Period::of(context, &gaps, range).is_some() {
        true => in_cases(context, kinks_first),
        false => plainly(context),
    };
    let Err(stuck @ (Stuck::Said(..) | Stuck::Fault(_))) = first else { return first };
    let second = if kinks_first && !needs_cases {
        plainly(context)
    } else if has_kinks || (!needs_cases && !domain.constraints.is_empty()) || is_one_point(context, range) {
        in_cases(context, has_kinks && !kinks_first)
    } else {
        return Err(stuck);
    };
    second.map_err(|_| stuck)
}
