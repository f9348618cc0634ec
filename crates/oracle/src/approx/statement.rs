//! The claims about a polynomial, and their proof.

use super::request::{Basis, Error, Fitted, Request};
use super::result::{Approximation, Coefficient, Horner};
use crate::clock::Clock;
use crate::numeric::convert::to_dyadic;
use crate::numeric::unmetered::decimal;
use crate::run::{Options, Run, prove};
use numcert_checker::Claims;
use numcert_kernel::arithmetic::Round;
use numcert_kernel::term::{self, Goal};
use rug::Float;

/// In brackets, unless it is a name, a number or one call.
fn enclosed(text: &str) -> String {
    let mut depth = 0;
    let is_operator = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && "+-*/".contains(c)
    };
    if text.contains(is_operator) { format!("({text})") } else { text.into() }
}

fn power(base: &str, exponent: usize) -> String {
    if exponent == 1 { base.into() } else { format!("{base}^{exponent}") }
}

/// The `let` items that define the polynomial.
fn definitions(request: &Request, origin: &str, coefficients: &[Coefficient]) -> String {
    let (name, [a, b]) = (&request.name, request.range.each_ref().map(|end| enclosed(end)));
    if request.basis == Basis::Monomial {
        let Horner { lowest, stride, coefficients } = Horner::new(coefficients);
        let u = if origin == "0" { "x".into() } else { format!("(x - {})", enclosed(origin)) };
        let factor = if lowest == 0 { String::new() } else { format!("{} * ", power(&u, lowest)) };
        let list: String = coefficients.iter().map(|coefficient| format!("    {},\n", coefficient.exact)).collect();
        let argument = if stride == 1 && origin != "0" { u[1..u.len() - 1].into() } else { power(&u, stride) };
        return format!("let {name}(x) = {factor}poly({argument}, [\n{list}])\n");
    }
    let chebyshev = |k: usize| match k {
        0 => "1".into(),
        1 => "t".into(),
        _ => format!("{name}_T{k}(t)"),
    };
    let recurrence = |k| format!("let {} = 2*t*{} - {}\n", chebyshev(k), chebyshev(k - 1), chebyshev(k - 2));
    let terms = coefficients.iter().enumerate().filter(|(k, coefficient)| *k == 0 || !coefficient.is_zero());
    let terms: Vec<_> = terms.map(|(k, c)| format!("{}*{}", enclosed(&c.exact), chebyshev(k))).collect();
    format!(
        "{}let {name}_series(t) = {}\nlet {name}(x) = {name}_series((2*x - {a} - {b})/({b} - {a}))\n",
        (2..coefficients.len()).map(recurrence).collect::<String>(),
        terms.join("\n    + ")
    )
}

/// Proves the one item of a text.
fn proved(text: &str, options: &Options) -> Result<Run, String> {
    let run = prove(Claims::parse(text).map_err(|error| error.to_string())?, options);
    let answer = &run.answers()[0];
    if answer.outcome().theorem().is_none() {
        return Err(answer.reason().unwrap_or("the bound is false").into());
    }
    Ok(run)
}

/// Whether the checker can see that the lesser side of the last claim is 0 throughout.
fn is_identity(text: &str, options: &Options) -> Option<bool> {
    let claims = Claims::parse(text).ok()?;
    let mut context = Clock::start(options.timeout, options.cancelled.clone()).context();
    let Goal::Claim(claim) = term::goal(&mut context.terms, &claims, claims.items().len() - 1).ok()? else {
        return None;
    };
    let first = *context.terms.branches(claim.inequalities[0].sides[0]).ok()?.first()?;
    context.is_exactly_zero(first).ok()
}

/// Lets the prover say where the function is undefined, before any work goes into fitting it.
pub fn require_defined(request: &Request, options: &Options) -> Fitted<()> {
    let (function, x, [a, b]) = (&request.function, &request.variable, &request.range);
    let text = format!("enclose size: 1 + supnorm({function}, {x}, {a}, {b}) to 2 bits");
    proved(&text, options).map(drop).map_err(Error::Unknown)
}

/// Encloses the error, and proves a bound with few digits just above it. An error that seems to be 0 has no leading
/// digits, and is enclosed down to the level `negligible`.
pub fn certify(
    request: &Request,
    origin: &Coefficient,
    coefficients: Vec<Coefficient>,
    negligible: Option<f64>,
    options: &Options,
) -> Fitted<Approximation> {
    let (name, function, [a, b]) = (&request.name, enclosed(&request.function), &request.range);
    let x = &request.variable;
    let error =
        if request.relative { format!("{name}({x})/{function} - 1") } else { format!("{name}({x}) - {function}") };
    let definitions = definitions(request, &origin.exact, &coefficients);
    let claim =
        |bound: &str| format!("{definitions}claim {name}_error: forall {x} in [{a}, {b}]: abs({error}) <= {bound}\n");
    let finish = |lower: &str, upper: &str| {
        let claims = claim(upper);
        let (run, bounds) = (proved(&claims, options)?, [lower.into(), upper.into()]);
        let (request, origin, coefficients) = (request.clone(), origin.clone(), coefficients.clone());
        Ok(Approximation { request, origin, coefficients, bounds, claims, run })
    };
    let width = negligible.map_or("to 14 bits".into(), |level| format!("within 2^{}", level.floor()));
    let enclose = || {
        let run = proved(&format!("{definitions}enclose error: supnorm({error}, {x}, {a}, {b}) {width}"), options)?;
        let bounds = run.answers()[0].outcome().theorem().and_then(|theorem| theorem.decimal_bounds());
        let (lower, upper) = bounds.unwrap_or_default();
        // A little room keeps the claim from being tight.
        let above = Float::with_val(64, Float::parse(upper).map_err(|error| error.to_string())?) * 1.0001;
        finish(lower, &decimal(&to_dyadic(&above, 0), 4, Round::Up).unwrap_or_default())
    };
    let exact =
        (negligible.is_some() && is_identity(&claim("0"), options) == Some(true)).then(|| finish("0", "0").ok());
    exact
        .flatten()
        .map_or_else(enclose, Ok)
        .map_err(|reason: String| Error::Unknown(format!("the error of the polynomial could not be bounded: {reason}")))
}
