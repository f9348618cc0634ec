use crate::support::random::Random;
use numcert_checker::arithmetic::Int;
use numcert_checker::model::product::{chebyshev, squared_modulus, term_by_term};

fn integers(values: &[i64]) -> Vec<Int> {
    values.iter().map(|&value| value.into()).collect()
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
            assert_eq!(chebyshev(&a, &b), term_by_term(&a, &b), "{a:?} {b:?}");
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
                assert_eq!(chebyshev(&a, &b), term_by_term(&a, &b), "{length} terms of {first} and {second} bits");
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
