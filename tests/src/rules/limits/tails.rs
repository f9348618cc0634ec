//! Open ends: infinite ranges, and singular ends of integrals.

use crate::support::forge::*;
use numcert_cert_format::evidence::{Floor, Hint, Side};
use numcert_checker::Reason;

#[test]
fn a_divergent_end_is_rejected_under_every_chart() {
    let at_zero = ["1/x", "-1/x", "x^(-1.001)", "1/(x*log(x))", "log(x)/x", "exp(1/x)", "1/sin(x)", "cos(x)/x"];
    let at_infinity = ["1/x", "1", "sin(x)", "x^(-0.999)", "1/(x*log(x))", "1/(x*sqrt(log(x)))", "exp(x/1000)/x^9"];
    for power in [1, 2, 5, 12] {
        for function in at_zero {
            let statement = format!("integral({function}, x, 0, 2^-40) <= 1e100");
            assert_eq!(integral(&statement, vec![from_left(power, "end")]), Err(Reason::Unbounded), "{function}");
        }
        for function in at_infinity {
            let statement = format!("integral({function}, x, 2^40, inf) <= 1e100");
            assert_eq!(integral(&statement, vec![from_right(power, "end")]), Err(Reason::Unbounded), "{function}");
        }
    }
}

#[test]
fn a_tail_bound_is_never_past_the_truth() {
    // The function, its range, the power of the chart, two numbers around the truth, and a bound that is reached.
    let table = [
        ("1/x^2", "8, inf", 1, "0.12499", "0.12501", "0.12501"),
        ("x^(-3/2)", "16, inf", 2, "0.49999", "0.50001", "0.50001"),
        ("exp(-x)", "20, inf", 1, "2.0611e-9", "2.0612e-9", "1e-6"),
        ("x^5*exp(-x)", "40, inf", 1, "4.35e-10", "5e-10", "1e-3"),
        ("exp(-x^2)", "8, inf", 1, "9.9e-30", "1e-29", "1e-24"),
        ("erfc(x)", "8, inf", 1, "6.8e-31", "7e-31", "1e-24"),
        ("1/(x*log(x)^2)", "16, inf", 1, "0.36067", "0.36068", "0.36068"),
        ("log(x)/x^3", "16, inf", 1, "0.00639", "0.0064", "0.02"),
        ("-log(x)", "0, 1/256", 2, "0.02556", "0.02557", "0.1"),
        ("1/sqrt(x)", "0, 4", 2, "3.9999", "4.0001", "4.0001"),
    ];
    for (function, range, power, below, above, reached) in table {
        let piece = if range.ends_with("inf") { from_right(power, "end") } else { from_left(power, "end") };
        let with = |bound: String| integral(&format!("integral({function}, x, {range}) {bound}"), vec![piece.clone()]);
        assert_eq!(with(format!("<= {reached}")), PROVED, "{function}");
        assert_eq!(with(format!("<= {below}")), Err(Reason::Inequality), "{function}");
        assert_eq!(with(format!(">= {above}")), Err(Reason::Inequality), "{function}");
    }
}

#[test]
fn a_tail_is_not_judged_by_its_start() {
    let table = [
        ("x^50*exp(-x) <= 1e40", "8"),
        ("exp(-(x - 1000)^2) <= 1/2", "8"),
        ("log(x)^9/x <= 1000", "8"),
        ("log(log(x)) <= 100", "8"),
        ("x*sin(x) <= 1e9", "8"),
        ("atan(x) <= 1.5707", "8"),
        ("erfc(-x) <= 2 - 1e-99", "8"),
        ("exp(-x) >= 1e-999", "8"),
    ];
    for (inequality, start) in table {
        let verdict = cover(&format!("forall x in [{start}, inf]: {inequality}"), vec![from_right(1, "end")]);
        assert!(matches!(verdict, Err(Reason::Inequality | Reason::Unbounded)), "{inequality}: {verdict:?}");
    }
    assert_eq!(cover("forall x in [8, inf]: exp(-x) > 0", vec![from_right(1, "end")]), PROVED);
    assert_eq!(cover("forall x in [8, inf]: atan(x) < pi/2", vec![from_right(1, "end")]), PROVED);
}

