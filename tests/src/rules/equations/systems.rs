use crate::support::reference::{parsed, pi, real};
use crate::support::solutions::{assert_claim, assert_no_value, assert_value, bisect};
use numcert_oracle::{Claims, Options, isolate_solution};
use rug::{Float, ops::Pow};

#[test]
fn the_only_solution_in_a_wide_box() {
    let crossing = bisect(|u| u.clone().pow(6) + u.square() - 1, 0.0, 1.0);
    assert_value("solve u in [0, 9], v in [-9, 9]: u^2 + v^2 = 1, v = u^3", "u", 100, &crossing);
    let three = "solve x in [0, 3], y in [0, 3], z in [0, 3]: x^2 + y^2 + z^2 = 7, y^2 = 2*x^2, z = x*y";
    assert_value(three, "x^2", 40, &((real(65).sqrt() - 3) / 4));
    let kinked = "solve u in [-3, 3], v in [-3, 3]: abs(u) + 3*u + 2*v = pi, max(u, v) = 4*v";
    assert_value(kinked, "v", 30, &(pi() / 18));
    assert_value(
        "solve u in [0, 4], v in [0, 4]: sqrt(u) + v = 3, u = 2*v^2",
        "v",
        30,
        &(3 / (real(2).sqrt() + 1_i32)),
    );
}

#[test]
fn tiny_badly_scaled_and_nearly_singular() {
    let tiny = "solve u in [0, 1], v in [-1, 1]: u^2 + v^2 = 1e-60, u = pi*v";
    assert_value(tiny, "v", 30, &(parsed("1e-30") / (pi().square() + 1_i32).sqrt()));
    let scaled = "solve u in [0, 1e20], v in [0, 1e-19]: u*v = 0.3, u = 1e40*v";
    assert_value(scaled, "v", 30, &parsed("3e-41").sqrt());
    let parallel = "solve u in [0, 2], v in [0, 2]: u + v = 1, u + (1 + 1e-40)*v = 1 + 1e-40/pi";
    assert_value(parallel, "v", 20, &pi().recip());
}

#[test]
fn solutions_on_and_near_the_edge() {
    assert_claim("proved", "solve u in [0, 1], v in [0, 1]: u^2 + v^2 = 1/4, v*(1 + u) = 0", "v = 0");
    assert_value("solve u in [0, 1], v in [0, 3]: u*exp(v) = 0, v^2 = 2 + u", "v", 30, &real(2).sqrt());
    assert_value("solve u in [0, 1 + pi], v in [0, 3]: u = pi + v, v^3 = 1", "u", 30, &(pi() + 1));
    assert_value("solve u in [0, 2^(1/3) + 1e-80], v in [0, 5]: u^3 = 2, v = u + 1", "u", 30, &real(2).cbrt());
}

#[test]
fn unknowns_and_other_constants_mix() {
    let system = "let c = integral(exp(t), t, 0, 1)\nsolve u in [0, 2], v in [0, 2]: u*v = c, u = v";
    assert_value(system, "integral(2*t, t, 0, u)", 25, &real(1).exp_m1());
    assert_claim("proved", system, "u*v = c");
    assert_claim("refuted", system, "u <= 1.31");
    let tight = "solve u in [log(2) - 1e-40, log(2) + 1e-40]: exp(u) = integral(sin(t), t, 0, pi)";
    assert_claim("proved", tight, "u <= 1");
}

#[test]
fn a_solution_that_is_missing_or_not_alone_says_so() {
    let with =
        |equations: &str, words| assert_no_value(&format!("solve u in [-2, 2], v in [-2, 2]: {equations}"), "u", words);
    with("u^2 + v^2 = 1, u + v = 1.5", &["no solution"]);
    with("u^2 + v^2 = 1, u = v", &["more than one", "-0.7071"]);
    with("u^2 + v^2 = 2, u + v = 2", &["simple"]);
    with("u + v = 1, 2*u + 2*v = 2", &["not to be independent"]);
    with("log(u) = v, v = 0", &["log(u)", "undefined"]);
}

const BRATU_UNKNOWNS: usize = 100;

/// `u'' + exp(u) = 0` with 0 at both ends, by central differences.
fn bratu(range: impl Fn(usize) -> String) -> String {
    let u = |k: usize| if (1..=BRATU_UNKNOWNS).contains(&k) { format!("u{k}") } else { "0".into() };
    let unknown = |k| format!("u{k} in [{}]", range(k));
    let equation = |k| format!("{} - 2*u{k} + {} + exp(u{k})/{}^2 = 0", u(k - 1), u(k + 1), BRATU_UNKNOWNS + 1);
    let all = |part: &dyn Fn(usize) -> String| (1..=BRATU_UNKNOWNS).map(part).collect::<Vec<_>>().join(", ");
    format!("solve {}: {}", all(&unknown), all(&equation))
}

/// The equations as a recurrence, from `u1` up to the far end.
fn shoot(first: Float) -> Vec<Float> {
    let mut u = vec![real(0), first];
    for k in 1..=BRATU_UNKNOWNS {
        u.push(u[k].clone() * 2 - &u[k - 1] - u[k].clone().exp() / (BRATU_UNKNOWNS as u32 + 1).pow(2));
    }
    u
}

#[test]
fn bratu_with_a_hundred_unknowns() {
    let truth = shoot(bisect(|first| shoot(first).pop().unwrap(), 0.0, 0.01));
    let question = Claims::parse(&format!("{}\nenclose first: u1 within 1", bratu(|_| "0, 0".into()))).unwrap();
    let sides = isolate_solution(question, 10, &Options::default()).unwrap();
    assert!(sides.iter().zip(&truth[1..]).all(|([low, high], u)| parsed(low) < *u && *u < parsed(high)));
    assert_value(&bratu(|_| "0, 0.2".into()), "u50", 30, &truth[50]);
}
