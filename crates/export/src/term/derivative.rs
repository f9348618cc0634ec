//! Derivatives. Each must be the very term that `coq/Derivative.v` makes, since steps are found by their terms.

use super::graph::Binary::{Add, Div, Max, Min, Mul, Sub};
use super::graph::{Id, Term, Terms, Unary};

pub fn is_smooth(terms: &Terms, id: Id) -> bool {
    let is_kink = |&part: &Id| matches!(terms.term(part), Term::Unary(Unary::Abs, _) | Term::Binary(Min | Max, ..));
    !terms.subterms(&[id]).iter().any(is_kink)
}

pub fn derived(terms: &mut Terms, id: Id) -> Id {
    match *terms.term(id) {
        _ if terms.is_constant(id) => terms.int(0),
        Term::Unary(f, a) => {
            let (da, rate) = (derived(terms, a), rate(terms, f, a));
            times(terms, da, rate)
        }
        Term::Binary(f, a, b) => {
            let (da, db) = (derived(terms, a), derived(terms, b));
            match f {
                Add => plus(terms, da, db),
                Sub => minus(terms, da, db),
                Mul => {
                    let (first, second) = (times(terms, da, b), times(terms, db, a));
                    plus(terms, first, second)
                }
                Div => {
                    let carried = times(terms, db, id);
                    let above = minus(terms, da, carried);
                    if is_int(terms, above, 0) { above } else { terms.binary(Div, above, b) }
                }
                Min | Max => terms.int(0),
            }
        }
        Term::Pow(a, n) => {
            let (factor, lower) = (terms.int(n), terms.make(Term::Pow(a, n.saturating_sub(1))));
            let (da, rate) = (derived(terms, a), terms.binary(Mul, factor, lower));
            times(terms, da, rate)
        }
        _ => terms.int(1),
    }
}

fn rate(terms: &mut Terms, f: Unary, a: Id) -> Id {
    let (one, two) = (terms.int(1), terms.int(2));
    let below = match f {
        Unary::Neg | Unary::Abs => return terms.int(-1),
        Unary::Exp => return terms.unary(Unary::Exp, a),
        Unary::Sin => return terms.unary(Unary::Cos, a),
        Unary::Cos => {
            let sine = terms.unary(Unary::Sin, a);
            return terms.unary(Unary::Neg, sine);
        }
        Unary::Erfc => return erfc_rate(terms, a),
        Unary::Ln => a,
        Unary::Asin => terms.cosine_of_asin(a),
        Unary::Sqrt => {
            let root = terms.unary(Unary::Sqrt, a);
            terms.binary(Mul, two, root)
        }
        Unary::Atan => {
            let square = terms.binary(Mul, a, a);
            terms.binary(Add, one, square)
        }
    };
    terms.binary(Div, one, below)
}

fn erfc_rate(terms: &mut Terms, a: Id) -> Id {
    let (two, pi, square) = (terms.int(2), terms.make(Term::Pi), terms.binary(Mul, a, a));
    let (root, exponent) = (terms.unary(Unary::Sqrt, pi), terms.unary(Unary::Neg, square));
    let quotient = terms.binary(Div, two, root);
    let (factor, gauss) = (terms.unary(Unary::Neg, quotient), terms.unary(Unary::Exp, exponent));
    terms.binary(Mul, factor, gauss)
}

fn is_int(terms: &Terms, id: Id, n: i32) -> bool {
    matches!(terms.term(id), Term::Int(value) if *value == n)
}

fn plus(terms: &mut Terms, a: Id, b: Id) -> Id {
    match (is_int(terms, a, 0), is_int(terms, b, 0)) {
        (true, _) => b,
        (false, true) => a,
        (false, false) => terms.binary(Add, a, b),
    }
}

fn minus(terms: &mut Terms, a: Id, b: Id) -> Id {
    if is_int(terms, b, 0) { a } else { terms.binary(Sub, a, b) }
}

fn times(terms: &mut Terms, a: Id, b: Id) -> Id {
    match (is_int(terms, a, 0), is_int(terms, a, 1)) {
        (true, _) => a,
        (false, true) => b,
        (false, false) => terms.binary(Mul, a, b),
    }
}
