//! The shapes of identity to look for, rising in degree.

use super::algebra::{Monomial, Poly};
use super::bounds::{Range, is_bound};
use super::echelon::Echelon;
use super::effort::Effort;
use super::gram::{Block, Program};
use super::scaling::Scaling;
use super::semidefinite;
use super::summand::{Equation, Fact, Summand, product_of, variables_of};
use crate::clock::Clock;
use std::collections::BTreeMap;

const MAX_PRODUCTS: usize = 1500;
const MAX_MONOMIALS: f64 = 60_000.0;

/// Which products of facts get a sum of squares. Each kind includes the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// Each given fact, and the two ends of a range together.
    Single,
    /// Every product of given facts.
    Products,
    /// Those, and the negated goal times each. This gives the goal a multiplier.
    Multiplier,
}

#[derive(Clone, Copy, Debug)]
struct Shape {
    degree: u32,
    kind: Kind,
}

pub fn is_cone(facts: &[Fact]) -> bool {
    facts.iter().all(|fact| fact.poly.terms().all(|term| term.0.degree() == fact.poly.degree().max(1)))
}

pub struct Relaxation {
    scaling: Scaling,
    variables: Vec<usize>,
    equations: Vec<Equation>,
    /// The other facts that are worth using, the negated goal aside.
    given: Vec<usize>,
    /// Every fact is homogeneous, so the identity can be.
    is_cone: bool,
}

impl Relaxation {
    pub fn new(facts: &[Fact]) -> Self {
        let (scaling, variables) = (Scaling::new(facts), variables_of(facts));
        let equations = Equation::all_in(&scaling.facts);
        let ranges: Vec<_> = variables.iter().map(|&x| Range::of(x, facts)).collect();
        let is_useful = |&index: &usize| {
            let is_tightest = ranges.iter().flat_map(Range::ends).any(|end| end.index == index);
            let is_equation = equations.iter().any(|equation| equation.facts.contains(&index));
            (is_tightest || !is_bound(&facts[index])) && !is_equation && !facts[index].poly.is_zero()
        };
        let given = (1..facts.len()).filter(is_useful).collect();
        Self { is_cone: is_cone(&scaling.facts), scaling, variables, equations, given }
    }

    /// From the degree of the goal upward, while the monomials are few enough to list.
    fn shapes(&self) -> impl Iterator<Item = Shape> {
        let count =
            |degree: u32| (1..=self.variables.len()).map(|k| 1.0 + f64::from(degree) / k as f64).product::<f64>();
        let degrees = self.scaling.facts.iter().map(|fact| fact.poly.degree());
        let (least, most) = (self.scaling.facts[0].poly.degree(), 3 * degrees.max().unwrap_or(0) + 8);
        let kinds = |degree| [Kind::Single, Kind::Products, Kind::Multiplier].map(|kind| Shape { degree, kind });
        let is_new = |shape: &Shape| shape.kind != Kind::Products || self.given.len() > 1;
        (least..=most).take_while(move |&degree| count(degree) < MAX_MONOMIALS).flat_map(kinds).filter(is_new)
    }

    fn degree_of(&self, product: &[usize]) -> u32 {
        product.iter().map(|&index| self.scaling.facts[index].poly.degree()).sum()
    }

    /// Products of these facts up to the degree, short ones first.
    fn products_of(&self, indices: &[usize], degree: u32, may_repeat: bool) -> Vec<Vec<usize>> {
        let (mut products, mut extended) = (vec![Vec::new()], 0);
        while let Some(product) = products.get(extended).filter(|_| products.len() < MAX_PRODUCTS).cloned() {
            let may_follow = |&&next: &&usize| {
                let may_repeat = may_repeat && self.degree_of(&[next]) > 0;
                product.last().is_none_or(|&last| next > last || (next == last && may_repeat))
            };
            let longer = indices.iter().filter(may_follow).map(|&next| [&product[..], &[next]].concat());
            products.extend(longer.filter(|product| self.degree_of(product) <= degree));
            extended += 1;
        }
        products
    }

