//! Terms as a graph in which equal ones are shared. Nothing is simplified, so that each reads back as its statement.

use rug::{Integer, Rational, ops::Pow};
use std::collections::{HashMap, HashSet};

/// No power of a fraction is worked out to more bits than this.
const MAX_POWER_BITS: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(usize);

/// Each variant has the name of its constructor in Coq.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Neg,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Cos,
    Sin,
    Atan,
    Asin,
    Erfc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    Min,
    Max,
}

impl Binary {
    /// `arithmetic` of `coq/Exact.v`.
    pub fn of_fractions(self, p: &Rational, q: &Rational) -> Option<Rational> {
        match self {
            Self::Add => Some((p + q).into()),
            Self::Sub => Some((p - q).into()),
            Self::Mul => Some((p * q).into()),
            Self::Div => (!q.is_zero()).then(|| (p / q).into()),
            Self::Min | Self::Max => None,
        }
    }
}

pub fn power(base: &Rational, exponent: u32) -> Option<Rational> {
    let bits = u64::from(base.numer().significant_bits()) + u64::from(base.denom().significant_bits());
    (bits * u64::from(exponent) <= MAX_POWER_BITS).then(|| base.pow(exponent).into())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// Only the identities have more than variable 0.
    Variable(usize),
    Int(Integer),
    Pi,
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    Pow(Id, u32),
    /// The integrand, and the two ends.
    Integral([Id; 3]),
}

impl Term {
    pub fn operands(&self) -> Vec<Id> {
        match *self {
            Self::Variable(_) | Self::Int(_) | Self::Pi => Vec::new(),
            Self::Unary(_, a) | Self::Pow(a, _) => vec![a],
            Self::Binary(_, a, b) => vec![a, b],
            Self::Integral(parts) => parts.into(),
        }
    }
}

struct Entry {
    term: Term,
    is_constant: bool,
    rational: Option<Rational>,
    /// The nodes of the term as a tree, which is how Coq walks it.
    size: u64,
    depth: u32,
    users: u32,
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Entry>,
    ids: HashMap<Term, Id>,
}

impl Terms {
    pub fn make(&mut self, term: Term) -> Id {
        if let Some(&id) = self.ids.get(&term) {
            return id;
        }
        let (mut size, mut depth, mut has_constant_operands) = (1_u64, 0, true);
        for Id(index) in term.operands() {
            let operand = &mut self.entries[index];
            operand.users += 1;
            size = size.saturating_add(operand.size);
            depth = depth.max(operand.depth + 1);
            has_constant_operands &= operand.is_constant;
        }
        let is_constant = match term {
            Term::Variable(_) => false,
            Term::Integral(_) => true,
            _ => has_constant_operands,
        };
        let (id, rational) = (Id(self.entries.len()), self.fold(&term));
        self.ids.insert(term.clone(), id);
        self.entries.push(Entry { term, is_constant, rational, size, depth, users: 0 });
        id
    }

    fn fold(&self, term: &Term) -> Option<Rational> {
        match *term {
            Term::Int(ref n) => Some(n.into()),
            Term::Unary(Unary::Neg, a) => Some(-self.rational(a)?.clone()),
            Term::Binary(f, a, b) => f.of_fractions(self.rational(a)?, self.rational(b)?),
            Term::Pow(a, n) => power(self.rational(a)?, n),
            _ => None,
        }
    }

    pub fn x(&mut self) -> Id {
        self.make(Term::Variable(0))
    }

    pub fn int(&mut self, n: impl Into<Integer>) -> Id {
        self.make(Term::Int(n.into()))
    }

    pub fn unary(&mut self, f: Unary, a: Id) -> Id {
        self.make(Term::Unary(f, a))
    }

    pub fn binary(&mut self, f: Binary, a: Id, b: Id) -> Id {
        self.make(Term::Binary(f, a, b))
    }

    pub fn fraction(&mut self, q: &Rational) -> Id {
        let numerator = self.int(q.numer());
        if q.is_integer() {
            return numerator;
        }
        let denominator = self.int(q.denom());
        self.binary(Binary::Div, numerator, denominator)
    }

    /// `sqrt(1 - a a)`, which is in both the model and the derivative of `asin`.
    pub fn cosine_of_asin(&mut self, a: Id) -> Id {
        let (one, square) = (self.int(1), self.binary(Binary::Mul, a, a));
        let difference = self.binary(Binary::Sub, one, square);
        self.unary(Unary::Sqrt, difference)
    }

    pub fn term(&self, id: Id) -> &Term {
        &self.entries[id.0].term
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.entries[id.0].is_constant
    }

    /// `rational` of `coq/Exact.v`.
    pub fn rational(&self, id: Id) -> Option<&Rational> {
        self.entries[id.0].rational.as_ref()
    }

    pub fn is_shared(&self, id: Id) -> bool {
        self.entries[id.0].users > 1
    }

    /// Whether Coq can walk it in good time, and this crate within its stack.
    pub fn is_manageable(&self, id: Id) -> bool {
        self.entries[id.0].size <= 200_000 && self.entries[id.0].depth <= 500
    }

    /// Each subterm once, operands first. An integrand is left out, since it has a variable of its own.
    pub fn subterms(&self, roots: &[Id]) -> Vec<Id> {
        let (mut found, mut waiting) = (HashSet::new(), roots.to_vec());
        while let Some(id) = waiting.pop() {
            if found.insert(id) {
                let skipped = usize::from(matches!(self.term(id), Term::Integral(_)));
                waiting.extend(&self.term(id).operands()[skipped..]);
            }
        }
        let mut order: Vec<_> = found.into_iter().collect();
        order.sort_by_key(|id| id.0);
        order
    }

    /// The term with a constant in place of its variable.
    pub fn substitute(&mut self, id: Id, value: Id) -> Id {
        let term = match *self.term(id) {
            _ if self.is_constant(id) => return id,
            Term::Unary(f, a) => Term::Unary(f, self.substitute(a, value)),
            Term::Binary(f, a, b) => Term::Binary(f, self.substitute(a, value), self.substitute(b, value)),
            Term::Pow(a, n) => Term::Pow(self.substitute(a, value), n),
            _ => return value,
        };
        self.make(term)
    }
}
