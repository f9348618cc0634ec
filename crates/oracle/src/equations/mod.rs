//! Roots of one equation, and solutions of systems.

mod census;
pub mod newton;
pub mod roots;
pub mod system;
