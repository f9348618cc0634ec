use crate::support::reference::{parsed, pi, ratio, real};
use crate::support::solutions::{assert_claim, assert_no_value, assert_value, bisect};
use rug::{Float, ops::Pow};

const SINE: &str = "ode s''(t) = -s(t), s(0) = 0, s'(0) = 1";
const TANGENT: &str = "ode y'(t) = 1 + y(t)^2, y(0) = 0";
/// With Gamma(2/3) and Gamma(1/3) as integrals.
const AIRY: &str = "let gamma(a) = integral(t^(a - 1)*exp(-t), t, 0, inf)
    ode ai''(t) = t*ai(t), ai(0) = 3^(-2/3)/gamma(2/3), ai'(0) = -3^(-1/3)/gamma(1/3)";

#[test]
fn scalar_equations_forward_and_backward() {
    assert_value(TANGENT, "y(3/2)", 100, &real(1.5).tan());
    assert_value(TANGENT, "y(-1)", 30, &real(-1).tan());
    assert_value("ode y'(t) = y(t)*(1 - y(t)), y(0) = 1/2", "y(-30)", 20, &(real(30).exp() + 1_i32).recip());
    assert_value("ode y'(t) = exp(-y(t))*cos(t), y(0) = log(2)", "y(5)", 30, &(real(5).sin() + 2_i32).ln());
    assert_value("ode y'(t) = y(t)^pi, y(0) = 1", "y(-1)", 30, &pi().pow((1_i32 - pi()).recip()));
    assert_value("ode y'(t) = y(t), y(0) = 1", "y(1000)", 15, &real(1000).exp());
    assert_value("ode y'(t) = 1e30*y(t), y(0) = 1e-300", "y(1e-29)", 20, &(real(10).exp() * parsed("1e-300")));
}

#[test]
fn irrational_values_and_times() {
    let (decay, at) = ("ode y'(t) = -y(t), y(pi) = sqrt(2)", |t: Float| real(2).sqrt() * (pi() - t).exp());
    assert_value(decay, "y(e) + y(pi) + y(4)", 30, &(at(real(1).exp()) + at(pi()) + at(real(4))));
    assert_value(decay, "y(100)", 30, &at(real(100)));
}

#[test]
fn systems_and_higher_orders() {
    assert_value(AIRY, "ai(5)", 20, &real(5).ai());
    assert_value("ode y'''(t) = y'(t), y(0) = 1, y'(0) = 0, y''(0) = 1", "y''(2)", 30, &real(2).cosh());
    let kepler = "ode x''(t) = -x(t)/(x(t)^2 + y(t)^2)^(3/2), y''(t) = -y(t)/(x(t)^2 + y(t)^2)^(3/2),
        x(0) = 1/2, x'(0) = 0, y(0) = 0, y'(0) = sqrt(3)";
    let anomaly = bisect(|angle| angle.clone() - angle.sin() / 2 - 4, 3.0, 5.0);
    assert_value(kepler, "x(4)", 15, &(anomaly.cos() - 0.5));
}

#[test]
fn errors_do_not_wrap_on_a_long_rotation() {
    assert_value(SINE, "s(1000)", 15, &real(1000).sin());
}

/// The Lorenz system by Taylor's method, with steps and an order that leave an error far below `1e-30`.
fn lorenz(steps_of_a_64th: u32) -> Float {
    let mut state = [1, 1, 1].map(|value| Float::with_val(256, value));
    for _ in 0..steps_of_a_64th {
        let [mut x, mut y, mut z] = state.map(|value| vec![value]);
        for k in 0..60 {
            let product =
                |a: &[Float], b: &[Float]| Float::with_val(256, Float::dot(a.iter().zip(b[..=k].iter().rev())));
            let rates = [
                (y[k].clone() - &x[k]) * 10_i32,
                x[k].clone() * 28_i32 - product(&x, &z) - &y[k],
                product(&x, &y) - z[k].clone() * 8_i32 / 3_i32,
            ];
            for (series, rate) in [&mut x, &mut y, &mut z].into_iter().zip(rates) {
                series.push(rate / (64 * (k as u32 + 1)));
            }
        }
        state = [x, y, z].map(|series| Float::with_val(256, Float::sum(series.iter())));
    }
    real(&state[0])
}

#[test]
fn lorenz_to_twenty() {
    let system = "ode x'(t) = 10*(y(t) - x(t)), y'(t) = x(t)*(28 - z(t)) - y(t), z'(t) = x(t)*y(t) - 8/3*z(t),
        x(0) = 1, y(0) = 1, z(0) = 1";
    assert_value(system, "x(20)", 8, &lorenz(20 * 64));
}

