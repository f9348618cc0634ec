//! The definitions beside the compiled function, bit for bit.
//!
//! It is their text that is evaluated, by the claims parser and MPFR, so the test shares nothing with the import.

use crate::format::{Format, logb, shown, two_to};
use crate::request::Import;
use crate::symbolic::{Kind, Span};
use fastrand::Rng;
use numcert_oracle::{Claims, Statement, values_at};
use std::collections::BTreeSet;

/// Over the whole range, and again shared among the paths.
const SAMPLES: usize = 6000;
const LEAST_PER_PATH: usize = 24;
const TERMS_PER_PATH: usize = 150;
const MAX_POWERS: usize = 300;

/// Its ends and their neighbours, the zeros, and the floats around powers of two.
fn edges(format: Format, [low, high]: Span, powers: usize) -> Vec<f64> {
    let (least, most) = (logb(format.numbered(1)), format.bias());
    let near_one = (0..).flat_map(|distance| [distance, -1 - distance]).filter(|power| (least..=most).contains(power));
    let sizes = near_one.take(powers.min((most - least) as usize)).map(|power| two_to(power).to_f64());
    let centres = sizes.chain([0.0, format.least_normal()]).flat_map(|size| [size, -size]).chain([low, high]);
    let around = centres.flat_map(|centre| (-2..=2).map(move |places| format.step(centre, places)));
    around.chain([-0.0]).filter(|edge| (low..=high).contains(edge)).collect()
}

fn sample(rng: &mut Rng, format: Format, [low, high]: Span) -> f64 {
    let share = rng.f64();
    let by_value = format.round(low * (1.0 - share) + high * share);
    let chosen = match rng.u8(..5) {
        0 | 1 => format.numbered(rng.i64(format.number(low)..=format.number(high))),
        2 => format.round((rng.f64() - 0.5) * two_to(rng.i32(-8..12)).to_f64()),
        // With few digits it meets ties, and the ends of a table's cells.
        3 => format.decode(format.encode(by_value) & (u64::MAX << rng.u32(..format.fraction_bits()))),
        _ => by_value,
    };
    if (low..=high).contains(&chosen) { chosen } else { by_value.clamp(low, high) }
}

/// Inputs from the whole box, and from that of each path. There are fewer for a long computation, of so many terms.
pub fn points(kinds: &[Kind], whole: &[Span], paths: &[Vec<Span>], terms: usize) -> Vec<Vec<f64>> {
    let (mut rng, mut all) = (Rng::with_seed(1), Vec::new());
    let format = |axis: usize| if let Kind::Float(format) = kinds[axis] { format } else { Format::F64 };
    let thinning = (terms / (paths.len().max(1) * TERMS_PER_PATH)).clamp(1, 20);
    let (samples, powers) = (SAMPLES / thinning, MAX_POWERS / thinning);
    let each = (samples / paths.len().max(1)).max(LEAST_PER_PATH);
    for (spans, count, powers) in paths.iter().map(|path| (&path[..], each, 0)).chain([(whole, samples, powers)]) {
        let mut anywhere =
            || (0..kinds.len()).map(|axis| sample(&mut rng, format(axis), spans[axis])).collect::<Vec<_>>();
        for axis in 0..kinds.len() {
            for edge in edges(format(axis), spans[axis], powers) {
                let mut point = anywhere();
                point[axis] = edge;
                all.push(point);
            }
        }
        all.extend((0..count).map(|_| anywhere()));
    }
    for point in &mut all {
        for (input, kind) in point.iter_mut().zip(kinds).filter(|(_, kind)| matches!(kind, Kind::Integer(_))) {
            *input = input.floor().min(kind.span()[1]);
        }
    }
    let mut seen = BTreeSet::new();
    all.retain(|point| seen.insert(point.iter().map(|input| input.to_bits()).collect::<Vec<_>>()));
    all
}

/// How many of the points were compared: those where the definitions are defined. The two zeros count as equal.
pub fn compare(
    import: &Import,
    points: Vec<Vec<f64>>,
    compiled: impl FnOnce(&[Vec<f64>]) -> Result<Vec<f64>, String>,
) -> Result<usize, String> {
    let names: Vec<_> = import.parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let claim = format!("claim {0}_test: forall {1}: {0}({1}) <= 0", import.name, names.join(", "));
    let unreadable = |error: String| format!("the definitions are past what a claims file can hold: {error}");
    let claims = Claims::parse(&format!("{}{claim}", import.text)).map_err(|error| unreadable(error.to_string()))?;
    let values = values_at(&Statement::all_in(claims)[0], &points).map_err(unreadable)?;
    let (points, values): (Vec<_>, Vec<_>) =
        points.into_iter().zip(values).filter_map(|(at, value)| Some((at, value?))).unzip();
    if points.is_empty() {
        return Err("the function has a finite result at none of the inputs that were tried".into());
    }
    for ((point, value), result) in points.iter().zip(values).zip(compiled(&points)?) {
        if value != result {
            let inputs: Vec<_> = names.iter().zip(point).map(|(name, &input)| format!("{name} = {input:?}")).collect();
            return Err(format!(
                "the import differs from the compiled function at {}: it gives {}, and the code gives {}\n  \
                 the code may rely on undefined behaviour, the sign of a zero or another rounding mode; if not, this is a bug in numcert",
                inputs.join(", "),
                shown(value),
                shown(result)
            ));
        }
    }
    Ok(points.len())
}
