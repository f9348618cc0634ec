//! Exact antiderivatives, after Risch and Norman: guess the summands from those of the integrand, and find their
//! coefficients by linear algebra. Here that is done on samples, which needs no relations between the atoms.

use super::ends::{CLOSE, End};
use super::rewriting::{BITS, vanishing};
use super::sum::{Monomial, Sum, product, reciprocal};
use crate::cases::values_of;
use crate::clock::Clock;
use crate::exact::{candidates, simplest_between};
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::text::text_of;
use numcert_cert_format::evidence::{Antiderivative, Limit};
use numcert_kernel::term::{self, Context, Id, Term, Unary, X, ZERO};
use numcert_rules::laws::{defect, in_x};
use rug::{Float, Rational};
use std::collections::{BTreeSet, VecDeque};

const MAX_GUESSES: usize = 60;
const PRECISION: u32 = 1024;
/// What is left of a column after elimination is taken to be 0 this many bits below its size.
const NEGLIGIBLE: f64 = 700.0;

pub fn exact_antiderivative(context: &mut Context, clock: &Clock, f: Id, range: [Id; 2]) -> Option<Antiderivative> {
    let integrand = Sum::of(context, f)?;
    let sum = termwise(context, &integrand).or_else(|| by_samples(context, f, &integrand, range))?;
    let function = sum.text(&context.terms)?;
    let g = in_x(&mut context.terms, &function).ok()?;
    let defect = defect(&mut context.terms, f, g, ZERO).ok()?;
    let mut limits = [None, None];
    for (side, limit) in limits.iter_mut().enumerate() {
        let end = End { range, side };
        if value_at(context, defect, end).is_none() || value_at(context, g, end).is_none() {
            *limit = Some(limit_at(context, clock, &sum, g, end)?);
        }
    }
    let open = limits.each_ref().map(Option::is_some);
    let identity = vanishing(context, clock, defect, &[f, g, ZERO], Some((range, open)))?;
    Some(Antiderivative { function, rest: "0".into(), identity, limits })
}

/// For powers of `x` alone, however many.
fn termwise(context: &Context, integrand: &Sum) -> Option<Sum> {
    let mut sum = Sum::default();
    for (monomial, c) in &integrand.0 {
        let raised = product(monomial, &[(X, 1)].into());
        let power =
            *raised.get(&X).filter(|_| raised.keys().all(|&atom| atom == X || context.terms.is_constant(atom)))?;
        sum = sum.plus(&Sum::term(raised, c.clone() / power));
    }
    Some(sum)
}

fn value_at(context: &mut Context, f: Id, end: End) -> Option<Id> {
    let value = context.terms.substitute(f, X, end.term()).ok().filter(|_| !end.is_infinite())?;
    context.constant(value, BITS).ok().map(|_| value)
}

/// The summands that are defined at the end are evaluated. For the others together a short formula is guessed.
fn limit_at(context: &mut Context, clock: &Clock, sum: &Sum, g: Id, end: End) -> Option<Limit> {
    let (mut parts, mut others) = (Vec::new(), Float::new(PRECISION));
    for (monomial, c) in &sum.0 {
        let text = Sum::term(monomial.clone(), c).text(&context.terms)?;
        let summand = in_x(&mut context.terms, &text).ok()?;
        match value_at(context, summand, end) {
            Some(value) => parts.push(text_of(&context.terms, value)?),
            None => others += end.value(context, summand, 4 * CLOSE)?,
        }
    }
    let slack = others.like(1.0) >> 64_u32;
    let guesses = candidates([&(others.clone() - &slack), &(others + &slack)]);
    parts.push(guesses.into_iter().map(|(text, _)| text).min_by_key(String::len)?);
    let value = parts.join(" + ");
    let limit = term::formula(&mut context.terms, &value, &[], &[]).ok()?;
    let excess = context.terms.sub(g, limit).ok()?;
    let rate = end.rate(context, excess)?;
    end.limit(context, clock, g, value, rate)
}

