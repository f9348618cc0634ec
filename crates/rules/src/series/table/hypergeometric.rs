//! The incomplete gamma and beta functions, both regularised, and Gauss's hypergeometric function.

use super::formula::{ALWAYS, Formula};

/// The lower one. It is defined for `a > 0` and `x >= 0`.
pub const GAMMAINC: &[Formula] = &[
    // 8.11.2. By 8.11(i) the rest is at most its first term, once `n >= a - 1`.
    Formula {
        conditions: &["a > 0", "x > bits", "x > 2*a"],
        count: "a + bits/2",
        value: "1 - exp((a - 1)*log(x) - x)*rgamma(a)*sum(if(k < n, 1, theta)*(1/x)^k*product(a - j, j, 1, k), k, 0, n)",
        slope: Some("exp((a - 1)*log(x) - x)*rgamma(a)"),
        ..ALWAYS
    },
    // 8.7.1
    Formula {
        conditions: &["a > 0", "x >= 0"],
        value: "x^a*exp(-x)*rgamma(a + 1)*sum(x^k*product(1/(a + j), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
];

/// It is defined for `a > 0`, `b > 0` and `0 <= x <= 1`.
pub const BETAINC: &[Formula] = &[
    // 8.17.8
    Formula {
        conditions: &["a > 0", "b > 0", "x >= 0", "3/4 > x"],
        value: "x^a*(1 - x)^b*gamma(a + b)*rgamma(a + 1)*rgamma(b) \
                *sum(x^k*product((a + b + j - 1)/(a + j), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
    // 8.17.4
    Formula { conditions: &["x > 1/2"], value: "1 - betainc(b, a, 1 - x)", ..ALWAYS },
];

/// It is defined for `x < 1`, and at 1 if `c > a + b`, unless `c` is 0, -1, -2 and so on. If `a` or `b` is one of those,
/// and `c` is not a greater one, it is a polynomial and is defined everywhere.
pub const HYP2F1: &[Formula] = &[
    // 15.2.4. It is not continuous where `b` and `c` vanish together, so that must not be a 0/0.
    Formula {
        whole: "a",
        conditions: &["0 >= m"],
        value: "sum(x^k*product((m + j - 1)*(b + j - 1)/j*(1/(c + j - 1)), j, 1, k), k, 0, -m)",
        cancels: "-2*a",
        ..ALWAYS
    },
    Formula { whole: "b", conditions: &["0 >= m"], value: "hyp2f1(m, a, c, x)", ..ALWAYS },
    // 15.2.1
    Formula {
        conditions: &["x > -7/8", "7/8 > x"],
        value: "sum(x^k*product((a + j - 1)*(b + j - 1)/((c + j - 1)*j), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
    // 15.8.1. The factor with gamma leaves out a `c` for which the right side is a polynomial and the left has no value.
    Formula {
        conditions: &["-1/2 > x"],
        value: "(1 - x)^-a*hyp2f1(a, c - b, c, x/(x - 1)) + poly(gamma(c), [0])",
        ..ALWAYS
    },
    // 15.4.20
    Formula {
        whole: "x - 1",
        conditions: &["m >= 0", "0 >= m", "c > a + b"],
        value: "gamma(c)*gamma(c - a - b)*rgamma(c - a)*rgamma(c - b)",
        ..ALWAYS
    },
    // 15.8.1
    Formula {
        whole: "c - a - b",
        conditions: &["0 > m", "x > 1/2", "1 > x"],
        value: "(1 - x)^m*hyp2f1(c - a, c - b, c, x) + poly(gamma(c), [0])",
        ..ALWAYS
    },
    // 15.8.10
    Formula {
        whole: "c - a - b",
        conditions: &["m >= 0", "x > 1/2", "1 > x"],
        names: &[
            ("y", "1 - x"),
            ("finite", "sum((-y)^k*factorial(m - k - 1)*product((a + j - 1)*(b + j - 1)/j, j, 1, k), k, 0, m - 1)"),
            ("first", "log(y) + digamma(a + m) + digamma(b + m) - digamma(1) - digamma(m + 1)"),
            (
                "others",
                "sum(y^k*product((a + m + j - 1)*(b + m + j - 1)/(j*(j + m)), j, 1, k) \
                 *sum(1/(a + m + j - 1) + 1/(b + m + j - 1) - 1/j - 1/(j + m), j, 1, k), k, 0, inf)",
            ),
        ],
        value: "gamma(c)*(rgamma(a + m)*rgamma(b + m)*finite \
                - (-y)^m*rgamma(a)*rgamma(b)*rgamma(m + 1)*(first*hyp2f1(a + m, b + m, m + 1, y) + others))",
        ..ALWAYS
    },
    // 15.10.21
    Formula {
        conditions: &["x > 1/2", "1 >= x"],
        names: &[("s", "c - a - b"), ("y", "1 - x")],
        value: "gamma(c)*(gamma(s)*rgamma(c - a)*rgamma(c - b)*hyp2f1(a, b, 1 - s, y) \
                + y^s*gamma(-s)*rgamma(a)*rgamma(b)*hyp2f1(c - a, c - b, 1 + s, y))",
        ..ALWAYS
    },
];
