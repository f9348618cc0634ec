//! Initial value problems `y' = f(x, y)`. There is no integrator here: each step brings a polynomial `p`, and the rule
//! bounds the error `e = y - p`.
//!
//! On a step, `x = middle + radius t` and primes are derivatives by `t`. While `y` stays in a tube around `p`,
//! `e' = J e + δ`, where `δ = radius f(x, p) - p'` is the defect, and `J` is a mean of `radius ∂f/∂y` over the tube.
//! The radii of the tube define the norm.

use crate::arithmetic::matrix::{self, Matrix};
use crate::piece::{Enclosure, Hints, Recorded, View};
use crate::term::{Context, Id, Ode, Unary, Value, unary_range};
use crate::work::{Meter, check_precision, product_cost};
use crate::{model::Model, newton::jacobian, prelude::*};
use numcert_cert_format::evidence::Stride;

/// What is known at the end of a step: `frame (y - position)` lies in `offset`.
#[derive(Clone, Debug)]
pub struct State {
    pub time: Id,
    pub position: Vec<Interval>,
    pub frame: Matrix,
    pub offset: Vec<Interval>,
}

/// The solution on one step.
#[derive(Clone, Debug)]
pub struct Segment {
    /// At `t = -1` and at `t = 1`.
    pub ends: [Interval; 2],
    pub solution: Vec<Model>,
    /// A bound on `|f|` there.
    speeds: Vec<Bound>,
    bits: u32,
}

/// The right side, measured around a guess.
pub struct Linearised {
    guess: Vec<Model>,
    radii: Vec<Bound>,
    defects: Vec<Bound>,
    /// `J`, row by row.
    pub slopes: Vec<Model>,
    speeds: Vec<Bound>,
}

/// One step of an equation, from one time to another.
pub struct Step<'a> {
    pub ode: &'a Ode,
    pub ends: [Id; 2],
    pub stride: &'a Stride,
    pub advice: Hints<'a>,
}

/// Models of `terms` times the radius of the step, where the components lie within `radii` of the guess.
fn around(view: &mut View, terms: &[Id], guess: &[Model], radii: &[Bound]) -> Checked<Vec<Model>> {
    let bits = view.patch().bits;
    let radius = Model::constant(&view.patch().radius, bits);
    let tube = |(p, radius): (&Model, _)| Rc::new(Enclosure::of_model(p.rounded(bits).widened(radius), bits));
    view.patch().variables.extend(guess.iter().zip(radii).map(tube));
    let scaled = |&term: &Id| {
        let (term, patch) = (view.bounded(term)?, view.patch());
        let product = patch.enclose(term).and_then(|rate| patch.times(&rate.model, &radius))?;
        patch.keep(&product).map(|()| product)
    };
    terms.iter().map(scaled).collect()
}

impl<'a> Step<'a> {
    fn view(&self, context: &'a mut Context, bits: u32) -> Checked<View<'a>> {
        let centre = self.stride.centre.as_ref().map(|point| context.point(point, [self.ode.time; 2])).transpose()?;
        View::over(context, self.advice, self.ends, centre, bits)
    }

    /// The guess, and the size of its defect.
    pub fn defects(&self, context: &mut Context) -> Checked<(Vec<Model>, Vec<Bound>)> {
        let (rates, bits) = (&self.ode.rates, self.stride.bits[0]);
        let mut view = self.view(context, bits)?;
        let guess = matrix::read(&self.stride.solution, rates.len(), |p| Model::guess(p, bits))?;
        guess.iter().try_for_each(|p| view.patch().keep(p))?;
        let rates = around(&mut view, rates, &guess, &vec![Bound::default(); guess.len()])?;
        let defects = rates.iter().zip(&guess).map(|(rate, p)| rate.sub(&p.slope(bits), bits).norm()).collect();
        Ok((guess, defects))
    }

    /// Also shows that `f` is defined in the tube, and Lipschitz in `y`.
    pub fn linearise(&self, context: &mut Context, (guess, defects): (Vec<Model>, Vec<Bound>)) -> Checked<Linearised> {
        let (n, radii) = (guess.len(), matrix::radii(&self.stride.radii, guess.len())?);
        let terms = [jacobian(context, &self.ode.rates, 1..n + 1)?, self.ode.rates.clone()].concat();
        let mut view = self.view(context, self.stride.bits[1])?;
        let (mut slopes, radius) = (around(&mut view, &terms, &guess, &radii)?, view.patch().radius.abs());
        let speeds = slopes.drain(n * n..).map(|rate| rate.norm().over(radius.lower())).collect::<Option<_>>();
        Ok(Linearised { guess, radii, defects, slopes, speeds: speeds.ok_or(Reason::Order)? })
    }
}

/// The intervals from `-bound` to `bound`.
fn symmetric(bounds: impl IntoIterator<Item = Bound>) -> Vec<Interval> {
    bounds.into_iter().map(|bound| Interval::integer(0).widened(&bound, 32)).collect()
}

fn each_entry(entries: &[Model], n: usize, value: impl Fn(&Model) -> Interval) -> Matrix {
    entries.chunks(n).map(|row| row.iter().map(&value).collect()).collect()
}

fn sizes(entries: &[Model], n: usize) -> Matrix {
    each_entry(entries, n, |entry| Interval::point(entry.norm().value().clone()))
}

/// `Ψ' + Ψ J`, row by row.
fn drift(frame: &[Model], slopes: &[Model], n: usize, bits: u32, meter: &mut Meter) -> Checked<Vec<Model>> {
    let degree = frame.iter().chain(slopes).map(Model::degree).max().unwrap_or(0);
    meter.hold(((n * n * (2 * degree + 1)) as u64).saturating_mul(u64::from(bits) + 400))?;
    let mut drift: Vec<_> = frame.iter().map(|entry| entry.slope(bits)).collect();
    for (place, slope) in slopes.iter().enumerate().filter(|(_, slope)| slope.norm() != Bound::default()) {
        for (sums, factors) in drift.chunks_mut(n).zip(frame.chunks(n)) {
            meter.pay_product(factors[place / n].degree(), slope.degree(), bits)?;
            sums[place % n] = sums[place % n].add(&factors[place / n].mul(slope, bits), bits);
        }
    }
    Ok(drift)
}

impl State {
    pub fn initial(context: &mut Context, ode: &Ode, bits: u32) -> Checked<Self> {
        let n = ode.rates.len();
        context.meter.hold((n * n) as u64 * 20_000)?;
        let offset = context.evaluate(&ode.initial, &[], bits)?;
        Ok(Self { time: ode.time, position: vec![Interval::integer(0); n], frame: matrix::identity(n), offset })
    }

