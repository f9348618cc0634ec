//! Code of the kinds that math libraries have, through the oracle.

use crate::support::forge::Certificate;
use crate::support::prover::{answer, assert_unknown, assert_verdict, certificate_for};
use crate::support::reference::real;
use numcert_cert_format::evidence::{Argument, Conclusion, Repeat};
use numcert_checker::{Claims, Outcome, Statement};
use numcert_oracle::{Options, measure_error, prove};

const SINE: &str = "let code(x) in f32 = { z = x*x; x + z*x*(-0.16666655 + z*(0.00833216 + z*-0.00019515)) }";

fn sine(x: f32) -> f32 {
    let z = x * x;
    x + z * x * (-0.16666655 + z * (0.00833216 + z * -0.00019515))
}

const EXPONENTIAL: &str = "let code(x) in f32 = {
    k = rint(x*1.442695);
    r = (x - k*0.693359375) + k*2.12194440e-4;
    p = 0.5 + r*(0.16666665 + r*(0.041665796 + r*(0.008333452 + r*(0.0013982 + r*0.00019875691))));
    (1 + (r + r*r*p))*2^k
}";

const LOGARITHM: &str = "let exponent(x) = logb(x/0.70710678)
let code(x) in f32 = {
    k = exponent(x); f = x*2^-k - 1; s = f/(2 + f); z = s*s;
    k*0.693359375 + (f - (s*(f - z*(0.66666663 + z*(0.40000972 + z*(0.28498787 + z*0.24279079)))) + k*2.12194440e-4))
}";

fn ulps(definitions: &str, range: &str, reference: &str, bound: f64) -> String {
    format!("{definitions}\nclaim c: forall x in f32{range}: abs(code(x) - {reference}) <= {bound}*ulp32({reference})")
}

fn repeats(certificate: &Certificate) -> Vec<Repeat> {
    let Conclusion::Holds(arguments) = &certificate.proofs[0].as_ref().expect("it is proved").conclusion else {
        panic!()
    };
    let Argument::Floats(cover) = &arguments[0] else { panic!() };
    cover.blocks.iter().map(|block| block.repeat.clone()).collect()
}

#[test]
fn a_kernel_is_proved_down_to_zero() {
    assert_eq!(answer(&ulps(SINE, "[-0.785, 0.785]", "sin(x)", 0.9)).outcome().verdict(), "proved");
    let relative = format!("{SINE} claim c: forall x in f32[-0.5, 0.5]: abs(code(x) - sin(x)) <= 2^-23*abs(sin(x))");
    assert_eq!(answer(&relative).outcome().verdict(), "proved");
}

#[test]
fn a_false_bound_is_refuted_at_a_float_where_the_hardware_agrees() {
    let answer = answer(&ulps(SINE, "[-0.785, 0.785]", "sin(x)", 0.65));
    let Outcome::Refuted(refutation) = answer.outcome() else { panic!("{:?}", answer.reason()) };
    let x: f32 = refutation.point()[0].1.parse().unwrap();
    assert!(refutation.to_string().contains(&format!("x = {} = ", refutation.hexadecimal(0).unwrap())));
    let truth = real(x).sin();
    let error = ((truth.clone() - sine(x)).abs() << (24 - truth.get_exp().unwrap())).to_f64();
    let said = answer.error_at_the_counterexample(&Options::default()).unwrap();
    assert!(error > 0.65 && (said.number.parse::<f64>().unwrap() - error).abs() < 1e-5, "{said} for {error}");
}

#[test]
fn an_exponential_shares_its_pieces_among_periods() {
    let certificate = certificate_for(&ulps(EXPONENTIAL, "[-103, 88.7]", "exp(x)", 1.3));
    assert!(repeats(&certificate).iter().any(|repeat| matches!(repeat, Repeat::Every(_))));
}

#[test]
fn a_logarithm_shares_its_pieces_among_binades() {
    let certificate = certificate_for(&ulps(LOGARITHM, "[2^-126, inf]", "log(x)", 1.6));
    assert!(repeats(&certificate).contains(&Repeat::Binades));
}

/// The sine of `n` quarter turns and `r` more, in doubles.
const QUARTERS: &str = "let odd(r) in f64 = { z = r*r; r + r*z*poly(z, [-1/6, 1/120, -1/5040, 1/362880]) }
let even(r) in f64 = poly(r*r, [1, -1/2, 1/24, -1/720, 1/40320, -1/3628800])
let half(n, r) = if(n - 2*floor(n/2) > 0, even(r), odd(r))
let quarters(n, r) = f32(if(n - 4*floor(n/4) > 1, -half(n, r), half(n, r)))";

fn blocks_of_a_sine(code: &str, range: &str, reference: &str) -> usize {
    repeats(&certificate_for(&ulps(&format!("{QUARTERS}\n{code}"), range, reference, 0.6))).len()
}

#[test]
fn a_sine_shares_its_pieces_among_turns() {
    let code = "let code(x) in f64 = { n = floor(x*0.6366197723675814 + 0.5);
        quarters(n, (x - n*0x1.921fb5p0) - n*0x1.110b4611a6263p-26) }";
    assert!(blocks_of_a_sine(code, "[-3e6, -1.5e6]", "sin(x)") < 10);
}

#[test]
fn a_reduction_that_leaves_out_whole_turns_repeats_too() {
    // The floats are multiples of 2^77. One constant turns them backwards.
    for whole_turns in ["floor", "ceil"] {
        let code = format!(
            "let rate = floor(2^100*(2^78/pi - 4*{whole_turns}(2^76/pi)))/2^100
            let code(x) = {{ t = x/2^77*rate; n = floor(t + 1/2); quarters(n, f64((t - n)*pi/2)) }}"
        );
        assert!(blocks_of_a_sine(&code, "[1.3e30, 2.5e30]", "sin(x)") < 10);
    }
}