/// For a reciprocal, a square root or an exponential of a quadratic, the new functions that its integrals have.
fn textbook_guesses(context: &Context, atom: Id, power: i64) -> Option<Vec<String>> {
    let (op, inside) = match context.terms.term(atom) {
        Term::Unary(op @ (Unary::Root(2) | Unary::Exp), inside) => (Some(op), inside),
        _ => (None, atom),
    };
    let mut sum = Sum::of(context, inside)?.0;
    let [c, b, a] = [0, 1, 2].map(|k| sum.remove(&product(&[(X, k)].into(), &Monomial::new())).unwrap_or_default());
    if !sum.is_empty() || a == 0 {
        return None;
    }
    // It is `a (x + shift)^2 + height`.
    let shift: Rational = b / &a / 2;
    let height = c - a.clone() * &shift * &shift;
    let (size, y) = (a.clone().abs(), format!("(x + {shift})"));
    if op == Some(Unary::Exp) {
        return Some(vec![format!("exp({height})*sqrt(pi)*erfc(sqrt({size})*{y})/sqrt({size})")]);
    }
    let scale = (height != 0).then(|| format!("sqrt({})", (a / height).abs()))?;
    Some(match op {
        Some(_) => ["asin", "asinh"].map(|name| format!("{name}({scale}*{y})/sqrt({size})")).into(),
        None if power < 0 => vec![format!("{scale}*atan({scale}*{y})")],
        None => Vec::new(),
    })
}

/// Monomials whose derivatives have `summand` in them.
fn guesses_for(context: &mut Context, summand: &Monomial) -> Option<Vec<Monomial>> {
    let constants: Monomial =
        summand.clone().into_iter().filter(|&(atom, _)| context.terms.is_constant(atom)).collect();
    let mut guesses = vec![product(summand, &[(X, 1)].into()), product(&constants, &[(X, 1)].into())];
    for (&atom, &power) in summand.iter().filter(|(atom, _)| !constants.contains_key(atom)) {
        let terms = &mut context.terms;
        let mut raised = vec![atom];
        match terms.term(atom) {
            Term::Unary(Unary::Sin, u) => raised.push(terms.unary(Unary::Cos, u).ok()?),
            Term::Unary(Unary::Cos, u) => raised.push(terms.unary(Unary::Sin, u).ok()?),
            _ => {}
        }
        // The samples drop whichever logarithm is undefined.
        for operand in [atom, terms.neg(atom).ok()?].into_iter().filter(|_| power < 0) {
            let log = terms.unary(Unary::Log, operand).ok()?;
            raised.push(log);
            guesses.push(product(&constants, &[(log, 1)].into()));
        }
        for raised in raised {
            let higher = product(summand, &[(raised, 1)].into());
            let slope = Sum::power(raised, 1).derivative(context)?;
            guesses.extend(slope.0.keys().map(|factor| product(&higher, &reciprocal(factor))));
        }
        for text in textbook_guesses(context, atom, power).unwrap_or_default() {
            let other = in_x(&mut context.terms, &text).ok()?;
            guesses.extend(Sum::of(context, other)?.0.keys().map(|other| product(&constants, other)));
        }
    }
    Some(guesses)
}

