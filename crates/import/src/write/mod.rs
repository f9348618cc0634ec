//! A tree of decisions as definitions.
//!
//! Each path is a body `in` a format, so that it reads as its source does. What such a body would round wrongly, which
//! is work on integers and arithmetic in a narrower format, goes in plain definitions that it calls.

mod definitions;
mod text;

pub use definitions::write;
pub use text::Text;
