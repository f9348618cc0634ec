//! A primal-dual interior-point method at any precision: the HKM direction, with Mehrotra's corrector.
//!
//! Among the block-diagonal `G` with `A(G) = 0` whose diagonal averages 1, it seeks the one whose least eigenvalue is
//! largest. Written as `G = X + (1 - t) I`, that is the least `t` with `X >= 0`, a program that always has an interior.

use super::effort::Effort;
use super::matrix::Matrix;
use super::scalar::Scalar;
use rug::{Float, Rational};
use std::collections::BTreeMap;

/// How far a step goes toward the edge of the cone.
const STEP_SHARE: f64 = 0.92;
/// It stops after this many steps that bring no gain.
const PATIENCE: usize = 5;

/// Entries of a symmetric matrix: row, column and value.
type Entries<T> = Vec<(usize, usize, T)>;
type Blocks<T> = Vec<Matrix<T>>;

/// Independent equations `Σ value * G[block][i][j] = 0`.
pub struct Equations {
    pub sizes: Vec<usize>,
    /// For each equation, `([block, i, j], value)` with `i <= j`.
    pub rows: Vec<Vec<([usize; 3], Rational)>>,
}

pub struct Solution {
    pub gram: Blocks<Float>,
    /// A lower bound on the eigenvalues.
    pub least: f64,
    /// How far it may be from meeting the equations, or from being the best.
    pub error: f64,
}

impl Equations {
    /// The products in one step of the method.
    pub fn step_cost(&self) -> f64 {
        let (mut entries, mut rows) = (vec![0.0; self.sizes.len()], vec![0.0; self.sizes.len()]);
        for same in self.rows.iter().flat_map(|row| row.chunk_by(|a, b| a.0[0] == b.0[0])) {
            entries[same[0].0[0]] += 2.0 * same.len() as f64;
            rows[same[0].0[0]] += 1.0;
        }
        let block = |((&size, entries), rows): ((&usize, f64), f64)| {
            let n = size as f64;
            entries.min(rows * n) * n * n + entries * (rows / 2.0 + n) + 25.0 * n * n * n + 3000.0
        };
        (self.rows.len() as f64).powi(3) / 6.0 + self.sizes.iter().zip(entries).zip(rows).map(block).sum::<f64>()
    }
}

/// What a product costs at this precision, in steps.
pub fn product_cost(bits: u32) -> f64 {
    match bits {
        ..=53 => 0.7,
        54..=104 => 6.0,
        _ => 50.0 + f64::from(bits) / 6.0,
    }
}

/// The least `t` with `A(X) = b`. The last block of `X` is `t`.
struct Program<T> {
    /// For each block, the equations that mention it, in order.
    blocks: Vec<Vec<(usize, Entries<T>)>>,
    b: Vec<T>,
    zero: T,
}

/// The primal `x`, and the dual `y` with its slack `z`. Or a change in them.
struct Point<T> {
    x: Blocks<T>,
    y: Vec<T>,
    z: Blocks<T>,
}

impl<T: Scalar> Program<T> {
    fn new(equations: &Equations, zero: T) -> Self {
        let (sizes, last) = (&equations.sizes, equations.sizes.len());
        let (mut blocks, mut b) = (vec![BTreeMap::<usize, Entries<T>>::new(); last + 1], Vec::new());
        let share = Rational::from((1, sizes.iter().sum::<usize>()));
        let trace = (0..last).flat_map(|block| (0..sizes[block]).map(move |i| [block, i, i]));
        let trace = trace.map(|place| (place, share.clone())).collect();
        for (index, row) in equations.rows.iter().chain([&trace]).enumerate() {
            let height = row.iter().map(|entry| entry.1.clone().abs()).max().unwrap_or(1.into());
            let mut at_identity = zero.clone();
            for &([block, i, j], ref value) in row {
                let (entries, value) = (blocks[block].entry(index).or_default(), value.clone() / &height);
                if i == j {
                    at_identity = at_identity + &zero.fraction(&value);
                    entries.push((i, i, zero.fraction(&value)));
                } else {
                    let half = zero.fraction(&(value / 2));
                    entries.extend([(i, j, half.clone()), (j, i, half)]);
                }
            }
            blocks[last].insert(index, vec![(0, 0, -at_identity.clone())]);
            b.push(if index < equations.rows.len() { -at_identity } else { zero.clone() });
        }
        blocks.iter_mut().flat_map(BTreeMap::values_mut).for_each(|entries| entries.sort_by_key(|entry| entry.0));
        Self { blocks: blocks.into_iter().map(|block| block.into_iter().collect()).collect(), b, zero }
    }

