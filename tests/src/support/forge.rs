//! Evidence written directly, as a dishonest oracle might write it.

use crate::support::reference::to_bytes;
use numcert_cert_format::evidence::{
    self, Argument, Chart, Conclusion, Constant, Hint, Method, Piece, Point, Polynomial, Proof, Side, Witness,
};
use numcert_checker::{Entry, FormatError, Limits, Reason, Rejection, check};

pub const BITS: u32 = 64;

/// A certificate with its proofs decoded.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub statements: String,
    pub proofs: Vec<Option<Proof>>,
}

impl Certificate {
    pub fn encode(&self) -> Vec<u8> {
        let proofs = self.proofs.iter().map(|proof| proof.as_ref().map(Proof::encode).unwrap_or_default()).collect();
        evidence::Certificate { statements: self.statements.clone(), proofs }.encode()
    }

    pub fn decode(bytes: &[u8]) -> Result<Self, FormatError> {
        let evidence::Certificate { statements, proofs } = evidence::Certificate::decode(bytes)?;
        let proof = |bytes: &Vec<u8>| (!bytes.is_empty()).then(|| Proof::decode(bytes, &mut { u64::MAX }).unwrap());
        Ok(Self { statements, proofs: proofs.iter().map(proof).collect() })
    }
}

/// The verdict on the last item, or the reason for the rejection.
pub type Verdict = Result<&'static str, Reason>;

pub const PROVED: Verdict = Ok("proved");
pub const REFUTED: Verdict = Ok("refuted");

pub fn point(text: &str) -> Point {
    match text {
        "start" => Point::Start,
        "end" => Point::End,
        _ => Point::Formula(text.into()),
    }
}

fn piece(chart: Chart, end: &str) -> Piece {
    Piece { end: point(end), chart, bits: BITS, hints: Vec::new() }
}

pub fn plain(end: &str) -> Piece {
    piece(Chart::Plain, end)
}

pub fn around(centre: &str, end: &str) -> Piece {
    piece(Chart::Around(point(centre)), end)
}

pub fn from_left(power: u32, end: &str) -> Piece {
    piece(Chart::From { side: Side::Left, power }, end)
}

pub fn from_right(power: u32, end: &str) -> Piece {
    piece(Chart::From { side: Side::Right, power }, end)
}

pub fn hinted(piece: Piece, hints: Vec<Hint>) -> Piece {
    Piece { hints, ..piece }
}

pub fn witness(points: &[&str], method: Method) -> Witness {
    Witness { points: points.iter().map(|text| point(text)).collect(), method, bits: BITS }
}

pub fn polynomial(coefficients: &[i64], exponent: i64) -> Polynomial {
    Polynomial { exponent, coefficients: coefficients.iter().map(|&c| to_bytes(c)).collect() }
}

pub fn by_values(count: usize) -> Conclusion {
    Conclusion::Holds(vec![Argument::Values { bits: BITS }; count])
}

pub fn certificate(source: &str, constants: Vec<Constant>, conclusion: Conclusion) -> Certificate {
    Certificate { statements: source.into(), proofs: vec![Some(Proof { constants, conclusion })] }
}

pub fn verdict(certificate: &Certificate) -> Verdict {
    match check(&certificate.encode()) {
        Ok(outcomes) => Ok(outcomes.last().unwrap().verdict()),
        Err(Rejection::Evidence { reason, .. }) => Err(reason),
        Err(other) => panic!("the evidence was never reached: {other}"),
    }
}

/// For a statement with one inequality over a range.
pub fn cover(statement: &str, pieces: Vec<Piece>) -> Verdict {
    let source = format!("claim c: {statement}");
    verdict(&certificate(&source, vec![], Conclusion::Holds(vec![Argument::Cover(pieces)])))
}

/// For a statement with one inequality and one constant that needs pieces.
pub fn with_constant(statement: &str, pieces: Vec<Piece>, constant: impl Fn(Vec<Piece>) -> Constant) -> Verdict {
    verdict(&certificate(&format!("claim c: {statement}"), vec![constant(pieces)], by_values(1)))
}

pub fn integral(statement: &str, pieces: Vec<Piece>) -> Verdict {
    with_constant(statement, pieces, |pieces| Constant::Integral { reversed: false, pieces })
}

pub fn refutation(statement: &str, witness: Witness) -> Verdict {
    verdict(&certificate(&format!("claim c: {statement}"), vec![], Conclusion::Fails { inequality: 0, witness }))
}

pub fn under_limits(certificate: &Certificate, work: u64, memory: u64) -> Verdict {
    let mut limits = Limits::default();
    (limits.work, limits.memory) = (work, memory);
    match Entry::all_in(&certificate.encode()).unwrap()[0].check(limits) {
        Ok(outcome) => Ok(outcome.verdict()),
        Err(Rejection::Evidence { reason, .. }) => Err(reason),
        Err(other) => panic!("the evidence was never reached: {other}"),
    }
}
