//! Cutting a range into pieces on which a function keeps its sign or is monotonic.

use crate::clock::Clock;
use crate::cover::peaks::MAX_RESOLUTION;
use crate::numeric::chebyshev::evaluate;
use crate::numeric::convert::{f64_series, float_series, level, spread};
use crate::numeric::extrema::zeros;
use crate::numeric::real::Real;
use crate::numeric::unmetered::ModelExt;
use crate::stuck::{Found, Stuck};
use crate::survey::advisor::Notes;
use crate::survey::functions::{Purpose, Survey, in_order};
use crate::survey::region::{Region, Shape, describe, shortened};
use numcert_cert_format::evidence::{Piece, Side};
use numcert_kernel::arithmetic::Model;
use numcert_kernel::fault::{Checked, Reason};
use numcert_kernel::piece::View;
use numcert_kernel::term::{Context, Id};
use numcert_rules::equations::{self, on_piece};
use rug::Float;

const MAX_PIECES: usize = 400_000;
const MAX_BISECTIONS: usize = 20_000;
/// A turning point this many bits below the size of the function is too low for hardware floats to place cuts beside.
const FAINT: f64 = 36.0;

#[derive(Clone, Debug)]
pub enum Zero {
    /// An end of a piece, numbered from the start of the range, with about its value.
    End(usize, Float),
    /// Inside this region, on which the function is monotonic, near this point.
    Inside(Box<Region>, Float),
}

#[derive(Clone, Debug)]
pub struct Census {
    pub pieces: Vec<Piece>,
    pub monotonic: Vec<bool>,
    /// From left to right.
    pub zeros: Vec<Zero>,
}

/// A change of sign, as a model sees it.
struct Crossing {
    /// `None` if it is too near an end of the piece for the model to place it.
    t: Option<Float>,
    /// The sign at `t = 1`.
    ends_positive: bool,
}

enum Verdict {
    Counted {
        monotonic: bool,
        at_anchor: bool,
        inside: Option<Crossing>,
    },
    /// Cuts at these `t` would part the zeros from the turning points.
    Cut(Vec<f64>),
    /// The function is too near 0 at this `t`, where it turns or the piece ends.
    Faint {
        t: Float,
        is_lost: bool,
        resolution: f64,
        error: f64,
    },
    Halve,
    /// The function is 0 on the whole piece.
    Flat,
}

fn judge(view: &mut View, f: Id) -> Checked<Verdict> {
    let (sign, bits) = (view.factored(f)?.sign, view.patch.bits().count());
    let g = view.patch.enclose(sign)?;
    let range = view.patch.range(sign)?;
    if range.is_zero() {
        return Ok(Verdict::Flat);
    }
    let monotonic = if range.contains_zero() { plan(&g.model, bits) } else { Ok(false) };
    let monotonic = match monotonic {
        Ok(monotonic) => monotonic,
        Err(verdict) => return Ok(verdict),
    };
    match on_piece(view, f, monotonic) {
        Ok(equations::Found { at_anchor, inside }) => {
            let ends_positive = g.model.at(1, view.patch.bits())?.is_positive();
            let inside = inside.then(|| Crossing {
                t: zeros(&g.model, bits).pop().filter(|t| t.to_f64().abs() < 1.0 - 1e-5),
                ends_positive,
            });
            Ok(Verdict::Counted { monotonic, at_anchor, inside })
        }
        Err(fault) if fault.reason == Reason::Limit("work") => Err(fault),
        Err(_) => Ok(Verdict::Halve),
    }
}

