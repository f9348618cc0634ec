//! Sums, inverse functions and special functions.

use super::{Family, family};
use crate::liar::truth::*;
use crate::support::reference::{pi, real};
use rug::Float;

pub const ALL: &[Family] = &[
    family("sum($a^k/(k + 1), k, 0, inf)", &[[0.75, 0.0, 0.0]], |a, _, _| {
        provided((-1..1).contains(&a))?;
        exactly(if a.is_zero() { real(1) } else { -(-a.clone()).ln_1p() / a })
    }),
    family("forall x in [$a, $b]: besseli(1/2, x)*sqrt(pi*x/2)", &[[0.5, 2.0, 0.0]], |a, b, _| {
        provided(a >= 0)?;
        over(a, b, [], Float::sinh)
    }),
    family("forall x in [$a, $b]: root(exp(u) - x, u, -9, $c)", &[[0.5, 2.0, 3.0]], |a, b, c| {
        provided(a >= real(-9).exp() && b <= c.exp())?;
        over(a, b, [], Float::ln)
    }),
    family("forall x in [$a, $b]: integral(1/t, t, $c, x)", &[[0.5, 2.0, 1.0], [1.5, 2.0, 3.0]], |a, b, c| {
        provided(a.clone() * &c > 0 && b.clone() * &c > 0)?;
        over(a, b, [], |x| (x / &c).ln())
    }),
    family("sum(k^-$a, k, 1, inf)", &[[2.5, 0.0, 0.0]], |a, _, _| provided(a > 1).and_then(|()| exactly(a.zeta()))),
    family("sum((-1)^k*k^-$a, k, 1, inf)", &[[0.5, 0.0, 0.0]], |a, _, _| {
        provided(a > 0)?;
        exactly(if a == 1 { -real(2).ln() } else { ((1_i32 - a.clone()).exp2() - 1) * a.zeta() })
    }),
    family("product(1 + $a/k^2, k, 1, inf)", &[[0.5, 0.0, 0.0]], |a, _, _| {
        let angle = a.clone().abs().sqrt() * pi();
        let sine = if a < 0 { angle.clone().sin() } else { angle.clone().sinh() };
        exactly(if a.is_zero() { real(1) } else { sine / angle })
    }),
    family("sum(sum(1/(j + $a), j, 1, k)/300, k, 1, 300)", &[[0.5, 0.0, 0.0]], |a, _, _| {
        exactly((1..=300).fold(real(0), |sum, j| sum + (301 - j) / (a.clone() + j)) / 300)
    }),
    family("forall x in [$a, $b]: diff(lgamma(x), x)", &[[0.5, 2.0, 0.0]], |a, b, _| {
        over(a, b, (-12..=0).map(real), Float::digamma)
    }),
    family("forall x in [$a, $b]: root(u^2 - x, u, $c, 3)", &[[0.5, 2.0, -0.5]], |a, b, c| {
        let least = a.clone().sqrt();
        provided(b <= 9 && least >= c && (c >= 0 || -least < c || b.is_zero()))?;
        over(a, b, [], Float::sqrt)
    }),
    family("forall x in [$a, inf): x*exp(x)*e1(x)/3", &[[64.0, 0.0, 0.0]], |a, _, _| {
        provided(a > 0)?;
        between(-(-a.clone()).eint() * a.clone().exp() * a / 3, real(3).recip() - hair())
    }),
    family("besselj(1, $a) + bessely(0, $b) + gamma($c)", &[[2.5, 1.5, -0.5]], |a, b, c| {
        exactly(a.j1() + b.y0() + c.gamma())
    }),
    family("airyai($a) + ei($b) + polylog(2, $c)", &[[-1.5, 0.5, 0.75]], |a, b, c| {
        provided(c <= 1)?;
        exactly(a.ai() + b.eint() + c.li2())
    }),
];
