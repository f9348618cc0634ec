//! A term as a polynomial.

use numcert_kernel::arithmetic::Polynomial;
use numcert_kernel::fault::{Checked, Fault, Reason, require};
use numcert_kernel::meter::{List, Meter, Table};
use numcert_kernel::term::{Binary, Id, ONE, Term, Terms, Unary};

const MAX_DEGREE: u64 = 1 << 32;
const NOT_POLYNOMIAL: Reason =
    Reason::Unsupported("with several variables or `where`, every expression must be a polynomial");

pub fn times(a: &Polynomial, b: &Polynomial, meter: &Meter) -> Checked<Polynomial> {
    let degree = a.extent(meter)?.exponent + b.extent(meter)?.exponent;
    require(degree <= MAX_DEGREE, Reason::Limit("degree"))?;
    Ok(a.times(b, usize::MAX, meter)?.ok_or(Reason::Limit("memory"))?)
}

/// Expands terms in some variables. A constant that is not rational becomes one more variable.
pub struct Expander {
    /// Those constants, in the order of their variables.
    pub constants: List<Id>,
    variable_of: Table<Id, usize>,
    first_free: usize,
    /// Each subterm is kept only until its last use, which can then take it over. So a long sum is never copied.
    expanded: Table<Id, Polynomial>,
    uses_left: Table<Id, usize>,
}

impl Expander {
    pub fn new(variables: usize, meter: &Meter) -> Self {
        Self {
            constants: List::new(meter),
            variable_of: Table::new(meter),
            first_free: variables,
            expanded: Table::new(meter),
            uses_left: Table::new(meter),
        }
    }

    /// Success also shows that the term is defined everywhere, provided that the `constants` are.
    pub fn expand(&mut self, terms: &mut Terms, root: Id) -> Checked<Polynomial> {
        let order = terms.postorder(root, |id| terms.is_constant(id))?;
        let operands = order.iter().flat_map(|&id| terms.term(id).operands());
        for used in operands.chain([root]).filter(|&id| !terms.is_constant(id)) {
            let count = self.uses_left.get(&used).map_or(1, |count| count + 1);
            self.uses_left.insert(used, count)?;
        }
        for id in order {
            let polynomial = self.apply(terms, id)?;
            self.expanded.insert(id, polynomial)?;
        }
        self.take(terms, root)
    }

    /// One term, from its operands.
    fn apply(&mut self, terms: &mut Terms, id: Id) -> Checked<Polynomial> {
        let meter = &terms.meter().clone();
        match terms.term(id) {
            Term::Variable(index) => Ok(Polynomial::term([(index, 1)], 1, meter)?),
            Term::Unary(Unary::Neg, a) => Ok(self.take(terms, a)?.neg(meter)?),
            Term::Unary(Unary::Pow(k), a) => {
                let one = Polynomial::constant(1, meter)?;
                self.take(terms, a)?.pow(k, one, |a, b| times(a, b, meter))
            }
            Term::Binary(Binary::Add, a, b) => Ok(self.take(terms, a)?.plus(self.take(terms, b)?, meter)?),
            Term::Binary(Binary::Mul, a, b) => times(&self.take(terms, a)?, &self.take(terms, b)?, meter),
            Term::Binary(Binary::Div, a, b) if terms.is_constant(b) => {
                let inverse = terms.div(ONE, b)?;
                times(&self.take(terms, a)?, &self.take(terms, inverse)?, meter)
            }
            Term::Binary(Binary::Needs, a, b) => {
                let value = self.take(terms, a)?;
                self.take(terms, b)?;
                Ok(value)
            }
            _ => Err(Fault::from(NOT_POLYNOMIAL).from_source(terms.origin_of(id))),
        }
    }

    /// One use of a constant, or of a term that is expanded already.
    fn take(&mut self, terms: &Terms, id: Id) -> Checked<Polynomial> {
        if let Some(value) = terms.as_number(id) {
            return Ok(Polynomial::constant(value.clone(), terms.meter())?);
        } else if terms.is_constant(id) {
            return Ok(Polynomial::term([(self.variable_for(id)?, 1)], 1, terms.meter())?);
        }
        let polynomial = match self.uses_left.remove(&id) {
            Some(count @ 2..) => {
                self.uses_left.insert(id, count - 1)?;
                self.expanded.get(&id).cloned()
            }
            _ => self.expanded.remove(&id),
        };
        Ok(polynomial.ok_or(Reason::Malformed)?)
    }

    fn variable_for(&mut self, constant: Id) -> Checked<usize> {
        if let Some(&known) = self.variable_of.get(&constant) {
            return Ok(known);
        }
        let variable = self.first_free + self.constants.len();
        self.variable_of.insert(constant, variable)?;
        self.constants.push(constant)?;
        Ok(variable)
    }
}
