//! Sampling a subject, and finding the points to mark.

use super::difference::{self, Margin};
use super::figure::{Curve, Figure, Mark, Role, Units, short};
use super::subjects::{Interest, Subject};
use crate::clock::Clock;
use crate::numeric::convert::middle_of;
use crate::numeric::real::Real;
use crate::numeric::sample::Program;
use numcert_kernel::term::{Context, INFINITY, Id, MINUS_INFINITY};
use rug::Float;

const PRECISION: u32 = 256;
const EVEN_SAMPLES: u32 = 700;
/// Shared among the pieces.
const PIECE_SAMPLES: usize = 2400;

struct Sampler<'a> {
    context: &'a mut Context,
    clock: &'a Clock,
}

/// A label, a place and a value.
type Note = (String, Float, Float);

/// The figure of a subject, and then those of any differences that it does not show.
pub fn sketch(context: &mut Context, clock: &Clock, subject: &Subject) -> Option<Vec<Figure>> {
    let mut sampler = Sampler { context, clock };
    let [cuts, witnesses] = [&subject.cuts, &subject.witnesses].map(|points| sampler.constants(points));
    let window = sampler.window(subject, &[&cuts[..], &witnesses].concat())?;
    let xs = places(&window, &cuts, &witnesses);
    let notes = match &subject.interest {
        Interest::Nothing => Vec::new(),
        Interest::Peak(word, pairs) => Vec::from_iter(sampler.peak(word, &subject.variable, pairs, &xs)),
        &Interest::Zeros(term) => sampler.zeros(term, &subject.variable, &xs),
        Interest::Points(points) => {
            let note = |(label, at, value): &(String, Id, Id)| {
                let [x, y] = sampler.constants(&[*at, *value]).try_into().ok()?;
                Some((format!("{label} = {}", short(&y, 6)), x, y))
            };
            points.iter().filter_map(note).collect()
        }
    };
    let marked: Vec<_> = notes.iter().map(|note| note.1.clone()).collect();
    let window = sampler.focus(subject, window, &xs, &marked);
    let xs = places(&window, &cuts, &marked);
    let values: Vec<_> = subject.curves.iter().map(|curve| sampler.values(curve.2, &xs)).collect();
    let heights = heights(&xs, &values, subject.curves[0].1 == Role::Integrand).filter(|_| !clock.has_run_out())?;
    let height = heights[1].clone() - &heights[0];
    let (x, y) = (Units::new(&subject.variable, window), Units::new("value", heights));
    let curve = |((label, role, _), values): (&(String, Role, Id), &Vec<Float>)| {
        let points = xs.iter().zip(values).map(|(place, value)| (x.of(place), y.of(value))).collect();
        Curve { label: label.clone(), role: *role, points }
    };
    let places: Vec<_> = xs.iter().map(|place| x.of(place)).collect();
    let difference = |(label, term): &(String, Id)| {
        let margin = Margin { label, places: &places, values: sampler.values(*term, &xs) };
        difference::figure(&margin, &x.axis, &height).filter(|_| !clock.has_run_out())
    };
    let differences: Vec<_> = subject.margins.iter().filter_map(difference).collect();
    let count = cuts.len() + 1;
    let is_shown = |cut: &f64| subject.pieces.is_some() && x.axis.range[0] < *cut && *cut < x.axis.range[1];
    let sides = Figure {
        tiles: Vec::new(),
        curves: subject.curves.iter().zip(&values).filter(|c| c.1.iter().any(Float::is_finite)).map(curve).collect(),
        cuts: cuts.iter().map(|cut| x.of(cut)).filter(is_shown).collect(),
        cuts_label: subject
            .pieces
            .map(|word| format!("{count} {word}{}", if count > 1 { "s" } else { "" }))
            .unwrap_or_default(),
        marks: notes
            .into_iter()
            .map(|(label, place, value)| Mark { label, at: (x.of(&place), y.of(&value)) })
            .collect(),
        x: x.axis,
        y: y.axis,
    };
    Some([vec![sides], differences].concat())
}

