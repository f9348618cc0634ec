//! Evidence written directly, as a dishonest oracle might write it.

use numcert_cert_format::evidence::{
    Argument, Certificate, Chart, Conclusion, Constant, Hint, Method, Piece, Point, Polynomial, Proof, Side, Witness,
};
use numcert_checker::{Reason, Rejection, arithmetic::Int, check};

pub const BITS: u32 = 64;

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
    Polynomial { exponent, coefficients: coefficients.iter().map(|&c| Int::from(c).to_signed_bytes_le()).collect() }
}

pub fn by_values(count: usize) -> Conclusion {
    Conclusion::Holds(vec![Argument::Values { bits: BITS }; count])
}

pub fn certificate(source: &str, constants: Vec<Constant>, conclusion: Conclusion) -> Certificate {
    Certificate { statements: source.into(), proofs: vec![Some(Proof { constants, conclusion })] }
}

fn judge(certificate: &Certificate) -> Result<&'static str, (Reason, String)> {
    match check(&certificate.encode().unwrap()) {
        Ok(outcomes) => Ok(outcomes.last().unwrap().verdict()),
        Err(Rejection::Evidence { reason, detail, .. }) => Err((reason, detail)),
        Err(other) => panic!("the evidence was never reached: {other}"),
    }
}

pub fn verdict(certificate: &Certificate) -> Verdict {
    judge(certificate).map_err(|(reason, _)| reason)
}

/// The verdict once each piece has as many more `Hint::None` as the checker asks for.
fn padded(mut pieces: Vec<Piece>, build: impl Fn(Vec<Piece>) -> Certificate) -> Verdict {
    loop {
        let (reason, detail) = match judge(&build(pieces.clone())) {
            Ok(verdict) => return Ok(verdict),
            Err(fault) => fault,
        };
        let short = (0..pieces.len()).find(|index| detail.starts_with(&format!("piece {} of", index + 1)));
        match short.filter(|&index| reason == Reason::Malformed && pieces[index].hints.len() < 60) {
            Some(index) => pieces[index].hints.push(Hint::None),
            None => return Err(reason),
        }
    }
}

/// For a statement with one inequality over a range.
pub fn cover(statement: &str, pieces: Vec<Piece>) -> Verdict {
    let source = format!("claim c: {statement}");
    padded(pieces, |pieces| certificate(&source, vec![], Conclusion::Holds(vec![Argument::Cover(pieces)])))
}

/// For a statement with one inequality and one constant that needs pieces.
pub fn with_constant(statement: &str, pieces: Vec<Piece>, constant: impl Fn(Vec<Piece>) -> Constant) -> Verdict {
    padded(pieces, |pieces| certificate(&format!("claim c: {statement}"), vec![constant(pieces)], by_values(1)))
}

pub fn integral(statement: &str, pieces: Vec<Piece>) -> Verdict {
    with_constant(statement, pieces, |pieces| Constant::Integral { reversed: false, pieces })
}

pub fn refutation(statement: &str, witness: Witness) -> Verdict {
    verdict(&certificate(&format!("claim c: {statement}"), vec![], Conclusion::Fails { inequality: 0, witness }))
}
