//! Certificates whose evidence is simple enough to write by hand, so that these tests need no oracle.

use numcert_cert_format::evidence::{Argument, Certificate, Conclusion, Method, Proof, Witness};

const BITS: u32 = 128;

fn proof(conclusion: Conclusion) -> Option<Proof> {
    Some(Proof { constants: Vec::new(), conclusion })
}

/// That one comparison of constants holds.
pub fn holds() -> Option<Proof> {
    proof(Conclusion::Holds(vec![Argument::Values { bits: BITS }]))
}

/// That one comparison of constants fails.
pub fn fails() -> Option<Proof> {
    let witness = Witness { points: Vec::new(), method: Method::Intervals, bits: BITS };
    proof(Conclusion::Fails { inequality: 0, witness })
}

pub fn enclosed(lower: &str, upper: &str) -> Option<Proof> {
    proof(Conclusion::Enclosed { lower: lower.into(), upper: upper.into(), bits: BITS })
}

pub fn certificate(statements: &str, proofs: impl Into<Vec<Option<Proof>>>) -> Vec<u8> {
    let proofs = proofs.into().iter().map(|proof| proof.as_ref().map(Proof::encode).unwrap_or_default()).collect();
    Certificate { statements: statements.into(), proofs }.encode()
}

pub const CLAIMS: &str = "let c = 2\nclaim small: c < pi\nenclose root: sqrt(c) to 3 digits\n";

/// Proves `CLAIMS`.
pub fn good() -> Vec<u8> {
    certificate(CLAIMS, [holds(), enclosed("1.414", "1.415")])
}
