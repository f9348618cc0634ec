//! The fast paths, which are private, each against the integers of the library.

mod integers;
mod products;
mod rows;
mod samples;
mod short;
