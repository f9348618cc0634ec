//! Integrals with a variable end.

use crate::support::forge::{PROVED, Verdict, certificate, from_left, plain, verdict};
use crate::support::prover::{assert_all_digits, assert_verdict, run};
use crate::support::reference::{pi, real, to_bytes};
use numcert_cert_format::evidence::{Argument, Conclusion, Constant, Number, Piece, Quadrature};
use numcert_checker::Reason;

fn span(ends: [i64; 2]) -> Quadrature {
    let span = ends.map(|end| Number { mantissa: to_bytes(end), exponent: 0 });
    Quadrature { span, pieces: vec![plain("end")], approach: vec![], is_after: false }
}

fn approached(approach: Piece, is_after: bool) -> Quadrature {
    Quadrature { approach: vec![approach], is_after, ..span([1, 2]) }
}

fn on_one_to_two(statement: &str, quadrature: Quadrature) -> Verdict {
    let conclusion = Conclusion::Holds(vec![Argument::Cover(vec![plain("end")])]);
    let source = format!("claim c: forall x in [1, 2]: {statement}");
    verdict(&certificate(&source, vec![Constant::Quadrature(Box::new(quadrature))], conclusion))
}

#[test]
fn the_span_must_hold_both_ends_and_the_integrand_must_be_defined_on_it() {
    assert_eq!(on_one_to_two("integral(2*t, t, 0, x) < 4.01", span([0, 2])), PROVED);
    assert_eq!(on_one_to_two("integral(2*t, t, 0, x) < 3.99", span([0, 2])), Err(Reason::Inequality));
    assert_eq!(on_one_to_two("integral(2*t, t, 0, x) < 9", span([1, 2])), Err(Reason::Uncovered));
    assert_eq!(on_one_to_two("integral(2*t, t, 0, x) < 9", span([0, 1])), Err(Reason::Uncovered));
    assert_eq!(on_one_to_two("integral(2*t, t, 0, x) < 9", span([2, 0])), Err(Reason::Order));
    assert_eq!(on_one_to_two("integral(1/t, t, -1, x) < 9", span([-1, 2])), Err(Reason::ZeroDenominator));
}

#[test]
fn an_approach_must_converge_and_be_on_its_side() {
    assert_eq!(on_one_to_two("integral(2*t, t, 3, x) < -4.99", approached(plain("end"), true)), PROVED);
    assert_eq!(
        on_one_to_two("integral(2*t, t, 3, x) < -5.01", approached(plain("end"), true)),
        Err(Reason::Inequality)
    );
    assert_eq!(on_one_to_two("integral(2*t, t, 3, x) < 9", approached(plain("end"), false)), Err(Reason::Order));
    assert_eq!(on_one_to_two("integral(1/sqrt(t), t, 0, x) < 9", approached(from_left(2, "end"), false)), PROVED);
    assert_eq!(
        on_one_to_two("integral(1/t, t, 0, x) < 9", approached(from_left(2, "end"), false)),
        Err(Reason::Unbounded)
    );
}

#[test]
fn a_piece_with_a_chart_holds_every_part_of_its_integral() {
    let charted = || Quadrature { pieces: vec![from_left(2, "end")], ..span([1, 2]) };
    assert_eq!(on_one_to_two("integral(1, t, 1, x) < 2.1", charted()), PROVED);
    assert_eq!(on_one_to_two("integral(1, t, 1, x) < 0.9", charted()), Err(Reason::Inequality));
    assert_eq!(on_one_to_two("integral(1, t, 1, x) > 0.1", charted()), Err(Reason::Inequality));
}

#[test]
fn the_oracle_finds_them() {
    assert_verdict(
        "proved",
        &[
            "forall x in [-1, 1]: integral(exp(t^2), t, 0, x)/x > 0.999",
            "forall x in [1, 2]: abs(integral(1/t, t, x, 2*x) - log(2)) < 1e-20",
            "forall x in [0, 1]: integral(sqrt(t), t, 0, x) < 0.667",
            "forall x in [1, 2]: diff(integral(besselj(0, t), t, 0, x), x) > 0.2",
        ],
    );
    assert_all_digits(
        20,
        &[
            ("integral(integral(sin(t), t, 0, x), x, 0, pi)", pi()),
            ("root(integral(exp(-t), t, x, inf) - 1/2, x, 0, 1)", real(2).ln()),
        ],
    );
}

#[test]
fn there_is_no_derivative_where_the_integrand_may_jump() {
    let source = "let F(x) = integral(floor(t), t, 1, x)
        claim a: F'(1) = 1
        claim b: forall x in [0, 1]: diff(integral(abs(t)/t, t, 0, x), x) >= 1/2
        claim c: forall x in [1, 1.001]: diff(integral(sum(floor(t*k)/k^3, k, 1, 300), t, 1, x), x) >= 0";
    assert!(run(source).answers().iter().all(|answer| answer.outcome().verdict() == "unknown"));
}
