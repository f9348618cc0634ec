//! What a claim about floating-point code comes to, for people to read.

use super::ground::Ground;
use super::hunt::HUNT_ROUNDS;
use super::least::{ErrorBounds, error_bounds};
use super::numbers::{Span, middle, number_of_exact};
use super::problem::Problem;
use super::steps::has_roundings;
use super::trial::{Effort, Worker, room};
use super::unit::{Amount, Measure};
use crate::arguments::by_inequality;
use crate::clock::Clock;
use crate::numeric::convert::level;
use crate::numeric::unmetered::{meter, subterms};
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Argument, Conclusion, FloatCover, FloatPiece, Point, Proof};
use numcert_checker::Statement;
use numcert_kernel::arithmetic::{Dyadic, Round};
use numcert_kernel::term::{self, Claim, Context, Goal, Id, Term, Unary};

/// Calls `work` for one inequality of a claim, if that is a bound on the error of code in one variable.
pub fn with_bound<T>(
    statement: &Statement,
    index: usize,
    clock: &Clock,
    work: impl FnOnce(&mut Context, &Problem) -> Found<T>,
) -> Found<T> {
    let mut context = clock.context();
    let goal = term::goal(&mut context.terms, statement.claims(), statement.index())?;
    let not_a_bound = || Stuck::said("it is not a bound on the error of code in one variable");
    let Goal::Claim(claim @ Claim { inequalities, formats, .. }) = &goal else { return Err(not_a_bound()) };
    let (Some(inequality), &[format]) = (inequalities.get(index), &formats[..]) else { return Err(not_a_bound()) };
    if format.is_none() && !has_roundings(&context, &inequality.sides) {
        return Err(not_a_bound());
    }
    let problem = Problem::new(&mut context, clock, (claim.domain(index), format), inequality)?;
    if problem.is_bound { work(&mut context, &problem) } else { Err(not_a_bound()) }
}

pub fn measure(statement: &Statement, thorough: bool, clock: &Clock) -> Found<ErrorBounds> {
    let rounds = if thorough { HUNT_ROUNDS / 4 } else { 0 };
    with_bound(statement, 0, clock, |context, problem| error_bounds(context, problem, rounds))
}

/// The error at the witness of a refutation.
pub fn error_at(statement: &Statement, proof: &Proof, clock: &Clock) -> Option<Amount> {
    let Conclusion::Fails { inequality, witness } = &proof.conclusion else { return None };
    let [Point::Binary(input)] = &witness.points[..] else { return None };
    let error = |context: &mut Context, problem: &Problem| {
        let number = number_of_exact(problem.numbering(), &Dyadic::read(input, &meter())?, rug::float::Round::Nearest);
        let reading = problem.read(&mut problem.exact_machine.clone(), number);
        Ok(Measure::of(context, &problem.claim).amount(reading.score, 6, Round::Down))
    };
    with_bound(statement, *inequality as usize, clock, error).ok()
}

/// One piece of the evidence, and its bound over that of the claim.
pub struct Graded<'a> {
    pub ground: &'a Ground,
    pub span: Span,
    pub piece: &'a FloatPiece,
    pub ratio: f64,
}

pub fn cover_of(proof: &Proof, index: usize) -> Option<&FloatCover> {
    let Conclusion::Holds(arguments) = &proof.conclusion else { return None };
    if let Argument::Floats(cover) = by_inequality(arguments).nth(index)?.first()? { Some(cover) } else { None }
}

pub fn grounds(problem: &Problem, cover: &FloatCover) -> Found<Vec<Ground>> {
    let firsts = [cover.first].into_iter().chain(cover.blocks.iter().map(|block| block.last + 1));
    firsts
        .zip(&cover.blocks)
        .map(|(first, block)| Ground::new(problem, [first, block.last], block.repeat.clone()))
        .collect()
}

/// Each piece on which the claim itself is shown. The evidence has been checked.
pub fn graded<'a>(worker: &mut Worker, grounds: &'a [Ground], cover: &'a FloatCover) -> Found<Vec<Graded<'a>>> {
    let mut all = Vec::new();
    for (ground, block) in grounds.iter().zip(&cover.blocks) {
        let firsts = [ground.frame.indices[0]].into_iter().chain(block.pieces.iter().map(|piece| piece.last + 1));
        for (first, piece) in firsts.zip(&block.pieces).filter(|(_, piece)| piece.pass.alternative == 0) {
            let span = [first, piece.last];
            if ground.cell(span)?.is_none() {
                continue;
            }
            worker.test(ground, span, Effort::of(piece), 0)?.ok();
            all.push(Graded { ground, span, piece, ratio: worker.ratio() });
        }
    }
    Ok(all)
}

/// Where a proved bound is largest, and what it is made of there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// An input of that piece, in hexadecimal.
    pub input: String,
    /// The bound there.
    pub total: Amount,
    /// The text of each rounded operation and the most that it adds, the greatest first.
    pub roundings: Vec<(String, Amount)>,
    /// The rest: the error with no rounding that varies on the piece.
    pub approximation: Amount,
}

/// For the inequality with this index, if it bounds the error of floating-point code and `proof` proves it.
pub fn budget(statement: &Statement, proof: &Proof, index: usize, clock: &Clock) -> Option<Budget> {
    let cover = cover_of(proof, index)?;
    let work = |context: &mut Context, problem: &Problem| {
        let (grounds, mut worker) = (grounds(problem, cover)?, Worker::new(problem, context)?);
        let worst = graded(&mut worker, &grounds, cover)?.into_iter().max_by(|a, b| a.ratio.total_cmp(&b.ratio));
        let Some(Graded { ground, span, piece, ratio }) = worst else { return Ok(None) };
        worker.test(ground, span, Effort::of(piece), 0)?.ok();
        let (shares, measure) = (shares(&worker)?, Measure::of(context, &problem.claim));
        let amount = |ratio: f64| measure.amount(ratio.max(0.0), 3, Round::Up);
        let text = |id| statement.claims().excerpt(context.terms.origin_of(id));
        Ok(Some(Budget {
            input: problem.in_hexadecimal(ground.number_near(problem, middle(span))),
            total: amount(ratio),
            approximation: amount(ratio - shares.iter().map(|share| share.1).sum::<f64>()),
            roundings: shares.into_iter().map(|(id, share)| (text(id), amount(share))).collect(),
        }))
    };
    with_bound(statement, index, clock, work).ok()?
}

/// After a test: what each rounding adds to the lesser side, over the bound. The greatest comes first.
fn shares(worker: &Worker) -> Found<Vec<(Id, f64)>> {
    let (Worker { context, walk, problem, .. }, terms) = (worker, &worker.context.terms);
    let error = terms.term(problem.claim.sides[0]).operands().next().filter(|_| terms.is_abs(problem.claim.sides[0]));
    let Some((error, slot)) = error.and_then(|error| Some((error, walk.slot(error)?))) else { return Ok(Vec::new()) };
    let (shares, room) = (walk.tape.shares(slot)?, room(walk, problem.allowance, slot).unwrap_or_default());
    let share_of = |id: Id| {
        let Term::Unary(Unary::Round(_), operand) = terms.term(id) else { return None };
        let slot = walk.slot(id).filter(|&slot| Some(slot) != walk.slot(operand))?;
        let (_, share) = shares.iter().find(|share| share.0 == slot)?;
        Some((id, (level(share.value()) - level(&room)).exp2())).filter(|share| share.1 > 0.0)
    };
    let mut all: Vec<_> =
        subterms(context, error, |id| terms.is_constant(id)).into_iter().filter_map(share_of).collect();
    all.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(all)
}
