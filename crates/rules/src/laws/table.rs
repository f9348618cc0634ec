//! The laws. Each holds for all real `a` and `b` **for which both its sides are defined**.
//!
//! So a hypothesis is written as a term that has to be defined: `0*log(b)` says `b > 0`, and `0*sqrt(a - b)` says
//! `a >= b`.

/// The name, and the two sides.
pub const LAWS: [(&str, &str, &str); 21] = [
    ("sin_sum", "sin(a + b)", "sin(a)*cos(b) + cos(a)*sin(b)"),
    ("cos_sum", "cos(a + b)", "cos(a)*cos(b) - sin(a)*sin(b)"),
    ("sin_odd", "sin(-a)", "-sin(a)"),
    ("cos_even", "cos(-a)", "cos(a)"),
    ("atan_odd", "atan(-a)", "-atan(a)"),
    ("erfc_reflection", "erfc(-a)", "2 - erfc(a)"),
    ("sin_atan", "sin(atan(a/b))", "a/sqrt(a^2 + b^2) + 0*log(b)"),
    ("cos_atan", "cos(atan(a/b))", "b/sqrt(a^2 + b^2) + 0*log(b)"),
    ("exp_sum", "exp(a + b)", "exp(a)*exp(b)"),
    ("exp_product", "exp(a*b)", "exp(a)^b"),
    ("exp_log", "exp(b*log(a))", "a^b"),
    ("power", "a^b", "exp(b*log(a))"),
    ("log_product", "log(a*b)", "log(a) + log(b)"),
    ("log_quotient", "log(a/b)", "log(a) - log(b)"),
    ("log_power", "log(a^b)", "b*log(a)"),
    ("log_exp", "log(exp(a))", "a"),
    ("sqrt_square", "sqrt(a^2)", "abs(a)"),
    ("sqrt_product", "sqrt(a*b)", "sqrt(a)*sqrt(b)"),
    ("sqrt_quotient", "sqrt(a/b)", "sqrt(a)/sqrt(b)"),
    ("max_first", "max(a, b)", "a + 0*sqrt(a - b)"),
    ("max_second", "max(a, b)", "b + 0*sqrt(b - a)"),
];
