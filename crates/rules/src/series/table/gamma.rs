//! Gamma and its kin. All but the reciprocal are undefined at 0, -1, -2 and so on.

use super::formula::{ALWAYS, Formula};

/// Where twelve terms of Stirling's series give the precision, and where a convergent series is quick.
const FOR_STIRLING: &[&str] = &["x > 2^((bits + 12)/25)"];
const LARGE: &[&str] = &["x > bits/2 + 8"];
const TO_EITHER: &str = "if(bits < 190, 2^((bits + 12)/25), bits/2 + 8) + 2 - x";
const NEAR_ZERO: &[&str] = &["x > -1/2", "1 > x"];

pub const GAMMA: &[Formula] = &[
    // 5.4.1
    Formula { whole: "x", conditions: &["m > 0", "1000 > m"], value: "product(j, j, 1, m - 1)", ..ALWAYS },
    Formula { conditions: FOR_STIRLING, value: "exp(lgamma(x))", ..ALWAYS },
    Formula { conditions: LARGE, value: "exp(lgamma(x))", ..ALWAYS },
    // 5.5.1
    Formula {
        conditions: &["x > 0"],
        count: TO_EITHER,
        value: "exp(lgamma(x + n))/product(x + j, j, 0, n - 1)",
        ..ALWAYS
    },
    Formula { conditions: NEAR_ZERO, value: "gamma(x + 1)/x", ..ALWAYS },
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
        conditions: FOR_STIRLING,
        value: "(x - 1/2)*log(x) - x + log(2*pi)/2 + poly(1/x^2, [1/12, -1/360, 1/1260, -1/1680, 1/1188, \
                -691/360360, 1/156, -3617/122400, 43867/244188, -174611/125400, 77683/5796, -236364091/1506960, \
                657931/300*theta])/x",
        slope: Some("digamma(x)"),
        ..ALWAYS
    },
    // Gudermann's series, which follows from 5.5.1 and 5.11.1.
    Formula {
        conditions: LARGE,
        value: "(x - 1/2)*log(x) - x + log(2*pi)/2 + sum((k + x + 1/2)*log(1 + 1/(k + x)) - 1, k, 0, inf)",
        is_slow: true,
        ..ALWAYS
    },
    Formula {
        conditions: &["x > 0"],
        count: TO_EITHER,
        value: "lgamma(x + n) - log(product(x + j, j, 0, n - 1))",
        ..ALWAYS
    },
    Formula { conditions: NEAR_ZERO, value: "lgamma(x + 1) - log(abs(x))", ..ALWAYS },
    Formula { conditions: &["1 > x"], value: "log(pi/abs(sin(pi*x))) - lgamma(1 - x)", ..ALWAYS },
];

pub const DIGAMMA: &[Formula] = &[
    // 5.11.2. Each rest of Stirling's series is completely monotonic, up to its sign (Alzer, Math. Comp. 66, 1997,
    // Theorem 8). So every derivative of it is at most that of its first term.
    Formula {
        conditions: FOR_STIRLING,
        value: "log(x) - 1/(2*x) - poly(1/x^2, [1/12, -1/120, 1/252, -1/240, 1/132, -691/32760, 1/12, \
                -3617/8160, 43867/14364, -174611/6600, 77683/276, -236364091/65520, 657931/12*theta])/x^2",
        slope: Some(
            "1/x + 1/(2*x^2) + poly(1/x^2, [1/6, -1/30, 1/42, -1/30, 5/66, -691/2730, 7/6, -3617/510, 43867/798, \
             -174611/330, 854513/138, -236364091/2730, 8553103/6*theta])/x^3",
        ),
        ..ALWAYS
    },
    // From 5.5.2 and 5.11.2.
    Formula {
        conditions: LARGE,
        value: "log(x) - sum(1/(k + x) - log(1 + 1/(k + x)), k, 0, inf)",
        is_slow: true,
        ..ALWAYS
    },
    // 5.5.2
    Formula {
        conditions: &["x > 0"],
        count: TO_EITHER,
        value: "digamma(x + n) - sum(1/(x + j), j, 0, n - 1)",
        ..ALWAYS
    },
    Formula { conditions: NEAR_ZERO, value: "digamma(x + 1) - 1/x", ..ALWAYS },
    // 5.5.4
    Formula { conditions: &["1 > x"], value: "digamma(1 - x) - pi*cos(pi*x)/sin(pi*x)", ..ALWAYS },
];