/// The guesses for the integrand's summands, for those of their derivatives, and so on.
fn all_guesses(context: &mut Context, integrand: &Sum) -> Option<Vec<Monomial>> {
    let exponents = |atom| integrand.0.keys().map(move |monomial| monomial.get(&atom).copied().unwrap_or(0));
    let degree = |monomial: &Monomial| monomial.values().map(|power| power.abs()).sum::<i64>();
    let most = integrand.0.keys().map(degree).max()? + 2;
    let has_no_new_pole = |context: &Context, monomial: &Monomial| {
        let is_known = |atom, power| context.terms.is_constant(atom) || exponents(atom).any(|known| known <= power);
        monomial.iter().all(|(&atom, &power)| power > 0 || is_known(atom, power))
    };
    let (mut guesses, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending: VecDeque<_> = integrand.0.keys().cloned().collect();
    while let Some(summand) = pending.pop_front().filter(|_| guesses.len() < MAX_GUESSES) {
        if !has_no_new_pole(context, &summand) || !seen.insert(summand.clone()) {
            continue;
        }
        for guess in guesses_for(context, &summand)? {
            let varying: Monomial =
                guess.clone().into_iter().filter(|&(atom, _)| !context.terms.is_constant(atom)).collect();
            if has_no_new_pole(context, &guess) && (1..=most).contains(&degree(&varying)) && !guesses.contains(&guess) {
                pending.extend(Sum::term(guess.clone(), 1).derivative(context)?.0.into_keys());
                guesses.push(guess);
            }
        }
    }
    Some(guesses)
}

fn by_samples(context: &mut Context, f: Id, integrand: &Sum, range: [Id; 2]) -> Option<Sum> {
    let [low, high] = values_of(context, range).ok()?.map(|end| Float::with_val(PRECISION, end));
    let start = if low.is_finite() { low } else { high.clone().min(&high.like(2.0)) - 4 };
    let width = if high.is_finite() { high - &start } else { start.like(4.0) };
    let mut guesses = all_guesses(context, integrand)?;
    let count = guesses.len() + 4;
    let points: Vec<_> = (0..count).map(|k| width.clone() * ((k as f64 + 0.3719) / count as f64) + &start).collect();
    let column_of = |context: &mut Context, f: Id| {
        let program = Program::new(context, &[f]);
        let value = |x| program.run(context, std::slice::from_ref(x), PRECISION).swap_remove(program.place(f)).value;
        Some(points.iter().map(value).collect::<Vec<_>>()).filter(|column| column.iter().all(Float::is_finite))
    };
    let mut columns = Vec::new();
    guesses.retain(|guess| {
        let mut slope = || {
            let text = Sum::term(guess.clone(), 1).text(&context.terms)?;
            let g = in_x(&mut context.terms, &text).ok()?;
            column_of(context, g)?;
            let slope = term::derivative(&mut context.terms, g).ok()?;
            column_of(context, slope)
        };
        slope().map(|column| columns.push(column)).is_some()
    });
    let coefficients = combination(columns, column_of(context, f)?)?;
    Some(guesses.into_iter().zip(coefficients).fold(Sum::default(), |sum, (guess, c)| sum.plus(&Sum::term(guess, c))))
}

/// Short fractions that combine the columns into `target`. A column that earlier ones give has the coefficient 0.
fn combination(columns: Vec<Vec<Float>>, target: Vec<Float>) -> Option<Vec<Rational>> {
    let (count, rows) = (columns.len(), target.len());
    let size = |column: &[Float]| column[..rows].iter().map(Real::level).fold(f64::NEG_INFINITY, f64::max);
    let mut basis: Vec<(usize, Vec<Float>)> = Vec::new();
    for (index, mut column) in columns.into_iter().chain([target]).enumerate() {
        // Below its values, each column keeps how it was made from the given ones.
        let before = size(&column);
        column.extend((0..count).map(|k| Float::with_val(PRECISION, u8::from(k == index))));
        for (pivot, earlier) in &basis {
            let factor = column[*pivot].clone() / &earlier[*pivot];
            column.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= factor.clone() * other);
        }
        if size(&column) > before - NEGLIGIBLE {
            let pivot = (0..rows).max_by(|&a, &b| column[a].level().total_cmp(&column[b].level()))?;
            basis.push((pivot, column));
        } else if index == count {
            let slack = Rational::from(1) >> 200_u32;
            let short = |c: &Float| Some(-simplest_between(c.to_rational()? - &slack, c.to_rational()? + &slack));
            return column[rows..].iter().map(short).collect();
        }
    }
    None
}
