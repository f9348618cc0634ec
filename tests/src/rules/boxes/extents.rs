//! Every small extent, against the exact results for numbers at its ends, just inside them and far out.

use crate::support::kernel::at;
use crate::support::reference::{float, real};
use numcert_kernel::arithmetic::Round::{self, Down, Up};
use numcert_rules::boxes::{End, Extent};
use rug::Float;

fn ends(side: Round) -> impl Iterator<Item = End> + Clone {
    let finite =
        [-2, 0, 1, 3].into_iter().flat_map(move |at| [false, true].map(|open| End::new(at.into(), side, open)));
    finite.chain([End::infinite(side)])
}

fn has(extent: &Extent, x: &Float) -> bool {
    [(Down, 1), (Up, -1)].into_iter().all(|(side, inward)| {
        let end = extent.end(side);
        let room: Float = (x.clone() - float(&end.at)) * inward;
        end.infinity != 0 || room > 0 || (room == 0 && !end.is_open())
    })
}

/// Each with some of its numbers.
fn extents() -> Vec<(Extent, Vec<Float>)> {
    let near = [-2.0, 0.0, 1.0, 3.0].into_iter().flat_map(|at| [at - 1e-6, at, at + 1e-6]);
    let numbers: Vec<_> = near.chain([-1e9, 1e9]).map(real).collect();
    let pairs = ends(Down).flat_map(|lower| ends(Up).map(move |upper| (lower.clone(), upper)));
    let all = pairs.filter(|(lower, upper)| lower <= upper).map(|(lower, upper)| Extent::between(lower, upper));
    all.map(|extent| (extent.clone(), numbers.iter().filter(|x| has(&extent, x)).cloned().collect())).collect()
}

#[test]
fn each_operation_holds_its_results() {
    let (all, bits) = (extents(), &at(24));
    for ((a, xs), (b, ys)) in all.iter().flat_map(|first| all.iter().map(move |second| (first, second))) {
        let (sum, product, quotient) = (a.add(b, bits).unwrap(), a.mul(b, bits).unwrap(), a.div(b, bits));
        let (greater, hull) = (a.max(b), a.hull(b));
        assert_eq!(quotient.is_err(), has(b, &real(0)), "{b:?}");
        for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            let holds = [
                has(&sum, &(x.clone() + y)),
                has(&product, &(x.clone() * y)),
                quotient.iter().all(|quotient| has(quotient, &(x.clone() / y))),
                has(&greater, &x.clone().max(y)),
                has(&hull, x) && has(&hull, y),
                x != y || has(&a.meet(b), x),
            ];
            assert_eq!(holds, [true; 6], "{x:.8} in {a:?}, and {y:.8} in {b:?}");
        }
    }
}

#[test]
fn a_sign_is_that_of_every_number() {
    for (extent, numbers) in extents() {
        assert!(numbers.iter().all(|x| has(&extent.neg(), &-x.clone()) && has(&extent.abs(), &x.clone().abs())));
        for strict in [false, true] {
            let is_tie = |x: &Float| !strict && x.is_zero();
            assert_eq!(extent.is_below_zero(strict), numbers.iter().all(|x| *x < 0 || is_tie(x)), "{extent:?}");
            assert_eq!(extent.is_above_zero(strict), numbers.iter().all(|x| *x > 0 || is_tie(x)), "{extent:?}");
        }
    }
}