    fn blocks(&self, Shape { degree, kind }: Shape, ideal: &Echelon) -> Vec<Block> {
        let (facts, all) = (&self.scaling.facts, [&[0], &self.given[..]].concat());
        let mut products = match kind {
            Kind::Single => {
                let ends = |&x: &usize| Range::of(x, facts).both().map(|(a, b)| vec![a.index, b.index]);
                let pairs = self.variables.iter().filter_map(ends);
                let pairs = pairs.filter(|pair| pair.iter().all(|index| self.given.contains(index)));
                self.given.iter().map(|&index| vec![index]).chain(pairs).chain([vec![]]).collect()
            }
            Kind::Products => self.products_of(&self.given, degree, false),
            Kind::Multiplier => self.products_of(&all, degree, false),
        };
        products.retain(|product| self.degree_of(product) <= degree);
        let block = |product: &[usize], basis, is_strict| Block {
            facts: product.to_vec(),
            product: product_of(facts, product),
            basis,
            is_strict,
        };
        let fits = |total: u32| total == degree || (total < degree && !self.is_cone);
        let (symmetry, mut blocks) = (Symmetry::of(facts), Vec::new());
        let mut monomials = Monomial::up_to(degree / 2, &self.variables);
        monomials.retain(|monomial| !ideal.leads_with(monomial));
        for product in &products {
            let mut classes = BTreeMap::<_, Vec<Poly>>::new();
            for monomial in monomials.iter().filter(|each| fits(2 * each.degree() + self.degree_of(product))) {
                classes.entry(symmetry.class(monomial)).or_default().push(monomial.clone().into());
            }
            blocks.extend(classes.into_values().map(|basis| block(product, basis, false)));
        }
        let strict: Vec<_> = all.into_iter().filter(|&index| facts[index].strict).collect();
        let mut strict = self.products_of(&strict, degree, true);
        // Without a multiplier, the negated goal stands once and alone.
        strict.retain(|product| kind == Kind::Multiplier || !product.contains(&0) || product.len() == 1);
        strict.retain(|product| fits(self.degree_of(product)));
        blocks.extend(strict.iter().map(|product| block(product, vec![Poly::constant(1)], true)));
        if kind != Kind::Multiplier && !facts[0].strict {
            blocks.push(block(&[0], vec![Poly::constant(1)], false));
        }
        if strict.is_empty() { Vec::new() } else { blocks }
    }

    /// The multiples of the equations up to this degree, and for each label the equation and the monomial.
    fn ideal(&self, degree: u32, effort: &Effort) -> Option<(Echelon, Vec<(usize, Monomial)>)> {
        let (mut ideal, mut labels) = (Echelon::default(), Vec::new());
        for (index, equation) in self.equations.iter().enumerate() {
            let g = &self.scaling.facts[equation.facts[0]].poly;
            let Some(room) = degree.checked_sub(g.degree()) else { continue };
            for monomial in Monomial::up_to(room, &self.variables) {
                effort.spend(20_000.0 * g.terms().len() as f64)?;
                ideal.insert(labels.len(), g.times(&monomial.clone().into()));
                labels.push((index, monomial));
            }
        }
        Some((ideal, labels))
    }

    /// A contradiction of the least shape that has one. Each program may take `steps`, and all of them twice that.
    pub fn contradiction(&self, steps: f64, clock: &Clock) -> Option<Vec<Summand>> {
        let (all, mut tried, mut too_large) = (Effort::new(clock, 2.0 * steps), Vec::new(), None);
        for shape in self.shapes() {
            if too_large.is_some_and(|kind| shape.kind >= kind) {
                continue;
            }
            let effort = Effort::new(clock, steps);
            let (ideal, labels) = self.ideal(shape.degree, &effort)?;
            if let Some(program) = Program::new(self.blocks(shape, &ideal), &ideal, &effort) {
                let key = (program.blocks.clone(), labels.len());
                if !effort.affords(program.cost(53)) {
                    too_large = Some(shape.kind);
                } else if !tried.contains(&key)
                    && let Some(summands) = semidefinite::summands(&program, &effort)
                {
                    return self.completed(summands, &ideal, &labels);
                }
                tried.push(key);
            }
            all.spend(steps - effort.left().max(0.0))?;
        }
        None
    }

    /// Adds the multiples of the equations that bring the sum to 0, and returns to the old variables.
    fn completed(
        &self,
        mut summands: Vec<Summand>,
        ideal: &Echelon,
        labels: &[(usize, Monomial)],
    ) -> Option<Vec<Summand>> {
        if !self.equations.is_empty() {
            let sum =
                summands.iter().fold(Poly::default(), |sum, each| sum.plus(-1, &each.expanded(&self.scaling.facts)));
            let mut multipliers = vec![Poly::default(); self.equations.len()];
            for (label, c) in ideal.express(sum)? {
                multipliers[labels[label].0].add_term(labels[label].1.clone(), c);
            }
            summands.extend(self.equations.iter().zip(&multipliers).flat_map(|(equation, q)| equation.times(q)));
        }
        Some(summands.into_iter().map(|summand| self.scaling.old_summand(summand)).collect())
    }
}

/// The changes of sign that leave every fact as it is. An identity can be averaged over them, so a square need not mix
/// monomials that they treat differently. It holds a basis for the facts' exponents modulo 2.
struct Symmetry(Vec<u64>);

impl Symmetry {
    fn of(facts: &[Fact]) -> Self {
        let mut symmetry = Self(Vec::new());
        for (monomial, _) in facts.iter().flat_map(|fact| fact.poly.terms()) {
            symmetry.0.extend(Some(symmetry.class(monomial)).filter(|&class| class != 0));
        }
        symmetry
    }

    fn class(&self, monomial: &Monomial) -> u64 {
        let parities = monomial.factors().fold(0, |bits, (x, k)| bits ^ (u64::from(k % 2) << (x % 64)));
        self.0.iter().fold(parities, |bits, row| bits.min(bits ^ row))
    }
}