    /// `b - A(x)`
    fn shortfall(&self, x: &Blocks<T>) -> Vec<T> {
        let mut sums = vec![self.zero.clone(); self.b.len()];
        for (rows, x) in self.blocks.iter().zip(x) {
            for (row, entries) in rows {
                entries.iter().for_each(|(i, j, value)| sums[*row].add_product(value, &x[*i][*j]));
            }
        }
        self.b.iter().zip(sums).map(|(b, sum)| b.clone() - &sum).collect()
    }

    /// `z - A*(y)`
    fn less_adjoint(&self, mut z: Blocks<T>, y: &[T]) -> Blocks<T> {
        for (rows, z) in self.blocks.iter().zip(&mut z) {
            for (row, entries) in rows {
                let minus = -y[*row].clone();
                entries.iter().for_each(|(i, j, value)| z[*i][*j].add_product(value, &minus));
            }
        }
        z
    }

    /// The Cholesky factor of the matrix of all `tr(A_i X A_j Z^-1)`.
    fn schur(&self, x: &Blocks<T>, z_inverse: &Blocks<T>, effort: &Effort) -> Option<Matrix<T>> {
        let mut schur = Matrix::diagonal(self.b.len(), &self.zero);
        for ((rows, x), z_inverse) in self.blocks.iter().zip(x).zip(z_inverse) {
            let (mut product, mut line) = (Matrix::diagonal(x.size, &self.zero), vec![self.zero.clone(); x.size]);
            for (count, (row, entries)) in rows.iter().enumerate() {
                if x.size > 8 {
                    effort.spend(0.0)?;
                }
                product.entries.fill(self.zero.clone());
                for same in entries.chunk_by(|a, b| a.0 == b.0) {
                    line.fill(self.zero.clone());
                    same.iter().for_each(|(_, j, value)| add_multiple(&mut line, value, &z_inverse[*j]));
                    (0..x.size).for_each(|i| add_multiple(&mut product[i], &x[same[0].0][i], &line));
                }
                for (other, entries) in &rows[..=count] {
                    let sum = &mut schur[*row][*other];
                    entries.iter().for_each(|(i, j, value)| sum.add_product(value, &product[*i][*j]));
                }
            }
        }
        // A pivot that is lost in rounding is made huge, which leaves its equation out of this step.
        let (noise, huge) = (self.zero.number(epsilon(&self.zero)), self.zero.number(1e60));
        schur.cholesky_with(|pivot, entry| {
            effort.spend(0.0).map(|()| if pivot > entry.clone() * &noise { pivot } else { entry.clone() * &huge })
        })
    }

    /// `C - A*(y) - z`
    fn dual_shortfall(&self, point: &Point<T>) -> Blocks<T> {
        let negated = |z: &Matrix<T>| Matrix::new(z.size, |i, j| -z[i][j].clone());
        let mut rest = self.less_adjoint(point.z.iter().map(negated).collect(), &point.y);
        let t = &mut rest[point.z.len() - 1][0][0];
        *t = self.zero.number(1.0) + t;
        rest
    }

    fn step(&self, point: &Point<T>, effort: &Effort) -> Option<Point<T>> {
        let (Point { x, y, z }, number) = (point, |value| self.zero.number(value));
        let z_inverse = z.iter().map(Matrix::inverse).collect::<Option<Blocks<T>>>()?;
        let (schur, dual_shortfall) = (self.schur(x, &z_inverse, effort)?, self.dual_shortfall(point));
        let minus_one = number(-1.0);
        // `aim - x dz z^-1`
        let less_product = |aim: &Blocks<T>, x: &Blocks<T>, dz: &Blocks<T>| -> Blocks<T> {
            let block = |k: usize| aim[k].clone().plus(&minus_one, &x[k].times(&dz[k]).times(&z_inverse[k]));
            (0..x.len()).map(|k| block(k).symmetric_part()).collect()
        };
        let toward = |aim: &Blocks<T>| {
            let mut change = Point { x: Vec::new(), y: vec![number(0.0); y.len()], z: dual_shortfall.clone() };
            let mut reached = less_product(aim, x, &change.z);
            // The second round makes up for the rounding errors of the first.
            for _ in 0..2 {
                let dy = schur.solve(self.shortfall(&reached));
                let zeros = x.iter().map(|x| Matrix::diagonal(x.size, &self.zero)).collect();
                let dz = self.less_adjoint(zeros, &dy);
                reached = less_product(&reached, x, &dz);
                add_multiple(&mut change.y, &number(1.0), &dy);
                change.z = moved(&change.z, 1.0, &dz);
            }
            Point { x: moved(&reached, -1.0, x), ..change }
        };
        let zeros: Blocks<T> = x.iter().map(|x| Matrix::diagonal(x.size, &self.zero)).collect();
        let first = toward(&zeros);
        let (primal, dual) = (step_length(x, &first.x), step_length(z, &first.z));
        let (gap, order) = (inner(x, z), x.iter().map(|x| x.size).sum::<usize>() as f64);
        let gain = inner(&moved(x, primal, &first.x), &moved(z, dual, &first.z)) / gap;
        let centre = moved(&zeros, (gain * gain).clamp(0.02, 1.0) * gap / order, &z_inverse);
        let change = toward(&less_product(&centre, &first.x, &first.z));
        let (primal, dual, mut y) = (step_length(x, &change.x), step_length(z, &change.z), y.clone());
        add_multiple(&mut y, &number(dual), &change.y);
        Some(Point { x: moved(x, primal, &change.x), y, z: moved(z, dual, &change.z) })
    }
}

