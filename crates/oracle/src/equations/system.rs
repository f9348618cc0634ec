//! `solve`: find the solution by Newton's method, then cut up the rest of the box until each cell is seen to be empty.

use super::newton::{Newton, Solution, describe_point};
use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::numeric::convert::{middle_of, to_dyadic, to_f64, to_float, to_number, width_level};
use crate::numeric::linear;
use crate::numeric::real::{Real, level_of_sum};
use crate::numeric::sample::has_binders;
use crate::numeric::unmetered::{DyadicExt, meter};
use crate::stuck::{Found, Stuck, is_certain};
use crate::survey::region::shortened;
use numcert_cert_format::evidence::{Ball, Cell, Constant};
use numcert_kernel::arithmetic::matrix::Matrix;
use numcert_kernel::arithmetic::{Dyadic, Interval, Round, matrix};
use numcert_kernel::term::{Context, Id, Value};
use numcert_rules::equations::{combination, isolate, slopes, solved};
use numcert_rules::limits::SpecialPoints;
use rug::Float;
use std::collections::VecDeque;

const MAX_CELLS: usize = 2_000_000;
/// How often one side of the box may be halved.
const MAX_HALVINGS: f64 = 400.0;
/// MPFR's exponents end at `2^30`, and the size of a box gets squared.
const MAX_BOX_LEVEL: i64 = 1 << 28;
/// Newton's method starts from this many cells in a row, and after that from one in this many.
const EAGER_STARTS: usize = 64;

pub struct System {
    newton: Newton,
    ranges: Vec<[Id; 2]>,
    solution: Solution,
    ball: Ball,
    cells: Vec<Cell>,
}

struct Paving<'a> {
    newton: &'a Newton,
    clock: &'a Clock,
    whole: Vec<Interval>,
    bits: u32,
}

fn float_sides(cell: &[Interval], precision: u32) -> Vec<[Float; 2]> {
    cell.iter().map(|side| [side.lower(), side.upper()].map(|end| to_float(end, 0, precision + 64))).collect()
}

fn halves(cell: &[Interval], variable: usize, at: &Dyadic) -> [Vec<Interval>; 2] {
    [cell[variable].lower(), cell[variable].upper()].map(|end| {
        let mut part = cell.to_vec();
        part[variable] = Interval::between(end.clone(), at.clone());
        part
    })
}

/// A precision at which the ends of each range are far apart, unless they seem to be equal.
fn resolving_bits(context: &mut Context, ranges: &[[Id; 2]]) -> Found<u32> {
    let mut bits = 256;
    for &[start, end] in ranges {
        let width = context.terms.sub(end, start)?;
        for precision in [256, 1 << 12, 1 << 16] {
            let width = context.constant(width, precision)?;
            if !width.contains_zero() {
                let shared = context.constant(end, precision)?.top() - width.top();
                bits = bits.max(128 + shared.clamp(0, 1 << 16) as u32);
            }
            if !width.contains_zero() || width.is_zero() {
                break;
            }
        }
    }
    Ok(bits)
}

impl System {
    pub fn find(context: &mut Context, clock: &Clock, equations: &[Id], ranges: &[[Id; 2]]) -> Found<Self> {
        let newton = Newton::new(context, equations)?;
        let bits = resolving_bits(context, ranges)?;
        let paving = Paving::new(context, clock, &newton, ranges, bits)?;
        if equations.iter().any(|&f| has_binders(context, f)) && paving.is_blurred(context) {
            return Err(Stuck::NeedsSharperConstants);
        }
        let (mut solution, sides) = (paving.any_solution(context)?, float_sides(&paving.whole, bits));
        let reach = |([low, high], x): (&[Float; 2], &Float)| {
            let farthest = (high.clone() - x).max(&(x.clone() - low)) * 1.01_f64;
            if low < high { farthest } else { x.clone().abs().max(&x.like(1.0)) >> 20 }
        };
        let reach: Vec<_> = sides.iter().zip(&solution.point).map(reach).collect();
        let (ball, home) = newton.ball(context, clock, ranges, &mut solution, &reach)?;
        // The centre still moves a little as it is sharpened.
        let inward = |(side, radius): (&Interval, _)| {
            let margin = matrix::number(radius, &meter()).unwrap_or_default().shifted(-12);
            Interval::between(
                side.lower().plus(&margin, ball.bits, Round::Up),
                side.upper().plus(&margin.neg(), ball.bits, Round::Down),
            )
        };
        let home: Vec<_> = home.iter().zip(&ball.radii).map(inward).collect();
        let cells = Paving::new(context, clock, &newton, ranges, ball.bits)?.cover(context, &home, &solution)?;
        Ok(Self { newton, ranges: ranges.into(), solution, ball, cells })
    }

