//! Claims and extrema in several variables, with any functions.
//!
//! | File | Holds |
//! | --- | --- |
//! | `landscape` | Values at points, and the climb toward a counterexample |
//! | `scout` | What one thread knows, and the leaves that it can try |
//! | `aim` | Multipliers for the constraints |
//! | `summit` | The top of a concave aim |
//! | `cut` | Where to cut a box |
//! | `step` | The next nodes for one box |
//! | `grow` | A whole tree, on several threads |
//! | `claim` | From a tree or a point to a verdict |
//! | `simplify` | Equations, idle constraints, kinks and roots |
//! | `extremum` | A maximum over a box |

mod aim;
mod claim;
mod cut;
mod extremum;
mod grow;
mod landscape;
mod scout;
mod simplify;
mod step;
mod summit;

pub use claim::{MOST_NODES, decide, landscape_of};
pub use extremum::maximum;
pub use landscape::{Height, Landscape};
pub use scout::Solver;
pub use simplify::{
    as_polynomials, by_a_linear_equation, by_an_equation, by_confining, by_peeling, without_idle_parts,
};
