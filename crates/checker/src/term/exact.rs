//! Exact zeros, which no interval can show.
//!
//! The form of a term is a sum of rational multiples of products of integer powers of atoms. An atom is whatever is
//! not understood further, such as `pi` or `sin(1)`. Wherever a term is defined it equals its form, so a term whose
//! form is empty is 0. The converse need not hold.

use super::{Binary, Context, Id, Term, Unary};
use crate::arithmetic::Rational;
use crate::fault::Checked;
use crate::work::fraction_cost;
use alloc::{collections::BTreeMap, vec::Vec};

/// Past these sizes a term is an atom of its own.
const MAX_SUMMANDS: usize = 200;
const MAX_COEFFICIENT_BITS: u64 = 1 << 16;
const MAX_POWER: i64 = 1 << 20;

/// Atoms, by number, with their nonzero exponents. An atom with a negative exponent is not zero.
type Product = BTreeMap<usize, i64>;
/// No coefficient is zero.
type Form = BTreeMap<Product, Rational>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Atom {
    Opaque(Id),
    Function(Unary, Form),
    Sum(Form),
}

#[derive(Default)]
pub(super) struct Forms {
    of_terms: BTreeMap<Id, Form>,
    atoms: Vec<Atom>,
    numbers: BTreeMap<Atom, usize>,
    /// Forms that are 0 because of the equations that their atoms solve.
    zeros: Vec<Form>,
    steps: u64,
}

fn number(value: impl Into<Rational>) -> Form {
    Some((Product::new(), value.into())).into_iter().filter(|(_, value)| !value.is_zero()).collect()
}

fn single(form: &Form) -> Option<(&Product, &Rational)> {
    form.first_key_value().filter(|_| form.len() == 1)
}

/// The `c` for which the form is `c * product`.
fn multiple_of(form: &Form, product: &Product) -> Option<Rational> {
    if form.is_empty() {
        Some(0.into())
    } else {
        single(form).filter(|only| only.0 == product).map(|only| only.1.clone())
    }
}

impl Context {
    /// Whether `root` is known to be 0 wherever it is defined.
    pub fn is_exactly_zero(&mut self, root: Id) -> Checked<bool> {
        for id in self.postorder(root, |id| self.forms.of_terms.contains_key(&id)) {
            let form = self.forms.of(&self.entries[id.0].term).unwrap_or_else(|| self.forms.atom(Atom::Opaque(id)));
            let is_zero =
                (0..self.forms.zeros.len()).any(|k| self.forms.ratio(&form, &self.forms.zeros[k].clone()).is_some());
            let form = if is_zero { Form::new() } else { form };
            self.meter.owe(0, form.iter().map(|(product, c)| 4000 + 200 * product.len() as u64 + c.size()).sum());
            self.meter.spend(1000 + core::mem::take(&mut self.forms.steps))?;
            self.forms.of_terms.insert(id, form);
        }
        Ok(self.forms.of_terms.get(&root).is_some_and(Form::is_empty))
    }

    /// Records that a constant term is defined and is 0.
    pub(super) fn assume_zero(&mut self, root: Id) -> Checked<()> {
        if !self.is_exactly_zero(root)? {
            self.forms.zeros.extend(self.forms.of_terms.insert(root, Form::new()));
        }
        Ok(())
    }
}

impl Forms {
    fn of(&mut self, term: &Term) -> Option<Form> {
        let operands: Vec<Form> = term.operands().map(|id| self.of_terms.get(&id).cloned()).collect::<Option<_>>()?;
        match (term, &operands[..]) {
            (Term::Number(value), _) => Some(number(value.clone())),
            (&Term::Unary(op, _), [a]) => self.unary(op, a),
            (&Term::Binary(op, ..), [a, b]) => self.binary(op, a, b),
            _ => None,
        }
    }

