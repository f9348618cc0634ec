//! Types, and their layout on a 64-bit machine.

use super::tokens::{Cursor, Token};
use crate::format::Format;
use std::collections::HashMap;

const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Integer(u32),
    Float(Format),
    Pointer,
    /// A vector too, since it has the same layout.
    Array(u64, Box<Type>),
    Struct {
        fields: Vec<Type>,
        is_packed: bool,
    },
    /// `void`, or a format that is not supported.
    Other(String),
}

/// The tokens of each named type.
pub type NamedTypes = HashMap<String, Vec<Token>>;

impl Type {
    fn named(word: &str) -> Option<Self> {
        Some(match word {
            "float" => Self::Float(Format::F32),
            "double" => Self::Float(Format::F64),
            "ptr" => Self::Pointer,
            "void" | "half" | "bfloat" | "x86_fp80" | "fp128" | "ppc_fp128" | "metadata" => Self::Other(word.into()),
            _ => Self::Integer(word.strip_prefix('i')?.parse().ok().filter(|width| (1..=128).contains(width))?),
        })
    }

    /// Passes the attributes before a type, and reads it.
    pub fn parse(cursor: &mut Cursor, names: &NamedTypes) -> Option<Self> {
        while cursor.sees('(') || cursor.peek_word().is_some_and(|word| Self::named(word).is_none()) {
            cursor.skip()?;
        }
        Self::nested(cursor, names, 0)
    }

    fn nested(cursor: &mut Cursor, names: &NamedTypes, depth: usize) -> Option<Self> {
        let inner = |cursor: &mut Cursor| Self::nested(cursor, names, depth + 1);
        let mut found = match cursor.take().filter(|_| depth < MAX_DEPTH)? {
            Token::Word(word) => Self::named(word)?,
            Token::Local(_) if cursor.sees('*') => Self::Pointer,
            Token::Local(name) => inner(&mut Cursor(names.get(name)?))?,
            Token::Symbol('{') => Self::Struct { fields: cursor.list('}', inner)?, is_packed: false },
            Token::Symbol('<') if cursor.eats('{') => {
                let fields = cursor.list('}', inner)?;
                cursor.expect('>')?;
                Self::Struct { fields, is_packed: true }
            }
            Token::Symbol('[' | '<') => {
                let count = cursor.word()?.parse().ok()?;
                cursor.word()?;
                let element = inner(cursor)?;
                cursor.take()?;
                Self::Array(count, Box::new(element))
            }
            _ => return None,
        };
        loop {
            if cursor.eats('*') {
                found = Self::Pointer;
            } else if cursor.sees('(') {
                // The parameters of a function type, which a call repeats.
                cursor.skip()?;
            } else {
                return Some(found);
            }
        }
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Integer(width) => u64::from(width.div_ceil(8)),
            Self::Float(format) => u64::from(format.width() / 8),
            Self::Pointer => 8,
            Self::Array(count, element) => count.saturating_mul(element.stride()),
            Self::Struct { fields, .. } => self.offset(fields.len()).next_multiple_of(self.alignment()),
            Self::Other(name) if name == "half" || name == "bfloat" => 2,
            Self::Other(_) => 16,
        }
        .min(1 << 40)
    }

    /// From one element of an array to the next.
    pub fn stride(&self) -> u64 {
        self.size().next_multiple_of(self.alignment())
    }

    fn alignment(&self) -> u64 {
        match self {
            Self::Array(_, element) => element.alignment(),
            Self::Struct { is_packed: true, .. } => 1,
            Self::Struct { fields, .. } => fields.iter().map(Self::alignment).max().unwrap_or(1),
            _ => self.size().next_power_of_two(),
        }
    }

    /// The type of a field or an element.
    pub fn part(&self, index: usize) -> Option<&Self> {
        match self {
            Self::Array(count, element) if (index as u64) < *count => Some(element),
            Self::Struct { fields, .. } => fields.get(index),
            _ => None,
        }
    }

    /// Where a field or an element starts.
    pub fn offset(&self, index: usize) -> u64 {
        match self {
            Self::Array(_, element) => element.stride() * index as u64,
            Self::Struct { fields, is_packed } => {
                let aligned =
                    |end: u64, field: &Self| end.next_multiple_of(if *is_packed { 1 } else { field.alignment() });
                let end = fields.iter().take(index).fold(0, |end, field| aligned(end, field) + field.stride());
                fields.get(index).map_or(end, |field| aligned(end, field))
            }
            _ => 0,
        }
    }

    pub fn is_aggregate(&self) -> bool {
        matches!(self, Self::Array(..) | Self::Struct { .. })
    }
}
