//! The syntax tree. Names are already resolved, and a definition is referred to, never copied.

use alloc::{string::String, sync::Arc, vec::Vec};
pub use numcert_diagnostics::Span;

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
    /// The built-in names that it defines anew.
    pub hides: Vec<&'static str>,
    /// The first version of the format whose language has all of its forms.
    pub version: u8,
}

impl Item {
    pub fn is_goal(&self) -> bool {
        matches!(self.body, Body::Claim { .. } | Body::Enclose { .. })
    }
}

#[derive(Clone, Debug)]
pub enum Body {
    /// The locals of each expression are the parameters, and then the names of those before it.
    Let {
        parameters: usize,
        /// The format that it is `in`. Its expressions have their roundings already.
        format: Option<&'static str>,
        locals: Vec<Expr>,
        value: Expr,
    },
    /// Holds if the condition does, wherever the variables are in range and meet the constraints.
    Claim {
        variables: Vec<Variable>,
        constraints: Condition,
        condition: Condition,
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
    /// For each end, whether it is left out.
    pub open: [bool; 2],
    /// If it takes only the floats of its range.
    pub format: Option<&'static str>,
}

/// Comparisons, joined by `and` and `or`.
#[derive(Clone, Debug)]
pub enum Condition {
    Link(Link),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

impl Condition {
    /// Every comparison in it, in order.
    pub fn links(&self) -> Vec<&Link> {
        match self {
            Self::Link(link) => alloc::vec![link],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::links).collect(),
        }
    }
}

/// One comparison. `>` and `>=` are stored with their sides exchanged.
#[derive(Clone, Debug)]
pub struct Link {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
    /// The whole chain that it is a part of.
    pub span: Span,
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
pub type Expr = Arc<[Node]>;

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
    /// A name from `builtins`, or an operator. A `-` with one argument is the sign. `poly` and `table` take their
    /// argument, then their list.
    Builtin(&'static str),
    /// Takes two bounds from the stack for each of its variables, which are more locals of the body.
    Binder(&'static str, Expr),
    /// Takes the value for where the condition holds, then the other.
    If(Arc<Condition>),
    /// The derivative of an expression by one of the locals.
    Diff(Expr, usize),
    /// A derivative of a defined function of one variable.
    Primed {
        item: usize,
        output: usize,
        order: usize,
    },
    /// The rounding that a body `in` this format gives to an operation or a literal.
    Rounded(&'static str),
    /// An expression without those roundings.
    Unrounded(Expr),
}

/// The integer `digits`, written in `radix`, times `base^exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    pub digits: String,
    pub radix: u32,
    pub base: u32,
    pub exponent: i64,
}
