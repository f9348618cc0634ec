//! Every function of the language, as a constant and as a model.

use crate::support::prover::{assert_all_digits, assert_digits, assert_places, assert_unknown, assert_verdict};
use crate::support::random::Random;
use crate::support::reference::{parsed, pi, real};
use rug::{Float, ops::Pow};

type Function = fn(Float) -> Float;

/// The name, a range in thousandths on which it is monotonic, the function, and an antiderivative.
const FUNCTIONS: [(&str, [i64; 2], Function, Function); 25] = [
    ("abs", [-9000, -1], Float::abs, |x| x.clone().abs() * x / 2),
    ("sqrt", [1, 9000], Float::sqrt, |x| x.clone().sqrt() * x * 2 / 3),
    ("cbrt", [-9000, 9000], Float::cbrt, |x| x.clone().cbrt() * x * 3 / 4),
    ("exp", [-30_000, 30_000], Float::exp, Float::exp),
    ("exp2", [-30_000, 30_000], Float::exp2, |x| x.exp2() / real(2).ln()),
    ("exp10", [-9000, 9000], Float::exp10, |x| x.exp10() / real(10).ln()),
    ("expm1", [-2000, 2000], Float::exp_m1, |x| x.clone().exp() - x),
    ("log", [1, 90_000], Float::ln, under_log),
    ("ln", [900, 1100], Float::ln, under_log),
    ("log2", [1, 9000], Float::log2, |x| under_log(x) / real(2).ln()),
    ("log10", [1, 9000], Float::log10, |x| under_log(x) / real(10).ln()),
    ("log1p", [-999, 2000], Float::ln_1p, |x| under_log(x + 1)),
    ("sin", [-1570, 1570], Float::sin, |x| -x.cos()),
    ("cos", [3142, 6283], Float::cos, Float::sin),
    ("tan", [-1570, 1570], Float::tan, |x| -x.cos().ln()),
    ("asin", [-999, 999], Float::asin, |x| x.clone().asin() * &x + x.asin().cos()),
    ("acos", [-999, 999], Float::acos, |x| x.clone().acos() * &x - x.asin().cos()),
    ("atan", [-20_000, 20_000], Float::atan, |x| x.clone().atan() * &x - x.square().ln_1p() / 2),
    ("sinh", [-9000, 9000], Float::sinh, Float::cosh),
    ("cosh", [-9000, -1], Float::cosh, Float::sinh),
    ("tanh", [-9000, 9000], Float::tanh, |x| x.cosh().ln()),
    ("asinh", [-20_000, 20_000], Float::asinh, |x| x.clone().asinh() * &x - x.asinh().cosh()),
    ("acosh", [1001, 9000], Float::acosh, |x| x.clone().acosh() * &x - x.acosh().sinh()),
    ("atanh", [-999, 999], Float::atanh, |x| x.clone().atanh() * &x + (-x.square()).ln_1p() / 2),
    ("erf", [-4000, 4000], Float::erf, |x| x.clone().erf() * &x + (-x.square()).exp() / pi().sqrt()),
];

const ERFC: (&str, [i64; 2], Function, Function) =
    ("erfc", [-3000, 9000], Float::erfc, |x| x.clone().erfc() * &x - (-x.square()).exp() / pi().sqrt());

fn under_log(x: Float) -> Float {
    x.clone().ln() * &x - x
}

fn thousandths(count: i64) -> Float {
    real(count) / 1000
}

/// The whole range, then a random part of it.
fn ranges(random: &mut Random, [low, high]: [i64; 2]) -> [[i64; 2]; 2] {
    let start = random.between(low, high - 1);
    [[low, high], [start, random.between(start + 1, high)]]
}

#[test]
fn constants() {
    let mut random = Random::seeded(1);
    for (name, [low, high], function, _) in FUNCTIONS.into_iter().chain([ERFC]) {
        for digits in [1, 5, 17, 40, 200] {
            let x = random.between(low, high);
            assert_digits(&format!("{name}({x}/1000)"), digits, &function(thousandths(x)));
        }
    }
}