    fn atom(&mut self, atom: Atom) -> Form {
        let index = *self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            self.atoms.len() - 1
        });
        Form::from([(Product::from([(index, 1)]), 1.into())])
    }

    /// The argument, if the product is one application of `op`.
    fn argument(&self, product: &Product, op: Unary) -> Option<Form> {
        match product.first_key_value().map(|(&atom, &power)| (&self.atoms[atom], power, product.len()))? {
            (Atom::Function(found, argument), 1, 1) if *found == op => Some(argument.clone()),
            _ => None,
        }
    }

    fn add(&mut self, mut sum: Form, addend: Form) -> Option<Form> {
        for (product, c) in addend {
            let old = sum.remove(&product).unwrap_or(0.into());
            self.steps += 500 + fraction_cost(old.size() + c.size());
            sum.extend(Some((product, &old + &c)).filter(|(_, total)| !total.is_zero()));
        }
        Some(sum).filter(|sum| sum.len() <= MAX_SUMMANDS)
    }

    fn mul(&mut self, a: &Form, b: &Form) -> Option<Form> {
        let mut sum = Form::new();
        for ((left, c), (right, d)) in a.iter().flat_map(|left| b.iter().map(move |right| (left, right))) {
            let (mut product, mut c) =
                (left.clone(), Some(c).filter(|_| c.size() + d.size() <= MAX_COEFFICIENT_BITS)? * d);
            for (&atom, power) in right {
                let mut power = product.remove(&atom).unwrap_or(0) + power;
                // The `n`-th power of the `n`-th root of a number is that number.
                if let Atom::Function(Unary::Root(n), radicand) = &self.atoms[atom]
                    && let Some(radicand) = multiple_of(radicand, &Product::new())
                {
                    let factor = if power < 0 { radicand.inverse()? } else { radicand };
                    c = &c * &factor.pow(power.div_euclid((*n).into()).unsigned_abs());
                    power = power.rem_euclid((*n).into());
                }
                product
                    .extend(Some((atom, Some(power).filter(|power| power.abs() <= MAX_POWER)?)).filter(|_| power != 0));
            }
            sum = self.add(sum, Form::from([(product, c)]))?;
            Some(()).filter(|()| self.steps < 1 << 28)?;
        }
        Some(sum)
    }

    fn pow(&mut self, base: &Form, exponent: i64) -> Option<Form> {
        if exponent < 0 {
            let sum = if base.len() == 1 { base.clone() } else { self.atom(Atom::Sum(base.clone())) };
            let (product, c) = single(&sum).filter(|_| !base.is_empty())?;
            let inverse = Form::from([(product.iter().map(|(&atom, power)| (atom, -power)).collect(), c.inverse()?)]);
            return self.pow(&inverse, exponent.checked_neg()?);
        }
        (0..i64::BITS - exponent.leading_zeros()).rev().try_fold(number(1), |power, place| {
            let square = self.mul(&power, &power)?;
            if exponent >> place & 1 == 1 { self.mul(&square, base) } else { Some(square) }
        })
    }

    /// The number `c` with `a = c b`, if there is one and neither is empty.
    fn ratio(&mut self, a: &Form, b: &Form) -> Option<Form> {
        self.steps += 100 * b.len() as u64;
        let (c, d) = a.values().zip(b.values()).next().filter(|_| a.keys().eq(b.keys()))?;
        Some(number(c * &d.inverse()?)).filter(|ratio| self.mul(ratio, b).as_ref() == Some(a))
    }

    fn binary(&mut self, op: Binary, a: &Form, b: &Form) -> Option<Form> {
        match op {
            Binary::Add => self.add(a.clone(), b.clone()),
            Binary::Mul => self.mul(a, b),
            Binary::Div => self.ratio(a, b).or_else(|| self.pow(b, -1).and_then(|inverse| self.mul(a, &inverse))),
            Binary::Needs => Some(a.clone()),
            Binary::Max => {
                let minus_b = self.unary(Unary::Neg, b)?;
                let lead = multiple_of(&self.add(a.clone(), minus_b)?, &Product::new())?;
                Some(if lead.sign().is_ge() { a } else { b }.clone())
            }
            Binary::Power if a.is_empty() => Some(Form::new()),
            Binary::Power => {
                let exponent = multiple_of(b, &Product::new());
                // Only a base that is a number is known not to be zero, as its logarithm needs.
                let is_number = multiple_of(a, &Product::new()).is_some();
                match exponent
                    .and_then(|r| Some((u32::try_from(r.denominator()).ok()?, r.numerator().try_into().ok()?)))
                {
                    Some((index @ 1..=64, power)) => {
                        self.unary(Unary::Root(index), a).and_then(|root| self.pow(&root, power))
                    }
                    _ => {
                        let log = self.unary(Unary::Log, Some(a).filter(|_| is_number)?)?;
                        self.mul(&log, b).and_then(|exponent| self.exp(&exponent))
                    }
                }
            }
        }
    }

    fn unary(&mut self, op: Unary, a: &Form) -> Option<Form> {
        let (value, pi) = (multiple_of(a, &Product::new()), self.atom(Atom::Opaque(super::PI)));
        let known = match op {
            Unary::Neg => return self.mul(a, &number(-1)),
            Unary::Pow(k) => return self.pow(a, k.try_into().ok()?),
            Unary::Mean(_) | Unary::Sign => return None,
            Unary::Exp => return self.exp(a),
            Unary::Root(1) => Some(a.clone()),
            Unary::Root(n) => value.and_then(|value| value.root(n)).map(number),
            Unary::Log => self.log(a),
            Unary::Cos | Unary::Sin => self.circle(op, multiple_of(a, single(&pi)?.0)),
            Unary::Atan => match value.and_then(|value| value.to_integer::<i64>()) {
                Some(value @ -1..=1) => self.mul(&pi, &number(Rational::ratio(value, 4))),
                _ => None,
            },
            Unary::Solution(..) => None,
            Unary::Erfc => a.is_empty().then(|| number(1)),
        };
        Some(known.unwrap_or_else(|| self.atom(Atom::Function(op, a.clone()))))
    }

    /// `exp(Σ c m) = Π exp(m)^c` for integers `c`, and `exp(log u) = u`.
    fn exp(&mut self, a: &Form) -> Option<Form> {
        a.iter().try_fold(number(1), |result, (product, c)| {
            let unit = Rational::from(c.denominator().clone()).inverse()?;
            let inner =
                self.argument(product, Unary::Log).zip(u32::try_from(c.denominator()).ok().filter(|&n| n <= 64));
            let base = match inner {
                Some((inner, index)) => self.unary(Unary::Root(index), &inner)?,
                None => self.atom(Atom::Function(Unary::Exp, Form::from([(product.clone(), unit)]))),
            };
            let factor = self.pow(&base, c.numerator().try_into().ok()?)?;
            self.mul(&result, &factor)
        })
    }

    /// `log(exp(u)^k) = k u`, and the logarithm of a number sheds its factors of 2, 3 and 5.
    fn log(&mut self, a: &Form) -> Option<Form> {
        let (product, c) = single(a).filter(|only| only.1.sign().is_gt() && only.1.size() <= 4096)?;
        let (mut sum, mut rest) = (Form::new(), c.clone());
        for (&atom, &power) in product {
            let exponent = self.argument(&Product::from([(atom, 1)]), Unary::Exp)?;
            sum = self.mul(&exponent, &number(power)).and_then(|term| self.add(sum, term))?;
        }
        for (prime, sign) in [2_u32, 3, 5].into_iter().flat_map(|prime| [(prime, 1), (prime, -1)]) {
            let (side, mut count) = (if sign > 0 { Rational::numerator } else { Rational::denominator }, 0);
            while side(&rest) % prime == crate::arithmetic::Int::ZERO {
                self.steps += fraction_cost(rest.size());
                rest = &rest * &if sign > 0 { Rational::ratio(1, prime) } else { prime.into() };
                count += sign;
            }
            let log = self.atom(Atom::Function(Unary::Log, number(prime)));
            sum = self.mul(&log, &number(count)).and_then(|term| self.add(sum, term))?;
        }
        let last = if rest == 1.into() { Form::new() } else { self.atom(Atom::Function(Unary::Log, number(rest))) };
        self.add(sum, last)
    }

    /// At multiples of `pi/4` and `pi/6` the square of the sine is 0, 1/4, 1/2, 3/4 or 1.
    fn circle(&mut self, op: Unary, half_turns: Option<Rational>) -> Option<Form> {
        let twelfths = (&half_turns? * &12.into()).to_integer::<i64>()?.rem_euclid(24);
        let twelfths = (twelfths + if op == Unary::Cos { 6 } else { 0 }) % 24;
        let quarters = [0, 2, 3, 4, 6].iter().position(|&angle| angle == 6 - (twelfths % 12 - 6).abs())?;
        let root = self.unary(Unary::Root(2), &number(Rational::ratio(quarters.try_into().ok()?, 4)))?;
        if twelfths < 12 { Some(root) } else { self.unary(Unary::Neg, &root) }
    }
}
