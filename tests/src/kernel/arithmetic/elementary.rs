use crate::support::kernel::at;
use crate::support::random::Random;
use crate::support::reference::{self, contains, dyadic, float, nearest_dyadic, parts, real, width};
use numcert_kernel::arithmetic::{Dyadic, Interval, OUT_OF_RANGE, Round, elementary};
use numcert_kernel::meter::{Paid, Precision};
use rug::{Float, Integer};

type Ours = fn(&Interval, &Precision) -> Paid<Interval>;

fn cos(x: &Interval, bits: &Precision) -> Paid<Interval> {
    elementary::circle(x, bits).map(|[cos, _]| cos)
}

fn sin(x: &Interval, bits: &Precision) -> Paid<Interval> {
    elementary::circle(x, bits).map(|[_, sin]| sin)
}

/// At a point, the width is at most `2^-bits` times the value plus `absolute`.
fn assert_at(ours: Ours, theirs: fn(Float) -> Float, x: &Dyadic, bits: u32, absolute: &Float) {
    let (result, truth) = (ours(&Interval::point(x.clone()), &at(bits)).unwrap(), theirs(float(x)));
    assert!(contains(&result, &truth), "at {x:?} with {bits} bits, {result:?} misses {truth:.30}");
    assert!(width(&result) <= (truth.abs() + absolute) >> bits, "at {x:?} with {bits} bits, {result:?} is wide");
}

fn assert_over(ours: Ours, theirs: fn(Float) -> Float, x: &Interval, bits: u32) {
    let result = ours(x, &at(bits)).unwrap();
    for eighths in 0..=8 {
        let truth = theirs(float(x.lower()) + width(x) * eighths / 8);
        assert!(contains(&result, &truth), "on {x:?} with {bits} bits, {result:?} misses {truth:.30}");
    }
}

#[test]
fn exp() {
    let mut random = Random::seeded(1);
    for _ in 0..400 {
        let most = random.pick(&[-60, 3, 25]);
        assert_at(elementary::exp, Float::exp, &random.dyadic(most - 30, most), random.precision(), &real(0));
        assert_over(elementary::exp, Float::exp, &random.interval(-20, 10), random.precision());
    }
}

#[test]
fn exp_past_the_range_of_exponents() {
    let huge = Interval::point(dyadic(Integer::from(1), 50));
    assert_eq!(elementary::exp(&huge, &at(64)), Err(OUT_OF_RANGE));
    let tiny = elementary::exp(&huge.neg(), &at(64)).unwrap();
    assert!(tiny.contains_zero() && tiny.upper().sign().is_gt() && tiny.top() < -1_000_000);
}

#[test]
fn exp_on_both_sides_of_underflow() {
    // The values are out of MPFR's range, so their logarithms are compared.
    let logarithm = |end: &Dyadic| {
        let (mantissa, exponent) = parts(end);
        real(mantissa).ln() + real(2).ln() * exponent
    };
    for x in (35..42).flat_map(|top| [-1_i64 << top, (-1 << top) + 1]) {
        let result = elementary::exp(&Interval::integer(x), &at(24)).unwrap();
        assert!(logarithm(result.lower()) <= x && logarithm(result.upper()) >= x, "{x}");
    }
}

#[test]
fn log() {
    let mut random = Random::seeded(2);
    for _ in 0..400 {
        let spread = random.pick(&[2, 100_000]);
        let near_one = Dyadic::ONE.add(&random.dyadic(-100, -1), &at(300), Round::Down).unwrap();
        for x in [random.dyadic(-spread, spread).abs(), near_one].iter().filter(|x| x.sign().is_gt()) {
            assert_at(elementary::log, Float::ln, x, random.precision(), &real(1));
        }
        let x = random.interval(-20, 20);
        assert_eq!(elementary::log(&x, &at(8)).is_ok(), x.is_positive());
        if x.is_positive() {
            assert_over(elementary::log, Float::ln, &x, random.precision());
        }
    }
    assert!(elementary::log(&Interval::integer(1), &at(8)).unwrap().is_zero());
}

#[test]
fn atan() {
    let mut random = Random::seeded(3);
    for _ in 0..400 {
        let spread = random.pick(&[2, 200]);
        assert_at(elementary::atan, Float::atan, &random.dyadic(-spread, spread), random.precision(), &real(0));
        assert_over(elementary::atan, Float::atan, &random.interval(-20, 20), random.precision());
    }
}

#[test]
fn cosine_and_sine() {
    let mut random = Random::seeded(4);
    for _ in 0..200 {
        let near_an_axis = nearest_dyadic(&Float::with_val(100, reference::pi() * random.between(-40, 40) / 2));
        for x in [random.dyadic(-60, 3), random.dyadic(0, 120), near_an_axis] {
            // The argument is itself rounded to the working precision.
            let (bits, absolute) = (random.precision(), float(&x).abs() + 1);
            assert_at(cos, Float::cos, &x, bits, &absolute);
            assert_at(sin, Float::sin, &x, bits, &absolute);
        }
        assert_over(cos, Float::cos, &random.interval(-3, 4), random.precision());
        assert_over(sin, Float::sin, &random.interval(-3, 4), random.precision());
    }
}

#[test]
fn erfc() {
    let mut random = Random::seeded(5);
    for _ in 0..150 {
        let (least, most) = random.pick(&[(-80, 0), (0, 4), (4, 12)]);
        assert_at(elementary::erfc, Float::erfc, &random.dyadic(least, most), random.precision(), &real(0));
    }
    for _ in 0..30 {
        assert_over(elementary::erfc, Float::erfc, &random.interval(-3, 3), random.precision());
    }
}

#[test]
fn erfc_on_both_sides_of_the_change_of_series() {
    for bits in [8, 13, 52, 88] {
        for sixteenths in 60..170 {
            assert_at(elementary::erfc, Float::erfc, &dyadic(sixteenths, -4), bits, &real(0));
        }
    }
}

#[test]
fn pi() {
    for bits in (8..140).chain([500, 900]) {
        let pi = elementary::pi(&at(bits)).unwrap();
        assert!(contains(&pi, &reference::pi()) && width(&pi) <= real(1) >> bits, "{bits}");
    }
}
