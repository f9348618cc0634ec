//! Keeping functions under a level, piece by piece. An inequality and a maximum differ only in the level, and in what
//! they make of a peak.

use super::contact::cuts_toward_contact;
use crate::numeric::convert::{level, spread};
use crate::numeric::extrema::{Lowest, lowest};
use crate::numeric::squares;
use crate::numeric::unmetered::{DyadicExt, ModelExt};
use crate::stuck::{Found, Stuck};
use crate::survey::advisor::{Advisor, Notes};
use crate::survey::functions::{Attempt, Purpose, Survey, USUAL_DEPTH, in_order};
use crate::survey::region::{Region, Shape, describe, shortened};
use numcert_cert_format::evidence::Piece;
use numcert_kernel::arithmetic::{Dyadic, Model, Round};
use numcert_kernel::fault::Checked;
use numcert_kernel::piece::View;
use numcert_kernel::term::{Context, Id};
use rug::Float;
use std::collections::VecDeque;

/// Squares get dear once the margin is this many bits below the function's variation. Past it, zoom in on the peak.
pub const MAX_RESOLUTION: f64 = 110.0;
const CRUDE_BITS: f64 = 30.0;
const MAX_STUCK_REGIONS: usize = 16;

/// The highest point of a model.
#[derive(Clone, Debug)]
pub struct Peak {
    pub t: Float,
    pub value: Dyadic,
    pub error: Dyadic,
}

pub trait Target {
    /// The terms that are to be kept down on this view.
    fn terms(&mut self, view: &mut View, region: &Region) -> Checked<Vec<Id>>;
    /// They must stay below this.
    fn level(&self) -> Dyadic;
    /// Whether they may reach it.
    fn may_touch(&self) -> bool;
    /// Learns of a peak that may be above the level.
    fn notice(&mut self, context: &mut Context, region: &Region, peak: &Peak, bits: u32);
    /// Whether there is no need to go on.
    fn is_settled(&self) -> bool;
    /// The bits that a first attempt should keep.
    fn first_bits(&mut self, context: &mut Context, region: &Region) -> f64;
    /// The most bits that are worth spending.
    fn most_bits(&self) -> u32;
}

enum Verdict {
    Below(Dyadic),
    /// The peak is not known to be below the level. With it, how many bits of the function's variation are known.
    Unresolved(Peak, f64),
}

struct Task {
    region: Region,
    bits: Option<u32>,
    /// The precision and the level of the error in the last attempt, if only the precision has changed since.
    before: Option<(u32, f64)>,
    raises: u32,
}

fn judge(
    view: &mut View,
    advisor: &Advisor,
    survey: &Survey,
    target: &mut impl Target,
    region: &Region,
) -> Checked<Verdict> {
    let (terms, bits) = (target.terms(view, region)?, view.patch.bits().count());
    let mut found = Vec::new();
    for &term in &terms {
        let enclosure = view.patch.enclose(term)?;
        let (negated, top) = (enclosure.model.negated(), enclosure.range(view.patch.bits())?.upper().clone());
        let is_low = |target: &dyn Fn() -> (Dyadic, bool)| {
            Some(target()).is_some_and(|(level, touch)| top < level || (touch && top == level))
        };
        if is_low(&|| (target.level(), target.may_touch())) {
            found.push(None);
            continue;
        }
        let least = lowest(&negated, bits);
        let peak = Peak { t: least.t.clone(), value: least.value.neg(), error: negated.error().value().clone() };
        target.notice(view.patch.context, region, &peak, bits);
        found.push(Some((negated, least, peak, top)));
    }
    let limit = target.level();
    let is_under = |value: &Dyadic| *value < limit || (target.may_touch() && *value == limit);
    let unresolved = |model, peak: &Peak| Verdict::Unresolved(peak.clone(), spread(model) as f64 - level(&peak.error));
    let is_clear = |peak: &Peak| peak.value.plus(&peak.error.shifted(2), bits + 8, Round::Up) < limit;
    if let Some((model, _, peak, _)) =
        found.iter().flatten().find(|(_, _, peak, top)| !is_under(top) && !is_clear(peak))
    {
        return Ok(unresolved(model, peak));
    }
    let mut greatest = None;
    for (&term, found) in terms.iter().zip(&found) {
        let needed = found.as_ref().filter(|found| !is_under(&found.3));
        advisor.prepare_ceiling(needed.and_then(|(model, least, ..)| evidence(model, least, &limit, bits, survey)));
        let ceiling = view.patch.ceiling(term)?;
        if let Some((model, _, peak, _)) = found.as_ref().filter(|_| !is_under(&ceiling)) {
            return Ok(unresolved(model, peak));
        }
        greatest = greatest.max(Some(ceiling));
    }
    Ok(Verdict::Below(greatest.unwrap_or_default()))
}

