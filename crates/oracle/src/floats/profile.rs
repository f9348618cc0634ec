//! A bound and sampled errors along the range, for a plot.

use super::account::{cover_of, graded, grounds, with_bound};
use super::ground::Ground;
use super::hunt::{bound_at, worst_of};
use super::numbers::{Span, by_value, nearest_number, number_of_exact};
use super::problem::Problem;
use super::trial::crew;
use super::unit::{Measure, Unit};
use crate::clock::Clock;
use crate::numeric::dice::Dice;
use crate::numeric::unmetered::meter;
use crate::stuck::Found;
use numcert_cert_format::evidence::{Conclusion, Point, Proof, Repeat};
use numcert_checker::Statement;
use numcert_kernel::arithmetic::Dyadic;
use numcert_kernel::term::Context;
use rug::{Float, float::Round};

const COLUMNS: usize = 400;
/// Each column shows this many floats, and the worst of many more.
const SHOWN: usize = 6;
const TRIED: usize = 60;
/// A range of one sign whose ends are this many binades apart is drawn by its exponents.
const WIDE: f64 = 12.0;

/// Each point is a place on the axis, and a ratio to the bound that is claimed.
pub struct Profile {
    pub is_logarithmic: bool,
    pub unit: Unit,
    pub claimed: Float,
    pub bound: Vec<(f64, f64)>,
    pub samples: Vec<(f64, f64)>,
    pub worst: Worst,
}

pub struct Worst {
    pub at: f64,
    pub ratio: f64,
    pub input: String,
}

/// From the values of the variable to places on the axis.
struct Axis {
    ends: [f64; 2],
    /// The sign of the range, if the axis shows exponents.
    logarithmic: Option<f64>,
}

impl Axis {
    fn new(problem: &Problem) -> Self {
        let [low, high] = problem.span.map(|end| problem.value(end));
        let is_wide = (low > 0.0 || high < 0.0) && (high.abs().log2() - low.abs().log2()).abs() >= WIDE;
        let mut axis = Self { ends: [low, high], logarithmic: is_wide.then_some(low.signum()) };
        axis.ends = axis.ends.map(|end| axis.place(end));
        axis.ends.sort_by(f64::total_cmp);
        axis
    }

    fn place(&self, x: f64) -> f64 {
        if self.logarithmic.is_some() { x.abs().log2() } else { x }
    }

    fn edge(&self, column: usize) -> f64 {
        let share = column as f64 / COLUMNS as f64;
        self.ends[0] * (1.0 - share) + self.ends[1] * share
    }

    fn column(&self, problem: &Problem, column: usize) -> Span {
        let value = |place: f64| self.logarithmic.map_or(place, |sign| sign * place.exp2());
        let number = |edge| nearest_number(problem.numbering(), value(self.edge(edge)));
        let [a, b] = [column, column + 1].map(|edge| number(edge).clamp(problem.span[0], problem.span[1]));
        [a.min(b), a.max(b)]
    }
}

/// `None` unless the first inequality of the item bounds the error of code. A `proof` has been checked.
pub fn profile(statement: &Statement, proof: Option<&Proof>, clock: &Clock) -> Option<Profile> {
    with_bound(statement, 0, clock, |context, problem| along_the_range(context, problem, proof)).ok()
}

fn along_the_range(context: &mut Context, problem: &Problem, proof: Option<&Proof>) -> Found<Profile> {
    let (axis, (mut crew, effort)) = (Axis::new(problem), crew(problem, context)?);
    let (worker, mut dice) = (crew.first(), Dice(3));
    let columns: Vec<_> = (0..COLUMNS).map(|column| axis.column(problem, column)).collect();
    let mut heights = vec![0.0_f64; COLUMNS];
    if let Some(cover) = proof.and_then(|proof| cover_of(proof, 0)) {
        for piece in graded(worker, &grounds(problem, cover)?, cover)? {
            let [first, last] = if piece.ground.repeat == Repeat::Never { piece.span } else { piece.ground.span };
            let beneath =
                heights.iter_mut().zip(&columns).filter(|(_, column)| first <= column[1] && column[0] <= last);
            beneath.for_each(|(height, _)| *height = height.max(piece.ratio));
        }
    } else {
        let ground = Ground::new(problem, problem.span, Repeat::Never)?;
        for (height, &column) in heights.iter_mut().zip(&columns) {
            for _ in 0..SHOWN {
                *height = height.max(bound_at(worker, &ground, effort, dice.among(column))?.score);
            }
        }
    }
    let mut catches = Vec::new();
    for &column in &columns {
        for tried in [TRIED].into_iter().chain([0; SHOWN]) {
            catches.push(worst_of(
                worker,
                by_value(&mut dice, problem.numbering(), column),
                (0..tried).map(|_| by_value(&mut dice, problem.numbering(), column)),
            ));
        }
    }
    if let Some(Conclusion::Fails { witness, .. }) = proof.map(|proof| &proof.conclusion)
        && let [Point::Binary(input)] = &witness.points[..]
    {
        catches.push(worst_of(
            worker,
            number_of_exact(problem.numbering(), &Dyadic::read(input, &meter())?, Round::Nearest),
            [],
        ));
    }
    catches.sort_by_key(|catch| catch.number);
    let worst = catches.iter().fold(catches[0], |worst, &catch| worst.worse(catch));
    let place = |number| axis.place(problem.value(number));
    let steps = heights
        .iter()
        .enumerate()
        .flat_map(|(column, &height)| [column, column + 1].map(|edge| (axis.edge(edge), height)));
    let Measure { unit, factor, .. } = Measure::of(context, &problem.claim);
    Ok(Profile {
        is_logarithmic: axis.logarithmic.is_some(),
        unit,
        claimed: factor,
        bound: steps.collect(),
        samples: catches.iter().map(|catch| (place(catch.number), catch.reading.score)).collect(),
        worst: Worst {
            at: place(worst.number),
            ratio: worst.reading.score,
            input: problem.in_hexadecimal(worst.number),
        },
    })
}
