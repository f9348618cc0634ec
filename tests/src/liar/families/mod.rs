//! Expressions with parameters `$a`, `$b` and `$c`, whose values are known for whatever a lie makes of those.

mod boxes;
mod floats;
mod series;

use super::truth::*;
use crate::support::reference::{pi, real};
use rug::{Float, ops::Pow};

pub struct Family {
    pub definitions: &'static str,
    /// An expression, after its `forall` if it has variables.
    pub subject: &'static str,
    /// The parameters for which the oracle writes certificates.
    pub honest: &'static [[f64; 3]],
    pub truth: fn(Float, Float, Float) -> Truth,
    /// Whether it meets a bound only by an identity, which proves claims and refutes none.
    pub needs_a_law: bool,
}

const fn family(subject: &'static str, honest: &'static [[f64; 3]], truth: fn(Float, Float, Float) -> Truth) -> Family {
    Family { definitions: "", subject, honest, truth, needs_a_law: false }
}

impl Family {
    const fn given(self, definitions: &'static str) -> Self {
        Self { definitions, ..self }
    }

    const fn by_a_law(self) -> Self {
        Self { needs_a_law: true, ..self }
    }

    /// The checker only encloses the others, so it cannot settle a bound that equals their value.
    pub fn is_known_exactly(&self) -> bool {
        !["integral(", "maximum(", "minimum(", "y(", "sum(", "product("]
            .iter()
            .any(|form| self.subject.starts_with(form))
    }
}

pub fn all() -> impl Iterator<Item = &'static Family> {
    let all = [
        CONSTANTS,
        INEQUALITIES,
        EXTREMA,
        INTEGRALS,
        ZEROS,
        SYSTEMS,
        ODES,
        POLYNOMIALS,
        CASES,
        LAWS,
        floats::ALL,
        boxes::ALL,
        series::ALL,
    ];
    all.into_iter().flatten()
}

const CONSTANTS: &[Family] = &[
    family("exp($a)*sin($b) + atan($c)", &[[1.0, 2.0, -3.0]], |a, b, c| exactly(a.exp() * b.sin() + c.atan())),
    family("log($a) + sqrt($b)/$c", &[[0.5, 0.0, 1.0]], |a, b, c| exactly(a.ln() + b.sqrt() / c)),
    family("sin($a*pi) + sqrt($b)^2", &[[1.0, 2.0, 0.0]], |a, b, _| exactly((a * pi()).sin() + b.sqrt().square())),
];

fn hump(a: Float, b: Float) -> Truth {
    over(a, b, [real(1)], |x| (-x.clone()).exp() * x)
}

/// It is monotonic from 0 to `2 pi`, and on to 8.98.
fn versine_quotient(a: Float, b: Float) -> Truth {
    let f = |x: Float| if x.is_zero() { real(0.5) } else { (1 - x.clone().cos()) / x.square() };
    over(a, b, [real(0), pi() * 2, pi() * -2], f)
}

fn two_roots(a: Float, b: Float, c: Float) -> Truth {
    over(a, b, [c.clone() / 2], |x| (c.clone() - &x).sqrt() + x.sqrt())
}

