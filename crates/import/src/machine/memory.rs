//! Memory, as objects whose cells hold terms. Reading part of a cell, as a union does, works on its bits.

use super::value::{Value, refuse};
use crate::format::{Format, two_to};
use crate::ir::Type;
use crate::symbolic::{Flow, Path, Stop, Sum};
use std::collections::BTreeMap;

const MAX_TABLE_ENTRIES: usize = 1 << 16;
/// Larger objects can be declared, but not filled or copied whole.
const MAX_BYTES: u64 = 1 << 20;

#[derive(Clone)]
struct Cell {
    size: u64,
    value: Value,
}

#[derive(Default)]
pub struct Object {
    size: u64,
    /// By their offsets. They do not overlap.
    cells: BTreeMap<u64, Cell>,
    /// The variable that it is in the source.
    pub name: Option<String>,
    /// Why a part that has not been written cannot be read.
    pub secret: Option<String>,
    /// Why it cannot be written.
    pub seal: Option<String>,
}

impl Object {
    pub fn new(size: u64) -> Self {
        Self { size, ..Self::default() }
    }

    /// The least and the greatest offset, once an access is known to stay inside.
    fn check(&self, path: &mut Path, offset: &Sum, size: u64) -> Flow<[u64; 2]> {
        if let Some(secret) = self.secret.as_ref().filter(|_| !offset.terms.is_empty()) {
            return refuse(secret);
        } else if size > MAX_BYTES {
            return refuse("so large an object");
        } else if size > self.size || path.is_below(offset, 0)? || !path.is_below(offset, self.size - size + 1)? {
            return Err(Stop::Undefined("it goes past the end of an array".into()));
        }
        Ok(path.range(offset).map(|end| end.to_f64() as u64))
    }

    fn pinned(&self, path: &mut Path, offset: &Sum, size: u64) -> Flow<u64> {
        self.check(path, offset, size)?;
        Ok(path.pin(offset, "an index")?.to_f64() as u64)
    }

    /// The cells in a run of bytes, cut to it.
    fn within(&self, path: &mut Path, start: u64, end: u64) -> Flow<Vec<(u64, Cell)>> {
        let overlapping = self.cells.range(..end).rev().take_while(|(offset, cell)| *offset + cell.size > start);
        let mut found = Vec::new();
        for (&offset, cell) in overlapping.filter(|_| start < end) {
            let (from, to) = (offset.max(start), (offset + cell.size).min(end));
            let value = match to - from == cell.size {
                true => cell.value.clone(),
                false => {
                    let bits = bits_of(path, cell)?;
                    Value::Integer(path.shifted_down(&bits, 8 * (from - offset) as u32))
                }
            };
            found.push((from, Cell { size: to - from, value }));
        }
        Ok(found)
    }

    fn clear(&mut self, path: &mut Path, start: u64, end: u64) -> Flow<()> {
        self.seal.as_ref().map_or(Ok(()), refuse)?;
        let overlapping = self.cells.range(..end).rev().take_while(|(offset, cell)| *offset + cell.size > start);
        let spans: Vec<_> = overlapping.map(|(&offset, cell)| (offset, offset + cell.size)).collect();
        for (from, to) in spans {
            let kept = [self.within(path, from, start)?, self.within(path, end, to)?].concat();
            self.cells.remove(&from);
            self.cells.extend(kept);
        }
        Ok(())
    }

