//! Polynomial inequalities, by an exact identity (the Positivstellensatz).
//!
//! Suppose that some point meets the constraints and breaks the inequality. Both are facts of the form `g >= 0` or
//! `g > 0`. A positive weight times a product of such `g` times a square is at least 0 there. It is more than 0 if
//! each `g` is strict and the square is a nonzero constant. So a sum of such terms, one of them of the second kind,
//! cannot be the zero polynomial. If it is, there is no such point.

use crate::arithmetic::{polynomial::Polynomial, power};
use crate::term::Binary::{Add, Div, Mul, Needs};
use crate::term::{Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, ONE, Term, Unary};
use crate::work::{Meter, fraction_cost};
use crate::{cover::excesses, prelude::*, term::finite_sides};
use numcert_cert_format::evidence::{Number, Sparse, Step, Summand};

const NOT_POLYNOMIAL: Reason =
    Reason::Unsupported("with several variables or `where`, every expression must be a polynomial");

/// `polynomial >= 0`, or `> 0`.
#[derive(Clone, Debug)]
pub struct Fact {
    pub polynomial: Polynomial,
    pub strict: bool,
}

/// What has to be contradicted: each of the `failures` in turn, as fact 0, with the `given` facts after it.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub failures: Vec<Fact>,
    /// For each variable, `x - a` and `b - x` where those ends are finite; then the constraints; then the same for
    /// each of the `constants`, with its bounds.
    pub given: Vec<Fact>,
    pub variables: usize,
    /// The constants that are not rational, which become variables after those of the statement.
    pub constants: Vec<Id>,
}

pub fn times(a: &Polynomial, b: &Polynomial, meter: &mut Meter) -> Checked<Polynomial> {
    let ((count, size, degree), (other_count, other_size, other_degree)) = (a.extent(), b.extent());
    require(degree + other_degree <= 1 << 32, Reason::Limit("degree"))?;
    meter.spend((count + other_count) * (100 + (size + other_size) / 64))?;
    a.times(b, |steps, terms| meter.hold(terms as u64 * (size + other_size + 1600)).and_then(|()| meter.spend(steps)))
}

fn plus(a: Polynomial, b: Polynomial, meter: &mut Meter) -> Checked<Polynomial> {
    meter.hold((a.terms().len() + b.terms().len()) as u64 * 2000)?;
    meter.spend(a.sum_cost(&b)).map(|()| a.plus(b))
}

/// Expands a term. Success also shows that it is defined everywhere, provided that the `constants` are.
pub fn expand(context: &mut Context, root: Id, variables: usize, constants: &mut Vec<Id>) -> Checked<Polynomial> {
    let order = context.postorder(root, |id| context.is_constant(id));
    context.meter.spend(1000 * order.len() as u64)?;
    // Counted so that the last use can take the polynomial, which keeps a long sum from being copied at each term.
    let (mut uses, mut expanded) = (BTreeMap::from([(root, 1)]), BTreeMap::new());
    order.iter().flat_map(|&id| context.term(id).operands()).for_each(|operand| *uses.entry(operand).or_insert(0) += 1);
    let mut take = |context: &mut Context, expanded: &mut BTreeMap<Id, Polynomial>, id: Id| {
        if let Some(value) = context.as_number(id) {
            return Ok(Polynomial::constant(value.clone()));
        } else if context.is_constant(id) {
            context.meter.spend(constants.len() as u64)?;
            let index = constants.iter().take_while(|&&known| known != id).count();
            constants.extend((index == constants.len()).then_some(id));
            return Ok(Polynomial::term(vec![(variables + index, 1)], 1));
        }
        if *uses.entry(id).and_modify(|count| *count -= 1).or_insert(0) == 0 {
            return Checked::Ok(expanded.remove(&id).ok_or(Reason::Malformed)?);
        }
        let polynomial = expanded.get(&id).ok_or(Reason::Malformed)?;
        let (count, size, _) = polynomial.extent();
        context.meter.owe(100 * count, count * (size + 1000));
        Ok(polynomial.clone())
    };
    for id in order {
        let term = match context.term(id).clone() {
            Term::Binary(Div, a, b) if context.is_constant(b) => Term::Binary(Mul, a, context.div(ONE, b)),
            term => term,
        };
        let mut operands = term.operands().map(|id| take(context, &mut expanded, id)).collect::<Checked<Vec<_>>>()?;
        let meter = &mut context.meter;
        let polynomial = match (term, &mut operands[..]) {
            (Term::Variable(index), _) => Polynomial::term(vec![(index, 1)], 1),
            (Term::Unary(Unary::Neg, _), [a]) => times(a, &Polynomial::constant(-1), meter)?,
            (Term::Unary(Unary::Pow(k), _), [a]) => power(a, k, Polynomial::constant(1), |a, b| times(a, b, meter))?,
            (Term::Binary(Add, ..), [a, b]) => plus(core::mem::take(a), core::mem::take(b), meter)?,
            (Term::Binary(Mul, ..), [a, b]) => times(a, b, meter)?,
            (Term::Binary(Needs, ..), [a, _]) => core::mem::take(a),
            _ => return Err(Fault::from(NOT_POLYNOMIAL).from_source(context.origin_of(id))),
        };
        expanded.insert(id, polynomial);
    }
    take(context, &mut expanded, root)
}

