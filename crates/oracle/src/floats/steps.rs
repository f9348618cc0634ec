//! Where a branch, a table or an exponent changes.

use super::numbers::{Span, count, middle};
use crate::numeric::machine::Machine;
use crate::numeric::unmetered::subterms;
use numcert_kernel::range::Gap;
use numcert_kernel::term::{Binary, Context, Id, Term, Unary};
use rug::Float;
use std::collections::BTreeSet;

/// How much a step matters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// The code takes another path, so a piece must end here.
    Path,
    /// A floor. If it has very many values, it is better taken as a small error.
    Whole,
    /// The bound changes, as an ulp does. A piece may go across.
    Bound,
}

#[derive(Clone, Copy)]
enum Test {
    Value,
    IsPositive,
    IsNegative,
    Exceeds(usize),
}

#[derive(Clone, Copy)]
struct Step {
    /// The step counts only where this is reached.
    place: usize,
    tested: usize,
    test: Test,
    kind: Kind,
}

/// The steps of a claim, inner ones first.
pub struct Steps {
    all: Vec<Step>,
    /// The branches on the input itself.
    thresholds: Vec<Step>,
    roots: Vec<usize>,
    /// Whether the code takes an exponent apart, and whether it puts one together.
    pub splits: bool,
    pub scales: bool,
}

/// The outcome of each step that is reached at a point.
pub struct Signature(Vec<(Step, Float)>);

impl Steps {
    pub fn new(context: &Context, machine: &Machine, sides: [Id; 2], constraints: &[Gap]) -> Self {
        let terms = &context.terms;
        let roots: Vec<_> = sides.into_iter().chain(constraints.iter().map(|gap| gap.excess)).collect();
        let (mut order, mut seen) = (Vec::new(), BTreeSet::new());
        for &root in &roots {
            let more = subterms(context, root, |id| terms.is_constant(id) || seen.contains(&id));
            seen.extend(more.iter().copied());
            order.extend(more);
        }
        // What feeds a rounding is code, and what feeds only an exponent is part of a bound.
        let (mut code, mut of_bound) = (BTreeSet::new(), BTreeSet::new());
        for &id in order.iter().rev() {
            let term = terms.term(id);
            if code.contains(&id) || matches!(term, Term::Unary(Unary::Round(_) | Unary::Floor, _)) {
                code.extend(term.operands());
            } else if let Some((gap, _)) = terms.as_select(id) {
                code.insert(gap);
            }
            if of_bound.contains(&id) || matches!(term, Term::Unary(Unary::Logb, _)) {
                of_bound.extend(term.operands());
            }
        }
        let mut steps =
            Self { all: Vec::new(), thresholds: Vec::new(), roots: Vec::new(), splits: false, scales: false };
        for id in order {
            let kind = if code.contains(&id) { Kind::Path } else { Kind::Bound };
            let (tested, test, kind) = match terms.term(id) {
                Term::Binary(Binary::Select, gap, _) => (gap, Test::IsPositive, Kind::Path),
                Term::Binary(Binary::Max, a, b) if code.contains(&id) || of_bound.contains(&id) => {
                    (a, Test::Exceeds(machine.place(b)), kind)
                }
                Term::Unary(Unary::Logb, _) => (id, Test::Value, kind),
                Term::Unary(Unary::Exp2, k) if is_whole(context, k) => {
                    (k, Test::Value, if is_an_ulp(context, k) { kind } else { Kind::Path })
                }
                Term::Unary(Unary::Floor, _) => (id, Test::Value, Kind::Whole),
                Term::Unary(Unary::Round(_), sum) if adds_a_shifter(context, sum) => (id, Test::Value, Kind::Whole),
                _ => continue,
            };
            steps.splits |= kind == Kind::Path && matches!(terms.term(id), Term::Unary(Unary::Logb, _));
            steps.scales |= matches!(terms.term(id), Term::Unary(Unary::Exp2, _)) && kind == Kind::Path;
            let step = Step { place: machine.place(id), tested: machine.place(tested), test, kind };
            steps.all.push(step);
            steps.thresholds.extend((matches!(test, Test::IsPositive) && !terms.has_steps(tested)).then_some(step));
        }
        for gap in constraints.iter().filter(|gap| !has_roundings(context, &[gap.excess])) {
            let (place, test) =
                (machine.place(gap.excess), if gap.strict { Test::IsNegative } else { Test::IsPositive });
            steps.all.push(Step { place, tested: place, test, kind: Kind::Path });
        }
        steps.roots = roots.into_iter().map(|root| machine.place(root)).collect();
        steps
    }

    /// Where the machine is, for the branches on the input itself, whether or not they are reached.
    pub fn thresholds(&self, machine: &mut Machine) -> Signature {
        Signature(self.thresholds.iter().map(|&step| (step, outcome(machine, step))).collect())
    }

