//! Making terms, and walking them.
//!
//! A constructor may fold numbers, but never drops an operand that could be undefined: `0 * (1/0)` stays as it is.

use super::primitive::{Binary, Binder, Function, INFINITY, Id, ONE, Term, Unary, X, ZERO};
use crate::arithmetic::{Dyadic, Rational, Spelling};
use crate::meter::{List, Meter, Numbering, Paid, Precision, Table};
use numcert_cert_format::syntax::Span;
use numcert_diagnostics::Reason;

/// Numbers are folded into one while their sizes add up to no more than this.
pub const MAX_FOLDED_BITS: u64 = 1 << 15;

#[derive(Clone, Copy)]
struct Entry {
    term: Term,
    is_constant: bool,
    has_steps: bool,
    /// Every `Index` in it has a depth below this.
    depth: usize,
    origin: Span,
}

/// What a derivative is at a kink.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kinks {
    Undefined,
    /// Any slope between those of the two sides, which is enough for the mean value theorem.
    AllSlopes,
    /// That of the argument or the branch that is taken, and 0 for a floor. It says nothing of where the term jumps.
    ByBranch,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rewriting {
    /// The variable, and its value.
    Substitution(Id, Id),
    /// The variable, and what the derivative is at kinks.
    Derivative(usize, Kinks),
}

/// The terms and the binders of one item.
pub struct Terms {
    meter: Meter,
    entries: List<Entry>,
    ids: Table<Term, Id>,
    numbers: Numbering<Spelling>,
    /// Inner ones come first.
    binders: List<Binder>,
    functions: List<Function>,
    rewritten: Table<(Id, Rewriting), Id>,
    /// The source text that new terms are made for, to name in messages.
    pub origin: Span,
}

impl Terms {
    pub fn new(meter: &Meter) -> Paid<Self> {
        let mut terms = Self {
            meter: meter.clone(),
            entries: List::new(meter),
            ids: Table::new(meter),
            numbers: Numbering::new(meter),
            binders: List::new(meter),
            functions: List::new(meter),
            rewritten: Table::new(meter),
            origin: Span::default(),
        };
        // In the order of their named ids.
        terms.number(0)?;
        terms.number(1)?;
        terms.variable(0)?;
        terms.intern(Term::Pi)?;
        terms.intern(Term::Infinity)?;
        terms.neg(INFINITY)?;
        Ok(terms)
    }

    /// A copy that pays into `meter`.
    pub fn copy(&self, meter: &Meter) -> Paid<Self> {
        Ok(Self {
            meter: meter.clone(),
            entries: List::of(meter, self.entries.iter().copied())?,
            ids: self.ids.copy(meter)?,
            numbers: self.numbers.copy(meter)?,
            binders: List::of(meter, self.binders.iter().cloned())?,
            functions: List::of(meter, self.functions.iter().copied())?,
            rewritten: self.rewritten.copy(meter)?,
            origin: self.origin,
        })
    }

