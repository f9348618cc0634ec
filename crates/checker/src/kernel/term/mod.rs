//! Terms: the meaning of expressions, as a graph over a few primitives in which equal subterms are shared.
//!
//! A term is defined only where all of its operands are. So a constructor may fold numbers, but never drops an operand
//! that could be undefined: `0 * (1/0)` stays as it is.

mod builtin;
mod derivative;
mod evaluate;
mod exact;
mod lower;

pub use evaluate::{binary_range, finite_sides, unary_cost, unary_range};
pub use lower::{Domain, Goal, Inequality, Tolerance};

use crate::work::{Meter, fraction_cost};
use crate::{ode::Trajectory, prelude::*};
use numcert_cert_format::syntax::Span;

/// Numbers are folded into one while their sizes add up to no more than this.
pub const MAX_FOLDED_BITS: u64 = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Id(usize);

pub const ZERO: Id = Id(0);
pub const ONE: Id = Id(1);
/// Variable 0, the only one of a binder or of a piece.
pub const X: Id = Id(2);
pub const PI: Id = Id(3);
pub const INFINITY: Id = Id(4);
pub const MINUS_INFINITY: Id = Id(5);

const INFINITE: Reason = Reason::Unsupported("`inf` has no value: a finite number is needed here");

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Number(Arc<Rational>),
    Variable(usize),
    Pi,
    /// Only ever an end of a range. It has no value.
    Infinity,
    /// A binder of the context, and one of its constants.
    Bound(usize, usize),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unary {
    Neg,
    /// An exponent of at least 2.
    Pow(u64),
    /// The real root, with an index of at least 2.
    Root(u32),
    Exp,
    Log,
    Cos,
    Sin,
    Atan,
    Erfc,
    /// `Mean(k)` of `w` is the integral of `u^(k-1) w(u X)` over `u` in [0, 1]. It is what remains of 0/0.
    Mean(u32),
    /// The slope of `abs`: anything in [-1, 1] at 0.
    Sign,
    /// A binder of the context that is a differential equation, and a component of its solution.
    Solution(usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binary {
    Add,
    Mul,
    Div,
    Max,
    /// A positive base, or a zero base with a positive exponent.
    Power,
    /// The first operand, where the second is defined.
    Needs,
}

/// Something that takes evidence of its own to evaluate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binder {
    /// A constant that is made from a function of `X` on a range with constant ends.
    Over(BinderKind, Id, [Id; 2]),
    /// The one point of a box where all of these terms are 0.
    Solve {
        equations: Vec<Id>,
        ranges: Vec<[Id; 2]>,
    },
    Ode(Ode),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderKind {
    Maximum,
    Integral,
    Root,
    Count,
}

/// In the rates, `X` is the time and variable `i + 1` is component `i`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ode {
    pub rates: Vec<Id>,
    pub time: Id,
    pub initial: Vec<Id>,
}

/// What the evidence for a binder has shown.
#[derive(Clone, Debug)]
pub enum Value {
    /// Its constants, and constant terms that they make exactly 0.
    Constants(Vec<Interval>, Vec<Id>),
    Functions(Arc<Trajectory>),
}

impl From<Interval> for Value {
    fn from(constant: Interval) -> Self {
        Self::Constants(vec![constant], Vec::new())
    }
}

#[derive(Clone)]
struct Entry {
    term: Term,
    is_constant: bool,
    origin: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rewriting {
    Substitution(Id, Id),
    Derivative(usize, bool),
}

/// The terms of one item, and what is known about them.
#[derive(Clone)]
pub struct Context {
    entries: Vec<Entry>,
    /// Numbers are sorted by denominator first, since comparing their values takes two products.
    ids: BTreeMap<(Int, Term), Id>,
    /// The source text that new terms are made for, to name in messages.
    pub origin: Span,
    /// Inner ones come first.
    binders: Vec<Binder>,
    /// Only `establish` adds to it.
    pub established: BTreeMap<usize, Value>,
    constants: BTreeMap<(Id, u32), Interval>,
    rewritten: BTreeMap<(Id, Rewriting), Id>,
    forms: exact::Forms,
    pub meter: Meter,
}

impl Term {
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        let operands = match *self {
            Self::Unary(_, a) => [Some(a), None],
            Self::Binary(_, a, b) => [Some(a), Some(b)],
            _ => [None, None],
        };
        operands.into_iter().flatten()
    }
}

impl Context {
    pub fn new(meter: Meter) -> Self {
        let (entries, ids, origin, binders, established, constants, rewritten, forms) = Default::default();
        let mut context = Self { entries, ids, origin, binders, established, constants, rewritten, forms, meter };
        let named = [Term::Variable(0), Term::Pi, Term::Infinity, Term::Unary(Unary::Neg, INFINITY)];
        for term in [0, 1].map(|value| Term::Number(Arc::new(value.into()))).into_iter().chain(named) {
            context.intern(term);
        }
        context
    }

    pub fn term(&self, id: Id) -> &Term {
        &self.entries[id.0].term
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.entries[id.0].is_constant
    }

    pub fn origin_of(&self, id: Id) -> Span {
        self.entries[id.0].origin
    }

    pub fn binders(&self) -> &[Binder] {
        &self.binders
    }

    fn ode(&self, binder: usize) -> Checked<&Ode> {
        if let Some(Binder::Ode(ode)) = self.binders.get(binder) { Ok(ode) } else { Err(Reason::Malformed.into()) }
    }

    pub fn as_number(&self, id: Id) -> Option<&Rational> {
        if let Term::Number(value) = self.term(id) { Some(value) } else { None }
    }

    pub fn intern(&mut self, term: Term) -> Id {
        let number = if let Term::Number(value) = &term { Some(value) } else { None };
        let (size, denominator) = number.map(|value| (value.size(), value.denominator().clone())).unwrap_or_default();
        let is_constant = !matches!(term, Term::Variable(_)) && term.operands().all(|id| self.is_constant(id));
        self.meter.owe(300 + size / 2, 0);
        *self.ids.entry((denominator, term)).or_insert_with_key(|(_, term)| {
            self.meter.owe(0, 4000 + 3 * size);
            self.entries.push(Entry { term: term.clone(), is_constant, origin: self.origin });
            Id(self.entries.len() - 1)
        })
    }

    pub fn variables(&mut self, count: usize) -> Vec<Id> {
        (0..count).map(|index| self.intern(Term::Variable(index))).collect()
    }

    pub fn number(&mut self, value: impl Into<Rational>) -> Id {
        self.intern(Term::Number(Arc::new(value.into())))
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        match (op, self.term(a)) {
            (Unary::Neg, &Term::Unary(Unary::Neg, inner)) => inner,
            (Unary::Neg, Term::Number(value)) => self.number(-&**value),
            (Unary::Pow(k), Term::Number(value)) if (value.size() - 1).saturating_mul(k) <= MAX_FOLDED_BITS => {
                self.number(value.pow(k))
            }
            (Unary::Root(n), Term::Number(value)) if value.size() <= 64 => {
                self.intern(value.root(n).map(Arc::new).map_or(Term::Unary(op, a), Term::Number))
            }
            (Unary::Mean(k), _) if self.is_constant(a) => self.scale(Rational::ratio(1, k), a),
            (Unary::Solution(binder, component), _) => {
                let value = self.intern(Term::Unary(op, a));
                let initial = self.ode(binder).ok().filter(|ode| ode.time == a).map(|ode| ode.initial[component]);
                initial.map_or(value, |initial| self.binary(Binary::Needs, initial, value))
            }
            _ => self.intern(Term::Unary(op, a)),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        if let Some(folded) = self.fold(op, a, b) {
            return self.number(folded);
        }
        // `(c + u) - c` is `u`, without the cancellation: `erf(x) < 1` is about `erfc` alone.
        if let (Binary::Add, &Term::Binary(Binary::Add, c, u)) = (op, self.term(a))
            && self.fold(op, c, b).is_some_and(|sum| sum.is_zero())
        {
            return u;
        }
        match op {
            Binary::Add if a == ZERO => b,
            Binary::Add if b == ZERO => a,
            Binary::Mul if a == ONE => b,
            Binary::Mul | Binary::Div if b == ONE => a,
            Binary::Needs if matches!(self.term(b), Term::Number(_) | Term::Variable(_) | Term::Pi) => a,
            Binary::Power => self.power(a, b),
            _ => self.intern(Term::Binary(op, a, b)),
        }
    }

    /// Once the limits are spent nothing is folded, and the next step that can fail does.
    fn fold(&mut self, op: Binary, a: Id, b: Id) -> Option<Rational> {
        let sizes = Some([self.as_number(a)?.size(), self.as_number(b)?.size()]);
        let [size, other_size] = sizes.filter(|sizes| sizes[0] + sizes[1] <= MAX_FOLDED_BITS)?;
        self.meter.spend(fraction_cost(size, other_size)).ok()?;
        let (a, b) = (self.as_number(a)?, self.as_number(b)?);
        match op {
            Binary::Add => Some(a + b),
            Binary::Mul => Some(a * b),
            Binary::Div => Some(a * &b.inverse()?),
            Binary::Max => Some(a.max(b).clone()),
            Binary::Power | Binary::Needs => None,
        }
    }

    /// An integer exponent allows any base. Half an integer needs a base that is at least 0, just as its root does.
    fn power(&mut self, base: Id, exponent: Id) -> Id {
        let short = self.as_number(exponent).filter(|value| value.size() <= 128);
        if let Some(twice) = short.and_then(|value| (value + value).to_integer::<i64>()) {
            let (base, k) = if twice % 2 == 0 { (base, twice / 2) } else { (self.unary(Unary::Root(2), base), twice) };
            let positive = self.pow(base, k.unsigned_abs());
            return if k < 0 { self.div(ONE, positive) } else { positive };
        } else if *self.term(base) == Term::Unary(Unary::Exp, ONE) {
            return self.unary(Unary::Exp, exponent);
        } else if self.as_number(base).is_some_and(|base| base.sign().is_gt()) && !self.is_constant(exponent) {
            let log = self.unary(Unary::Log, base);
            let product = self.mul(exponent, log);
            return self.unary(Unary::Exp, product);
        }
        self.intern(Term::Binary(Binary::Power, base, exponent))
    }

    pub fn pow(&mut self, base: Id, exponent: u64) -> Id {
        match exponent {
            0 => self.binary(Binary::Needs, ONE, base),
            1 => base,
            _ => self.unary(Unary::Pow(exponent), base),
        }
    }

    pub fn neg(&mut self, a: Id) -> Id {
        self.unary(Unary::Neg, a)
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        let negated = self.neg(b);
        self.add(a, negated)
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Mul, a, b)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Div, a, b)
    }

    pub fn abs(&mut self, a: Id) -> Id {
        let negated = self.neg(a);
        self.binary(Binary::Max, a, negated)
    }

    pub fn scale(&mut self, factor: impl Into<Rational>, a: Id) -> Id {
        let factor = self.number(factor);
        self.mul(factor, a)
    }

    pub fn rational_power(&mut self, base: Id, exponent: impl Into<Rational>) -> Id {
        let exponent = self.number(exponent);
        self.power(base, exponent)
    }

    /// The terms under `root`, each after its operands, from left to right. It does not enter those that `skip` picks.
    /// The order depends on the shape of the term alone, and it is the order in which hints are read.
    pub fn postorder(&self, root: Id, skip: impl Fn(Id) -> bool) -> Vec<Id> {
        let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
        let mut pending = if skip(root) { Vec::new() } else { vec![(root, false)] };
        while let Some((id, operands_done)) = pending.pop() {
            if operands_done {
                order.push(id);
            } else if !skip(id) && seen.insert(id) {
                pending.push((id, true));
                pending.extend(self.term(id).operands().rev().map(|operand| (operand, false)));
            }
        }
        order
    }

    /// Rewrites `root` from its leaves up. `rule` gets each term that is not constant, and what its operands became.
    fn rewrite(&mut self, root: Id, how: Rewriting, rule: impl Fn(&mut Self, Id, &[Id]) -> Checked<Id>) -> Checked<Id> {
        let done = |context: &Self, id: Id| match how {
            _ if !context.is_constant(id) => context.rewritten.get(&(id, how)).copied(),
            Rewriting::Substitution(..) => Some(id),
            Rewriting::Derivative(..) => Some(ZERO),
        };
        for id in self.postorder(root, |id| done(self, id).is_some()) {
            self.meter.owe(0, 800);
            self.meter.spend(300)?;
            self.origin = self.origin_of(id);
            let operands: Option<Vec<_>> = self.term(id).operands().map(|operand| done(self, operand)).collect();
            let result = rule(self, id, &operands.ok_or(Reason::Malformed)?)?;
            self.rewritten.insert((id, how), result);
        }
        Ok(done(self, root).ok_or(Reason::Malformed)?)
    }

    /// `root` with `value` in place of `variable`.
    pub fn substitute(&mut self, root: Id, variable: Id, value: Id) -> Checked<Id> {
        if value == variable {
            return Ok(root);
        }
        self.rewrite(root, Rewriting::Substitution(variable, value), |context, id, new| match (context.term(id), new) {
            // A mean is not a function of the value of `X` alone, except at 0.
            (Term::Unary(Unary::Mean(_), _), _) if variable == X && value != ZERO => Err(Reason::Malformed.into()),
            (&Term::Unary(op, _), &[a]) => Ok(context.unary(op, a)),
            (&Term::Binary(op, ..), &[a, b]) => Ok(context.binary(op, a, b)),
            _ => Ok(if id == variable { value } else { id }),
        })
    }

    /// `root` with constants in place of its variables.
    pub fn substitute_all(&mut self, root: Id, constants: &[Id]) -> Checked<Id> {
        let variables = self.variables(constants.len());
        variables.into_iter().zip(constants).try_fold(root, |term, (x, &value)| self.substitute(term, x, value))
    }

    /// Terms whose greatest is `root`.
    pub fn branches(&self, root: Id) -> Vec<Id> {
        let is_max = |id: Id| matches!(self.term(id), Term::Binary(Binary::Max, ..));
        let maxima = self.postorder(root, |id| !is_max(id));
        let operands = maxima.into_iter().flat_map(|id| self.term(id).operands());
        operands.chain([root]).filter(|&id| !is_max(id)).collect()
    }
}