    pub fn evidence(&self) -> Constant {
        Constant::Solve { ball: self.ball.clone().into(), cells: self.cells.clone() }
    }

    pub fn sharpen(&mut self, context: &mut Context, clock: &Clock, binder: usize, accuracy: Accuracy) -> Found<Value> {
        self.newton.sharpen(context, clock, &mut self.solution, accuracy)?;
        self.ball.centre = self.newton.centre(context, &self.ranges, &mut self.solution);
        let zero = isolate(context, &SpecialPoints, &self.newton.equations, &self.ranges, &self.ball)?.zero;
        Ok(solved(&mut context.terms, binder, &self.newton.equations, zero)?)
    }
}

impl<'a> Paving<'a> {
    fn new(context: &mut Context, clock: &'a Clock, newton: &'a Newton, ranges: &[[Id; 2]], bits: u32) -> Found<Self> {
        let side = |&[start, end]: &[Id; 2]| {
            let (start, end) = (context.constant(start, bits)?, context.constant(end, bits)?);
            if start.lower() > end.upper() {
                Err(Stuck::said("a range is empty: its ends are the wrong way round"))
            } else if start.top().max(end.top()) > MAX_BOX_LEVEL {
                Err(Stuck::said(format!("a range reaches past 2^{MAX_BOX_LEVEL}, which is too far to search")))
            } else {
                Ok(start.hull(&end))
            }
        };
        Ok(Self { newton, clock, whole: ranges.iter().map(side).collect::<Found<_>>()?, bits })
    }

    fn middle(&self, cell: &[Interval]) -> Vec<Float> {
        cell.iter().map(|side| middle_of(side, self.bits + 32)).collect()
    }

    fn solution_from(&self, context: &mut Context, cell: &[Interval]) -> Option<Solution> {
        self.newton.converge(context, self.clock, self.middle(cell), &float_sides(&self.whole, self.bits))
    }

    /// Whether the doubt in its constants moves some equation nearly as much as the whole box does.
    fn is_blurred(&self, context: &mut Context) -> bool {
        let middle: Vec<_> = self.middle(&self.whole).iter().map(|x| Interval::point(to_dyadic(x, 0))).collect();
        let mut values =
            |cell| context.evaluate(&self.newton.equations, cell, self.bits).map_or(Vec::new(), |all| all.to_vec());
        let (doubts, ranges) = (values(&middle), values(&self.whole));
        doubts.iter().zip(&ranges).any(|(doubt, range)| width_level(doubt) > width_level(range) - 16.0)
    }

    fn is_singular_in(&self, context: &mut Context, cell: &[Interval]) -> bool {
        let slopes = self.newton.linearise(context, &self.middle(cell), self.bits).slopes;
        slopes.iter().flatten().all(Float::is_finite) && linear::inverse(slopes).is_none()
    }

