//! Several variables.

use super::{Family, family, hump};
use crate::liar::truth::*;
use crate::support::reference::real;
use rug::Float;

pub const ALL: &[Family] = &[
    family("forall x in [$a, $b], y in [0, $c]: x*exp(-x) + atan(y)", &[[0.25, 3.0, 1.0]], |a, b, c| {
        let Values { least, greatest } = provided(c >= 0).and(hump(a, b))?;
        between(least, greatest + c.atan())
    }),
    family("forall x in [$a, $b], y in [1, 2]: log(x*y)/(x*y)", &[[0.5, 2.0, 0.0]], |a, b, _| {
        provided(a > 0 && a <= b)?;
        over(a, b * 2, [real(1).exp()], |x| x.clone().ln() / x)
    }),
    family("forall x in [-9, 9], y in [-9, 9] where x^2 + y^2 <= $a: exp(x + $b*y)", &[[1.0, 0.75, 0.0]], |a, b, _| {
        if a < 0 { nothing() } else { among(both_signs((a * (b.square() + 1_i32)).sqrt()).map(Float::exp)) }
    }),
    family("forall x in [$a, $b], y in [0, 9] where y^2 = x: exp(y)", &[[0.5, 2.0, 0.0]], |a, b, _| {
        provided(a <= b)?;
        if b < 0 { nothing() } else { among([a.max(&real(0)), b].map(|x| x.sqrt().exp())) }
    }),
    family("maximum(x*exp(-x) + atan(y), x, $a, $b, y, 0, $c)", &[[0.25, 3.0, 1.0]], |a, b, c| {
        exactly(provided(c >= 0).and(hump(a, b))?.greatest + c.atan())
    }),
    family("forall x in ($a, inf), y in [0, $b): exp(-x) + atan(y) + 1/3", &[[0.5, 2.0, 0.0]], |a, b, _| {
        provided(b >= 0)?;
        let third = real(3).recip();
        if b.is_zero() { nothing() } else { between(third.clone() + hair(), (-a).exp() + b.atan() + third - hair()) }
    }),
    family(
        "forall x in [$a, $b], y in [0, 1]: abs(exp(x) - $c) + floor(2*y)*atan(y) + 1/3",
        &[[-1.0, 1.0, 1.5]],
        |a, b, c| {
            let Values { least, greatest } = over(a, b, [c.clone().ln()], |x| (x.exp() - &c).abs() + real(3).recip())?;
            between(least, greatest + real(1).atan() * 2)
        },
    ),
    family("forall x in [$a, $b], y in [1/4, $c]: if(x < y, exp(x), exp(y))", &[[-1.0, 1.0, 0.5]], |a, b, c| {
        provided(a <= b && c >= 0.25)?;
        among([a.min(&real(0.25)), b.min(&c)].map(Float::exp))
    }),
    family(
        "forall x in [0, $a], y in [0, $b], z in [0, 1] where x <= z or y <= z: atan(min(x, y) + z) + 1/3",
        &[[2.0, 0.5, 0.0]],
        |a, b, _| {
            provided(a >= 0 && b >= 0)?;
            among([real(0), a.min(&b).min(&real(1)) + 1].map(|sum| sum.atan() + real(3).recip()))
        },
    ),
];