const INEQUALITIES: &[Family] = &[
    family("forall x in [$a, $b]: x*exp(-x)", &[[0.0, 3.0, 0.0]], |a, b, _| hump(a, b)),
    family("forall x in [$a, $b]: log(x)/x", &[[0.5, 4.0, 0.0]], |a, b, _| {
        over(a, b, [real(1).exp()], |x| x.clone().ln() / x)
    }),
    family("forall x in [$a, $b]: (1 - cos(x))/x^2", &[[-1.0, 2.0, 0.0]], |a, b, _| versine_quotient(a, b)),
    family("forall x in [$a, $b]: sin(x) - $c*x", &[[0.0, 1.0, 1.0], [-2.0, 2.0, 0.25]], |a, b, c| {
        over(a, b, periodic(both_signs(c.clone().acos())), |x| x.clone().sin() - x * &c)
    }),
    family("forall x in [$a, $b]: sqrt(x) + sqrt($c - x)", &[[0.0, 1.0, 1.0]], two_roots),
    family("forall x in [$a, $b]: abs(exp(x) - $c) + x/2", &[[-1.0, 1.0, 1.5]], |a, b, c| {
        over(a, b, [c.clone().ln(), real(0.5).ln()], |x| (x.clone().exp() - &c).abs() + x / 2)
    }),
    family("forall x in [$a, $b]: x + 1/(x - $c)", &[[0.5, 3.0, 0.25]], |a, b, c| {
        over(a, b, [c.clone() - 1, c.clone(), c.clone() + 1], |x| (x.clone() - &c).recip() + x)
    }),
    family("forall x in [$a, inf]: x/($b + x^2)", &[[0.5, 1.0, 0.0]], |a, b, _| {
        provided(b > 0 || a > (-b.clone()).sqrt())?;
        over(a, hair().recip(), both_signs(b.clone().sqrt()), |x| x.clone() / (x.square() + &b))
    }),
];

const EXTREMA: &[Family] = &[
    family("maximum(x*exp(-x), x, $a, $b)", &[[0.0, 3.0, 0.0]], |a, b, _| exactly(hump(a, b)?.greatest)),
    family("minimum(sqrt(x) + sqrt($c - x), x, $a, $b)", &[[0.25, 2.0, 2.0]], |a, b, c| {
        exactly(two_roots(a, b, c)?.least)
    }),
    family("maximum((1 - cos(x))/x^2, x, $a, $b)", &[[0.0, 1.0, 0.0]], |a, b, _| {
        exactly(versine_quotient(a, b)?.greatest)
    }),
    family("supnorm(x^3 - $c*x, x, $a, $b)", &[[-1.0, 0.75, 1.0]], |a, b, c| {
        let turns = both_signs((c.clone() / 3_i32).sqrt());
        exactly(over(a, b, turns, |x| ((x.clone().square() - &c) * x).abs())?.greatest)
    }),
];

fn rise(a: Float, b: Float, antiderivative: impl Fn(Float) -> Float) -> Truth {
    exactly(antiderivative(b) - antiderivative(a))
}

/// The integral of `expm1(t)/t` from 0 to `x`.
fn entire_exponential_integral(x: Float) -> Float {
    let (mut term, mut sum) = (real(1), real(0));
    for k in 1..300 {
        term = term * &x / k;
        sum += term.clone() / k;
    }
    sum
}

const INTEGRALS: &[Family] = &[
    family("integral(atan(x), x, $a, $b)", &[[0.0, 1.0, 0.0]], |a, b, _| {
        rise(a, b, |x| x.clone().atan() * &x - x.square().ln_1p() / 2)
    }),
    family("integral(1/(x - $c), x, $a, $b)", &[[3.0, 1.0, 0.5]], |a, b, c| exactly(((b - &c) / (a - &c)).ln())),
    family("integral(abs(x - $c)*cos(x), x, $a, $b)", &[[-1.0, 2.0, 0.5]], |a, b, c| {
        let smooth = |x: Float| (x.clone() - &c) * x.clone().sin() + x.cos() - c.clone().cos();
        rise(a, b, |x| if x < c { -smooth(x) } else { smooth(x) })
    }),
    family("integral(expm1(x)/x, x, $a, $b)", &[[-1.0, 1.0, 0.0]], |a, b, _| rise(a, b, entire_exponential_integral)),
    family("integral(x^$a, x, 0, 1)", &[[-0.5, 0.0, 0.0]], |a, _, _| {
        provided(a > -1).and(exactly((a + 1_i32).recip()))
    }),
    family("integral(x^$a, x, 1, inf)", &[[-1.5, 0.0, 0.0]], |a, _, _| {
        provided(a < -1).and(exactly(-(a + 1_i32).recip()))
    }),
    family("integral(log(x), x, 0, $a)", &[[1.0, 0.0, 0.0]], |a, _, _| {
        exactly(if a.is_zero() { a } else { (a.clone().ln() - 1) * a })
    }),
    family("integral(exp($a*x), x, -inf, $b)", &[[1.0, 0.5, 0.0]], |a, b, _| {
        provided(a > 0).and(exactly((b * &a).exp() / a))
    }),
    family("integral(erfc(x), x, inf, $a)", &[[1.0, 0.0, 0.0]], |a, _, _| {
        exactly(a.clone().erfc() * &a - (-a.square()).exp() / pi().sqrt())
    }),
    family("integral(1/(x*log(x)^2), x, $a, inf)", &[[2.0, 0.0, 0.0]], |a, _, _| {
        provided(a > 1).and(exactly(a.ln().recip()))
    }),
];

