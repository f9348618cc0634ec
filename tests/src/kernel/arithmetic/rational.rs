use crate::support::kernel::{at, meter};
use crate::support::random::Random;
use crate::support::reference::{exact, to_bytes};
use numcert_kernel::arithmetic::Rational;
use rug::{Float, Integer, ops::Pow};

/// Also tests that the value is in lowest terms, with a positive denominator.
fn reference(value: &Rational) -> rug::Rational {
    let parts = [value.as_ratio().numer(), value.as_ratio().denom()];
    let [numerator, denominator] = parts.map(|part| part.to_string().parse::<Integer>().unwrap());
    let reduced = rug::Rational::from((&numerator, &denominator));
    assert_eq!((reduced.numer(), reduced.denom()), (&numerator, &denominator));
    reduced
}

fn ours(value: &rug::Rational) -> Rational {
    let [above, below] = [value.numer(), value.denom()].map(|part| Rational::from_bytes(&to_bytes(part), &meter()));
    above.unwrap().div(&below.unwrap(), &meter()).unwrap()
}

fn fraction(random: &mut Random) -> rug::Rational {
    let denominator = random.integer(90);
    rug::Rational::from(random.integer(90)) / if denominator == 0 { Integer::from(1) } else { denominator }
}

fn to_f32(value: &rug::Rational) -> rug::Rational {
    reference(&ours(value).to_nearest_float(24, -149, &meter()).unwrap())
}

fn to_f64(value: &rug::Rational) -> rug::Rational {
    reference(&ours(value).to_nearest_float(53, -1074, &meter()).unwrap())
}

#[test]
fn field_operations_agree_with_gmp() {
    let (mut random, meter) = (Random::seeded(1), &meter());
    for _ in 0..2000 {
        let (x, y, places) = (fraction(&mut random), fraction(&mut random), random.between(-100, 100));
        let (a, b) = (ours(&x), ours(&y));
        assert_eq!(reference(&a), x);
        assert_eq!(reference(&a.add(&b, meter).unwrap()), x.clone() + &y);
        assert_eq!(reference(&a.sub(&a, meter).unwrap()), 0);
        assert_eq!(reference(&a.mul(&b, meter).unwrap()), x.clone() * &y);
        assert_eq!(reference(&a.pow(3, meter).unwrap()), x.clone().pow(3));
        assert_eq!(reference(&a.shifted(places, meter).unwrap()), x.clone() << places as i32);
        assert_eq!(a.inverse(meter).ok().map(|inverse| reference(&inverse)), (x != 0).then(|| x.clone().recip()));
        assert_eq!(a.compare(&b, meter), Ok(x.cmp(&y)));
    }
}

#[test]
fn only_perfect_powers_have_roots() {
    let mut random = Random::seeded(2);
    let root = |value: rug::Rational, n| ours(&value).root(n, &meter()).unwrap().map(|root| reference(&root));
    for _ in 0..300 {
        let x = fraction(&mut random);
        assert_eq!(root(x.clone().pow(3), 3), Some(x.clone()));
        assert_eq!(root(x.clone().square(), 2), Some(x.clone().abs()));
        assert_eq!(root(x.clone().square() * 2, 2).is_some(), x == 0);
        assert_eq!(root(-x.clone().square(), 2).is_some(), x == 0);
    }
}

#[test]
fn enclosures_are_one_unit_wide() {
    let mut random = Random::seeded(3);
    for _ in 0..2000 {
        let (truth, bits) = (fraction(&mut random), random.precision());
        let enclosure = ours(&truth).enclose(&at(bits)).unwrap();
        let (lower, upper) = (exact(enclosure.lower()), exact(enclosure.upper()));
        assert!(lower <= truth && truth <= upper && upper - lower <= truth.clone().abs() >> (bits - 1), "{truth}");
    }
}

#[test]
fn rounding_to_floats_is_that_of_mpfr_down_to_the_subnormals() {
    let mut random = Random::seeded(4);
    for _ in 0..3000 {
        let x = fraction(&mut random);
        let top = Float::with_val(8, &x).get_exp().unwrap_or(0);
        let single = x.clone() << (random.between(-155, -115) as i32 - top);
        let double = x.clone() << (random.between(-1080, -1010) as i32 - top);
        assert_eq!(to_f32(&single), Float::with_val(1000, &single).to_f32());
        assert_eq!(to_f64(&double), Float::with_val(1000, &double).to_f64());
        assert_eq!(to_f64(&x), Float::with_val(53, &x));
    }
}

#[test]
fn ties_go_to_even_and_near_ties_do_not() {
    let scaled = |mantissa: i64, exponent: i32| rug::Rational::from(mantissa) << exponent;
    let hair = rug::Rational::from((1, 3)) >> 2000_i32;
    for sign in [1, -1] {
        // Each tie lies between `below` and `below + 1` units.
        for (below, unit) in [(1 << 23, 0), ((1 << 23) + 1, 0), ((1 << 24) - 1, 5), (0, -149), (1, -149), (2, -149)] {
            let tie = scaled(sign * (2 * below + 1), unit - 1);
            let units = |count: i64| scaled(sign * count, unit);
            assert_eq!(to_f32(&tie), units(below + below % 2));
            assert_eq!(to_f32(&(hair.clone() * sign + &tie)), units(below + 1));
            assert_eq!(to_f32(&(hair.clone() * -sign + &tie)), units(below));
        }
        assert_eq!(to_f64(&scaled(sign * ((1 << 53) + 1), 0)), sign << 53);
        assert_eq!(to_f64(&scaled(sign, -1075)), 0);
    }
}
