use super::samples::{power_of_two, scattered};
use crate::arithmetic::natural::BigInt;
use crate::arithmetic::row::Row;
use crate::arithmetic::{Bound, Dyadic, Int, Model, packed_product, word_product};
use crate::meter::{Meter, Precision};
use alloc::{vec, vec::Vec};
use num_traits::{Signed, Zero};

fn ours(series: &[BigInt]) -> Vec<Int> {
    series.iter().cloned().map(Int::from_big).collect()
}

fn plain(series: &[Int]) -> Vec<BigInt> {
    series.iter().map(Int::to_big).collect()
}

/// Equal factors are taken as a square.
fn by_words(a: &[BigInt], b: &[BigInt], floor: u64) -> (Vec<Int>, u64) {
    let [left, right] = [a, b].map(|series| Row::of(&ours(series)));
    let (product, unit) =
        word_product::chebyshev(&left, if a == b { &left } else { &right }, [left.width(), right.width()], floor);
    (product.integers().collect(), unit)
}

fn series(length: u64, bits: u64, salt: u64) -> Vec<BigInt> {
    (0..length).map(|k| scattered(bits, salt + k)).collect()
}

/// Twice the product.
fn term_by_term(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::zero(); (a.len() + b.len()).saturating_sub(1)];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[i + j] += &a[i] * &b[j];
        product[i.abs_diff(j)] += &a[i] * &b[j];
    }
    product
}

fn distance(exact: &[BigInt], product: &[Int], unit: u64) -> BigInt {
    let product = plain(product).into_iter().chain(core::iter::repeat(BigInt::zero()));
    exact.iter().zip(product).map(|(exact, c)| (exact - (c << unit)).abs()).sum()
}

/// The product of two exact models is within its error of the true one. Returns that error.
fn assert_within_its_error(a: &[BigInt], b: &[BigInt], bits: u32) -> Bound {
    let meter = &Meter::new(u64::MAX, u64::MAX, None);
    let [f, g] = [a, b].map(|c| Model::new(&ours(c), 0, Bound::ZERO, &Precision::fixed(1 << 20, meter)).unwrap());
    let product = f.mul(&g, &Precision::fixed(bits, meter)).unwrap();
    let unit = u64::try_from(product.exponent() + 1).unwrap();
    let doubled_error = distance(&term_by_term(a, b), &product.coefficients(), unit);
    assert!(Dyadic::new(Int::from_big(doubled_error), -1) <= *product.error().value(), "{a:?} {b:?} to {bits}");
    product.error().clone()
}

#[test]
fn a_product_is_within_its_stated_error_and_that_is_small() {
    for (length, bits) in [2, 5, 30].into_iter().flat_map(|n| [20, 63, 64, 65, 128, 200, 321, 700].map(|b| (n, b))) {
        let decaying = |salt| (0..length).map(|k| scattered(bits - k * bits / length, salt + k)).collect::<Vec<_>>();
        let full: Vec<_> = (0..length).map(|_| power_of_two(bits) - 1).collect();
        let (a, b) = (decaying(0), decaying(100));
        for (a, b) in [(&a, &b), (&a, &a), (&full, &full), (&full, &b)] {
            for kept in [8, bits / 2, bits, 3 * bits] {
                let error = assert_within_its_error(a, b, kept.try_into().unwrap());
                assert!(error.value().top() <= (2 * bits + 14).cast_signed() - kept.cast_signed());
            }
        }
    }
}

#[test]
fn the_stated_error_covers_many_pairs_that_are_only_just_left_out() {
    // One wide coefficient sets the floor. At some width, all 100 pairs of the others are just below it.
    let series = |bits: u64| [vec![power_of_two(100)], vec![power_of_two(bits) - 1; 10]].concat();
    for bits in 140..200 {
        assert_within_its_error(&series(bits / 2), &series(bits.div_ceil(2)), 16);
    }
}

#[test]
fn each_term_is_within_the_floor_on_both_sides_of_every_word() {
    let ones = [power_of_two(640) - 1];
    for floor in 0..1300 {
        let (product, unit) = by_words(&ones, &ones, floor);
        assert!(distance(&term_by_term(&ones, &ones), &product, unit) < power_of_two(floor + 1), "{floor}");
    }
}