fn where_sine_is(a: Float, b: Float, c: Float) -> Option<Vec<Float>> {
    inside(&a, &b, periodic([pi() - c.clone().asin(), c.asin()]))
}

fn zeros_of_quintic(a: Float, b: Float, c: Float) -> Option<Vec<Float>> {
    inside(&a, &infinity(), both_signs(b.sqrt()).into_iter().chain([c]))
}

const ZEROS: &[Family] = &[
    family("count_roots(sin(x) - $c, x, $a, $b)", &[[0.0, 4.0, 0.0], [-1.0, 3.0, 0.5], [0.0, 2.0, 1.0]], |a, b, c| {
        count(where_sine_is(a, b, c)?)
    }),
    family("root(sin(x) - $c, x, $a, $b)", &[[0.0, 2.0, 0.0], [0.0, 2.0, 0.75]], |a, b, c| {
        only(where_sine_is(a, b, c)?)
    }),
    family("count_roots((x^2 - $b)^2*(x - $c), x, $a, inf)", &[[-2.0, 2.0, 1.0]], |a, b, c| {
        count(zeros_of_quintic(a, b, c)?)
    }),
    family("root((x^2 - $b)^2*(x - $c), x, $a, inf)", &[[1.0, 2.0, 0.75]], |a, b, c| only(zeros_of_quintic(a, b, c)?)),
    family("root(1/(x - $c) - 3, x, $a, $b)", &[[0.25, 1.0, 0.0]], |a, b, c| {
        provided(c < a || b < c).and(only(inside(&a, &b, [c + real(3).recip()])?))
    }),
];

const SYSTEMS: &[Family] = &[
    family("u", &[[-0.5, 2.0, 1.0]], |a, b, c| {
        provided(c <= 8).and(only(inside(&a, &b, both_signs((c / 2_i32).sqrt()))?))
    })
    .given("solve u in [$a, $b], v in [-2, 2]: u^2 + v^2 = $c, u = v"),
    family("u", &[[0.0, 3.0, 0.5]], |a, b, c| {
        let solutions = both_signs((c + 0.25_f64).sqrt()).map(|offset| offset + 0.5_f64);
        only(inside(&a, &b, solutions.into_iter().filter(|u| (u.clone() - 1_i32).abs() <= 3))?)
    })
    .given("solve u in [$a, $b], v in [-3, 3]: u*v = $c, u - v = 1"),
];