    /// Tries Newton's method from the middle of each cell that is not empty, the large ones first.
    fn any_solution(&self, context: &mut Context) -> Found<Solution> {
        let (mut open, mut visited, mut is_ever_regular) = (VecDeque::from([self.whole.clone()]), 0, false);
        while let Some(cell) = open.pop_front() {
            let Err(split) = self.exclude(context, &cell)? else { continue };
            visited += 1;
            if (visited <= EAGER_STARTS * cell.len() || visited % EAGER_STARTS == 0 || open.len() < 4)
                && let Some(solution) = self.solution_from(context, &cell)
            {
                return Ok(solution);
            }
            is_ever_regular = is_ever_regular || !self.is_singular_in(context, &cell);
            if visited > 4 * EAGER_STARTS && !is_ever_regular {
                return Err(Stuck::said("the equations seem not to be independent: their Jacobian is singular"));
            } else if open.len() > MAX_CELLS / 100 {
                let place = describe_point(&self.middle(&cell));
                return Err(Stuck::said(format!(
                    "Newton's method finds no simple solution in the box; there may be others, as near {place}"
                )));
            }
            open.extend(halves(&cell, split, &self.cut(context, &cell, split)?));
        }
        Err(Stuck::said("the system has no solution in its box"))
    }

    fn cover(&self, context: &mut Context, home: &[Interval], solution: &Solution) -> Found<Vec<Cell>> {
        let (mut open, mut cells) = (vec![(self.whole.clone(), 0)], Vec::new());
        let is_in = |cell: &[Interval], outer: &[Interval]| {
            cell.iter().zip(outer).all(|(side, outer)| side.hull(outer) == *outer)
        };
        while let Some((cell, depth)) = open.pop() {
            let outcome = if is_in(&cell, home) { Ok(Cell::Home) } else { self.exclude(context, &cell)? };
            let mut variable = match outcome {
                Ok(closed) => {
                    cells.push(closed);
                    continue;
                }
                Err(variable) => variable,
            };
            let is_worth_a_look = depth > 0 && depth % (4 * cell.len()) == 0;
            let other = is_worth_a_look.then(|| self.solution_from(context, &cell)).flatten();
            let as_cell = |point: &[Float]| point.iter().map(|x| Interval::point(to_dyadic(x, 0))).collect::<Vec<_>>();
            if let Some(other) = other.filter(|other| !is_in(&as_cell(&other.point), home)) {
                let places = [solution, &other].map(|each| describe_point(&each.point));
                return Err(Stuck::said(format!(
                    "the system has more than one solution in its box: near {} and near {}",
                    places[0], places[1]
                )));
            } else if cells.len() > MAX_CELLS {
                return Err(Stuck::said(format!("the box needs more than {MAX_CELLS} cells; a smaller one may do")));
            }
            // A cell that is little larger than the ball is cut along the ball's faces.
            let is_near = cell.iter().zip(home).all(|(side, home)| {
                width_level(side) < width_level(home) + 1.0
                    && side.lower() < home.upper()
                    && home.lower() < side.upper()
            });
            let mut faces = home.iter().enumerate().flat_map(|(j, side)| [(j, side.lower()), (j, side.upper())]);
            let face = faces.find(|&(j, face)| is_near && cell[j].lower() < face && face < cell[j].upper());
            let at = match face {
                Some((j, face)) => {
                    variable = j;
                    face.cut_to(self.bits, Round::Down)
                }
                None => self.cut(context, &cell, variable)?,
            };
            cells.push(Cell::Split { variable: variable as u32, at: to_number(&at) });
            open.extend(halves(&cell, variable, &at).into_iter().rev().map(|half| (half, depth + 1)));
        }
        Ok(cells)
    }

    /// A short number near the middle of one side.
    fn cut(&self, context: &mut Context, cell: &[Interval], variable: usize) -> Found<Dyadic> {
        let (side, middle) = (&cell[variable], self.middle(cell));
        let tolerance = Float::with_val(8, 1) << (width_level(side) - 4.0).max(-1e9) as i32;
        let at = to_dyadic(&shortened(&middle[variable], &tolerance), 0).cut_to(self.bits, Round::Down);
        if side.lower() < &at
            && &at < side.upper()
            && width_level(side) > width_level(&self.whole[variable]) - MAX_HALVINGS
        {
            return Ok(at);
        }
        let place = describe_point(&middle);
        Err(match context.evaluate(&self.newton.equations, cell, self.bits) {
            Err(fault) => {
                Stuck::Said(fault.origin, format!("cannot be shown to be defined near {place}: {}", fault.reason))
            }
            Ok(_) => Stuck::said(format!(
                "near {place} there may be a solution that is not simple, or one on the edge of the box"
            )),
        })
    }

