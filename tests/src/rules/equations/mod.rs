//! Roots and systems: each rule on forged evidence, then whole proofs against MPFR.

mod digits;
mod root_rules;
mod roots;
mod system_rules;
mod systems;
