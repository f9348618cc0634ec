//! Syntax errors that guess at what the writer meant. The end of the text is the empty token.

use alloc::{format, string::String};

/// For a token that does not fit, given the ones beside it.
pub fn expected(what: &str, [before, found, after]: [&str; 3], item_keywords: &[&str]) -> String {
    let is_number = |token: &str| token.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_name = |token: &str| token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    let is_value = |token: &str| is_number(token) || token == "(" || token == ")";
    let hint = if item_keywords.contains(&found) {
        ""
    } else if item_keywords.contains(&&*found.to_ascii_lowercase()) {
        "; keywords are in lower case"
    } else if found == "," && is_number(before) && is_number(after) {
        "; a decimal point is written `.`"
    } else if found == "{" {
        "; an array of coefficients is written `poly(x, [c0, c1, ...])`"
    } else if (before, found) == ("/", "/") {
        "; a division is `/`, and a `//` comment needs a space before it"
    } else if is_value(before) && (is_value(found) || is_name(found)) {
        "; a product needs `*`"
    } else {
        ""
    };
    let found = if found.is_empty() { "the end".into() } else { format!("`{found:.40}`") };
    format!("expected {what}, found {found}{hint}")
}

/// For a name that has no meaning.
pub fn undefined(name: &str, is_defined: impl Fn(&str) -> bool) -> String {
    match name.to_ascii_lowercase() {
        lower if is_defined(&lower) => {
            format!("`{name:.40}` is not defined; names are case-sensitive, so write `{lower:.40}`")
        }
        _ => format!("`{name:.40}` is not defined"),
    }
}

/// For a name with too few or too many arguments.
pub fn wrong_arguments(name: &str, wanted: usize, given: usize) -> String {
    let problem = match (wanted, given) {
        (0, _) => "is not a function; a product needs `*`".into(),
        (1, 0) => "takes 1 argument in brackets, not 0".into(),
        (1, _) => format!("takes 1 argument, not {given}; a decimal point is written `.`"),
        _ => format!("takes {wanted} arguments in brackets, not {given}"),
    };
    format!("`{name:.40}` {problem}")
}

/// For a number that ends in something that is no suffix.
pub fn bad_suffix(suffix: &str) -> &'static str {
    match suffix {
        "l" => "`long double` differs between machines: for `L`, write f64(…), f80(…) or f128(…)",
        _ if suffix.starts_with(char::is_alphabetic) => "a product needs `*`, as in `2*x`",
        _ => "this is not a number",
    }
}

/// For an `ode` whose parts do not fit together.
pub const ODE_USAGE: &str = "each function needs one equation, and one initial value for each lower derivative, as in \
                             `ode y''(t) = -y(t), y(0) = 0, y'(0) = 1`";

/// For a file that cannot be read to its end in the encoding that it starts in.
pub const MIXED_ENCODINGS: &str = "the file mixes encodings here, or is in UTF-32; save all of it as UTF-8";
