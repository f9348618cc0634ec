//! Open ranges, alternatives, steps and derivatives, from the claim to the checked certificate.

use crate::support::prover::{assert_all_digits, assert_verdict};
use crate::support::reference::{pi, real};

#[test]
fn true_statements_are_proved() {
    assert_verdict(
        "proved",
        &[
            "forall x in (0, 1]: log(x) <= x - 1",
            "forall x in (0, 1): x*(1 - x) > 0",
            "forall x in [0, 1], y in (0, 1]: x + y > 0",
            "forall x where x > 0: log(x) < x",
            "forall x where x != 0: x^2 > 0",
            "forall x in [-1, 2]: x <= 0 or log(x) < 1",
            "1/0 < 1 or 1 < 2",
            "1 < 2 or 2 < 1 and 3 < 1",
            "forall x: x - floor(x) < 1",
            "forall x in [-3, 3]: abs(rint(x) - x) <= 1/2",
            "rint(1/2) = 0 and rint(3/2) = 2 and rint(-5/2) = -2 and ceil(-1/2) = 0 and sign(0) = 0",
            "if(1 < 2 or 1/0 < 1, 1, 0) = 1",
            "forall x: sin(x) + cos(x) <= 1.5",
            "forall x in [0, 1]: diff(diff(x^3, x), x) <= 6",
        ],
    );
}

#[test]
fn false_statements_are_refuted() {
    assert_verdict(
        "refuted",
        &[
            "forall x in [0, 1): x > 0",
            "forall x in [0, 1], y in [0, 1): x + y > 0",
            "forall x in [0, 2]: x != 1",
            "forall x in (0, 1): x < 1/2 or x > 1/2",
            "(1 < 2 or 2 < 1) and 3 < 1",
            "forall x in [0, 1]: floor(x) < 1",
            "forall x in [0, 2]: if(x = 1, 5, 0) < 1",
            "forall x: sin(x) + cos(x) <= 1.41",
        ],
    );
}

#[test]
fn undefined_statements_are_unknown() {
    assert_verdict(
        "unknown",
        &[
            "forall x in [0, 1]: x > 0 or log(x) < 1",
            "forall x in [0, 1]: diff(abs(x), x) <= 2",
            "forall x in [0, 3]: table(floor(x), [1, 2, 3]) < 5",
            "forall x in (2, 1): x < 5",
            "if(1/0 < 1 or 1 < 2, 1, 0) = 1",
            "integral(if(x = 0, 0, 1/x), x, -1, 1) < 1",
            "root(sign(x) + 1/2, x, -1, 1) < 1",
        ],
    );
}

#[test]
fn suprema_and_integrals_take_jumps() {
    assert_all_digits(
        10,
        &[
            ("maximum(x - floor(x), x, 0, 2)", real(1)),
            ("maximum(atan(x), x, 0, inf)", pi() / 2),
            ("integral(x*floor(x), x, 0, 3)", real(6.5)),
            ("integral(sign(x)*exp(x), x, 1, -1)", 2 - real(1).cosh() * 2),
        ],
    );
}
