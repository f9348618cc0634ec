//! The search for a point at which every fact holds, in several variables.
//!
//! Local search finds where the claim is weakest. Simple fractions near those places are tested exactly, and so are
//! whole lines through them, which finds slivers, far regions and points on a constraining equation.

use super::algebra::{Monomial, Poly, power_of_two, simplest_near};
use super::bounds::Range;
use super::descent::Landscape;
use super::effort::Effort;
use super::line::{Line, Solution};
use super::scaling::Scaling;
use super::summand::{Equation, Fact};
use rug::{Float, Rational};

const PRECISION: u32 = 768;
const MAX_LINE_DEGREE: u32 = 60;
/// Nothing interrupts the exact value of a fact at a point. This bounds its terms times the square of their bits.
const MAX_POINT_COST: f64 = 1e12;

#[derive(Clone, Copy)]
pub struct Depth {
    /// How many places local search starts from.
    pub starts: usize,
    /// How many of the best places that it reaches are followed up.
    pub leads: usize,
    /// Whether they are polished at high precision.
    pub polishes: bool,
}

/// A formula for each of `count` variables.
pub fn find(facts: &[Fact], count: usize, depth: Depth, effort: &Effort) -> Option<Vec<String>> {
    if let Some((x, value)) = Equation::all_in(facts).iter().find_map(|each| solved(&facts[each.facts[0]].poly)) {
        let fewer: Vec<_> = facts.iter().map(|fact| fact.substitute(x, &value)).collect();
        let mut point = find(&fewer, count, depth, effort)?;
        point[x] = value.formula(&point);
        return Some(point);
    }
    let search = Search { facts, scaling: Scaling::new(facts), effort };
    let leads = search.leads(count, depth);
    let exact = |lead: &Vec<f64>| lead.iter().map(|&x| Rational::from_f64(x)).collect::<Option<Vec<_>>>();
    let near = |lead| search.near(exact(lead)?, &[2, 6, 10, 16, 24, 40], &[8, 30]);
    leads.iter().find_map(near).or_else(|| leads.iter().filter(|_| depth.polishes).find_map(|lead| search.polish(lead)))
}

/// A variable that `g = 0` gives as a polynomial in the others.
fn solved(g: &Poly) -> Option<(usize, Poly)> {
    let x = g.variables().into_iter().find(|&x| g.derivative(x).degree() == 0)?;
    let slope = g.coefficient(&Monomial::default().with(x, 1));
    Some((x, Poly::power(x, 1).plus(-slope.recip(), g)))
}

struct Search<'a> {
    facts: &'a [Fact],
    scaling: Scaling,
    effort: &'a Effort<'a>,
}

