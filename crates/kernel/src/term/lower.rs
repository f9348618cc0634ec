//! The meaning of expressions.

use super::builtin::builtin;
use super::graph::{MAX_FOLDED_BITS, Terms};
use super::primitive::{
    Binary, Binder, BinderKind, Extremum, INFINITE, INFINITY, Id, MINUS_INFINITY, ONE, Over, Term, Unary, ZERO,
};
use crate::arithmetic::Rational;
use crate::fault::{Checked, Reason, require};
use crate::meter::{List, Paid, Shared, Table, source};
use numcert_cert_format::builtins::{DERIVED, parameters};
use numcert_cert_format::evidence::{Number, Point};
use numcert_cert_format::syntax::{Body, Condition, Expr, Item, Op, Relation, Span};

/// Of calls and binders inside one another.
const MAX_DEPTH: usize = 500;
const MAX_TERMS: usize = 500_000;
/// A sum or a product is written out if it has at most this many terms, and at most the second with those around it.
const MAX_WRITTEN: i64 = 256;
const MAX_WRITTEN_IN_ALL: i64 = 4096;

const NOT_CONSTANT: Reason = Reason::Unsupported(
    "a range, and the body of `integral`, `count_roots` or a maximum, cannot depend on an outer variable",
);

/// The value of each local. A variable of an outer binder has none.
pub type Scope = [Option<Id>];

/// The meaning of an expression that is not in the source, with the given terms for these names.
pub fn formula(terms: &mut Terms, text: &str, names: &[&str], values: &[Id]) -> Checked<Id> {
    let expression = source::expression(text, names, terms.meter())?;
    let scope = List::of(terms.meter(), values.iter().copied().map(Some))?;
    let mut lowering = Lowering::new(terms, &[]);
    lowering.blamed = Some(lowering.terms.origin);
    lowering.expression(&expression, &scope)
}

pub fn point(terms: &mut Terms, point: &Point, [start, end]: [Id; 2]) -> Checked<Id> {
    terms.origin = Span::default();
    match point {
        Point::Start => Ok(start),
        Point::End => Ok(end),
        Point::Binary(number) => Ok(dyadic(terms, number)?),
        Point::Formula(text) => formula(terms, text, &[], &[]),
    }
}

pub fn dyadic(terms: &mut Terms, number: &Number) -> Paid<Id> {
    let mantissa = Rational::from_bytes(&number.mantissa, terms.meter())?;
    scaled(terms, mantissa, 2, number.exponent)
}

/// `mantissa * base^exponent`, for an integer mantissa.
pub fn scaled(terms: &mut Terms, mantissa: Rational, base: u32, exponent: i64) -> Paid<Id> {
    let size = exponent.unsigned_abs().saturating_add(mantissa.size() - 1);
    if base == 2 && size <= MAX_FOLDED_BITS {
        return terms.number(mantissa.shifted(exponent, terms.meter())?);
    }
    let mantissa = terms.number(mantissa)?;
    let base = terms.number(i64::from(base))?;
    let scale = terms.pow(base, exponent.unsigned_abs())?;
    if exponent < 0 { terms.div(mantissa, scale) } else { terms.mul(mantissa, scale) }
}

fn are_finite(ids: &[Id]) -> bool {
    !ids.contains(&INFINITY) && !ids.contains(&MINUS_INFINITY)
}

/// The formula for a factorial or a binomial coefficient that is a finite product, where that serves better than gamma.
fn as_a_product(terms: &Terms, name: &str, arguments: &[Id]) -> Paid<Option<&'static str>> {
    let is_short =
        |id| terms.as_number(id).and_then(Rational::to_integer::<i64>).is_some_and(|n| (0..=MAX_WRITTEN).contains(&n));
    Ok(match (name, arguments) {
        ("factorial", &[n]) if is_short(n) => Some("product(j, j, 1, x)"),
        ("binomial", &[n, k]) if terms.is_whole(k)? && !terms.has_index(n) => {
            Some("if(k < 0, 0, product((n + 1 - j)/j, j, 1, k)) + poly(n, [0])")
        }
        _ => None,
    })
}

