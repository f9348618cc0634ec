//! Lambert's function, and the inverse of the error function.

use super::formula::{ALWAYS, Formula};

const AT_ZERO: Formula = Formula { whole: "x", conditions: &["m >= 0", "0 >= m"], value: "0", ..ALWAYS };

/// The principal branch (4.13.1). It is defined for `x >= -1/e`.
pub const LAMBERT: &[Formula] = &[
    AT_ZERO,
    // With `W = y log x`, take the logarithm of the equation.
    Formula {
        conditions: &["x > 3"],
        names: &[("l", "log(x)")],
        value: "l*root(y + (1/l)*log(y) + (log(l)/l - 1), y, 1/2, 2)",
        ..ALWAYS
    },
    Formula { conditions: &["x > -1/3", "8 > x"], value: "root(w*exp(w) - x, w, -3/4, 2)", ..ALWAYS },
    // With `W = v - 1`, `e x + 1 = 1 + (v - 1) exp(v)`, which is `v^2` times the sum.
    Formula {
        conditions: &["-1/4 > x", "e*x + 1 >= 0"],
        value: "root(v*sqrt(sum(v^k/(k + 2)*product(1/j, j, 1, k), k, 0, inf)) - sqrt(e*x + 1), v, -1/4, 3/4) - 1",
        ..ALWAYS
    },
];

/// 7.17.1. It is defined for `-1 < x < 1`.
pub const ERFINV: &[Formula] = &[
    AT_ZERO,
    Formula { conditions: &["x > -7/8", "7/8 > x"], value: "root(erf(u) - x, u, -2, 2)", ..ALWAYS },
    Formula { conditions: &["-1/2 > x"], value: "-erfinv(-x)", ..ALWAYS },
    // The range holds the zero, since `erfc(u) <= exp(-u^2)` (7.8.3).
    Formula {
        conditions: &["x > 1/2", "1 > x"],
        names: &[("l", "log(1 - x)")],
        value: "root(log(erfc(u)) - l, u, 1/4, 1 + sqrt(-l))",
        ..ALWAYS
    },
];
