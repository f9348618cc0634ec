use super::forged::{on_singles, on_singles_with};
use crate::support::forge::{PROVED, Verdict, around, cover};
use numcert_cert_format::evidence::Care;
use numcert_checker::Reason;

const TOO_SMALL: Verdict = Err(Reason::Inequality);
const LEAST: f32 = 1e-45;

fn rounding(range: [f32; 2], operand: &str, bound: &str) -> Verdict {
    on_singles(range, &format!("abs(f32({operand}) - ({operand})) <= {bound}"))
}

#[test]
fn a_rounding_is_half_a_unit_of_the_largest_value() {
    assert_eq!(rounding([1.0, 1.25], "3*x", "1.001*2^-23"), PROVED);
    assert_eq!(rounding([1.0, 1.25], "3*x", "0.999*2^-23"), TOO_SMALL);
    assert_eq!(rounding([1.0, 1.5], "3*x", "1.999*2^-23"), TOO_SMALL);
    assert_eq!(rounding([1.0, 1.5], "-3*x", "2.001*2^-23"), PROVED);
    assert_eq!(rounding([1.0, 1.5], "-3*x", "1.999*2^-23"), TOO_SMALL);
}

#[test]
fn just_past_a_power_of_two_it_is_the_distance_from_that() {
    assert_eq!(rounding([0.75, 1.0], "x + 3*2^-26", "0.751*2^-24"), PROVED);
    assert_eq!(rounding([0.75, 1.0], "x + 3*2^-26", "0.749*2^-24"), TOO_SMALL);
    assert_eq!(rounding([1.0, 1.5], "x/2 + 1/4 + 2^-24", "0.999*2^-24"), TOO_SMALL);
}

#[test]
fn a_multiple_of_a_unit_that_is_short_enough_is_exact() {
    assert_eq!(rounding([0.5, 2.0], "x - 1", "0"), PROVED);
    assert_eq!(rounding([0.25, 2.0], "x - 1", "0"), TOO_SMALL);
    assert_eq!(rounding([1.0, 1.5], "x + 1/2", "0"), PROVED);
    assert_eq!(rounding([1.0, 1.5000001], "x + 1/2", "0"), TOO_SMALL);
    assert_eq!(rounding([1.0, 1000.0], "floor(x)*16383", "2^-40"), PROVED);
    assert_eq!(rounding([1.0, 1100.0], "floor(x)*16383", "2^-40"), TOO_SMALL);
}

#[test]
fn scaling_by_a_power_of_two_is_exact_short_of_underflow() {
    assert_eq!(rounding([1.0, 1e6], "x/4", "0"), PROVED);
    assert_eq!(rounding([f32::MIN_POSITIVE * 2.0, 1e-35], "x/2", "0"), PROVED);
    assert_eq!(rounding([f32::MIN_POSITIVE, 1e-35], "x/2", "0.999*2^-150"), TOO_SMALL);
    assert_eq!(rounding([f32::MIN_POSITIVE, 1e-35], "x/2", "1.001*2^-150"), PROVED);
}

#[test]
fn among_subnormals_the_unit_no_longer_shrinks() {
    assert_eq!(rounding([0.0, 100.0 * LEAST], "x/3", "1.001*2^-150"), PROVED);
    assert_eq!(rounding([0.0, 100.0 * LEAST], "x/3", "0.6*2^-150"), TOO_SMALL);
    assert_eq!(rounding([0.0, 1e-30], "x*x", "1.001e-60"), PROVED);
}

#[test]
fn a_float_plus_a_little_is_off_by_at_most_that_little() {
    assert_eq!(rounding([1.0, 1.5], "x + 2^-40", "1.001*2^-40"), PROVED);
    assert_eq!(rounding([1.0, 1.5], "x + 2^-40", "0.999*2^-40"), TOO_SMALL);
    assert_eq!(rounding([1.0, 1.25], "3*x + 2^-40", "2^-30"), TOO_SMALL);
    let twice = |bound| on_singles([1.0, 1.5], &format!("abs(f32(f64(x + 2^-40) + 2^-41) - x) <= {bound}"));
    assert_eq!(twice("2^-37"), PROVED);
    assert_eq!(rounding([1.0, 1.5], "f64(x + 2^-40) + 2^-41", "1.4*2^-40"), TOO_SMALL);
}

#[test]
fn errors_keep_their_signs() {
    let recovered = "abs(f32(x + 1/3) + f32(1/3 - f32(f32(x + 1/3) - x)) - (x + 1/3)) <= 2^-45";
    assert_eq!(on_singles([1.0, 1.5], recovered), PROVED);
    assert_eq!(on_singles([1.0, 1.25], "abs(f32(3*x) - f32(2*x + x)) <= 2^-30"), TOO_SMALL);
}

#[test]
fn factors_that_vary_cancel_only_as_models() {
    let statement = "abs(f32(3*x)*x + (3*x - f32(3*x))*x - 3*x*x) <= 2^-50";
    assert_eq!(on_singles([1.0, 1.25], statement), TOO_SMALL);
    assert_eq!(on_singles_with([1.0, 1.25], statement, |piece| piece.pass.care = Care::Correlated), PROVED);
}

#[test]
fn an_overflow_is_undefined() {
    assert_eq!(on_singles([1.0, f32::MAX / 2.0], "f32(2*x) > 0"), PROVED);
    assert_eq!(on_singles([1.0, 2_f32.powi(127)], "f32(2*x) > 0"), Err(Reason::Overflow));
    assert_eq!(on_singles([1.0, f32::MAX], "f32(x + 2^103 - 2^50) > 0"), PROVED);
    assert_eq!(on_singles([1.0, f32::MAX], "f32(x + 2^103) > 0"), Err(Reason::Overflow));
    assert_eq!(on_singles([1.0, f32::MAX], "f32(-x - 2^103) < 0"), Err(Reason::Overflow));
}

#[test]
fn each_function_keeps_its_domain() {
    for (term, reason) in [
        ("1/(x - 1)", Reason::ZeroDenominator),
        ("log(x - 1)", Reason::LogDomain),
        ("logb(x - 1)", Reason::LogDomain),
        ("sqrt(x - 1.01)", Reason::NegativeRoot),
        ("(x - 1.01)^pi", Reason::PowerDomain),
        ("sqrt(f32(x + 2^-40) - x - 2^-41)", Reason::NegativeRoot),
    ] {
        assert_eq!(on_singles([1.0, 1.25], &format!("0*({term}) < 1")), Err(reason), "{term}");
    }
}

#[test]
fn code_that_divides_zero_by_zero_has_no_limit() {
    let at_zero = |term| cover(&format!("forall x in [-1/8, 1/8]: {term} < 2"), vec![around("0", "end")]);
    assert_eq!(at_zero("x/x"), PROVED);
    assert_eq!(at_zero("f64(x/x)"), Err(Reason::MayJump));
}
