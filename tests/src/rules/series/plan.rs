//! The plan in the evidence: the checker does what it says and no more, and believes none of it.

use crate::support::forge::{PROVED, Verdict, by_values, certificate, verdict};
use crate::support::kernel::meter;
use crate::support::reference::to_bytes;
use numcert_cert_format::evidence::{Constant, Number, Plan};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::Model;
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{List, Precision};
use numcert_kernel::term::{Calls, Context, Form, Id, ZeroTest, formula};
use numcert_rules::exact::Forms;
use numcert_rules::series::{self, Call, Endless, LOW_ORDER, Quantity, Steering};

fn following(statement: &str, plan: Plan) -> Verdict {
    verdict(&certificate(&format!("claim c: {statement}"), vec![Constant::Plan(Box::new(plan))], by_values(1)))
}

fn with_terms(statement: &str, fewest_terms: u32, slow_terms: u32) -> Verdict {
    following(statement, Plan { fewest_terms, slow_terms, cuts: vec![] })
}

/// The cuts are in quarters. The sum keeps its index in the equation, so that the `root` is an inverse function.
fn with_cuts(equation: &str, ends: &str, quarters: &[i64]) -> Verdict {
    let cuts = quarters.iter().map(|&count| Number { mantissa: to_bytes(count), exponent: -2 }).collect();
    let statement = format!("sum(root({equation} + 0*k, u, {ends}), k, 1, 300) < 301");
    following(&statement, Plan { cuts, ..Plan::default() })
}

#[test]
fn a_sum_stops_at_a_small_term_unless_the_plan_asks_for_more() {
    let late = "sum(if(k < 200, 0, 2^-k), k, 0, inf)";
    assert_eq!(with_terms(&format!("{late} > 0"), 0, 0), Err(Reason::TooVaried));
    assert_eq!(with_terms(&format!("{late} > 0"), 300, 0), PROVED);
    for terms in [0, 199, 200, 201, 1000] {
        assert!(with_terms(&format!("{late} < 2^-199"), terms, terms).is_err());
    }
}

#[test]
fn a_slow_sum_stops_at_a_far_index_unless_the_plan_asks_for_more() {
    // It is (1000 pi coth(1000 pi) - 1)/2000000.
    let close = "abs(sum(1/(k^2 + 10^6), k, 1, inf) - (pi/2000 - 1/2000000)) < 10^-15";
    assert!(with_terms(close, 0, 0).is_err());
    assert_eq!(with_terms(close, 0, 20_000), PROVED);
}

#[test]
fn the_cuts_must_show_that_the_slope_has_one_sign_where_the_function_may_vanish() {
    assert_eq!(with_cuts("u^2 - 1", "-1/2, 3", &[]), Err(Reason::NotOneRoot));
    assert_eq!(with_cuts("u^2 - 1", "-1/2, 3", &[3, 5]), PROVED);
    assert_eq!(with_cuts("u^2 - 1", "-1/2, 3", &[-40, 3, 5, 40]), PROVED);
    // Cuts that are out of order leave no gap.
    assert_eq!(with_cuts("u^2 - 1", "-3/2, 3", &[3, 5, -3]), Err(Reason::NotOneRoot));
    assert_eq!(with_cuts("u^2 - 1", "-3/2, 3", &[-3, 3, 5]), Err(Reason::NotOneRoot));
    assert_eq!(with_cuts("u^2 + 1", "1, 3", &[]), Err(Reason::NotOneRoot));
}

#[test]
fn the_cells_must_reach_as_far_as_the_zero_that_is_found() {
    // Newton's method leaps to the next zero at which the function rises.
    assert_eq!(with_cuts("sin(u - 1.442)", "0, 2", &[]), Err(Reason::NotOneRoot));
}

#[test]
fn the_slope_must_hold_up_as_far_as_the_zero_may_be_from_the_guess() {
    // Far from the zero, each of Newton's steps gains only a hundredth.
    assert_eq!(with_cuts("u^101 - 1", "1/2, 3", &[]), Err(Reason::TooVaried));
    assert_eq!(with_cuts("u^101 - 1", "1/2, 3", &[3, 5]), PROVED);
}

#[test]
fn a_plan_comes_last_and_only_once() {
    let plan = || Constant::Plan(Box::default());
    let source = "claim c: if(1 < 2, 1, integral(x, x, 0, 1)) < 2 + 0*sum(2^-k, k, 0, inf)";
    assert_eq!(verdict(&certificate("claim c: 1 < 2", vec![plan()], by_values(1))), PROVED);
    for constants in [vec![plan(), plan()], vec![plan(), Constant::Unused]] {
        assert_eq!(verdict(&certificate(source, constants, by_values(1))), Err(Reason::Malformed));
    }
}

/// Takes the rest from the very first term.
struct Hasty;

impl Steering for Hasty {
    fn sum(&self, call: Call) -> Checked<Quantity> {
        Ok(Endless::new(call)?.rest(LOW_ORDER)?.value)
    }

    fn inverse(&self, call: Call) -> Checked<Quantity> {
        Plan::default().inverse(call)
    }
}

impl Calls for Hasty {
    fn value(&self, context: &mut Context, call: Id, arguments: &[Model], bits: &Precision) -> Checked<Model> {
        series::value(self, context, call, arguments, bits)
    }

    fn forms(&self, context: &mut Context, call: Id) -> Checked<List<Form>> {
        series::forms(context, call)
    }
}

#[test]
fn a_rest_starts_where_the_logarithm_of_the_index_is_at_least_1() {
    let from = |first: i64| {
        let meter = &meter();
        let mut context = Context::new(meter, Forms::new(meter).boxed(), Hasty).unwrap();
        let sum = formula(&mut context.terms, &format!("sum(log(k)/k^3, k, {first}, inf)"), &[], &[]).unwrap();
        context.constant(sum, 64).err().map(|fault| fault.reason)
    };
    assert_eq!([from(2), from(3)], [Some(Reason::TooVaried), None]);
}
