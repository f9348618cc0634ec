//! The exponential, sine and cosine integrals, and Dawson's.

use super::formula::{ALWAYS, Formula};

const LARGE: &[&str] = &["x > bits"];

/// It is undefined at 0.
pub const EI: &[Formula] = &[
    // 6.12.2, whose rest is at most `1 + chi(n + 1) <= n + 3` times its first term.
    Formula {
        conditions: LARGE,
        count: "bits/2",
        value: "exp(x)/x*sum(if(k < n, 1, (n + 3)*theta)*(1/x)^k*product(j, j, 1, k), k, 0, n)",
        slope: Some("exp(x)/x"),
        ..ALWAYS
    },
    // 6.2.6
    Formula { conditions: &["0 > x"], value: "-e1(-x)", ..ALWAYS },
    // 6.6.1
    Formula {
        conditions: &["x > 0"],
        value: "euler_gamma + log(x) + sum(x^k/k*product(1/j, j, 1, k), k, 1, inf)",
        ..ALWAYS
    },
];

/// It is defined for `x > 0`.
pub const E1: &[Formula] = &[
    // 6.12.1, whose rest is at most its first term.
    Formula {
        conditions: LARGE,
        count: "bits/2",
        value: "exp(-x)/x*sum(if(k < n, (-1)^k, theta)*(1/x)^k*product(j, j, 1, k), k, 0, n)",
        slope: Some("-exp(-x)/x"),
        ..ALWAYS
    },
    // 6.6.2
    Formula {
        conditions: &["x > 0"],
        cancels: "3*x",
        value: "-euler_gamma - log(x) - sum((-x)^k/k*product(1/j, j, 1, k), k, 1, inf)",
        ..ALWAYS
    },
];

/// 6.12.3 and 6.12.4. By 6.12(ii) each rest is at most its first term.
const AUXILIARY: Formula = Formula {
    conditions: LARGE,
    count: "bits/4",
    names: &[
        ("f", "sum(if(k < n, (-1)^k, theta)*(1/x)^(2*k + 1)*product(j, j, 1, 2*k), k, 0, n)"),
        ("g", "sum(if(k < n, (-1)^k, phi)*(1/x)^(2*k + 2)*product(j, j, 1, 2*k + 1), k, 0, n)"),
    ],
    ..ALWAYS
};

pub const SI: &[Formula] = &[
    // 6.2.19
    Formula { value: "pi/2 - f*cos(x) - g*sin(x)", slope: Some("sin(x)/x"), ..AUXILIARY },
    Formula { conditions: &["-1 > x"], value: "-si(-x)", ..ALWAYS },
    // 6.6.5
    Formula {
        cancels: "3*abs(x)/2",
        value: "x*sum((-x^2)^k/(2*k + 1)*product(1/j, j, 1, 2*k + 1), k, 0, inf)",
        ..ALWAYS
    },
];

/// It is defined for `x > 0`.
pub const CI: &[Formula] = &[
    // 6.2.20
    Formula { value: "f*sin(x) - g*cos(x)", slope: Some("cos(x)/x"), ..AUXILIARY },
    // 6.6.6
    Formula {
        conditions: &["x > 0"],
        cancels: "3*x/2",
        value: "euler_gamma + log(x) + sum((-x^2)^k/(2*k)*product(1/j, j, 1, 2*k), k, 1, inf)",
        ..ALWAYS
    },
];

pub const DAWSON: &[Formula] = &[
    // With `y = x^2`, `2 x F(x)` is the integral of `exp(-t)/sqrt(1 - t/y)` from 0 to `y`. Take `n` terms of the binomial
    // series. Its rest is at most `(t/y)^n/sqrt(1 - t/y)`, which adds at most `(2 + 2 y) n!/y^n`. Integrating each of the
    // terms to infinity adds at most `n!/y^n`.
    Formula {
        conditions: &["x > 1", "x^2 > bits"],
        count: "bits/2 + 2",
        value: "(sum((1/x^2)^k*product(j - 1/2, j, 1, k), k, 0, n - 1) \
                + theta*(n + 2 + 2*x^2)*factorial(n)*(1/x^2)^n)/(2*x)",
        slope: Some("1 - 2*x*dawson(x)"),
        ..ALWAYS
    },
    Formula { conditions: &["-1 > x"], value: "-dawson(-x)", ..ALWAYS },
    // 7.2.5, term by term.
    Formula { value: "x*exp(-x^2)*sum((x^2)^k/(2*k + 1)*product(1/j, j, 1, k), k, 0, inf)", ..ALWAYS },
];