/// The greatest integer that is at most `end`.
fn whole_part(terms: &mut Terms, end: Id) -> Paid<Id> {
    if terms.is_whole(end)? { Ok(end) } else { terms.unary(Unary::Floor, end) }
}

pub struct Lowering<'a> {
    pub terms: &'a mut Terms,
    pub items: &'a [Item],
    /// What `diff` means. It is given from outside, since its rules are formulas themselves, and those have no `diff`.
    pub differentiate: fn(&mut Terms, Id, usize) -> Paid<Id>,
    /// The binder of each `ode` and `solve`.
    pub systems: Table<usize, usize>,
    /// A call is named by a number: that of its item with no argument, or that of a shorter call with one more.
    call_numbers: Table<(usize, Id), usize>,
    /// By that number, and by `is_unrounded`.
    calls: Table<(usize, bool), Id>,
    /// Whether this is inside an `unrounded`.
    is_unrounded: bool,
    next_call: usize,
    depth: usize,
    /// How often this place is written out, by the sums and products around it.
    copies: i64,
    /// For a formula, the text to blame.
    blamed: Option<Span>,
}

impl<'a> Lowering<'a> {
    pub fn new(terms: &'a mut Terms, items: &'a [Item]) -> Self {
        Self {
            systems: Table::new(terms.meter()),
            call_numbers: Table::new(terms.meter()),
            calls: Table::new(terms.meter()),
            next_call: items.len(),
            terms,
            items,
            differentiate: |_, _, _| Err(Reason::Malformed),
            is_unrounded: false,
            depth: 0,
            copies: 1,
            blamed: None,
        }
    }

    fn descend(&mut self) -> Checked<()> {
        self.depth += 1;
        require(self.depth <= MAX_DEPTH, Reason::Limit("definitions inside one another"))
    }

    pub fn expression(&mut self, expression: &Expr, scope: &Scope) -> Checked<Id> {
        self.descend()?;
        let mut stack = List::new(self.terms.meter());
        for node in expression.iter() {
            let origin = self.blamed.unwrap_or(node.span);
            self.terms.origin = origin;
            let first = stack.len().checked_sub(node.arity).ok_or(Reason::Malformed)?;
            let value = self.apply(&node.op, &stack[first..], scope);
            stack.truncate(first);
            stack.push(value.map_err(|fault| fault.from_source(origin))?)?;
        }
        self.depth -= 1;
        Ok(stack.pop().ok_or(Reason::Malformed)?)
    }

