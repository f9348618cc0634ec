//! A function that is typed by itself, with nothing to say what its variable is.

use numcert_checker::{Claims, SyntaxError};

/// The one name in an expression that needs a meaning, or `x` if there is none.
pub fn variable_of(text: &str) -> Result<String, SyntaxError> {
    let Err(in_x) = Claims::parse_expression(text, &["x"]) else { return Ok("x".into()) };
    let name = text.get(in_x.span().start..in_x.span().end).unwrap_or_default();
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') && !name.ends_with('\'');
    match Claims::parse_expression(text, &[name]) {
        Ok(_) if is_name => Ok(name.into()),
        // The reading that gets further is the one that was meant.
        Err(other) if is_name && other.span().start > in_x.span().end && !is_qualifier(text, &in_x) => Err(other),
        _ => Err(in_x),
    }
}

/// As the `std` of `std::exp` is.
fn is_qualifier(text: &str, error: &SyntaxError) -> bool {
    text[error.span().end..].trim_start().starts_with([':', '.', '('])
}

/// The variable and the function whose zeros solve `A = B`. A plain expression stands for itself.
pub fn zeros_of(text: &str) -> Result<(String, String), SyntaxError> {
    let Some((left, right)) = sides(text) else { return Ok((variable_of(text)?, text.into())) };
    // A sum of the same length has the same names and the same mistakes, at the same places.
    let sum = format!("{left}{:width$}{right}", "+", width = text.len() - left.len() - right.len());
    let variable = variable_of(&sum).map_err(|error| SyntaxError::new(text, error.span(), error.message()))?;
    let function = if right.trim() == "0" { left.into() } else { format!("{left}\n - ({right}\n)") };
    Ok((variable, function))
}

/// The variable of a function or an equation, if it can be read.
#[doc(hidden)]
pub fn variable_in(text: &str) -> Option<String> {
    zeros_of(text).ok().map(|(variable, _)| variable)
}

/// What is before and after the first `=` or `==` outside brackets and comments.
fn sides(text: &str) -> Option<(&str, &str)> {
    let code_end = ["#", "//", "/*"].iter().filter_map(|comment| text.find(comment)).min();
    let mut depth = 0;
    let is_top_level_equals = |c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth == 0 && c == '='
    };
    let (left, rest) = text.split_at(text[..code_end.unwrap_or(text.len())].find(is_top_level_equals)?);
    let is_equation = !left.trim().is_empty() && !left.ends_with(['<', '>', '!']);
    is_equation.then(|| (left, rest.strip_prefix("==").unwrap_or(&rest[1..])))
}