#[test]
fn an_exact_reduction_is_proved_at_its_zeros() {
    let code = "let code(x) = { n = floor(2*x + 1/2); quarters(n, f64((x - n/2)*pi)) }";
    assert!(blocks_of_a_sine(code, "[1e6, 1e9]", "sin(pi*x)") < 20);
}

#[test]
fn a_short_reduction_is_refuted_at_a_float_beside_a_zero() {
    let code = "let code(x) = { n = floor(x*2/pi + 1/2); quarters(n, f64(x - n*(pi/2 + 2^-66))) }";
    let answer = answer(&ulps(&format!("{QUARTERS}\n{code}"), "[2^23, 2^24)", "sin(x)", 0.6));
    let Outcome::Refuted(refutation) = answer.outcome() else { panic!("{:?}", answer.reason()) };
    assert!(refutation.point()[0].1.parse::<f64>().unwrap().sin().abs() < 1e-4);
}

#[test]
fn a_floor_with_very_many_values_is_a_small_error() {
    let code = "let code(x) = f32(floor(x*x*2^30)*2^-30)";
    let certificate = certificate_for(&ulps(code, "[1, 40]", "x^2", 0.52));
    assert!(certificate.encode().len() < 5000);
}

#[test]
fn the_evidence_does_not_depend_on_the_threads() {
    let source = ulps(EXPONENTIAL, "[-20, 20]", "exp(x)", 1.2);
    let with = |jobs| {
        let mut options = Options::default();
        options.jobs = jobs;
        prove(Claims::parse(&source).unwrap(), &options).certificate()
    };
    assert!(with(1) == with(3));
}

#[test]
fn the_least_provable_bound_is_near_the_worst_error() {
    let statement = Statement::all_in(Claims::parse(&ulps(SINE, "[0.5, 0.785]", "sin(x)", 9.0)).unwrap()).remove(0);
    let bounds = measure_error(&statement, false, &Options::default()).unwrap();
    let error = |x: f32| {
        (f64::from(sine(x)) - f64::from(x).sin()).abs() * 2_f64.powi(if f64::from(x).sin() < 0.5 { 25 } else { 24 })
    };
    let worst = (0.5_f32.to_bits()..=0.785_f32.to_bits()).map(|bits| error(f32::from_bits(bits))).fold(0.0, f64::max);
    let [reached, provable] =
        [bounds.reached, bounds.provable.unwrap()].map(|amount| amount.number.parse::<f64>().unwrap());
    assert!(reached <= worst && worst <= provable && provable < 1.15 * worst, "{reached}, {worst}, {provable}");
}

#[test]
fn exact_operations_are_equations() {
    assert_verdict(
        "proved",
        &[
            "forall x in f64[1/2, 2]: f64(x - 1) = x - 1",
            "forall x in f32[-20, 20]: f32(f32(x + 0x1.8p23) - 0x1.8p23) = rint(x)",
            "forall x in f64[1, 2]: f64(x*x) + f64(x*x - f64(x*x)) = x*x",
            "forall x in f32[-inf, inf]: f64(x) = x",
        ],
    );
    assert_verdict(
        "refuted",
        &["forall x in f64[1/4, 2]: f64(x - 1) = x - 1", "forall x in f32[0, 1]: f32(x/2) = x/2"],
    );
}

#[test]
fn a_pair_of_doubles_is_far_more_accurate_than_one() {
    let cube = "let pair(h, l) = h + l
        let cube(x) in f64 = { h = x*x; l = fma(x, x, -h); g = h*x; pair(g, fma(l, x, fma(h, x, -g))) }";
    let with = |bound| answer(&format!("{cube} claim c: forall x in f64[1, 2]: abs(cube(x) - x^3) <= {bound}"));
    assert_eq!(with("2^-101").outcome().verdict(), "proved");
    assert_eq!(with("2^-110").outcome().verdict(), "refuted");
}

#[test]
fn other_forms_of_claim() {
    assert_verdict(
        "proved",
        &[
            "forall x in [0.1, 0.9]: abs(f32(x) - x) <= 2^-25",
            "forall x in [1, 7]: abs(f64(x) - x) <= 0.51*ulp64(x)",
            "forall x in f32[-1, 1] where abs(x) >= 1/8: abs(f32(1/x)*x - 1) <= 1.1*2^-24",
            "forall x in f32(0, 1]: f32(x/x) = 1",
            "forall x in f64[0, 1]: sin(x) <= x",
            "forall x in f32[0, 1]: x = 0 or x >= 2^-149",
            "forall x in f32[0, 1]: 3*x != 1",
        ],
    );
    assert_verdict("refuted", &["forall x in f32[0, 1]: 4*x != 1", "forall x in [1, 2]: f32(x) = x"]);
}

#[test]
fn what_is_undefined_is_named_with_an_input() {
    assert_unknown("forall x in f32[1, inf]: f32(3*x) > 0", &["`f32(3*x)`", "overflows", "0x1."]);
    assert_unknown("forall x in f64[0, 1]: table(floor(2*x), [1, 2]) > 0", &["`table(", "no entry", "0x1p+0"]);
    assert_unknown("forall x in f32[0, 1]: f32(1/(x - 0.3f)) < 1e30", &["divides by zero", "0x1.333334p-2"]);
    assert_unknown("forall x in f32[-1, 1]: f32(x/x) = 1", &["divides by zero", "0x0p+0"]);
    assert_unknown("forall x in f32[0.1, 0.1 + 1e-12]: f32(x) > 0", &["no float"]);
}
