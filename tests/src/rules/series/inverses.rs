//! A `root` with an outer variable.

use super::direct::{assert_close, at, derivative_on};
use crate::support::forge::{PROVED, by_values, certificate, plain, verdict};
use crate::support::prover::{assert_verdict, run};
use crate::support::reference::{contains, real};
use numcert_cert_format::evidence::{Argument, Conclusion};

const LOGARITHM: &str = "root(exp(u) - x, u, 0, 2)";

#[test]
fn it_is_the_inverse_function_with_its_derivatives() {
    assert_close(LOGARITHM, at(LOGARITHM, 3.0), &real(3).ln(), 110);
    assert_close(LOGARITHM, derivative_on(LOGARITHM, 2, [4.0; 2]), &real(-0.0625), 110);
    let values = derivative_on(LOGARITHM, 0, [1.0, 1.5]).unwrap();
    assert!(contains(&values, &real(0)) && contains(&values, &real(1.5).ln()));
    let falling = "root(cos(u) - x, u, 0, 3)";
    assert_close(falling, at(falling, 0.5), &real(0.5).acos(), 110);
}

#[test]
fn the_zero_must_be_between_the_ends_for_every_argument() {
    for ends in [[0.99; 2], [7.4; 2], [0.99, 1.1], [7.3, 7.4]] {
        assert!(derivative_on(LOGARITHM, 0, ends).is_err(), "{ends:?}");
    }
    assert!(at("root(exp(u) - x, u, 2, 0)", 3.0).is_err());
}

#[test]
fn it_must_be_the_only_zero_and_the_function_must_be_defined_throughout() {
    assert!(at("root(u^2 - x, u, -1/2, 3)", 1.0).is_ok());
    for text in [
        "root(u^2 - x, u, -1, 3)",
        "root(sin(u) - x/2, u, 0, 7)",
        "root((u - x)*(u - 3)^2, u, 0, 4)",
        "root(u - x + 0/(u - 3), u, 0, 4)",
    ] {
        assert!(at(text, 1.0).is_err(), "{text}");
    }
}

#[test]
fn a_derivative_needs_room_on_both_sides() {
    assert!(derivative_on(LOGARITHM, 1, [1.0; 2]).is_err());
    let on = |range: &str, term: &str| {
        let source = format!("let first(a, b) = a claim c: forall x in {range}: diff({term}, x) >= 1/2");
        verdict(&certificate(&source, vec![], Conclusion::Holds(vec![Argument::Cover(vec![plain("end")])])))
    };
    for term in [
        "root(u - abs(first(x, u + 1)), u, -2, 2)",
        "sum(abs(first(x, k + 1))/2^k, k, 1, 300)",
        "sum(abs(first(x, k + 1))/2^k, k, 1, inf)",
        "product(1 + abs(first(x, k + 1))/2^k, k, 1, 300)",
        "root(u - 1 - x + 0*sqrt(x + u), u, 0, 2)",
    ] {
        assert_eq!(on("[1/8, 9/64]", term), PROVED, "{term}");
        assert!(on("[0, 1/64]", term).is_err(), "{term}");
    }
    assert_verdict("proved", &["forall x in [1/2, 1]: diff(root(u^3 + u - x, u, -2, 2), x) >= 1/3"]);
}

#[test]
fn its_certificate_asks_for_version_2() {
    let version =
        |source| numcert_cert_format::evidence::Certificate::decode(&run(source).certificate()).unwrap().version();
    assert_eq!(version("let f(x) = root(u^3 - x, u, 1, 2) claim c: f(2) < 2"), 1);
    assert_eq!(version("let f(x) = root(u^3 - x, u, 1, 2) claim c: forall x in [2, 3]: f(x) < 2"), 2);
}

#[test]
fn an_end_that_moves_needs_room_beyond_it() {
    let with = |body: &str, ends: &str| {
        let source = format!("let r(x) = root({body}, u, {ends}) claim c: r'(0) <= 1");
        verdict(&certificate(&source, vec![], by_values(1)))
    };
    let on_both_sides = "u - 1/2 + 0*sqrt(u) + 0*sqrt(1 - u)";
    assert_eq!(with(on_both_sides, "1/8 + x, 7/8 + x"), PROVED);
    for ends in ["x, 7/8", "1/8, 1 + x"] {
        assert_eq!(with("u - 1/2", ends), PROVED, "{ends}");
        assert!(with(on_both_sides, ends).is_err(), "{ends}");
    }
}
