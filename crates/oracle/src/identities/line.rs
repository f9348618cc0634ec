//! Facts about one variable, decided completely. Their real roots cut the range into cells where no sign changes.

use super::algebra::{Poly, power_of_two, simplest_near};
use super::bounds::{Range, is_bound, offset};
use super::nonnegative::Setting;
use super::real_roots::{Bracket, finite_ends, isolate, narrowed, radical, rational_root, sign_at};
use super::square_free::{cleared, square_free_factors};
use super::summand::{Equation, Fact, Summand, identity, product_of, split};
use crate::clock::Clock;
use numcert_cert_format::evidence::Step;
use rug::{Integer, Rational};
use std::cmp::Ordering;

/// A root, or a point that stands for the stretch between two, with the sign of each fact there.
struct Cell {
    bracket: Bracket,
    is_root: bool,
    signs: Vec<Ordering>,
}

pub struct Line<'a> {
    x: usize,
    facts: &'a [Fact],
    cells: Vec<Cell>,
    clock: &'a Clock,
}

/// A point at which every fact holds.
pub enum Solution {
    Rational(Rational),
    /// It is near this number, and has this formula if its polynomial is simple enough.
    Irrational(f64, Option<String>),
}

impl<'a> Line<'a> {
    /// `None` if the time runs out.
    pub fn new(x: usize, facts: &'a [Fact], clock: &'a Clock) -> Option<Self> {
        let (range, mut cells) = (Range::of(x, facts), Vec::new());
        if range.clash(facts).is_some() {
            return Some(Self { x, facts, cells, clock });
        }
        let polys: Vec<_> = facts.iter().map(|fact| (cleared(&fact.poly.dense()), radical([&fact.poly]))).collect();
        let all = radical(facts.iter().map(|fact| &fact.poly));
        let ends = finite_ends(&all, &range);
        let cell = |bracket: Bracket, is_root| {
            let sign = |(p, once): &(Vec<Integer>, Vec<Integer>)| {
                let vanishes = sign_at(once, &bracket[0]) != sign_at(once, &bracket[1]);
                if vanishes { Ordering::Equal } else { sign_at(p, &bracket[0]) }
            };
            Cell { signs: polys.iter().map(sign).collect(), bracket, is_root }
        };
        let between = |low: &Rational, high: &Rational| {
            let point = simplest_near(&((low.clone() + high) / 2), &((high.clone() - low) / 4));
            cell([point.clone(), point], false)
        };
        // A finite end is a root of its own fact, so only an infinite one has a stretch beside it.
        let mut previous = range.lower.is_none().then_some(ends[0].clone());
        for root in isolate(&all, &ends, usize::MAX, clock)? {
            cells.extend(previous.replace(root[1].clone()).map(|low| between(&low, &root[0])));
            cells.push(cell(root, true));
        }
        cells.extend(previous.filter(|_| range.upper.is_none()).map(|low| between(&low, &ends[1])));
        Some(Self { x, facts, cells, clock })
    }

    /// A rational one wherever there is one.
    pub fn solution(&self) -> Option<Solution> {
        let holds = |cell: &&Cell| self.facts.iter().zip(&cell.signs).all(|(fact, &sign)| fact.allows(sign));
        let mut cells: Vec<_> = self.cells.iter().filter(holds).collect();
        cells.sort_by_key(|cell| (cell.is_root, cell.bracket[0].denom().clone(), cell.bracket[0].clone().abs()));
        let mut irrational = None;
        for Cell { bracket, signs, .. } in cells {
            if bracket[0] == bracket[1] {
                return Some(Solution::Rational(bracket[0].clone()));
            }
            let vanishing = self.facts.iter().zip(signs).filter(|(_, sign)| sign.is_eq());
            let factors = vanishing.flat_map(|(fact, _)| square_free_factors(&fact.poly.dense()));
            let own = factors.map(|factor| factor.0).filter(|p| sign_at(p, &bracket[0]) != sign_at(p, &bracket[1]));
            let p = own.min_by_key(Vec::len)?;
            if let Some(root) = rational_root(&p, bracket, self.clock) {
                return Some(Solution::Rational(root));
            } else if !matches!(irrational, Some(Solution::Irrational(_, Some(_)))) {
                let [near, _] = narrowed(&p, bracket.clone(), &power_of_two(-60), self.clock);
                irrational = Some(Solution::Irrational(near.to_f64(), by_radicals(&p, bracket)));
            }
        }
        irrational
    }

    /// Evidence that there is no solution.
    pub fn contradiction(&self) -> Option<Vec<Step>> {
        self.contradict(self.facts, &self.cells)
    }

