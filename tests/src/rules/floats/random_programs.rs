//! Random programs in singles, against MPFR and the hardware at every float of a short range.

use super::forged::{PLAIN, single};
use crate::support::kernel::context;
use crate::support::prover::answer;
use crate::support::random::Random;
use crate::support::reference::{contains, nearest_dyadic, parts, to_bytes};
use numcert_cert_format::evidence::{Care, Number, Pass, Repeat};
use numcert_checker::Claims;
use numcert_kernel::arithmetic::{Format, Interval};
use numcert_kernel::range::Gap;
use numcert_kernel::term::{Goal, goal};
use numcert_rules::floats::{Frame, Ideals, Walk};
use rug::Float;

const BITS: u32 = 700;

/// Each line takes earlier ones. Line 0 is `x`.
#[derive(Clone)]
struct Program(Vec<(&'static str, [usize; 3], f32)>);

/// Arithmetic comes several times, since most code is that. `k` is the constant of the line.
const OPERATIONS: [&str; 32] = [
    "a + b",
    "a + b",
    "a - b",
    "a - b",
    "a*b",
    "a*b",
    "a + k",
    "a - k",
    "a*k",
    "a*k",
    "a/k",
    "a/b",
    "k/a",
    "fma(a, b, c)",
    "fma(a, k, c)",
    "sqrt(a)",
    "floor(a)",
    "rint(a)",
    "logb(a)",
    "a*2^-logb(b)",
    "a*2^floor(b)",
    "abs(a)",
    "max(a, b)",
    "if(a < b, c, k)",
    "f32(exp(a))",
    "f32(log(a))",
    "f32(sin(a))",
    "f32(cos(a))",
    "f32(atan(a))",
    "f32(erfc(a))",
    "f32(cbrt(a))",
    "a^3",
];

const CONSTANTS: [f32; 10] = [1.0, 0.5, 2.0, 3.0, 0.1, -0.7, 12582912.0, std::f32::consts::LOG2_E, 1e-20, 6e-8];

impl Program {
    fn random(random: &mut Random) -> Self {
        let line = |index: usize| {
            let operands =
                [index - 1, random.between(0, index as i64 - 1) as usize, random.between(0, index as i64 - 1) as usize];
            (random.pick(&OPERATIONS), operands, random.pick(&CONSTANTS))
        };
        Self((1..=6).map(line).collect::<Vec<_>>()[..random.between(1, 6) as usize].into())
    }

    fn definition(&self) -> String {
        let line = |(index, (operation, [a, b, c], k)): (usize, &(&str, [usize; 3], f32))| {
            format!("a = v{a}; b = v{b}; c = v{c}; k = {k:e}f; v{} = {operation};\n", index + 1)
        };
        let lines: String = self.0.iter().enumerate().map(line).collect();
        format!("let code(v0) in f32 = {{\n{lines}v{} }}\n", self.0.len())
    }

    /// Not finite where it is undefined. Without `rounds`, only what is written `f32(...)` is rounded.
    fn at(&self, x: f32, rounds: bool) -> Float {
        let to_single = |value: Float| Float::with_val(BITS, value.to_f32());
        let round = |value: Float| if rounds { to_single(value) } else { value };
        let logb = |value: &Float| Float::with_val(BITS, value.get_exp().map_or(f64::NAN, |top| f64::from(top - 1)));
        let mut values = vec![Float::with_val(BITS, x)];
        for &(operation, operands, k) in &self.0 {
            let ([a, b, c], k) = (operands.map(|index| values[index].clone()), Float::with_val(BITS, k));
            let value = match operation {
                "a + b" => round(a + b),
                "a - b" => round(a - b),
                "a*b" => round(a * b),
                "a + k" => round(a + k),
                "a - k" => round(a - k),
                "a*k" => round(a * k),
                "a/k" => round(a / k),
                "a/b" => round(a / b),
                "k/a" => round(k / a),
                "fma(a, b, c)" => round(a * b + c),
                "fma(a, k, c)" => round(a * k + c),
                "sqrt(a)" => round(a.sqrt()),
                "floor(a)" => a.floor(),
                "rint(a)" => a.round_even(),
                "logb(a)" => logb(&a),
                "a*2^-logb(b)" => round(a * (-logb(&b)).exp2()),
                "a*2^floor(b)" if b.clone().abs() < 300 => round(a * b.floor().exp2()),
                "abs(a)" => a.abs(),
                "max(a, b)" => a.max(&b),
                "if(a < b, c, k)" => {
                    if a < b {
                        c
                    } else {
                        k
                    }
                }
                "f32(exp(a))" => to_single(a.exp()),
                "f32(log(a))" => to_single(a.ln()),
                "f32(sin(a))" => to_single(a.sin()),
                "f32(cos(a))" => to_single(a.cos()),
                "f32(atan(a))" => to_single(a.atan()),
                "f32(erfc(a))" => to_single(Float::with_val(100, a).erfc()),
                "f32(cbrt(a))" => to_single(a.cbrt()),
                "a^3" => a.clone().square() * a,
                _ => return Float::with_val(BITS, f64::NAN),
            };
            if !value.is_finite() {
                return value;
            }
            values.push(value);
        }
        values.pop().unwrap()
    }

    /// Whether the reference here gives up on it at `x`, for an exponent that is out of all range.
    fn is_wild(&self, x: f32) -> bool {
        let prefix = |length: usize| Self(self.0[..length].into());
        let exponents = self.0.iter().filter(|line| line.0 == "a*2^floor(b)").map(|line| prefix(line.1[1]).at(x, true));
        exponents.into_iter().any(|exponent| exponent.abs() >= 300)
    }
}

pub fn from_number(number: i64) -> f32 {
    f32::from_bits(number.unsigned_abs() as u32).copysign(number as f32)
}

fn any_start(random: &mut Random) -> i64 {
    let near = random.pick(&[
        1.0,
        1.0,
        2.0,
        0.5,
        0.1,
        3.0,
        100.0,
        f32::MIN_POSITIVE,
        1e-44,
        1e-19,
        1e19,
        std::f32::consts::LN_2,
    ]);
    (single(near) + random.pick(&[0, -20, 1, 123_457])) * random.pick(&[1, 1, -1])
}

/// What the rules say of `term` on a cell, if they say that it is defined.
pub fn enclosure(source: &str, frame: &Frame, span: [i64; 2], pass: &Pass) -> Option<Interval> {
    enclosure_by(Some(0), source, frame, span, pass)
}

/// With no variable modelled, an error is measured from its ideal.
fn enclosure_by(modelled: Option<usize>, source: &str, frame: &Frame, span: [i64; 2], pass: &Pass) -> Option<Interval> {
    let (mut context, claims) = (context(), Claims::parse(source).unwrap());
    let Ok(Goal::Claim(claim)) = goal(&mut context.terms, &claims, 1) else { return None };
    let (excess, cell) = (claim.inequalities[0].sides[0], frame.cell(span, context.meter()).unwrap());
    let ideals = match modelled {
        Some(_) => Ideals::none(context.meter()),
        None => Ideals::of(&mut context, excess, &[[""; 2]; 0]).ok().filter(|ideals| !ideals.is_empty())?,
    };
    let mut walk = Walk::new(&context, modelled, &ideals).unwrap();
    let meter = context.meter().clone();
    meter.within(30_000_000, || walk.test(&mut context, &[cell], pass, Gap { excess, strict: true })).ok();
    walk.slot(excess).map(|slot| walk.tape.whole_range(slot))
}

/// Returns whether the rules enclosed anything.
fn assert_enclosed(program: &Program, frame: &Frame, span: [i64; 2], floats: &[f32], random: &mut Random) -> bool {
    let care = random.pick(&[Care::Plain, Care::Sharpened, Care::Correlated, Care::Thorough]);
    let pass = Pass { bits: random.pick(&[8, 24, 40, 64, 100]), care, ..PLAIN };
    let is_error = random.one_in(2);
    let term = if is_error { "abs(code(x) - unrounded(code(x)))" } else { "code(x)" };
    let source = format!("{}claim c: forall x: {term} < 0", program.definition());
    let Some(range) = enclosure(&source, frame, span, &pass) else { return false };
    for &x in floats.iter().filter(|&&x| !program.is_wild(x)) {
        let value = if is_error { (program.at(x, true) - program.at(x, false)).abs() } else { program.at(x, true) };
        assert!(contains(&range, &value), "{source}\nat {x:e}: {value:.20} is outside {range:?}, with {pass:?}");
    }
    true
}

#[test]
fn a_cell_holds_the_value_at_each_of_its_floats() {
    let (mut random, mut enclosed) = (Random::seeded(16), 0);
    for _ in 0..1200 {
        let (program, first) = (Program::random(&mut random), any_start(&mut random));
        let (stride, count) = (random.pick(&[1, 1, 1, 1001, 100_003]), random.pick(&[1, 2, 40]));
        let span = [first, first + stride * (count - 1)];
        let floats: Vec<_> = (0..count).map(|k| from_number(first + stride * k)).collect();
        let frame = Frame::new(Some(Format::F32), span, &Repeat::Never, context().meter()).unwrap();
        enclosed += i32::from(assert_enclosed(&program, &frame, span, &floats, &mut random));
    }
    assert!(enclosed > 700, "{enclosed}");
}

#[test]
fn a_difference_from_the_ideal_holds_the_error_at_each_float() {
    let (mut random, mut enclosed) = (Random::seeded(19), 0);
    for _ in 0..2000 {
        let (program, first) = (Program::random(&mut random), any_start(&mut random));
        let (stride, count) = (random.pick(&[1, 1, 1001]), random.pick(&[1, 2, 40]));
        let span = [first, first + stride * (count - 1)];
        let frame = Frame::new(Some(Format::F32), span, &Repeat::Never, context().meter()).unwrap();
        let source = format!("{}claim c: forall x: abs(code(x) - unrounded(code(x))) < 0", program.definition());
        let pass = Pass { care: random.pick(&[Care::Plain, Care::Sharpened]), ..PLAIN };
        let Some(range) = enclosure_by(None, &source, &frame, span, &pass) else { continue };
        // An `exp` can leave the range of the reference.
        if [range.lower(), range.upper()].iter().any(|end| end.exponent().abs() > 1 << 20) {
            continue;
        }
        for x in (0..count).map(|k| from_number(first + stride * k)).filter(|&x| !program.is_wild(x)) {
            let error = (program.at(x, true) - program.at(x, false)).abs();
            assert!(contains(&range, &error), "{source}\nat {x:e}: {error:.20} is outside {range:?}, with {pass:?}");
        }
        enclosed += 1;
    }
    assert!(enclosed > 500, "{enclosed}");
}

#[test]
fn a_cell_that_repeats_holds_the_value_in_each_binade_or_period() {
    let (mut random, mut enclosed) = (Random::seeded(17), 0);
    for _ in 0..1200 {
        let (program, first) = (Program::random(&mut random), any_start(&mut random));
        let (start, repeats) = (from_number(first), random.pick(&[1, 3, 20]));
        let (repeat, last, width, floats): (_, _, _, Vec<_>) = if random.one_in(2) {
            let numbers = (0..=repeats).flat_map(|n| [0, 1, 777, 5000].map(|k| first + (n << 23) + k));
            (Repeat::Binades, first + (repeats << 23) + 5000, 5000, numbers.map(from_number).collect())
        } else {
            let period = random.pick(&[1.0, 2.0, 0.25, std::f64::consts::LN_2]);
            let (mantissa, exponent) = parts(&nearest_dyadic(&Float::with_val(53, period)));
            let at = |n: i64, share: f64| (f64::from(start) + period * (n as f64 + share / 64.0)) as f32;
            let floats = (0..=repeats).flat_map(|n| [0.1, 0.37, 0.9].map(|share| at(n, share))).collect();
            (
                Repeat::Every(Number { mantissa: to_bytes(mantissa), exponent }),
                single(at(repeats, 1.0)),
                1 << 56,
                floats,
            )
        };
        let Ok(frame) = Frame::new(Some(Format::F32), [first, last], &repeat, context().meter()) else { continue };
        let span = [frame.indices[0], frame.indices[0] + width];
        enclosed += i32::from(assert_enclosed(&program, &frame, span, &floats, &mut random));
    }
    assert!(enclosed > 500, "{enclosed}");
}

#[test]
fn the_verdict_turns_at_the_worst_error_of_all_floats() {
    let (mut random, mut judged) = (Random::seeded(18), 0);
    while judged < 25 {
        let (program, first) = (Program::random(&mut random), any_start(&mut random));
        let floats: Vec<_> = (first..first + 200).map(from_number).collect();
        let errors: Vec<_> = floats.iter().map(|&x| (program.at(x, true) - program.at(x, false)).abs()).collect();
        let worst = errors.iter().map(Float::to_f64).fold(0.0, f64::max);
        if !errors.iter().all(Float::is_finite) || !worst.is_normal() || worst < 1e-100 {
            continue;
        }
        for (factor, verdict) in [(1.000001, "proved"), (0.999999, "refuted")] {
            let range = format!("f32[{:e}f, {:e}f]", floats[0], floats[199]);
            let claim = format!("forall x in {range}: abs(code(x) - unrounded(code(x))) <= {:e}", worst * factor);
            let source = format!("{}claim c: {claim}", program.definition());
            let answer = answer(&source);
            assert_eq!(answer.outcome().verdict(), verdict, "{source}\n{:?}", answer.reason());
        }
        judged += 1;
    }
}