fn epsilon<T: Scalar>(zero: &T) -> f64 {
    (-f64::from(zero.bits())).exp2()
}

#[inline]
fn add_multiple<T: Scalar>(sums: &mut [T], factor: &T, other: &[T]) {
    sums.iter_mut().zip(other).for_each(|(sum, entry)| sum.add_product(factor, entry));
}

fn moved<T: Scalar>(from: &Blocks<T>, length: f64, change: &Blocks<T>) -> Blocks<T> {
    from.iter().zip(change).map(|(from, change)| from.clone().plus(&from[0][0].number(length), change)).collect()
}

fn inner<T: Scalar>(a: &Blocks<T>, b: &Blocks<T>) -> f64 {
    a.iter().zip(b).map(|(a, b)| a.inner(b).rough()).sum()
}

/// A length of at most 1 that stays well inside the cone.
fn step_length<T: Scalar>(from: &Blocks<T>, change: &Blocks<T>) -> f64 {
    let edge = from.iter().zip(change).fold(1.0 / STEP_SHARE, |longest, (from, change)| {
        let is_inside = |length| from.clone().plus(&from[0][0].number(length), change).cholesky().is_some();
        let (mut low, mut high) = (longest, longest);
        while low > 1e-6 && !is_inside(low) {
            (low, high) = (low / 2.0, low);
        }
        while high > 1.02 * low {
            let middle = (low + high) / 2.0;
            *(if is_inside(middle) { &mut low } else { &mut high }) = middle;
        }
        low
    });
    STEP_SHARE * edge
}

/// A solution well inside the cone if there is one, and else the best that this precision reaches. `None` if the
/// equations have no solution but 0 in the cone, or the effort runs out.
pub fn solve<T: Scalar>(equations: &Equations, zero: T, effort: &Effort) -> Option<Solution> {
    let (program, one) = (Program::new(equations, zero.clone()), zero.number(1.0));
    let start: Blocks<T> = equations.sizes.iter().chain([&1]).map(|&size| Matrix::diagonal(size, &one)).collect();
    let mut point = Point { x: start.clone(), y: vec![zero.clone(); program.b.len()], z: start };
    let (cost, last) = (equations.step_cost() * product_cost(zero.bits()), equations.sizes.len());
    let (mut best, mut idle) = (None::<(Blocks<T>, T, f64)>, 0);
    let order = equations.sizes.iter().sum::<usize>() as f64;
    while idle < PATIENCE {
        let largest = |most: f64, value: &T| most.max(value.rough().abs());
        let primal = program.shortfall(&point.x).iter().fold(0.0, largest);
        let dual = program.dual_shortfall(&point).iter().flat_map(|block| &block.entries).fold(0.0, largest);
        let (least, gap) = (one.clone() - &point.x[last][0][0], inner(&point.x, &point.z));
        let (error, noise) = (gap + primal + dual, 100.0 * epsilon(&zero));
        if (zero.dot(&program.b, &point.y) - &one).rough() > 10.0 * order * (dual + noise) {
            return None;
        }
        let is_inside = least.rough() > gap.max(noise) && primal < (1e-7 * least.rough()).max(noise);
        idle = if best.as_ref().is_none_or(|best| error < 0.95 * best.2) { 0 } else { idle + 1 };
        if is_inside || (error.is_finite() && best.as_ref().is_none_or(|best| error < best.2)) {
            best = Some((point.x[..last].to_vec(), least, error.max(noise)));
        }
        if is_inside || error < noise {
            break;
        }
        effort.spend(cost)?;
        let Some(next) = program.step(&point, effort) else { break };
        point = next;
    }
    let (x, least, error) = best?;
    let gram = |x: Matrix<T>| {
        Matrix::new(x.size, |i, j| if i == j { x[i][j].clone() + &least } else { x[i][j].clone() }.precise())
    };
    Some(Solution { gram: x.into_iter().map(gram).collect(), least: least.rough(), error })
}
