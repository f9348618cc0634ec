//! The names that every claims file starts with.

pub const CONSTANTS: [&str; 3] = ["pi", "e", "inf"];
pub const BINDERS: [&str; 8] = ["integral", "supnorm", "maximum", "minimum", "root", "count_roots", "sum", "product"];
pub const OF_LISTS: [&str; 3] = ["min", "max", "poly"];
/// The functions of one argument that the checker knows for itself.
pub const PRIMITIVES: [&str; 13] =
    ["abs", "sqrt", "cbrt", "exp", "log", "sin", "cos", "atan", "erfc", "f32", "f64", "f80", "f128"];

/// The other functions. Each formula is defined exactly where its function is, and no 0/0 in it has a limit.
pub const DERIVED: [(&str, &str); 36] = [
    ("exp2", "2^x"),
    ("exp10", "10^x"),
    ("expm1", "exp(x) - 1"),
    ("ln", "log(x)"),
    ("log2", "log(x)/log(2)"),
    ("log10", "log(x)/log(10)"),
    ("log1p", "log(1 + x)"),
    ("tan", "sin(x)/cos(x)"),
    ("sec", "1/cos(x)"),
    ("csc", "1/sin(x)"),
    ("cot", "cos(x)/sin(x)"),
    ("sech", "1/cosh(x)"),
    ("csch", "1/sinh(x)"),
    ("coth", "1/tanh(x)"),
    ("hypot", "sqrt(x^2 + y^2)"),
    ("asin", "2*atan(x/(1 + sqrt(1 - x^2)))"),
    ("acos", "pi/2 - asin(x)"),
    ("sinh", "(exp(x) - exp(-x))/2"),
    ("cosh", "(exp(x) + exp(-x))/2"),
    ("tanh", "1 - 2/(exp(2*x) + 1)"),
    ("asinh", "log(x + sqrt(x^2 + 1))"),
    ("acosh", "log(x + sqrt(x^2 - 1))"),
    ("atanh", "(log(1 + x) - log(1 - x))/2"),
    ("erf", "1 - erfc(x)"),
    ("ceil", "-floor(-x)"),
    ("rint", "floor(x/2 + 1/4) + ceil(x/2 - 1/4)"),
    ("sign", "if(x > 0, 1, if(x < 0, -1, 0))"),
    ("ulp32", "2^(logb(max(abs(x), 2^-126)) - 23)"),
    ("ulp64", "2^(logb(max(abs(x), 2^-1022)) - 52)"),
    (
        "atan2",
        "if(x < 0, if(y < 0, -pi, pi) - 2*atan(y/(sqrt(x^2 + y^2) - x)), 2*atan(y/(sqrt(x^2 + y^2) + x))) \
         + poly(log(x^2 + y^2), [0])",
    ),
    ("factorial", "gamma(x + 1)"),
    ("binomial", "gamma(n + 1)*rgamma(k + 1)*rgamma(n - k + 1)"),
    ("euler_gamma", "-digamma(1)"),
    ("li", "ei(log(x))"),
    ("ellipk", "pi/2*hyp2f1(1/2, 1/2, 1, x)"),
    ("ellipe", "pi/2*hyp2f1(-1/2, 1/2, 1, x)"),
];

/// The functions that the family `series` has formulas for.
pub const SPECIAL: [&str; 23] = [
    "gamma", "rgamma", "lgamma", "digamma", "zeta", "eta", "polylog", "besselj", "bessely", "besseli", "besselk",
    "airyai", "airybi", "ei", "e1", "si", "ci", "dawson", "gammainc", "betainc", "hyp2f1", "lambertw", "erfinv",
];

/// The names that the formulas of a function have for its arguments.
pub fn parameters(name: &str) -> &'static [&'static str] {
    match name {
        "euler_gamma" => &[],
        "atan2" => &["y", "x"],
        "^" | "hypot" => &["x", "y"],
        "binomial" => &["n", "k"],
        "besselj" | "bessely" | "besseli" | "besselk" => &["nu", "x"],
        "polylog" => &["s", "x"],
        "gammainc" => &["a", "x"],
        "betainc" => &["a", "b", "x"],
        "hyp2f1" => &["a", "b", "c", "x"],
        _ => &["x"],
    }
}

/// The names that version 1 of the format lacks, beside the special functions.
pub const SINCE_VERSION_2: [&str; 28] = [
    "sec",
    "csc",
    "cot",
    "sech",
    "csch",
    "coth",
    "hypot",
    "floor",
    "ceil",
    "rint",
    "sign",
    "if",
    "table",
    "diff",
    "fma",
    "logb",
    "ulp32",
    "ulp64",
    "unrounded",
    "atan2",
    "sum",
    "product",
    "factorial",
    "binomial",
    "euler_gamma",
    "li",
    "ellipk",
    "ellipe",
];

/// Other names for a built-in or an operator, since version 2.
pub const SPELLINGS: [(&str, &str); 18] = [
    ("pow", "^"),
    ("fabs", "abs"),
    ("fmin", "min"),
    ("fmax", "max"),
    ("tgamma", "gamma"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arctan2", "atan2"),
    ("arcsinh", "asinh"),
    ("arccosh", "acosh"),
    ("arctanh", "atanh"),
    ("arsinh", "asinh"),
    ("arcosh", "acosh"),
    ("artanh", "atanh"),
    ("M_PI", "pi"),
    ("M_E", "e"),
    ("oo", "inf"),
];

/// The formats that a body or a range can be `in`.
pub const FORMATS: [&str; 2] = ["f32", "f64"];

/// The tables' own copy of a name, if they have it.
pub fn builtin(name: &str) -> Option<&'static str> {
    let derived = DERIVED.map(|(name, _formula)| name);
    let spellings = SPELLINGS.map(|(written, _meant)| written);
    let tables: [&[&str]; 8] =
        [&PRIMITIVES, &CONSTANTS, &BINDERS, &OF_LISTS, &derived, &SINCE_VERSION_2, &SPECIAL, &spellings];
    let mut known = tables.into_iter().flatten().copied();
    known.find(|&known| known == name)
}
