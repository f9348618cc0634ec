//! Where a call may need a chart.

use numcert_kernel::term::{Context, Id, Operator, formula};

/// Terms that are 0 at the poles and the branch points of a call.
pub fn singular_factors(context: &mut Context, call: Id) -> Vec<Id> {
    let Ok((Operator::Special(name, _), arguments)) = context.terms.as_call(call) else { return Vec::new() };
    let texts: &[&str] = match name {
        "gamma" | "lgamma" | "digamma" => &["sin(pi*x) + max(x, 0)^2*4"],
        "besselj" | "bessely" | "besseli" | "besselk" | "ei" | "e1" | "ci" | "gammainc" => &["x"],
        "zeta" | "polylog" | "hyp2f1" => &["1 - x"],
        "betainc" => &["x", "1 - x"],
        "erfinv" => &["1 + x", "1 - x"],
        "lambertw" => &["e*x + 1"],
        _ => &[],
    };
    let x = &arguments[arguments.len() - 1..];
    let factors: Vec<_> = texts.iter().filter_map(|text| formula(&mut context.terms, text, &["x"], x).ok()).collect();
    factors.into_iter().filter(|&factor| !context.terms.is_constant(factor)).collect()
}
