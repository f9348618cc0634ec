//! What nearly every module needs: collections, numbers, and the means to test a hypothesis.

pub use crate::arithmetic::{Bound, Dyadic, Int, Interval, MAX_EXPONENT, Rational, Round};
pub use crate::fault::{Checked, Fault, OUT_OF_RANGE, Reason, require};
pub use alloc::{
    collections::BTreeMap, collections::BTreeSet, format, rc::Rc, string::String, sync::Arc, vec, vec::Vec,
};
