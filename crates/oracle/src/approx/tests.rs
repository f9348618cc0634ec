use super::*;
use rug::{Float, ops::Pow};

fn request(function: &str, range: [&str; 2], degree: usize) -> Request {
    Request::new(function, range, Size::Degree(degree))
}

fn with(mut request: Request, change: impl FnOnce(&mut Request)) -> Request {
    change(&mut request);
    request
}

fn found(request: &Request) -> Approximation {
    approximate(request, &Options::default()).unwrap_or_else(|error| panic!("{request:?}: {error}"))
}

/// The proved bound, which must be within 1% of an error that is proved to be reached.
fn bound(request: &Request) -> f64 {
    let found = found(request);
    let [lower, upper] = [found.error_reached(), found.error_bound()].map(|text| text.parse::<f64>().unwrap());
    assert!(lower <= upper && upper <= 1.01 * lower, "{request:?}: [{lower}, {upper}]");
    upper
}

fn assert_near(bound: f64, truth: f64) {
    assert!(truth <= bound && bound <= 1.003 * truth, "{bound} for {truth}");
}

fn exact(found: &Approximation) -> Vec<&str> {
    found.coefficients().iter().map(Coefficient::exact).collect()
}

/// The "exact bound" columns of Table 1 in Chevillard, Harrison, Joldes and Lauter, "Efficient and accurate
/// computation of upper bounds of approximation errors" (2011).
#[test]
fn interpolation_and_taylor_meet_the_published_errors() {
    for (function, range, degree, interpolation, taylor) in [
        ("sin(x)", ["3", "4"], 10, 1.13e-14, 1.16e-11),
        ("atan(x)", ["-0.25", "0.25"], 15, 7.95e-17, 3.24e-12),
        ("atan(x)", ["-0.9", "0.9"], 15, 1.76e-8, 5.70e-3),
        ("exp(1/cos(x))", ["0", "1"], 14, 6.10e-7, 2.59e-3),
        ("exp(x)/(log(2 + x)*cos(x))", ["0", "1"], 15, 2.68e-9, 3.38e-5),
    ] {
        let by = |method| bound(&with(request(function, range, degree), |request| request.method = method));
        assert!((by(Method::Chebyshev) / interpolation - 1.0).abs() < 0.01, "{function}");
        assert!((by(Method::Taylor) / taylor - 1.0).abs() < 0.01, "{function}");
        assert!(by(Method::Minimax) < interpolation);
    }
}

#[test]
fn minimax_meets_closed_forms() {
    // Chebyshev: x^(n+1) and 1/(a - x). Then a kink, a root-like end, and a chord.
    assert_near(bound(&request("x^9", ["-1", "1"], 8)), 2_f64.powi(-8));
    assert_near(bound(&request("x^6", ["2", "6"], 5)), 2.0);
    assert_near(bound(&request("1/(2 - x)", ["-1", "1"], 24)), (2.0 - 3_f64.sqrt()).powi(24) / 3.0);
    assert_near(bound(&request("abs(x)", ["-1", "1"], 2)), 0.125);
    assert_near(bound(&request("abs(x - 1/3)", ["-1", "1"], 1)), 4.0 / 9.0);
    assert_near(bound(&request("sqrt(x)", ["0", "1"], 1)), 0.125);
    let slope = 1_f64.exp() - 1.0;
    assert_near(bound(&request("exp(x)", ["0", "1"], 1)), (1.0 - slope + slope * slope.ln()) / 2.0);
    assert_near(bound(&with(request("x", ["1", "3"], 0), |request| request.relative = true)), 0.5);
}

#[test]
fn chosen_powers_and_fixed_coefficients_need_no_alternation() {
    // An odd polynomial can do nothing about the even part, and `c x` against `x^2` balances at `c = 2 sqrt(2) - 2`.
    assert_near(bound(&with(request("exp(x)", ["-1", "1"], 5), |r| r.parity = Some(Parity::Odd))), 1_f64.cosh());
    assert_near(bound(&Request::new("x^2", ["0", "1"], Size::Powers(vec![1]))), 3.0 - 8_f64.sqrt());
    let fixed = with(request("1 + x^2", ["0", "1"], 1), |request| request.fixed = vec!["1".into()]);
    assert_near(bound(&fixed), 3.0 - 8_f64.sqrt());
    assert_eq!(exact(&found(&fixed))[0], "1");
}

#[test]
fn taylor_coefficients_are_exact_where_they_are_fractions() {
    let taylor = |function, range, origin: Option<&str>| {
        found(&with(request(function, range, 4), |r| (r.method, r.origin) = (Method::Taylor, origin.map(Into::into))))
    };
    assert_eq!(exact(&taylor("x/(exp(x) - 1)", ["-1", "1"], None)), ["1", "-0.5", "1/12", "0", "-1/720"]);
    assert_eq!(exact(&taylor("log(x)", ["1", "3/2"], Some("1"))), ["0", "1", "-0.5", "1/3", "-0.25"]);
    assert_eq!(exact(&taylor("cos(sqrt(x))", ["0", "1"], Some("0"))), ["1", "-0.5", "1/24", "-1/720", "1/40320"]);
    assert_eq!(exact(&taylor("sin(x)", ["0", "pi"], None)), ["1", "0", "-0.5", "0", "1/24"]);
}

#[test]
fn a_relative_error_shares_the_zero_of_the_function() {
    for (function, range, origin, order) in [
        ("sin(x)", ["-1", "2"], "0", 1),
        ("1 - cos(x)", ["-1", "2"], "0", 2),
        ("log(x)", ["1/2", "2"], "1", 1),
        ("log(3*x)^2", ["1/4", "1/2"], "1/3", 2),
        ("cos(x)", ["0", "pi/2"], "pi/2", 1),
    ] {
        let request = with(request(function, range, 9), |request| request.relative = true);
        assert!(bound(&request) < 1e-4, "{function}");
        let found = found(&request);
        assert_eq!((found.origin().exact(), found.horner().lowest), (origin, order));
    }
}

