//! The version that a certificate is written with. No verdict depends on it.

use crate::claims::Claims;
use crate::evidence::{Argument, Certificate, Chart, Conclusion, Constant, Method, Piece, Proof, Witness};

#[doc(hidden)]
impl Certificate {
    /// The oldest version that has all of its syntax and evidence, so that an older checker goes on reading it.
    pub fn version(&self) -> u8 {
        let claims = Claims::parse(&self.statements);
        let of_items = claims.iter().flat_map(Claims::items).map(|item| item.version);
        let mut proofs = self.proofs.iter().filter_map(|bytes| Proof::decode(bytes, &mut { 1 << 30 }).ok());
        let of_proofs = if proofs.all(|proof| is_old_proof(&proof)) { 1 } else { 2 };
        of_items.fold(of_proofs, u8::max)
    }
}

fn is_old_proof(proof: &Proof) -> bool {
    let is_old = match &proof.conclusion {
        Conclusion::Enclosed { .. } => true,
        Conclusion::Holds(arguments) => arguments.iter().all(is_old_argument),
        Conclusion::Fails { witness, .. } => is_old_witness(witness),
    };
    is_old && proof.constants.iter().all(is_old_constant)
}

fn is_old_argument(argument: &Argument) -> bool {
    match argument {
        Argument::Values { .. } | Argument::Identities { .. } => true,
        Argument::Cover(pieces) => are_old_pieces(pieces),
        _ => false,
    }
}

fn is_old_constant(constant: &Constant) -> bool {
    match constant {
        Constant::Unused | Constant::Ode { .. } => true,
        Constant::Maximum { witness, pieces } => is_old_witness(witness) && are_old_pieces(pieces),
        Constant::Integral { pieces, .. } => are_old_pieces(pieces),
        Constant::Zeros(zeros) => {
            are_old_pieces(&zeros.pieces) && zeros.ball.iter().all(|ball| is_old_witness(&ball.centre))
        }
        Constant::Solve { ball, .. } => is_old_witness(&ball.centre),
        _ => false,
    }
}

fn is_old_witness(witness: &Witness) -> bool {
    witness.method != Method::OneSided
}

fn are_old_pieces(pieces: &[Piece]) -> bool {
    !pieces.iter().any(|piece| matches!(piece.chart, Chart::Fine { .. }))
}
