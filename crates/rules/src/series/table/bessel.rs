//! Bessel's and Airy's functions.
//!
//! J and I are defined for `x > 0`, at 0 if `nu > 0`, and everywhere if `nu` is whole. Y and K are defined for `x > 0`.

use super::formula::{ALWAYS, Formula};

const LARGE: &[&str] = &["x > bits/2", "x > nu^2"];
const CANCELS: &str = "3*abs(x)/2";

/// 10.17.1 to 10.17.4. By 10.17(iii) each sum is off by less than its first term left out, once `n >= max(|nu|/2, 1)`.
const HANKEL: Formula = Formula {
    conditions: LARGE,
    count: "abs(nu)/2 + bits/6 + 1",
    names: &[
        ("w", "x - (nu/2 + 1/4)*pi"),
        ("p", "sum(if(k < n, (-1)^k, theta)*(1/x)^(2*k)*product((4*nu^2 - (2*j - 1)^2)/(8*j), j, 1, 2*k), k, 0, n)"),
        (
            "q",
            "sum(if(k < n, (-1)^k, phi)*(1/x)^(2*k + 1)*product((4*nu^2 - (2*j - 1)^2)/(8*j), j, 1, 2*k + 1), k, 0, n)",
        ),
    ],
    ..ALWAYS
};

/// The parts of 10.8.1 and 10.31.1, with `z` for `-x^2/4` or `x^2/4`.
const POLES: (&str, &str) = ("poles", "(2/x)^m*sum(factorial(m - k - 1)/factorial(k)*(-z)^k, k, 0, m - 1)");
const HARMONIC: (&str, &str) = (
    "harmonic",
    "(x/2)^m/factorial(m)*sum((sum(1/j, j, 1, m) - 2*euler_gamma + sum(1/j + 1/(j + m), j, 1, k)) \
     *z^k*product(1/(j*(j + m)), j, 1, k), k, 0, inf)",
);

