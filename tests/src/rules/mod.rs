//! The families of rules. Each rule is tried on forged evidence, first a case that it accepts and then near misses.

mod boxes;
mod cases;
mod equations;
mod exact;
mod floats;
mod identities;
mod laws;
mod limits;
mod odes;
mod series;
