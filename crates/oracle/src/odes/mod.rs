//! Evidence for differential equations.

mod antiderivative;
mod basis;
mod frame;
mod integrator;
mod removable;
mod stepper;
mod taylor;

pub use antiderivative::Antiderivative;
pub use integrator::Integrator;