const ODES: &[Family] = &[
    family("y($c)", &[[1.0, 1.0, 1.0], [0.5, 2.0, -3.0]], |a, b, c| exactly((a * c).exp() * b))
        .given("ode y'(t) = $a*y(t), y(0) = $b"),
    family("y($c)", &[[1.0, 0.0, 0.625]], |a, b, c| {
        let remaining: Float = 1 - (c - b) * &a;
        provided(remaining > 0).and(exactly(a / remaining))
    })
    .given("ode y'(t) = y(t)^2, y($b) = $a"),
    family("y($b)", &[[1.0, 1.0, 0.0]], |a, b, _| exactly(b.sin().exp() * a))
        .given("ode y'(t) = cos(t)*y(t), y(0) = $a"),
    family("y($b)", &[[0.0, 1.0, 0.5]], |a, b, c| {
        rise(a, b, entire_exponential_integral).and_then(|y| exactly(y.least + c))
    })
    .given("ode y'(t) = expm1(t)/t, y($a) = $c"),
    family("forall x in [$a, $b]: s(x)/3", &[[-1.0, 2.0, 1.0]], |a, b, c| {
        over(a, b, periodic(both_signs(pi() / 2)), |x| x.sin() * &c / 3)
    })
    .given("ode s''(t) = -s(t), s(0) = 0, s'(0) = $c"),
];

const POLYNOMIALS: &[Family] = &[
    family("forall x: x^4 - 2*$a*x^2", &[[2.0, 0.0, 0.0]], |a, _, _| between(-a.max(&real(0)).square(), infinity())),
    family("forall x, y where x^2 + y^2 <= $a: x + $b*y", &[[1.0, 0.75, 0.0]], |a, b, _| {
        if a < 0 { nothing() } else { among(both_signs((a * (b.square() + 1_i32)).sqrt())) }
    }),
    family("forall x in [$a, $b], y in [$c, 2]: x*y", &[[-1.0, 1.0, 0.5]], |a, b, c| {
        provided(a <= b && c <= 2).and(among([a.clone() * &c, b.clone() * &c, a * 2, b * 2]))
    }),
    family("forall x, y where x > $a, y = x + $b: x + y", &[[1.0, 0.5, 0.0]], |a, b, _| {
        between(a * 2 + b + hair(), infinity())
    }),
    family("forall x where x^2 <= $a: x^3", &[[1.0, 0.0, 0.0]], |a, _, _| {
        if a < 0 { nothing() } else { among(both_signs(a.clone().sqrt() * a)) }
    }),
    family("forall x in [$a, $b], y in [0, 1]: x*y + $c*pi", &[[-1.0, 1.0, 1.0]], |a, b, c| {
        provided(a <= b).and(among([a, b, real(0)].map(|product| product + pi() * &c)))
    }),
    family("forall x where x^2 >= $a, x >= $b: x", &[[1.0, -0.5, 0.0]], |a, b, _| {
        let edge = a.max(&real(0)).sqrt();
        between(if b <= -edge.clone() { b } else { b.max(&edge) }, infinity())
    }),
];

/// The integral of `floor` from 0 to `x`.
fn area_under_floor(x: Float) -> Float {
    let whole = x.clone().floor();
    (x - (whole.clone() + 1_i32) / 2_i32) * whole
}

const CASES: &[Family] = &[
    family("forall x in [$a, $b]: abs(x)*exp(x) + x*exp(x)", &[[-1.0, 1.0, 0.0]], |a, b, _| {
        over(a, b, [], |x| (x.clone().abs() + &x) * x.exp())
    }),
    family("forall x in [$a, $b]: x + floor(x)", &[[0.5, 2.0, 0.0]], |a, b, _| {
        over(a, b, [], |x| x.clone().floor() + x)
    }),
    family("forall x in ($a, $b): x + floor(x)", &[[0.0, 2.0, 0.0]], |a, b, _| {
        over(a + hair(), b - hair(), [], |x| x.clone().floor() + x)
    }),
    family("forall x in [$a, $b]: if(x < $c, exp(x), -x)", &[[-1.0, 1.0, 0.5]], |a, b, c| {
        over(a, b, [c.clone() - hair(), c.clone()], |x| if x < c { x.exp() } else { -x })
    }),
    family("forall x in [$a, $b] where exp(x) <= $c: atan(x)", &[[-1.0, 2.0, 2.0]], |a, b, c| {
        provided(a <= b)?;
        if a.clone().exp() > c { nothing() } else { over(a, b.min(&c.ln()), [], Float::atan) }
    }),
    family("forall x: $a*sin(x) + $b*cos(x)", &[[1.0, 0.5, 0.0]], |a, b, _| among(both_signs(a.hypot(&b)))),
    family("maximum(x - floor(x), x, $a, $b)", &[[0.5, 1.25, 0.0]], |a, b, _| {
        provided(a <= b)?;
        exactly(if a.floor() < b.clone().floor() { real(1) } else { b.clone() - b.floor() })
    }),
    family("integral(floor(x), x, $a, $b)", &[[0.5, 2.5, 0.0], [2.0, -0.5, 0.0]], |a, b, _| {
        rise(a, b, area_under_floor)
    }),
];