    /// The facts are the original ones, then cuts that leave just these cells.
    fn contradict(&self, facts: &[Fact], cells: &[Cell]) -> Option<Vec<Step>> {
        let range = Range::of(self.x, facts);
        let setting = Setting { x: self.x, facts, range: &range, clock: self.clock };
        let is_open_end = |cell: &Cell| {
            cell.is_root && range.ends().any(|end| facts[end.index].strict && cell.bracket.iter().all(|x| *x == end.at))
        };
        let fails = |index: &usize| {
            let fails_in = |cell: &Cell| !facts[*index].allows(cell.signs[*index]) || is_open_end(cell);
            cells.iter().all(fails_in)
        };
        // A stretch at a finite end has been cut already.
        let is_uncut = |k: usize| (k > 0 || range.lower.is_none()) && (k + 1 < cells.len() || range.upper.is_none());
        let cut =
            (0..cells.len()).filter(|&k| !cells[k].is_root && is_uncut(k)).min_by_key(|k| k.abs_diff(cells.len() / 2));
        let summands = if let Some(clash) = range.clash(facts) {
            clash
        } else if let Some(index) = (0..self.facts.len()).find(fails) {
            let p = facts[index].poly.scaled(-1);
            let mut summands = match range.width().is_some_and(|width| width.is_zero()) {
                true => self.at_one_point(&p, facts, &range)?,
                false => setting.decompose(&p, facts[index].strict)?,
            };
            summands.insert(0, Summand::product(1, &[index]));
            summands
        } else if let Some(k) = cut {
            let part = |facts: &[Fact], above| self.contradict(facts, if above { &cells[k..] } else { &cells[..=k] });
            return split(facts, &offset(self.x, &cells[k].bracket[0]), part);
        } else {
            self.at_a_shared_root(&setting, cells)?
        };
        Some(vec![identity(summands)])
    }

    /// `p = p(a) + q (x - a)`, where the range is the point `a`.
    fn at_one_point(&self, p: &Poly, facts: &[Fact], range: &Range) -> Option<Vec<Summand>> {
        let is_the_range = |equation: &Equation| range.ends().all(|end| equation.facts.contains(&end.index));
        let equation = Equation::all_in(facts).into_iter().find(is_the_range)?;
        let (q, value) = p.divided(self.x, &facts[equation.facts[0]].poly);
        Some(equation.times(&q).into_iter().chain([Summand::product(&value.dense()[0], &[])]).collect())
    }

    /// Around a root where no one fact fails throughout. A strict fact `h` vanishes there, and a product `g` of one or
    /// two facts is negative on both sides. Then `h^k + c g <= 0` for some even `k` and some `c > 0`.
    fn at_a_shared_root(&self, setting: &Setting, cells: &[Cell]) -> Option<Vec<Summand>> {
        let (facts, count, root) = (setting.facts, self.facts.len(), cells.iter().find(|cell| cell.is_root)?);
        let h = (0..count).find(|&index| facts[index].strict && root.signs[index].is_eq())?;
        let pairs = (0..count).flat_map(|b| (0..b).map(move |a| vec![a, b]));
        let is_negative = |g: &Vec<usize>| {
            let sign = |cell: &Cell| g.iter().map(|&index| cell.signs[index] as i8).product::<i8>();
            cells.iter().all(|cell| sign(cell) < i8::from(cell.is_root))
        };
        let g = (0..count).map(|index| vec![index]).chain(pairs).find(is_negative)?;
        let product = product_of(facts, &g);
        let most = square_free_factors(&product.dense()).last().map_or(0, |factor| factor.1);
        let power = vec![h; most.max(2).next_multiple_of(2) as usize];
        let ends: Vec<_> = facts.iter().filter(|fact| is_bound(fact)).cloned().collect();
        for c in (0..20).map(|k| power_of_two((1 << k) - 1)) {
            let sum = product_of(facts, &power).plus(&c, &product);
            let positive = [&[Fact { poly: sum.clone(), strict: true }], &ends[..]].concat();
            if Line::new(self.x, &positive, self.clock)?.solution().is_none() {
                let own = vec![Summand::product(1, &power), Summand::product(c, &g)];
                return Some([own, setting.decompose(&sum.scaled(-1), true)?].concat());
            }
        }
        None
    }
}

/// A formula for the root in the bracket, if `p` is a quadratic or has two terms.
fn by_radicals(p: &[Integer], bracket: &Bracket) -> Option<String> {
    let (leading, degree) = (p.last()?, p.len() - 1);
    let (centre, power) = match p {
        [c, b, _] => {
            let centre = -Rational::from((b, leading)) / 2_u32;
            (centre.clone(), centre.square() - Rational::from((c, leading)))
        }
        _ if p[1..degree].iter().all(Integer::is_zero) => (Rational::new(), -Rational::from((&p[0], leading))),
        _ => return None,
    };
    let is_above = centre <= bracket[0] || (centre < bracket[1] && sign_at(p, &centre) == sign_at(p, &bracket[0]));
    Some(format!("{centre} {} ({})^(1/{degree})", if is_above { '+' } else { '-' }, power.abs()))
}
