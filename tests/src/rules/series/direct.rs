//! The rules on terms directly, with the oracle to find the plan.

use crate::support::kernel::context;
use crate::support::reference::{contains, nearest_dyadic, real, width};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::term::{X, derivative, formula};
use rug::Float;

pub const BITS: u32 = 128;

/// The derivative of this order of a formula in `x`, as `x` runs between two numbers.
pub fn derivative_on(text: &str, order: usize, ends: [f64; 2]) -> Result<Interval, Reason> {
    let mut context = context();
    let term = formula(&mut context.terms, text, &["x"], &[X]).map_err(|fault| fault.reason)?;
    let term = (0..order).try_fold(term, |term, _| derivative(&mut context.terms, term))?;
    let [low, high] = ends.map(|end| nearest_dyadic(&real(end)));
    let values = context.evaluate(&[term], &[Interval::between(low, high)], BITS).map_err(|fault| fault.reason)?;
    Ok(values[0].clone())
}

pub fn at(text: &str, x: f64) -> Result<Interval, Reason> {
    derivative_on(text, 0, [x; 2])
}

pub fn value(text: &str) -> Result<Interval, Reason> {
    at(text, 0.0)
}

pub fn assert_close(text: &str, found: Result<Interval, Reason>, truth: &Float, bits: u32) {
    let found = found.unwrap_or_else(|reason| panic!("{text}: {reason}"));
    assert!(contains(&found, truth), "{text} misses {truth:.40}");
    assert!(width(&found) <= truth.clone().abs() >> bits, "{text} has the width {:.3}", width(&found));
}

pub fn assert_values(bits: u32, table: &[(&str, Float)]) {
    table.iter().for_each(|(text, truth)| assert_close(text, value(text), truth, bits));
}

pub fn assert_refused(reason: Reason, texts: &[&str]) {
    texts.iter().for_each(|text| assert_eq!(value(text).err(), Some(reason), "{text}"));
}
