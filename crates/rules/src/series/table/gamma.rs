//! Gamma and its kin. All but the reciprocal are undefined at 0, -1, -2 and so on.

use super::formula::{ALWAYS, Formula};

const LARGE: &[&str] = &["x > bits/2 + 8"];
const TO_LARGE: &str = "bits/2 + 10 - x";

pub const GAMMA: &[Formula] = &[
    // 5.4.1
    Formula { whole: "x", conditions: &["m > 0", "1000 > m"], value: "product(j, j, 1, m - 1)", ..ALWAYS },
    Formula { conditions: LARGE, value: "exp(lgamma(x))", ..ALWAYS },
    // 5.5.1
    Formula {
        conditions: &["x > 0"],
        count: TO_LARGE,
        value: "exp(lgamma(x + n))/product(x + j, j, 0, n - 1)",
        ..ALWAYS
    },
    // 5.5.3
    Formula { conditions: &["1 > x"], value: "pi/(sin(pi*x)*gamma(1 - x))", ..ALWAYS },
];

pub const RECIPROCAL: &[Formula] = &[
    Formula { whole: "x", conditions: &["1 > m"], value: "0", ..ALWAYS },
    Formula { conditions: &["x > 1/4"], value: "1/gamma(x)", ..ALWAYS },
    Formula { conditions: &["1 > x"], value: "sin(pi*x)*gamma(1 - x)/pi", ..ALWAYS },
];

/// Of the absolute value.
pub const LOGARITHM: &[Formula] = &[
    Formula { whole: "x", conditions: &["m > 0", "1000 > m"], value: "log(gamma(m))", ..ALWAYS },
    // 5.11.1, with the bound of 5.11(ii).
    Formula {
        conditions: &["x > 2^(bits/8)"],
        value: "(x - 1/2)*log(x) - x + log(2*pi)/2 + poly(1/x^2, [1/12, -1/360, 1/1260, -1/1680, theta/1188])/x",
        slope: Some("digamma(x)"),
        ..ALWAYS
    },
    // Gudermann's series, which follows from 5.5.1 and 5.11.1.
    Formula {
        conditions: LARGE,
        value: "(x - 1/2)*log(x) - x + log(2*pi)/2 + sum((k + x + 1/2)*log(1 + 1/(k + x)) - 1, k, 0, inf)",
        ..ALWAYS
    },
    Formula {
        conditions: &["x > 0"],
        count: TO_LARGE,
        value: "lgamma(x + n) - log(product(x + j, j, 0, n - 1))",
        ..ALWAYS
    },
    Formula { conditions: &["1 > x"], value: "log(pi/abs(sin(pi*x))) - lgamma(1 - x)", ..ALWAYS },
];

pub const DIGAMMA: &[Formula] = &[
    // 5.11.2, with the bound of 5.11(ii).
    Formula {
        conditions: &["x > 2^(bits/8)"],
        value: "log(x) - 1/(2*x) - poly(1/x^2, [1/12, -1/120, 1/252, theta/240])/x^2",
        ..ALWAYS
    },
    // From 5.5.2 and 5.11.2.
    Formula { conditions: LARGE, value: "log(x) - sum(1/(k + x) - log(1 + 1/(k + x)), k, 0, inf)", ..ALWAYS },
    // 5.5.2
    Formula {
        conditions: &["x > 0"],
        count: TO_LARGE,
        value: "digamma(x + n) - sum(1/(x + j), j, 0, n - 1)",
        ..ALWAYS
    },
    // 5.5.4
    Formula { conditions: &["1 > x"], value: "digamma(1 - x) - pi*cos(pi*x)/sin(pi*x)", ..ALWAYS },
];
