//! Simpler claims that a claim follows from. Each is left to an argument of its own.

use numcert_cert_format::evidence::{Number, Reduction, Side};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Table};
use numcert_kernel::term::{
    Binary, CLOSED, Claim, Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, ONE, dyadic,
};
use numcert_kernel::term::{Term, Terms, Unary, ZERO};

/// For the order of the ends of a range, since a variable may be dropped.
const BITS: u32 = 256;

pub fn reduce(
    context: &mut Context,
    domain: Domain,
    claim: &Inequality,
    reduction: &Reduction,
) -> Checked<List<Claim>> {
    for &range in domain.ranges {
        context.in_order(range, BITS)?;
    }
    let meter = &context.meter().clone();
    match reduction {
        // Without some constraints a claim only says more.
        Reduction::Keep(indices) => {
            let kept =
                indices.iter().map(|&index| domain.constraints.get(index as usize).copied().ok_or(Reason::Malformed));
            let constraints = &List::new(meter).filled(kept)?;
            Ok(List::of(meter, [without_idle_variables(&mut context.terms, Domain { constraints, ..domain }, claim)?])?)
        }
        &Reduction::Solve { variable, equation } => {
            Ok(List::of(meter, [solved(context, domain, claim, variable as usize, equation as usize)?])?)
        }
        Reduction::Peel => Ok(List::of(meter, [peeled(&mut context.terms, domain, claim)?])?),
        &Reduction::Confine { variable, side, ref end } => {
            confined(&mut context.terms, domain, claim, (variable as usize, side), end)
        }
        Reduction::Kink => by_sides_of_a_kink(&mut context.terms, domain, claim),
        &Reduction::Name(count) => with_names(&mut context.terms, domain, claim, count as usize),
    }
}

/// The terms that are in any of these sides, each after its operands.
fn terms_of<'a>(terms: &Terms, inequalities: impl IntoIterator<Item = &'a Inequality>) -> Paid<List<Id>> {
    let (mut all, mut seen) = (List::new(terms.meter()), Table::new(terms.meter()));
    for side in inequalities.into_iter().flat_map(|each| each.sides) {
        for id in terms.postorder(side, |id| seen.contains(&id))? {
            seen.insert(id, ())?;
            all.push(id)?;
        }
    }
    Ok(all)
}

/// The variables that these inequalities mention.
pub fn variables_of<'a>(
    terms: &Terms,
    inequalities: impl IntoIterator<Item = &'a Inequality>,
) -> Paid<Table<usize, ()>> {
    let mut variables = Table::new(terms.meter());
    for id in terms_of(terms, inequalities)? {
        if let Term::Variable(index) = terms.term(id) {
            variables.insert(index, ())?;
        }
    }
    Ok(variables)
}

fn replaced(terms: &mut Terms, each: &Inequality, old: Id, new: Id) -> Paid<Inequality> {
    Ok(Inequality {
        sides: [terms.substitute(each.sides[0], old, new)?, terms.substitute(each.sides[1], old, new)?],
        ..*each
    })
}

/// A term with each operand that is in the table replaced.
fn with_operands(term: Term, replacements: &Table<Id, Id>) -> Term {
    let new = |operand: Id| replacements.get(&operand).copied().unwrap_or(operand);
    match term {
        Term::Unary(op, u) => Term::Unary(op, new(u)),
        Term::Binary(op, u, v) => Term::Binary(op, new(u), new(v)),
        leaf => leaf,
    }
}

fn with_sides(each: &Inequality, replacements: &Table<Id, Id>) -> Inequality {
    Inequality { sides: each.sides.map(|side| replacements.get(&side).copied().unwrap_or(side)), ..*each }
}

