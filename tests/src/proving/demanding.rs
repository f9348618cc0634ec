//! Input that is large, or harder than it looks.

use crate::support::forge::Certificate;
use crate::support::prover::{answer, assert_digits, assert_verdict};
use crate::support::reference::real;
use numcert_cert_format::evidence::{Constant, Hint};
use numcert_checker::{Entry, Limits, Reason, Rejection};
use numcert_oracle::{Claims, Options, prove};

#[test]
fn a_sum_of_thousands_of_fractions() {
    let terms: Vec<_> = (1..=3000).map(|k| format!("1/{k}^2")).collect();
    assert_digits(&terms.join(" + "), 20, &(1..=3000).fold(real(0), |sum, k| sum + real(k * k).recip()));
}

#[test]
fn definitions_that_double_are_refused() {
    let definitions: String = (0..200).map(|k| format!("let f{}(x) = f{k}(f{k}(x))\n", k + 1)).collect();
    let answer = answer(&format!("let f0(x) = x + 1\n{definitions}claim c: forall x in [0, 1]: f200(x) >= 0"));
    assert!(answer.reason().unwrap().contains("the size of definitions written out"));
}

#[test]
fn a_margin_that_is_tiny_only_through_cancellation() {
    assert_verdict("proved", &["forall x in [0, 100]: erf(x) < 1", "forall x in [0, 1000]: tanh(x) < 1"]);
}

#[test]
fn a_cusp_at_a_point_with_no_formula() {
    // With u = x^3 + x - 1 this is the integral of sqrt(abs(u)) from -1 to 1.
    assert_digits("integral(sqrt(abs(x^3 + x - 1))*(3*x^2 + 1), x, 0, 1)", 12, &(real(4) / 3));
    assert_verdict("proved", &["forall x in [0, 1]: sqrt(abs(cos(x) - x)) <= 1.01"]);
    assert_verdict("unknown", &["forall x in [0, 1]: sqrt(max(cos(x) - x, -x)) <= 2"]);
}

#[test]
fn two_tails_that_cancel() {
    let difference = "x*(1 + tanh(sqrt(2/pi)*(x + 0.044715*x^3)))/2 - x*(1 + erf(x/sqrt(2)))/2";
    assert_verdict("proved", &[&format!("forall x: abs({difference}) <= 0.0005")]);
}

#[test]
fn erf_where_its_series_has_a_partial_sum_of_zero() {
    // MPFR aborts on this value, so the test is that erf and erfc add up to 1.
    let statement = "abs(maximum(erf(sqrt(3))*x, x, 0, 1) + erfc(sqrt(3)) - 1) <= 1e-400";
    assert_verdict("proved", &[statement]);
}

fn long_integral(jobs: usize) -> Vec<u8> {
    let mut options = Options::default();
    options.jobs = jobs;
    let run = prove(Claims::parse("enclose v: integral(x*sin(x^2), x, 0, 100) within 1e-6").unwrap(), &options);
    let (lower, upper) = run.answers()[0].outcome().theorem().unwrap().decimal_bounds().unwrap();
    let truth = (1.0 - real(10_000).cos().to_f64()) / 2.0;
    assert!(lower.parse::<f64>().unwrap() <= truth && truth <= upper.parse::<f64>().unwrap());
    run.certificate()
}

#[test]
fn threads_share_a_long_integral_without_changing_it_or_skipping_a_piece() {
    let bytes = long_integral(1);
    assert!(bytes == long_integral(3));
    let check = |certificate: &Certificate, work| {
        let mut limits = Limits::default();
        (limits.threads, limits.work) = (2, work);
        match Entry::all_in(&certificate.encode()).unwrap()[0].check(limits) {
            Err(Rejection::Evidence { reason, .. }) => Err(reason),
            other => Ok(other.unwrap().verdict()),
        }
    };
    let good = Certificate::decode(&bytes).unwrap();
    assert_eq!(check(&good, u64::MAX), Ok("proved"));
    assert_eq!(check(&good, 1_000_000), Err(Reason::Limit("work")));
    for from_the_end in [1, 2, 3, 40] {
        let mut bad = good.clone();
        let Constant::Integral { pieces, .. } = &mut bad.proofs[0].as_mut().unwrap().constants[0] else { panic!() };
        assert!(pieces.len() >= 64);
        pieces.iter_mut().nth_back(from_the_end - 1).unwrap().hints.push(Hint::None);
        assert_eq!(check(&bad, u64::MAX), Err(Reason::Malformed));
    }
}