/// Whether to show that the model is monotonic rather than of one sign, if either looks true.
fn plan(g: &Model, bits: u32) -> Result<bool, Verdict> {
    let (scale, precision) = (g.top(), bits + 32);
    let (series, error) = (float_series(g, scale, precision), level(g.error().value()) - scale as f64);
    let ends = |t: i32| Float::with_val(precision, t);
    let extremes: Vec<_> = [ends(-1)]
        .into_iter()
        .chain(zeros(&g.derivative(bits), bits))
        .chain([ends(1)])
        .map(|t| (evaluate(&series, &t), t))
        .collect();
    let turns = &extremes[1..extremes.len() - 1];
    let faint = |(value, t): &(Float, Float)| {
        let resolution = (spread(g) - scale) as f64 - error;
        Verdict::Faint { t: t.clone(), is_lost: value.level() <= error + 3.0, resolution, error: error + scale as f64 }
    };
    if let Some(lost) = extremes.iter().find(|extreme| extreme.0.level() <= error + 3.0) {
        return Err(faint(lost));
    }
    let crosses = |pair: &[(Float, Float)]| (pair[0].0 > 0) != (pair[1].0 > 0);
    if !extremes.windows(2).any(crosses) || turns.is_empty() {
        return Ok(extremes.windows(2).any(crosses));
    } else if let Some(low) = turns.iter().find(|turn| turn.0.level() < -FAINT) {
        // Beside a cluster of zeros the function climbs steeply. If it does not, it is only small here.
        let beside = evaluate(&series, &(low.1.clone() - (low.1.clone().signum() >> 6)));
        return Err(if beside.level() > low.0.level() + 16.0 { faint(low) } else { Verdict::Halve });
    }
    let (rough, mut cuts) = (f64_series(g, scale), Vec::new());
    for (index, pair) in extremes.windows(2).enumerate().filter(|(_, pair)| crosses(pair)) {
        // Where the function has half the value of the turning point, it is clear of both that and the zero.
        for (turn, other) in
            [(0, 1), (1, 0)].into_iter().filter(|&(turn, _)| (1..=turns.len()).contains(&(index + turn)))
        {
            let (half, mut near, mut far) =
                (pair[turn].0.to_f64() / 2.0, pair[turn].1.to_f64(), pair[other].1.to_f64());
            for _ in 0..48 {
                let middle = (near + far) / 2.0;
                *(if evaluate(&rough, &middle) / half > 1.0 { &mut near } else { &mut far }) = middle;
            }
            cuts.push(near);
        }
    }
    Err(Verdict::Cut(cuts))
}

/// A region, its precision if that has been raised, and the level of the error before that.
type Task = (Region, Option<(u32, f64)>);

