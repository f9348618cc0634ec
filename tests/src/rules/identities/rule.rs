//! The identity rule. Each rejection breaks one hypothesis and keeps the others.

use crate::support::forge::{BITS, PROVED, Verdict, certificate, verdict};
use crate::support::reference::to_bytes;
use numcert_cert_format::evidence::{Argument, Conclusion, Number, Sparse, Step, Summand};
use numcert_checker::Reason;
use rug::Integer;

/// A polynomial in the first variable, from the constant coefficient upward.
fn in_x(coefficients: &[i64]) -> Sparse {
    coefficients.iter().zip(0..).map(|(&c, k)| (vec![k], to_bytes(c))).collect()
}

fn term(weight: i64, constraints: &[u32], squared: &[i64]) -> Summand {
    Summand { weight: (to_bytes(weight), to_bytes(1)), constraints: constraints.to_vec(), squared: in_x(squared) }
}

/// A sum of products of constraints.
fn products(terms: &[(i64, &[u32])]) -> Step {
    Step::Identity(terms.iter().map(|&(weight, constraints)| term(weight, constraints, &[1])).collect())
}

fn by_steps(statement: &str, steps: &[Step]) -> Verdict {
    between(statement, &[], steps)
}

/// With whole numbers as the bounds on the irrational constants.
fn between(statement: &str, bounds: &[[i64; 2]], steps: &[Step]) -> Verdict {
    let bounds = bounds.iter().map(|ends| ends.map(|end| Number { mantissa: to_bytes(end), exponent: 0 })).collect();
    let argument = Argument::Identities { bits: BITS, bounds, steps: steps.to_vec() };
    verdict(&certificate(&format!("claim c: {statement}"), vec![], Conclusion::Holds(vec![argument])))
}

fn by_sum(statement: &str, summands: &[Summand]) -> Verdict {
    by_steps(statement, &[Step::Identity(summands.to_vec())])
}

#[test]
fn a_weight_must_be_positive() {
    let with = |above, below| {
        [term(1, &[0], &[1]), Summand { weight: (to_bytes(above), to_bytes(below)), ..term(1, &[], &[0, 1]) }]
    };
    assert_eq!(by_sum("forall x: x^2 >= 0", &with(1, 1)), PROVED);
    assert_eq!(by_sum("forall x: -x^2 >= 0", &with(-1, 1)), Err(Reason::NotPositive));
    assert_eq!(by_sum("forall x: -x^2 >= 0", &with(1, -1)), Err(Reason::NotPositive));
    assert_eq!(by_sum("forall x: x^2 >= 0", &with(1, 0)), Err(Reason::NotPositive));
    assert_eq!(by_sum("forall x: x >= 0", &[term(0, &[0], &[1])]), Err(Reason::NotPositive));
}

#[test]
fn a_constraint_must_come_from_the_statement() {
    let sum = [term(1, &[0], &[1]), term(1, &[1], &[0, 1])];
    assert_eq!(by_sum("forall x in [0, inf]: x^3 >= 0", &sum), PROVED);
    assert_eq!(by_sum("forall x where x >= 0: x^3 >= 0", &sum), PROVED);
    assert_eq!(by_sum("forall x: x^3 >= 0", &sum), Err(Reason::Malformed));
    assert_eq!(by_sum("forall x in [-inf, 0]: x^3 >= 0", &sum), Err(Reason::NotAnIdentity));
}

#[test]
fn the_sum_must_be_exactly_zero() {
    let sum = [term(1, &[0], &[1]), term(1, &[], &[-1, 1])];
    assert_eq!(by_sum("forall x: x^2 + 1 >= 2*x", &sum), PROVED);
    assert_eq!(by_sum("forall x: x^2 + 1 >= 2*x + 2^-200", &sum), Err(Reason::NotAnIdentity));
    let nearly_one = (to_bytes((Integer::from(1) << 200) + 1), to_bytes(Integer::from(1) << 200));
    let off = [sum[0].clone(), Summand { weight: nearly_one, ..sum[1].clone() }];
    assert_eq!(by_sum("forall x: x^2 + 1 >= 2*x", &off), Err(Reason::NotAnIdentity));
}