    /// The rule for one step. Write `R` for the frame of this state, `Q` for the guess at its inverse, and `Ψ` for the
    /// frame of the step.
    ///
    /// 1. `z = R e(-1)` is known, and `e(-1) = Q z - (Q R - I) e(-1)`. Tested: `‖Q R - I‖ < 1`, which bounds `e(-1)`.
    /// 2. Picard's map contracts in the norm weighted by `exp(-‖J‖ t)`, so the solution goes on, and is the only one,
    ///    for as long as it is in the tube. By Grönwall's inequality `‖e‖ <= s = (‖e(-1)‖ + 2 ‖δ‖) exp(2 ‖J‖)` until
    ///    then. Tested: `s < 1`, so it never leaves.
    /// 3. `(Ψ e)' = (Ψ' + Ψ J) e + Ψ δ`, so `Ψ(1) e(1)` is `Ψ(-1) e(-1)` plus at most twice that. A good `Ψ` makes the
    ///    bracket small and `Ψ(-1) Q` triangular, and then the crude `s` is not handed on.
    pub fn advance(&self, context: &mut Context, end: Id, stride: &Stride, f: Linearised) -> Checked<(Self, Segment)> {
        let (Linearised { guess, radii, defects, slopes, speeds }, [bits, rough]) = (f, stride.bits);
        let (n, meter) = (guess.len(), &mut context.meter);
        meter.spend((8 * n * n) as u64 * (n as u64 * product_cost(rough.into()) + product_cost(bits.into())))?;
        let inverse = matrix::read(&stride.inverse, n, |row| matrix::vector(row, n, rough))?;
        let fine = bits + 16;
        let jump: Vec<_> = self.position.iter().zip(&guess).map(|(old, p)| old.sub(&p.at(-1, fine), fine)).collect();
        let z = matrix::add(&self.offset, &matrix::apply(&self.frame, &jump, fine), fine);
        let misfit = matrix::defect(&inverse, &self.frame, rough + 8);
        let start = matrix::contract(&misfit, &matrix::apply(&inverse, &z, rough), &radii)?;

        let (defects, lipschitz) = (symmetric(defects), matrix::stretch(&sizes(&slopes, n), &radii));
        let growth = unary_range(Unary::Exp, &Interval::point(lipschitz.value().shifted(1)), 8, meter)?.magnitude();
        let size = (matrix::norm(&defects, &radii) * &Bound::units(2, 0) + &start) * &growth;
        require(size < Bound::units(1, 0), Reason::Escapes)?;

        let frame = matrix::read(&stride.frame, n, |row| matrix::read(row, n, |p| Model::guess(p, rough)))?.concat();
        let drift = sizes(&drift(&frame, &slopes, n, rough, meter)?, n);
        let from_error = matrix::apply(&drift, &matrix::ball(&size, &radii), 32);
        let rate = matrix::add(&from_error, &matrix::apply(&sizes(&frame, n), &defects, 32), 32);
        let [before, after] = [-1, 1].map(|t| each_entry(&frame, n, |entry| Interval::point(entry.polynomial_at(t))));
        let slip = matrix::apply(&before, &matrix::apply(&misfit, &matrix::ball(&start, &radii), 32), 32);
        let carried = matrix::apply(&matrix::product(&before, &inverse, rough + 8), &z, rough + 8);
        let offset = [&slip, &rate, &rate].into_iter().fold(carried, |sum, part| matrix::add(&sum, part, rough + 8));

        let position = guess.iter().map(|p| Interval::point(p.polynomial_at(1))).collect();
        let solution: Vec<_> = guess.into_iter().zip(radii).map(|(p, radius)| p.widened(&(radius * &size))).collect();
        meter.owe(0, solution.iter().map(|p| (p.degree() as u64 + 4) * (u64::from(bits) / 2 + 400)).sum());
        let ends = [context.constant(self.time, bits)?, context.constant(end, bits)?];
        Ok((Self { time: end, position, frame: after, offset }, Segment { ends, solution, speeds, bits }))
    }
}

/// Checks the steps backward and forward from the initial time.
pub fn solve(context: &mut Context, ode: &Ode, both_ways: [&[Stride]; 2]) -> Checked<Value> {
    let mut segments = [Vec::new(), Vec::new()];
    for (strides, segments) in both_ways.into_iter().zip(&mut segments).filter(|(strides, _)| !strides.is_empty()) {
        let mut state = State::initial(context, ode, strides[0].bits[0])?;
        for (index, stride) in strides.iter().enumerate() {
            let (end, hints) = (context.dyadic(&stride.end), Recorded::new(&stride.hints));
            let step = Step { ode, ends: [state.time, end], stride, advice: &hints };
            let linearised = step.defects(context).and_then(|guess| step.linearise(context, guess));
            let ended = linearised.and_then(|f| hints.finish().and_then(|()| state.advance(context, end, stride, f)));
            let ended = ended.map_err(|fault| fault.at(format!("step {} of {}", index + 1, strides.len())))?;
            state = ended.0;
            segments.push(ended.1);
        }
    }
    Trajectory::join(segments)
}

/// Steps in order of time, each starting where the one before it ends.
#[derive(Clone, Debug)]
pub struct Trajectory(pub Vec<Segment>);

impl Segment {
    /// The earlier end, then the later.
    pub fn span(&self) -> [&Interval; 2] {
        if self.ends[0].lower() < self.ends[1].lower() { self.ends.each_ref() } else { [&self.ends[1], &self.ends[0]] }
    }
}

impl Trajectory {
    /// Tested: the backward steps all fall, and the forward ones all rise.
    pub fn join([backward, forward]: [Vec<Segment>; 2]) -> Checked<Value> {
        require(backward.iter().all(|step| step.ends[1].upper() < step.ends[0].lower()), Reason::Order)?;
        require(forward.iter().all(|step| step.ends[0].upper() < step.ends[1].lower()), Reason::Order)?;
        Ok(Value::Functions(Arc::new(Self(backward.into_iter().rev().chain(forward).collect()))))
    }