/// Evenly spaced points of the window, more in each piece, and the given ones.
fn places([low, high]: &[Float; 2], cuts: &[Float], given: &[Float]) -> Vec<Float> {
    let between = |a: &Float, b: &Float, share: f64| (b.clone() - a) * share + a;
    let mut xs: Vec<_> =
        (0..EVEN_SAMPLES).map(|k| between(low, high, f64::from(k) / f64::from(EVEN_SAMPLES))).collect();
    let ends: Vec<_> =
        [low].into_iter().chain(cuts.iter().filter(|&cut| low < cut && cut < high)).chain([high]).collect();
    let count = (PIECE_SAMPLES / ends.len()).clamp(1, 100);
    for pair in ends.windows(2) {
        xs.extend((1..count).map(|k| between(pair[0], pair[1], k as f64 / count as f64)).chain([pair[1].clone()]));
    }
    xs.extend(given.iter().filter(|&x| low <= x && x <= high).cloned());
    xs.sort_by(Float::total_cmp);
    xs.dedup_by(|a, b| (a.clone() - &*b).level() < a.level() - 200.0 || a == b);
    xs
}

/// The least and greatest value to show. An integrand may be unbounded at an end, and is then cut off.
fn heights(xs: &[Float], curves: &[Vec<Float>], is_integrand: bool) -> Option<[Float; 2]> {
    let ends = [0, xs.len() - 1];
    let near = (xs[ends[1]].clone() - &xs[0]) / 150_u32;
    let is_shown = |values: &[Float], k: usize| {
        let is_near_a_pole = |&end: &usize| !values[end].is_finite() && (xs[k].clone() - &xs[end]).abs() < near;
        values[k].is_finite() && !(is_integrand && ends.iter().any(is_near_a_pole))
    };
    let zero = is_integrand.then(|| near.like(0.0));
    let shown = curves.iter().flat_map(|values| (0..xs.len()).filter(|&k| is_shown(values, k)).map(|k| &values[k]));
    let shown: Vec<_> = shown.chain(&zero).collect();
    let [low, high] = [shown.iter().min_by(|a, b| a.total_cmp(b))?, shown.iter().max_by(|a, b| a.total_cmp(b))?];
    let margin = ((*high).clone() - *low) / 14;
    Some([(*low).clone() - &margin, margin + *high])
}