    pub fn store(&mut self, path: &mut Path, offset: &Sum, kind: &Type, value: &Value) -> Flow<()> {
        let start = self.pinned(path, offset, kind.size())?;
        self.clear(path, start, start + kind.size())?;
        match value {
            Value::Unset => {}
            Value::Aggregate(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let Some(part_kind) = kind.part(index) else { return refuse("a value of the wrong type") };
                    self.store(path, &Sum::number(start + kind.offset(index)), part_kind, part)?;
                }
            }
            _ => _ = self.cells.insert(start, Cell { size: kind.size(), value: value.clone() }),
        }
        Ok(())
    }

    /// The bytes of a `memcpy`, as an object.
    pub fn extract(&self, path: &mut Path, offset: &Sum, size: u64) -> Flow<Self> {
        let mut copy = Self { secret: self.secret.clone(), ..Self::new(size) };
        // A row of a table is copied word by word, so that its index need not be pinned.
        let word =
            if size.is_multiple_of(8) && path.graph.unit_of_sum(offset).numer().is_divisible_u(8) { 8 } else { 4 };
        if offset.as_number().is_none() && size.is_multiple_of(word) {
            for start in (0..size).step_by(word as usize) {
                let value = self.load(path, &offset.offset(start), &Type::Integer(8 * word as u32))?;
                copy.cells.insert(start, Cell { size: word, value });
            }
            return Ok(copy);
        }
        let start = self.pinned(path, offset, size)?;
        copy.cells.extend(self.within(path, start, start + size)?.into_iter().map(|(at, cell)| (at - start, cell)));
        Ok(copy)
    }

    pub fn insert(&mut self, path: &mut Path, offset: &Sum, bytes: Self) -> Flow<()> {
        let start = self.pinned(path, offset, bytes.size)?;
        self.clear(path, start, start + bytes.size)?;
        self.cells.extend(bytes.cells.into_iter().map(|(at, cell)| (start + at, cell)));
        self.secret = self.secret.take().or(bytes.secret);
        Ok(())
    }

    /// The bytes of a `memset`.
    pub fn filled(size: u64, byte: &Sum) -> Flow<Self> {
        if size > MAX_BYTES {
            return refuse("so large an object");
        }
        let cells = (0..size).map(|at| (at, Cell { size: 1, value: Value::Integer(byte.clone()) }));
        Ok(Self { cells: cells.collect(), ..Self::new(size) })
    }

    pub fn load(&self, path: &mut Path, offset: &Sum, kind: &Type) -> Flow<Value> {
        let [first, last] = self.check(path, offset, kind.size())?;
        if kind.is_aggregate() {
            let parts = (0..).map_while(|index| Some((kind.part(index)?, offset.offset(kind.offset(index)))));
            return Ok(Value::Aggregate(parts.map(|(part, at)| self.load(path, &at, part)).collect::<Flow<_>>()?));
        } else if first < last
            && let Some(entry) = self.look_up(path, offset, [first, last], kind)?
        {
            return Ok(entry);
        }
        let start = self.pinned(path, offset, kind.size())?;
        self.read(path, start, kind)
    }

    /// An entry of a table, if all that the offset reaches are constants.
    fn look_up(&self, path: &mut Path, offset: &Sum, [first, last]: [u64; 2], kind: &Type) -> Flow<Option<Value>> {
        path.settle(offset)?;
        let stride = path.graph.unit_of_sum(&offset.without_constant());
        let (mut integers, mut floats) = (Vec::new(), Vec::new());
        for start in (first..=last).step_by((stride.to_f64() as usize).max(1)) {
            match self.read(path, start, kind)? {
                _ if integers.len() + floats.len() >= MAX_TABLE_ENTRIES => return refuse("so large a table"),
                Value::Integer(entry) if entry.terms.is_empty() => integers.push(entry.constant),
                Value::Float(id) if path.graph.as_constant(id).is_some() => floats.extend(path.graph.as_constant(id)),
                _ => return Ok(None),
            }
        }
        let index = path.graph.of_sum(&offset.minus(&Sum::number(first)).over(&stride));
        Ok(Some(match kind {
            Type::Float(format) => Value::Float(path.float_table(*format, index, &floats)?),
            _ => Value::Integer(path.table(index, integers)),
        }))
    }

    fn read(&self, path: &mut Path, start: u64, kind: &Type) -> Flow<Value> {
        let cells = self.within(path, start, start + kind.size())?;
        if cells.iter().map(|(_, cell)| cell.size).sum::<u64>() < kind.size() {
            return self.secret.as_ref().map_or(Ok(Value::Unset), refuse);
        }
        match (&cells[..], kind) {
            ([(_, Cell { value: value @ Value::Float(_), .. })], Type::Float(_))
            | ([(_, Cell { value: value @ Value::Integer(_), .. })], Type::Integer(_))
            | ([(_, Cell { value, .. })], Type::Pointer) => return Ok(value.clone()),
            _ => {}
        }
        let mut total = Sum::default();
        for (offset, cell) in &cells {
            let bits = bits_of(path, cell)?;
            total =
                total.plus_multiple(&path.unsigned(&bits, 8 * cell.size as u32), &two_to(8 * (offset - start) as i32));
        }
        Ok(if let Type::Float(format) = kind {
            Value::Float(path.decode(*format, &total)?)
        } else {
            Value::Integer(total)
        })
    }
}

fn bits_of(path: &mut Path, cell: &Cell) -> Flow<Sum> {
    match cell.value {
        Value::Float(id) => Ok(path.encode(if cell.size == 4 { Format::F32 } else { Format::F64 }, id)),
        _ => cell.value.integer(),
    }
}

/// The same bytes as another type.
pub fn reinterpret(path: &mut Path, value: &Value, from: &Type, to: &Type) -> Flow<Value> {
    let mut object = Object::new(from.size());
    object.store(path, &Sum::default(), from, value)?;
    object.load(path, &Sum::default(), to)
}
