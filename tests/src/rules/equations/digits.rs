use crate::support::reference::{pi, ratio, real};
use crate::support::solutions::bisect;
use numcert_oracle::{Digits, Progress};
use rug::{Float, Integer, ops::Pow};

/// The stream until it has `length` characters, and whatever else it said on the way.
fn stream(expression: &str, length: usize) -> (String, Vec<Progress>) {
    let (mut text, mut notices) = (String::new(), Vec::new());
    for progress in Digits::of(expression).unwrap() {
        match progress {
            Progress::Digits(digits) => text.push_str(&digits),
            notice => notices.push(notice),
        }
        if text.len() >= length {
            break;
        }
    }
    text.truncate(length);
    (text, notices)
}

fn cut_off(value: &Float, places: u32) -> String {
    let units = (value.clone().abs() * Integer::from(10).pow(places)).trunc().to_integer().unwrap();
    let mut digits = format!("{units:0>width$}", width = places as usize + 1);
    digits.insert(digits.len() - places as usize, '.');
    format!("{}{digits}", if *value < 0 { "-" } else { "" })
}

#[test]
fn the_digits_are_those_of_the_value() {
    let table = [
        ("pi", pi()),
        ("-1/3", ratio(-1, 3)),
        ("-100*sqrt(2)", real(2).sqrt() * -100),
        ("exp(pi*sqrt(163))", (pi() * real(163).sqrt()).exp()),
        ("exp(100)", real(100).exp()),
        ("-exp(-200)", -real(-200).exp()),
        ("1 - exp(-200)", 1 - real(-200).exp()),
        ("-10 - exp(-200)", -10 - real(-200).exp()),
        ("sin(pi + exp(-200))", -real(-200).exp().sin()),
        ("root(cos(x) - x, x, 0, 1)", bisect(|x| x.clone().cos() - x, 0.0, 1.0)),
        ("integral(1/x, x, 1, 2)", real(2).ln()),
    ];
    for (expression, value) in table {
        let expected = cut_off(&value, 150);
        assert_eq!(stream(expression, expected.len()).0, expected, "{expression}");
    }
}

#[test]
fn a_tiny_value_has_all_of_its_zeros() {
    assert_eq!(stream("1.2345e-1000", 2000).0, format!("0.{}12345", "0".repeat(999)));
    assert_eq!(stream("2^-4000", 1300).0, cut_off(&(real(1) >> 4000), 1500)[..1300]);
    assert_eq!(stream("-exp(-1e9)", 203).0, format!("-0.{}", "0".repeat(200)));
}

#[test]
fn a_huge_value_starts_before_its_point_is_reached() {
    let mantissa = real(10).pow((real(1e9) / real(10).ln()).fract());
    assert_eq!(stream("exp(1e9)", 101).0, cut_off(&mantissa, 100).replace('.', ""));
    let whole = Integer::from(3).pow(4000_u32);
    assert_eq!(stream("-3^4000 - 1/4", 5000), (format!("-{whole}.25"), vec![]));
}

#[test]
fn a_finite_expansion_ends() {
    let table =
        [("0", "0"), ("100", "100"), ("-1/8", "-0.125"), ("1/10", "0.1"), ("sin(pi/6)", "0.5"), ("sin(pi)", "0")];
    for (expression, expected) in table {
        assert_eq!(stream(expression, 1000), (expected.into(), vec![]), "{expression}");
    }
    assert_eq!(stream("2^-100", 1000).0, cut_off(&(real(1) >> 100), 100));
}

#[test]
fn a_value_on_a_boundary_says_so_and_gives_no_doubtful_digit() {
    let quarter = "integral(x^3, x, 0, sqrt(2))/4";
    let table =
        [(quarter, "0.2", "0.25"), (&format!("-{quarter}"), "-0.2", "-0.25"), (&format!("40*{quarter}"), "", "10")];
    for (expression, digits, boundary) in table {
        let (text, notices) = stream(expression, 1000);
        assert_eq!(text, digits);
        assert!(matches!(&notices[0], Progress::OnBoundary { near, .. } if near == boundary), "{notices:?}");
        assert!(matches!(notices.last(), Some(Progress::Stopped(_))), "{notices:?}");
    }
}

#[test]
fn an_undefined_value_has_no_digits() {
    let (text, notices) = stream("1 + 0*log(-1)", 10);
    assert!(text.is_empty() && matches!(&notices[..], [Progress::Stopped(why)] if why.contains("undefined")));
    assert!(Digits::of("x + 1").is_err());
}
