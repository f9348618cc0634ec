//! Operations on floats, and conversions to and from integers.

use super::graph::{Node, Op};
use super::path::{Flow, Path, Stop};
use super::sum::{Id, Sum};
use crate::format::{Format, exact, two_to};
use std::cmp::Ordering;

impl Path<'_> {
    /// A constant in place of a float that has one value.
    pub fn float(&mut self, node: Node) -> Id {
        let id = self.graph.add(node);
        let floats = self.floats(id);
        let is_one_value = floats.span[0] == floats.span[1] && !floats.may_be_undefined && !floats.may_be_negative_zero;
        // Adding 0 leaves no sign on a zero.
        if is_one_value { self.graph.constant(floats.span[0] + 0.0) } else { id }
    }

    pub fn apply(&mut self, format: Format, op: Op, operands: &[Id]) -> Id {
        let constants: Option<Vec<_>> = operands.iter().map(|&id| self.graph.as_constant(id)).collect();
        if let Some(constants) = constants {
            return self.graph.constant(op.apply(format, &constants));
        }
        let (first, is_positive) = (operands[0], self.floats(operands[0]).span[0] >= 0.0);
        let adds_nothing = operands.get(1).and_then(|&id| self.graph.as_constant(id)) == Some(0.0);
        match (op, self.graph.node(first).clone()) {
            (Op::Add | Op::Sub, _) if adds_nothing && !self.floats(first).may_be_negative_zero => first,
            (Op::Neg, Node::Float(_, Op::Neg, inner)) => inner[0],
            (Op::Abs, _) if is_positive && !self.floats(first).may_be_negative_zero => first,
            (Op::Abs, _) if self.floats(first).span[1] < 0.0 => self.apply(format, Op::Neg, operands),
            (Op::Floor | Op::Ceil | Op::Rint, Node::Float(_, Op::Floor | Op::Ceil | Op::Rint, _)) => first,
            (Op::Round, _) if self.graph.format(first) <= Some(format) => first,
            _ => self.float(Node::Float(format, op, operands.to_vec())),
        }
    }

    fn is_nan(&self, float: Id) -> bool {
        self.graph.as_constant(float).is_some_and(f64::is_nan)
    }

    /// Whether neither is NaN.
    pub fn are_ordered(&mut self, a: Id, b: Id) -> bool {
        for float in [a, b] {
            if self.graph.as_constant(float).is_none() {
                self.inspect(float);
            }
        }
        !self.is_nan(a) && !self.is_nan(b)
    }

    /// False for a NaN.
    pub fn is_float_less(&mut self, a: Id, b: Id) -> Flow<bool> {
        if !self.are_ordered(a, b) || a == b {
            return Ok(false);
        }
        match [a, b].map(|float| self.graph.as_constant(float)) {
            [Some(a), Some(b)] => Ok(a < b),
            [Some(a), _] if a.is_infinite() => Ok(a < 0.0),
            [_, Some(b)] if b.is_infinite() => Ok(b > 0.0),
            _ => self.decide([a, b]),
        }
    }

    pub fn compare_with(&mut self, float: Id, constant: f64, order: Ordering) -> Flow<bool> {
        let constant = self.graph.constant(constant);
        if order.is_lt() { self.is_float_less(float, constant) } else { self.is_float_less(constant, float) }
    }

    pub fn truncate(&mut self, format: Format, float: Id) -> Flow<Id> {
        let op = if self.compare_with(float, 0.0, Ordering::Less)? { Op::Ceil } else { Op::Floor };
        Ok(self.apply(format, op, &[float]))
    }

    /// `fmod`, whose result has the sign of the dividend.
    pub fn remainder(&mut self, format: Format, dividend: Id, divisor: Id) -> Flow<Id> {
        if self.graph.as_constant(divisor).is_some_and(f64::is_infinite) {
            return Ok(dividend);
        }
        let is_negative = self.has_sign_bit(format, dividend)?;
        let sizes = [dividend, divisor].map(|float| self.apply(format, Op::Abs, &[float]));
        let rest = self.apply(format, Op::Rem, &sizes);
        Ok(if is_negative { self.apply(format, Op::Neg, &[rest]) } else { rest })
    }

    pub fn has_sign_bit(&mut self, format: Format, float: Id) -> Flow<bool> {
        let bits = self.encode(format, float);
        Ok(!self.is_below(&bits, two_to(format.width() as i32 - 1))?)
    }

    /// To the nearest integer, with ties away from 0.
    pub fn round_away(&mut self, format: Format, float: Id) -> Flow<Id> {
        // The float below 1/2 carries a tie over, and nothing less.
        let almost_half = self.graph.constant(format.step(0.5, -1));
        let op = if self.compare_with(float, 0.0, Ordering::Less)? { Op::Sub } else { Op::Add };
        let moved = self.apply(format, op, &[float, almost_half]);
        self.truncate(format, moved)
    }

    /// Towards 0. Past the integers of the type, it stays at their end if it `saturates`, and else is undefined.
    pub fn integer_of(&mut self, float: Id, width: u32, is_signed: bool, saturates: bool) -> Flow<Sum> {
        let end = two_to(width as i32 - i32::from(is_signed));
        let least = if is_signed { -end.clone() } else { 0.into() };
        let whole = self.truncate(self.graph.format(float).unwrap_or(Format::F64), float)?;
        let outside = if self.is_nan(whole) {
            0.into()
        } else if self.compare_with(whole, least.to_f64(), Ordering::Less)? {
            least
        } else if !self.compare_with(whole, end.to_f64(), Ordering::Less)? {
            end - 1
        } else {
            return Ok(self
                .graph
                .as_constant(whole)
                .map_or_else(|| self.folded(Sum::atom(whole)), |it| Sum::number(exact(it))));
        };
        if saturates {
            Ok(Sum::number(outside))
        } else {
            Err(Stop::Undefined("a conversion to an integer overflows".into()))
        }
    }

    pub fn float_of(&mut self, format: Format, integer: &Sum) -> Flow<Id> {
        let integer = self.folded(integer.clone());
        if let Some(number) = integer.as_number() {
            return Ok(self.graph.constant(format.nearest(number)));
        }
        self.settle(&integer)?;
        let is_short =
            self.range(&integer).iter().all(|end| end.clone().abs() <= two_to(format.fraction_bits() as i32));
        let id = self.graph.of_sum(&integer);
        if is_short && self.graph.format(id).is_some_and(|own| own <= format) && !self.floats(id).may_be_negative_zero {
            return Ok(id);
        }
        Ok(self.float(Node::Float(format, if is_short { Op::Exact } else { Op::Round }, vec![id])))
    }

    /// `scalbn`
    pub fn scale(&mut self, format: Format, float: Id, exponent: &Sum) -> Flow<Id> {
        self.settle(exponent)?;
        self.inspect(float);
        let exponent = self.graph.of_sum(exponent);
        let scaled = self.graph.add(Node::Scaled(float, exponent));
        Ok(self.float(Node::Float(format, Op::Round, vec![scaled])))
    }
}