    /// A model of one component at the times that `time` models and `range` contains.
    ///
    /// Tested: the steps cover `range`. Take one that meets it, and let `τ` be the time in its coordinate. Shrink the
    /// polynomial of `τ` to a `φ` with values in [-1, 1]. The step's model at `φ` is then off by at most the distance
    /// from `τ` to `φ`, times the greatest speed on the steps that meet `range`.
    pub fn at(&self, component: usize, time: &Model, range: &Interval, bits: u32, meter: &mut Meter) -> Checked<Model> {
        check_precision(bits)?;
        let first = self.0.partition_point(|step| step.span()[0].upper() <= range.lower()).checked_sub(1);
        let last = self.0.partition_point(|step| step.span()[1].lower() < range.upper());
        let met = first.and_then(|first| self.0.get(first.min(last)..=last.max(first)));
        // The searches only propose the steps. It is this test that counts.
        let covers = |met: &&[Segment]| {
            met[0].span()[0].upper() <= range.lower() && range.upper() <= met[met.len() - 1].span()[1].lower()
        };
        let met = met.filter(covers).ok_or_else(|| Fault::found(Reason::Uncovered, range))?;
        let step = &met[met.partition_point(|step| *step.span()[1].lower() < time.mean()).min(met.len() - 1)];
        let (fine, [start, end]) = (bits + 32, &step.ends);
        let (middle, radius) = (start.add(end, fine).shifted(-1), end.sub(start, fine).shifted(-1));
        let per_radius = Interval::integer(1).div(&radius, fine).ok_or(Reason::Order)?;
        let tau = time.sub(&Model::constant(&middle, fine), fine).mul(&Model::constant(&per_radius, fine), fine);
        let phi = tau.within_unit(fine);
        let (outer, inner) = (step.solution[component].rounded(bits), phi.degree());
        let widest = bits + 2 * u32::try_from(outer.degree()).unwrap_or(0);
        (0..=outer.degree()).try_for_each(|k| meter.pay_product(inner, k * inner, widest))?;
        let copied = (step.solution[component].degree() as u64 + 16) * (300 + u64::from(step.bits) / 32);
        meter.spend(100 * met.len() as u64 + copied)?;
        let speed = met.iter().map(|step| step.speeds[component].clone()).max().unwrap_or_default();
        Ok(outer.compose(&phi, bits).widened(&(tau.sub(&phi, fine).norm() * &radius.magnitude() * &speed)))
    }
}
