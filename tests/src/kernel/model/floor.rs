use super::{edges_at, exact_model, points, random_model};
use crate::support::kernel::at;
use crate::support::{forge::polynomial, random::Random, reference::float};
use numcert_cert_format::evidence::{Floor, Side};
use numcert_kernel::arithmetic::{Bound, Dyadic};
use numcert_kernel::guess::floor;

#[test]
fn no_evidence_lifts_a_floor_above_the_function() {
    let mut random = Random::seeded(1);
    for _ in 0..500 {
        let f = random_model(&mut random);
        let h: Vec<_> = (0..random.between(0, 6)).map(|_| random.between(-99, 99)).collect();
        let squares = polynomial(&h, f.top().max(-200) / 2 - random.between(5, 12));
        let evidence = Floor { rising_from: random.pick(&[None, Some(Side::Left), Some(Side::Right)]), squares };
        let least = float(&floor(&f, &evidence, &at(random.precision())).unwrap());
        assert!(points().all(|t| least <= edges_at(&f, &t)[0]), "{f:?} {evidence:?}");
    }
}

#[test]
fn the_right_squares_reach_the_minimum() {
    // (2t - 1)^2 + 5 = 8 - 4 T1 + 2 T2, and |1 - z + z^2| = |2t - 1| on the circle.
    let (f, evidence) = (exact_model(&[8, -4, 2], 0), Floor { rising_from: None, squares: polynomial(&[1, -1, 1], 0) });
    assert_eq!(floor(&f, &Floor::default(), &at(64)).unwrap(), Dyadic::from(2));
    assert_eq!(floor(&f, &evidence, &at(64)).unwrap(), Dyadic::from(5));
    assert_eq!(floor(&f.widened(&Bound::units(1, 0)), &evidence, &at(64)).unwrap(), Dyadic::from(4));
}

#[test]
fn a_rising_function_is_least_at_its_end_and_only_there() {
    // 8t + T2 rises from -7 to 9.
    let from =
        |side| floor(&exact_model(&[0, 8, 1], 0), &Floor { rising_from: Some(side), ..Floor::default() }, &at(64));
    assert_eq!(from(Side::Left).unwrap(), Dyadic::from(-7));
    assert_eq!(from(Side::Right).unwrap(), Dyadic::from(9 - 2 * 12));
}