/// Aims a little inside the limit, so that the bound is strict.
fn evidence(
    negated: &Model,
    least: &Lowest,
    limit: &Dyadic,
    bits: u32,
    survey: &Survey,
) -> Option<numcert_cert_format::evidence::Floor> {
    let room = least.value.plus(limit, bits + 8, Round::Down);
    squares::floor(negated, least, &room.shifted(-3).plus(&limit.neg(), bits + 8, Round::Up), bits, &|| {
        survey.clock.has_run_out()
    })
}

/// One try at a piece, and a second with the fine steps where those may help.
fn try_region(
    context: &mut Context,
    survey: &Survey,
    target: &mut impl Target,
    region: &Region,
    bits: u32,
) -> Found<Attempt<Verdict>> {
    let mut attempt = |context: &mut Context, region: &Region| {
        survey.attempt(context, region, bits, |view, advisor| judge(view, advisor, survey, target, region))
    };
    let is_below = |attempt: &Attempt<Verdict>| matches!(attempt.result, Ok(Verdict::Below(_)));
    let first = attempt(context, region)?;
    if is_below(&first) {
        return Ok(first);
    }
    let second = survey.with_fine_steps(context, region).and_then(|fine| attempt(context, &fine).ok());
    Ok(second.filter(is_below).unwrap_or(first))
}

/// Pieces for the whole range, and the greatest of their ceilings. `None` if the target is settled before that.
pub fn keep_under(
    context: &mut Context,
    survey: &Survey,
    target: &mut impl Target,
) -> Found<Option<(Vec<Piece>, Dyadic)>> {
    let fresh = |region| Task { region, bits: None, before: None, raises: 0 };
    let mut tasks: VecDeque<_> = survey.start(context)?.into_iter().map(fresh).collect();
    let (mut pieces, mut greatest, mut stuck) = (Vec::new(), None, Vec::new());
    while let Some(task) = tasks.pop_front().filter(|_| stuck.len() < MAX_STUCK_REGIONS) {
        let region = &task.region;
        let bits = task.bits.unwrap_or_else(|| survey.precision(region, target.first_bits(context, region)));
        let attempt = try_region(context, survey, target, region, bits)?;
        let next = match attempt.result {
            _ if target.is_settled() => return Ok(None),
            Ok(Verdict::Below(ceiling)) => {
                greatest = greatest.max(Some(ceiling));
                pieces.push((region.inner[0].clone(), attempt.piece));
                continue;
            }
            Ok(Verdict::Unresolved(peak, resolution)) => {
                let mut notes = attempt.notes;
                notes.touches.extend((resolution > 8.0).then(|| peak.t.clone()));
                match sharpen(context, survey, &task, &notes, (&peak, resolution), bits, target) {
                    Ok(Step::Raise(more)) => {
                        let before = Some((bits, level(&peak.error)));
                        tasks.push_front(Task { bits: Some(bits + more), before, raises: task.raises + 1, ..task });
                        continue;
                    }
                    Ok(Step::Replace(regions)) => Ok(regions),
                    Err(stuck) => Err(stuck),
                }
            }
            Err(fault) => survey.refine(context, region, &attempt.notes, Some(&fault)),
        };
        let is_stubborn_end =
            survey.purpose == Purpose::Sign && matches!(region.shape, Shape::From(_)) && region.depth >= USUAL_DEPTH;
        match next {
            // If no piece will do at this end, the ever dearer pieces that lead up to it are wasted. So it goes first.
            Ok(regions) if is_stubborn_end => {
                for region in regions {
                    match region.shape {
                        Shape::From(_) => tasks.push_front(fresh(region)),
                        _ => tasks.push_back(fresh(region)),
                    }
                }
            }
            Err(reason @ Stuck::Said(..)) if is_stubborn_end => {
                tasks.retain(|task| task.region.depth <= USUAL_DEPTH);
                stuck.push(reason);
            }
            Ok(regions) => tasks.extend(regions.into_iter().map(fresh)),
            // Elsewhere there may still be a counterexample.
            Err(reason @ Stuck::Said(..)) => stuck.push(reason),
            Err(reason) => return Err(stuck.into_iter().next().unwrap_or(reason)),
        }
    }
    stuck.into_iter().next().map_or_else(|| Ok(Some((in_order(pieces), greatest.unwrap_or_default()))), Err)
}

