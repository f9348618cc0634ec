//! Interval arithmetic on terms.
//!
//! A range holds the values of a term wherever every float below it is finite. Elsewhere the term is undefined in the
//! claims language, and a path that has looked at it is made undefined too.

use super::facts::{Facts, Less, Span, whole_span};
use super::graph::{Graph, Kind, Logic, Node, Op, Relaxation, Shape};
use super::sum::Id;
use crate::format::{Format, exact, logb, two_to};
use rug::{Integer, Rational};
use std::collections::HashMap;

/// Past this, a power of two takes any float out of its format.
const MAX_EXPONENT: i32 = 5000;

pub type Range = [Rational; 2];

#[derive(Clone, Copy)]
pub struct Floats {
    pub span: Span,
    pub may_be_undefined: bool,
    pub may_be_negative_zero: bool,
}

/// The ranges that have been found.
#[derive(Default)]
pub struct Memo {
    pub floats: HashMap<Id, Floats>,
    exact: HashMap<Id, Range>,
}

impl Memo {
    pub fn size(&self) -> usize {
        self.floats.len() + self.exact.len()
    }
}

pub struct Ranges<'a> {
    pub graph: &'a Graph,
    pub facts: &'a Facts,
    pub memo: &'a mut Memo,
}

impl Ranges<'_> {
    pub fn truth(&mut self, [a, b]: Less) -> Option<bool> {
        fn compare<T: PartialOrd>(a: [T; 2], b: [T; 2]) -> Option<bool> {
            (a[1] < b[0] || a[0] >= b[1]).then(|| a[1] < b[0])
        }
        if self.graph.format(a).is_some() && self.graph.format(b).is_some() {
            compare(self.floats(a).span, self.floats(b).span)
        } else {
            compare(self.range(a), self.range(b))
        }
    }

    pub fn floats(&mut self, id: Id) -> Floats {
        if let Some(&found) = self.memo.floats.get(&id) {
            return found;
        }
        let plain = |span| Floats { span, may_be_undefined: false, may_be_negative_zero: false };
        let graph = self.graph;
        let mut found = match *graph.node(id) {
            Node::Constant(bits) => {
                let value = f64::from_bits(bits);
                Floats { may_be_negative_zero: value.is_sign_negative(), ..plain([value; 2]) }
            }
            Node::Input(_, Kind::Float(format)) => plain(whole_span(format)),
            Node::Float(format, _, ref operands) if graph.format(operands[0]).is_none() => {
                let span = self.range(operands[0]).map(|end| format.nearest(&end));
                let has_signed_zero = matches!(graph.node(operands[0]), Node::Scaled(..) | Node::Table(..));
                Floats { may_be_negative_zero: has_signed_zero, ..plain(span) }
            }
            Node::Float(format, op, ref operands) => self.operation(format, op, operands),
            Node::Significand { format, size, .. } => plain(significands(format, self.floats(size).span)),
            _ => unreachable!("an exact term is not a float"),
        };
        if !found.span.iter().all(|end| end.is_finite()) {
            let whole = whole_span(graph.format(id).unwrap_or(Format::F64));
            let finite = |side: usize| Some(found.span[side].clamp(whole[0], whole[1])).filter(|end| !end.is_nan());
            found.span = [0, 1].map(|side| finite(side).unwrap_or(whole[side]));
            found.may_be_undefined = true;
        }
        if let Some(known) = self.facts.spans.get(&id) {
            let both = [found.span[0].max(known[0]), found.span[1].min(known[1])];
            // If they do not meet, no input takes this path.
            found.span = if both[0] <= both[1] { both } else { found.span };
        }
        found.may_be_negative_zero &= found.span[0] <= 0.0 && 0.0 <= found.span[1];
        self.memo.floats.insert(id, found);
        found
    }

    fn operation(&mut self, format: Format, op: Op, operands: &[Id]) -> Floats {
        let all: Vec<_> = operands.iter().map(|&operand| self.floats(operand)).collect();
        let mut spans: Vec<_> = all.iter().map(|floats| floats.span).collect();
        let has_zero = |[low, high]: Span| low <= 0.0 && 0.0 <= high;
        let mut may_be_undefined = all.iter().any(|floats| floats.may_be_undefined);
        if op == Op::Sqrt && spans[0][0] < 0.0 {
            (spans[0], may_be_undefined) = (spans[0].map(|end| end.max(0.0)), true);
        }
        // With no pole or turn between them, the extremes are at corners.
        let mut span = [f64::INFINITY, f64::NEG_INFINITY];
        for corner in 0..1 << spans.len() {
            let at = [0, 1, 2].map(|index| spans.get(index).map_or(0.0, |span| span[corner >> index & 1]));
            let value = op.apply(format, &at);
            span = [span[0].min(value), span[1].max(value)];
        }
        let is_size = op == Op::Abs || (op == Op::Mul && operands[0] == operands[1]);
        if matches!(op, Op::Div | Op::Rem) && has_zero(spans[1]) {
            span = [f64::NAN; 2];
        } else if op == Op::Rem && !stays_in_one_period(spans[0], spans[1]) {
            span = [0.0, spans[0][1].min(format.step(spans[1][1], -1))];
        } else if is_size && has_zero(spans[0]) {
            span[0] = 0.0;
        }
        let may_be_negative_zero = match op {
            _ if is_size => false,
            Op::Add => all[0].may_be_negative_zero && all[1].may_be_negative_zero,
            Op::Sub => all[0].may_be_negative_zero,
            Op::Neg => true,
            _ => all.iter().any(|floats| floats.may_be_negative_zero || floats.span[0] < 0.0),
        };
        Floats { span, may_be_undefined, may_be_negative_zero }
    }

    pub fn range(&mut self, id: Id) -> Range {
        if self.graph.format(id).is_some() {
            return self.floats(id).span.map(exact);
        } else if let Some(found) = self.memo.exact.get(&id) {
            return found.clone();
        }
        let mut found = self.exact_range(id);
        if let Some(known) = self.facts.bounds.get(&id) {
            let known = [0, 1].map(|side| known[side].as_ref().unwrap_or(&found[side]).clone());
            found = common(found, known);
        }
        self.memo.exact.insert(id, found.clone());
        found
    }

    fn exact_range(&mut self, id: Id) -> Range {
        let graph = self.graph;
        match *graph.node(id) {
            Node::Input(_, Kind::Integer(width)) => [-two_to(width as i32 - 1), two_to(width as i32 - 1) - 1],
            Node::Exponent { format, size, .. } => {
                self.floats(size).span.map(|end| logb(end.max(format.least_normal())).into())
            }
            Node::Sign(float) => {
                let Floats { span: [low, high], may_be_negative_zero, .. } = self.floats(float);
                [high < 0.0, low < 0.0 || may_be_negative_zero].map(|bit| u8::from(bit).into())
            }
            Node::Sum(ref sum) => match graph.shape(id) {
                Shape::Multiple(core, factor) => multiple(self.range(*core), factor).map(|end| end + &sum.constant),
                Shape::Core(relaxations) => {
                    let ranges = relaxations.iter().map(|relaxation| self.relaxed(relaxation));
                    inward(ranges.reduce(common).unwrap_or_default(), graph.unit(id))
                }
            },
            Node::Floor(operand) => self.range(operand).map(Rational::floor),
            Node::Product(a, b) => product(self.range(a), self.range(b)),
            Node::Scaled(factor, exponent) => {
                let power = |end: Rational| two_to((end.to_f64() as i32).clamp(-MAX_EXPONENT, MAX_EXPONENT));
                product(self.range(factor), self.range(exponent).map(power))
            }
            Node::Bitwise(logic, a, b) => bitwise(logic, self.range(a), self.range(b)),
            Node::Table(index, ref entries) => {
                let [first, last] = self.range(index).map(|end| (end.to_f64() as usize).min(entries.len() - 1));
                hull(entries[first..=last].iter().cloned())
            }
            _ => unreachable!("a float is not an exact term"),
        }
    }

    fn relaxed(&mut self, Relaxation { sum, slack }: &Relaxation) -> Range {
        let mut total = slack.clone().map(|end| end + &sum.constant);
        for (&id, coefficient) in &sum.terms {
            let [low, high] = multiple(self.range(id), coefficient);
            total[0] += low;
            total[1] += high;
        }
        total
    }
}

