//! Integer operations, as floors of sums.

use super::graph::{Logic, Node};
use super::path::{Flow, Path, Stop};
use super::ranges::known_bits;
use super::sum::Sum;
use crate::format::two_to;
use rug::{Integer, Rational};

impl Path<'_> {
    /// The terms that are integers with the floor of the constant, and the rest.
    fn whole_and_rest(&self, sum: &Sum) -> [Sum; 2] {
        let mut whole = Sum { terms: sum.terms.clone(), constant: sum.constant.clone().floor() };
        whole.terms.retain(|&id, coefficient| (coefficient.clone() * self.graph.unit(id)).is_integer());
        let rest = sum.minus(&whole);
        [whole, rest]
    }

    pub fn floor(&mut self, sum: &Sum) -> Sum {
        if let Some(lookup) = self.as_lookup(sum).filter(|lookup| self.graph.unit_of_sum(&lookup.rest).is_integer()) {
            let floors = lookup.entries.into_iter().map(Rational::floor).collect();
            return self.table(lookup.index, floors).plus(&lookup.rest);
        }
        let [whole, rest] = self.whole_and_rest(sum);
        for (part, outside) in [(&rest, &whole), (sum, &Sum::default())] {
            let [low, high] = self.range(part).map(Rational::floor);
            if low == high {
                return outside.offset(low);
            }
        }
        if let Some(inner) = self.without_inner_floor(&rest) {
            return self.floor(&inner).plus(&whole);
        }
        let operand = self.graph.of_sum(&rest);
        self.atom(Node::Floor(operand)).plus(&whole)
    }

    /// `floor((floor(a) + k)/n) = floor((a + k)/n)`, for integers `k` and `n > 0`.
    fn without_inner_floor(&self, sum: &Sum) -> Option<Sum> {
        sum.terms.iter().find_map(|(&id, coefficient)| {
            let &Node::Floor(operand) = self.graph.node(id) else { return None };
            let applies = *coefficient.numer() == 1 && self.graph.unit_of_sum(&sum.over(coefficient)).is_integer();
            applies.then(|| sum.plus_multiple(&self.graph.as_sum(operand).minus(&Sum::atom(id)), coefficient))
        })
    }

    pub fn shifted_down(&mut self, a: &Sum, places: u32) -> Sum {
        self.floor(&a.times(two_to(-(places as i32))))
    }

    /// The value of the low bits.
    pub fn unsigned(&mut self, a: &Sum, width: u32) -> Sum {
        let rest = a.plus_multiple(&self.shifted_down(a, width), &-two_to(width as i32));
        self.folded(rest)
    }

    pub fn signed(&mut self, a: &Sum, width: u32) -> Sum {
        let half = two_to(width as i32 - 1);
        self.unsigned(&a.offset(half.clone()), width).offset(-half)
    }

    pub fn read_as(&mut self, a: &Sum, width: u32, is_signed: bool) -> Sum {
        if is_signed { self.signed(a, width) } else { self.unsigned(a, width) }
    }

    pub fn multiply(&mut self, a: &Sum, b: &Sum) -> Sum {
        match (a.as_number(), b.as_number()) {
            (Some(factor), _) => b.times(factor),
            (_, Some(factor)) => a.times(factor),
            _ => {
                let [a, b] = [a, b].map(|factor| self.graph.of_sum(factor));
                self.atom(Node::Product(a, b))
            }
        }
    }

    /// The quotient, rounded towards 0.
    pub fn divide(&mut self, a: &Sum, b: &Sum) -> Flow<Sum> {
        let divisor = self.pin(b, "a divisor")?;
        if divisor == 0 {
            return Err(Stop::Undefined("an integer is divided by 0".into()));
        }
        let quotient = a.over(&divisor);
        Ok(if self.is_below(&quotient, 0)? { self.floor(&quotient.times(-1)).times(-1) } else { self.floor(&quotient) })
    }

    /// Each run of ones in the mask is a difference of two remainders.
    fn masked(&mut self, a: &Sum, mask: &Integer) -> Sum {
        let (mut total, mut from) = (Sum::default(), 0);
        while let Some(start) = mask.find_one(from) {
            from = mask.find_zero(start).unwrap_or(start + 1);
            let above = self.shifted_down(a, start);
            total = total.plus_multiple(&self.unsigned(&above, from - start), &two_to(start as i32));
        }
        total
    }

    /// The bits that an unsigned integer may have.
    fn possible_bits(&mut self, a: &Sum) -> Integer {
        let [_, some] = known_bits(&self.range(a));
        let zeros = self.graph.unit_of_sum(a).numer().find_one(0).unwrap_or(0);
        (some >> zeros) << zeros
    }

    pub fn bitwise(&mut self, logic: Logic, a: &Sum, b: &Sum, width: u32) -> Flow<Sum> {
        let [a, b] = [a, b].map(|operand| self.unsigned(operand, width));
        let both = match (a.as_number(), b.as_number()) {
            (Some(mask), _) => self.masked(&b, mask.numer()),
            (_, Some(mask)) => self.masked(&a, mask.numer()),
            _ if a == b => a.clone(),
            _ if self.possible_bits(&a) & self.possible_bits(&b) == 0 => Sum::default(),
            _ => {
                // Without its sign, one may have no bit in common with the other.
                self.settle_signs(&a)?;
                self.settle_signs(&b)?;
                let [a, b] = [&a, &b].map(|operand| self.graph.of_sum(operand));
                return Ok(self.atom(Node::Bitwise(logic, a, b)));
            }
        };
        Ok(match logic {
            Logic::And => both,
            Logic::Or => a.plus(&b).minus(&both),
            Logic::Xor => a.plus(&b).minus(&both.times(2)),
        })
    }

    /// How many bits an unsigned integer needs, with a path for each answer.
    pub fn bit_length(&mut self, a: &Sum, width: u32) -> Flow<u32> {
        let (mut low, mut high) = (0, width);
        while low < high {
            let middle = (low + high) / 2;
            if self.is_below(a, two_to(middle as i32))? { high = middle } else { low = middle + 1 }
        }
        Ok(low)
    }
}
