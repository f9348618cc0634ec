use crate::support::kernel::meter;
use crate::support::random::Random;
use crate::support::reference::{dyadic, float};
use numcert_checker::Reason;
use numcert_kernel::arithmetic::{Dyadic, Format, Interval, hexadecimal};
use rug::Integer;

fn rounded(format: Format, value: &Dyadic) -> Result<f64, Reason> {
    format.round(&Interval::point(value.clone()), &meter()).map(|result| float(result.as_point().unwrap()).to_f64())
}

fn finite(value: f64) -> Result<f64, Reason> {
    if value.is_finite() { Ok(value) } else { Err(Reason::Overflow) }
}

#[test]
fn rounding_is_mpfrs_at_ties_binade_ends_subnormals_and_overflow() {
    let mut random = Random::seeded(3);
    for (format, digits, limit) in [(Format::F32, 24, 128), (Format::F64, 53, 1024)] {
        for _ in 0..20_000 {
            let any = Integer::from(random.word() >> (64 - digits));
            let float_part = random.pick(&[
                any,
                Integer::from(1) << (digits - 1),
                (Integer::from(1) << digits) - 1,
                0.into(),
                1.into(),
            ]);
            let mantissa = (float_part << 70) + (Integer::from(random.between(-1, 2)) << 69) + random.between(-1, 1);
            let top = random.pick(&[0, limit, 3 - limit, 3 - limit - i64::from(digits) / 2]) + random.between(-2, 1);
            let value = dyadic(mantissa * random.pick(&[1, -1]), top - i64::from(digits) - 70);
            let reference = if format == Format::F32 { float(&value).to_f32().into() } else { float(&value).to_f64() };
            assert_eq!(rounded(format, &value), finite(reference), "{value:?}");
        }
    }
}

#[test]
fn rounding_a_double_to_a_single_is_the_hardwares() {
    let mut random = Random::seeded(4);
    for _ in 0..20_000 {
        let (mantissa, exponent) = (random.integer(30).to_i64().unwrap(), random.pick(&[-175, -155, -30, 98, 104]));
        let hardware = (mantissa as f64 * 2_f64.powi(exponent)) as f32;
        assert_eq!(rounded(Format::F32, &dyadic(mantissa, exponent.into())), finite(hardware.into()));
    }
}

#[test]
fn hexadecimal_is_as_c_prints_it() {
    for (mantissa, exponent, text) in
        [(0, 0, "0x0p+0"), (1, 0, "0x1p+0"), (-3, -2, "-0x1.8p-1"), (17, -1074, "0x1.1p-1070")]
    {
        assert_eq!(hexadecimal(&dyadic(mantissa, exponent)).unwrap(), text);
    }
    assert_eq!(hexadecimal(&dyadic((1_i64 << 53) - 1, 971)).unwrap(), "0x1.fffffffffffffp+1023");
}
