//! Newton's method with rounding, and the ball that lets the checker accept its last point.

use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::exact::candidates;
use crate::numeric::convert::{middle_of, to_dyadic, to_number, to_point};
use crate::numeric::linear;
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use crate::stuck::{Found, Stuck};
use crate::survey::region::{describe, shortened};
use numcert_cert_format::evidence::{Ball, Method, Number, Point, Witness};
use numcert_kernel::arithmetic::Interval;
use numcert_kernel::fault::Reason;
use numcert_kernel::range::values_at;
use numcert_kernel::term::{Context, INFINITY, Id, MINUS_INFINITY, jacobian};
use numcert_rules::equations::isolate;
use numcert_rules::limits::SpecialPoints;
use rug::Float;

/// The bits that a point is first found to.
const BASE_BITS: u32 = 96;
/// A solution that is this many bits smaller than 1 is not told from 0.
const MAX_SMALLNESS: f64 = 16_000.0;
/// How often the bits of a point are doubled to fit it into a small ball, or inside the end of its range.
const MAX_DOUBLINGS: u32 = 4;
/// The longest formula that is tried as the exact value of a coordinate.
const MAX_FORMULA: usize = 16;

/// Past this precision a formula such as `sqrt(2)` costs the checker more than a Newton point does.
const MAX_FORMULA_BITS: u32 = 4096;

pub struct Newton {
    pub equations: Vec<Id>,
    slopes: Vec<Id>,
    program: Program,
}

/// A solution, and how well it is known.
#[derive(Clone, Debug)]
pub struct Solution {
    pub point: Vec<Float>,
    /// The level of its largest coordinate, or of its range if that is 0.
    size: f64,
    known_bits: u32,
    /// What rounding costs, in bits.
    loss: u32,
    /// The bits that it had before Newton's method could be trusted to double them.
    base_bits: u32,
    is_exact: bool,
}

pub struct Linearisation {
    pub values: Vec<Float>,
    pub slopes: Vec<Vec<Float>>,
    /// Each value is off by about `2^(noise - precision)`.
    noise: Vec<f64>,
}

fn is_fraction(formula: &str) -> bool {
    !formula.contains(char::is_alphabetic)
}

fn largest(vector: &[Float]) -> f64 {
    vector.iter().map(Real::level).fold(f64::NEG_INFINITY, f64::max)
}

fn short(x: &Float, precision: u32) -> Number {
    to_number(&to_dyadic(&Float::with_val(precision, x), 0))
}

pub fn describe_point(point: &[Float]) -> String {
    let shown: Vec<_> =
        point.iter().take(8).map(|x| describe(x, 0.0)).chain((point.len() > 8).then(|| "...".into())).collect();
    if point.len() == 1 { shown.concat() } else { format!("({})", shown.join(", ")) }
}

impl Newton {
    pub fn new(context: &mut Context, equations: &[Id]) -> Found<Self> {
        let slopes = jacobian(&mut context.terms, equations, 0..equations.len())?;
        Ok(Self {
            program: Program::new(context, &[equations, &slopes].concat()),
            equations: equations.into(),
            slopes: slopes.to_vec(),
        })
    }

    pub fn linearise(&self, context: &mut Context, point: &[Float], precision: u32) -> Linearisation {
        let samples = self.program.run(context, point, precision);
        let at = |&id: &Id| &samples[self.program.place(id)];
        let slopes =
            self.slopes.chunks(point.len()).map(|row| row.iter().map(|id| at(id).value.clone()).collect()).collect();
        let (values, noise) = self.equations.iter().map(|id| (at(id).value.clone(), at(id).noise)).unzip();
        Linearisation { values, slopes, noise }
    }

    /// The Newton step, and the level of its noise at a precision of 0.
    fn step(&self, context: &mut Context, point: &[Float], precision: u32) -> Option<(Vec<Float>, f64)> {
        let Linearisation { values, slopes, noise } = self.linearise(context, point, precision);
        // Alternating signs keep the noise of the equations from cancelling.
        let shaken = |(i, noise): (usize, &f64)| {
            Float::with_val(precision, [1.0, -0.7, 0.6][i % 3]) << noise.clamp(-1e9, 1e9) as i32
        };
        let sides =
            values.into_iter().zip(noise.iter().enumerate().map(shaken)).map(|(value, noise)| vec![value, noise]);
        let (step, noise): (Vec<_>, Vec<_>) =
            linear::solve(slopes, sides.collect())?.into_iter().map(|row| (row[0].clone(), row[1].clone())).unzip();
        Some((step, largest(&noise)))
    }

