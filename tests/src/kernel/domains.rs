//! What is defined does not depend on the chart or the method.

use crate::support::forge::*;
use crate::support::prover::assert_verdict;
use numcert_cert_format::evidence::Method;
use numcert_checker::Reason;

const UNDEFINED: Verdict = Err(Reason::PowerDomain);
const METHODS: [Method; 3] = [Method::Intervals, Method::Exact, Method::Limit];

#[test]
fn an_exponent_that_a_chart_makes_an_integer_still_needs_its_base() {
    // Measured from 1, each exponent folds to a number.
    for exponent in ["(x - 1)^0", "2*(x - 1)^0", "-(x - 1)^0", "poly(x - 1, [3])", "(x - 1)^0 - 1"] {
        for piece in [plain("end"), around("1", "end"), from_left(1, "end"), from_left(2, "end"), from_right(1, "end")]
        {
            let with = |base| cover(&format!("forall x in [1, 2]: ({base})^({exponent}) <= 999"), vec![piece.clone()]);
            assert_eq!([with("x - 5"), with("x + 5")], [UNDEFINED, PROVED], "{exponent} under {:?}", piece.chart);
        }
    }
}

#[test]
fn an_exponent_that_a_witness_makes_an_integer_still_needs_its_base() {
    for method in METHODS {
        let at = |range: &str, point| refutation(&format!("forall x in {range}: x^x >= 5"), witness(&[point], method));
        assert_eq!(at("[1, 2]", "end"), REFUTED, "{method:?}");
        assert_eq!([at("[-2, -1]", "end"), at("[-2, -1]", "start")], [UNDEFINED; 2], "{method:?}");
        assert_eq!(at("[0, 1]", "start"), UNDEFINED, "{method:?}");
    }
}

#[test]
fn a_zero_base_takes_a_positive_exponent_by_every_method() {
    for method in [Method::Intervals, Method::Exact] {
        let at_zero = |power| refutation(&format!("forall x in [0, 1]: {power} > 0"), witness(&["start"], method));
        assert_eq!(at_zero("x^(x + 2)"), REFUTED, "{method:?}");
        assert!(at_zero("x^(x - 2)").is_err(), "{method:?}");
    }
}

#[test]
fn the_oracle_finds_no_verdict_for_such_a_power() {
    let undefined = ["forall x in [1, 2]: (x - 5)^((x - 1)^0) <= 0", "forall x in [-2, -1]: x^x >= 0"];
    assert_verdict("unknown", &undefined);
}
