//! Differential equations: the rule on forged evidence, then whole proofs against MPFR.

mod rule;
mod search;