/// In one variable a 0/0 would stand for its limit. So each `u/v` becomes `u (1/v)`, which is undefined there.
fn without_limits(terms: &mut Terms, inequalities: &mut [Inequality]) -> Paid<()> {
    let mut rewritten = Table::new(terms.meter());
    for id in terms_of(terms, inequalities.iter())? {
        terms.origin = terms.origin_of(id);
        let term = match with_operands(terms.term(id), &rewritten) {
            Term::Binary(Binary::Div, u, v) if !terms.is_constant(v) && u != ONE => {
                Term::Binary(Binary::Mul, u, terms.div(ONE, v)?)
            }
            term => term,
        };
        rewritten.insert(id, terms.intern(term)?)?;
    }
    inequalities.iter_mut().for_each(|each| *each = with_sides(each, &rewritten));
    Ok(())
}

/// The same claim, with just the variables that it mentions, in their order.
pub fn without_idle_variables(terms: &mut Terms, domain: Domain, claim: &Inequality) -> Paid<Claim> {
    let meter = &terms.meter().clone();
    let mut all = List::of(meter, [claim].into_iter().chain(domain.constraints).copied())?;
    let mentioned = variables_of(terms, all.iter())?;
    let kept = List::of(meter, (0..domain.ranges.len()).filter(|index| mentioned.contains(index)))?;
    for (new, &old) in kept.iter().enumerate() {
        let (old, new) = (terms.variable(old)?, terms.variable(new)?);
        for each in all.iter_mut() {
            *each = replaced(terms, each, old, new)?;
        }
    }
    if kept.len() == 1 {
        without_limits(terms, &mut all)?;
    }
    Ok(Claim {
        ranges: List::of(meter, kept.iter().map(|&index| domain.ranges[index]))?,
        open: List::of(meter, kept.iter().map(|&index| domain.open[index]))?,
        formats: List::of(meter, kept.iter().map(|_| None))?,
        inequalities: List::of(meter, [all[0]])?,
        constraints: List::of(meter, [List::of(meter, all[1..].iter().copied())?])?,
    })
}

/// `n` and `E`, if this constraint is `y^n <= E` for an `E` without `y`, and another is `E <= y^n`.
pub fn equation_for(terms: &mut Terms, domain: Domain, variable: usize, equation: usize) -> Checked<(u32, Id)> {
    let given = domain.constraints.get(equation).ok_or(Reason::Malformed)?;
    let ([power, value], y) = (given.sides, terms.variable(variable)?);
    let n = match terms.term(power) {
        _ if power == y => 1,
        Term::Unary(Unary::Pow(n), base) if base == y => u32::try_from(n).map_err(|_| Reason::Limit("exponents"))?,
        _ => return Err(Reason::Malformed.into()),
    };
    let has_converse = domain.constraints.iter().any(|other| other.sides == [value, power]);
    let is_free = !terms.postorder(value, |id| terms.is_constant(id))?.contains(&y);
    require(has_converse && is_free && variable < domain.ranges.len(), Reason::Malformed)?;
    Ok((n, value))
}

/// Where neither half of the equation fails, `y` is the `n`-th root of `E`, or `E` is undefined. So the root can stand for
/// `y`, whose range becomes constraints. Tested: for an even `n`, that range has no negative number.
fn solved(
    context: &mut Context,
    domain: Domain,
    claim: &Inequality,
    variable: usize,
    equation: usize,
) -> Checked<Claim> {
    let (n, value) = equation_for(&mut context.terms, domain, variable, equation)?;
    let ([start, end], open, given) = (domain.ranges[variable], domain.open[variable], domain.constraints[equation]);
    let mut constraints = List::new(context.meter());
    if n % 2 == 0 {
        context.compare([ZERO, start], false, BITS, Reason::NegativeRoot)?;
        constraints.push(Inequality::between([ZERO, value], false, given.span))?;
    }
    let terms = &mut context.terms;
    let (y, root) = (terms.variable(variable)?, if n == 1 { value } else { terms.unary(Unary::Root(n), value)? });
    for (sides, strict) in [([start, root], open[0]), ([root, end], open[1])] {
        if sides[0] != MINUS_INFINITY && sides[1] != INFINITY {
            constraints.push(Inequality::between(sides, strict, given.span))?;
        }
    }
    let is_the_equation = |each: &&Inequality| each.sides == given.sides || each.sides == [value, given.sides[0]];
    for each in domain.constraints.iter().filter(|each| !is_the_equation(each)) {
        constraints.push(replaced(terms, each, y, root)?)?;
    }
    let claim = replaced(terms, claim, y, root)?;
    Ok(without_idle_variables(terms, Domain { constraints: &constraints, ..domain }, &claim)?)
}

