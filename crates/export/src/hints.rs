//! What the export takes from a certificate's covers and witnesses. The models are found anew, for Coq's rules.

use numcert_cert_format::evidence::{Argument, Chart, Conclusion, Constant, Piece, Point, Proof};
use rug::{Integer, integer::Order};

#[derive(Default)]
pub struct Hints<'a> {
    /// The points where a quotient may be 0/0.
    pub anchors: Vec<&'a Point>,
    /// The points where a maximum is nearly reached.
    pub peaks: Vec<&'a Point>,
    /// The highest precision.
    pub bits: u32,
}

impl<'a> Hints<'a> {
    pub fn of(proof: &'a Proof) -> Self {
        let mut hints = Self::default();
        for constant in &proof.constants {
            match constant {
                Constant::Maximum { witness, pieces } => {
                    hints.peaks.extend(witness.points.first());
                    hints.bits = hints.bits.max(witness.bits);
                    hints.read(pieces);
                }
                Constant::Supremum { witness, .. } => hints.peaks.extend(witness.points.first()),
                Constant::Capped { witness, .. } => hints.peaks.extend(witness.points.first()),
                Constant::Integral { pieces, .. } => hints.read(pieces),
                _ => {}
            }
        }
        match &proof.conclusion {
            Conclusion::Enclosed { bits, .. } => hints.bits = hints.bits.max(*bits),
            Conclusion::Holds(arguments) => {
                for argument in arguments {
                    match argument {
                        Argument::Cover(pieces) => hints.read(pieces),
                        Argument::Values { bits } => hints.bits = hints.bits.max(*bits),
                        _ => {}
                    }
                }
            }
            Conclusion::Fails { .. } => {}
        }
        hints
    }

    fn read(&mut self, pieces: &'a [Piece]) {
        for (index, piece) in pieces.iter().enumerate() {
            self.bits = self.bits.max(piece.bits);
            match &piece.chart {
                Chart::Plain => {}
                Chart::Around(point) => self.anchors.push(point),
                Chart::From { .. } | Chart::Fine { .. } => {
                    self.anchors.extend(pieces[index.saturating_sub(1)..=index].iter().map(|piece| &piece.end));
                }
            }
        }
    }
}

/// An integer of the evidence, which is in two's complement.
pub fn integer(bytes: &[u8]) -> Integer {
    let unsigned = Integer::from_digits(bytes, Order::Lsf);
    let is_negative = bytes.last().is_some_and(|&highest| highest >= 0x80);
    if is_negative { unsigned - (Integer::from(1) << (8 * bytes.len())) } else { unsigned }
}
