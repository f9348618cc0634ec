//! The expansion of a template. It also shows that the template is defined and continuous at each of those indices.

use super::evaluator::{Evaluator, Frame, Recurrence};
use super::fraction::Fraction;
use super::powers::{Far, Outer};
use super::quantity::{Quantity, UNIT};
use super::recurrence::{has_index, slope};
use super::strands::{Expansion, Factor, Strand};
use numcert_kernel::arithmetic::{Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Table};
use numcert_kernel::term::{Binary, Id, Term, Unary, X, binary_range, formula, unary_range};

const NO_RULE: Reason = Reason::Diverges;

struct Expander<'a, 'c> {
    evaluator: &'a mut Evaluator<'c>,
    /// It is at the first index.
    frame: &'a mut Frame,
    far: &'a Far,
    known: &'a mut Table<Id, Expansion>,
}

impl Evaluator<'_> {
    /// `clock` is the term for `t`: the index, plus something that does not depend on it.
    pub(super) fn expansion(&mut self, frame: &mut Frame, far: &Far, term: Id, clock: Id) -> Checked<Expansion> {
        let (known, t) = (&mut Table::new(far.bits.meter()), &time(far)?);
        let shift = self.value(frame, X)?.sub(&far.start, &far.bits)?;
        known.insert(X, far.plus(t, &far.constant(shift)?)?)?;
        known.insert(clock, t.clone())?;
        Expander { evaluator: self, frame, far, known }.of(term)
    }
}

fn time(far: &Far) -> Checked<Expansion> {
    far.gather([Strand { power: Fraction::ONE, ..far.polynomial([UNIT])?.into() }])
}

impl Expander<'_, '_> {
    fn of(&mut self, root: Id) -> Checked<Expansion> {
        let terms = &self.evaluator.context.terms;
        let varying = terms.depending_on(root, X)?;
        if !varying.contains(&root) {
            return self.far.constant(self.first(root)?);
        }
        for id in
            terms.postorder(root, |id| !varying.contains(&id) || terms.is_branches(id) || self.known.contains(&id))?
        {
            let Expander { evaluator, frame, far, known } = self;
            let expansion = evaluator.nested(|evaluator| Expander { evaluator, frame, far, known }.apply(id))?;
            self.known.insert(id, expansion)?;
        }
        Ok(self.known.get(&root).ok_or(Reason::Malformed)?.clone())
    }

    /// The value at the first index.
    fn first(&mut self, id: Id) -> Checked<Quantity> {
        self.evaluator.value(self.frame, id)
    }

    fn has_index(&self, id: Id) -> Checked<bool> {
        Ok(has_index(&self.evaluator.context.terms, id)?)
    }

    fn apply(&mut self, id: Id) -> Checked<Expansion> {
        let far = self.far;
        if let Some(recurrence) = self.evaluator.recurrence(id, 0)? {
            return self.recurring(id, recurrence);
        } else if let Some((gap, branches)) = self.evaluator.context.terms.as_select(id) {
            let signs = far.signs(&self.of(gap)?)?;
            require(signs.is_positive() || signs.upper().sign().is_le(), Reason::TooVaried)?;
            return self.of(branches[usize::from(signs.is_positive())]);
        }
        match self.evaluator.context.terms.term(id) {
            Term::Unary(Unary::Call(_), _) => self.call(id),
            Term::Unary(op, a) => self.unary(id, op, a),
            Term::Binary(op @ (Binary::Power | Binary::WholePower), a, b) => self.power(id, op, [a, b]),
            Term::Binary(op, a, b) => {
                let (a, b) = (self.of(a)?, self.of(b)?);
                match op {
                    Binary::Needs | Binary::Pair => Ok(a),
                    Binary::Add => far.plus(&a, &b),
                    Binary::Mul => far.times(&a, &b),
                    Binary::Div => far.times(&a, &far.whole_power(&b, -1)?),
                    Binary::Max => self.greater(a, b),
                    _ => Err(Reason::Malformed.into()),
                }
            }
            _ => Err(Reason::Malformed.into()),
        }
    }

    /// `max(a, b) = b + θ (a - b)`, for some `θ` in [0, 1].
    fn greater(&mut self, a: Expansion, b: Expansion) -> Checked<Expansion> {
        let far = self.far;
        let lead = far.plus(&a, &far.times(&b, &far.constant((-1).into())?)?)?;
        match far.signs(&lead) {
            Ok(signs) if signs.lower().sign().is_ge() => Ok(a),
            Ok(signs) if signs.upper().sign().is_le() => Ok(b),
            Err(fault) if fault.is_final() => Err(fault),
            _ => far.plus(&b, &far.times(&lead, &far.anywhere_in(Interval::between(Dyadic::ZERO, Dyadic::ONE))?)?),
        }
    }