    fn apply(&mut self, op: &Op, arguments: &[Id], scope: &Scope) -> Checked<Id> {
        match *op {
            Op::Number(ref literal) => {
                let mantissa = Rational::from_digits(&literal.digits, literal.radix, self.terms.meter())?;
                Ok(scaled(self.terms, mantissa, literal.base, literal.exponent)?)
            }
            Op::Local(index) => Ok(scope.get(index).copied().flatten().ok_or(NOT_CONSTANT)?),
            Op::Defined { item, output } => match (self.systems.get(&item), arguments) {
                (Some(&binder), &[time]) => Ok(self.terms.unary(Unary::Solution(binder, output), time)?),
                (Some(&binder), _) => Ok(self.terms.intern(Term::Bound(binder, output))?),
                (None, _) => self.call(item, arguments),
            },
            Op::Builtin(name) => {
                let is_sign = name == "-" && arguments.len() == 1;
                require(is_sign || are_finite(arguments), INFINITE)?;
                let derived = DERIVED.iter().find(|derived| derived.0 == name).map(|derived| derived.1);
                match as_a_product(self.terms, name, arguments)?.or(derived) {
                    Some(text) => formula(self.terms, text, parameters(name), arguments),
                    None => Ok(builtin(self.terms, name, arguments)?),
                }
            }
            Op::Rounded(_) if self.is_unrounded => Ok(*arguments.first().ok_or(Reason::Malformed)?),
            Op::Rounded(format) => Ok(builtin(self.terms, format, arguments)?),
            Op::Unrounded(ref body) => {
                let outside = core::mem::replace(&mut self.is_unrounded, true);
                let value = self.expression(body, scope);
                self.is_unrounded = outside;
                value
            }
            Op::Binder(name @ ("sum" | "product"), ref body) => {
                let ends = arguments.try_into().map_err(|_| Reason::Malformed)?;
                self.series(name == "sum", body, ends, scope)
            }
            Op::Binder(name, ref body) => match self.inverse(name, body, arguments, scope)? {
                Some(inverse) => Ok(inverse),
                None => self.binder(name, body, arguments, scope),
            },
            Op::If(ref condition) => {
                require(are_finite(arguments), INFINITE)?;
                let branches = arguments.try_into().map_err(|_| Reason::Malformed)?;
                self.choose(condition, branches, scope)
            }
            Op::Diff(ref body, local) => {
                let at = scope.get(local).copied().flatten().ok_or(NOT_CONSTANT)?;
                let mut inner = List::of(self.terms.meter(), scope.iter().copied())?;
                self.derivative(1, at, |lowering, variable| {
                    inner[local] = Some(variable);
                    lowering.expression(body, &inner)
                })
            }
            Op::Primed { item, output, order } => {
                let at = *arguments.first().ok_or(Reason::Malformed)?;
                let function = Op::Defined { item, output };
                self.derivative(order, at, |lowering, variable| lowering.apply(&function, &[variable], scope))
            }
        }
    }

    /// `yes` where the condition holds, and `no` where it fails. Its parts are tried from the left, until one decides.
    fn choose(&mut self, condition: &Condition, [mut yes, mut no]: [Id; 2], scope: &Scope) -> Checked<Id> {
        let origin = self.terms.origin;
        self.descend()?;
        let chosen = match condition {
            Condition::All(parts) => {
                for part in parts.iter().rev() {
                    yes = self.choose(part, [yes, no], scope)?;
                }
                yes
            }
            Condition::Any(parts) => {
                for part in parts.iter().rev() {
                    no = self.choose(part, [yes, no], scope)?;
                }
                no
            }
            Condition::Link(link) => {
                let left = self.expression(&link.left, scope)?;
                let right = self.expression(&link.right, scope)?;
                self.terms.origin = origin;
                let (excess, lead) = (self.terms.sub(left, right)?, self.terms.sub(right, left)?);
                match link.relation {
                    Relation::Less => self.terms.select(lead, no, yes)?,
                    Relation::AtMost => self.terms.select(excess, yes, no)?,
                    Relation::Equal => {
                        let if_at_most = self.terms.select(lead, yes, no)?;
                        self.terms.select(excess, if_at_most, no)?
                    }
                }
            }
        };
        self.depth -= 1;
        Ok(chosen)
    }

    /// The derivative of this order, at `at`, of the function that `of` applies to a variable.
    fn derivative(&mut self, order: usize, at: Id, of: impl FnOnce(&mut Self, Id) -> Checked<Id>) -> Checked<Id> {
        let origin = self.terms.origin;
        // No variable so far has so high a number, since each is a term.
        let index = self.terms.count();
        let variable = self.terms.variable(index)?;
        let mut function = of(self, variable)?;
        for _ in 0..order {
            self.terms.origin = origin;
            function = (self.differentiate)(self.terms, function, index)?;
        }
        let value = self.terms.substitute(function, variable, at)?;
        Ok(self.terms.binary(Binary::Needs, value, at)?)
    }