impl Search<'_> {
    /// Distinct local optima in the scaled variables, the best first.
    fn leads(&self, count: usize, depth: Depth) -> Vec<Vec<f64>> {
        let landscape = Landscape::new(&self.scaling.facts, &0.0);
        let ranges: Vec<_> = (0..count).map(|x| Range::of(x, &self.scaling.facts)).collect();
        let mut state = 0_u64;
        let mut random = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 11) as f64 / (1_u64 << 53) as f64
        };
        let mut reached = Vec::new();
        for start in 0..depth.starts {
            let spread = [2.0, 0.5, 8.0, 2.0, 100.0][start % 5];
            let coordinate = |range: &Range| {
                let [low, high] = [&range.lower, &range.upper].map(|end| end.as_ref().map(|end| end.at.to_f64()));
                let low = low.unwrap_or(high.unwrap_or(0.0).min(0.0) - spread);
                low + random() * (high.unwrap_or(low.max(0.0) + spread) - low)
            };
            let mut point = ranges.iter().map(coordinate).collect();
            // A soft penalty moves along a curved edge quickly, but a steep goal can break through it.
            let stiffnesses = &[1e2, 1e4, 1e6, 1e8, 1e11][start % 3..];
            let heights = stiffnesses.iter().map(|&stiffness| landscape.descend(&mut point, stiffness, self.effort));
            if let Some(height) = heights.fold(None, |_, height| height).filter(|height| height.is_finite()) {
                reached.push((height, point));
            }
        }
        // An escape may only have broken a constraint, so it must not crowd out the rest.
        let is_far = |point: &[f64]| point.iter().any(|x| x.abs() > 1e6);
        reached.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut leads = Vec::<Vec<f64>>::new();
        for (_, point) in reached {
            let is_same = |lead: &Vec<f64>| lead.iter().zip(&point).all(|(a, b)| (a - b).abs() < 1e-3);
            let far = leads.iter().filter(|lead| is_far(lead)).count();
            if !leads.iter().any(is_same) && leads.len() < depth.leads && (!is_far(&point) || 2 * far < depth.leads) {
                leads.push(point);
            }
        }
        leads
    }

    fn polish(&self, lead: &[f64]) -> Option<Vec<String>> {
        let landscape = Landscape::new(&self.scaling.facts, &Float::new(PRECISION));
        let mut point: Vec<_> = lead.iter().map(|&x| Float::with_val(PRECISION, x)).collect();
        for bits in (40..=400).step_by(24) {
            landscape.descend(&mut point, f64::from(bits).exp2(), self.effort)?;
            let exact = point.iter().map(Float::to_rational).collect::<Option<_>>()?;
            let lines: &[i32] = if bits % 120 == 40 { &[bits] } else { &[] };
            if let Some(found) = self.near(exact, &[bits / 8, bits / 4, bits / 2, bits], lines) {
                return Some(found);
            }
        }
        None
    }

    /// Tests the simplest point within each `2^-bits` of a scaled one. For the second list it tests lines too.
    fn near(&self, scaled: Vec<Rational>, for_points: &[i32], for_lines: &[i32]) -> Option<Vec<String>> {
        let centre = self.scaling.old_point(scaled);
        let rounded = |&bits: &i32| -> Vec<Rational> {
            let coordinate = |(x, centre): (usize, &Rational)| {
                let (radius, range) = (self.scaling.unit(x) * power_of_two(-bits), Range::of(x, self.facts));
                let mut ends = range.ends().filter(|end| !self.facts[end.index].strict).map(|end| end.at.clone());
                ends.find(|end| (end.clone() - centre).abs() <= radius)
                    .unwrap_or_else(|| simplest_near(centre, &radius))
            };
            centre.iter().enumerate().map(coordinate).collect()
        };
        if let Some(point) = for_points.iter().map(rounded).find(|point| self.is_seen_to_hold(point)) {
            return Some(point.iter().map(Rational::to_string).collect());
        }
        for_lines.iter().map(rounded).find_map(|point| {
            let axis = |x| (0..point.len()).map(|y| Rational::from(u8::from(x == y))).collect();
            (0..point.len()).map(axis).chain([point.clone()]).find_map(|direction| self.along(&point, &direction))
        })
    }

    fn is_seen_to_hold(&self, point: &[Rational]) -> bool {
        let bits = f64::from(point.iter().map(|x| x.denom().significant_bits()).max().unwrap_or(0));
        let cost = |p: &Poly| p.terms().len() as f64 * (bits * f64::from(p.degree())).powi(2);
        let holds = |fact: &Fact| cost(&fact.poly) <= MAX_POINT_COST && fact.allows(fact.poly.at(point).cmp0());
        !self.effort.clock.has_run_out() && self.facts.iter().all(holds)
    }

    fn along(&self, point: &[Rational], direction: &[Rational]) -> Option<Vec<String>> {
        let t = point.len();
        let size: u32 = self.facts.iter().map(|fact| fact.poly.degree() * fact.poly.terms().len() as u32).sum();
        self.effort.spend(20_000.0 * f64::from(size))?;
        self.facts.iter().all(|fact| fact.poly.degree() <= MAX_LINE_DEGREE).then_some(())?;
        let path: Vec<_> = point.iter().zip(direction).map(|(at, slope)| Poly::linear(t, at, slope)).collect();
        let on_path = |fact: &Fact| (0..t).fold(fact.clone(), |fact, x| fact.substitute(x, &path[x]));
        let facts: Vec<_> = self.facts.iter().map(on_path).collect();
        let value = match Line::new(t, &facts, self.effort.clock)?.solution()? {
            Solution::Rational(value) => {
                return Some(
                    point.iter().zip(direction).map(|(at, slope)| (value.clone() * slope + at).to_string()).collect(),
                );
            }
            Solution::Irrational(_, formula) => formula?,
        };
        Some(path.iter().map(|coordinate| coordinate.formula(&vec![value.clone(); t + 1])).collect())
    }
}
