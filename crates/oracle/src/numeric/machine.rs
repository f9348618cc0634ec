//! Terms at one point, in MPFR. Unlike `sample` it enters only the branches that are taken, and allocates
//! nothing, since it runs millions of times.

use crate::numeric::calls::Sampler;
use crate::numeric::convert::middle_of;
use crate::numeric::sample::{apply_binary, apply_unary};
use crate::numeric::unmetered::subterms;
use numcert_kernel::term::{Binary, Context, Id, Term, Unary};
use rug::{Assign, Float, float::Special};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Copy)]
enum Operation {
    Constant,
    Variable(usize),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    /// The gap, and the branches.
    Select(usize, [usize; 2]),
    /// The term, its list of arguments, and the number of their places in `arguments`.
    Call(Id, usize, usize),
}

#[derive(Clone)]
pub struct Machine {
    operations: Arc<Vec<Operation>>,
    places: Arc<BTreeMap<Id, usize>>,
    arguments: Arc<Vec<Vec<usize>>>,
    sampler: Sampler,
    /// Not a number where a term is undefined.
    values: Vec<Option<Float>>,
    /// For each value, the last point that it was found for.
    stamps: Vec<u64>,
    stamp: u64,
    point: Vec<Float>,
    waiting: Vec<usize>,
    precision: u32,
}

impl Machine {
    pub fn new(context: &mut Context, roots: &[Id], precision: u32) -> Self {
        let (mut operations, mut places, mut values) = (Vec::new(), BTreeMap::new(), Vec::new());
        let (mut arguments, mut sampler) = (Vec::new(), Sampler::default());
        for &root in roots {
            let varying = subterms(context, root, |id| context.terms.is_constant(id) || places.contains_key(&id));
            let terms = &context.terms;
            let operands = |id| match terms.as_select(id) {
                Some((gap, [first, second])) => vec![gap, first, second],
                None => {
                    terms.term(id).operands().chain(terms.as_call(id).into_iter().flat_map(|call| call.1)).collect()
                }
            };
            let varying: Vec<_> = varying.into_iter().filter(|&id| !terms.is_branches(id)).collect();
            let constants = varying.iter().flat_map(|&id| operands(id)).chain([root]);
            for id in constants.filter(|&id| terms.is_constant(id)).collect::<Vec<_>>() {
                places.entry(id).or_insert_with(|| {
                    let value = context.constant(id, precision).map(|value| middle_of(&value, precision));
                    values.push(Some(value.unwrap_or(Float::with_val(precision, Special::Nan))));
                    operations.push(Operation::Constant);
                    operations.len() - 1
                });
            }
            for id in varying {
                operations.push(match (context.terms.term(id), context.terms.as_select(id)) {
                    (_, Some((gap, branches))) => Operation::Select(places[&gap], branches.map(|id| places[&id])),
                    (Term::Unary(Unary::Call(_), list), _) => {
                        let terms = context.terms.as_call(id).into_iter().flat_map(|call| call.1);
                        arguments.push(terms.map(|argument| places[&argument]).collect());
                        sampler.prepare(context);
                        Operation::Call(id, places[&list], arguments.len() - 1)
                    }
                    (Term::Unary(op, a), _) => Operation::Unary(op, places[&a]),
                    (Term::Binary(op, a, b), _) => Operation::Binary(op, places[&a], places[&b]),
                    (Term::Variable(index), _) => Operation::Variable(index),
                    _ => unreachable!("every other term is constant"),
                });
                values.push(None);
                places.insert(id, operations.len() - 1);
            }
        }
        let stamp_of = |operation: &Operation| if matches!(operation, Operation::Constant) { u64::MAX } else { 0 };
        let stamps = operations.iter().map(stamp_of).collect();
        let (operations, places) = (Arc::new(operations), Arc::new(places));
        Self {
            operations,
            places,
            arguments: Arc::new(arguments),
            sampler,
            values,
            stamps,
            stamp: 0,
            point: Vec::new(),
            waiting: Vec::new(),
            precision,
        }
    }

    pub fn place(&self, id: Id) -> usize {
        self.places[&id]
    }

    pub fn go_to<T>(&mut self, point: impl IntoIterator<Item = T>)
    where
        Float: Assign<T>,
    {
        self.stamp += 1;
        for (index, coordinate) in point.into_iter().enumerate() {
            if index == self.point.len() {
                self.point.push(Float::new(self.precision));
            }
            self.point[index].assign(coordinate);
        }
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Takes this for the value of a term at the point that it has gone to.
    pub fn assume(&mut self, place: usize, value: Float) {
        (self.values[place], self.stamps[place]) = (Some(value), self.stamp);
    }

    /// Whether something has needed this value at this point.
    pub fn is_known(&self, place: usize) -> bool {
        self.stamps[place] >= self.stamp
    }

    /// A value that `is_known`.
    pub fn known(&self, place: usize) -> &Float {
        self.values[place].as_ref().expect("a value that is known has a number")
    }

    pub fn value(&mut self, root: usize) -> &Float {
        self.waiting.push(root);
        while let Some(&place) = self.waiting.last() {
            if self.is_known(place) {
                self.waiting.pop();
            } else if let Some(operand) = self.missing(place) {
                self.waiting.push(operand);
            } else {
                self.apply(place);
            }
        }
        self.known(root)
    }

    /// What a `Select` comes to, once its gap is known.
    fn taken(&self, gap: usize, branches: [usize; 2]) -> usize {
        if self.known(gap).is_nan() { gap } else { branches[usize::from(*self.known(gap) > 0)] }
    }

    fn missing(&self, place: usize) -> Option<usize> {
        let unknown = |operand| (!self.is_known(operand)).then_some(operand);
        match self.operations[place] {
            Operation::Constant | Operation::Variable(_) => None,
            Operation::Unary(_, a) | Operation::Call(_, a, _) => unknown(a),
            Operation::Binary(_, a, b) => unknown(a).or(unknown(b)),
            Operation::Select(gap, branches) => unknown(gap).or_else(|| unknown(self.taken(gap, branches))),
        }
    }

    fn apply(&mut self, place: usize) {
        let mut value = self.values[place].take().unwrap_or_else(|| Float::new(self.precision));
        match self.operations[place] {
            Operation::Constant => {}
            Operation::Variable(index) => value.assign(&self.point[index]),
            Operation::Select(gap, branches) => value.assign(self.known(self.taken(gap, branches))),
            Operation::Call(id, _, number) => {
                let arguments: Vec<_> = self.arguments[number].iter().map(|&place| self.known(place).clone()).collect();
                value = self.sampler.value(id, &arguments, self.precision);
            }
            Operation::Unary(op, a) => {
                value.assign(self.known(a));
                value = apply_unary(op, value);
            }
            Operation::Binary(op, a, b) => {
                value.assign(self.known(a));
                value = apply_binary(op, value, self.known(b));
            }
        }
        if value.is_infinite() {
            value.assign(Special::Nan);
        }
        self.values[place] = Some(value);
        self.stamps[place] = self.stamp;
    }
}
