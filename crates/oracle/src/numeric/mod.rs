//! Floating-point numerics. Nothing here is rigorous.

pub mod calls;
pub mod chebyshev;
pub mod convert;
pub mod dice;
pub mod double;
pub mod extrema;
pub mod fixed;
pub mod interpolate;
pub mod linear;
pub mod machine;
pub mod precise;
pub mod real;
pub mod sample;
pub mod squares;
pub mod tables;
pub mod unmetered;
