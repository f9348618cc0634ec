//! Differential equations: the rule on forged evidence, then whole proofs against MPFR.

mod quadrature;
mod rule;
mod search;
