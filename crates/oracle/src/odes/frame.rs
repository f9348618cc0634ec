//! The moving frame of one step, in hardware floats. Component `i` is measured in units of `2^weights[i]`.

use crate::numeric::chebyshev::{Transform, evaluate, size_for};
use crate::numeric::convert::{f64_series, to_f64, to_number, width_level};
use crate::numeric::fixed::Fixed;
use crate::numeric::linear;
use crate::numeric::precise::to_polynomial;
use crate::numeric::real::{Real, level_of_sum};
use crate::numeric::tables::kept;
use numcert_cert_format::evidence::{Number, Polynomial};
use numcert_kernel::arithmetic::{Dyadic, Model};
use numcert_rules::odes::State;
use rug::Float;

type Matrix = Vec<Vec<f64>>;

/// Units in which a Jacobian stretches least, as levels, and the level of how much it then stretches.
///
/// The weights solve `w = 1 + |J| w / λ`, for a `λ` above the spectral radius of `|J|` and above `floor`.
pub fn balance(levels: &[Vec<f64>], floor: f64) -> (Vec<i64>, f64) {
    let image = |w: &[f64]| {
        levels.iter().map(|row| level_of_sum(row.iter().zip(w).map(|(entry, w)| entry + w))).collect::<Vec<_>>()
    };
    let top = |w: &[f64]| w.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let (rounds, ones) = (2 * levels.len().min(12) + 8, vec![0.0; levels.len()]);
    let powers: Vec<_> = std::iter::successors(Some(ones.clone()), |w| Some(image(w))).take(2 * rounds + 1).collect();
    let radius = (top(&powers[2 * rounds]) - top(&powers[rounds])) / rounds as f64;
    let lambda = (radius + 0.5).max(floor);
    let weights = (0..2 * rounds).fold(ones, |w, _| {
        image(&w).into_iter().map(|level| level_of_sum([0.0, level - lambda].into_iter())).collect()
    });
    let weights: Vec<_> = weights.iter().map(|w| if w.is_finite() { w.round() } else { 0.0 }).collect();
    let stretch = top(&image(&weights).iter().zip(&weights).map(|(image, w)| image - w).collect::<Vec<_>>());
    (weights.into_iter().map(|w| w as i64).collect(), stretch)
}

fn product(a: &Matrix, b: &Matrix) -> Matrix {
    a.iter().map(|row| (0..b.len()).map(|j| row.iter().zip(b).map(|(a, b)| a * b[j]).sum()).collect()).collect()
}

/// The inverse of the frame that a state ends with.
pub struct Inverse {
    /// Column `j` is over `2^scales[j]`.
    entries: Matrix,
    scales: Vec<i64>,
    weights: Vec<i64>,
}

impl Inverse {
    pub fn of(state: &State, weights: &[i64]) -> Option<Self> {
        let scales: Vec<_> = state
            .frame
            .iter()
            .map(|row| row.iter().zip(weights).map(|(entry, w)| entry.top() + w).max().unwrap_or(0))
            .collect();
        let rows =
            state.frame.iter().zip(&scales).map(|(row, scale)| {
                row.iter().zip(weights).map(|(entry, w)| to_f64(entry.lower(), scale - w)).collect()
            });
        Some(Self {
            entries: linear::inverse(rows.collect())?,
            scales: scales.into_iter().map(|scale| -scale).collect(),
            weights: weights.into(),
        })
    }

    /// The level of the error along each axis of the frame, in weighted units.
    pub fn errors(&self, state: &State) -> Vec<f64> {
        let column = |j: usize| self.entries.iter().map(|row| row[j].level()).fold(f64::NEG_INFINITY, f64::max);
        state
            .offset
            .iter()
            .enumerate()
            .map(|(j, offset)| width_level(offset) + self.scales[j] as f64 + column(j))
            .collect()
    }

    pub fn evidence(&self, bits: u32) -> Vec<Vec<Number>> {
        let number = |entry: f64, scale: i64| {
            to_number(&crate::numeric::convert::to_dyadic(&Float::with_val(bits.min(53), entry), scale))
        };
        self.entries
            .iter()
            .zip(&self.weights)
            .map(|(row, w)| row.iter().zip(&self.scales).map(|(&entry, scale)| number(entry, w + scale)).collect())
            .collect()
    }
}

/// Row `a` holds the integral of the cardinal function of node `a`, from each node to 1.
struct Integrals(Matrix);