    /// Follows Newton's method from `point`, with halved steps where a full one does not help, inside `sides`. The
    /// result is known to well below the width of the narrowest side.
    pub fn converge(
        &self,
        context: &mut Context,
        clock: &Clock,
        mut point: Vec<Float>,
        sides: &[[Float; 2]],
    ) -> Option<Solution> {
        let widths: Vec<_> =
            sides.iter().map(|[low, high]| (high.clone() - low).level()).filter(|width| width.is_finite()).collect();
        let narrowest = widths.iter().copied().fold(f64::INFINITY, f64::min);
        let (mut precision, mut previous) = (128.max(point[0].prec()), None::<(Vec<Float>, Vec<Float>, u32)>);
        let mut least_size = if narrowest.is_finite() { narrowest - 32.0 } else { -32.0 };
        for _ in 0..200 {
            let found = self.step(context, &point, precision).filter(|_| !clock.has_run_out());
            let is_better =
                |step: &[Float]| previous.as_ref().is_none_or(|old| largest(step) < largest(&old.1) || old.2 > 8);
            let (from, step, halvings) = match found {
                Some((step, noise)) if is_better(&step) || largest(&step) < noise - f64::from(precision) + 16.0 => {
                    let size = largest(&point).max(least_size);
                    let base_bits = BASE_BITS + 2 * (size - narrowest).max(0.0) as u32;
                    let loss = (noise - size).clamp(0.0, 20_000.0) as u32;
                    if precision < base_bits + loss + 16 {
                        (precision, previous) = ((base_bits + loss + 32).next_multiple_of(64), None);
                        continue;
                    } else if largest(&step) < size - f64::from(base_bits) {
                        // A solution that is far smaller than its range is looked at on its own scale.
                        let level = largest(&point).max(largest(&step));
                        if level < size - 8.0 && size > -MAX_SMALLNESS && !self.is_solved_by_zero(context) {
                            (least_size, previous) = (level.max(size - size.abs() - 200.0), None);
                            continue;
                        }
                        return Some(Solution { point, size, known_bits: base_bits, loss, base_bits, is_exact: false });
                    }
                    (point, step, 0)
                }
                _ => {
                    previous.take().map(|(from, step, halvings)| (from, step, halvings + 1)).filter(|old| old.2 < 30)?
                }
            };
            let moved = |((x, step), [low, high]): ((&Float, &Float), &[Float; 2])| {
                (Float::with_val(precision, x) - (step.clone() >> halvings)).max(low).min(high)
            };
            point = from.iter().zip(&step).zip(sides).map(moved).collect();
            // Pressed against a side, it would go nowhere.
            if point == from {
                return None;
            }
            previous = Some((from, step, halvings));
        }
        None
    }

    fn is_solved_by_zero(&self, context: &mut Context) -> bool {
        let n = self.equations.len();
        let origin = Witness { points: vec![Point::Formula("0".into()); n], method: Method::Exact, bits: 64 };
        self.is_solved_by(context, &origin, &vec![[MINUS_INFINITY, INFINITY]; n])
    }

    fn is_solved_by(&self, context: &mut Context, witness: &Witness, ranges: &[[Id; 2]]) -> bool {
        values_at(context, &SpecialPoints, witness, ranges, &self.equations)
            .is_ok_and(|values| values.iter().all(Interval::is_zero))
    }

    /// Each step is made at about twice the precision of the one before, and the last at just what is asked.
    pub fn sharpen(
        &self,
        context: &mut Context,
        clock: &Clock,
        solution: &mut Solution,
        accuracy: Accuracy,
    ) -> Found<()> {
        let wanted = (accuracy.bits(solution.size) + 6.0).min(1e8) as u32;
        let halved = |&bits: &u32| Some(bits / 2 + solution.base_bits / 3);
        let schedule: Vec<_> =
            std::iter::successors(Some(wanted), halved).take_while(|&bits| bits > solution.known_bits).collect();
        for bits in schedule.into_iter().rev().filter(|_| !solution.is_exact) {
            let precision = bits + solution.loss + 16;
            if !clock.has_time_for(self.program.terms().count() as u64 * u64::from(precision)) {
                return Err(Stuck::OutOfTime);
            }
            let found = self.step(context, &solution.point, precision).filter(|_| !clock.has_run_out());
            let (step, _) = found.ok_or(Stuck::OutOfTime)?;
            solution.point =
                solution.point.iter().zip(step).map(|(x, step)| Float::with_val(precision, x) - step).collect();
            solution.known_bits = bits;
        }
        solution.known_bits = solution.known_bits.max(wanted);
        Ok(())
    }

