//! What a register or a cell of memory holds.

use crate::symbolic::{Flow, Id, Stop, Sum};
use rug::Rational;

/// Objects lie this many bits apart, for code that compares or subtracts pointers.
const OBJECT_BITS: u32 = 44;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Only its low bits count: as many as its type has.
    Integer(Sum),
    Float(Id),
    /// Object 0 is that of the null pointer.
    Pointer {
        object: usize,
        offset: Sum,
    },
    Aggregate(Vec<Value>),
    Unset,
}

pub fn refuse<T>(what: impl Into<String>) -> Flow<T> {
    Err(Stop::Refused(what.into()))
}

impl Value {
    pub fn truth(holds: bool) -> Self {
        Self::Integer(Sum::number(u8::from(holds)))
    }

    fn misused<T>(&self) -> Flow<T> {
        refuse(match self {
            Self::Unset => "a value that was never set",
            Self::Aggregate(_) => "an operation on a vector",
            _ => "a value that is used as another type",
        })
    }

    pub fn integer(&self) -> Flow<Sum> {
        match self {
            Self::Integer(sum) => Ok(sum.clone()),
            Self::Pointer { object, offset } => Ok(offset.offset(Rational::from(*object) << OBJECT_BITS)),
            _ => self.misused(),
        }
    }

    pub fn float(&self) -> Flow<Id> {
        if let Self::Float(id) = self { Ok(*id) } else { self.misused() }
    }

    pub fn pointer(&self) -> Flow<(usize, Sum)> {
        match self {
            Self::Pointer { object, offset } => Ok((*object, offset.clone())),
            Self::Integer(address) => match address.as_number().and_then(|address| address.numer().to_u64()) {
                Some(address) => Ok(((address >> OBJECT_BITS) as usize, Sum::number(address % (1 << OBJECT_BITS)))),
                None => refuse("a pointer that is made from an integer"),
            },
            _ => self.misused(),
        }
    }
}
