//! The claims file for an imported function, with any number as its bound.

#![allow(missing_docs, reason = "it is not a stable API")]

use crate::range::{Range, on_one_line};
use crate::request::Import;
use crate::symbolic::Kind;
use numcert_oracle::{Claims, Statement};

pub struct Draft {
    pub variables: Vec<String>,
    /// The text on each side of the bound.
    before: String,
    after: String,
}

/// The expression that the code is compared with, and the names that it has for the parameters.
fn reference(import: &Import, against: Option<&str>) -> Result<(String, Vec<String>), String> {
    let own: Vec<_> = import.parameters.iter().map(|parameter| parameter.name.clone()).collect();
    let Some(against) = against else {
        let missing = || String::from("say what the function stands for, as in --against 'exp(x)'");
        return Ok((format!("{}({})", import.ideal.as_ref().ok_or_else(missing)?, own.join(", ")), own));
    };
    let with = |names: Vec<String>| {
        on_one_line(against, &names.iter().map(String::as_str).collect::<Vec<_>>()).map(|text| (text, names))
    };
    // The one parameter may be called `x`, whatever the source calls it.
    let is_alone = own.len() == 1 && import.precondition.is_none() && import.name != "x";
    let found = match (is_alone, with(own.clone())) {
        (true, found) => with(vec!["x".into()]).or_else(|error| found.map_err(|_| error)),
        (false, Err(_)) if own.len() == 1 && import.precondition.is_some() => {
            return Err(format!("--against must be an expression in `{}`", own[0]));
        }
        (false, found) => found,
    };
    found.map_err(|error| format!("--against:{error}"))
}

fn domain(import: &Import, variables: &[String], ranges: &[Range]) -> Result<String, String> {
    if ranges.is_empty() {
        return import.precondition.clone().ok_or(String::from("give the range of the input, as in --on '[-1, 1]'"));
    }
    let mut all = Vec::new();
    for ((parameter, name), range) in import.parameters.iter().zip(variables).zip(ranges) {
        let Kind::Float(format) = parameter.kind else {
            let advice = "use `numcert import`, and write a claim for each value";
            return Err(format!("the parameter `{}` is an integer; {advice}", parameter.name));
        };
        all.push(format!("{name} in {}{range}", format.name()));
    }
    Ok(all.join(", "))
}

impl Draft {
    pub fn new(import: &Import, against: Option<&str>, ranges: &[Range], is_absolute: bool) -> Result<Self, String> {
        let (reference, variables) = reference(import, against)?;
        let (name, domain) = (&import.name, domain(import, &variables, ranges)?);
        let is_one_call = reference.split_once('(').is_some_and(|(function, rest)| {
            function.chars().all(|c| c.is_alphanumeric() || c == '_') && rest.find(')') == Some(rest.len() - 1)
        });
        let subtracted = if is_one_call { reference.clone() } else { format!("({reference})") };
        let error = format!("abs({name}({}) - {subtracted})", variables.join(", "));
        let before = format!("{}\nclaim {name}_error: forall {domain}:\n    {error} <= ", import.text);
        let unit = if is_absolute { String::new() } else { format!("*ulp{}({reference})", import.format.width()) };
        Ok(Self { variables, before, after: format!("{unit}\n") })
    }

    pub fn text(&self, bound: &str) -> String {
        format!("{}{bound}{}", self.before, self.after)
    }

    pub fn claims(&self, bound: &str) -> Result<Claims, String> {
        Claims::parse(&self.text(bound)).map_err(|error| format!("the claim cannot be stated: {error}"))
    }

    pub fn statement(&self, bound: &str) -> Result<Statement, String> {
        Ok(Statement::all_in(self.claims(bound)?).remove(0))
    }
}

/// A bound as the user wrote it, in a form that can multiply an ulp.
pub fn factor(text: &str) -> Result<String, String> {
    let text = on_one_line(text, &[])?;
    let is_a_factor =
        text.parse::<f64>().is_ok() || text.strip_prefix("2^").is_some_and(|power| power.parse::<f64>().is_ok());
    Ok(if is_a_factor { text } else { format!("({text})") })
}