    /// The point as ends of its ranges and short formulas, if those solve the equations exactly.
    fn exactly(&self, context: &mut Context, ranges: &[[Id; 2]], solution: &Solution) -> Option<Witness> {
        let tolerance = Float::with_val(8, 1) << (solution.size - 64.0).clamp(-1e9, 1e9) as i32;
        let coordinate = |(x, &range): (&Float, &[Id; 2])| {
            let [low, high] = [Float::with_val(128, x - &tolerance), Float::with_val(128, x + &tolerance)];
            let formulas = candidates([&low, &high]).into_iter().map(|candidate| candidate.0);
            let formulas = formulas.filter(|formula| solution.known_bits <= MAX_FORMULA_BITS || is_fraction(formula));
            let formula = formulas.min_by_key(String::len).filter(|formula| formula.len() <= MAX_FORMULA);
            let is_near = |end: &Interval| (&low..=&high).contains(&&middle_of(end, 128));
            let mut ends = [Point::Start, Point::End].into_iter().zip(range);
            let end = ends.find(|&(_, end)| context.constant(end, 128).is_ok_and(|end| is_near(&end)));
            formula.map(Point::Formula).or(end.map(|end| end.0))
        };
        let points = solution.point.iter().zip(ranges).map(coordinate).collect::<Option<_>>()?;
        let witness = Witness { points, method: Method::Exact, bits: solution.known_bits + 16 };
        self.is_solved_by(context, &witness, ranges).then_some(witness)
    }

    pub fn centre(&self, context: &mut Context, ranges: &[[Id; 2]], solution: &mut Solution) -> Witness {
        let exact = self.exactly(context, ranges, solution);
        let is_final = |point: &Point| !matches!(point, Point::Formula(formula) if !is_fraction(formula));
        solution.is_exact = exact.as_ref().is_some_and(|exact| exact.points.iter().all(is_final));
        let unit = Float::with_val(8, 1) << (solution.size - f64::from(solution.known_bits) - 4.0) as i32;
        let points = || solution.point.iter().map(|x| to_point(&shortened(x, &unit))).collect();
        exact.unwrap_or_else(|| Witness {
            points: points(),
            method: Method::Intervals,
            bits: solution.known_bits + solution.loss + 16,
        })
    }

    /// The largest ball, of those with the proportions of `reach`, that passes the checker's test. With it, the box
    /// that it stands for.
    pub fn ball(
        &self,
        context: &mut Context,
        clock: &Clock,
        ranges: &[[Id; 2]],
        solution: &mut Solution,
        reach: &[Float],
    ) -> Found<(Ball, Vec<Interval>)> {
        let place = describe_point(&solution.point);
        let not_simple = Stuck::said(format!(
            "the solution near {place} is not shown to be simple: the derivative there may be singular, or undefined"
        ));
        let mut ball = self.centred(context, ranges, solution, reach).ok_or(not_simple.clone())?;
        let (mut halvings, mut doublings) = (0_u32, 0);
        let reason = loop {
            ball.radii = reach.iter().map(|radius| short(&(radius.clone() >> halvings), 16)).collect();
            let reason = match isolate(context, &SpecialPoints, &self.equations, ranges, &ball).map_err(Stuck::from) {
                Ok(isolated) => return Ok((ball, isolated.home.to_vec())),
                Err(Stuck::Fault(fault)) => fault.reason,
                Err(stuck) => return Err(stuck),
            };
            let is_finest = largest(reach) - f64::from(halvings) < solution.size - f64::from(solution.base_bits) + 40.0;
            if !is_finest && !matches!(reason, Reason::Escapes | Reason::Outside) {
                halvings += 1 + (halvings / 3).min(16);
                continue;
            } else if doublings == MAX_DOUBLINGS {
                break reason;
            }
            let bits = 2 * solution.base_bits;
            self.sharpen(context, clock, solution, Accuracy::Relative(bits.into()))
                .map_err(|stuck| if clock.has_run_out() { stuck } else { not_simple.clone() })?;
            (solution.base_bits, doublings) = (bits, doublings + 1);
            ball = self.centred(context, ranges, solution, reach).ok_or(not_simple.clone())?;
        };
        let mut terms = self.equations.iter().chain(ranges.iter().flatten());
        Err(if terms.any(|&term| crate::numeric::sample::has_binders(context, term)) {
            Stuck::NeedsSharperConstants
        } else if reason == Reason::Outside {
            Stuck::said(format!("the solution near {place} is on the edge of its range, or too near it to tell"))
        } else {
            not_simple
        })
    }

    /// A ball that has yet to be given its radii. The more those differ, the better the inverse has to be.
    fn centred(
        &self,
        context: &mut Context,
        ranges: &[[Id; 2]],
        solution: &mut Solution,
        reach: &[Float],
    ) -> Option<Ball> {
        let spread = (largest(reach) - reach.iter().map(Real::level).fold(f64::INFINITY, f64::min)).min(250.0) as u32;
        let (bits, kept) = (solution.base_bits - 32 + solution.loss + spread, (32 + solution.loss + spread).min(250));
        let inverse = linear::inverse(self.linearise(context, &solution.point, bits + 64).slopes)?;
        let inverse = inverse.iter().map(|row| row.iter().map(|entry| short(entry, kept)).collect()).collect();
        Some(Ball { centre: self.centre(context, ranges, solution), radii: Vec::new(), inverse, bits })
    }
}
