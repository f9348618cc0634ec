//! Syntax errors that guess at what the writer meant.

use crate::habits;
use crate::source::printable;
pub use crate::surroundings::Surroundings;
use crate::surroundings::{is_name, is_number};
use alloc::{format, string::String};

const COEFFICIENTS: &str = "an array of coefficients is written `poly(x, [c0, c1, ...])`";
const DECIMAL_POINT: &str = "a decimal point is written `.`";

fn with_hint(problem: String, hint: Option<impl AsRef<str>>) -> String {
    match hint {
        Some(hint) => format!("{problem}; {}", hint.as_ref()),
        None => problem,
    }
}

/// For a character that starts no token, which is at this byte of the source.
pub fn unexpected(source: &str, offset: usize) -> String {
    let (before, rest) = source.split_at_checked(offset).unwrap_or_default();
    let mut rest = rest.chars();
    let found = rest.next().unwrap_or_default();
    let code = u32::from(found);
    // A letter of another script may look just like the ASCII one that was meant.
    let may_deceive = found.is_alphabetic() && !('Α'..='ω').contains(&found);
    let shown = match printable(&String::from(found)) {
        shown if found.is_ascii_graphic() => format!("`{shown}`"),
        shown if shown.starts_with(found) && !may_deceive => format!("`{shown}` (U+{code:04X})"),
        _ => format!("U+{code:04X}"),
    };
    with_hint(format!("unexpected character {shown}"), habits::for_character(before, found, rest.as_str()))
}

/// For a token that does not fit.
pub fn expected(what: &str, around: &Surroundings, item_keywords: &[&str]) -> String {
    let found = around.ahead(0);
    let hint = if around.follows_floor_division() {
        Some("`//` starts a comment, so for a quotient write `a/b` or `floor(a/b)`")
    } else if item_keywords.contains(&found) {
        None
    } else if item_keywords.contains(&&*found.to_ascii_lowercase()) {
        Some("keywords are in lower case")
    } else {
        hint_for_item(what, around).or_else(|| hint_for_expression(around))
    };
    let found = if found.is_empty() { "the end".into() } else { format!("`{found:.40}`") };
    with_hint(format!("expected {what}, found {found}"), hint)
}

fn hint_for_item(what: &str, around: &Surroundings) -> Option<&'static str> {
    let is_relation = ["<", "<=", ">", ">=", "=", "!="].contains(&around.ahead(0));
    let is_goal = around.is_in("claim") || around.is_in("enclose");
    Some(match (what, around.ahead(0)) {
        (_, "use") => "a file's name stands between quotes, as in `use \"common.claims\"`",
        (_, "import" | "include") => "another file is brought in by `use \"common.claims\"`",
        ("`:`" | "a name", _) if is_goal && around.before.len() <= 2 => {
            "the item's name and a colon come first, as in `claim small: pi < 4`"
        }
        ("`:`", _) if around.is_among_variables() && is_relation => {
            "a constraint follows `where`, as in `forall x where x > 0:`"
        }
        ("`:`", _) if around.is_among_variables() => "a colon ends the variables, as in `forall x in [0, 1]: x <= 1`",
        ("`[`", _) if around.previous() == "in" => {
            "a range is written `[a, b]`, and `forall x:` takes all real numbers"
        }
        ("`=`", "in") if around.is_in("ode") => "an initial value is one number, as in `x(0) = 1`, and not a range",
        ("`=`", _) if around.is_in("ode") => {
            "the highest derivative stands alone on the left, as in `u''(x) = -u(x)`, and so does an initial value"
        }
        ("`(`", _) if around.is_in("ode") => "a function is written with its argument, as in `y'(t) = y(t)`",
        ("`=`", ":") => "a definition has a plain `=`",
        _ if around.before.is_empty() && ["=", "("].contains(&around.ahead(1)) => "a definition starts with `let`",
        _ => return None,
    })
}

fn hint_for_expression(around: &Surroundings) -> Option<&'static str> {
    let (previous, found) = (around.previous(), around.ahead(0));
    let is_value = |token: &str| is_number(token) || token == "(" || token == ")";
    Some(match (previous, found) {
        ("^", "{") => "an exponent takes round brackets, as in `e^(x + 1)`",
        (_, ",") if around.open_bracket() == Some("{") => COEFFICIENTS,
        (_, ",") if is_number(previous) && is_number(around.ahead(1)) => DECIMAL_POINT,
        ("," | "=", "{" | "[") => COEFFICIENTS,
        (_, "{" | "[") => "an expression is grouped by round brackets, and only `poly` and `table` take a list",
        ("/", "/") => "a division is `/`, and a `//` comment needs a space before it",
        ("=", "<") => "write `<=`",
        ("=" | "-", ">") => "at least is `>=`, and a premise follows `where`, as in `forall x where x > 0:`",
        ("<", ">") => "write `!=`",
        ("<", "<") | (">", ">") => "a shift is written `x*2^k`",
        (_, "for" | "forall") => "`forall x in [a, b]:` comes before the statement",
        (_, "if") => "a choice is written `if(CONDITION, A, B)`",
        (_, "mod") => return habits::for_name(found),
        _ if found.strip_prefix('.').is_some_and(is_name) => {
            "a method is written as a function: `sin(x)` for `x.sin()`"
        }
        _ if is_value(previous) && (is_value(found) || is_name(found)) => "a product needs `*`",
        _ => return None,
    })
}

