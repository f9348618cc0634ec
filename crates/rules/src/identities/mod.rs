//! Polynomial inequalities, by an exact identity (the Positivstellensatz).
//!
//! | File | Holds |
//! | --- | --- |
//! | `expand` | A term as a polynomial |
//! | `facts` | A claim as facts, which are to be contradicted |
//! | `contradiction` | The identities that contradict them, and the cases that those are split into |
//! | `factors` | A polynomial as a product of powers |

mod contradiction;
mod expand;
mod factors;
mod facts;

pub use contradiction::{cases_of, holds, read};
pub use expand::Expander;
pub use factors::without_repeats;
pub use facts::{Fact, System, confine, system};
