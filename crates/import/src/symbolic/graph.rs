//! Terms, each stored once. A node means the same on every path.

use super::sum::{Id, Sum, common_unit};
use crate::format::{Format, two_to};
use rug::Rational;
use std::collections::{BTreeSet, HashMap};

const MAX_RELAXATIONS: usize = 6;

/// The type of an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A float.
    Float(Format),
    /// A signed integer of this width.
    Integer(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Add,
    Sub,
    Mul,
    Div,
    /// The exact remainder of two sizes.
    Rem,
    Sqrt,
    Fma,
    Neg,
    Abs,
    Floor,
    Ceil,
    Rint,
    /// Any term, rounded.
    Round,
    /// A term that is known to be a float.
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    And,
    Or,
    Xor,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Input(usize, Kind),
    /// The bits of a double.
    Constant(u64),
    Float(Format, Op, Vec<Id>),
    /// `size*2^-exponent`, which is below 1 only for a subnormal.
    Significand {
        format: Format,
        size: Id,
        exponent: Id,
    },
    /// The `logb` of a size, or of the least normal float if that is greater.
    Exponent {
        format: Format,
        size: Id,
        is_normal: bool,
    },
    /// The sign bit. The language has one zero, so this is never written.
    Sign(Id),
    Sum(Sum),
    Floor(Id),
    Product(Id, Id),
    /// The first times 2 to the second.
    Scaled(Id, Id),
    /// Of two integers that are not negative. It is never written.
    Bitwise(Logic, Id, Id),
    Table(Id, Vec<Rational>),
}

/// A sum that differs from another by something between two bounds.
pub struct Relaxation {
    pub sum: Sum,
    pub slack: [Rational; 2],
}

/// How the range of a sum is found.
pub enum Shape {
    /// A multiple of another node, plus the constant. All that differ so share what is known of that node.
    Multiple(Id, Rational),
    /// The sum as it is, and then with one more floor at a time taken as its operand less a fraction.
    Core(Vec<Relaxation>),
}

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    ids: HashMap<Node, Id>,
    units: Vec<Rational>,
    shapes: HashMap<Id, Shape>,
    /// What the source calls a term.
    pub names: HashMap<Id, String>,
}

impl Op {
    pub fn rounds(self) -> bool {
        matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div | Self::Sqrt | Self::Fma)
    }

    /// As the hardware does it. Doubles are wide enough that rounding twice changes no single, except in an `fma`.
    pub fn apply(self, format: Format, operands: &[f64]) -> f64 {
        let [a, b, c] = [0, 1, 2].map(|index| operands.get(index).copied().unwrap_or_default());
        format.round(match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Rem => a % b,
            Self::Sqrt => a.sqrt(),
            Self::Fma if format == Format::F32 => (a as f32).mul_add(b as f32, c as f32).into(),
            Self::Fma => a.mul_add(b, c),
            Self::Neg => -a,
            Self::Abs => a.abs(),
            Self::Floor => a.floor(),
            Self::Ceil => a.ceil(),
            Self::Rint => a.round_ties_even(),
            Self::Round | Self::Exact => a,
        })
    }
}

impl Graph {
    pub fn node(&self, id: Id) -> &Node {
        &self.nodes[id]
    }

    pub fn add(&mut self, node: Node) -> Id {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let shape = if let Node::Sum(sum) = &node { Some(self.shape_of(sum)) } else { None };
        let id = self.nodes.len();
        self.shapes.extend(shape.map(|shape| (id, shape)));
        self.units.push(self.unit_of(&node));
        self.ids.insert(node.clone(), id);
        self.nodes.push(node);
        id
    }

    pub fn constant(&mut self, value: f64) -> Id {
        self.add(Node::Constant(value.to_bits()))
    }

    pub fn as_constant(&self, id: Id) -> Option<f64> {
        if let Node::Constant(bits) = self.nodes[id] { Some(f64::from_bits(bits)) } else { None }
    }

    /// The value of a finite constant of either sort.
    pub fn as_number(&self, id: Id) -> Option<Rational> {
        match &self.nodes[id] {
            Node::Sum(sum) => sum.as_number().cloned(),
            _ => Rational::from_f64(self.as_constant(id)?),
        }
    }

    pub fn of_sum(&mut self, sum: &Sum) -> Id {
        match sum.as_term() {
            Some((id, coefficient)) if *coefficient == 1 => id,
            _ => self.add(Node::Sum(sum.clone())),
        }
    }

