use crate::support::random::Random;
use crate::support::reference::{exact, integer};
use numcert_checker::arithmetic::{Int, Rational};
use rug::{Float, ops::Pow};

/// Also tests that the value is in lowest terms, with a positive denominator.
fn reference(value: &Rational) -> rug::Rational {
    let (numerator, denominator) = (integer(value.numerator()), integer(value.denominator()));
    let reduced = rug::Rational::from((&numerator, &denominator));
    assert_eq!((reduced.numer(), reduced.denom()), (&numerator, &denominator));
    reduced
}

fn fraction(random: &mut Random) -> Rational {
    let inverse = Rational::from(random.integer(90)).inverse().unwrap_or(1.into());
    &Rational::from(random.integer(90)) * &inverse
}

fn to_f32(value: &Rational) -> rug::Rational {
    reference(&value.to_nearest_float(24, -149))
}

fn to_f64(value: &Rational) -> rug::Rational {
    reference(&value.to_nearest_float(53, -1074))
}

#[test]
fn field_operations_agree_with_gmp() {
    let mut random = Random::seeded(1);
    for _ in 0..2000 {
        let (a, b) = (fraction(&mut random), fraction(&mut random));
        let (x, y) = (reference(&a), reference(&b));
        assert_eq!(reference(&(&a + &b)), x.clone() + &y);
        assert_eq!(reference(&(&a + &-&a)), 0);
        assert_eq!(reference(&(&a * &b)), x.clone() * &y);
        assert_eq!(reference(&a.pow(3)), x.clone().pow(3));
        assert_eq!(a.inverse().map(|inverse| reference(&inverse)), (x != 0).then(|| x.clone().recip()));
        assert_eq!(a.cmp(&b), x.cmp(&y));
    }
}

#[test]
fn only_perfect_powers_have_roots() {
    let mut random = Random::seeded(2);
    for _ in 0..300 {
        let a = fraction(&mut random);
        assert_eq!(a.pow(3).root(3), Some(a.clone()));
        assert_eq!(reference(&a.pow(2).root(2).unwrap()), reference(&a).abs());
        assert_eq!((&a.pow(2) * &2.into()).root(2).is_some(), a.is_zero());
        assert_eq!((-&a.pow(2)).root(2).is_some(), a.is_zero());
    }
}

#[test]
fn enclosures_are_one_unit_wide() {
    let mut random = Random::seeded(3);
    for _ in 0..2000 {
        let (a, bits) = (fraction(&mut random), random.precision());
        let (enclosure, truth) = (a.enclose(bits), reference(&a));
        let (lower, upper) = (exact(enclosure.lower()), exact(enclosure.upper()));
        assert!(lower <= truth && truth <= upper && upper - lower <= truth.abs() >> (bits - 1), "{a}");
    }
}

#[test]
fn rounding_to_floats_is_that_of_mpfr_down_to_the_subnormals() {
    let mut random = Random::seeded(4);
    for _ in 0..3000 {
        let a = fraction(&mut random);
        let top = a.enclose(8).top().max(-200);
        let single = &a * &Rational::power_of_two(random.between(-155, -115) - top);
        let double = &a * &Rational::power_of_two(random.between(-1080, -1010) - top);
        assert_eq!(to_f32(&single), Float::with_val(1000, reference(&single)).to_f32());
        assert_eq!(to_f64(&double), Float::with_val(1000, reference(&double)).to_f64());
        assert_eq!(to_f64(&a), Float::with_val(53, reference(&a)));
    }
}

#[test]
fn ties_go_to_even_and_near_ties_do_not() {
    let scaled = |mantissa: i64, exponent| &Rational::from(mantissa) * &Rational::power_of_two(exponent);
    let hair = Rational::from(Int::from(3) << 2000).inverse().unwrap();
    for sign in [1, -1] {
        // Each tie lies between `below` and `below + 1` units.
        for (below, unit) in [(1 << 23, 0), ((1 << 23) + 1, 0), ((1 << 24) - 1, 5), (0, -149), (1, -149), (2, -149)] {
            let tie = scaled(sign * (2 * below + 1), unit - 1);
            let units = |count: i64| reference(&scaled(sign * count, unit));
            assert_eq!(to_f32(&tie), units(below + below % 2));
            assert_eq!(to_f32(&(&tie + &(&hair * &sign.into()))), units(below + 1));
            assert_eq!(to_f32(&(&tie + &(&hair * &(-sign).into()))), units(below));
        }
        assert_eq!(to_f64(&scaled(sign * ((1 << 53) + 1), 0)), sign << 53);
        assert_eq!(to_f64(&scaled(sign, -1075)), 0);
    }
}