    /// Where the machine is, for the steps up to this kind.
    pub fn signature(&self, machine: &mut Machine, kind: Kind) -> Signature {
        self.roots.iter().for_each(|&root| _ = machine.value(root));
        let reached: Vec<_> =
            self.all.iter().filter(|step| step.kind <= kind && machine.is_known(step.place)).collect();
        Signature(reached.into_iter().map(|&step| (step, outcome(machine, step))).collect())
    }
}

/// Whether a rounding or an exponent depends on a variable.
pub fn has_roundings(context: &Context, roots: &[Id]) -> bool {
    let terms = &context.terms;
    let mut all =
        roots.iter().flat_map(|&root| subterms(context, root, |id| terms.is_constant(id) || !terms.has_steps(id)));
    all.any(|id| matches!(terms.term(id), Term::Unary(Unary::Round(_) | Unary::Logb, _)))
}

/// Whether a term is built from floors, exponents and roundings, so that it is likely to be an integer.
fn is_whole(context: &Context, id: Id) -> bool {
    let is_a_step = |id| context.terms.is_constant(id) || context.terms.term(id).is_step();
    !subterms(context, id, is_a_step).into_iter().any(|id| matches!(context.terms.term(id), Term::Variable(_)))
}

/// Whether an exponent is that of `ulp32` or `ulp64`.
fn is_an_ulp(context: &Context, exponent: Id) -> bool {
    let Term::Binary(Binary::Add, logb, _) = context.terms.term(exponent) else { return false };
    matches!(context.terms.term(logb), Term::Unary(Unary::Logb, _))
}

/// Whether it adds `1.5 * 2^k` for a large `k`, as code does to round to an integer.
fn adds_a_shifter(context: &Context, sum: Id) -> bool {
    let Term::Binary(Binary::Add, a, b) = context.terms.term(sum) else { return false };
    let is_shifter = |id| {
        let number = context.terms.as_number(id).and_then(|number| number.to_integer::<i128>());
        number.is_some_and(|number| {
            number != 0 && number.trailing_zeros() >= 12 && (number >> number.trailing_zeros()).abs() <= 3
        })
    };
    is_shifter(a) || is_shifter(b)
}

fn outcome(machine: &mut Machine, step: Step) -> Float {
    let truth = |holds: bool| Float::with_val(1, u8::from(holds));
    match step.test {
        Test::Value => machine.value(step.tested).clone(),
        _ => truth(passes(machine, step)),
    }
}

fn passes(machine: &mut Machine, step: Step) -> bool {
    machine.value(step.tested);
    match step.test {
        Test::Exceeds(other) => {
            machine.value(other);
            machine.known(step.tested) > machine.known(other)
        }
        Test::IsNegative => *machine.known(step.tested) < 0,
        _ => *machine.known(step.tested) > 0,
    }
}

impl Signature {
    /// Whether each step has the same outcome where the machine is now.
    pub fn still_holds(&self, machine: &mut Machine) -> bool {
        self.0.iter().all(|(step, before)| match step.test {
            Test::Value => {
                let now = machine.value(step.tested);
                now == before || (now.is_nan() && before.is_nan())
            }
            _ => passes(machine, *step) == (*before == 1),
        })
    }

    /// The most that a floor has moved, where the machine is now.
    pub fn distance(&self, machine: &mut Machine) -> f64 {
        self.0.iter().map(|outcome| moved(machine, outcome)).fold(0.0, f64::max)
    }

    /// Without the floors that have moved by more than this, where the machine is now.
    pub fn without_fine_floors(mut self, machine: &mut Machine, most: f64) -> Self {
        self.0.retain(|outcome| moved(machine, outcome) <= most);
        self
    }
}

fn moved(machine: &mut Machine, (step, before): &(Step, Float)) -> f64 {
    if step.kind != Kind::Whole {
        return 0.0;
    }
    // Of 0 and a NaN, this is 0.
    (machine.value(step.tested).clone() - before).to_f64().abs().max(0.0)
}

/// The last index of a span up to which `holds` does, given that it does at the first. It looks near `guess` first.
pub fn last_that_holds([first, last]: Span, guess: Option<i64>, mut holds: impl FnMut(i64) -> bool) -> i64 {
    // It holds at `low`, and not at `high`.
    let (mut low, mut high) = (first, last + 1);
    if let Some(mut next) = guess.filter(|guess| (first..=last).contains(guess)) {
        let mut stride: i64 = 1;
        while low < next && next < high {
            if holds(next) {
                (low, next) = (next, next.saturating_add(stride));
            } else {
                (high, next) = (next, next.saturating_sub(stride));
            }
            stride = stride.saturating_mul(4);
        }
    }
    if high > last && holds(last) {
        return last;
    }
    while count([low, high]) > 2 {
        let between = middle([low, high]);
        if holds(between) { low = between } else { high = between }
    }
    low
}
