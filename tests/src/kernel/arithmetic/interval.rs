use crate::support::kernel::at;
use crate::support::reference::dyadic;
use crate::support::{random::Random, reference::exact};
use numcert_kernel::arithmetic::{Interval, OUT_OF_RANGE};
use rug::{Integer, Rational, ops::Pow};

fn ends(interval: &Interval) -> [Rational; 2] {
    [exact(interval.lower()), exact(interval.upper())]
}

/// The ends, and 0 if it lies between them. Every operation here has its extremes at such points.
fn critical_points(interval: &Interval) -> Vec<Rational> {
    ends(interval).into_iter().chain(interval.contains_zero().then(Rational::new)).collect()
}

fn size(values: &[Rational]) -> Rational {
    values.iter().map(|value| value.clone().abs()).max().unwrap()
}

/// The result is the hull of `values`, and at most `slack` more on each side.
fn assert_hull(result: &Interval, values: &[Rational], slack: Rational) {
    let ([lower, upper], least, greatest) = (ends(result), values.iter().min().unwrap(), values.iter().max().unwrap());
    assert!(lower <= *least && *greatest <= upper, "{result:?} misses one of {values:?}");
    assert!(least - lower <= slack && upper - greatest <= slack, "{result:?} is wide for {values:?}");
}

fn corners(a: &Interval, b: &Interval, operation: fn(Rational, Rational) -> Rational) -> Vec<Rational> {
    ends(a).into_iter().flat_map(|x| ends(b).map(|y| operation(x.clone(), y))).collect()
}

fn cases(seed: u64) -> impl Iterator<Item = (Interval, Interval, u32)> {
    let mut random = Random::seeded(seed);
    (0..2000).map(move |_| {
        let spread = random.pick(&[1, 100]);
        (random.interval(-spread, spread), random.interval(-spread, spread), random.precision())
    })
}

#[test]
fn sums_and_differences() {
    for (a, b, bits) in cases(1) {
        let slack = size(&[ends(&a), ends(&b)].concat()) >> (bits - 2);
        assert_hull(&a.add(&b, &at(bits)).unwrap(), &corners(&a, &b, |x, y| x + y), slack.clone());
        assert_hull(&a.sub(&b, &at(bits)).unwrap(), &corners(&a, &b, |x, y| x - y), slack);
    }
}

#[test]
fn products() {
    for (a, b, bits) in cases(2) {
        let values = corners(&a, &b, |x, y| x * y);
        assert_hull(&a.mul(&b, &at(bits)).unwrap(), &values, size(&values) >> (bits - 1));
    }
}

#[test]
fn quotients_exist_exactly_when_the_divisor_avoids_zero() {
    for (a, b, bits) in cases(3) {
        let [lower, upper] = ends(&b);
        assert_eq!(a.div(&b, &at(bits)).ok().is_none(), lower <= 0 && 0 <= upper);
        if let Ok(quotient) = a.div(&b, &at(bits)) {
            let values = corners(&a, &b, |x, y| x / y);
            assert_hull(&quotient, &values, size(&values) >> (bits - 1));
        }
    }
}

#[test]
fn powers() {
    for ((a, _, bits), exponent) in cases(4).zip([0_u32, 1, 2, 3, 4, 7, 10].into_iter().cycle()) {
        let values: Vec<_> = critical_points(&a).into_iter().map(|x| x.pow(exponent)).collect();
        assert_hull(&a.pow(exponent.into(), &at(bits)).unwrap(), &values, (size(&values) * exponent) >> (bits - 3));
    }
}

#[test]
fn a_power_out_of_range_is_refused() {
    assert_eq!(Interval::integer(3).pow(u64::MAX, &at(64)), Err(OUT_OF_RANGE));
    assert_eq!(Interval::integer(-1).pow(u64::MAX, &at(64)), Ok(Interval::integer(-1)));
    let underflow = Interval::point(dyadic(Integer::from(1), -1)).pow(u64::MAX, &at(64)).unwrap();
    assert!(underflow.contains_zero() && underflow.upper().sign().is_gt());
}

#[test]
fn roots() {
    for (a, _, bits) in cases(5) {
        assert_eq!(a.root(2, &at(bits)).is_err(), exact(a.lower()) < 0);
        let [lower, upper] = ends(&a.root(3, &at(bits)).unwrap()).map(|end| end.pow(3));
        assert!(lower <= exact(a.lower()) && exact(a.upper()) <= upper);
    }
}

#[test]
fn exact_operations_add_no_width() {
    for (a, b, _) in cases(6) {
        assert_hull(&a.neg(), &ends(&a).map(|x| -x), Rational::new());
        assert_hull(&a.abs(), &critical_points(&a).into_iter().map(Rational::abs).collect::<Vec<_>>(), Rational::new());
        assert_hull(&a.max(&b), &corners(&a, &b, Ord::max), Rational::new());
        assert_hull(&a.hull(&b), &[ends(&a), ends(&b)].concat(), Rational::new());
        assert_eq!(a.hull(&b).meet(&a), a);
    }
}

#[test]
fn a_ball_covers_its_interval() {
    for (a, _, bits) in cases(7) {
        let ((middle, radius), [lower, upper]) = (a.ball(&at(bits)).unwrap(), ends(&a));
        let (middle, radius) = (exact(&middle), exact(radius.value()));
        assert!(middle.clone() - &radius <= lower && upper <= middle + &radius);
        assert!(radius <= (upper - lower) / 2 + (size(&ends(&a)) >> (bits.min(30) - 3)));
    }
}