#[test]
fn integrals() {
    let mut random = Random::seeded(2);
    for (name, range, _, antiderivative) in FUNCTIONS.into_iter().chain([ERFC]) {
        for [a, b] in ranges(&mut random, range) {
            let truth = antiderivative(thousandths(b)) - antiderivative(thousandths(a));
            assert_places(&format!("integral({name}(x), x, {a}/1000, {b}/1000)"), random.pick(&[6, 15, 30]), &truth);
        }
    }
}

#[test]
fn extrema() {
    let mut random = Random::seeded(3);
    for (name, range, function, _) in FUNCTIONS.into_iter().chain([ERFC]) {
        for [a, b] in ranges(&mut random, range) {
            let ([first, last], digits) = ([a, b].map(|end| function(thousandths(end))), random.pick(&[6, 15, 30]));
            let arguments = format!("({name}(x), x, {a}/1000, {b}/1000)");
            assert_digits(&format!("maximum{arguments}"), digits, &first.clone().max(&last));
            assert_digits(&format!("minimum{arguments}"), digits, &first.min(&last));
        }
    }
}

#[test]
fn powers() {
    let mut random = Random::seeded(4);
    for _ in 0..12 {
        let (base, exponent) = (random.between(1, 5000), random.between(-3000, 3000));
        assert_digits(&format!("({base}/1000)^({exponent}/1000)"), 40, &thousandths(base).pow(thousandths(exponent)));
        let raised: Float = thousandths(exponent) + 1;
        let truth = (real(3).pow(&raised) - 1) / raised;
        assert_digits(&format!("integral(x^({exponent}/1000), x, 1, 3)"), 20, &truth);
    }
}

#[test]
fn arguments_where_the_formulas_cancel_or_grow() {
    let tiny = || parsed("1e-60");
    assert_all_digits(
        30,
        &[
            ("expm1(1e-60)", tiny().exp_m1()),
            ("log1p(1e-60)", tiny().ln_1p()),
            ("sinh(1e-60)", tiny().sinh()),
            ("tanh(1e-60)", tiny().tanh()),
            ("atanh(1e-60)", tiny().atanh()),
            ("erf(1e-60)", tiny().erf()),
            ("acos(1 - 1e-60)", (real(1) - tiny()).acos()),
            ("acosh(1 + 1e-60)", (real(1) + tiny()).acosh()),
            ("asinh(-1e60)", (-tiny().recip()).asinh()),
            ("sin(1e60)", tiny().recip().sin()),
            ("tan(355/226)", (real(355) / 226_i32).tan()),
            ("exp(-1e6)", real(-1e6).exp()),
            ("erfc(1000)", real(1000).erfc()),
            ("exp(pi*sqrt(163)) - 640320^3 - 744", (pi() * real(163).sqrt()).exp() - real(640_320).pow(3) - 744),
        ],
    );
}

#[test]
fn the_edges_of_each_domain() {
    let inside = ["sqrt(0) = 0", "asin(1) = pi/2", "asin(-1) = -pi/2", "acos(1) = 0", "acosh(1) = 0", "0^(1/3) = 0"];
    assert_verdict("proved", &inside);
    let outside = [
        "sqrt(-1e-99)",
        "log(0)",
        "log2(0)",
        "log10(-1)",
        "log1p(-1)",
        "asin(1 + 1e-99)",
        "acos(-1 - 1e-99)",
        "acosh(1 - 1e-99)",
        "acosh(-1)",
        "acosh(-2)",
        "atanh(1)",
        "atanh(-1)",
        "atanh(2)",
        "tan(pi/2)",
        "0^(-1/3)",
        "(-1)^pi",
    ];
    for expression in outside {
        assert_unknown(&format!("{expression} <= 1e99"), &[&format!("`{expression}` is undefined")]);
    }
}
