use super::samples::{awkward, power_of_two, scattered};
use crate::arithmetic::integer::Int;
use crate::arithmetic::integer::Round::{self, Down, Up};
use crate::arithmetic::natural::{BigInt, Natural};
use alloc::vec::Vec;
use num_integer::Integer;
use num_traits::{Signed, Zero};

fn ours(value: &BigInt) -> Int {
    Int::from_big(value.clone())
}

/// Also tests that it is on the heap only if it has to be, and that zero has no sign.
fn plain(value: Int) -> BigInt {
    assert_eq!(matches!(value.magnitude(), Natural::Heap(_)), value.bits() > 256);
    assert_eq!(value.sign(), value.to_big().cmp(&BigInt::zero()));
    value.to_big()
}

fn quotient(a: &BigInt, b: &BigInt, round: Round) -> BigInt {
    if round == Down { a.div_floor(b) } else { -(-a).div_floor(b) }
}

fn each_pair(test: impl Fn(&BigInt, &BigInt)) {
    let all = awkward();
    all.iter().for_each(|a| all.iter().for_each(|b| test(a, b)));
}

#[test]
fn sums_products_and_order() {
    each_pair(|a, b| {
        assert_eq!(plain(ours(a).add(&ours(b))), a + b);
        assert_eq!(plain(ours(a).sub(&ours(b))), a - b);
        assert_eq!(plain(ours(a).mul(&ours(b))), a * b);
        assert_eq!(ours(a).compare(&ours(b)), a.cmp(b));
    });
}

#[test]
fn a_share_is_a_product_and_then_a_quotient() {
    let mut all = awkward();
    all.extend([768, 769].map(|bits| super::samples::power_of_two(bits) - 1));
    for (x, y) in all.iter().flat_map(|x| all.iter().step_by(3).map(move |y| (ours(x), ours(y)))) {
        for (a, b, places) in [(1, 1, 0), (1, 6, 64), (7, 3, 130), (i64::MAX, i64::MAX - 2, 63), (5, 4, 2000)] {
            for round in [Down, Up] {
                let expected = x.mul_shr(&y.mul(&a.into()), places, round).div(&b.into(), round);
                assert_eq!(x.share(&y, (a, b), places, round).map(plain), expected.map(plain));
            }
        }
    }
}

#[test]
fn quotients_are_floors_and_ceilings() {
    each_pair(|a, b| {
        for round in [Down, Up] {
            assert_eq!(ours(a).div(&ours(b), round).map(plain), (!b.is_zero()).then(|| quotient(a, b, round)));
        }
    });
}

#[test]
fn quotients_that_are_nearly_whole() {
    for (bits, divisor_bits) in (1..=256).step_by(5).flat_map(|bits| (1..=bits).step_by(3).map(move |k| (bits, k))) {
        let divisor = scattered(divisor_bits, 2).abs() + 1;
        for rest in [BigInt::zero(), &divisor - 1] {
            let a = scattered(bits - divisor_bits, 3).abs() * &divisor + rest;
            assert_eq!(ours(&a).div(&ours(&divisor), Up).map(plain), Some(quotient(&a, &divisor, Up)));
        }
    }
}

#[test]
fn shifts_are_floors_and_ceilings() {
    for a in awkward() {
        for places in 0..300_u64 {
            assert_eq!(plain(ours(&a).shifted(places.cast_signed(), Up)), &a << places);
            for round in [Down, Up] {
                let expected = quotient(&a, &power_of_two(places), round);
                assert_eq!(plain(ours(&a).shifted(-places.cast_signed(), round)), expected);
            }
        }
    }
}

#[test]
fn a_shifted_product_is_that_of_the_whole() {
    each_pair(|a, b| {
        for (places, round) in [(1, Up), (64, Down), (127, Up), (128, Down), (255, Down), (256, Up), (257, Up)] {
            let expected = quotient(&(a * b), &power_of_two(places), round);
            assert_eq!(plain(ours(a).mul_shr(&ours(b), places, round)), expected);
        }
    });
}

#[test]
fn roots_are_floors_and_ceilings() {
    for (a, n) in awkward().into_iter().flat_map(|a| [1, 2, 3, 5, 70].map(|n| (a.abs(), n))) {
        for a in [a.pow(n.min(3)), a] {
            let floor = a.nth_root(n);
            let ceiling = &floor + u8::from(floor.pow(n) < a);
            assert_eq!(ours(&a).root(n, Down).map(plain), Some(floor.clone()));
            assert_eq!(ours(&a).root(n, Up).map(plain), Some(ceiling.clone()));
            assert_eq!(ours(&-&a).root(n, Down).map(plain), Some(-ceiling));
        }
    }
}

#[test]
fn words_go_out_and_come_back() {
    for a in awkward() {
        let mut words = Vec::new();
        ours(&a).append_words(&mut words);
        assert_eq!(words, a.to_u64_digits().1);
        words.extend([0, 0]);
        assert_eq!(plain(Int::new(a.is_negative(), Natural::from_words(&words))), a);
        assert_eq!(ours(&a).to_i64(), i64::try_from(&a).ok().filter(|_| a.bits() < 64));
    }
}
