//! The syntax tree. Names are already resolved, and a definition is referred to, never copied.

use alloc::{string::String, vec::Vec};

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// For `ode` and `solve`, the first name that they define.
    pub name: String,
    pub body: Body,
    pub span: Span,
    /// The item as the printer writes it.
    pub text: String,
    /// The earlier items that this one mentions, once for each mention.
    pub uses: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// The parameters are the locals of `value`.
    Let {
        parameters: usize,
        value: Expr,
    },
    /// Holds if every link does, wherever the variables are in range and meet the constraints.
    Claim {
        variables: Vec<Variable>,
        constraints: Vec<Link>,
        links: Vec<Link>,
    },
    Enclose {
        value: Expr,
        width: Width,
    },
    /// A first-order system. Local 0 is the time and local `i + 1` is component `i`.
    Ode(Vec<Component>),
    /// The unknowns are the locals of the equations.
    Solve {
        unknowns: Vec<Variable>,
        equations: Vec<Link>,
    },
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    /// `None` is the whole line.
    pub range: Option<[Expr; 2]>,
}

/// One comparison. `>` and `>=` are stored with their sides exchanged.
#[derive(Clone, Debug)]
pub struct Link {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
}

#[derive(Clone, Debug)]
pub enum Width {
    /// At most `base^-count` times the larger end.
    Relative {
        base: u32,
        count: u32,
    },
    Absolute(Expr),
}

/// `y' = rate` and `y(time) = initial`.
#[derive(Clone, Debug)]
pub struct Component {
    pub name: String,
    pub rate: Expr,
    pub time: Expr,
    pub initial: Expr,
}

/// An expression in postfix order, so that a long sum needs no recursion.
pub type Expr = Vec<Node>;

#[derive(Clone, Debug)]
pub struct Node {
    pub op: Op,
    /// How many values it takes from the stack.
    pub arity: usize,
    /// The whole subexpression that ends with this node.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Op {
    Number(Literal),
    /// A parameter or bound variable, counted from the outermost.
    Local(usize),
    /// Name number `output` of an earlier item.
    Defined {
        item: usize,
        output: usize,
    },
    Builtin(Builtin),
    /// Takes the two bounds from the stack. The body has one more local than its surroundings.
    Binder(Binder, Expr),
}

/// The integer `digits`, written in `radix`, times `base^exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    pub digits: String,
    pub radix: u32,
    pub base: u32,
    pub exponent: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    Integral,
    Supnorm,
    Maximum,
    Minimum,
    Root,
    CountRoots,
}

/// A binary floating-point format: its finite values are multiples of `2^(3 - limit - bits)` below `2^limit`, with at
/// most `bits` significant bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FloatFormat {
    pub bits: i64,
    pub limit: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Pi,
    E,
    Infinity,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// The argument, then the coefficients from the constant one upward.
    Poly,
    Round(FloatFormat),
    Abs,
    Min,
    Max,
    Sqrt,
    Cbrt,
    Exp,
    Exp2,
    Exp10,
    Expm1,
    Log,
    Log2,
    Log10,
    Log1p,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
}

impl Binder {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "integral" => Self::Integral,
            "supnorm" => Self::Supnorm,
            "maximum" => Self::Maximum,
            "minimum" => Self::Minimum,
            "root" => Self::Root,
            "count_roots" => Self::CountRoots,
            _ => return None,
        })
    }
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "pi" => Self::Pi,
            "e" => Self::E,
            "inf" => Self::Infinity,
            "poly" => Self::Poly,
            "f32" => Self::Round(FloatFormat { bits: 24, limit: 128 }),
            "f64" => Self::Round(FloatFormat { bits: 53, limit: 1024 }),
            "f80" => Self::Round(FloatFormat { bits: 64, limit: 16384 }),
            "f128" => Self::Round(FloatFormat { bits: 113, limit: 16384 }),
            "abs" => Self::Abs,
            "min" => Self::Min,
            "max" => Self::Max,
            "sqrt" => Self::Sqrt,
            "cbrt" => Self::Cbrt,
            "exp" => Self::Exp,
            "exp2" => Self::Exp2,
            "exp10" => Self::Exp10,
            "expm1" => Self::Expm1,
            "log" | "ln" => Self::Log,
            "log2" => Self::Log2,
            "log10" => Self::Log10,
            "log1p" => Self::Log1p,
            "sin" => Self::Sin,
            "cos" => Self::Cos,
            "tan" => Self::Tan,
            "asin" => Self::Asin,
            "acos" => Self::Acos,
            "atan" => Self::Atan,
            "sinh" => Self::Sinh,
            "cosh" => Self::Cosh,
            "tanh" => Self::Tanh,
            "asinh" => Self::Asinh,
            "acosh" => Self::Acosh,
            "atanh" => Self::Atanh,
            "erf" => Self::Erf,
            "erfc" => Self::Erfc,
            _ => return None,
        })
    }
}
