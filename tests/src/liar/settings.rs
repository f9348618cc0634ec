//! What the environment says about the length and the seed of a run.

use crate::support::random::Random;
use std::env::{VarError, var};

fn setting(name: &str) -> u64 {
    match var(name) {
        Err(VarError::NotPresent) => 1,
        value => value.ok().and_then(|text| text.parse().ok()).unwrap_or_else(|| panic!("{name} must be a count")),
    }
}

pub fn seed() -> u64 {
    setting("NUMCERT_SEED")
}

/// A generator for each round. They are independent, so a round that ends early changes no other.
pub fn rounds(by_default: u64) -> impl Iterator<Item = Random> {
    let mut seeds = Random::seeded(seed());
    (0..by_default * setting("NUMCERT_ROUNDS").max(1)).map(move |_| Random::seeded(seeds.word()))
}