const LAWS: &[Family] = &[
    family("forall x in [$a, $b]: x^sqrt(2) - x", &[[0.0, 0.25, 0.0]], |a, b, _| {
        provided(a >= 0)?;
        let power = real(2).sqrt();
        let valley = power.clone().pow((1_i32 - power.clone()).recip());
        over(a, b, [valley], |x| x.clone().pow(&power) - x)
    }),
    family("forall x in [$a, $b]: sin(sqrt(x))/sqrt(x)", &[[0.0, 1.0, 0.0]], |a, b, _| {
        provided(a >= 0 && b > 0)?;
        over(a, b, [], |x| if x.is_zero() { real(1) } else { x.clone().sqrt().sin() / x.sqrt() })
    }),
    family("sin($a) + sin(-$b)", &[[1.0, 1.0, 0.0]], |a, b, _| exactly(a.sin() - b.sin())).by_a_law(),
    family("asin($a) - pi/6", &[[0.5, 0.0, 0.0]], |a, _, _| {
        provided(a.clone().abs() <= 1)?;
        exactly(a.asin() - pi() / 6_i32)
    })
    .by_a_law(),
    family("log(sqrt(2) - $a) + log(sqrt(2) + $a)", &[[1.0, 0.0, 0.0]], |a, _, _| {
        provided(a.clone().square() < 2)?;
        exactly((2_i32 - a.square()).ln())
    })
    .by_a_law(),
    family("root(x^2 - $a, x, 0, 2) - sqrt($b)", &[[2.0, 2.0, 0.0]], |a, b, _| {
        provided((0..=4).contains(&a) && b >= 0)?;
        exactly(a.sqrt() - b.sqrt())
    })
    .by_a_law(),
    family("1*integral($a*x^2, x, 0, $b)", &[[3.0, 1.0, 0.0]], |a, b, _| exactly(a * &b * &b * &b / 3_i32)).by_a_law(),
    family("forall x in [$a, $b]: sin(x - 1) + sin(1)", &[[0.0, 0.5, 0.0]], |a, b, _| {
        let turning_points = [-3, -1, 1, 3].map(|k| pi() * k / 2_i32 + 1_i32);
        over(a, b, turning_points, |x| (x - 1_i32).sin() + real(1).sin())
    })
    .by_a_law(),
    family("count_roots(x*(cos(x) - x)^2, x, $a, $b)", &[[-1.0, 2.0, 0.0]], |a, b, _| {
        provided(a <= b)?;
        let has_the_double_one = a.clone().cos() > a && b.clone().cos() < b;
        exactly(real(i32::from(a <= 0 && b >= 0) + i32::from(has_the_double_one)))
    }),
    family("minimum($a*x^2 + $b*x, x, -inf, inf)", &[[1.0, 0.5, 0.0]], |a, b, _| {
        provided(a > 0 || (a.is_zero() && b.is_zero()))?;
        exactly(if a.is_zero() { a } else { -b.square() / a / 4_i32 })
    }),
    family("integral(sin($a*x)/x, x, 0, inf)", &[[1.0, 0.0, 0.0]], |a, _, _| {
        exactly(if a.is_zero() { a } else { pi().copysign(&a) / 2_i32 })
    }),
];
