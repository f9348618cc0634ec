//! Registers and constants.

use super::tokens::{Cursor, Token};
use super::types::{NamedTypes, Type};
use rug::Integer;

#[derive(Clone, Debug)]
pub enum Operand {
    Local(String),
    Global(String),
    Integer(Integer),
    Float(f64),
    Zero,
    Undefined,
    Aggregate(Vec<Typed>),
    Bytes(Vec<u8>),
    /// `getelementptr`: the type that is pointed to, the pointer, and the indices.
    Element(Type, Vec<Typed>),
}

#[derive(Clone, Debug)]
pub struct Typed {
    pub kind: Type,
    pub operand: Operand,
}

const CONSTANT_WORDS: [&str; 10] =
    ["true", "false", "null", "zeroinitializer", "undef", "poison", "c", "bitcast", "getelementptr", "inttoptr"];

impl Typed {
    pub fn parse(cursor: &mut Cursor, names: &NamedTypes) -> Option<Self> {
        let kind = Type::parse(cursor, names)?;
        Self::of_type(cursor, &kind, names)
    }

    pub fn of_type(cursor: &mut Cursor, kind: &Type, names: &NamedTypes) -> Option<Self> {
        skip_attributes(cursor)?;
        let typed = |cursor: &mut Cursor| Self::parse(cursor, names);
        let operand = match cursor.take()? {
            Token::Local(name) => Operand::Local(name.clone()),
            Token::Global(name) => Operand::Global(name.clone()),
            Token::Symbol('[') => Operand::Aggregate(cursor.list(']', typed)?),
            Token::Symbol('{') => Operand::Aggregate(cursor.list('}', typed)?),
            Token::Symbol('<') if cursor.eats('{') => {
                let fields = cursor.list('}', typed)?;
                cursor.expect('>')?;
                Operand::Aggregate(fields)
            }
            Token::Symbol('<') => Operand::Aggregate(cursor.list('>', typed)?),
            Token::Word(word) => from_word(word, cursor, kind, names)?,
            _ => return None,
        };
        Some(Self { kind: kind.clone(), operand })
    }
}

fn skip_attributes(cursor: &mut Cursor) -> Option<()> {
    let is_attribute = |word: &&str| word.starts_with(char::is_alphabetic) && !CONSTANT_WORDS.contains(word);
    while let Some(word) = cursor.peek_word().filter(is_attribute) {
        cursor.take();
        if word == "align" || cursor.sees('(') {
            cursor.skip()?;
        }
    }
    Some(())
}

fn from_word(word: &str, cursor: &mut Cursor, kind: &Type, names: &NamedTypes) -> Option<Operand> {
    Some(match (word, kind) {
        ("true", _) => Operand::Integer(1.into()),
        ("false" | "null" | "zeroinitializer", _) => Operand::Zero,
        ("undef" | "poison", _) | (_, Type::Other(_)) => Operand::Undefined,
        ("c", _) => match cursor.take()? {
            Token::Text(bytes) => Operand::Bytes(bytes.clone()),
            _ => return None,
        },
        ("bitcast" | "inttoptr", Type::Pointer) => {
            cursor.expect('(')?;
            let inner = Typed::parse(cursor, names)?;
            Type::parse(cursor, names)?;
            cursor.expect(')')?;
            inner.operand
        }
        ("getelementptr", _) => {
            while cursor.word().is_some() {}
            cursor.expect('(')?;
            let pointee = Type::parse(cursor, names)?;
            cursor.expect(',')?;
            Operand::Element(pointee, cursor.list(')', |cursor| Typed::parse(cursor, names))?)
        }
        // A single is written as the double with its value.
        (_, Type::Float(_)) => Operand::Float(match word.strip_prefix("0x") {
            Some(bits) => f64::from_bits(u64::from_str_radix(bits, 16).ok()?),
            None => word.parse().ok()?,
        }),
        _ => Operand::Integer(word.parse().ok()?),
    })
}
