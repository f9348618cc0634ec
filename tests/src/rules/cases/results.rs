use super::forged::{by_alternatives, choosing, partition, stretch};
use crate::support::forge::{
    PROVED, Verdict, by_values, certificate, from_left, from_right, plain, point, verdict, witness,
};
use crate::support::solutions::number;
use numcert_cert_format::evidence::{Constant, Method, Partition, Stretch};
use numcert_checker::Reason;

#[test]
fn the_alternative_that_is_named_is_defined_and_holds() {
    let named = |statement, alternatives: &[u32]| {
        by_alternatives(statement, partition(vec![stretch("1"), stretch("end")], &["1"]), alternatives)
    };
    let claim = "forall x in (0, 2) where x > 3/2: x > 1/2";
    assert_eq!(named(claim, &[1, 0, 0]), PROVED);
    assert_eq!(named(claim, &[1, 0, 1]), PROVED);
    assert_eq!(named(claim, &[0, 0, 0]), Err(Reason::Inequality));
    assert_eq!(named(claim, &[1, 1, 0]), Err(Reason::Inequality));
    assert_eq!(named(claim, &[2, 0, 0]), Err(Reason::Malformed));
    assert_eq!(named(claim, &[1, 0]), Err(Reason::Malformed));
    assert!(named("forall x in (0, 2) where x + 0*(1/0) > 3/2: x > 1/2", &[1, 0, 0]).is_err());
}

#[test]
fn a_constraint_lets_off_its_boundary_only_if_it_is_strict() {
    let at_one = |statement| by_alternatives(statement, partition(vec![], &["start"]), &[1]);
    assert_eq!(at_one("forall x in [1, 1] where x > 1: x > 9"), PROVED);
    assert_eq!(at_one("forall x in [1, 1] where x >= 1: x > 9"), Err(Reason::Inequality));
}

#[test]
fn a_lone_witness_serves_only_a_claim_with_no_variable() {
    let nowhere = Partition { points: vec![witness(&[], Method::Exact)], ..partition(vec![], &[]) };
    assert_eq!(by_alternatives("1/0 < 1 or 1 < 2", nowhere.clone(), &[1]), PROVED);
    assert!(by_alternatives("1/0 < 1 or 1 < 2", nowhere.clone(), &[0]).is_err());
    assert_eq!(by_alternatives("forall x in [2, 1], y: 1 < 2", nowhere, &[0]), Err(Reason::Malformed));
}

fn with(statement: &str, constant: Constant) -> Verdict {
    verdict(&certificate(&format!("claim c: {statement}"), vec![constant], by_values(1)))
}

#[test]
fn a_supremum_lies_between_its_witness_and_the_bounds_on_stretches_and_at_points() {
    let supremum = |statement, at| {
        let partition = Box::new(partition(vec![choosing("end", 1, &[from_left(1, "end")])], &["start", "end"]));
        with(statement, Constant::Supremum { witness: witness(&[at], Method::Exact), partition })
    };
    assert_eq!(supremum("maximum(if(x <= 0, 3, x), x, 0, 1) < 4", "end"), PROVED);
    assert_eq!(supremum("maximum(if(x <= 0, 3, x), x, 0, 1) < 2", "end"), Err(Reason::Inequality));
    assert_eq!(supremum("maximum(if(x <= 0, 0, 3 - 3*x), x, 0, 1) < 2", "end"), Err(Reason::Inequality));
    assert_eq!(supremum("maximum(if(x <= 0, 3, x), x, 0, 1) > 2", "start"), PROVED);
    assert_eq!(supremum("maximum(if(x <= 0, 3, x), x, 0, 1) > 4", "9"), Err(Reason::Outside));
    assert!(supremum("maximum(if(x <= 0, 3, 1/x), x, 0, 1) > 2", "start").is_err());
}

#[test]
fn an_integral_is_the_sum_over_its_stretches() {
    let halves = partition(vec![stretch("1"), stretch("end")], &["1"]);
    let piecewise = |statement, reversed, partition: &Partition| {
        with(statement, Constant::Piecewise { reversed, partition: Box::new(partition.clone()) })
    };
    assert_eq!(piecewise("abs(integral(x, x, 0, 2) - 2) < 1e-9", false, &halves), PROVED);
    assert_eq!(piecewise("abs(integral(x, x, 2, 0) + 2) < 1e-9", true, &halves), PROVED);
    assert!(piecewise("integral(x, x, 2, 0) > 0", false, &halves).is_err());
    let periodic = Partition { period: Some(point("2*pi")), ..partition(vec![stretch("end")], &[]) };
    assert_eq!(piecewise("integral(sin(x), x, 0, inf) < 99", false, &periodic), Err(Reason::Malformed));
}

#[test]
fn an_integrand_is_defined_between_the_stretches() {
    let piecewise = |body: &str| {
        let mut stretches = vec![stretch("1"), stretch("end")];
        stretches[0].choices = choosing("end", 1, &[from_right(1, "end")]).choices;
        stretches[1].choices = choosing("end", 0, &[from_left(1, "end")]).choices;
        stretches[1].pieces = vec![from_left(2, "3/2"), plain("end")];
        let partition = Box::new(partition(stretches, &["1"]));
        with(
            &format!("integral(if(x < 1, 0, {body}), x, 0, 2) < 99"),
            Constant::Piecewise { reversed: false, partition },
        )
    };
    assert_eq!(piecewise("sqrt(x - 1)"), PROVED);
    assert!(piecewise("1/sqrt(x - 1)").is_err());
}

#[test]
fn a_capped_supremum_lies_between_its_witness_and_a_ceiling_that_holds() {
    let capped = |bound, at, ceiling| {
        let tail = Stretch { pieces: vec![plain("4"), from_right(1, "end")], ..stretch("end") };
        let (witness, ceiling) = (witness(&[at], Method::Exact).into(), number(ceiling, 0).into());
        let constant = Constant::Capped { witness, ceiling, partition: partition(vec![tail], &["start"]).into() };
        verdict(&certificate(&format!("claim c: maximum(1 - x, x, 0, inf) {bound}"), vec![constant], by_values(1)))
    };
    assert_eq!(capped("< 3", "start", 2), PROVED);
    assert_eq!(capped("< 3/2", "start", 2), Err(Reason::Inequality));
    assert_eq!(capped("< 1/2", "1", 0), Err(Reason::Inequality));
    assert_eq!(capped("> 3/2", "-1", 2), Err(Reason::Outside));
}