    /// Evidence that the cell has no solution, or else the variable to split.
    fn exclude(&self, context: &mut Context, cell: &[Interval]) -> Found<Result<Cell, usize>> {
        let (equations, bits) = (&self.newton.equations, self.bits);
        let widest = |weight: &dyn Fn(usize) -> f64| {
            let splittable = (0..cell.len()).filter(|&j| width_level(&cell[j]).is_finite());
            splittable.max_by(|&i, &j| weight(i).total_cmp(&weight(j))).unwrap_or(0)
        };
        let share = |j: usize| width_level(&cell[j]) - width_level(&self.whole[j]);
        let slopes = match context.evaluate(equations, cell, bits).map_err(Stuck::from) {
            Ok(values) if values.iter().any(|value| !value.contains_zero()) => return Ok(Ok(Cell::Empty)),
            Ok(_) => slopes(context, equations, cell, bits).ok(),
            Err(Stuck::Fault(fault)) if is_certain(&fault) => {
                return Err(Stuck::undefined(&fault, &format!(" at {}", describe_point(&self.middle(cell)))));
            }
            Err(Stuck::Fault(_)) => None,
            Err(stuck) => return Err(stuck),
        };
        let Some(slopes) = slopes else { return Ok(Err(widest(&share))) };
        if let Some(row) = self.separating_row(context, cell, &slopes) {
            let row: Vec<_> = row.iter().map(|a| to_number(&to_dyadic(&Float::with_val(30, a), 0))).collect();
            let weights = matrix::guessed_vector(&row, cell.len(), &context.precision(bits)?)?;
            if combination(context, equations, &weights, cell, bits).is_ok_and(|values| !values.contains_zero()) {
                return Ok(Ok(Cell::Combination(row)));
            }
        }
        // The variable that moves the equations most, each against its own range.
        let effect = |row: &[Interval], j: usize| row[j].top() as f64 + width_level(&cell[j]);
        let totals: Vec<_> = slopes.iter().map(|row| level_of_sum((0..cell.len()).map(|j| effect(row, j)))).collect();
        let smear = |j: usize| {
            level_of_sum(slopes.iter().zip(&totals).map(|(row, total)| effect(row, j) - total)).max(-8.0)
                + share(j) / 2.0
        };
        Ok(Err(widest(&smear)))
    }

    /// A row of the inverse Jacobian at the middle, or of the identity, whose mean value form looks clear of 0.
    fn separating_row(&self, context: &mut Context, cell: &[Interval], slopes: &Matrix) -> Option<Vec<f64>> {
        let (n, here) = (cell.len(), self.newton.linearise(context, &self.middle(cell), self.bits));
        let hardware = |row: &[Float]| row.iter().map(Float::to_f64).collect::<Vec<_>>();
        let values = hardware(&here.values);
        let inverse = linear::inverse(here.slopes.iter().map(|row| hardware(row)).collect()).unwrap_or_default();
        let ends: Vec<Vec<_>> = slopes
            .iter()
            .map(|row| row.iter().map(|slope| [slope.lower(), slope.upper()].map(|end| to_f64(end, 0))).collect())
            .collect();
        let radii: Vec<_> = cell.iter().map(|side| (width_level(side) - 1.0).exp2()).collect();
        let clearance = |a: &Vec<f64>| {
            let gradient = |j: usize, sign: f64| {
                a.iter().zip(&ends).map(|(a, row)| (sign * a * row[j][0]).max(sign * a * row[j][1])).sum::<f64>()
            };
            let swing: f64 = (0..n).map(|j| gradient(j, 1.0).max(gradient(j, -1.0)) * radii[j]).sum();
            a.iter().zip(&values).map(|(a, value)| a * value).sum::<f64>().abs() / swing
        };
        let rows = inverse.into_iter().chain((0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()));
        rows.map(|row| (clearance(&row), row))
            .filter(|row| row.0 > 1.001)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|row| row.1)
    }
}
