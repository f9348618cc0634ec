//! How much work and memory a certificate is allowed, and that the count is the same on every machine.

use crate::support::forge::{self, by_values, plain};
use crate::support::prover::run;
use numcert_cert_format::MAX_CERTIFICATE_BYTES;
use numcert_cert_format::evidence::{
    Argument, Cell, Certificate, Conclusion, Constant, Hint, Piece, Point, Proof, Step,
};
use numcert_checker::unstable::check_proof;
use numcert_checker::{Entry, FormatError, Limits, Reason, Rejection};

fn first_verdict(certificate: &Certificate, limits: Limits) -> forge::Verdict {
    match Entry::all_in(&certificate.encode()).unwrap()[0].check(limits) {
        Err(Rejection::Evidence { reason, .. }) => Err(reason),
        other => Ok(other.unwrap().verdict()),
    }
}

/// The one item of `certificate`, and so many open ones that its share of the free work is next to nothing.
fn in_a_crowd(mut certificate: Certificate) -> Certificate {
    certificate.statements.extend((0..5000).map(|k| format!(" claim open{k}: 0 < 1")));
    certificate.proofs.resize(5001, Vec::new());
    certificate
}

#[test]
fn the_size_of_a_proof_pays_for_its_work() {
    let proof = Proof { constants: vec![], conclusion: Conclusion::Holds(vec![Argument::Values { bits: 8192 }]) };
    let alone = Certificate { statements: "claim c: 3 < pi".into(), proofs: vec![proof.encode()] };
    let (mut crowded, mut limits) = (in_a_crowd(alone.clone()), Limits::default());
    assert_eq!(first_verdict(&alone, limits), forge::PROVED);
    assert_eq!(first_verdict(&crowded, limits), Err(Reason::Limit("work")));
    crowded.proofs[0].resize(100, 0);
    assert_eq!(first_verdict(&crowded, limits), forge::PROVED);
    limits.work = 1_000_000;
    assert_eq!(first_verdict(&crowded, limits), Err(Reason::Limit("work")));
}

#[test]
fn the_oracle_pads_a_short_proof_that_is_dear_to_check() {
    let mut crowded = in_a_crowd(Certificate::decode(&run("claim c: exp(1 + 1e-2000) > e").certificate()).unwrap());
    assert_eq!(first_verdict(&crowded, Limits::default()), forge::PROVED);
    crowded.proofs[0] = Proof::decode(&crowded.proofs[0], &mut { u64::MAX }).unwrap().encode();
    assert_eq!(first_verdict(&crowded, Limits::default()), Err(Reason::Limit("work")));
}

#[test]
fn only_zeros_may_follow_a_proof() {
    let proof = Proof { constants: vec![], conclusion: by_values(1) }.encode();
    let with = |bytes: Vec<u8>| {
        first_verdict(&Certificate { statements: "claim c: 1 < 2".into(), proofs: vec![bytes] }, Limits::default())
    };
    assert_eq!(with([&proof[..], &[0, 0]].concat()), forge::PROVED);
    assert_eq!(with([&proof[..], &[0, 1]].concat()), Err(Reason::Malformed));
    assert_eq!(with(proof[..proof.len() - 1].to_vec()), Err(Reason::Malformed));
    assert_eq!(with([&[253][..], &(1_u64 << 60).to_le_bytes()].concat()), Err(Reason::Limit("memory")));
}

#[test]
fn decoding_is_paid_for_out_of_the_memory() {
    let sizes = [size_of::<Constant>(), size_of::<Hint>(), size_of::<Cell>(), size_of::<Point>(), size_of::<Step>()];
    assert!(sizes.iter().all(|&size| size <= 72), "one byte can stand for one of {sizes:?}");
    let with = |count, memory| {
        let proof = Proof { constants: vec![Constant::Unused; count], conclusion: by_values(1) };
        let mut limits = Limits::default();
        limits.memory = memory;
        first_verdict(&Certificate { statements: "claim c: 1 < 2".into(), proofs: vec![proof.encode()] }, limits)
    };
    assert_eq!(with(10_000, 800_000), Err(Reason::Malformed));
    assert_eq!(with(10_000, 700_000), Err(Reason::Limit("memory")));
}

#[test]
fn a_certificate_has_a_greatest_size() {
    let mut bytes = b"numcert\x01".to_vec();
    bytes.resize(MAX_CERTIFICATE_BYTES + 1, 0);
    assert_eq!(Entry::all_in(&bytes).unwrap_err(), Rejection::Format(FormatError::TooLarge));
}

#[test]
fn the_work_of_many_pieces_is_all_counted_and_does_not_depend_on_the_threads() {
    let work = |count: usize, threads| {
        let pieces = (1..count).map(|k| plain(&format!("{k}/{count}"))).chain([plain("end")]).collect();
        let proof = Proof { constants: vec![], conclusion: Conclusion::Holds(vec![Argument::Cover(pieces)]) };
        let certificate =
            Certificate { statements: "claim c: forall x in [0, 1]: sin(x) < pi".into(), proofs: vec![vec![]] };
        let mut limits = Limits::default();
        limits.threads = threads;
        let entries = Entry::all_in(&certificate.encode()).unwrap();
        check_proof(entries[0].statement(), &proof.encode(), limits, None).unwrap().1
    };
    assert_eq!([2, 3, 8].map(|threads| work(200, threads)), [work(200, 1); 3]);
    assert!(work(200, 2) > 9 * work(20, 1));
}

#[test]
fn the_least_memory_for_many_pieces_does_not_depend_on_the_threads() {
    let pieces = (1..300).map(|k| plain(&format!("{k}/300"))).chain([plain("end")]);
    let pieces = pieces.map(|piece| Piece { bits: 2000, ..piece }).collect();
    let integral = Constant::Integral { reversed: false, pieces };
    let forged = forge::certificate("claim c: integral(x/3, x, 0, 1) < 1", vec![integral], by_values(1));
    let entries = Entry::all_in(&forged.encode()).unwrap();
    let suffices = |memory, threads| {
        let mut limits = Limits::default();
        (limits.memory, limits.threads) = (memory, threads);
        entries[0].check(limits).is_ok()
    };
    let (mut short, mut enough) = (0, 1 << 22);
    while enough - short > 1 {
        let middle = (short + enough) / 2;
        *(if suffices(middle, 1) { &mut enough } else { &mut short }) = middle;
    }
    for threads in [2, 3, 8] {
        assert_eq!([short, enough].map(|memory| suffices(memory, threads)), [false, true], "{threads} threads");
    }
}
