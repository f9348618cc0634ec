use super::samples::{power_of_two, scattered};
use crate::arithmetic::{Dyadic, Int, MAX_EXPONENT, Round};
use crate::meter::{Meter, Precision};
use alloc::vec::Vec;

#[test]
fn short_sums_and_products_are_those_of_the_general_path() {
    let mut mantissas = Vec::new();
    for bits in [1, 2, 53, 63, 64, 125, 126, 127] {
        mantissas.extend([power_of_two(bits) - 1, 1 - power_of_two(bits), -power_of_two(bits), scattered(bits, 2)]);
    }
    let (meter, parts) = (&Meter::new(u64::MAX, u64::MAX, None), |x: Dyadic| (x.mantissa().to_big(), x.exponent()));
    for (a, b) in mantissas.iter().flat_map(|a| mantissas.iter().map(move |b| (a, b))) {
        for exponent in [0, -1, 60, -130, 300, -MAX_EXPONENT] {
            let (a, b) = (Dyadic::new(Int::from_big(a.clone()), -70), Dyadic::new(Int::from_big(b.clone()), exponent));
            assert_eq!(a.cmp(&b), a.compare(&b));
            assert_eq!(parts(b.size(30)), parts(b.abs().shortened(30, Round::Up)));
            for (bits, round) in [2, 60, 125, 126].into_iter().flat_map(|bits| [(bits, Round::Down), (bits, Round::Up)])
            {
                let precision = &Precision::fixed(bits, meter);
                assert_eq!(parts(a.add(&b, precision, round).unwrap()), parts(a.sum(&b, bits, round)));
                assert_eq!(parts(a.mul(&b, precision, round).unwrap()), parts(a.product(&b, bits, round)));
            }
        }
    }
}