/// Stored proofs depend on just which words are left out.
#[test]
fn the_word_product_is_the_sum_of_the_words_that_it_keeps() {
    let word = |c: &BigInt, place: u64| (c.abs() >> (64 * place)) % power_of_two(64) * c.signum();
    for (bits, floor) in
        [30, 60, 130, 400, 700].into_iter().flat_map(|bits| [0, 40, 100, 200, 400, 690].map(|floor| (bits, floor)))
    {
        let decaying = |salt| (0..7).map(|k| scattered(bits - k * bits / 7, salt + k)).collect::<Vec<_>>();
        for (a, b) in [(decaying(0), decaying(9)), (decaying(0), decaying(0))] {
            let (product, unit) = by_words(&a, &b, floor);
            let mut expected = vec![BigInt::zero(); 13];
            for (i, j) in (0..7).flat_map(|i| (0..7).map(move |j| (i, j))) {
                let pairs = (0..11).flat_map(|p| (0..11).map(move |q| (p, q)));
                for (p, q) in pairs.filter(|(p, q)| 64 * (p + q) >= unit && a[i].bits() + b[j].bits() > floor) {
                    let term = (word(&a[i], p) * word(&b[j], q)) << (64 * (p + q) - unit);
                    expected[i + j] += &term;
                    expected[i.abs_diff(j)] += term;
                }
            }
            assert_eq!(plain(&product), expected, "{bits} bits above {floor}");
        }
    }
}

#[test]
fn long_and_wide_products_are_exact() {
    for (length, bits) in [(1030, 10), (3, 17_000)] {
        let [a, b] = [0, 7].map(|salt| {
            (0..length).map(|k| power_of_two(bits + 1) + scattered(bits.min(99), salt + k)).collect::<Vec<_>>()
        });
        assert_eq!(assert_within_its_error(&a, &b, 40_000), Bound::ZERO);
    }
}

#[test]
fn the_plain_product_follows_the_identity() {
    // 2 (1 + 2 T1)(3 T1 + T2) = 6 + 8 T1 + 8 T2 + 2 T3
    let product = term_by_term(&[1, 2].map(BigInt::from), &[0, 3, 1].map(BigInt::from));
    assert_eq!(product, [6, 8, 8, 2].map(BigInt::from));
}

#[test]
fn both_products_agree_with_the_plain_one() {
    let lengths = [0, 1, 3, 4, 5, 6, 7, 8, 9, 16, 17, 40];
    for (first, second) in lengths.into_iter().flat_map(|first| lengths.map(|second| (first, second))) {
        for bits in [3, 31, 64, 200, 260] {
            let (a, b) = (series(first, bits, 0), series(second, bits, 50));
            let expected = term_by_term(&a, &b);
            assert_eq!(plain(&packed_product::chebyshev(&ours(&a), &ours(&b))), expected);
            let (product, unit) = by_words(&a, &b, 0);
            assert_eq!((plain(&product), unit), (expected, 0));
        }
    }
}

#[test]
fn the_largest_sums_fit_their_slots_at_every_width() {
    for length in [5, 7, 8, 15, 16] {
        for (first, second) in (1..=36).flat_map(|bits| [(bits, bits), (bits, bits + 1)]) {
            for (sign, other_sign) in [(1, 1), (1, -1), (-1, -1)] {
                let full = |bits: u32, sign: i64| vec![BigInt::from(sign * ((1 << bits) - 1)); length];
                let (a, b) = (full(first, sign), full(second, other_sign));
                assert_eq!(plain(&packed_product::chebyshev(&ours(&a), &ours(&b))), term_by_term(&a, &b));
            }
        }
    }
}

#[test]
fn the_squared_modulus_is_the_autocorrelation() {
    for (salt, length) in (0..200).zip((0..20).cycle()) {
        let h = series(length, 70, salt);
        let mut expected = vec![BigInt::zero(); h.len()];
        for (i, j) in (0..h.len()).flat_map(|i| (0..h.len()).map(move |j| (i, j))) {
            expected[i.abs_diff(j)] += &h[i] * &h[j];
        }
        assert_eq!(plain(&packed_product::squared_modulus(&ours(&h))), expected);
        let by_words: Vec<_> = word_product::squared_modulus(&Row::of(&ours(&h))).integers().collect();
        assert_eq!(plain(&by_words), expected);
    }
}
