//! How the claims language spells what other languages have taught people to type.

use alloc::{format, string::String};

/// Each has the names that it answers, in lower case.
const NAMES: [(&[&str], &str); 31] = [
    (&["integrate", "int", "quad", "nintegrate"], "write `integral(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["derivative", "deriv", "grad"], "write `diff(EXPRESSION, VARIABLE)`, or `f'(x)`"),
    (&["fsolve", "findroot", "brentq", "nsolve", "fzero", "roots"], "write `root(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["sup", "maximize", "maximise"], "write `maximum(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["infimum", "minimize", "minimise"], "write `minimum(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["norm", "infnorm", "dirtyinfnorm"], "write `supnorm(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["nsum", "summation"], "write `sum(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["prod", "nprod"], "write `product(EXPRESSION, VARIABLE, FROM, TO)`"),
    (&["polyval", "horner"], "write `poly(x, [c0, c1, ...])`, with the constant term first"),
    (&["for", "all", "forall"], "a claim has one `forall`, at its start: `forall x in [0, 1], y in [0, 1]:`"),
    (&["exists"], "there is no `exists`: claim a `count_roots`, a `maximum` or a `minimum`"),
    (&["not"], "there is no `not`: write the opposite comparison"),
    (&["piecewise", "ifelse", "where"], "write `if(CONDITION, A, B)`"),
    (
        &["round", "lround", "nint"],
        "write `rint(x)` for ties to even, or `sign(x)*floor(abs(x) + 1/2)` for C's `round`",
    ),
    (&["nearbyint", "lrint", "roundeven"], "write `rint`"),
    (&["trunc", "fix"], "write `sign(x)*floor(abs(x))`"),
    (&["mod", "fmod", "rem"], "for positive numbers, a remainder is `a - b*floor(a/b)`"),
    (&["ceiling"], "write `ceil`"),
    (&["sgn", "signum"], "write `sign`"),
    (&["power", "powi"], "write `x^y`"),
    (&["ldexp", "scalbn"], "write `x*2^k`"),
    (&["lg"], "write `log2` or `log10`"),
    (&["fact"], "write `factorial`"),
    (&["choose", "comb", "binom"], "write `binomial(n, k)`"),
    (&["infinity", "infty", "huge_val"], "write `inf`"),
    (&["float", "double", "single"], "write `f32(x)` or `f64(x)`"),
    (&["ulp"], "write `ulp32` or `ulp64`"),
    (&["dbl_epsilon", "flt_epsilon"], "write `2^-52` for a double, or `2^-23` for a float"),
    (&["m_pi_2", "m_pi_4", "m_1_pi", "m_2_pi", "frac_pi_2", "frac_pi_4"], "write it with `pi`, as in `pi/2`"),
    (&["m_ln2", "m_ln10", "m_log2e", "m_log10e", "ln_2", "ln_10"], "write it with `log`, as in `log(2)`"),
    (&["m_sqrt2", "m_sqrt1_2", "sqrt_2"], "write it with `sqrt`, as in `sqrt(2)`"),
];

/// From alpha to omega, as Unicode has them, with both forms of sigma.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// For a name that is not defined, in lower case.
pub fn for_name(name: &str) -> Option<&'static str> {
    NAMES.iter().find(|(names, _)| names.contains(&name)).map(|&(_, spelling)| spelling)
}

/// For a character that starts no token, given the text on either side of it.
pub fn for_character(before: &str, found: char, after: &str) -> Option<String> {
    let follows_value = before.trim_end().ends_with(|c: char| c.is_alphanumeric() || c == ')');
    let spelling = match found {
        '|' if after.starts_with('|') && follows_value => "write `or`",
        '|' => "an absolute value is written `abs(x)`",
        '&' | '∧' => "write `and`",
        '∨' => "write `or`",
        '!' if follows_value => "a factorial is written `factorial(x)`",
        '~' if after.starts_with('=') => "write `!=`",
        '!' | '¬' => "there is no `not`: write the opposite comparison",
        '%' => "for positive numbers, a remainder is `a - b*floor(a/b)`; a comment starts with `#`",
        '?' => "a choice is written `if(CONDITION, A, B)`",
        '\\' => "LaTeX is not read: write `sin(x)`, `a/b` and `<=`, and break a line without `\\`",
        '"' if before.trim_end().ends_with("use") => {
            "`use` is read by numcert and numcert-check, in a claims file: here, put the definitions in its place"
        }
        '“' | '”' => "a file's name stands between plain quotes, as in `use \"common.claims\"`",
        '‐'..='―' => "this is a dash; a minus sign is written `-`",
        '·' | '⋅' | '∗' => "a product is written `*`",
        '÷' | '⁄' | '∕' => "a quotient is written `/`",
        '²' | '³' | '¹' | '⁰'..='⁻' => "a power is written `^`, as in `x^2`",
        '’' | '′' | '″' => "a derivative is written with a plain `'`",
        '√' => "a square root is written `sqrt(x)`",
        '∫' => "write `integral(EXPRESSION, VARIABLE, FROM, TO)`",
        '∑' => "write `sum(EXPRESSION, VARIABLE, FROM, TO)`",
        '≈' | '±' => "state the distance, as in `abs(a - b) <= 1e-9`",
        '°' => "angles are in radians: write `x*pi/180`",
        '∀' => "write `forall`",
        '∈' => "write `in`",
        'α'..='ω' => return Some(format!("names are in ASCII, so write `{}`", GREEK[found as usize - 'α' as usize])),
        char::REPLACEMENT_CHARACTER => "these bytes are not text in a known encoding; save the file as UTF-8",
        _ if found.is_alphabetic() => "names are in ASCII",
        _ => return None,
    };
    Some(spelling.into())
}
