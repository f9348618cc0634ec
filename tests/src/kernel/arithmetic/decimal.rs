use crate::support::kernel::{at, meter};
use crate::support::random::Random;
use crate::support::reference::{dyadic, exact};
use numcert_kernel::arithmetic::{self, Interval, Round, decimal};
use rug::{Integer, Rational, ops::Pow};

fn value_of(text: &str) -> Rational {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Integer = format!("{whole}{fraction}").parse().unwrap();
    Rational::from(10).pow(exponent.parse::<i32>().unwrap() - fraction.len() as i32) * digits
}

#[test]
fn decimals_round_outward_by_at_most_one_unit() {
    let mut random = Random::seeded(1);
    for _ in 0..2000 {
        let (spread, digits) = (random.pick(&[15, 80, 5000]), random.between(1, 60) as u32);
        let x = random.dyadic(-spread, spread);
        let [down, up] = [Round::Down, Round::Up].map(|round| value_of(&decimal(&x, digits, round, &meter()).unwrap()));
        let (truth, unit) = (exact(&x), exact(&x).abs() * Rational::from(10).pow(1 - digits as i32));
        assert!(down <= truth && truth <= up, "{x:?}");
        assert!(truth.clone() - down <= unit && up - truth <= unit, "{x:?}");
    }
}

#[test]
fn a_number_just_beside_a_short_decimal_is_not_rounded_to_it() {
    for (short, side) in [1, -1, 37, 1_000_000_000_000_i64].into_iter().flat_map(|short| [(short, -1), (short, 1)]) {
        let x = dyadic((Integer::from(short) << 500) + side, -500);
        let [down, up] = [Round::Down, Round::Up].map(|round| value_of(&decimal(&x, 6, round, &meter()).unwrap()));
        assert!(down < exact(&x) && exact(&x) < up, "[{down}, {up}] beside {short}");
    }
}

#[test]
fn layout() {
    let table = [(0, 0, "0"), (-3, -1, "-1.5"), (125, 3, "1000"), (1, -10, "0.0009765625"), (1, -14, "6.103515625e-5")];
    for (mantissa, exponent, text) in table {
        assert_eq!(decimal(&dyadic(mantissa, exponent), 12, Round::Down, &meter()).unwrap(), text);
    }
    let thirds = Interval::integer(2).div(&Interval::integer(3), &at(64)).ok().unwrap();
    assert_eq!(
        [&thirds, &thirds.neg()].map(|each| each.to_text(3, &meter()).unwrap()),
        ["[0.666, 0.667]", "[-0.667, -0.666]"]
    );
}

#[test]
fn long_digit_strings_agree_with_gmp() {
    let mut random = Random::seeded(2);
    for (length, radix) in [(1, 10), (3999, 10), (4000, 16), (4001, 10), (8003, 16), (20_000, 10)] {
        let digit = |_| char::from_digit(random.between(0, radix - 1) as u32, radix as u32).unwrap();
        let text: String = (0..length).map(digit).collect();
        let parsed = arithmetic::Rational::from_digits(&text, radix as u32, &meter()).unwrap();
        assert_eq!(parsed.to_string(), Integer::from_str_radix(&text, radix as i32).unwrap().to_string());
    }
}