pub fn census(context: &mut Context, clock: &Clock, f: Id, range: [Id; 2]) -> Found<Census> {
    let survey = Survey::new(context, clock, Purpose::Sign, vec![f], range);
    if !survey.identically_zero.is_empty() {
        return Err(Stuck::said("the function is 0 everywhere"));
    }
    let mut tasks: Vec<Task> = survey.start(context)?.into_iter().map(|region| (region, None)).collect();
    let mut done = Vec::new();
    while let Some((region, raised)) = tasks.pop() {
        if done.len() > MAX_PIECES {
            return Err(Stuck::said(format!(
                "the zeros need more than {MAX_PIECES} pieces; there may be no end to them"
            )));
        }
        let bits = raised.map(|raised| raised.0).unwrap_or_else(|| {
            let glimpse = survey.glimpse(context, &region);
            survey.precision(
                &region,
                glimpse.noise - glimpse.least.max(glimpse.greatest - 24.0).min(glimpse.noise) + 10.0,
            )
        });
        let attempt = survey.attempt(context, &region, bits, |view, _| judge(view, f))?;
        let notes = attempt.notes;
        let regions = match attempt.result {
            Ok(Verdict::Flat) if region.width().is_zero() => {
                return Err(Stuck::said("the range is one point, where the function is 0; a wider one is needed"));
            }
            Ok(Verdict::Flat) => {
                let place = describe(&region.at(&Float::new(53)), region.narrowness());
                return Err(Stuck::said(format!("the function is 0 at {place}, and at every point near it")));
            }
            // No ball can hold a 0/0, so a zero that may be that point needs a piece that ends there.
            Ok(Verdict::Counted { inside: Some(_), .. }) if matches!(region.shape, Shape::Around(_)) => {
                survey.refine(context, &region, &notes, None)?
            }
            Ok(Verdict::Counted { monotonic, at_anchor, inside }) => {
                done.push((region.inner[0].clone(), (attempt.piece, monotonic, at_anchor, inside, region)));
                continue;
            }
            Err(fault) => survey.refine(context, &region, &notes, Some(&fault))?,
            Ok(_) if notes.fell_back => {
                survey.refine(context, &region, &Notes { crossings: Vec::new(), ..notes }, None)?
            }
            Ok(Verdict::Halve) => survey
                .refine(context, &region, &notes, None)
                .map_err(|stuck| unclear(&region, &Float::new(53), stuck))?,
            Ok(Verdict::Cut(cuts)) => {
                let mut places: Vec<_> = cuts.iter().map(|&t| region.at(&Float::with_val(53, t))).collect();
                places.sort_by(Float::total_cmp);
                let gaps = places.windows(2).map(|pair| pair[1].clone() - &pair[0]).chain([region.width()]);
                let tolerance = gaps.min_by(Float::total_cmp).unwrap_or(Float::new(53)) >> 24;
                survey.cut_at(context, &region, &places.iter().map(|x| shortened(x, &tolerance)).collect::<Vec<_>>())?
            }
            Ok(Verdict::Faint { t, is_lost, resolution, error }) => {
                let has_stalled = raised.is_some_and(|raised| raised.1 - error < 8.0);
                let special = (matches!(region.shape, Shape::Plain) && resolution > 8.0)
                    .then(|| survey.special_inside(context, &region, std::slice::from_ref(&t)));
                if let Some(found) = special.flatten() {
                    survey.use_special(context, &region, found)?
                } else if has_stalled && survey.has_inexact_constants {
                    return Err(Stuck::NeedsSharperConstants);
                } else if bits > survey.most_bits || (resolution < 2.0 && survey.is_flat(context, &region)) {
                    return Err(unclear(&region, &t, Stuck::said("")));
                } else if is_lost && resolution < MAX_RESOLUTION && !has_stalled {
                    tasks.push((region, Some((bits + 48.max(bits / 4), error))));
                    continue;
                } else if has_stalled || !matches!(region.shape, Shape::Plain) {
                    survey.refine(context, &region, &notes, None)?
                } else {
                    let (x, radius) = (region.at(&t), region.width() >> if is_lost { 36_u32 } else { 14 });
                    survey.cut_at(
                        context,
                        &region,
                        &[x.clone() - &radius, x + &radius].map(|end| shortened(&end, &(radius.clone() / 8))),
                    )?
                }
            }
        };
        tasks.extend(regions.into_iter().map(|region| (region, None)));
    }
    let mut census = Census { pieces: Vec::new(), monotonic: Vec::new(), zeros: Vec::new() };
    for (index, (piece, monotonic, at_anchor, inside, region)) in in_order(done).into_iter().enumerate() {
        let near = usize::from(matches!(region.shape, Shape::From(anchoring) if anchoring.side == Side::Right));
        let mut at_end = at_anchor.then(|| Zero::End(index + near, region.inner[near].clone()));
        // Of two pieces that meet at a zero, the narrower knows better where it is.
        if let (Some(Zero::End(end, place)), Some(Zero::End(known, old))) = (&at_end, census.zeros.last_mut())
            && end == known
        {
            if place.prec() > old.prec() {
                *old = place.clone();
            }
            at_end = None;
        }
        let inside = inside.map(|Crossing { t, ends_positive }| {
            let rises = ends_positive == (near == 0);
            let place = t.map_or_else(|| bisect(context, &survey, &region, rises), |t| region.at(&t));
            Zero::Inside(Box::new(region.clone()), place)
        });
        census.zeros.extend(if near == 0 { [at_end, inside] } else { [inside, at_end] }.into_iter().flatten());
        census.pieces.push(piece);
        census.monotonic.push(monotonic);
    }
    Ok(census)
}

/// The one change of sign in a region, to a small part of its distance from the nearer end.
fn bisect(context: &mut Context, survey: &Survey, region: &Region, rises: bool) -> Float {
    let ([start, end], precision) = (&region.inner, region.inner[0].prec() + 64);
    let [mut low, mut high] = [start, end].map(|x| Float::with_val(precision, x));
    let mut middle = low.clone();
    for _ in 0..MAX_BISECTIONS {
        middle = match (low.is_infinite(), high.is_infinite()) {
            (true, _) => -(high.clone().square() + 1_u32),
            (_, true) => low.clone().square() + 1_u32,
            _ => (low.clone() + &high) >> 1_u32,
        };
        let margin = (low.clone() - start).min(&(end.clone() - &high));
        if high.clone() - &low < margin >> 24_u32 || middle == low || middle == high || survey.clock.has_run_out() {
            break;
        }
        let samples = survey.program.resolve(context, &survey.functions, std::slice::from_ref(&middle), precision);
        // Far out, a sample may underflow. The zero is then taken to be nearer.
        let is_past = if samples[0].value.is_normal() { (samples[0].value > 0) == rises } else { middle > 0 };
        (if is_past { &mut high } else { &mut low }).clone_from(&middle);
    }
    middle
}

fn unclear(region: &Region, t: &Float, stuck: Stuck) -> Stuck {
    let place = describe(&region.at(t), region.narrowness());
    match stuck {
        Stuck::Said(None, _) => {
            Stuck::said(format!("near {place} the function touches 0, or comes too close to it to count the zeros"))
        }
        other => other,
    }
}
