//! Interval evaluation of terms. This is where every domain is tested, so a value also shows that a term is defined.

use super::{Binary, Context, INFINITE, INFINITY, Id, MINUS_INFINITY, Term, Unary, Value};
use crate::work::{Meter, check_precision, interval_bits, product_cost};
use crate::{arithmetic::elementary, model::Model, prelude::*};

fn in_range(value: Option<Interval>) -> Checked<Interval> {
    Ok(value.filter(|value| value.top() <= MAX_EXPONENT).ok_or(OUT_OF_RANGE)?)
}

/// Roughly the steps that `op` takes.
pub fn unary_cost(op: Unary, a: &Interval, bits: u32) -> u64 {
    let bits = u64::from(bits);
    let (products, bits) = match op {
        Unary::Neg | Unary::Sign | Unary::Mean(_) | Unary::Solution(..) => (1, bits),
        Unary::Pow(k) => (4 * u64::from(k.ilog2() + 1), bits),
        Unary::Root(n) => (u64::from(n) * 8, bits),
        Unary::Exp | Unary::Log | Unary::Atan => (100 + 8 * bits.isqrt(), bits),
        Unary::Erfc => (400 + 4 * bits, 2 * bits),
        Unary::Cos | Unary::Sin => {
            let doublings = if elementary::spans_a_turn(a) { 0 } else { a.top().max(0).cast_unsigned() };
            (4 * doublings + 8 * bits.isqrt(), bits + 2 * doublings)
        }
    };
    products.saturating_mul(product_cost(bits))
}

/// The values of `op` on `a`.
pub fn unary_range(op: Unary, a: &Interval, bits: u32, meter: &mut Meter) -> Checked<Interval> {
    meter.spend(unary_cost(op, a, bits))?;
    in_range(match op {
        Unary::Neg => Some(a.neg()),
        Unary::Pow(k) => a.pow(k, bits),
        Unary::Root(n) => Some(a.root(n, bits).ok_or_else(|| Fault::found(Reason::NegativeRoot, a))?),
        Unary::Exp => elementary::exp(a, bits),
        Unary::Log => Some(elementary::log(a, bits).ok_or_else(|| Fault::found(Reason::LogDomain, a))?),
        Unary::Cos => elementary::circle(a, bits).map(|[cos, _]| cos),
        Unary::Sin => elementary::circle(a, bits).map(|[_, sin]| sin),
        Unary::Atan => elementary::atan(a, bits),
        Unary::Erfc => elementary::erfc(a, bits),
        Unary::Sign if a.contains_zero() => Some(Interval::unit()),
        Unary::Sign => Some(Interval::integer(if a.is_positive() { 1 } else { -1 })),
        Unary::Solution(..) => return Err(Reason::Malformed.into()),
        // `a` holds the operand on a whole piece that contains 0, and the weights of the mean add up to `1/k`.
        Unary::Mean(k) => a.div(&Interval::integer(k.into()), bits),
    })
}

/// The values of `op` on `a` and `b`.
pub fn binary_range(op: Binary, a: &Interval, b: &Interval, bits: u32, meter: &mut Meter) -> Checked<Interval> {
    meter.spend(3 * product_cost(bits.into()))?;
    in_range(Some(match op {
        Binary::Add => a.add(b, bits),
        Binary::Mul => a.mul(b, bits),
        Binary::Div => a.div(b, bits).ok_or_else(|| Fault::found(Reason::ZeroDenominator, b))?,
        Binary::Max => a.max(b),
        Binary::Needs => a.clone(),
        Binary::Power if a.is_positive() => {
            let log = unary_range(Unary::Log, a, bits, meter)?;
            unary_range(Unary::Exp, &log.mul(b, bits), bits, meter)?
        }
        Binary::Power if a.lower().sign().is_lt() || !b.is_positive() => Err(Fault::found(Reason::PowerDomain, a))?,
        Binary::Power if a.is_zero() => a.clone(),
        // With a positive exponent the power rises with the base, from 0.
        Binary::Power => {
            binary_range(op, &Interval::point(a.upper().clone()), b, bits, meter)?.hull(&Interval::integer(0))
        }
    }))
}

/// The pairs that are in order when `x` is in the range. An infinite end asks for nothing.
pub fn finite_sides(x: Id, [start, end]: [Id; 2]) -> impl Iterator<Item = [Id; 2]> {
    [[start, x], [x, end]].into_iter().filter(|&[a, b]| a != MINUS_INFINITY && b != INFINITY)
}

impl Context {
    /// The value of a constant term. It is the single point 0 whenever the term's exact form is 0.
    pub fn constant(&mut self, root: Id, bits: u32) -> Checked<Interval> {
        check_precision(bits)?;
        // Few distinct precisions, so that pieces share their constants.
        let bits = bits.next_multiple_of(64);
        for id in self.postorder(root, |id| self.constants.contains_key(&(id, bits))) {
            let operands = self.term(id).operands().filter_map(|operand| self.constants.get(&(operand, bits)).cloned());
            let mut value = self.apply(id, &operands.collect::<Vec<_>>(), bits)?;
            if value.contains_zero() && !value.is_zero() && self.is_exactly_zero(id)? {
                value = Interval::integer(0);
            }
            self.meter.owe(0, interval_bits(1, bits));
            self.constants.insert((id, bits), value);
        }
        Ok(self.constants.get(&(root, bits)).cloned().ok_or(Reason::Malformed)?)
    }