#[test]
fn a_tail_is_defined_all_the_way() {
    let table = [
        ("1/(x - 1e9)^2", Reason::ZeroDenominator),
        ("exp(-x)*sqrt(1e9 - x)", Reason::NegativeRoot),
        ("exp(-x)*log(1e9 - x)", Reason::LogDomain),
        ("exp(-x)*tan(x)", Reason::ZeroDenominator),
        ("exp(-x)*sin(x/0)", Reason::ZeroDenominator),
    ];
    for (function, reason) in table {
        let statement = format!("integral({function}, x, 8, inf) <= 1e100");
        assert_eq!(integral(&statement, vec![from_right(1, "end")]), Err(reason), "{function}");
    }
}

#[test]
fn only_an_end_of_the_range_is_open() {
    let pieces = || vec![from_right(2, "0"), from_left(2, "end")];
    assert_eq!(integral("integral(1/sqrt(abs(x)), x, -1, 1) <= 5", pieces()), Err(Reason::NoLimit));
    assert_eq!(integral("integral(1/x, x, -1, 1) <= 5", pieces()), Err(Reason::Unbounded));
    assert_eq!(integral("integral(1/sqrt(x), x, 0, 1) <= 5", vec![from_left(2, "end")]), PROVED);
    assert_eq!(integral("integral(1/sqrt(x), x, 0, 1) <= 5", vec![from_right(2, "end")]), Err(Reason::ZeroDenominator));
}

#[test]
fn a_tail_starts_on_its_own_side_of_zero() {
    let statement = "integral(1/x^2, x, -1, inf) <= 5";
    assert_eq!(integral(statement, vec![from_right(1, "end")]), Err(Reason::Order));
    assert_eq!(integral("integral(1/x^2, x, -inf, 1) <= 5", vec![from_left(1, "end")]), Err(Reason::Order));
    assert_eq!(integral("integral(1/x^2, x, -inf, -1) >= 0.999", vec![from_left(1, "end")]), PROVED);
    let twice = vec![from_right(1, "inf"), from_left(1, "end")];
    assert_eq!(integral("integral(1/x^2, x, 1, inf) <= 5", twice), Err(Reason::Order));
    for piece in [plain("end"), from_left(1, "end"), around("2", "end")] {
        assert!(matches!(integral("integral(1/x^2, x, 1, inf) <= 5", vec![piece]), Err(Reason::Unsupported(_))));
    }
}

#[test]
fn a_logarithm_is_a_scale_only_where_it_is_at_least_one() {
    assert_eq!(integral("integral(1/(x*log(x)^2), x, 0, 1/8) <= 1", vec![from_left(1, "end")]), PROVED);
    assert_eq!(integral("integral(1/(x*log(x)^2), x, 0, 2) <= 9", vec![from_left(1, "end")]), Err(Reason::Unbounded));
}

#[test]
fn the_tail_of_erfc_has_its_factor_only_from_one_on() {
    // `u exp(u^2) erfc(u)` rises from 0 to `1/sqrt(pi)`, which is 0.564. It is 0.560 at 8, and 0.008 at 1/128.
    let table = [
        ("x", ">= 0.24", PROVED),
        ("x", "<= 1.01", PROVED),
        ("x", ">= 0.57", Err(Reason::Inequality)),
        ("x", "<= 0.56", Err(Reason::Inequality)),
        ("(x/1024)", ">= 0.24", Err(Reason::Unbounded)),
    ];
    for (u, bound, expected) in table {
        let statement = format!("forall x in [8, inf]: {u}*exp({u}^2)*erfc({u}) {bound}");
        assert_eq!(cover(&statement, vec![from_right(1, "end")]), expected, "{statement}");
    }
}

#[test]
fn the_limit_of_atan_is_chosen_only_once_the_sign_is_shown() {
    // The bracket is positive, but it takes a floor to show that: once for the limit, and once to divide by it.
    let floor = || Hint::Floor(Floor { rising_from: Some(Side::Left), squares: polynomial(&[], 0) });
    let with = |bound, for_the_limit| {
        let statement = format!("forall x in [8, inf]: atan(x^4*(2/x^2 + 1/512 - 1/x^2)) {bound}");
        cover(&statement, vec![hinted(from_right(1, "end"), vec![for_the_limit, floor()])])
    };
    assert_eq!(with(">= 1", floor()), PROVED);
    assert_eq!(with("<= 0", floor()), Err(Reason::Inequality));
    assert_eq!(with("<= 0", Hint::None), Err(Reason::Unbounded));
}