    fn call_number(&mut self, item: usize, arguments: &[Id]) -> Paid<usize> {
        let mut number = item;
        for &argument in arguments {
            let key = (number, argument);
            number = self.call_numbers.get(&key).copied().unwrap_or(self.next_call);
            self.call_numbers.insert(key, number)?;
            self.next_call += 1;
        }
        Ok(number)
    }

    /// An argument or a local name must be defined even if the definition ignores it.
    pub fn call(&mut self, item: usize, arguments: &[Id]) -> Checked<Id> {
        let key = (self.call_number(item, arguments)?, self.is_unrounded);
        if let Some(&value) = self.calls.get(&key) {
            return Ok(value);
        }
        let Some(Body::Let { locals, value: body, .. }) = self.items.get(item).map(|item| &item.body) else {
            return Err(Reason::Malformed.into());
        };
        require(self.terms.count() <= MAX_TERMS, Reason::Limit("the size of definitions written out"))?;
        let mut scope = List::of(self.terms.meter(), arguments.iter().copied().map(Some))?;
        for local in locals {
            let value = self.expression(local, &scope)?;
            scope.push(Some(value))?;
        }
        let mut value = self.expression(body, &scope)?;
        // A mention may be in a branch that is not taken.
        let has_branches = |part: &Expr| part.iter().any(|node| matches!(node.op, Op::If(_) | Op::Builtin("table")));
        let plain_parts = locals.iter().chain([body]).filter(|part| !has_branches(part));
        for node in plain_parts.flat_map(|part| part.iter()) {
            if let Op::Local(index) = node.op
                && let Some(mentioned) = scope.get_mut(index)
            {
                *mentioned = None;
            }
        }
        for &ignored in scope.iter().flatten() {
            value = self.terms.binary(Binary::Needs, value, ignored)?;
        }
        self.calls.insert(key, value)?;
        Ok(value)
    }

    /// `body`, with one more local.
    fn with_local(&mut self, body: &Expr, scope: &Scope, value: Id) -> Checked<Id> {
        let origin = self.terms.origin;
        let scope = List::of(self.terms.meter(), scope.iter().copied().chain([Some(value)]))?;
        let value = self.expression(body, &scope)?;
        self.terms.origin = origin;
        Ok(value)
    }

    /// A sum or a product over the integers between two ends. One from `-inf` to `inf` is two that start at 0 and -1.
    fn series(&mut self, is_sum: bool, body: &Expr, [a, b]: [Id; 2], scope: &Scope) -> Checked<Id> {
        require(a != INFINITY && b != MINUS_INFINITY, INFINITE)?;
        let (join, empty, finite, infinite) = match is_sum {
            true => (Binary::Add, ZERO, Over::Sum, Over::InfiniteSum),
            false => (Binary::Mul, ONE, Over::Product, Over::InfiniteProduct),
        };
        let index = self.terms.new_index(scope.iter().flatten().copied(), true)?;
        if [a, b] == [MINUS_INFINITY, INFINITY] {
            let minus_one = self.terms.neg(ONE)?;
            let lower = self.series(is_sum, body, [a, minus_one], scope)?;
            let upper = self.series(is_sum, body, [ZERO, b], scope)?;
            return Ok(self.terms.binary(join, lower, upper)?);
        } else if a == MINUS_INFINITY {
            let (last, minus_index) = (whole_part(self.terms, b)?, self.terms.neg(index)?);
            let (mirrored, first) = (self.with_local(body, scope, minus_index)?, self.terms.neg(last)?);
            return Ok(self.terms.bind(infinite, mirrored, index, [first, ZERO])?);
        }
        let minus_a = self.terms.neg(a)?;
        let first = whole_part(self.terms, minus_a).and_then(|minus_first| self.terms.neg(minus_first))?;
        let (over, last) = if b == INFINITY { (infinite, ZERO) } else { (finite, whole_part(self.terms, b)?) };
        let number = |id| self.terms.as_number(id).and_then(Rational::to_integer::<i32>).map(i64::from);
        let most = MAX_WRITTEN.min(MAX_WRITTEN_IN_ALL / self.copies);
        let Some((from, to)) = number(first).zip(number(last)).filter(|(from, to)| over == finite && to - from < most)
        else {
            let body = self.with_local(body, scope, index)?;
            return Ok(self.terms.bind(over, body, index, [first, last])?);
        };
        let (outside, mut value) = (self.copies, empty);
        self.copies *= (to - from + 1).max(1);
        for k in from..=to {
            let k = self.terms.number(k)?;
            let term = self.with_local(body, scope, k)?;
            value = self.terms.binary(join, value, term)?;
        }
        self.copies = outside;
        Ok(value)
    }

