//! Compilers: for the IR of a function, and for a program that calls it.

mod build;
mod clang;
mod older;
mod rustc;
mod tool;

pub use build::Build;