/// The `G` with `G' = -G J` and `G(1) = I`, entry by entry as Chebyshev series. `G(t)` carries an error at `t` to the
/// end of the step. Picard's iteration finds it, on the values at the nodes.
fn adjoint(slopes: &[Vec<f64>], n: usize, stretch: f64, tolerance: f64) -> Vec<Vec<f64>> {
    let degree =
        slopes.iter().filter_map(|series| series.iter().rposition(|c| c.abs() > tolerance)).max().unwrap_or(0) + 1;
    let size = size_for(degree + (1.5 * stretch - tolerance.level() / 3.0) as usize + 4);
    let transform = Transform::hardware(size);
    let Integrals(integrals) =
        &*kept(size, 0, || Integrals((0..size).map(|node| from_t_to_one(&transform, node, size)).collect()));
    let slopes: Vec<_> = slopes
        .iter()
        .map(|series| series.iter().any(|&c| c != 0.0).then(|| transform.values(series.clone())))
        .collect();
    let mut term: Vec<Vec<f64>> = (0..n * n).map(|place| vec![f64::from(place / n == place % n); size]).collect();
    let mut sum = term.clone();
    for _ in 0..200 {
        let mut next = vec![vec![0.0; size]; n * n];
        for (place, next) in next.iter_mut().enumerate() {
            let mut integrand = vec![0.0; size];
            for (k, slope) in (0..n).filter_map(|k| Some((k, slopes[k * n + place % n].as_ref()?))) {
                integrand
                    .iter_mut()
                    .zip(term[place / n * n + k].iter().zip(slope))
                    .for_each(|(sum, (g, j))| *sum += g * j);
            }
            for (value, integral) in integrand.iter().zip(integrals).filter(|pair| *pair.0 != 0.0) {
                next.iter_mut().zip(integral).for_each(|(sum, weight)| *sum += value * weight);
            }
        }
        term = next;
        sum.iter_mut().flatten().zip(term.iter().flatten()).for_each(|(sum, term)| *sum += term);
        if term.iter().flatten().all(|value| value.abs() < tolerance) {
            break;
        }
    }
    sum.into_iter().map(|values| transform.series(values)).collect()
}

fn from_t_to_one(transform: &Transform<f64>, node: usize, size: usize) -> Vec<f64> {
    let c = transform.series((0..size).map(|j| f64::from(j == node)).collect());
    let at = |k: usize| c.get(k).copied().unwrap_or(0.0) * if k == 0 { 2.0 } else { 1.0 };
    let antiderivative: Vec<_> =
        (0..=size).map(|k| if k == 0 { 0.0 } else { (at(k - 1) - at(k + 1)) / (2 * k) as f64 }).collect();
    let at_one: f64 = antiderivative.iter().sum();
    transform.values(antiderivative).into_iter().map(|value| at_one - value).collect()
}

/// Orthonormal rows, the first along the image of the largest error, the next in the plane with the second, and so on
/// (Lohner's method).
fn orthonormal(images: &Matrix, errors: &[f64]) -> Matrix {
    let n = images.len();
    let column = |j: usize| images.iter().map(|row| row[j]).collect::<Vec<_>>();
    let length = |v: &[f64]| v.iter().map(|x| x * x).sum::<f64>().sqrt();
    let mut order: Vec<_> = (0..n).collect();
    order.sort_by(|&i, &j| {
        (errors[j] + length(&column(j)).level()).total_cmp(&(errors[i] + length(&column(i)).level()))
    });
    order.into_iter().fold(Vec::new(), |mut rows: Matrix, j| {
        let mut v = column(j);
        for row in rows.iter().chain(&rows) {
            let along: f64 = row.iter().zip(&v).map(|(a, b)| a * b).sum();
            v.iter_mut().zip(row).for_each(|(v, row)| *v -= along * row);
        }
        let length = length(&v);
        rows.push(v.into_iter().map(|x| x / length).collect());
        rows
    })
}

/// The frame for a step with these slopes, which stretch by at most `stretch`, accurate to `bits`.
pub fn frame(
    slopes: &[Model],
    inverse: &Inverse,
    errors: &[f64],
    stretch: f64,
    bits: u32,
) -> Option<Vec<Vec<Polynomial>>> {
    let (weights, n) = (&inverse.weights, inverse.weights.len());
    let slopes: Vec<_> = slopes
        .iter()
        .enumerate()
        .map(|(place, slope)| f64_series(slope, weights[place / n] - weights[place % n]))
        .collect();
    let g = adjoint(&slopes, n, stretch, (-f64::from(bits) - 4.0).exp2());
    let transfer = g.chunks(n).map(|row| row.iter().map(|series| evaluate(series, &-1.0)).collect()).collect();
    let entry = |row: &[f64], j: usize| {
        let series: Vec<_> = (0..g[0].len()).map(|k| (0..n).map(|i| row[i] * g[i * n + j][k]).sum::<f64>()).collect();
        // All entries share one absolute accuracy, since the rows have length 1.
        let top = series.iter().fold(0.0_f64, |top, c| top.max(c.abs())).level();
        let (length, scale) = (top + f64::from(bits) + 1.0, top as i64);
        if length < 1.0 {
            return Some(Polynomial::default());
        }
        let fixed = series.into_iter().map(|c| c.is_finite().then(|| Fixed::<2>::of(c * (-scale as f64).exp2())));
        to_polynomial(fixed.collect::<Option<_>>()?, scale - weights[j], length as u32)
    };
    orthonormal(&product(&transfer, &inverse.entries), errors)
        .iter()
        .map(|row| (0..n).map(|j| entry(row, j)).collect())
        .collect()
}

/// Radii in the proportions of the weights.
pub fn radii(weights: &[i64], level: f64) -> Vec<Number> {
    weights.iter().map(|w| to_number(&Dyadic::ONE.shifted(w + level.ceil().max(-1e11) as i64))).collect()
}