    /// A `root` that depends on an outer variable.
    fn inverse(&mut self, name: &str, body: &Expr, ends: &[Id], scope: &Scope) -> Checked<Option<Id>> {
        let is_constant = scope.iter().flatten().chain(ends).all(|&id| self.terms.is_constant(id));
        let ("root", &[a, b], false) = (name, ends, is_constant) else { return Ok(None) };
        let variable = self.terms.new_index(scope.iter().flatten().copied(), false)?;
        let body = self.with_local(body, scope, variable)?;
        let call = self.terms.bind(Over::Inverse, body, variable, [a, b])?;
        // A formula has no evidence for a constant.
        if self.blamed.is_none() && self.terms.is_constant(call) {
            return Ok(None);
        }
        require(are_finite(ends), INFINITE)?;
        Ok(Some(call))
    }

    /// The body sees no variables but its own, so those of every binder start at `X`.
    fn binder(&mut self, name: &str, body: &Expr, ends: &[Id], scope: &Scope) -> Checked<Id> {
        let origin = self.terms.origin;
        let (ranges, meter) = (ends.as_chunks::<2>().0, &self.terms.meter().clone());
        let is_constant = |&id: &Id| self.terms.is_constant(id);
        let has_constant_ends = ends.iter().all(is_constant);
        require(has_constant_ends || name == "integral", NOT_CONSTANT)?;
        let constants = List::of(meter, scope.iter().map(|local| local.filter(is_constant)))?;
        let scope = constants.filled((0..ranges.len()).map(|index| self.terms.variable(index).map(Some)))?;
        let body = self.expression(body, &scope)?;
        let terms = &mut *self.terms;
        terms.origin = origin;
        if let (false, &[range]) = (has_constant_ends, ranges) {
            return Ok(variable_integral(terms, body, range)?);
        }
        let (kind, body) = match name {
            "integral" => (BinderKind::Integral, body),
            "maximum" => (BinderKind::Maximum, body),
            "minimum" => (BinderKind::Maximum, terms.neg(body)?),
            "supnorm" => (BinderKind::Maximum, terms.abs(body)?),
            "root" => (BinderKind::Root, body),
            "count_roots" => (BinderKind::Count, body),
            _ => return Err(Reason::Malformed.into()),
        };
        let index = terms.register(match (kind, ranges) {
            (_, &[range]) => Binder::Over(kind, body, range),
            (BinderKind::Maximum, _) => Binder::Maximum(Shared::new(
                Extremum { body, ranges: List::of(meter, ranges.iter().copied())? },
                meter,
            )?),
            _ => return Err(Reason::Malformed.into()),
        })?;
        let value = terms.intern(Term::Bound(index, 0))?;
        Ok(if name == "minimum" { terms.neg(value)? } else { value })
    }
}

/// An integral with an end that is not constant.
fn variable_integral(terms: &mut Terms, body: Id, [a, b]: [Id; 2]) -> Paid<Id> {
    let from = [a, b].into_iter().find(|&end| terms.is_constant(end));
    let function = Unary::Solution(terms.register(Binder::Antiderivative(body, from))?, 0);
    let mut at = |end| if from == Some(end) { Ok(ZERO) } else { terms.unary(function, end) };
    let (lower, upper) = (at(a)?, at(b)?);
    terms.sub(upper, lower)
}