    /// The values of terms as their variables run over a box.
    pub fn evaluate(&mut self, roots: &[Id], variables: &[Interval], bits: u32) -> Checked<Vec<Interval>> {
        check_precision(bits)?;
        self.meter.hold(interval_bits(roots.len(), bits))?;
        self.meter.spend(interval_bits(roots.len(), bits) / 32)?;
        let mut values = BTreeMap::new();
        let value = |context: &mut Self, values: &BTreeMap<Id, Interval>, id| match values.get(&id) {
            Some(value) => Ok(value.clone()),
            None => context.constant(id, bits),
        };
        for &root in roots {
            for id in self.postorder(root, |id| self.is_constant(id) || values.contains_key(&id)) {
                let operands = self.term(id).operands().map(|operand| value(self, &values, operand));
                let operands = operands.collect::<Checked<Vec<_>>>()?;
                let result = match *self.term(id) {
                    Term::Variable(index) => variables.get(index).cloned().ok_or(Reason::Malformed)?,
                    Term::Unary(Unary::Mean(_), _) => return Err(Reason::Malformed.into()),
                    _ => self.apply(id, &operands, bits)?,
                };
                self.meter.hold(interval_bits(values.len(), bits))?;
                values.insert(id, result);
            }
        }
        roots.iter().map(|&root| value(self, &values, root)).collect()
    }

    /// The value of one term, from those of its operands.
    fn apply(&mut self, id: Id, operands: &[Interval], bits: u32) -> Checked<Interval> {
        let (meter, b) = (&mut self.meter, u64::from(bits));
        let value = match (&self.entries[id.0].term, operands) {
            (Term::Number(value), _) => meter.spend(product_cost(value.size() + b)).map(|()| value.enclose(bits)),
            (Term::Pi, _) => meter.spend(b * (b / 16 + 200)).and_then(|()| in_range(elementary::pi(bits))),
            (Term::Infinity, _) => Err(INFINITE.into()),
            (&Term::Bound(binder, k), _) => match self.established.get(&binder) {
                // Shortened, since what is done with it is paid for at this precision.
                Some(Value::Constants(all, _)) if k < all.len() => Ok(all[k].widened(&Bound::default(), bits)),
                _ => Err(Reason::Malformed.into()),
            },
            (&Term::Unary(Unary::Solution(binder, component), _), [a]) => {
                self.solution([binder, component], &Model::constant(a, bits), a, bits).map(|model| model.range(bits))
            }
            (&Term::Unary(op, _), [a]) => unary_range(op, a, bits, meter),
            (&Term::Binary(op, ..), [a, b]) => binary_range(op, a, b, bits, meter),
            _ => Err(Reason::Malformed.into()),
        };
        value.map(|value| self.unsigned(id, value)).map_err(|fault| fault.from_source(self.origin_of(id)))
    }

    /// The values of a term, without the negative ones if it is `max(u, -u)`. The operands' intervals cannot tell.
    pub fn unsigned(&self, id: Id, values: Interval) -> Interval {
        let negates = |a, b| *self.term(a) == Term::Unary(Unary::Neg, b);
        let is_abs = matches!(*self.term(id), Term::Binary(Binary::Max, a, b) if negates(a, b) || negates(b, a));
        if is_abs { values.max(&Interval::integer(0)) } else { values }
    }

    /// A model of a component of a solution, at the times that `time` models and `range` contains.
    pub fn solution(&mut self, [ode, index]: [usize; 2], time: &Model, range: &Interval, bits: u32) -> Checked<Model> {
        let Some(Value::Functions(steps)) = self.established.get(&ode) else { return Err(Reason::Malformed.into()) };
        steps.at(index, time, range, bits, &mut self.meter)
    }

    /// Records what is known of a binder.
    pub fn establish(&mut self, binder: usize, value: Value) -> Checked<()> {
        if let Value::Constants(_, zeros) = &value {
            zeros.iter().try_for_each(|&zero| self.assume_zero(zero))?;
        }
        if self.established.insert(binder, value).is_some() {
            self.constants.clear();
        }
        Ok(())
    }

    /// Tests `a <= b`, or `a < b`, for constants.
    pub fn compare(&mut self, [a, b]: [Id; 2], strict: bool, bits: u32, otherwise: Reason) -> Checked<()> {
        let excess = self.sub(a, b);
        let excess = self.constant(excess, bits)?;
        let holds = if strict { excess.is_negative() } else { excess.upper().sign().is_le() || a == b };
        if holds { Ok(()) } else { Err(Fault::found(otherwise, &excess)) }
    }

    /// Tests that the finite `point` lies in a range, whose ends may be infinite.
    pub fn inside(&mut self, point: Id, range: [Id; 2], bits: u32) -> Checked<()> {
        require(self.is_constant(point), Reason::Malformed)?;
        self.constant(point, bits)?;
        finite_sides(point, range).try_for_each(|pair| self.compare(pair, false, bits, Reason::Outside))
    }
}
