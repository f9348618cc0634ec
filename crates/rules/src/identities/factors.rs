//! A polynomial as a product of powers.

use super::expand::Expander;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::term::{Id, ONE, Terms, X, formula};

/// A function with the same zeros as `f`, and with fewer multiple ones.
///
/// Given: factors `q`, with exponents `k`. Tested: each `k > 0`, and `f - Π q^k` expands to 0 with no irrational
/// constant. Then `f` is defined everywhere, and has the zeros of `Π q`.
pub fn without_repeats(terms: &mut Terms, f: Id, factors: &[(impl AsRef<str>, u32)]) -> Checked<Id> {
    let mut once = ONE;
    let mut product = ONE;
    for (text, k) in factors {
        require(*k > 0, Reason::NotPositive)?;
        let q = formula(terms, text.as_ref(), &["x"], &[X])?;
        let power = terms.pow(q, (*k).into())?;
        once = terms.mul(once, q)?;
        product = terms.mul(product, power)?;
    }
    let difference = terms.sub(f, product)?;
    let mut expander = Expander::new(1, terms.meter());
    require(expander.expand(terms, difference)?.is_zero(), Reason::NotAnIdentity)?;
    require(expander.constants.is_empty(), Reason::NotAnIdentity)?;
    Ok(once)
}
