use crate::support::random::Random;
use numcert_checker::arithmetic::Int;
use numcert_checker::model::product::{chebyshev, packed, squared_modulus, truncated};

fn integers(values: &[i64]) -> Vec<Int> {
    values.iter().map(|&value| value.into()).collect()
}

fn term_by_term(a: &[Int], b: &[Int]) -> Vec<Int> {
    let mut product = vec![Int::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        product[i + j] += &a[i] * &b[j];
        product[i.abs_diff(j)] += &a[i] * &b[j];
    }
    product
}

fn distance(exact: &[Int], product: &[Int], unit: u64) -> Int {
    assert_eq!(exact.len(), product.len());
    exact.iter().zip(product).map(|(exact, c)| (exact - (c << unit)).max((c << unit) - exact)).sum()
}

#[test]
fn the_truncated_product_is_within_its_stated_error_and_that_is_small() {
    let mut random = Random::seeded(3);
    for (length, bits) in [1, 2, 5, 30].into_iter().flat_map(|n| [20, 63, 64, 65, 128, 200, 321, 700].map(|b| (n, b))) {
        let mut decaying = || (0..length).map(|k| random.integer(bits) >> (k * bits / length)).collect::<Vec<_>>();
        let full = vec![(Int::from(1) << bits) - 1; length as usize];
        let (a, b) = (decaying(), decaying());
        for (a, b) in [(&a, &b), (&a, &a), (&full, &full), (&full, &b)] {
            for kept in [8, bits / 2, bits, 3 * bits] {
                let (product, unit, lost) = chebyshev(a, b, kept as u32);
                let error = distance(&term_by_term(a, b), &product, unit);
                assert!(error < Int::from(1) << lost.unwrap_or(0), "{length} terms of {bits} bits, to {kept}");
                let widest = |series: &[Int]| series.iter().map(Int::bits).max().unwrap();
                assert!(lost.is_none_or(|lost| lost + kept as u64 + 8 <= widest(a) + widest(b)));
            }
        }
    }
}

#[test]
fn the_stated_error_covers_many_pairs_that_are_only_just_left_out() {
    // One wide coefficient sets the floor. At some width, all 100 pairs of the others are just below it.
    let series = |bits: u32| [vec![Int::ONE << 100], vec![(Int::ONE << bits) - 1; 10]].concat();
    for bits in 140..200 {
        let (a, b) = (series(bits / 2), series(bits.div_ceil(2)));
        let (product, unit, lost) = chebyshev(&a, &b, 16);
        assert!(distance(&term_by_term(&a, &b), &product, unit) < Int::ONE << lost.unwrap_or(0), "{bits}");
    }
}

#[test]
fn each_truncated_term_is_within_the_floor_on_both_sides_of_every_word() {
    let ones = [(Int::from(1) << 640) - 1];
    for floor in 0..1300 {
        let (product, unit) = truncated(&ones, &ones, floor);
        assert!(distance(&term_by_term(&ones, &ones), &product, unit) < Int::from(2) << floor, "{floor}");
    }
}

#[test]
fn long_and_wide_products_are_exact() {
    let mut random = Random::seeded(4);
    for (length, bits) in [(1030, 10), (3, 17_000)] {
        let [a, b] = [(); 2]
            .map(|()| (0..length).map(|_| random.integer(bits) + (Int::from(1) << (bits + 1))).collect::<Vec<_>>());
        assert_eq!(chebyshev(&a, &b, 8), (truncated(&a, &b, 0).0, 0, None));
    }
}

#[test]
fn the_plain_product_follows_the_identity() {
    // 2 (1 + 2 T1)(3 T1 + T2) = 6 + 8 T1 + 8 T2 + 2 T3
    assert_eq!(term_by_term(&integers(&[1, 2]), &integers(&[0, 3, 1])), integers(&[6, 8, 8, 2]));
}

#[test]
fn packed_and_plain_products_agree_on_random_series() {
    let mut random = Random::seeded(1);
    let lengths = [0, 1, 3, 4, 5, 6, 7, 8, 9, 16, 17, 40];
    for (first, second) in lengths.into_iter().flat_map(|first| lengths.map(|second| (first, second))) {
        for bits in [3, 31, 64, 200] {
            let [a, b] = [first, second].map(|length| (0..length).map(|_| random.integer(bits)).collect::<Vec<_>>());
            assert_eq!(packed(&a, &b), term_by_term(&a, &b), "{a:?} {b:?}");
            assert_eq!(truncated(&a, &b, 0), (term_by_term(&a, &b), 0), "{a:?} {b:?}");
        }
    }
}

#[test]
fn the_largest_sums_fit_their_slots_at_every_width() {
    for length in [5, 7, 8, 15, 16] {
        for (first, second) in (1..=36).flat_map(|bits| [(bits, bits), (bits, bits + 1)]) {
            for (sign, other_sign) in [(1, 1), (1, -1), (-1, -1)] {
                let full = |bits: u32, sign: i64| vec![Int::from(sign * ((1 << bits) - 1)); length];
                let (a, b) = (full(first, sign), full(second, other_sign));
                assert_eq!(packed(&a, &b), term_by_term(&a, &b), "{length} terms of {first} and {second} bits");
            }
        }
    }
}

#[test]
fn the_squared_modulus_is_the_autocorrelation() {
    let mut random = Random::seeded(2);
    for length in (0..20).cycle().take(200) {
        let h: Vec<_> = (0..length).map(|_| random.integer(70)).collect();
        let mut expected = vec![Int::ZERO; length];
        for (i, j) in (0..length).flat_map(|i| (0..length).map(move |j| (i, j))) {
            expected[i.abs_diff(j)] += &h[i] * &h[j];
        }
        assert_eq!(squared_modulus(&h), expected);
    }
}
