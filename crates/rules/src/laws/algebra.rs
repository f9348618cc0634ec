//! One step by a law, and clearing denominators. All of it is about one point, at which the terms are defined with no
//! 0/0.

use super::table::LAWS;
use numcert_cert_format::evidence::Rewrite;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Paid, Table};
use numcert_kernel::term::{AnyZeroTest, Binary, Id, ONE, Term, Terms, Unary, X, ZERO, formula};

/// Each after its operands. A rewrite names its target by its place here.
pub fn subterms(terms: &Terms, root: Id) -> Paid<List<Id>> {
    terms.postorder(root, |_| false)
}

/// `root` with `value` for `target`. Where those two are equal and `root` is defined, the result equals it.
pub fn replace(terms: &mut Terms, root: Id, target: Id, value: Id) -> Paid<Id> {
    let mut became = Table::new(terms.meter());
    became.insert(target, value)?;
    for id in terms.postorder(root, |id| id == target)? {
        let new = |operand| became.get(&operand).copied().unwrap_or(operand);
        terms.origin = terms.origin_of(id);
        let rebuilt = match terms.term(id) {
            Term::Unary(op, a) if new(a) != a => terms.unary(op, new(a))?,
            Term::Binary(op, a, b) if new(a) != a || new(b) != b => terms.binary(op, new(a), new(b))?,
            _ => continue,
        };
        became.insert(id, rebuilt)?;
    }
    Ok(became.get(&root).copied().unwrap_or(root))
}

/// A numerator and a denominator with no quotient outside a function. Where `root` is defined so are they, the second
/// is not 0, and `root` is their quotient.
pub fn fraction(terms: &mut Terms, root: Id) -> Paid<[Id; 2]> {
    let mut fractions = Table::new(terms.meter());
    for id in subterms(terms, root)? {
        let of = |operand| fractions.get(&operand).copied().unwrap_or([operand, ONE]);
        let parts = match terms.term(id) {
            Term::Unary(Unary::Neg, u) => [terms.neg(of(u)[0])?, of(u)[1]],
            Term::Unary(Unary::Pow(k), u) => [terms.pow(of(u)[0], k)?, terms.pow(of(u)[1], k)?],
            Term::Binary(op, u, v) => {
                let ([a, b], [c, d]) = (of(u), of(v));
                match op {
                    Binary::Needs => [a, b],
                    Binary::Add if b == d => [terms.add(a, c)?, b],
                    Binary::Add => {
                        let (ad, cb) = (terms.mul(a, d)?, terms.mul(c, b)?);
                        [terms.add(ad, cb)?, terms.mul(b, d)?]
                    }
                    Binary::Mul => [terms.mul(a, c)?, terms.mul(b, d)?],
                    Binary::Div => [terms.mul(a, d)?, terms.mul(b, c)?],
                    _ => continue,
                }
            }
            _ => continue,
        };
        fractions.insert(id, parts)?;
    }
    Ok(fractions.get(&root).copied().unwrap_or([root, ONE]))
}

/// Ring arithmetic, which another family supplies.
pub struct Algebra(pub AnyZeroTest);

impl Algebra {
    /// `true` promises that `root` is 0 wherever it is defined.
    pub fn is_zero(&mut self, terms: &mut Terms, root: Id) -> Checked<bool> {
        if self.0.is_zero(terms, root)? {
            return Ok(true);
        }
        let [numerator, _] = fraction(terms, root)?;
        self.0.is_zero(terms, numerator)
    }

    /// The next term, and three others. Where they and `root` are defined, it equals `root`.
    ///
    /// Tested: the target equals the law's left side, by ring arithmetic.
    pub fn step(&mut self, terms: &mut Terms, root: Id, rewrite: &Rewrite) -> Checked<(Id, [Id; 3])> {
        let &(_, left, right) = LAWS.iter().find(|law| law.0 == rewrite.law).ok_or(Reason::Malformed)?;
        let target = *subterms(terms, root)?.get(rewrite.target as usize).ok_or(Reason::Malformed)?;
        let mut operands = terms.term(target).operands();
        let given = [X, operands.next().unwrap_or(ZERO), operands.next().unwrap_or(ZERO)];
        terms.origin = terms.origin_of(target);
        let a = formula(terms, &rewrite.arguments[0], &["x", "u", "v"], &given)?;
        let b = formula(terms, &rewrite.arguments[1], &["x", "u", "v"], &given)?;
        let left = formula(terms, left, &["a", "b"], &[a, b])?;
        let right = formula(terms, right, &["a", "b"], &[a, b])?;
        let difference = terms.sub(target, left)?;
        require(self.is_zero(terms, difference)?, Reason::NotAnIdentity)?;
        Ok((replace(terms, root, target, right)?, [target, left, right]))
    }
}
