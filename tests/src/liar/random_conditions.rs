//! The real oracle on random claims with `where`, `or`, open ends and two variables.

use super::attempt::{Tally, noise};
use super::expression::{Sample, number};
use super::random_claims::Curve;
use super::settings::rounds;
use crate::support::random::Random;
use rug::Float;

/// A claim about `f` and `g`, with `#` and `@` for two bounds. Then whether it holds, from whether `f <= #` and `g <= @`.
type Shape = (&'static str, fn(bool, bool) -> bool);

const SHAPES: [Shape; 4] = [
    (" where g(y) <= @: f(x) <= #", |f, g| f || !g),
    (" where g(y) > @ or f(x) > #: f(x) <= #", |f, _| f),
    (": f(x) <= # or g(y) <= @", |f, g| f || g),
    (": f(x) <= # and g(y) <= @", |f, g| f && g),
];

/// `None` where the reference cannot tell.
fn is_at_most(curve: &Curve, x: &Float, bound: &Float) -> Option<bool> {
    let gap = curve.f.at(x).value()? - bound;
    (gap.clone().abs() > noise(bound)).then(|| gap < 0)
}

/// A short number near a value of the curve, or above them all.
fn any_bound(curve: &Curve, random: &mut Random) -> Option<Float> {
    let values: Vec<_> = curve.points().iter().filter_map(|x| curve.f.at(x).value()).collect();
    let greatest = values.iter().max_by(|a, b| a.total_cmp(b))?.clone();
    let near = if random.one_in(3) { random.pick(&values) } else { greatest };
    Some(number(near.to_f32()) + random.pick(&[-0.125_f64, 0.0078125, 0.5])).filter(|bound| bound.clone().abs() < 1e6)
}

#[test]
fn conditions_on_one_variable_or_two() {
    let mut tally = Tally::default();
    for mut random in rounds(150) {
        let (f, mut g, has_two) = (Curve::random(&mut random), Curve::random(&mut random), random.one_in(2));
        g.ends = if has_two { g.ends } else { f.ends };
        let (Some(c), Some(d)) = (any_bound(&f, &mut random), any_bound(&g, &mut random)) else { continue };
        let ((shape, holds), is_open) = (random.pick(&SHAPES), random.one_in(3));
        let range = |[a, b]: [f64; 2]| if is_open { format!("({a}, {b})") } else { format!("[{a}, {b}]") };
        let second = if has_two { format!(", y in {}", range(g.ends)) } else { String::new() };
        let exactly = |bound: &Float| format!("({})", bound.to_rational().unwrap());
        let body = shape.replace('#', &exactly(&c)).replace('@', &exactly(&d));
        let body = if has_two { body } else { body.replace("(y)", "(x)") };
        let item =
            format!("let f(x) = {}\nlet g(x) = {}\nclaim it: forall x in {}{second}{body}", f.f, g.f, range(f.ends));

        let inner = |curve: &Curve| curve.points()[usize::from(is_open)..33 - usize::from(is_open)].to_vec();
        let (xs, ys) = (inner(&f), inner(&g));
        if shape.contains("and")
            && let Some(x) = xs.iter().find(|x| matches!(f.f.at(x), Sample::Undefined))
        {
            tally.demand_undefined(item, x);
            continue;
        }
        let attempt = tally.attempt(item);
        let lefts: Vec<_> = xs.iter().map(|x| is_at_most(&f, x, &c)).collect();
        let rights: Vec<_> = ys.iter().map(|y| is_at_most(&g, y, &d)).collect();
        let pairs = (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j))).filter(|(i, j)| has_two || i == j);
        for (i, j) in pairs {
            if lefts[i].zip(rights[j]).is_some_and(|(left, right)| !holds(left, right)) {
                attempt.demand_unproved(&format!("it fails at {:.10}, {:.10}", xs[i], ys[j]));
            }
        }
        if let Some([x, y]) = attempt.counterexample().or_else(|| attempt.counterexample().map(|[x]| [x.clone(), x])) {
            let sides = is_at_most(&f, &x, &c).zip(is_at_most(&g, &y, &d));
            let is_inside = |x: &Float, [a, b]: [f64; 2]| if is_open { a < *x && *x < b } else { a <= *x && *x <= b };
            let fails = sides.is_none_or(|(left, right)| !holds(left, right));
            attempt.demand(fails && is_inside(&x, f.ends) && is_inside(&y, g.ends), || {
                format!("it holds at {x:.20}, {y:.20}")
            });
        }
    }
    tally.assert_not_vacuous("conditions");
}
