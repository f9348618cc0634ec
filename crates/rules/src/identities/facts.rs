//! A claim as facts. At a point where the claim fails, the given facts hold and so does one of the failures.

use super::expand::Expander;
use numcert_cert_format::evidence::Number;
use numcert_kernel::arithmetic::Polynomial;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::range::excesses;
use numcert_kernel::term::{Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, dyadic, finite_sides};

/// `polynomial >= 0`, or `> 0`.
#[derive(Clone)]
pub struct Fact {
    pub polynomial: Polynomial,
    pub strict: bool,
}

/// What has to be contradicted: each of the `failures` in turn, as fact 0, with the `given` facts after it.
pub struct System {
    pub failures: List<Fact>,
    /// For each variable, `x - a` and `b - x` where those ends are finite; then the constraints; then the same for
    /// each of the `constants`, with its bounds.
    pub given: List<Fact>,
    pub variables: usize,
    /// The constants that are not rational, which become variables after those of the statement.
    pub constants: List<Id>,
}

/// All but the facts about the constants. Tested: each range has its ends in order.
pub fn system(context: &mut Context, domain: Domain, claim: &Inequality, bits: u32) -> Checked<System> {
    for &[start, end] in domain.ranges {
        if start != MINUS_INFINITY && end != INFINITY {
            context.compare([start, end], false, bits, Reason::Order)?;
        }
    }
    let meter = &context.meter().clone();
    let terms = &mut context.terms;
    let variables = domain.ranges.len();
    let mut expander = Expander::new(variables, meter);

    // `excess <= 0` fails where `excess > 0`, and `excess < 0` where `excess >= 0`.
    let mut failures = List::new(meter);
    for excess in excesses(terms, claim)? {
        let polynomial = expander.expand(terms, excess)?;
        failures.push(Fact { polynomial, strict: !claim.strict })?;
    }

    // `excess <= 0` is given as `-excess >= 0`.
    let mut given = List::new(meter);
    for (index, &range) in domain.ranges.iter().enumerate() {
        let x = terms.variable(index)?;
        for [lesser, greater] in finite_sides(x, range) {
            let excess = terms.sub(lesser, greater)?;
            let polynomial = expander.expand(terms, excess)?.neg(meter)?;
            let end = usize::from(lesser == x);
            given.push(Fact { polynomial, strict: domain.open[index][end] })?;
        }
    }
    for constraint in domain.constraints {
        for excess in excesses(terms, constraint)? {
            let polynomial = expander.expand(terms, excess)?.neg(meter)?;
            given.push(Fact { polynomial, strict: constraint.strict })?;
        }
    }
    Ok(System { failures, given, variables, constants: expander.constants })
}

/// Adds the facts about the constants. Tested: each lies between its bounds, which also shows that it is defined.
pub fn confine(context: &mut Context, mut system: System, bounds: &[[Number; 2]], bits: u32) -> Checked<System> {
    require(bounds.len() == system.constants.len(), Reason::Malformed)?;
    let meter = &context.meter().clone();
    for (index, [lower, upper]) in bounds.iter().enumerate() {
        let ends = [dyadic(&mut context.terms, lower)?, dyadic(&mut context.terms, upper)?];
        context.inside(system.constants[index], ends, bits)?;
        // `c - lower >= 0`, and `upper - c >= 0`.
        for (end, sign) in ends.into_iter().zip([1, -1]) {
            let end = context.terms.as_number(end).ok_or(Reason::Limit("exponents"))?;
            let offset = Polynomial::constant(end.mul(&(-sign).into(), meter)?, meter)?;
            let c = Polynomial::term([(system.variables + index, 1)], sign, meter)?;
            system.given.push(Fact { polynomial: c.plus(offset, meter)?, strict: false })?;
        }
    }
    Ok(system)
}
