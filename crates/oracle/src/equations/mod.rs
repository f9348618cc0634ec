//! Roots of one equation, and solutions of systems.

pub mod listing;
pub mod newton;
pub mod roots;
pub mod system;