#[test]
fn a_weak_certificate_does_not_prove_a_strict_claim() {
    let weak = [term(1, &[0], &[1]), term(1, &[], &[0, 1])];
    assert_eq!(by_sum("forall x: x^2 > 0", &weak), Err(Reason::NotStrict));
    assert_eq!(by_sum("forall x: x^2 > -1", &[&weak[..], &[term(1, &[], &[1])]].concat()), PROVED);
    assert_eq!(by_sum("forall x: x^2 > 0", &[&weak[..], &[term(1, &[], &[0])]].concat()), Err(Reason::NotStrict));
    assert_eq!(by_sum("forall x: x >= 0", &[]), Err(Reason::NotStrict));
}

#[test]
fn every_factor_of_the_strict_summand_must_be_strict() {
    let steps = [products(&[(1, &[0]), (1, &[1, 2])])];
    assert_eq!(by_steps("forall x, y where x > 0, y > 0: x*y > 0", &steps), PROVED);
    assert_eq!(by_steps("forall x, y where x > 0, y >= 0: x*y > 0", &steps), Err(Reason::NotStrict));
}

#[test]
fn a_multiplier_that_can_vanish_is_not_strict() {
    // The claim is false at 0, where the multiplier x^2 hides it.
    let sum = [term(1, &[0], &[0, 1]), term(1, &[1], &[1])];
    assert_eq!(by_sum("forall x where x^3 >= x^2: x >= 1", &sum), Err(Reason::NotStrict));
}

#[test]
fn both_cases_of_a_split_need_an_identity_and_their_own_fact() {
    let (statement, split) = ("forall x where x^2 <= 0: x <= 0", Step::Split(in_x(&[0, 1])));
    let (above, below) = (products(&[(1, &[0, 0]), (1, &[1])]), products(&[(1, &[0]), (1, &[2])]));
    assert_eq!(by_steps(statement, &[split.clone(), above.clone(), below.clone()]), PROVED);
    assert_eq!(by_steps(statement, &[split.clone(), above.clone()]), Err(Reason::Uncovered));
    assert_eq!(by_steps(statement, &[split.clone(), below.clone(), below.clone()]), Err(Reason::NotAnIdentity));
    assert_eq!(by_steps(statement, &[above.clone(), below]), Err(Reason::Malformed));
    let both_signs = products(&[(1, &[2]), (1, &[3])]);
    assert_eq!(by_steps(statement, &[split, above, both_signs]), Err(Reason::Malformed));
}

#[test]
fn a_split_keeps_the_points_where_its_polynomial_vanishes() {
    let steps =
        [Step::Split(in_x(&[0, 1])), products(&[(1, &[0]), (1, &[1, 1])]), products(&[(1, &[0]), (1, &[1, 1])])];
    assert_eq!(by_steps("forall x: x^2 > 0", &steps), Err(Reason::NotStrict));
}

#[test]
fn each_side_of_an_absolute_value_needs_an_identity() {
    let sides = [products(&[(1, &[0]), (1, &[2])]), products(&[(1, &[0]), (1, &[1])])];
    assert_eq!(by_steps("forall x in [-1, 1]: abs(x) <= 1", &sides), PROVED);
    assert_eq!(by_steps("forall x in [-2, 1]: abs(x) <= 1", &sides[..1]), Err(Reason::Uncovered));
}

#[test]
fn the_statement_must_be_a_defined_polynomial_on_ordered_ranges() {
    let sum = [term(1, &[0], &[1]), term(1, &[], &[0, 1])];
    let identity = [Step::Identity(sum.to_vec())];
    let with = |factor| between(&format!("forall x in [0, 1]: x^2 + 0*x{factor} >= 0"), &[[0, 1]], &identity);
    assert_eq!(["*log(2)", "*log(-2)", "/0"].map(with), [PROVED, Err(Reason::LogDomain), Err(Reason::ZeroDenominator)]);
    assert!(matches!(by_sum("forall x: x^2 + 0*log(x) >= 0", &sum), Err(Reason::Unsupported(_))));
    assert_eq!(by_sum("forall x in [1, 0]: x^2 >= 0", &sum), Err(Reason::Order));
}

