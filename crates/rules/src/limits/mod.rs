//! Behaviour at a special point: 0/0, a branch point, a tight inequality, a singular end, or infinity.
//!
//! On a piece where `X` is measured from that point, every term is written as a *germ*: a scale, which carries its zero
//! or its growth at `X = 0`, times a regular term that the models can enclose. Each step is an identity for `X` other
//! than 0. Every regular term is enclosed as it is made, and that shows the original term to be defined there.
//!
//! | File | Holds |
//! | --- | --- |
//! | `germ` | Scales and germs, as data |
//! | `bounds` | What is known of a scale without exponentials |
//! | `algebra` | Sums and products of germs, taking zeros out of them, and putting bounded scales back in |
//! | `operations` | The germ of each primitive |
//! | `charts` | Where `X` is measured from, and what follows for the function of the statement |

mod algebra;
mod bounds;
mod charts;
mod germ;
mod operations;

pub use charts::SpecialPoints;