/// For a name that has no meaning.
pub fn undefined(around: &Surroundings, is_defined: impl Fn(&str) -> bool) -> String {
    let name = around.ahead(0);
    let lower = around.qualified_name().unwrap_or(name).to_ascii_lowercase();
    // C has `sinf` and `sinl` beside `sin`.
    let stem = lower.strip_suffix(['f', 'l']).filter(|stem| around.ahead(1) == "(" && stem.len() > 2);
    let hint = if around.qualified_name().is_some() && is_defined(&lower) {
        Some(format!("a name has no prefix, so write `{lower:.40}`"))
    } else if is_defined(&lower) {
        Some(format!("names are case-sensitive, so write `{lower:.40}`"))
    } else if let Some(stem) = stem.filter(|stem| is_defined(stem)) {
        Some(format!("the exact function is `{stem:.40}`, and `f32(...)` rounds its value"))
    } else {
        habits::for_name(&lower).or(stem.and_then(habits::for_name)).map(String::from)
    };
    with_hint(format!("`{name:.40}` is not defined"), hint)
}

/// For a name with too few or too many arguments.
pub fn wrong_arguments(around: &Surroundings, wanted: usize, given: usize) -> String {
    let name = around.ahead(0);
    let problem = match (wanted, given) {
        (0, _) => "is not a function".into(),
        (1, 0) => "takes 1 argument in brackets, not 0".into(),
        (1, _) => format!("takes 1 argument, not {given}"),
        _ => format!("takes {wanted} arguments in brackets, not {given}"),
    };
    let has_decimal_comma = |three: &[&str]| is_number(three[0]) && three[1] == "," && is_number(three[2]);
    let hint = match (name, around.ahead(1)) {
        _ if wanted == 0 => Some("a product needs `*`"),
        ("log" | "ln", _) if given == 2 => Some("the logarithm of `x` to the base `b` is `log(x)/log(b)`"),
        ("atan" | "arctan", _) if given == 2 => Some("write `atan2(y, x)`"),
        ("rint", _) if given == 2 => Some("to round to `n` places, write `rint(x*10^n)/10^n`"),
        (_, "^") => Some("the power follows the argument, as in `sin(x)^2`"),
        (_, "[" | "{") => Some("those are round brackets"),
        (_, ":") if around.ahead(2) == ":" => Some("a name has no prefix"),
        _ if given > wanted && around.after.windows(3).any(has_decimal_comma) => Some(DECIMAL_POINT),
        _ => None,
    };
    with_hint(format!("`{name:.40}` {problem}"), hint)
}

/// For a number that ends in something that is no suffix.
pub fn bad_suffix(suffix: &str) -> &'static str {
    let is_fortran = suffix.strip_prefix('d').is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()));
    match suffix {
        "l" => "`long double` differs between machines: for `L`, write f64(…), f80(…) or f128(…)",
        "u" => "this is no suffix here; C's `1u` is `1`, and twice a variable `u` is `2*u`",
        "ul" | "lu" | "ll" | "ull" | "llu" | "i8" | "i16" | "u8" | "u16" | "isize" | "usize" => {
            "this is no suffix here; a whole number needs none, so leave it out"
        }
        _ if is_fortran => "this is no exponent here; Fortran's `1.0d-3` is `f64(1.0e-3)`, and twice `d` is `2*d`",
        "dp" | "sp" | "wp" => "for Fortran's kinds, write `f64(0.1)` or `f32(0.1)`",
        _ if suffix.starts_with(char::is_alphabetic) => "a product needs `*`, as in `2*x`",
        _ if suffix.starts_with('.') && suffix.matches('.').count() == 1 && !is_number(suffix) => {
            "this is not a number; a range is written `[a, b]`, and a method as a function"
        }
        _ => "this is not a number",
    }
}

/// For an `ode` whose parts do not fit together.
pub const ODE_USAGE: &str = "each function needs one equation, and one initial value for each lower derivative, as in \
                             `ode y''(t) = -y(t), y(0) = 0, y'(0) = 1`; the highest derivative stands alone on the left";

/// For a file that cannot be read to its end in the encoding that it starts in.
pub const MIXED_ENCODINGS: &str = "the file mixes encodings here, or is in UTF-32; save all of it as UTF-8";
