//! The values at a witness, as text.

use crate::decimal::Decimal;
use alloc::{string::String, string::ToString, vec::Vec};
use numcert_cert_format::evidence::{Point, Witness};
use numcert_cert_format::syntax::Span;
use numcert_kernel::arithmetic::{Dyadic, hexadecimal};
use numcert_kernel::fault::Checked;
use numcert_kernel::range::Failure;
use numcert_kernel::term::{Context, Id, Inequality};

/// A coordinate is shown exactly if it has this many digits, or is a fraction of this many bits.
const EXACT_DIGITS: u32 = 80;
const EXACT_BITS: u64 = 4096;

/// Each value is a number, a fraction or an interval.
pub struct Counterexample {
    pub point: Vec<String>,
    /// For each variable that is a float.
    pub hexadecimal: Vec<Option<String>>,
    /// The side that should be the lesser, then the other.
    pub sides: [(Span, String); 2],
    /// The side, if any, that is a maximum or a minimum and has the value of its body at the point.
    pub opened: Option<usize>,
}

impl Counterexample {
    pub fn new(
        context: &mut Context,
        claim: &Inequality,
        witness: &Witness,
        failure: &Failure,
        floats: &[Option<Dyadic>],
    ) -> Checked<Self> {
        let mut point = Vec::new();
        for (&id, given) in failure.place.iter().zip(&witness.points) {
            point.push(coordinate(context, id, given, witness.bits)?);
        }
        // Enough digits to tell the two sides apart.
        let [lesser, greater] = &failure.sides;
        let shared_bits = if failure.gap.contains_zero() { 0 } else { lesser.top() - failure.gap.lower().top() };
        let digits = u32::try_from((shared_bits / 3).clamp(0, 1000)).unwrap_or(0) + 6;
        let lesser = (claim.origins[0], lesser.to_text(digits, context.meter())?);
        let greater = (claim.origins[1], greater.to_text(digits, context.meter())?);
        let hexadecimal = floats.iter().map(|float| hexadecimal(float.as_ref()?)).collect();
        Ok(Self { point, hexadecimal, sides: [lesser, greater], opened: None })
    }
}

/// Exactly, where that is short.
fn coordinate(context: &mut Context, id: Id, given: &Point, bits: u32) -> Checked<String> {
    let value = context.constant(id, bits)?;
    let decimal = value.to_text(EXACT_DIGITS, context.meter())?;
    if !decimal.starts_with('[') {
        return Ok(decimal);
    }
    let fraction = context.terms.as_number(id).filter(|number| number.size() <= EXACT_BITS);
    Ok(match (fraction, given) {
        (Some(_), Point::Formula(text)) if Decimal::read(text).is_some() => text.clone(),
        (Some(fraction), _) => fraction.to_string(),
        (None, _) => value.to_text(20, context.meter())?,
    })
}
