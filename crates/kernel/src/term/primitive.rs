//! What a term can be. A term is defined only where all of its operands are, except that a `Select` needs only the
//! branch that it takes.

use crate::arithmetic::Format;
use crate::meter::{List, Shared};
use numcert_diagnostics::Reason;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(super) usize);

impl Id {
    /// It is below the count of terms.
    pub fn index(self) -> usize {
        self.0
    }
}

pub const ZERO: Id = Id(0);
pub const ONE: Id = Id(1);
/// Variable 0, the only one of a binder or of a piece.
pub const X: Id = Id(2);
pub const PI: Id = Id(3);
pub const INFINITY: Id = Id(4);
pub const MINUS_INFINITY: Id = Id(5);

pub const INFINITE: Reason = Reason::Unsupported("`inf` has no value: a finite number is needed here");

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// A fraction, by its place in a list.
    Number(usize),
    Variable(usize),
    /// The variable of a call, until `Terms::bind` takes it: its depth, and whether it is an integer.
    Index(usize, bool),
    Pi,
    /// Only ever an end of a range. It has no value.
    Infinity,
    /// A binder, and one of its constants.
    Bound(usize, usize),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// It is enclosed only where it is constant, so that whatever is enclosed on a piece is continuous there.
    Floor,
    /// `Mean(k)` of `w` is the integral of `u^(k-1) w(u X)` over `u` in [0, 1], on a piece that contains `X = 0`.
    Mean(u32),
    /// The slope of `abs`: anything in [-1, 1] at 0.
    Sign,
    /// A binder that is a differential equation, and a component of its solution.
    Solution(usize, usize),
    /// The nearest float, short of overflow. It is never enclosed on a piece.
    Round(Format),
    /// The integer `k` with `2^k <= |u| < 2^(k+1)`. It is never enclosed on a piece.
    Logb,
    /// `2^u`, for a `u` that may jump. Unlike `exp(u log 2)`, it is exact at the integers.
    Exp2,
    /// The `Function` with this number, of a list of arguments.
    Call(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Binary {
    Add,
    Mul,
    Div,
    Max,
    /// A positive base, or a zero base with a positive exponent.
    Power,
    /// The first operand, where the second is defined.
    Needs,
    /// Of a gap and its `Branches`: the first where the gap is at most 0, and the second elsewhere. It is never enclosed
    /// on a piece.
    Select,
    /// It has no value of its own.
    Branches,
    /// An argument of a call, and the list of the others. A list of one is that term. Its value is that of `Needs`.
    Pair,
    /// Any base, to an exponent that is an integer because of an index in it. Only a template has one.
    WholePower,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Function {
    pub operator: Operator,
    pub arity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    /// With a template, as `Terms::bind` makes it.
    Over(Over, Id),
    Special(&'static str, Orders),
}

/// How often a special function is differentiated by each argument that moves. A derivative is defined only where the
/// function is smooth in all of those together: to be so in each alone does not make the chain rule hold.
pub type Orders = [Option<u32>; 4];

/// The function itself.
pub const NO_DERIVATIVE: Orders = [None; 4];

/// What is made of a template as variable 0 runs from the first argument to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Over {
    Sum,
    Product,
    /// These three have no use for the second argument.
    InfiniteSum,
    InfiniteProduct,
    /// An infinite sum that is defined only if it converges uniformly near its arguments.
    UniformSum,
    /// Its one zero.
    Inverse,
}

impl Term {
    /// Whether it may jump where its operands do not.
    pub fn is_step(self) -> bool {
        matches!(self, Self::Unary(Unary::Floor | Unary::Round(_) | Unary::Logb, _) | Self::Binary(Binary::Select, ..))
    }

    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> {
        let operands = match self {
            Self::Unary(_, a) => [Some(a), None],
            Self::Binary(_, a, b) => [Some(a), Some(b)],
            _ => [None, None],
        };
        operands.into_iter().flatten()
    }
}

/// Something that takes evidence of its own to evaluate.
#[derive(Clone, PartialEq)]
pub enum Binder {
    /// A constant that is made from a function of `X` on a range with constant ends.
    Over(BinderKind, Id, [Id; 2]),
    Solve(Shared<System>),
    Ode(Shared<Ode>),
    Maximum(Shared<Extremum>),
    /// The integral of a function of `X` from a constant, or else any one antiderivative. It is used as a `Solution`.
    Antiderivative(Id, Option<Id>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinderKind {
    Maximum,
    Integral,
    Root,
    Count,
}

/// The supremum of a function of several variables.
#[derive(PartialEq)]
pub struct Extremum {
    pub body: Id,
    pub ranges: List<[Id; 2]>,
}

/// The one point of a box where all of these terms are 0.
#[derive(PartialEq)]
pub struct System {
    pub equations: List<Id>,
    pub ranges: List<[Id; 2]>,
}

/// In the rates, `X` is the time and variable `i + 1` is component `i`.
#[derive(PartialEq)]
pub struct Ode {
    pub rates: List<Id>,
    pub time: Id,
    pub initial: List<Id>,
}
