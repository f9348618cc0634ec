//! Identities without squares: products of the distances from the faces of a box, which is halved as needed.

use super::algebra::{Monomial, Poly};
use super::bounds::{End, Range, is_bound, offset};
use super::effort::Effort;
use super::summand::{Fact, Summand, identity, split, variables_of};
use numcert_cert_format::evidence::Step;
use rug::{Rational, ops::Pow};
use std::collections::BTreeMap;

const MAX_DEPTH: usize = 120;
/// The steps that one term of an expansion takes, for each variable.
const TERM_COST: f64 = 5000.0;

/// A variable as `near.at + length * u`, where `u >= 0`. A far end adds `u <= 1`, or `u <= 0` if the ends meet.
struct Edge {
    near: End,
    far: Option<End>,
    length: Rational,
}

impl Edge {
    fn is_pinned(&self) -> bool {
        self.far.as_ref().is_some_and(|far| far.at == self.near.at)
    }
}

/// `p` in the coordinates that start from the corner toward which it falls.
fn from_lowest_corner(p: &Poly, facts: &[Fact]) -> Option<(Poly, BTreeMap<usize, Edge>)> {
    let ranges: Vec<_> = (0..=p.variables().last().copied().unwrap_or(0)).map(|x| Range::of(x, facts)).collect();
    let centre: Vec<_> = ranges.iter().map(|range| range.middle().unwrap_or_default()).collect();
    let (mut expansion, mut edges) = (p.clone(), BTreeMap::new());
    for x in p.variables() {
        let Range { lower, upper } = ranges[x].clone();
        let from_above = lower.is_none() || (upper.is_some() && p.derivative(x).at(&centre).is_negative());
        let (near, far) = if from_above { (upper?, lower) } else { (lower?, upper) };
        // A length of 0 would drop the variable, and an identity must hold for all of its values.
        let length = far.as_ref().map(|far| far.at.clone() - &near.at).filter(|length| !length.is_zero());
        let length = length.unwrap_or(near.slope.clone().signum());
        expansion = expansion.substitute(x, &Poly::linear(x, &near.at, &length));
        edges.insert(x, Edge { near, far, length });
    }
    Some((expansion, edges))
}

/// Summands that add up to `p`, the last of them a constant.
///
/// A negative term passes to a lower degree by `-u m = (1 - u) m - m`, until a positive one outweighs it. Where
/// `u` is pinned, `-u` is itself a fact, and nothing is left over.
pub fn at_a_corner(p: &Poly, facts: &[Fact]) -> Option<Vec<Summand>> {
    let ((mut rest, edges), mut summands) = (from_lowest_corner(p, facts)?, Vec::new());
    let product = |weight: Rational, monomial: &Monomial| {
        monomial.factors().fold(Summand::product(weight, &[]), |mut summand, (x, k)| {
            let Edge { near, length, .. } = &edges[&x];
            summand.weight /= (near.slope.clone() * length).pow(k);
            summand.facts.extend(std::iter::repeat_n(near.index, k as usize));
            summand
        })
    };
    while rest.degree() > 0 {
        let (monomial, c) = rest.pop_leading()?;
        if c.is_positive() {
            summands.push(product(c, &monomial));
            continue;
        }
        let lower = monomial.factors().filter_map(|(x, k)| Some((x, edges[&x].far.as_ref()?, monomial.with(x, k - 1))));
        let (x, far, lower) = lower.max_by_key(|(x, _, lower)| (edges[x].is_pinned(), rest.coefficient(lower)))?;
        let mut summand = product(c.clone() / &far.slope / &edges[&x].length, &lower);
        summand.facts.push(far.index);
        summands.push(summand);
        if !edges[&x].is_pinned() {
            rest.add_term(lower, c);
        }
    }
    let constant = rest.coefficient(&Monomial::default());
    (!constant.is_negative()).then(|| summands.into_iter().chain([Summand::product(constant, &[])]).collect())
}

/// Summands that add up to `p`, from a corner or, if `may_blend`, by blending two faces between which `p` is linear.
fn on_the_box(p: &Poly, facts: &[Fact], may_blend: bool, effort: &Effort) -> Option<Vec<Summand>> {
    let terms = |monomial: &Monomial| monomial.factors().map(|factor| f64::from(factor.1 + 1)).product::<f64>();
    effort.spend(TERM_COST * p.terms().map(|term| terms(term.0)).sum::<f64>())?;
    at_a_corner(p, facts).or_else(|| {
        let x = p.variables().into_iter().find(|&x| may_blend && p.terms().all(|term| term.0.exponent(x) <= 1))?;
        let (range, mut summands) = (Range::of(x, facts), Vec::new());
        let ((lower, upper), width) = (range.both()?, range.width().filter(Rational::is_positive)?);
        for (face, other) in [(lower, upper), (upper, lower)] {
            for mut summand in on_the_box(&p.substitute(x, &Poly::constant(&face.at)), facts, true, effort)? {
                summand.weight /= other.slope.clone().abs() * &width;
                summand.facts.push(other.index);
                summands.push(summand);
            }
        }
        Some(summands)
    })
}

/// A contradiction from one fact that fails on the whole box.
fn one_fact_fails(facts: &[Fact], may_blend: bool, effort: &Effort) -> Option<Vec<Summand>> {
    let fails = |(index, fact): (usize, &Fact)| {
        let mut summands = on_the_box(&fact.poly.scaled(-1), facts, may_blend && fact.strict, effort)?;
        summands.push(Summand::product(1, &[index]));
        let is_strict = |each: &Summand| each.weight > 0 && each.facts.iter().all(|&index| facts[index].strict);
        summands.iter().any(is_strict).then_some(summands)
    };
    let clash = variables_of(facts).into_iter().find_map(|x| Range::of(x, facts).clash(facts));
    clash.or_else(|| facts.iter().enumerate().filter(|(_, fact)| !is_bound(fact)).find_map(fails))
}

/// The variable that bends the facts most, and the middle of its range.
fn best_cut(facts: &[Fact]) -> Option<Poly> {
    let (mut scores, curved) = (BTreeMap::new(), facts.iter().filter(|fact| !is_bound(fact)));
    // With several facts, a slope alone can keep each from failing on the whole box.
    let least_degree = if curved.clone().count() > 1 { 1 } else { 2 };
    for fact in curved {
        let (expansion, edges) = from_lowest_corner(&fact.poly, facts)?;
        let pinned = edges.into_iter().filter(|(_, edge)| edge.is_pinned());
        let expansion = pinned.fold(expansion, |p, (x, _)| p.substitute(x, &Poly::default()));
        let height = expansion.height();
        for (monomial, c) in expansion.terms().filter(|term| term.0.degree() >= least_degree) {
            let size = (c.clone() / &height).to_f64().abs();
            monomial.factors().for_each(|(x, k)| *scores.entry(x).or_insert(0.0) += size * f64::from(k));
        }
    }
    let (x, _) = scores.into_iter().max_by(|a: &(usize, f64), b| a.1.total_cmp(&b.1))?;
    Some(offset(x, &Range::of(x, facts).middle()?))
}

/// Halves the box, which is `depth` halvings old, until one fact fails on each part.
pub fn subdivide(facts: &[Fact], depth: usize, effort: &Effort) -> Option<Vec<Step>> {
    if let Some(summands) = one_fact_fails(facts, depth == 0, effort) {
        return Some(vec![identity(summands)]);
    }
    effort.spend(TERM_COST).filter(|()| depth < MAX_DEPTH)?;
    split(facts, &best_cut(facts)?, |facts, _| subdivide(facts, depth + 1, effort))
}