/// Whether the remainder of these sizes rises with the first, and has no jump.
fn stays_in_one_period([low, high]: Span, [least, most]: Span) -> bool {
    high < least || (least == most && high - low < least && low % least <= high % least)
}

fn significands(format: Format, sizes: Span) -> Span {
    let [least, most] = sizes.map(|end| logb(end.max(format.least_normal())));
    if least == most {
        return sizes.map(|end| (rug::Float::with_val(53, end) >> least).to_f64());
    }
    [if sizes[0] < format.least_normal() { 0.0 } else { 1.0 }, format.step(2.0, -1)]
}

/// The part of a range that is in another, or all of it if there is none.
fn common(range: Range, [low, high]: Range) -> Range {
    let both = [low.max(range[0].clone()), high.min(range[1].clone())];
    if both[0] <= both[1] { both } else { range }
}

/// With its ends moved in to multiples of a unit.
fn inward(range: Range, unit: &Rational) -> Range {
    if range[0] == range[1] {
        return range;
    }
    let ends = [(range[0].clone() / unit).ceil() * unit, (range[1].clone() / unit).floor() * unit];
    common(range, ends)
}

fn multiple([low, high]: Range, factor: &Rational) -> Range {
    if *factor < 0 { [high * factor, low * factor] } else { [low * factor, high * factor] }
}

fn hull(values: impl Iterator<Item = Rational> + Clone) -> Range {
    [values.clone().min().unwrap_or_default(), values.max().unwrap_or_default()]
}

fn product(a: Range, b: Range) -> Range {
    hull(a.iter().flat_map(|a| multiple(b.clone(), a)))
}

/// For the integers of a range that is not negative: the bits that all have, and those that some may have.
pub fn known_bits(range: &Range) -> [Integer; 2] {
    let [low, high] = range.clone().map(|end| end.floor().into_numer_denom().0.max(Integer::ZERO));
    let varying = (Integer::from(1) << (low ^ &high).significant_bits()) - 1_u8;
    [high.clone() & !varying.clone(), high | varying]
}

fn bitwise(logic: Logic, a: Range, b: Range) -> Range {
    let ([a_all, a_some], [b_all, b_some]) = (known_bits(&a), known_bits(&b));
    let ([a_low, a_high], [b_low, b_high]) = (a, b);
    match logic {
        Logic::And => [(a_all & b_all).into(), a_high.min(b_high).min((a_some & b_some).into())],
        Logic::Or => [a_low.max(b_low).max((a_all | b_all).into()), (a_some | b_some).into()],
        Logic::Xor => {
            let always = (a_all.clone() & !b_some.clone()) | (b_all.clone() & !a_some.clone());
            [always.into(), ((a_some | b_some) & !(a_all & b_all)).into()]
        }
    }
}