/// The bits that cancel all over a region. In a small one they may do so only because it closes in on a tie.
fn expected_loss(context: &mut Context, survey: &Survey, region: &Region) -> u32 {
    if region.narrowness() < MAX_RESOLUTION && region.depth < 3 * USUAL_DEPTH {
        survey.glimpse(context, region).cancellation as u32
    } else {
        0
    }
}

enum Step {
    Raise(u32),
    Replace(Vec<Region>),
}

/// What to do about a peak that is too near the level to tell.
fn sharpen(
    context: &mut Context,
    survey: &Survey,
    task: &Task,
    notes: &Notes,
    (peak, resolution): (&Peak, f64),
    bits: u32,
    target: &impl Target,
) -> Found<Step> {
    let (region, error) = (&task.region, level(&peak.error));
    let has_stalled =
        task.before.is_some_and(|(old_bits, old_error)| old_error - error < f64::from(bits - old_bits) / 4.0);
    let is_rough = matches!(region.shape, Shape::From(anchoring) if !anchoring.is_smooth);
    let distance = level(&target.level().plus(&peak.value.neg(), bits + 8, Round::Up));
    // A peak that is well clear of the level has only defeated the search for its place.
    let is_misplaced = distance > error + 3.0;
    let may_blame_constants = has_stalled && survey.has_inexact_constants && !notes.fell_back && !is_rough;
    // Where two sides nearly agree, nothing of their difference is resolved, although the model is not crude.
    if may_blame_constants && (resolution > 4.0 || error < survey.glimpse(context, region).noise - CRUDE_BITS) {
        return Err(Stuck::NeedsSharperConstants);
    } else if (bits > target.most_bits() && bits > target.most_bits() + expected_loss(context, survey, region))
        || (resolution < 2.0 && !notes.fell_back && task.raises > 0 && survey.is_flat(context, region))
    {
        let place = describe(&region.at(&peak.t), region.narrowness());
        return Err(Stuck::said(format!("near {place} the two sides are equal, or too close to tell apart")));
    } else if notes.fell_back || has_stalled || is_rough || is_misplaced {
        return survey.refine(context, region, notes, None).map(Step::Replace);
    }
    if task.raises == 0
        && matches!(region.shape, Shape::Plain)
        && resolution > 8.0
        && let Some(found) = survey.special_inside(context, region, &notes.touches)
    {
        return survey.use_special(context, region, found).map(Step::Replace);
    }
    if survey.purpose == Purpose::Sign && matches!(region.shape, Shape::Plain) && resolution > 8.0 {
        let cuts = cuts_toward_contact(context, survey, region, &region.at(&peak.t));
        if !cuts.is_empty() {
            return survey.cut_at(context, region, &cuts).map(Step::Replace);
        }
    }
    if resolution < 2.0 && survey.purpose == Purpose::Sign {
        // Samples tell at once what doubling the precision would find out slowly.
        let missing = survey.glimpse(context, region).cancellation - f64::from(bits);
        if missing > MAX_RESOLUTION / 2.0 {
            return Ok(Step::Raise(missing as u32 + 48));
        }
    }
    if resolution < MAX_RESOLUTION {
        return Ok(Step::Raise(
            (40 << task.raises.min(5)).min(
                (MAX_RESOLUTION + 16.0 - resolution.max(-1000.0)) as u32 + if resolution < 2.0 { 1000 } else { 0 },
            ),
        ));
    } else if !matches!(region.shape, Shape::Plain) || region.depth > survey.most_bits / 2 {
        return survey.refine(context, region, notes, None).map(Step::Replace);
    }
    let (x, radius) = (region.at(&peak.t), region.width() >> (MAX_RESOLUTION as u32 / 3));
    let window = [x.clone() - &radius, x + &radius].map(|end| shortened(&end, &(radius.clone() / 8)));
    survey.cut_at(context, region, &window).map(Step::Replace)
}