    fn unary(&mut self, id: Id, op: Unary, operand: Id) -> Checked<Expansion> {
        let (far, a) = (self.far, self.of(operand)?);
        match op {
            Unary::Neg => far.times(&a, &far.constant((-1).into())?),
            Unary::Pow(k) => far.whole_power(&a, k.try_into().map_err(|_| NO_RULE)?),
            Unary::Root(n) => far.power(&a, &UNIT.div(&i64::from(n).into(), &far.bits)?),
            Unary::Log => far.log(&a),
            Unary::Exp | Unary::Cos | Unary::Sin | Unary::Atan | Unary::Erfc => match (op, far.range(&a)?) {
                (_, Some(_)) => far.function(&Outer::Function(op), &a),
                (Unary::Exp, None) => self.exponential(id, operand),
                (Unary::Cos | Unary::Sin, None) => far.anywhere_in(Interval::unit()),
                _ => far.anywhere_in(Interval::unit().shifted(1)),
            },
            _ => Err(NO_RULE.into()),
        }
    }

    /// Bounds on how much a term changes from one index to the next, by the mean value theorem. That needs the expansion
    /// of its derivative between the indices, where a factor `E` says nothing.
    fn changes(&mut self, id: Id) -> Checked<(Id, [Option<Dyadic>; 2])> {
        let slope = slope(&mut self.evaluator.context.terms, id)?.ok_or(NO_RULE)?;
        let expansion = self.of(slope)?;
        for root in [id, slope] {
            for part in self.evaluator.context.terms.postorder(root, |_| false)? {
                let strands = self.known.get(&part).map_or(&[][..], |strands| strands);
                require(strands.iter().all(|strand| strand.factor.is_none()), NO_RULE)?;
            }
        }
        Ok((slope, self.far.ends(&expansion)?))
    }

    /// The term `id`, which is the exponential of one that is not bounded.
    fn exponential(&mut self, id: Id, exponent: Id) -> Checked<Expansion> {
        let (far, (slope, [_, most])) = (self.far, self.changes(exponent)?);
        let ratio = if self.has_index(slope)? {
            let most = unary_range(Unary::Exp, &Interval::point(most.ok_or(Reason::TooVaried)?), &far.bits)?;
            far.rough(most.hull(&Interval::integer(0)))?
        } else {
            far.polynomial([self.first(slope)?.unary(Unary::Exp, &far.bits)?])?
        };
        far.of_factor(Factor { value: self.first(id)?, degree: 0, ratio })
    }

    /// The term `id`, a power with no recurrence.
    fn power(&mut self, id: Id, op: Binary, [base, exponent]: [Id; 2]) -> Checked<Expansion> {
        let far = self.far;
        if !self.has_index(exponent)? {
            let (base, exponent) = (self.of(base)?, self.first(exponent)?);
            return match exponent.whole(&far.bits)? {
                Some(exponent) if op == Binary::WholePower => far.whole_power(&base, exponent),
                _ => far.power(&base, &exponent),
            };
        }
        let sizes = self.first(base)?.range(&far.bits)?.abs();
        if op == Binary::WholePower && !self.has_index(base)? && sizes.top() <= 0 {
            // If the exponent rises by at least `d > 0`, the ratio is at most `|base|^d` in size.
            let least = self.changes(exponent)?.1[0].clone().ok_or(Reason::TooVaried)?;
            require(least.sign().is_gt(), Reason::TooVaried)?;
            let most = binary_range(Binary::Power, &sizes, &Interval::point(least), &far.bits)?;
            return far.of_factor(Factor {
                value: self.first(id)?,
                degree: 0,
                ratio: far.rough(most.hull(&most.neg()))?,
            });
        }
        let terms = &mut self.evaluator.context.terms;
        let equal = formula(terms, "exp(y*log(x))", &["x", "y"], &[base, exponent])?;
        self.of(equal)
    }

    /// Tested: the guard holds at every index. A product is a factor `E`. A sum is its first value, plus `t - T` times a
    /// number in the range of its step.
    fn recurring(&mut self, id: Id, Recurrence { join, step, guard }: Recurrence) -> Checked<Expansion> {
        let (far, margin) = (self.far, self.far.signs(&self.of(guard)?)?);
        require(margin.lower().sign().is_ge(), if margin.is_negative() { NO_RULE } else { Reason::TooVaried })?;
        let (value, step) = (self.first(id)?, self.of(step)?);
        let range = || Checked::Ok(far.range(&step)?.ok_or(NO_RULE)?);
        if join == Binary::Add {
            let gain = far.times(&time(far)?, &far.anywhere_in(range()?.hull(&Interval::integer(0)))?)?;
            return far.plus(&far.constant(value)?, &gain);
        }
        let (degree, ratio) = match &step[..] {
            [Strand { factor: None, logs: 0, power: Fraction { numerator, denominator: 1 }, series }] => {
                (*numerator, series.clone())
            }
            _ => (0, far.rough(range()?)?),
        };
        far.of_factor(Factor { value, degree, ratio })
    }

    /// A call with no recurrence, of bounded arguments.
    fn call(&mut self, id: Id) -> Checked<Expansion> {
        let (far, (operator, arguments)) = (self.far, self.evaluator.context.terms.as_call(id)?);
        let mut ranges = List::new(far.bits.meter());
        for argument in arguments {
            ranges.push(match self.has_index(argument)? {
                true => Quantity::Within(far.range(&self.of(argument)?)?.ok_or(NO_RULE)?),
                false => self.first(argument)?,
            })?;
        }
        far.anywhere_in(self.evaluator.call(operator, &ranges, &[], &far.bits)?.range(&far.bits)?)
    }
}