/// All but the facts about the constants. Tested: each range has its ends in order.
pub fn system(context: &mut Context, (ranges, constraints): Domain, goal: &Inequality, bits: u32) -> Checked<System> {
    let (mut system, mut negative) = (System { variables: ranges.len(), ..System::default() }, Vec::new());
    for (x, &[start, end]) in context.variables(ranges.len()).into_iter().zip(ranges) {
        negative.extend(finite_sides(x, [start, end]).map(|[a, b]| (context.sub(a, b), false)));
        if start != MINUS_INFINITY && end != INFINITY {
            context.compare([start, end], false, bits, Reason::Order)?;
        }
    }
    for constraint in constraints {
        negative.extend(excesses(context, constraint)?.into_iter().map(|excess| (excess, constraint.strict)));
    }
    for excess in excesses(context, goal)? {
        let polynomial = expand(context, excess, ranges.len(), &mut system.constants)?;
        system.failures.push(Fact { polynomial, strict: !goal.strict });
    }
    for (excess, strict) in negative {
        let polynomial = expand(context, excess, ranges.len(), &mut system.constants)?.neg();
        system.given.push(Fact { polynomial, strict });
    }
    Ok(system)
}

/// Adds the facts about the constants. Tested: each lies between its bounds, which also shows that it is defined.
pub fn confine(context: &mut Context, mut system: System, bounds: &[[Number; 2]], bits: u32) -> Checked<System> {
    require(bounds.len() == system.constants.len(), Reason::Malformed)?;
    for (index, (&constant, ends)) in system.constants.iter().zip(bounds).enumerate() {
        let ends = ends.each_ref().map(|end| context.dyadic(end));
        context.inside(constant, ends, bits)?;
        let [lower, upper] = ends.map(|end| context.as_number(end).cloned().ok_or(Reason::Limit("exponents")));
        let x = Polynomial::term(vec![(system.variables + index, 1)], 1);
        let sides = [x.clone().plus(Polynomial::constant(-&lower?)), x.neg().plus(Polynomial::constant(upper?))];
        system.given.extend(sides.map(|polynomial| Fact { polynomial, strict: false }));
    }
    Ok(system)
}

pub fn read(sparse: &Sparse) -> Polynomial {
    sparse.iter().fold(Polynomial::default(), |sum, (exponents, coefficient)| {
        let factors = exponents.iter().map(|&exponent| exponent.into()).enumerate().collect();
        sum.plus(Polynomial::term(factors, Int::from_signed_bytes_le(coefficient)))
    })
}

/// Tests that the facts cannot all hold at one point.
pub fn contradiction(facts: &[Fact], summands: &[Summand], meter: &mut Meter) -> Checked<()> {
    let (mut sum, mut is_positive) = (Polynomial::default(), false);
    for Summand { weight, constraints, squared } in summands {
        meter.spend(fraction_cost(8 * weight.0.len() as u64, 8 * weight.1.len() as u64))?;
        let [above, below] = [&weight.0, &weight.1].map(|bytes| Rational::from(Int::from_signed_bytes_le(bytes)));
        let weight = below.inverse().map(|inverse| &above * &inverse).filter(|weight| weight.sign().is_gt());
        let base = read(squared);
        let mut term = times(&base, &base, meter)?;
        let mut is_strict = base.multiple_of(&[]).is_some_and(|constant| !constant.is_zero());
        for &index in constraints {
            let fact = facts.get(index as usize).ok_or(Reason::Malformed)?;
            (term, is_strict) = (times(&term, &fact.polynomial, meter)?, is_strict && fact.strict);
        }
        sum = plus(sum, times(&term, &Polynomial::constant(weight.ok_or(Reason::NotPositive)?), meter)?, meter)?;
        is_positive |= is_strict;
    }
    require(is_positive, Reason::NotStrict)?;
    require(sum.is_zero(), Reason::NotAnIdentity)
}

/// Tests an inequality between polynomials. A split loses no point, since `q >= 0` or `-q > 0` at each.
pub fn holds(System { failures, given, .. }: System, steps: &[Step], meter: &mut Meter) -> Checked<()> {
    let mut steps = steps.iter();
    for failure in failures {
        meter.spend(given.iter().map(|fact| 500 * fact.polynomial.extent().0).sum())?;
        let mut facts = [&[failure], &given[..]].concat();
        // The open cases: how many facts each keeps, and the one that it adds.
        let mut cases = vec![(facts.len(), None)];
        while let Some((kept, added)) = cases.pop() {
            facts.truncate(kept);
            facts.extend(added);
            match steps.next().ok_or(Reason::Uncovered)? {
                Step::Split(q) => {
                    let sides = [(read(q).neg(), true), (read(q), false)];
                    cases.extend(sides.map(|(polynomial, strict)| (facts.len(), Some(Fact { polynomial, strict }))));
                }
                Step::Identity(summands) => contradiction(&facts, summands, meter)?,
            }
        }
    }
    require(steps.next().is_none(), Reason::Malformed)
}
