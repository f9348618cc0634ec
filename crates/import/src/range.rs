//! Ranges and expressions as a user writes them.

use crate::format::Format;
use numcert_diagnostics::printable;
use numcert_oracle::{Claims, Statement, float_ranges};
use std::fmt;
use std::str::FromStr;

/// A range such as `[-pi/4, pi/4]` or `(0, inf]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range(String);

/// An expression in these variables, in a form that can stand inside a claim.
pub fn on_one_line(expression: &str, variables: &[&str]) -> Result<String, String> {
    Claims::parse_expression(expression, variables).map_err(|error| error.to_string())?;
    if ["#", "//", "/*"].iter().any(|start| expression.contains(start)) {
        return Err(format!("`{}` holds a comment", printable(expression)));
    }
    Ok(expression.split_whitespace().collect::<Vec<_>>().join(" "))
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let malformed = || "expected a range such as '[-1, 1]'".to_string();
        let text = text.trim();
        let inside =
            text.strip_prefix(['[', '(']).and_then(|rest| rest.strip_suffix([']', ')'])).ok_or_else(malformed)?;
        let is_outside = |before: &str| before.matches(['(', '[']).count() == before.matches([')', ']']).count();
        let (comma, _) = inside.match_indices(',').find(|&(at, _)| is_outside(&inside[..at])).ok_or_else(malformed)?;
        let end = |end: &str| match end.trim() {
            infinite @ ("inf" | "+inf" | "-inf") => Ok(infinite.to_string()),
            finite => on_one_line(finite, &[]),
        };
        let (start, end) = (end(&inside[..comma])?, end(&inside[comma + 1..])?);
        Ok(Self(format!("{}{start}, {end}{}", &text[..1], &text[text.len() - 1..])))
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Range {
    /// Its least and its greatest float.
    pub(crate) fn floats(&self, format: Format) -> Result<[f64; 2], String> {
        let claims = Claims::parse(&format!("claim range: forall x in {}{self}: x <= x", format.name()));
        let statements = Statement::all_in(claims.map_err(|error| error.to_string())?);
        Ok(float_ranges(&statements[0]).map_err(|reason| format!("{self}: {reason}"))?[0])
    }
}