    pub fn as_sum(&self, id: Id) -> Sum {
        if let Node::Sum(sum) = &self.nodes[id] { sum.clone() } else { Sum::atom(id) }
    }

    /// The format of a float, and `None` for an exact term.
    pub fn format(&self, id: Id) -> Option<Format> {
        match self.nodes[id] {
            Node::Input(_, Kind::Float(format)) | Node::Float(format, ..) | Node::Significand { format, .. } => {
                Some(format)
            }
            Node::Constant(_) => Some(Format::F64),
            _ => None,
        }
    }

    pub fn operands(&self, id: Id) -> Vec<Id> {
        match &self.nodes[id] {
            Node::Input(..) | Node::Constant(_) => Vec::new(),
            Node::Float(_, _, operands) => operands.clone(),
            Node::Sum(sum) => sum.terms.keys().copied().collect(),
            &(Node::Exponent { size: a, .. } | Node::Sign(a) | Node::Floor(a) | Node::Table(a, _)) => vec![a],
            &(Node::Significand { size: a, exponent: b, .. }
            | Node::Product(a, b)
            | Node::Scaled(a, b)
            | Node::Bitwise(_, a, b)) => vec![a, b],
        }
    }

    /// The roots and all below them, but nothing below a node that `is_end`.
    pub fn reached(&self, roots: impl IntoIterator<Item = Id>, is_end: impl Fn(Id) -> bool) -> BTreeSet<Id> {
        let (mut seen, mut waiting) = (BTreeSet::new(), Vec::from_iter(roots));
        while let Some(id) = waiting.pop() {
            if seen.insert(id) && !is_end(id) {
                waiting.extend(self.operands(id));
            }
        }
        seen
    }

    /// A number that each value of the term is a whole multiple of.
    pub fn unit(&self, id: Id) -> &Rational {
        &self.units[id]
    }

    pub fn unit_of_sum(&self, sum: &Sum) -> Rational {
        let units = sum.terms.iter().map(|(&id, coefficient)| coefficient.clone() * self.unit(id));
        units.fold(sum.constant.clone().abs(), |unit, other| common_unit(unit, &other))
    }

    /// Only for a term that may be an atom of a sum: a float is one if it is whole or a significand.
    fn unit_of(&self, node: &Node) -> Rational {
        match node {
            Node::Significand { format, .. } => two_to(-(format.fraction_bits() as i32)),
            Node::Sum(sum) => self.unit_of_sum(sum),
            &Node::Product(a, b) => self.unit(a).clone() * self.unit(b),
            Node::Table(_, entries) => entries.iter().fold(0.into(), common_unit),
            _ => 1.into(),
        }
    }

    pub fn shape(&self, sum: Id) -> &Shape {
        &self.shapes[&sum]
    }

    /// A node and a factor whose product is a sum without its constant.
    pub fn core(&mut self, sum: &Sum) -> Option<(Id, Rational)> {
        let factor = sum.terms.values().next()?.clone();
        Some((self.of_sum(&sum.without_constant().over(&factor)), factor))
    }

    fn shape_of(&mut self, sum: &Sum) -> Shape {
        let is_core = sum.constant == 0 && sum.terms.values().next().is_none_or(|first| *first == 1);
        if !is_core && let Some((core, factor)) = self.core(sum) {
            return Shape::Multiple(core, factor);
        }
        let mut all = vec![Relaxation { sum: sum.clone(), slack: Default::default() }];
        while let Some(next) = self.relaxed(&all[all.len() - 1]).filter(|_| all.len() < MAX_RELAXATIONS) {
            all.push(next);
        }
        Shape::Core(all)
    }

    /// `floor(a) = a - t`, where `t` is from 0 to one unit below 1.
    fn relaxed(&self, Relaxation { sum, slack }: &Relaxation) -> Option<Relaxation> {
        let (floor, operand, coefficient) =
            sum.terms.iter().rev().find_map(|(&id, coefficient)| match self.nodes[id] {
                Node::Floor(operand) => Some((id, operand, coefficient)),
                _ => None,
            })?;
        let most = (common_unit(1.into(), self.unit(operand)) - 1) * coefficient;
        let mut slack = slack.clone();
        let side = usize::from(most > 0);
        slack[side] += most;
        Some(Relaxation { sum: sum.plus_multiple(&self.as_sum(operand).minus(&Sum::atom(floor)), coefficient), slack })
    }
}
