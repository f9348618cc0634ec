//! Any bytes give an error that can be shown, or claims that mean the same when printed and read again.

#![no_main]

use numcert_checker::{Claims, Statement, decode_text};
use std::hint::black_box;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Claims::parse(&decode_text(bytes)) {
        Ok(claims) => assert_round_trip(claims),
        Err(error) => drop(black_box(error.to_string())),
    }
});

fn assert_round_trip(claims: Claims) {
    let printed = claims.to_string();
    assert!(printed.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')), "not printable ASCII: {printed:?}");
    let again = Claims::parse(&printed).unwrap_or_else(|error| panic!("{printed:?} cannot be read: {error}"));
    assert_eq!(printed, again.to_string());
    assert!(Statement::all_in(claims) == Statement::all_in(again), "printing changed a statement: {printed:?}");
}
