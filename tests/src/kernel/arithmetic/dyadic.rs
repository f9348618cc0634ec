use crate::support::kernel::at;
use crate::support::reference::{dyadic, parts};
use crate::support::{random::Random, reference::exact};
use numcert_kernel::arithmetic::{Bound, Dyadic, MAX_EXPONENT, Round};
use rug::{Integer, Rational, ops::Pow};

/// Each direction is on its own side of the truth, and within `slack` of it.
fn assert_brackets(operation: impl Fn(Round) -> Dyadic, truth: &Rational, slack: &Rational) {
    let (down, up) = (exact(&operation(Round::Down)), exact(&operation(Round::Up)));
    assert!(down <= *truth && *truth <= up, "{truth} is not in [{down}, {up}]");
    assert!(truth.clone() - &down <= *slack && up.clone() - truth <= *slack, "[{down}, {up}] is wide for {truth}");
}

fn unit_in_last_place(value: &Rational, bits: u32) -> Rational {
    value.clone().abs() >> (bits - 1)
}

fn cases(seed: u64) -> impl Iterator<Item = (Dyadic, Dyadic, u32)> {
    let mut random = Random::seeded(seed);
    (0..3000).map(move |_| {
        let spread = random.pick(&[0, 3, 300]);
        (random.dyadic(-spread, spread), random.dyadic(-spread, spread), random.precision())
    })
}

#[test]
fn rounding_is_that_of_mpfr() {
    for (a, _, bits) in cases(1) {
        for (ours, theirs) in [(Round::Down, rug::float::Round::Down), (Round::Up, rug::float::Round::Up)] {
            let expected = rug::Float::with_val_round(bits, exact(&a), theirs).0;
            assert_eq!(exact(&a.rounded(&at(bits), ours).unwrap()), expected);
        }
    }
}

#[test]
fn sums() {
    for (a, b, bits) in cases(3) {
        let slack = unit_in_last_place(&exact(&a.abs().max(b.abs())), bits) * 2;
        assert_brackets(|round| a.add(&b, &at(bits), round).unwrap(), &(exact(&a) + exact(&b)), &slack);
    }
}

#[test]
fn products() {
    for (a, b, bits) in cases(4) {
        let truth = exact(&a) * exact(&b);
        assert_brackets(|round| a.mul(&b, &at(bits), round).unwrap(), &truth, &unit_in_last_place(&truth, bits));
    }
}

#[test]
fn quotients() {
    for (a, b, bits) in cases(5) {
        if b == Dyadic::ZERO {
            assert_eq!(a.div(&b, &at(bits), Round::Up).ok(), None);
            continue;
        }
        let truth = exact(&a) / exact(&b);
        assert_brackets(|round| a.div(&b, &at(bits), round).ok().unwrap(), &truth, &unit_in_last_place(&truth, bits));
    }
}

#[test]
fn roots() {
    for (a, _, bits) in cases(6) {
        for (index, a) in [(2, a.abs()), (3, a)] {
            let [down, up] = [Round::Down, Round::Up].map(|round| exact(&a.root(index, &at(bits), round).unwrap()));
            assert!(down.clone().pow(index) <= exact(&a) && exact(&a) <= up.clone().pow(index), "{a:?}");
            assert!(up.clone() - &down <= unit_in_last_place(&up, bits) * 2, "{a:?}");
        }
    }
}

#[test]
fn roots_of_the_lowest_and_of_high_index_bracket_the_truth() {
    for ((a, _, bits), index) in cases(9).take(200).zip([1, 5, 17, 40, 64].into_iter().cycle()) {
        let a = a.abs();
        let [down, up] = [Round::Down, Round::Up].map(|round| exact(&a.root(index, &at(bits), round).unwrap()));
        assert!(down.pow(index) <= exact(&a) && exact(&a) <= up.pow(index), "root {index} of {a:?}");
    }
}

#[test]
fn order_ignores_how_a_number_is_written() {
    for (a, b, _) in cases(7) {
        assert_eq!(a.cmp(&b), exact(&a).cmp(&exact(&b)));
        let (mantissa, exponent) = parts(&a);
        assert_eq!(dyadic(mantissa << 70, exponent - 70), a);
    }
}

#[test]
fn bounds_only_round_up() {
    let assert_just_above = |bound: Bound, truth: Rational| {
        let bound = exact(bound.value());
        assert!(truth <= bound && bound <= truth.clone() + (truth >> 26));
    };
    for (a, b, _) in cases(8) {
        let (x, y) = (exact(&a).abs(), exact(&b).abs());
        assert_just_above(Bound::on(&a), x.clone());
        assert_just_above(Bound::on(&a) + &Bound::on(&b), x.clone() + &y);
        assert_just_above(Bound::on(&a) * &Bound::on(&b), x.clone() * &y);
        match Bound::on(&a).over(&b) {
            Some(quotient) => assert_just_above(quotient, x / y),
            None => assert_eq!(y, 0),
        }
    }
}

#[test]
fn a_term_too_small_to_see_still_moves_the_sum() {
    let tiny = dyadic(Integer::from(1), -MAX_EXPONENT);
    assert!(Dyadic::ONE.add(&tiny, &at(64), Round::Up).unwrap() > Dyadic::ONE);
    assert!(Dyadic::ONE.add(&tiny.neg(), &at(64), Round::Down).unwrap() < Dyadic::ONE);
    assert_eq!(Dyadic::ONE.add(&tiny, &at(64), Round::Down).unwrap(), Dyadic::ONE);
}

#[test]
fn underflow_keeps_its_direction() {
    let tiny = dyadic(Integer::from(1), -MAX_EXPONENT);
    assert_eq!(tiny.mul(&tiny, &at(64), Round::Up).unwrap(), tiny);
    assert_eq!(tiny.mul(&tiny, &at(64), Round::Down).unwrap(), Dyadic::ZERO);
    assert_eq!(tiny.mul(&tiny.neg(), &at(64), Round::Down).unwrap(), tiny.neg());
}
