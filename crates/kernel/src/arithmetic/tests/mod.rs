//! The fast paths, which are private, each against the integers of the library.

mod integers;
mod products;
mod samples;
mod short;