    pub fn meter(&self) -> &Meter {
        &self.meter
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn term(&self, id: Id) -> Term {
        self.entries[id.0].term
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.entries[id.0].is_constant
    }

    pub fn has_steps(&self, id: Id) -> bool {
        self.entries[id.0].has_steps
    }

    pub fn has_index(&self, id: Id) -> bool {
        self.entries[id.0].depth > 0
    }

    /// An `Index` that none of these terms has in it.
    pub fn new_index(&mut self, others: impl IntoIterator<Item = Id>, is_whole: bool) -> Paid<Id> {
        let depth = others.into_iter().map(|id| self.entries[id.0].depth).max().unwrap_or(0);
        self.intern(Term::Index(depth, is_whole))
    }

    pub fn origin_of(&self, id: Id) -> Span {
        self.entries[id.0].origin
    }

    pub fn as_number(&self, id: Id) -> Option<&Rational> {
        if let Term::Number(place) = self.term(id) { Some(&self.numbers.get(place)?.0) } else { None }
    }

    pub fn binders(&self) -> &[Binder] {
        &self.binders
    }

    /// The number of a binder. Equal ones share it.
    pub(super) fn register(&mut self, binder: Binder) -> Paid<usize> {
        if let Some(index) = self.binders.position(|known| *known == binder)? {
            return Ok(index);
        }
        self.binders.push(binder)?;
        Ok(self.binders.len() - 1)
    }

    /// The number of a function. Equal ones share it.
    pub(super) fn number_of(&mut self, function: Function) -> Paid<usize> {
        if let Some(index) = self.functions.position(|known| *known == function)? {
            return Ok(index);
        }
        self.functions.push(function)?;
        Ok(self.functions.len() - 1)
    }

    pub fn function(&self, number: usize) -> Function {
        self.functions[number]
    }

    /// The value of a solution, if this is its initial time.
    fn initial_value(&self, binder: usize, component: usize, time: Id) -> Option<Id> {
        match self.binders.get(binder)? {
            Binder::Ode(ode) if ode.time == time => Some(ode.initial[component]),
            Binder::Antiderivative(_, Some(from)) if *from == time => Some(ZERO),
            _ => None,
        }
    }

    /// The term just as it is given, with nothing folded.
    pub fn intern(&mut self, term: Term) -> Paid<Id> {
        if let Some(&id) = self.ids.get(&term) {
            return Ok(id);
        }
        let id = Id(self.entries.len());
        let is_variable = matches!(term, Term::Variable(_) | Term::Index(..));
        let is_constant = !is_variable && term.operands().all(|id| self.is_constant(id));
        let has_steps =
            term.is_step() || term.operands().any(|id| self.has_steps(id) && self.is_constant(id) == is_constant);
        let depth = match term {
            Term::Index(depth, _) => depth + 1,
            _ => term.operands().map(|id| self.entries[id.0].depth).max().unwrap_or(0),
        };
        self.entries.push(Entry { term, is_constant, has_steps, depth, origin: self.origin })?;
        self.ids.insert(term, id)?;
        Ok(id)
    }

    pub fn variable(&mut self, index: usize) -> Paid<Id> {
        self.intern(Term::Variable(index))
    }

    pub fn number(&mut self, value: impl Into<Rational>) -> Paid<Id> {
        let place = self.numbers.number(Spelling(value.into()))?;
        self.intern(Term::Number(place))
    }

    pub fn dyadic(&mut self, value: &Dyadic) -> Paid<Id> {
        self.number(Rational::from_dyadic(value, &self.meter)?)
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Paid<Id> {
        if let Some(folded) = self.fold_unary(op, a)? {
            return self.number(folded);
        }
        match (op, self.term(a)) {
            (Unary::Neg, Term::Unary(Unary::Neg, inner)) => Ok(inner),
            (Unary::Exp2, _) if !self.has_steps(a) => {
                let two = self.number(2)?;
                self.power(two, a)
            }
            (Unary::Mean(k), _) if self.is_constant(a) => self.scale(Rational::ratio(1, k), a),
            (Unary::Solution(binder, component), _) => {
                let value = self.intern(Term::Unary(op, a))?;
                match self.initial_value(binder, component, a) {
                    Some(initial) => self.binary(Binary::Needs, initial, value),
                    None => Ok(value),
                }
            }
            _ => self.intern(Term::Unary(op, a)),
        }
    }

    fn fold_unary(&self, op: Unary, a: Id) -> Paid<Option<Rational>> {
        let Some(a) = self.as_number(a) else { return Ok(None) };
        let is_moderate = |k: u64| (a.size() - 1).saturating_mul(k) <= MAX_FOLDED_BITS;
        match op {
            Unary::Neg => a.neg(&self.meter).map(Some),
            Unary::Pow(k) if is_moderate(k) => a.pow(k, &self.meter).map(Some),
            // An enclosure of this many bits has the same floor at both ends.
            Unary::Floor if a.size() <= 1000 => {
                let enclosure = a.enclose(&Precision::fixed(1024, &self.meter))?;
                Ok(enclosure.lower().short_floor(&self.meter)?.map(Rational::from))
            }
            Unary::Root(n) if a.size() <= 64 => a.root(n, &self.meter),
            Unary::Logb if !a.is_zero() => Ok(Some((a.top(&self.meter)? - 1).into())),
            Unary::Round(format) if a.size() <= MAX_FOLDED_BITS => {
                let rounded = a.to_nearest_float(format.digits(), format.least(), &self.meter)?;
                Ok((rounded.top(&self.meter)? <= format.limit()).then_some(rounded))
            }
            _ => Ok(None),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Paid<Id> {
        if let Some(folded) = self.fold_binary(op, a, b)? {
            return self.number(folded);
        }
        // `(c + u) - c` is `u`, without the cancellation: `erf(x) < 1` is about `erfc` alone.
        if let (Binary::Add, Term::Binary(Binary::Add, c, u)) = (op, self.term(a))
            && self.fold_binary(op, c, b)?.is_some_and(|sum| sum.is_zero())
        {
            return Ok(u);
        }
        if let (Binary::Select, Some(gap), Term::Binary(_, first, second)) = (op, self.as_number(a), self.term(b)) {
            return Ok(if gap.sign().is_le() { first } else { second });
        }
        let is_always_defined =
            matches!(self.term(b), Term::Number(_) | Term::Variable(_) | Term::Index(..) | Term::Pi);
        match op {
            Binary::Add if a == ZERO => Ok(b),
            Binary::Add if b == ZERO => Ok(a),
            Binary::Mul if a == ONE => Ok(b),
            Binary::Mul | Binary::Div if b == ONE => Ok(a),
            Binary::Needs if is_always_defined => Ok(a),
            Binary::Power => self.power(a, b),
            Binary::WholePower if self.as_number(b).is_some() => self.power(a, b),
            _ => self.intern(Term::Binary(op, a, b)),
        }
    }

    fn fold_binary(&self, op: Binary, a: Id, b: Id) -> Paid<Option<Rational>> {
        let (Some(a), Some(b)) = (self.as_number(a), self.as_number(b)) else { return Ok(None) };
        let meter = &self.meter;
        Ok(match op {
            _ if a.size() + b.size() > MAX_FOLDED_BITS => None,
            Binary::Add => Some(a.add(b, meter)?),
            Binary::Mul => Some(a.mul(b, meter)?),
            Binary::Div if !b.is_zero() => Some(a.div(b, meter)?),
            Binary::Max if a.compare(b, meter)?.is_ge() => Some(a.clone()),
            Binary::Max => Some(b.clone()),
            _ => None,
        })
    }

    /// Twice the exponent, if that is a short integer.
    fn halves(&self, exponent: Id) -> Paid<Option<i64>> {
        match self.as_number(exponent) {
            Some(value) if value.size() <= 128 => Ok(value.shifted(1, &self.meter)?.to_integer()),
            _ => Ok(None),
        }
    }

    /// `base^exponent` as it is written. An integer exponent allows any base. Half an integer needs a base that is at
    /// least 0, just as its root does.
    fn power(&mut self, base: Id, exponent: Id) -> Paid<Id> {
        if let Some(halves) = self.halves(exponent)? {
            let (base, k) = match halves % 2 {
                0 => (base, halves / 2),
                _ => (self.unary(Unary::Root(2), base)?, halves),
            };
            let positive = self.pow(base, k.unsigned_abs())?;
            if k < 0 { self.div(ONE, positive) } else { Ok(positive) }
        } else if self.term(base) == Term::Unary(Unary::Exp, ONE) {
            self.unary(Unary::Exp, exponent)
        } else if self.has_index(exponent) && self.is_whole(exponent)? {
            self.intern(Term::Binary(Binary::WholePower, base, exponent))
        } else if self.has_steps(exponent) && self.as_number(base) == Some(&2.into()) {
            self.unary(Unary::Exp2, exponent)
        } else if self.is_positive_number(base) && !self.is_constant(exponent) {
            let log = self.unary(Unary::Log, base)?;
            let product = self.mul(exponent, log)?;
            self.unary(Unary::Exp, product)
        } else {
            self.intern(Term::Binary(Binary::Power, base, exponent))
        }
    }

    fn is_positive_number(&self, id: Id) -> bool {
        self.as_number(id).is_some_and(|value| value.sign().is_gt())
    }

    /// The primitive `Power` on new operands. If its exponent has only now become an integer, it keeps its domain.
    /// This is the one simplification that could make a term defined where it was not.
    fn same_power(&mut self, base: Id, exponent: Id) -> Paid<Id> {
        let simplified = self.power(base, exponent)?;
        let is_whole = self.halves(exponent)?.is_some_and(|halves| halves % 2 == 0);
        if !is_whole || self.is_positive_number(base) {
            return Ok(simplified);
        }
        let primitive = self.intern(Term::Binary(Binary::Power, base, exponent))?;
        self.binary(Binary::Needs, simplified, primitive)
    }

    pub fn pow(&mut self, base: Id, exponent: u64) -> Paid<Id> {
        match exponent {
            0 => self.binary(Binary::Needs, ONE, base),
            1 => Ok(base),
            _ => self.unary(Unary::Pow(exponent), base),
        }
    }

    pub fn neg(&mut self, a: Id) -> Paid<Id> {
        self.unary(Unary::Neg, a)
    }

    pub fn add(&mut self, a: Id, b: Id) -> Paid<Id> {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Paid<Id> {
        let negated = self.neg(b)?;
        self.add(a, negated)
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Paid<Id> {
        self.binary(Binary::Mul, a, b)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Paid<Id> {
        self.binary(Binary::Div, a, b)
    }

    pub fn abs(&mut self, a: Id) -> Paid<Id> {
        let negated = self.neg(a)?;
        self.binary(Binary::Max, a, negated)
    }

    pub fn scale(&mut self, factor: impl Into<Rational>, a: Id) -> Paid<Id> {
        let factor = self.number(factor)?;
        self.mul(factor, a)
    }

    /// `first` where `gap <= 0`, and `second` where `gap > 0`.
    pub fn select(&mut self, gap: Id, first: Id, second: Id) -> Paid<Id> {
        let branches = self.intern(Term::Binary(Binary::Branches, first, second))?;
        self.binary(Binary::Select, gap, branches)
    }

    /// The gap and the branches of a `Select`.
    pub fn as_select(&self, id: Id) -> Option<(Id, [Id; 2])> {
        let Term::Binary(Binary::Select, gap, branches) = self.term(id) else { return None };
        let Term::Binary(Binary::Branches, first, second) = self.term(branches) else { return None };
        Some((gap, [first, second]))
    }

    pub fn is_branches(&self, id: Id) -> bool {
        matches!(self.term(id), Term::Binary(Binary::Branches, ..))
    }

    /// Whether it is `max(u, -u)` or `max(-u, u)`.
    pub fn is_abs(&self, id: Id) -> bool {
        matches!(self.term(id), Term::Binary(Binary::Max, a, b) if self.are_opposite(a, b))
    }

    /// Whether one is written as the negation of the other.
    pub fn are_opposite(&self, a: Id, b: Id) -> bool {
        self.term(a) == Term::Unary(Unary::Neg, b) || self.term(b) == Term::Unary(Unary::Neg, a)
    }

    /// The terms under `root`, each after its operands, from left to right. It does not enter those that `skip` picks.
    /// The order depends on the shape of the term alone, and it is the order in which hints are read.
    pub fn postorder(&self, root: Id, skip: impl Fn(Id) -> bool) -> Paid<List<Id>> {
        let mut order = List::new(&self.meter);
        let mut entered = Table::new(&self.meter);
        let mut pending = List::new(&self.meter);
        let mut next = Some((root, false));
        while let Some((id, operands_done)) = next {
            if operands_done {
                order.push(id)?;
            } else if !skip(id) && entered.insert(id, ())?.is_none() {
                pending.push((id, true))?;
                for operand in self.term(id).operands().rev() {
                    pending.push((operand, false))?;
                }
            }
            next = pending.pop();
        }
        Ok(order)
    }

    /// Whether `X` is the only variable in it.
    pub fn is_function_of_x(&self, root: Id) -> Paid<bool> {
        let all = self.postorder(root, |id| self.is_constant(id))?;
        Ok(!all.iter().any(|&id| matches!(self.term(id), Term::Variable(1..))))
    }

    /// Terms whose greatest is `root`.
    pub fn branches(&self, root: Id) -> Paid<List<Id>> {
        let is_max = |id: Id| matches!(self.term(id), Term::Binary(Binary::Max, ..));
        let maxima = self.postorder(root, |id| !is_max(id))?;
        let operands = maxima.iter().flat_map(|&id| self.term(id).operands());
        List::of(&self.meter, operands.chain([root]).filter(|&id| !is_max(id)))
    }

    /// What a term has become, if that is known.
    pub(super) fn became(&self, id: Id, how: Rewriting) -> Paid<Id> {
        match how {
            _ if !self.is_constant(id) => self.rewritten.get(&(id, how)).copied().ok_or(Reason::Malformed),
            Rewriting::Substitution(..) => Ok(id),
            Rewriting::Derivative(..) => Ok(ZERO),
        }
    }

    /// Rewrites `root` from its leaves up. `rule` gets each term that is not constant, after its operands.
    pub(super) fn rewrite(&mut self, root: Id, how: Rewriting, rule: impl Fn(&mut Self, Id) -> Paid<Id>) -> Paid<Id> {
        for id in self.postorder(root, |id| self.became(id, how).is_ok())? {
            self.origin = self.origin_of(id);
            let result = rule(self, id)?;
            self.rewritten.insert((id, how), result)?;
        }
        self.became(root, how)
    }

    /// `root` with `value` in place of `variable`, which may be any term that is not constant. It is defined exactly
    /// where `root` is defined at that value.
    pub fn substitute(&mut self, root: Id, variable: Id, value: Id) -> Paid<Id> {
        if value == variable {
            return Ok(root);
        }
        let how = Rewriting::Substitution(variable, value);
        self.rewrite(root, how, |terms, id| match terms.term(id) {
            _ if id == variable => Ok(value),
            // A mean is not a function of the value of `X` alone, except at 0.
            Term::Unary(Unary::Mean(_), _) if variable == X && value != ZERO => Err(Reason::Malformed),
            _ => terms.rebuilt(id, |terms, operand| terms.became(operand, how)),
        })
    }

    /// The same primitive on new operands.
    pub(super) fn rebuilt(&mut self, id: Id, new: impl Fn(&Self, Id) -> Paid<Id>) -> Paid<Id> {
        self.origin = self.origin_of(id);
        match self.term(id) {
            Term::Unary(op, a) => self.unary(op, new(self, a)?),
            Term::Binary(Binary::Power, a, b) => self.same_power(new(self, a)?, new(self, b)?),
            Term::Binary(op, a, b) => self.binary(op, new(self, a)?, new(self, b)?),
            _ => Ok(id),
        }
    }

    /// `root` with constants in place of its variables.
    pub fn substitute_all(&mut self, mut root: Id, constants: &[Id]) -> Paid<Id> {
        for (index, &value) in constants.iter().enumerate() {
            let variable = self.variable(index)?;
            root = self.substitute(root, variable, value)?;
        }
        Ok(root)
    }
}
