//! Random expressions at a special point. Whatever bound or sign the checker finds must agree with MPFR at samples.

use crate::support::kernel::context_on;
use crate::support::random::Random;
use crate::support::reference::{float, ratio, real};
use numcert_cert_format::evidence::{Chart, Point, Side};
use numcert_kernel::arithmetic::{Dyadic, Interval};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::Meter;
use numcert_kernel::piece::{Recorded, Site, View};
use numcert_kernel::term::{self, X};
use numcert_rules::limits::SpecialPoints;
use rug::{Float, ops::Pow};

type Function = fn(Float) -> Float;
type Operator = fn(Float, Float) -> Float;

const LEAVES: [(&str, Function); 7] = [
    ("x", |x| x),
    ("x", |x| x),
    ("(1/x)", Float::recip),
    ("(-x)", |x| -x),
    ("1", |_| real(1)),
    ("(-1/3)", |_| ratio(-1, 3)),
    ("abs(x)", Float::abs),
];

const FUNCTIONS: [(&str, Function); 17] = [
    ("exp(#)", Float::exp),
    ("exp(-#)", |u| (-u).exp()),
    ("expm1(#)", Float::exp_m1),
    ("log(#)", Float::ln),
    ("log1p(#)", Float::ln_1p),
    ("sqrt(#)", Float::sqrt),
    ("cbrt(#)", Float::cbrt),
    ("abs(#)", Float::abs),
    ("sin(#)", Float::sin),
    ("cos(#)", Float::cos),
    ("atan(#)", Float::atan),
    // MPFR aborts on erfc(sqrt(3)) from about 1024 bits on.
    ("erfc(#)", |u| real(Float::with_val(800, u).erfc())),
    ("tanh(#)", Float::tanh),
    ("(#^2)", Float::square),
    ("(#^3)", |u| u.pow(3)),
    ("(#^(2/3))", |u| u.pow(ratio(2, 3))),
    ("(#^(-1/4))", |u| u.pow(ratio(-1, 4))),
];

const OPERATORS: [(&str, Operator); 7] = [
    ("(# + @)", |u, v| u + v),
    ("(# - @)", |u, v| u - v),
    ("(#*@)", |u, v| u * v),
    ("(#/@)", |u, v| u / v),
    ("(#/@)", |u, v| u / v),
    ("max(#, @)", |u, v| u.max(&v)),
    ("(#^@)", |u, v| u.pow(v)),
];

/// A value, which is NaN if it is undefined. `None` if it is so large or small that rounding may have made it.
type Sample = Option<Float>;

fn screened(value: Float) -> Sample {
    Some(value).filter(|value| value.is_nan() || value.get_exp().is_some_and(|exponent| exponent.abs() < 200))
}

/// An expression, and its values at the points.
fn expression(random: &mut Random, depth: u32, points: &[Float]) -> (String, Vec<Sample>) {
    if depth == 0 || random.one_in(6) {
        let (text, leaf) = random.pick(&LEAVES);
        return (text.into(), points.iter().map(|x| screened(leaf(x.clone()))).collect());
    }
    let (first, left) = expression(random, depth - 1, points);
    if random.one_in(2) {
        let (text, function) = random.pick(&FUNCTIONS);
        return (text.replace('#', &first), left.into_iter().map(|u| screened(function(u?))).collect());
    }
    let ((second, right), (text, operator)) = (expression(random, depth - 1, points), random.pick(&OPERATORS));
    let apply = |(u, v): (Sample, Sample)| match (u?, v?) {
        (u, v) if u.is_nan() || v.is_nan() => Some(u + v),
        (u, v) => screened(operator(u, v)),
    };
    (text.replace('#', &first).replace('@', &second), left.into_iter().zip(right).map(apply).collect())
}

/// The range of the expression on the piece, or that of a factor with its sign.
fn range(text: &str, ends: [&str; 2], chart: &Chart, improper: bool, sign_only: bool) -> Checked<Interval> {
    let mut context = context_on(&Meter::new(100_000_000, 1 << 29, None));
    let f = term::formula(&mut context.terms, text, &["x"], &[X])?;
    let ends =
        [term::formula(&mut context.terms, ends[0], &[], &[])?, term::formula(&mut context.terms, ends[1], &[], &[])?];
    let site = Site { range: ends, ends, outermost: [true; 2], open: [improper; 2] };
    let no_hints = Recorded::new(&[]);
    let mut view = View::of_piece(&mut context, &SpecialPoints, &no_hints, &site, chart, 64)?;
    let term = if sign_only { view.factored(f)?.sign } else { view.bounded(f)? };
    view.patch.range(term)
}

fn assert_sound(seed: u64, ends: [&str; 2], charts: &[Chart], improper: bool, points: &[f64]) {
    const TRIES: usize = 200;
    let (mut random, points, mut bounded) = (Random::seeded(seed), points.iter().map(real).collect::<Vec<_>>(), 0);
    for _ in 0..TRIES {
        let ((text, samples), chart) = (expression(&mut random, 4, &points), random.pick(charts));
        let [values, sign] = [false, true].map(|sign_only| range(&text, ends, &chart, improper, sign_only).ok());
        bounded += usize::from(values.is_some());
        for (x, value) in points.iter().zip(samples).filter_map(|(x, sample)| Some((x, sample?))) {
            let (place, noise) = (format!("{text} is {value:.20} at {x:.5}, {chart:?}"), value.clone().abs() >> 200);
            if let Some(values) = &values {
                let clamped = |end: &Dyadic| match end.top() {
                    ..-1000 => real(0),
                    1000.. => real(f64::INFINITY) * end.sign() as i32,
                    _ => float(end),
                };
                let (lower, upper) = (clamped(values.lower()) - &noise, clamped(values.upper()) + &noise);
                assert!(lower <= value && value <= upper, "{place}: not in {values:?}");
            }
            if let Some(sign) = &sign {
                let agrees = if value > 0 { sign.upper().sign().is_gt() } else { sign.lower().sign().is_lt() };
                assert!(agrees && !value.is_nan(), "{place}: its sign is not that of {sign:?}");
            }
        }
    }
    assert!(bounded > TRIES / 10, "only {bounded} expressions were bounded");
}

fn from(side: Side) -> [Chart; 4] {
    let from = |power| Chart::From { side, power };
    [from(1), from(2), from(3), Chart::Fine { side }]
}

const NEAR_ZERO: [f64; 5] = [0.015625, 0.013, 0.004, 1e-4, 1e-9];
const FAR_OUT: [f64; 5] = [64.0, 70.0, 130.0, 1e4, 1e9];

#[test]
fn around_a_point() {
    let points = [NEAR_ZERO, NEAR_ZERO.map(|x| -x)].concat();
    assert_sound(1, ["-1/64", "1/64"], &[Chart::Around(Point::Formula("0".into()))], false, &points);
}

#[test]
fn from_a_closed_end() {
    assert_sound(2, ["0", "1/64"], &from(Side::Left), false, &NEAR_ZERO);
    assert_sound(3, ["-1/64", "0"], &from(Side::Right), false, &NEAR_ZERO.map(|x| -x));
}

#[test]
fn from_an_open_end() {
    assert_sound(4, ["0", "1/64"], &from(Side::Left), true, &NEAR_ZERO);
    assert_sound(5, ["-1/64", "0"], &from(Side::Right), true, &NEAR_ZERO.map(|x| -x));
}

#[test]
fn from_infinity() {
    assert_sound(6, ["64", "inf"], &from(Side::Right), false, &FAR_OUT);
    assert_sound(7, ["-inf", "-64"], &from(Side::Left), false, &FAR_OUT.map(|x| -x));
}
