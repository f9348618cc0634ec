//! Polynomial identities: the rule on forged evidence, then whole proofs.

mod rule;
mod search;