pub const J: &[Formula] = &[
    Formula {
        value: "sqrt(2/(pi*x))*(p*cos(w) - q*sin(w))",
        slope: Some("besselj(nu - 1, x) - nu/x*besselj(nu, x)"),
        ..HANKEL
    },
    // 10.4.1, 10.11.1
    Formula { whole: "nu", conditions: &["0 > m"], value: "(-1)^m*besselj(-m, x)", ..ALWAYS },
    Formula { whole: "nu", conditions: &["-1 > x"], value: "(-1)^m*besselj(m, -x)", ..ALWAYS },
    // 10.2.2
    Formula {
        whole: "nu",
        cancels: CANCELS,
        value: "(x/2)^m*rgamma(m + 1)*sum((-x^2/4)^k*product(1/(j*(j + m)), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
    Formula {
        conditions: &["x >= 0", "nu > -1"],
        cancels: CANCELS,
        value: "(x/2)^nu*rgamma(nu + 1)*sum((-x^2/4)^k*product(1/(j*(j + nu)), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
    Formula {
        conditions: &["x >= 0"],
        cancels: CANCELS,
        value: "(x/2)^nu*sum((-x^2/4)^k*rgamma(k + 1)*rgamma(k + nu + 1), k, 0, inf)",
        ..ALWAYS
    },
];

pub const Y: &[Formula] = &[
    Formula {
        value: "sqrt(2/(pi*x))*(p*sin(w) + q*cos(w))",
        slope: Some("bessely(nu - 1, x) - nu/x*bessely(nu, x)"),
        ..HANKEL
    },
    // 10.4.1
    Formula { whole: "nu", conditions: &["0 > m"], value: "(-1)^m*bessely(-m, x)", ..ALWAYS },
    // 10.8.1
    Formula {
        whole: "nu",
        conditions: &["x > 0"],
        cancels: CANCELS,
        names: &[("z", "-x^2/4"), POLES, HARMONIC],
        value: "(2*log(x/2)*besselj(m, x) - poles - harmonic)/pi",
        ..ALWAYS
    },
    // 10.2.3
    Formula { conditions: &["x > 0"], value: "(besselj(nu, x)*cos(nu*pi) - besselj(-nu, x))/sin(nu*pi)", ..ALWAYS },
];

pub const I: &[Formula] = &[
    // 10.34.3, with 10.40.10 and 10.40.11 on the negative axis. There `chi(n) <= n + 1`, and `exp(pi/2) < 5`.
    Formula {
        conditions: LARGE,
        count: "bits/3 + 1",
        value: "exp(x)/sqrt(2*pi*x)*sum(if(k < n, (-1)^k, 10*(n + 1)*theta)*(1/x)^k \
                *product((4*nu^2 - (2*j - 1)^2)/(8*j), j, 1, k), k, 0, n) + phi*besselk(nu, x)/pi",
        slope: Some("besseli(nu - 1, x) - nu/x*besseli(nu, x)"),
        ..ALWAYS
    },
    // 10.27.1, 10.34.1
    Formula { whole: "nu", conditions: &["0 > m"], value: "besseli(-m, x)", ..ALWAYS },
    Formula { whole: "nu", conditions: &["-1 > x"], value: "(-1)^m*besseli(m, -x)", ..ALWAYS },
    // 10.25.2
    Formula {
        whole: "nu",
        value: "(x/2)^m*rgamma(m + 1)*sum((x^2/4)^k*product(1/(j*(j + m)), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
    Formula {
        conditions: &["x >= 0", "nu > -1"],
        value: "(x/2)^nu*rgamma(nu + 1)*sum((x^2/4)^k*product(1/(j*(j + nu)), j, 1, k), k, 0, inf)",
        ..ALWAYS
    },
    Formula {
        conditions: &["x >= 0"],
        value: "(x/2)^nu*sum((x^2/4)^k*rgamma(k + 1)*rgamma(k + nu + 1), k, 0, inf)",
        ..ALWAYS
    },
];

pub const K: &[Formula] = &[
    // 10.40.2. By 10.40(ii) the sum is off by less than its first term left out, once `n >= |nu|`.
    Formula {
        conditions: LARGE,
        count: "abs(nu) + bits/3 + 1",
        value: "sqrt(pi/(2*x))*exp(-x)*sum(if(k < n, 1, theta)*(1/x)^k \
                *product((4*nu^2 - (2*j - 1)^2)/(8*j), j, 1, k), k, 0, n)",
        slope: Some("-besselk(nu - 1, x) - nu/x*besselk(nu, x)"),
        ..ALWAYS
    },
    // 10.27.3
    Formula { whole: "nu", conditions: &["0 > m"], value: "besselk(-m, x)", ..ALWAYS },
    // 10.31.1
    Formula {
        whole: "nu",
        conditions: &["x > 0"],
        cancels: "3*x",
        names: &[("z", "x^2/4"), POLES, HARMONIC],
        value: "poles/2 + (-1)^m*(harmonic/2 - log(x/2)*besseli(m, x))",
        ..ALWAYS
    },
    // 10.27.4
    Formula {
        conditions: &["x > 0"],
        cancels: "3*x",
        value: "pi/2*(besseli(-nu, x) - besseli(nu, x))/sin(nu*pi)",
        ..ALWAYS
    },
];

/// 9.4.1 and 9.4.3, with the values at 0 of 9.2.3 to 9.2.6.
const NEAR_ZERO: Formula = Formula {
    cancels: "2*abs(x)^2/sqrt(1 + abs(x))",
    names: &[
        ("even", "sum((x^3)^k*product(1/(3*j*(3*j - 1)), j, 1, k), k, 0, inf)*rgamma(2/3)/cbrt(9)"),
        ("odd", "x*sum((x^3)^k*product(1/(3*j*(3*j + 1)), j, 1, k), k, 0, inf)*rgamma(1/3)/cbrt(3)"),
    ],
    ..ALWAYS
};
/// 9.6.1 to 9.6.8
const RIGHT: Formula = Formula { conditions: &["x > 1", "x^3 > bits^2"], names: &[("z", "2/3*x^(3/2)")], ..ALWAYS };
const LEFT: Formula = Formula { conditions: &["-1 > x", "-x^3 > bits^2"], names: &[("z", "2/3*(-x)^(3/2)")], ..ALWAYS };

pub const AI: &[Formula] = &[
    Formula { value: "sqrt(x/3)*besselk(1/3, z)/pi", ..RIGHT },
    Formula { value: "sqrt(-x)/3*(besselj(1/3, z) + besselj(-1/3, z))", ..LEFT },
    Formula { value: "even - odd", ..NEAR_ZERO },
];

pub const BI: &[Formula] = &[
    Formula { value: "sqrt(x/3)*(besseli(1/3, z) + besseli(-1/3, z))", ..RIGHT },
    Formula { value: "sqrt(-x/3)*(besselj(-1/3, z) - besselj(1/3, z))", ..LEFT },
    Formula { value: "sqrt(3)*(even + odd)", ..NEAR_ZERO },
];
