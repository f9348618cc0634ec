//! Any body of a certificate is checked or rejected, in little time and memory, and the result can be shown.

#![no_main]

mod mutator;

use numcert_checker::{Entry, Limits, Outcome};
use std::hint::black_box;

const HEAD: &[u8; 8] = b"numcert\x01";
const WORK: u64 = 20_000_000;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let certificate = [HEAD, &blake3::hash(body).as_bytes()[..], body].concat();
    let mut limits = Limits::default();
    limits.work = WORK;
    match Entry::all_in(&certificate) {
        Ok(entries) => {
            for entry in entries {
                black_box(entry.check(limits).map_or_else(|rejection| rejection.to_string(), |outcome| show(&outcome)));
            }
        }
        Err(rejection) => drop(black_box(rejection.to_string())),
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    mutator::mutate(data, size, max_size, seed)
});

fn show(outcome: &Outcome) -> String {
    let detail = match outcome {
        Outcome::Proved(theorem) => format!("{:?} {:?}", theorem.decimal_bounds(), theorem.bounds()),
        Outcome::Refuted(refutation) => refutation.to_string(),
        _ => String::new(),
    };
    let statement = outcome.statement();
    format!("{} {} {:?} {} {detail}", outcome.verdict(), statement.name(), statement.definitions(), statement.text())
}
