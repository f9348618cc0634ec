//! Riemann's zeta function, which is undefined at 1; its alternating form; and the polylogarithm.

use super::formula::{ALWAYS, Formula};

pub const ZETA: &[Formula] = &[
    // 25.2.1. The rest is less than the integral from 16.
    Formula { conditions: &["x > bits/4 + 2"], value: "sum(k^-x, k, 1, 16) + theta*16^(1 - x)", ..ALWAYS },
    // 25.4.2
    Formula { conditions: &["-1/4 > x"], value: "2*(2*pi)^(x - 1)*sin(pi*x/2)*gamma(1 - x)*zeta(1 - x)", ..ALWAYS },
    // 25.2.3
    Formula { conditions: &["x > -1"], value: "eta(x)/(1 - 2^(1 - x))", ..ALWAYS },
];

pub const ETA: &[Formula] = &[
    Formula { conditions: &["-1/4 > x"], value: "(1 - 2^(1 - x))*zeta(x)", ..ALWAYS },
    // The series of 25.2.3. Its rest is at most its first term.
    Formula { conditions: &["x > bits/4 + 2"], value: "sum((-1)^(k - 1)*k^-x, k, 1, 15) + theta*16^-x", ..ALWAYS },
    Formula { conditions: &["x > 1/2"], value: "sum((-1)^(k - 1)*k^-x, k, 1, inf)", is_slow: true, ..ALWAYS },
    // The mean of two of its partial sums. That converges further to the left, to the analytic continuation.
    Formula {
        conditions: &["x > -1"],
        value: "1/2 + sum((-1)^(k - 1)*k^-x*(1 - (1 + 1/k)^-x), k, 1, inf)/2",
        is_slow: true,
        ..ALWAYS
    },
];

const POLYLOG_SLOPE: Option<&str> = Some("polylog(s - 1, x)/x");
const NEAR_ONE: &[&str] = &["x > 1/2", "1 > x"];
const TERMS_NEAR_ONE: &str = "abs(s) + 2 + bits/log2(6/(1/1000 - log(x)))";
/// By 25.4.2 the term `k >= |s| + 2` is below `2.5 (2 pi)^(s - 1) gamma(k + 1 - s)/k! (|l|/(2 pi))^k`. The ratio of these
/// bounds is below `|l|/pi < 1/4`.
const REST_NEAR_ONE: &[(&str, &str)] =
    &[("l", "log(x)"), ("rest", "4*theta*(2*pi)^(s - 1)*gamma(n + 1 - s)/gamma(n + 1)*(l/(2*pi))^n")];

/// It is defined for `x < 1`, and at 1 if `s > 1`.
pub const POLYLOG: &[Formula] = &[
    Formula { whole: "x - 1", conditions: &["m >= 0", "0 >= m", "s > 1"], value: "zeta(s)", ..ALWAYS },
    Formula { whole: "x + 1", conditions: &["m >= 0", "0 >= m"], value: "-eta(s)", ..ALWAYS },
    // 25.12.10
    Formula { conditions: &["x > -31/32", "31/32 > x"], value: "sum(x^k*k^-s, k, 1, inf)", ..ALWAYS },
    // The limit of 25.12.12.
    Formula {
        whole: "s",
        conditions: &["m > 0", "x > 1/2", "1 > x"],
        count: TERMS_NEAR_ONE,
        names: REST_NEAR_ONE,
        value: "l^(m - 1)/gamma(m)*(sum(1/j, j, 1, m - 1) - log(-l)) \
                + sum(if(k = m - 1, 0, zeta(m - k)*l^k/factorial(k)), k, 0, n - 1) + rest",
        slope: POLYLOG_SLOPE,
        ..ALWAYS
    },
    // 25.12.12
    Formula {
        conditions: NEAR_ONE,
        count: TERMS_NEAR_ONE,
        names: REST_NEAR_ONE,
        value: "gamma(1 - s)*(-l)^(s - 1) + sum(zeta(s - k)*l^k/factorial(k), k, 0, n - 1) + rest",
        slope: POLYLOG_SLOPE,
        ..ALWAYS
    },
    // 25.12.13, for a whole order, with the Bernoulli polynomial written out.
    Formula {
        whole: "s",
        conditions: &["-32/31 > x"],
        value: "-(-1)^m*polylog(m, 1/x) - 2*sum(eta(2*k)*log(-x)^(m - 2*k)/factorial(m - 2*k), k, 0, m/2)",
        ..ALWAYS
    },
    // Taylor's series in `log(-x)`. Its terms are bounded as above, with `pi` for `2 pi`, so their ratio is below 2/3.
    Formula {
        conditions: &["x > -5/2", "-2/5 > x"],
        count: "abs(s) + 2 + bits/log2(3/(1/1000 + abs(log(-x))))",
        names: &[("l", "log(-x)")],
        value: "8*theta*pi^(s - 1)*gamma(n + 1 - s)/gamma(n + 1)*(l/pi)^n - sum(eta(s - k)*l^k/factorial(k), k, 0, n - 1)",
        slope: POLYLOG_SLOPE,
        ..ALWAYS
    },
];
