//! The evidence, as the types of the Coq library have it.

use crate::numeric::{Erfc, Model};
use crate::term::Id;

/// `proposition` of `coq/Test.v`.
#[derive(Clone, Debug, PartialEq)]
pub enum Proposition {
    AtMost(Id, Id),
    Below(Id, Id),
    Equal(Id, Id),
    Apart(Id, Id),
    Domain(Id),
    /// An integral, and some terms in its integrand whose `Domain` holds on all of its range.
    Throughout(Id, Vec<Id>),
}

impl Proposition {
    /// The terms that need models.
    pub fn terms(&self) -> Vec<Id> {
        match *self {
            Self::AtMost(a, b) | Self::Below(a, b) | Self::Equal(a, b) | Self::Apart(a, b) => vec![a, b],
            Self::Domain(id) | Self::Throughout(id, _) => vec![id],
        }
    }

    pub fn map(&self, mut f: impl FnMut(Id) -> Id) -> Self {
        match *self {
            Self::AtMost(a, b) => Self::AtMost(f(a), f(b)),
            Self::Below(a, b) => Self::Below(f(a), f(b)),
            Self::Equal(a, b) => Self::Equal(f(a), f(b)),
            Self::Apart(a, b) => Self::Apart(f(a), f(b)),
            Self::Domain(id) => Self::Domain(f(id)),
            Self::Throughout(..) => self.clone(),
        }
    }
}

/// `step` of `coq/Step.v`, and `ByPieces` of `coq/Integral.v`.
pub enum Step {
    /// A constructor that takes some terms and then some models.
    Rule {
        name: &'static str,
        operands: Vec<Id>,
        models: Vec<Model>,
    },
    Greater {
        name: &'static str,
        operands: Vec<Id>,
        is_first: bool,
        squares: Model,
    },
    Erfc(Id, Box<Erfc>),
    /// The integrand and the ends, and each piece with its start.
    Integral([Id; 3], Vec<(Id, Vec<Step>)>),
}

/// `limit` of `coq/Limit.v`.
pub struct Limit {
    pub operands: [Id; 2],
    pub deflations: [Vec<Model>; 2],
    /// The squares and the guess.
    pub quotient: [Model; 2],
}

/// `piece` of `coq/Cover.v`.
pub struct Piece {
    pub is_backward: bool,
    pub regular: Vec<Step>,
    pub limits: Vec<Limit>,
    pub later: Vec<Step>,
    pub floors: Vec<Vec<Model>>,
}

pub struct Constants {
    pub bits: u32,
    pub steps: Vec<Step>,
}

pub struct Cover {
    pub constants: Constants,
    /// Each with its start.
    pub pieces: Vec<(Id, Piece)>,
}
