//! The two things that the kernel asks of the parser's crate, which knows no meter.

use super::account::{Meter, Paid};
use super::collections::List;
use super::cost::{LOOKUP, PUSH};
use numcert_cert_format::{Claims, syntax::Expr};
use numcert_diagnostics::Reason;

/// A token, its node and its terms. Digits make no new token.
const SYMBOL_BYTES: u64 = 500;

/// Reads an expression that uses no definitions.
pub fn expression(text: &str, variables: &[&str], meter: &Meter) -> Paid<Expr> {
    meter.spend(100 * text.len() as u64)?;
    let symbols = text.bytes().filter(|byte| !byte.is_ascii_digit());
    meter.hold(SYMBOL_BYTES * symbols.count() as u64)?;
    Claims::parse_expression(text, variables).map_err(|_| Reason::Malformed)
}

/// An item and the definitions that it depends on, in the order of the file.
pub fn closure(claims: &Claims, index: usize, meter: &Meter) -> Paid<List<usize>> {
    let items = claims.closure(&[index]);
    for &item in &items {
        meter.spend(LOOKUP + PUSH * claims.items()[item].uses.len() as u64)?;
    }
    List::of(meter, items)
}
