//! What the code computes, as terms in its inputs.
//!
//! An integer is a [`Sum`] of atoms with exact coefficients, and stands for its value modulo `2^width`. The bits of a
//! float are such a sum of its sign, exponent and significand. A shift is a floor, and a mask is a difference of
//! floors, so work on bits cancels as linear algebra and leaves what its author meant.
//!
//! | File | Holds |
//! | --- | --- |
//! | `sum`, `graph` | The terms |
//! | `facts` | What the branches that were taken say |
//! | `ranges` | The least and the greatest value of a term |
//! | `thresholds` | A condition, as ranges of one float |
//! | `path` | One way through the code, and its decisions |
//! | `floats`, `integers`, `tables`, `bits` | The operations |

mod bits;
mod facts;
mod floats;
mod graph;
mod integers;
mod path;
mod ranges;
mod sum;
mod tables;
mod thresholds;

pub use facts::{Facts, Less, Span};
pub use graph::{Graph, Kind, Logic, Node, Op};
pub use path::{Flow, Path, Stop};
pub use sum::{Id, Sum};