/// Tested: both sides are one function that is defined and strictly increasing on the whole line.
fn peeled(terms: &mut Terms, domain: Domain, claim: &Inequality) -> Checked<Claim> {
    let [Term::Unary(op, u), Term::Unary(other, v)] = claim.sides.map(|side| terms.term(side)) else {
        return Err(Reason::Malformed.into());
    };
    let is_increasing = matches!(op, Unary::Exp | Unary::Atan) || matches!(op, Unary::Root(n) if n % 2 == 1);
    require(op == other && is_increasing, Reason::Malformed)?;
    Ok(without_idle_variables(terms, domain, &Inequality { sides: [u, v], ..*claim })?)
}

/// The first claim is that the variable is within `end`. Beyond it some constraint then fails, so the second need not go
/// there. Tested: the end that it replaces is infinite.
fn confined(
    terms: &mut Terms,
    domain: Domain,
    claim: &Inequality,
    (variable, side): (usize, Side),
    end: &Number,
) -> Checked<List<Claim>> {
    let (meter, side) = (&terms.meter().clone(), usize::from(side == Side::Right));
    let mut ranges = List::of(meter, domain.ranges.iter().copied())?;
    let mut open = List::of(meter, domain.open.iter().copied())?;
    require(
        ranges.get(variable).is_some_and(|range| range[side] == [MINUS_INFINITY, INFINITY][side]),
        Reason::Malformed,
    )?;
    let (x, end) = (terms.variable(variable)?, dyadic(terms, end)?);
    let is_within = Inequality::between(if side == 0 { [end, x] } else { [x, end] }, false, claim.span);
    (ranges[variable][side], open[variable][side]) = (end, false);
    let first = without_idle_variables(terms, domain, &is_within)?;
    Ok(List::of(
        meter,
        [first, without_idle_variables(terms, Domain { ranges: &ranges, open: &open, ..domain }, claim)?],
    )?)
}

fn is_quotient(terms: &Terms, id: Id) -> bool {
    matches!(terms.term(id), Term::Binary(Binary::Div, _, below) if !terms.is_constant(below))
}

/// The first `max` that is not constant. There is none if a quotient is, since its 0/0 might have a limit on each side.
pub fn first_kink(terms: &Terms, domain: Domain, claim: &Inequality) -> Paid<Option<Id>> {
    let all = terms_of(terms, [claim].into_iter().chain(domain.constraints))?;
    let is_kink = |&id: &Id| matches!(terms.term(id), Term::Binary(Binary::Max, ..)) && !terms.is_constant(id);
    Ok(all.iter().copied().find(is_kink).filter(|_| !all.iter().any(|&id| is_quotient(terms, id))))
}

/// One claim for where `max(u, v)` is `u`, and one for where it is `v`. Where `v` is undefined, the second can hold only
/// by a constraint or an inequality that does not need the `max`; and likewise for `u`.
fn by_sides_of_a_kink(terms: &mut Terms, domain: Domain, claim: &Inequality) -> Checked<List<Claim>> {
    let meter = &terms.meter().clone();
    let kink = first_kink(terms, domain, claim)?.ok_or(Reason::Malformed)?;
    let Term::Binary(_, u, v) = terms.term(kink) else { return Err(Reason::Malformed.into()) };
    let mut claims = List::new(meter);
    for [lesser, greater] in [[v, u], [u, v]] {
        let mut constraints =
            List::new(meter).filled(domain.constraints.iter().map(|each| replaced(terms, each, kink, greater)))?;
        constraints.push(Inequality::between([lesser, greater], false, terms.origin_of(kink)))?;
        let claim = replaced(terms, claim, kink, greater)?;
        claims.push(without_idle_variables(terms, Domain { constraints: &constraints, ..domain }, &claim)?)?;
    }
    Ok(claims)
}

