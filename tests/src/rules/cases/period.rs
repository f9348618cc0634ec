use super::forged::{by_cases, partition, stretch};
use crate::support::forge::{PROVED, Verdict, point};
use numcert_cert_format::evidence::Partition;
use numcert_checker::Reason;

fn with_period(statement: &str, period: &str) -> Verdict {
    by_cases(statement, Partition { period: Some(point(period)), ..partition(vec![stretch("end")], &[]) })
}

#[test]
fn a_period_is_positive() {
    assert_eq!(with_period("forall x: sin(x) < 2", "2*pi"), PROVED);
    for period in ["0", "-2*pi"] {
        assert_eq!(with_period("forall x: sin(x) < 2", period), Err(Reason::NotPositive));
    }
}

#[test]
fn an_angle_gains_whole_turns() {
    assert_eq!(with_period("forall x: cos(1 - x*2) < 2", "pi"), PROVED);
    for (function, period) in [("sin(x)", "pi"), ("sin(x)", "1/4"), ("sin(x/2)", "2*pi"), ("sin(x^2)", "2*pi")] {
        assert_eq!(with_period(&format!("forall x: {function} < 2"), period), Err(Reason::NotPeriodic), "{function}");
    }
}

#[test]
fn every_function_gains_nothing() {
    for statement in ["forall x: x/100 + sin(x) < 2", "forall x: x*sin(x) < 99", "forall x where x > 0: sin(x) < 2"] {
        assert_eq!(with_period(statement, "2*pi"), Err(Reason::NotPeriodic), "{statement}");
    }
    assert_eq!(with_period("forall x: x - floor(x) < 2", "1/2"), Err(Reason::NotPeriodic));
}

#[test]
fn the_range_that_a_period_stands_for_is_defined_and_in_order() {
    assert_eq!(with_period("forall x in [1, 99]: sin(x) < 2", "2*pi"), PROVED);
    assert_eq!(with_period("forall x in [99, 1]: sin(x) < 2", "2*pi"), Err(Reason::Order));
    assert!(with_period("forall x in [1/0, inf]: sin(x) < 2", "2*pi").is_err());
}
