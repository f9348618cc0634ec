//! Short formulas near a number.

use crate::numeric::real::Real;
use rug::{Float, Rational, float::Constant};

/// The fraction with the least denominator in `[low, high]`.
pub fn simplest_between(mut low: Rational, mut high: Rational) -> Rational {
    if low <= 0 && high >= 0 {
        return Rational::new();
    } else if high < 0 {
        return -simplest_between(-high, -low);
    }
    let mut wholes = Vec::new();
    while low.clone().ceil() > high {
        let whole = low.clone().floor();
        (low, high) = ((high - &whole).recip(), (low - &whole).recip());
        wholes.push(whole);
    }
    wholes.into_iter().rfold(low.ceil(), |rest, whole| whole + rest.recip())
}

/// Short formulas with values in a window, each with its value.
pub fn candidates([low, high]: [&Float; 2]) -> Vec<(String, Float)> {
    let precision = low.prec().max(high.prec());
    let simplest = |a: Float, b: Float| {
        let (a, b) = (a.to_rational()?, b.to_rational()?);
        let is_moderate = |end: &Rational| end.numer().significant_bits().max(end.denom().significant_bits()) < 20_000;
        (is_moderate(&a) && is_moderate(&b))
            .then(|| if a <= b { simplest_between(a, b) } else { simplest_between(b, a) })
    };
    let (pi, sign) = (Float::with_val(precision, Constant::Pi), if *high <= 0 { "-" } else { "" });
    let value = |fraction: &Rational| Float::with_val(precision, fraction);
    let mut found = Vec::from_iter(simplest(low.clone(), high.clone()).map(|q| (q.to_string(), value(&q))));
    if *low > 0 || *high < 0 {
        let signed = |magnitude: Float| if *high < 0 { -magnitude } else { magnitude };
        found.extend(simplest(low.clone() / &pi, high.clone() / &pi).map(|q| (format!("{q}*pi"), value(&q) * &pi)));
        found.extend(
            simplest(low.clone().square(), high.clone().square())
                .map(|q| (format!("{sign}sqrt({q})"), signed(value(&q).sqrt()))),
        );
        let logs = simplest(low.clone().abs().ln(), high.clone().abs().ln());
        found.extend(logs.map(|q| (format!("{sign}exp({q})"), signed(value(&q).exp()))));
    }
    if low.level().max(high.level()) < 6.0 {
        found.extend(simplest(low.clone().exp(), high.clone().exp()).map(|q| (format!("log({q})"), value(&q).ln())));
    }
    found
}
