//! Terms: the meaning of expressions, as a graph over a few primitives in which equal subterms are shared.
//!
//! [`Terms`] makes them, and [`Context`] finds their values.

mod builtin;
mod calls;
mod clauses;
mod context;
mod derivative;
mod goal;
mod graph;
mod interval;
mod lower;
mod primitive;

pub use clauses::Inequality;
pub use context::{AnyZeroTest, Calls, Context, Form, Functions, Value, ZeroTest, finite_sides};
pub use derivative::{derivative, jacobian, partial};
pub use goal::{CLOSED, Claim, Domain, Goal, OPEN, Open, Tolerance, goal};
pub use graph::{Kinks, Terms};
pub use interval::{binary_range, unary_range};
pub use lower::{dyadic, formula, point, scaled};
pub use primitive::{
    Binary, Binder, BinderKind, Extremum, Function, Id, NO_DERIVATIVE, Ode, Operator, Orders, Over, System, Term, Unary,
};
pub use primitive::{INFINITY, MINUS_INFINITY, ONE, PI, X, ZERO};