#[test]
fn mild_stiffness() {
    let (t, k) = (real(1), real(200));
    let steady = |t: Float| (t.clone().sin() * &k - t.cos()) * &k / (k.clone().square() + 1_i32);
    let truth = steady(t.clone()) + (1_i32 - steady(real(0))) * (-t * &k).exp();
    assert_value("ode y'(t) = -200*(y(t) - sin(t)), y(0) = 1", "y(1)", 15, &truth);
}

#[test]
fn a_right_side_that_is_zero_over_zero_at_one_time() {
    // Si(x), from its power series.
    let si = |x: i32| {
        let terms = (0..60)
            .map(|k| real(x).pow(2 * k + 1) / (2 * k + 1) / real(Float::factorial(2 * k as u32 + 1)) * (1 - k % 2 * 2));
        terms.fold(real(0), |sum, term| sum + term)
    };
    assert_value("ode y'(t) = sin(t)/t, y(0) = 0", "y(3)", 20, &si(3));
    assert_value("ode y'(t) = y(t)*sin(t)/t, y(-1) = 1", "y(2)", 20, &(si(2) + si(1)).exp());
    assert_value("ode y'(t) = sin(3*t - 1)/(t - 1/3), y(1) = 0", "y(0)", 15, &-(si(2) + si(1)));
}

#[test]
fn a_pulse_from_rest() {
    assert_value("ode y'(t) = 1e6*exp(-1e12*(t - 0.5)^2), y(0) = 0", "y(1)", 10, &pi().sqrt());
}

#[test]
fn kinks_and_roots_in_the_right_side() {
    assert_value("ode v'(t) = -abs(v(t))*v(t) - 1, v(0) = 1", "v(2)", 20, &(pi() / 4_i32 - 2_i32).tanh());
    assert_value("ode y'(t) = min(1, 3 - y(t)), y(0) = 0", "y(5)", 20, &(3 - real(-3).exp()));
    assert_value("ode y'(t) = abs(sin(t)), y(0) = 0", "y(4)", 20, &(real(4).cos() + 3));
    assert_value("ode y'(t) = sqrt(t), y(0) = 0", "y(1)", 10, &ratio(2, 3));
}

#[test]
fn a_solution_is_a_function_like_any_other() {
    assert_value(SINE, "integral(s(2*x + 1), x, 0, 3)", 25, &((real(1).cos() - real(7).cos()) / 2));
    assert_value(SINE, "integral(2*x*s(x^2), x, 0, 2)", 10, &(1 - real(4).cos()));
    assert_value(SINE, "maximum(s(x) + s'(x), x, 0, 3)", 25, &real(2).sqrt());
    assert_value(SINE, "supnorm(s(x) - x, x, -1, 1/2)", 25, &(1 - real(1).sin()));
    assert_value(AIRY, "root(ai(x), x, -3, -2)", 20, &bisect(Float::ai, -3.0, -2.0));
    assert_value(&format!("{SINE}\nsolve quarter in [1, 2]: s'(quarter) = 0"), "quarter", 25, &(pi() / 2));
    assert_claim("proved", SINE, "count_roots(s(x), x, 0, 20) = 7");
    assert_claim("proved", SINE, "forall x in [0, 3]: s(x) <= x");
    assert_claim("proved", SINE, "forall x in [-10, 10]: abs(s(x) - sin(x)) <= 1e-20");
    // The error at the ends is 1.9568e-4.
    assert_claim("proved", SINE, "forall x in [-1, 1]: abs(s(x) - (x - x^3/6 + x^5/120)) <= 1.957e-4");
    assert_claim("refuted", SINE, "forall x in [-1, 1]: abs(s(x) - (x - x^3/6 + x^5/120)) <= 1.956e-4");
}

#[test]
fn up_to_a_blow_up_and_not_past_it() {
    assert_value("ode y'(t) = y(t)^2, y(0) = 1", "y(0.999999)", 10, &real(1e6));
    assert_no_value(TANGENT, "y(2)", &["1.57079", "blow-up"]);
    assert_no_value(TANGENT, "0*y(-2)", &["-1.57079"]);
}

#[test]
fn no_value_where_uniqueness_fails() {
    assert_no_value("ode y'(t) = sqrt(y(t)), y(0) = 0", "y(1)", &["at 0", "unique"]);
    assert_no_value("ode y'(t) = -sqrt(y(t)), y(0) = 1", "y(3)", &["1.9999"]);
}