/// The roots, and the quotients by what is not a number. Inner ones come first.
pub fn named_terms(terms: &Terms, domain: Domain, claim: &Inequality) -> Paid<List<Id>> {
    let all = terms_of(terms, [claim].into_iter().chain(domain.constraints))?;
    let is_named = |&id: &Id| match terms.term(id) {
        Term::Binary(Binary::Div, _, below) => terms.as_number(below).is_none(),
        term => matches!(term, Term::Unary(Unary::Root(_), _)),
    };
    List::of(terms.meter(), all.into_iter().filter(is_named))
}

/// Gives each of those a new variable `t`, with the constraint `t^n = u` or `t v = u`. The last claim is then the claim
/// itself. Each one before it says that the next such term is defined, wherever the constraints with no name in them
/// hold. So the values of the terms are a point at which the last claim says what the first did.
fn with_names(terms: &mut Terms, domain: Domain, claim: &Inequality, count: usize) -> Checked<List<Claim>> {
    let (meter, named) = (&terms.meter().clone(), named_terms(terms, domain, claim)?);
    require(named.len() == count, Reason::Malformed)?;
    let mut ranges = List::of(meter, domain.ranges.iter().copied())?;
    let mut open = List::of(meter, domain.open.iter().copied())?;
    let (mut renamed, mut definitions, mut obligations) = (Table::new(meter), List::new(meter), List::new(meter));
    for id in terms_of(terms, [claim].into_iter().chain(domain.constraints))? {
        let term = with_operands(terms.term(id), &renamed);
        if named.position(|&each| each == id)?.is_none() {
            renamed.insert(id, terms.intern(term)?)?;
            continue;
        }
        let (t, span) = (terms.variable(ranges.len())?, terms.origin_of(id));
        let (sides, defined, strict, start) = match term {
            Term::Unary(Unary::Root(n), u) if n % 2 == 0 => ([terms.pow(t, n.into())?, u], u, false, ZERO),
            Term::Unary(Unary::Root(n), u) => ([terms.pow(t, n.into())?, u], terms.pow(u, 2)?, false, MINUS_INFINITY),
            Term::Binary(_, u, v) => {
                let square = terms.pow(v, 2)?;
                ([terms.mul(t, v)?, u], terms.binary(Binary::Needs, square, u)?, true, MINUS_INFINITY)
            }
            _ => return Err(Reason::Malformed.into()),
        };
        obligations.push((definitions.len(), Inequality::between([ZERO, defined], strict, span)))?;
        definitions.push(Inequality::between(sides, false, span))?;
        definitions.push(Inequality::between([sides[1], sides[0]], false, span))?;
        ranges.push([start, INFINITY])?;
        open.push(CLOSED)?;
        renamed.insert(id, t)?;
    }
    let rename = |each: &Inequality| with_sides(each, &renamed);
    let plain = || domain.constraints.iter().filter(|each| rename(each).sides == each.sides);
    let mut claims = List::new(meter);
    for (earlier, obligation) in obligations {
        let constraints = &List::of(meter, plain().chain(&definitions[..earlier]).copied())?;
        claims.push(without_idle_variables(
            terms,
            Domain { ranges: &ranges, open: &open, constraints },
            &obligation,
        )?)?;
    }
    let constraints = &List::of(meter, domain.constraints.iter().map(rename).chain(definitions.iter().copied()))?;
    claims.push(without_idle_variables(
        terms,
        Domain { ranges: &ranges, open: &open, constraints },
        &rename(claim),
    )?)?;
    Ok(claims)
}