impl Sampler<'_> {
    /// The values of those that have one.
    fn constants(&mut self, terms: &[Id]) -> Vec<Float> {
        let value = |&term: &Id| self.context.constant(term, PRECISION).ok().map(|value| middle_of(&value, PRECISION));
        terms.iter().filter_map(value).collect()
    }

    fn values(&mut self, term: Id, xs: &[Float]) -> Vec<Float> {
        let program = Program::new(self.context, &[term]);
        xs.iter().map(|x| self.value(&program, term, x)).collect()
    }

    fn value(&mut self, program: &Program, term: Id, x: &Float) -> Float {
        if self.clock.has_run_out() {
            return x.like(f64::NAN);
        }
        let sample = program.resolve(self.context, &[term], std::slice::from_ref(x), 128).remove(0);
        if sample.value.is_finite() && sample.is_lost() {
            x.like(0.0)
        } else {
            Float::with_val(PRECISION, sample.value)
        }
    }

    /// The range, with an infinite end put somewhat past all the known points.
    fn window(&mut self, subject: &Subject, known: &[Float]) -> Option<[Float; 2]> {
        let mut points = [self.constants(&subject.range), known.to_vec()].concat();
        points.sort_by(Float::total_cmp);
        let zero = Float::new(PRECISION);
        let (low, high) = (points.first().unwrap_or(&zero), points.last().unwrap_or(&zero));
        let beyond = (high.clone() - low).max(&zero.like(3.0));
        let ends = subject.range.map(|end| match end {
            INFINITY => Some(high.clone() + &beyond),
            MINUS_INFINITY => Some(low.clone() - &beyond),
            _ => self.constants(&[end]).pop(),
        });
        let [Some(a), Some(b)] = ends else { return None };
        (a != b).then(|| [a.clone().min(&b), a.max(&b)])
    }

    /// Draws an infinite end in to where something happens: the marks, or the bulk of an integrand.
    fn focus(&mut self, subject: &Subject, window: [Float; 2], xs: &[Float], marked: &[Float]) -> [Float; 2] {
        let is_open = [MINUS_INFINITY, INFINITY].map(|end| subject.range.contains(&end));
        let mut busy = marked.to_vec();
        if is_open.contains(&true) && subject.curves[0].1 == Role::Integrand {
            let values = self.values(subject.curves[0].2, xs);
            let area = |k: usize| ((xs[k + 1].clone() - &xs[k]) * &values[k + 1]).abs().max(&xs[k].like(0.0));
            let mut sum = Float::new(PRECISION);
            let sums: Vec<_> = (0..xs.len() - 1)
                .map(|k| {
                    sum += area(k);
                    sum.clone()
                })
                .collect();
            let reaching =
                |share: f64| sums.iter().position(|part| *part >= sum.clone() * share).map(|k| xs[k + 1].clone());
            busy.extend([0.03, 0.97].into_iter().filter_map(reaching));
        }
        busy.extend((0..2).filter(|&side| !is_open[side]).map(|side| window[side].clone()));
        busy.sort_by(Float::total_cmp);
        let (Some(low), Some(high)) = (busy.first(), busy.last()) else { return window };
        let share = if subject.curves[0].1 == Role::Integrand { 0.6 } else { 0.12 };
        let margin =
            if low < high { (high.clone() - low) * share } else { (low.clone().abs() / 2_u32).max(&low.like(2.0)) };
        let [start, end] = window;
        [
            if is_open[0] { start.max(&(low.clone() - &margin)) } else { start },
            if is_open[1] { end.min(&(margin + high)) } else { end },
        ]
    }

    /// The highest of the peaks among the samples, each sharpened by halving.
    fn peak(&mut self, word: &str, variable: &str, pairs: &[[Id; 2]], xs: &[Float]) -> Option<Note> {
        let mut best: Option<(Float, Float, Id)> = None;
        for &[excess, shown] in pairs {
            let (program, values) = (Program::new(self.context, &[excess]), self.values(excess, xs));
            let beside = |k: usize| [k.saturating_sub(1), (k + 1).min(xs.len() - 1)];
            let is_peak = |&k: &usize| values[k].is_finite() && !beside(k).iter().any(|&j| values[j] > values[k]);
            let mut peaks: Vec<_> = (0..xs.len()).filter(is_peak).collect();
            peaks.sort_by(|&a, &b| values[b].total_cmp(&values[a]).then(b.cmp(&a)));
            for k in peaks.into_iter().take(30) {
                let (mut x, mut value) = (xs[k].clone(), values[k].clone());
                let mut steps = beside(k).map(|j| xs[j].clone() - &x);
                for _ in 0..14 {
                    for step in &mut steps {
                        *step /= 2;
                        let moved = (x.clone() + &*step).clamp(&xs[0], &xs[xs.len() - 1]);
                        let new = self.value(&program, excess, &moved);
                        if new.is_finite() && new > value {
                            (x, value) = (moved, new);
                        }
                    }
                }
                if best.as_ref().is_none_or(|best| value > best.0) {
                    best = Some((value, x, shown));
                }
            }
        }
        let (_, x, shown) = best?;
        let y = self.values(shown, std::slice::from_ref(&x)).pop()?;
        let narrowness = (x.level() - (xs[xs.len() - 1].clone() - &xs[0]).level()).clamp(0.0, 70.0) / 10_f64.log2();
        Some((format!("{word}: {} at {variable} = {}", short(&y, 5), short(&x, 5 + narrowness as usize)), x, y))
    }

    /// The pieces keep the zeros apart, so each is at a sample or between two.
    fn zeros(&mut self, term: Id, variable: &str, xs: &[Float]) -> Vec<Note> {
        let (program, mut values) = (Program::new(self.context, &[term]), self.values(term, xs));
        let mut zeros = Vec::new();
        for k in 0..xs.len() {
            let beside = [k.wrapping_sub(1), k + 1].into_iter().filter_map(|j| values.get(j)).map(Float::level);
            if values[k].level() < beside.fold(f64::INFINITY, f64::min) - 100.0 {
                values[k] = xs[k].like(0.0);
                zeros.push(xs[k].clone());
            } else if k > 0 && values[k].clone() * &values[k - 1] < 0 {
                let (mut low, mut high) = (xs[k - 1].clone(), xs[k].clone());
                for _ in 0..40 {
                    let middle = (low.clone() + &high) / 2;
                    if self.value(&program, term, &middle) * &values[k] > 0 { high = middle } else { low = middle }
                }
                // Past a pole the sign changes too.
                let is_zero = self.value(&program, term, &low).level() <= values[k].level().max(values[k - 1].level());
                zeros.extend(is_zero.then(|| if low <= 0 && high >= 0 { low.like(0.0) } else { low }));
            }
        }
        let label = |k: usize| match &zeros[..] {
            [only] => format!("root at {variable} = {}", short(only, 8)),
            all if k == 0 => format!("{} roots", all.len()),
            _ => String::new(),
        };
        zeros.iter().enumerate().map(|(k, x)| (label(k), x.clone(), x.like(0.0))).collect()
    }
}
