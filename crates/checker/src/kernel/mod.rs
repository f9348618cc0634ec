//! The mathematics. It is open to numcert's own oracle and tests, and is not a stable API. Nothing in it can make a
//! `Theorem`.

pub mod arithmetic;
pub mod conclude;
pub mod cover;
pub mod fault;
pub mod identity;
pub mod model;
pub mod newton;
pub mod ode;
pub mod piece;
pub mod term;
pub mod witness;
pub mod work;
pub mod zeros;
