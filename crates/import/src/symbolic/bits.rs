//! From a float to its bits, and back.
//!
//! With `f` bits of fraction, the bits of `m*2^e` are `2^f*(e + bias - 1 + m)` and the sign. That holds for a subnormal
//! too, with the least `e`.

use super::graph::{Node, Op};
use super::path::{Flow, Path, Stop};
use super::sum::{Id, Sum};
use crate::format::{Format, logb, two_to};
use rug::Rational;
use std::cmp::Ordering;

impl Path<'_> {
    pub fn encode(&mut self, format: Format, float: Id) -> Sum {
        if let Some(value) = self.graph.as_constant(float) {
            return Sum::number(format.encode(value));
        }
        self.inspect(float);
        let size = self.apply(format, Op::Abs, &[float]);
        let is_normal = self.floats(size).span[0] >= format.least_normal();
        let exponent = self.atom(Node::Exponent { format, size, is_normal });
        let exponent_id = self.graph.of_sum(&exponent);
        let significand = self.atom(Node::Significand { format, size, exponent: exponent_id });
        let unsigned =
            exponent.plus(&significand).offset(format.bias() - 1).times(two_to(format.fraction_bits() as i32));
        let bits = unsigned.plus_multiple(&self.atom(Node::Sign(float)), &two_to(format.width() as i32 - 1));
        self.encoded.insert((format, unsigned), size);
        self.encoded.insert((format, bits.clone()), float);
        bits
    }

    pub fn decode(&mut self, format: Format, bits: &Sum) -> Flow<Id> {
        let decoded = |bits: &Rational| format.decode(bits.numer().to_u64_wrapping());
        let unsigned = self.unsigned(bits, format.width());
        if let Some(number) = unsigned.as_number() {
            return Ok(self.graph.constant(decoded(number)));
        } else if let Some(&float) = self.encoded.get(&(format, unsigned.clone())) {
            return Ok(float);
        } else if let Some(lookup) = self.as_lookup(&unsigned).filter(|lookup| lookup.rest.terms.is_empty()) {
            return self.float_table(format, lookup.index, &lookup.entries.iter().map(decoded).collect::<Vec<_>>());
        }
        self.settle(&unsigned)?;
        self.settle_subnormals(&unsigned)?;
        // Whole turns of `2^width` are left out here, and counted with the sign.
        let bits = self.without_turns(bits, format.width());
        let top = self.shifted_down(&bits, format.fraction_bits());
        let fraction = bits.times(two_to(-(format.fraction_bits() as i32))).minus(&top);
        let exponent_bits = format.width() - 1 - format.fraction_bits();
        let signs = self.shifted_down(&top, exponent_bits);
        let signs = self.pin(&signs, "the sign of a float")?;
        let biased = top.offset(-signs.clone() * two_to(exponent_bits as i32));
        let size = if self.is_below(&biased, 1)? {
            self.scaled(format, &fraction, Sum::number(1 - format.bias()))
        } else if self.is_below(&biased, 2 * format.bias() + 1)? {
            self.scaled(format, &fraction.offset(1), biased.offset(-format.bias()))
        } else {
            return Err(Stop::Undefined("it makes the bits of an infinity or a NaN".into()));
        };
        Ok(if signs.numer().is_odd() { self.apply(format, Op::Neg, &[size]) } else { size })
    }

    /// A sum with the same low bits, and with no term that only adds multiples of `2^width`.
    fn without_turns(&self, sum: &Sum, width: u32) -> Sum {
        let mut kept = sum.clone();
        kept.terms.retain(|&id, coefficient| !((coefficient.clone() * self.graph.unit(id)) >> width).is_integer());
        kept
    }

    fn settle_subnormals(&mut self, sum: &Sum) -> Flow<()> {
        for node in self.parts(sum) {
            if let Node::Significand { format, size, .. } | Node::Exponent { format, size, .. } = node {
                self.compare_with(size, format.least_normal(), Ordering::Less)?;
            }
        }
        Ok(())
    }

    /// `factor*2^exponent`, which is known to be a float.
    fn scaled(&mut self, format: Format, factor: &Sum, mut exponent: Sum) -> Id {
        let mut factor = self.folded(factor.clone());
        if let Some(lookup) = self.as_lookup(&factor).filter(|lookup| lookup.rest.terms.is_empty()) {
            factor = self.table(lookup.index, lookup.entries);
        }
        let mut base = self.graph.of_sum(&factor);
        if let Some((id, coefficient)) = factor.as_term().filter(|term| *term.1 > 0)
            && let &Node::Significand { size, exponent: own, .. } = self.graph.node(id)
            && *coefficient == two_to(logb(coefficient.to_f64()))
        {
            (base, exponent) = (size, exponent.minus(&self.graph.as_sum(own)).offset(logb(coefficient.to_f64())));
        }
        let exponent = self.folded(exponent);
        if exponent == Sum::default() && self.graph.format(base).is_some_and(|own| own <= format) {
            return base;
        }
        let exponent = self.graph.of_sum(&exponent);
        let scaled = self.graph.add(Node::Scaled(base, exponent));
        self.float(Node::Float(format, Op::Exact, vec![scaled]))
    }
}
