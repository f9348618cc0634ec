//! Floating-point code.

use super::{Family, family};
use crate::liar::truth::*;
use crate::support::reference::{pi, real};
use rug::{Float, float::Round};

/// The values of `f` at the singles of a range that are next to its ends or to one of `breaks`.
fn at_singles(a: Float, b: Float, breaks: impl IntoIterator<Item = Float>, f: impl Fn(Float) -> Float) -> Truth {
    provided(a <= b)?;
    let places = breaks.into_iter().chain([a.clone(), b.clone()]);
    let beside = places
        .flat_map(|x| [x.to_f32_round(Round::Up), x.to_f32_round(Round::Up).next_down(), x.to_f32_round(Round::Down)]);
    let values: Vec<_> = beside.filter(|x| a <= *x && *x <= b).map(|x| f(real(x))).collect();
    if values.is_empty() { nothing() } else { among(values) }
}

/// The singles from `4 + a/2^19` to `4 + b/2^19`, which are few.
fn singles_near_four(a: Float, b: Float) -> Option<Vec<f32>> {
    let [low, high] = [a, b].map(|offset| (offset >> 19_i32) + 4_i32);
    provided(low <= high)?;
    let upward = std::iter::successors(Some(low.to_f32_round(Round::Up)), |x| Some(x.next_up()));
    Some(upward.take_while(|x| *x <= high).collect())
}

pub const ALL: &[Family] = &[
    family("forall x in f32[$a, $b]: f32(3*x + $c)", &[[-1.0, 2.0, 0.125]], |a, b, c| {
        at_singles(a, b, [], |x| real((x * 3_i32 + &c).to_f32()))
    }),
    family("forall x in f32[$a, $b]: f32(x*2^-logb(x))", &[[0.75, 100.0, 0.0]], |a, b, _| {
        provided(a > b || a > 0 || b < 0)?;
        let powers = (-149..20).flat_map(|k| both_signs(real(1) << k)).flat_map(|x| [x.clone() + hair(), x - hair()]);
        at_singles(a, b, powers, |x| x.clone() >> (x.get_exp().unwrap() - 1))
    }),
    family("forall x in f32[$a, $b]: f64(exp(x)*2^-floor(x/log(2)))", &[[1.0, 6.0, 0.0]], |a, b, _| {
        let period = real(2).ln();
        let breaks: Vec<_> = (-50..50).map(|k| period.clone() * k).collect();
        at_singles(a, b, breaks, |x| real((x.clone().exp() * (-(x / &period).floor()).exp2()).to_f64()))
    }),
    family("forall x in f32[$a, $b]: f64(sin(4*x))", &[[9.0, 15.0, 0.0]], |a, b, _| {
        let breaks: Vec<_> = (-200..200).map(|k| pi() * (2 * k + 1) / 8_i32).collect();
        at_singles(a, b, breaks, |x| real((x * 4_i32).sin().to_f64()))
    }),
    family("forall x in f32[$a, $b], y in f32[1, 2]: f32(3*x + y)", &[[-1.0, 2.0, 0.0]], |a, b, _| {
        let [low, high] = [1, 2].map(|y: i32| at_singles(a.clone(), b.clone(), [], |x| real((x * 3_i32 + y).to_f32())));
        between(low?.least, high?.greatest)
    }),
    family("forall x in [$a, $b]: f32(x/3)", &[[-1.0, 2.0, 0.0]], |a, b, _| {
        over(a, b, [], |x| real((x / 3_i32).to_f32()))
    }),
    family("forall x in f64[$a, $b] where x < $c: f64(x/3)", &[[0.5, 2.0, 1.0]], |a, b, c| {
        provided(a <= b)?;
        let (first, below) = (a.to_f64_round(Round::Up), c.to_f64_round(Round::Up).next_down());
        let last = b.to_f64_round(Round::Down).min(below);
        if first > last { nothing() } else { among([first, last].map(|x| real(x / 3.0))) }
    }),
    family("forall x in f32[$a, $b]: f32(x*2^126)/2^126", &[[1.0, 3.5, 0.0]], |a, b, _| {
        at_singles(a, b, [], |x| real((x << 126_i32).to_f32()) >> 126)
    }),
    family("forall x in f32[$a, $b]: f32(x*2^-148)*2^148", &[[0.25, 2.75, 0.0]], |a, b, _| {
        at_singles(a, b, [], |x| real((x >> 148_i32).to_f32()) << 148)
    }),
    family(
        "forall x in f32[4 + $a/2^19, 4 + $b/2^19]: abs(f(x) - x^2/3)/ulp32(x^2/3)",
        &[[-2.0, 3.0, 0.0]],
        |a, b, _| {
            let code = |x: f32| if x < 4.0 { x * x / 3.0 } else { x * (x * (1.0 / 3.0)) };
            let errors = singles_near_four(a, b)?.into_iter().map(|x| (real(x).square() / 3_i32 - code(x)).abs() << 21);
            among(errors)
        },
    )
    .given("let f(x) in f32 = if(x < 4, x*x/3, x*(x*table(floor(x/4), [0, 1/3])))"),
    family(
        "forall x in f32[4 + $a/2^19, 4 + $b/2^19], y in f32[4, 4 + $c/2^19]: abs(g(x, y) - unrounded(g(x, y)))*2^20",
        &[[-0.5, 1.0, 1.0]],
        |a, b, c| {
            let (xs, ys) = (singles_near_four(a, b)?, singles_near_four(real(0), c)?);
            let error = |x: f32, y: f32| {
                let exact = real(x) / (real(1) / 10_i32 + y) - real(x.max(y)) * x;
                (exact - (x / (y + 0.1) - x.max(y) * x)).abs() << 20
            };
            among(xs.iter().flat_map(|&x| ys.iter().map(move |&y| error(x, y))))
        },
    )
    .given("let g(x, y) in f32 = x/(y + 0.1) - max(x, y)*x"),
];
