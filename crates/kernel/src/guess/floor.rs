//! Lower bounds on a model, by sums of squares.

use crate::arithmetic::{Dyadic, Model, Round};
use crate::meter::{Paid, Precision};
use numcert_cert_format::evidence::{Floor, Polynomial, Side};

/// A lower bound on `f`.
///
/// Given a side, it is `f` at that end, less twice the amount by which the slope of `p` away from that end may be
/// negative: the mean value theorem, over a length of 2. The `d` in the value at the end serves for every `t`.
pub fn floor(f: &Model, evidence: &Floor, bits: &Precision) -> Paid<Dyadic> {
    let (end, rise) = match evidence.rising_from {
        None => return less_squares(f, &evidence.squares, bits),
        Some(Side::Left) => (-1, f.slope(bits)?),
        Some(Side::Right) => (1, f.slope(bits)?.neg(bits.meter())?),
    };
    let least_rise = less_squares(&rise, &evidence.squares, bits)?;
    let fall = least_rise.min(Dyadic::ZERO).shifted(1);
    f.at(end, bits)?.lower().add(&fall, bits, Round::Down)
}

/// Given: any real polynomial `H`. Then `f >= f - |H(exp(iθ))|^2` at `t = cos θ`, and the right side is at least its
/// constant coefficient less the absolute values of the others.
fn less_squares(f: &Model, h: &Polynomial, bits: &Precision) -> Paid<Dyadic> {
    let squares = Model::guess(h, bits)?.squared_modulus(bits)?;
    Ok(f.sub(&squares, bits)?.range(bits)?.lower().clone())
}