#[test]
fn the_least_degree_is_the_least() {
    for (function, method, format) in [
        ("exp(x)", Method::Minimax, None),
        ("sin(x)/x", Method::Minimax, Some(Format::F32)),
        ("atan(x/2)", Method::Chebyshev, None),
        ("log(3 + x)", Method::Taylor, Some(Format::F64)),
    ] {
        let of_size =
            |size| with(Request::new(function, ["-1", "1"], size), |r| (r.method, r.format) = (method, format));
        let least = of_size(Size::Error("2^-22".into()));
        let degree = found(&least).coefficients().len() - 1;
        assert!(bound(&least) <= 2_f64.powi(-22));
        assert!((0..degree).all(|lower| bound(&of_size(Size::Degree(lower))) > 2_f64.powi(-22)), "{function}");
    }
}

/// The greatest error on a fine grid, straight from MPFR.
fn sampled_error(coefficients: &[f64], function: fn(Float) -> Float, [a, b]: [f64; 2]) -> f64 {
    let error = |k: u32| {
        let x = Float::with_val(200, a + (b - a) * f64::from(k) / 4096.0);
        let terms = coefficients.iter().zip(0_u32..).map(|(&c, power)| x.clone().pow(power) * c);
        (terms.fold(Float::new(200), |sum, term| sum + term) - function(x)).to_f64().abs()
    };
    (0..=4096).map(error).fold(0.0, f64::max)
}

#[test]
fn machine_coefficients_beat_plain_rounding_and_the_bound_is_theirs() {
    type Case = (&'static str, fn(Float) -> Float, usize, Format);
    let cases: [Case; 3] = [
        ("exp2(x)", Float::exp2, 7, Format::F32),
        ("exp2(x)", Float::exp2, 13, Format::F64),
        ("erf(x)", Float::erf, 11, Format::F32),
    ];
    for (text, function, degree, format) in cases {
        let (real, round) = (request(text, ["0", "1"], degree), |c: f64| match format {
            Format::F32 => f64::from(c as f32),
            Format::F64 => c,
        });
        let machine = with(real.clone(), |request| request.format = Some(format));
        let values = |request| found(request).coefficients().iter().map(|c| round(c.to_f64())).collect::<Vec<_>>();
        let [plain, refitted] = [&real, &machine].map(|request| sampled_error(&values(request), function, [0.0, 1.0]));
        assert!(refitted < plain / 4.0, "{text}: {refitted} against {plain}");
        assert_near(bound(&machine), refitted);
    }
}

#[test]
fn a_degree_too_high_for_the_format_falls_back_to_a_lower_one() {
    let of = |degree| bound(&with(request("tanh(x)", ["0", "10"], degree), |r| r.format = Some(Format::F32)));
    assert!(of(24) < of(12));
}

#[test]
fn both_bases_hold_the_same_polynomial() {
    for method in [Method::Minimax, Method::Chebyshev, Method::Taylor] {
        let of = |basis| with(request("exp(x)", ["0", "pi"], 9), |r| (r.method, r.basis) = (method, basis));
        assert!((bound(&of(Basis::Chebyshev)) / bound(&of(Basis::Monomial)) - 1.0).abs() < 0.003);
    }
    let cube = found(&with(request("x^3", ["-1", "1"], 5), |request| request.basis = Basis::Chebyshev));
    assert_eq!(exact(&cube), ["0", "0.75", "0", "0.25"]);
}

#[test]
fn a_polynomial_is_its_own_approximation() {
    let found = found(&request("(x + 1)^2/3", ["0", "5"], 40));
    assert_eq!(exact(&found), ["1/3", "2/3", "1/3"]);
    assert_eq!(found.error_bound(), "0");
}

#[test]
fn each_refusal_names_its_cause() {
    let relative = |function, range| with(request(function, range, 5), |request| request.relative = true);
    let sine = || request("sin(x)", ["0", "1"], 3);
    for (request, cause) in [
        (request("log(x)", ["-1", "1"], 3), "`log(x)` is undefined"),
        (request("x", ["1", "0"], 3), "is empty"),
        (request("x", ["0", "inf"], 3), "finite range"),
        (request("x claim c: 1 < 2", ["0", "1"], 3), "expected an operator"),
        (request("x", ["0", "1"], MAX_DEGREE + 1), "the degree must be"),
        (relative("cos(x)", ["0", "2"]), "is 0 near x = 1.570796"),
        (relative("sin(x)", ["-1", "4"]), "several zeros"),
        (with(relative("sin(x)", ["0", "1"]), |r| r.fixed = vec!["1".into()]), "power 0 must be 0"),
        (with(request("abs(x)", ["-1", "1"], 3), |r| r.method = Method::Taylor), "no derivative of order 1"),
        (with(request("exp(x)", ["200", "201"], 3), |r| r.format = Some(Format::F32)), "too large for the format"),
        (with(sine(), |r| r.name = "cos".into()), "cannot name"),
        (with(sine(), |r| r.fixed = vec!["0".into(); 5]), "too few powers"),
        (with(sine(), |r| r.size = Size::Error("0".into())), "must be positive"),
        (
            with(request("atan(x)", ["-2", "2"], 0), |r| {
                (r.method, r.size) = (Method::Taylor, Size::Error("1e-3".into()))
            }),
            "out of reach",
        ),
    ] {
        let message = approximate(&request, &Options::default()).map(drop).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
