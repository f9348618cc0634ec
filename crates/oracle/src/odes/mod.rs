//! Evidence for differential equations.

mod frame;
mod integrator;
mod removable;
mod stepper;
mod taylor;

pub use integrator::Integrator;