#[test]
fn each_irrational_constant_lies_between_its_bounds() {
    // Facts 1 and 2 are the range; 3 and 4 are `pi - lower` and `upper - pi`.
    let below = |limit, bounds: &[[i64; 2]]| {
        let sum = products(&[(1, &[0]), (1, &[2]), (1, &[4])]);
        between(&format!("forall x in [0, 1]: x + pi <= {limit}"), bounds, &[sum])
    };
    assert_eq!(below(5, &[[3, 4]]), PROVED);
    assert_eq!(below(4, &[[2, 3]]), Err(Reason::Outside));
    assert_eq!(below(4, &[[3, 4]]), Err(Reason::NotAnIdentity));
    let at_least = |limit, bounds| {
        let sum = products(&[(1, &[0]), (1, &[1]), (1, &[3])]);
        between(&format!("forall x in [0, 1]: {limit} <= x + pi"), &[bounds], &[sum])
    };
    assert_eq!([at_least(3, [3, 4]), at_least(4, [4, 5])], [PROVED, Err(Reason::Outside)]);
    assert_eq!([below(5, &[]), below(5, &[[3, 4], [3, 4]])], [Err(Reason::Malformed); 2]);
}

#[test]
fn two_constants_share_a_variable_only_if_they_are_the_same() {
    let with = |claim, bounds: &[[i64; 2]], sum: &[(i64, &[u32])]| {
        between(&format!("forall x: {claim}"), bounds, &[products(sum)])
    };
    assert_eq!(with("x + pi <= pi + x", &[[3, 4]], &[(1, &[0])]), PROVED);
    assert_eq!(with("x + pi <= e + x", &[[3, 4]], &[(1, &[0])]), Err(Reason::Malformed));
    assert_eq!(with("x + pi <= e + x", &[[3, 4], [2, 3]], &[(1, &[0])]), Err(Reason::NotAnIdentity));
    // Facts 2 and 3 are `3 - e` and `pi - 3`.
    let through_three = |bounds| with("x + e <= pi + x", bounds, &[(1, &[0]), (1, &[2]), (1, &[3])]);
    assert_eq!([through_three(&[[2, 3], [3, 4]]), through_three(&[[3, 4], [2, 3]])], [PROVED, Err(Reason::Outside)]);
}

#[test]
fn a_zeroth_power_is_one_where_its_base_is_defined() {
    let with = |claim, bounds: &[[i64; 2]]| between(&format!("forall x: {claim}"), bounds, &[products(&[(1, &[0])])]);
    assert_eq!(with("(x + 1)^0 >= 1", &[]), PROVED);
    assert_eq!(with("(x + 1)^0 >= x + 1", &[]), Err(Reason::NotAnIdentity));
    assert_eq!(with("(x + log(-1))^0 >= 1", &[[0, 1]]), Err(Reason::LogDomain));
    assert!(matches!(with("(1/x)^0 >= 1", &[]), Err(Reason::Unsupported(_))));
}

#[test]
fn a_degree_is_refused_before_it_can_wrap_around() {
    let with = |power| by_steps(&format!("forall x: {power} >= {power}"), &[products(&[(1, &[0])])]);
    assert_eq!(with("x^(2^32)"), PROVED);
    assert_eq!([with("x^(2^32 + 1)"), with("(x^(2^32))^(2^32)")], [Err(Reason::Limit("degree")); 2]);
}

#[test]
fn a_bound_on_a_constant_must_be_short_enough_to_be_a_rational() {
    let with = |exponent| {
        let bounds = vec![[Number { mantissa: to_bytes(3), exponent: 0 }, Number { mantissa: to_bytes(1), exponent }]];
        let steps = vec![products(&[(1, &[0]), (1, &[1]), (1, &[3])])];
        let conclusion = Conclusion::Holds(vec![Argument::Identities { bits: BITS, bounds, steps }]);
        verdict(&certificate("claim c: forall x in [0, 1]: 3 <= x + pi", vec![], conclusion))
    };
    assert_eq!([2, 1 << 20].map(with), [PROVED, Err(Reason::Limit("exponents"))]);
}
