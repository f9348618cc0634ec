//! Initial value problems `y' = f(x, y)`. There is no integrator here: each step brings a polynomial `p`, and the rules
//! bound the error `e = y - p`.
//!
//! On a step, `x = middle + radius t` and primes are derivatives by `t`. While `y` stays in a tube around `p`,
//! `e' = J e + δ`, where `δ = radius f(x, p) - p'` is the defect, and `J` is a mean of `radius ∂f/∂y` over the tube.
//! The radii of the tube define the norm.
//!
//! | File | Holds |
//! | --- | --- |
//! | `step` | Models of `δ` and `J` on one step |
//! | `trajectory` | Using a solution, once its steps are known |
//! | `advance` | The three lemmas that carry the error over a step |
//! | `solve` | All the steps |
//! | `quadrature` | The equation `y' = f(x)`, of an integral with a variable end |

mod advance;
mod quadrature;
mod solve;
mod step;
mod trajectory;

pub use advance::State;
pub use quadrature::{antiderivative, rise};
pub use solve::solve;
pub use step::{Guess, Linearised, Step};
pub use trajectory::{Segment, Trajectory};
