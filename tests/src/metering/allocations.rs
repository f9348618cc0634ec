//! Numbers of a few words need no allocation.

use crate::support::kernel::at;
use crate::support::reference::dyadic;
use numcert_kernel::arithmetic::{Interval, elementary};
use numcert_kernel::meter::{Paid, Precision};
use rug::Integer;

/// From about 1/3 to about 5/7, with every bit in use.
fn operand(bits: u32) -> Interval {
    let [lower, upper] = [(1, 3), (5, 7)].map(|(a, b)| dyadic((Integer::from(a) << bits) / b, -i64::from(bits)));
    Interval::between(lower, upper)
}

fn allocations(bits: u32, operation: fn(&Interval, &Precision) -> Paid<Interval>) -> u64 {
    let (x, bits) = (operand(bits), at(bits));
    allocation_counter::measure(|| assert!(operation(&x, &bits).unwrap().is_positive())).count_total
}

#[test]
fn sums_and_products_of_up_to_three_words() {
    let formula = |x: &Interval, bits: &Precision| x.mul(x, bits)?.add(x, bits)?.pow(5, bits);
    assert_eq!([53, 64, 128, 192].map(|bits| allocations(bits, formula)), [0; 4]);
    assert!(allocations(1000, formula) > 0);
}

#[test]
fn quotients_and_roots_of_nearly_two_words() {
    let formula = |x: &Interval, bits: &Precision| x.div(x, bits)?.root(2, bits);
    assert_eq!([53, 64, 120].map(|bits| allocations(bits, formula)), [0; 3]);
}

#[test]
fn elementary_functions_of_one_word() {
    assert_eq!(allocations(64, elementary::exp), 0);
    assert_eq!(allocations(64, elementary::atan), 0);
    assert_eq!(allocations(64, |x, bits| Ok(elementary::log(x, bits)?.neg())), 0);
    assert_eq!(allocations(64, |x, bits| Ok(elementary::circle(x, bits)?[0].clone())), 0);
}
