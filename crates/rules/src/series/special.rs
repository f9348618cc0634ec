//! A special function, by the first of its formulas whose conditions hold.

use super::evaluator::{Evaluator, Frame, Steering};
use super::quantity::{Quantity, ROUGH_BITS};
use super::table::{Formula, formulas};
use numcert_cert_format::builtins::parameters;
use numcert_kernel::arithmetic::{Interval, Model};
use numcert_kernel::fault::{Checked, Fault, Reason};
use numcert_kernel::meter::{List, Paid, Precision};
use numcert_kernel::term::{Context, Form, Id, Kinks, NO_DERIVATIVE, Operator, Orders, Term, Terms, formula, partial};

/// Room for the roundings of many terms.
const GUARD_BITS: u32 = 24;
/// What `bits` is in a formula for a special point.
const FORM_BITS: i64 = 24;
const MAX_COUNT: i64 = 1 << 22;
/// The names that a formula has after the arguments.
const M: usize = 0;
const N: usize = 1;
const BITS: usize = 2;
const ERRORS: [usize; 2] = [3, 4];
const NAMES: [&str; 5] = ["m", "n", "bits", "theta", "phi"];

/// A function, and how often it is differentiated by each argument.
type Special = (&'static str, Orders);

/// See `Calls::value`.
pub fn value(
    steering: &dyn Steering,
    context: &mut Context,
    call: Id,
    arguments: &[Model],
    bits: &Precision,
) -> Checked<Model> {
    let ((operator, written), fine) = (context.terms.as_call(call)?, &bits.finer(GUARD_BITS));
    let quantity = |(&id, model): (&Id, &Model)| match context.terms.as_number(id) {
        Some(number) => Quantity::of_number(number, fine),
        None => Quantity::of_model(model.clone(), fine),
    };
    let arguments = List::new(bits.meter()).filled(written.iter().zip(arguments).map(quantity))?;
    Ok(Evaluator::new(context, steering).call(operator, &arguments, &written, fine)?.model(fine)?.rounded(bits)?)
}

/// See `Calls::forms`. They are those formulas in which `m` and `n` are numbers.
pub fn forms(context: &mut Context, call: Id) -> Checked<List<Form>> {
    let ((operator, written), mut forms) = (context.terms.as_call(call)?, List::new(context.meter()));
    let Operator::Special(name, orders) = operator else { return Ok(forms) };
    for each in formulas(name) {
        let mut reading = Reading::new(&mut context.terms, (name, orders), &written)?;
        reading.values[BITS] = context.terms.number(FORM_BITS)?;
        if let Some(form) = reading.form(context, each, &written)? {
            forms.push(form)?;
        }
    }
    Ok(forms)
}

/// What the names in the formulas of a function stand for.
struct Reading {
    special: Special,
    /// Those of `NAMES`, and then the arguments.
    names: List<&'static str>,
    values: List<Id>,
}

impl Reading {
    /// Argument `i` is variable `i`, unless it is written as a constant and does not move.
    fn new(terms: &mut Terms, special @ (name, orders): Special, written: &[Id]) -> Paid<Self> {
        let names = List::of(terms.meter(), NAMES.into_iter().chain(parameters(name).iter().copied()))?;
        let mut values = List::new(terms.meter());
        for index in 0..NAMES.len() {
            values.push(terms.intern(Term::Index(index, index <= N))?)?;
        }
        for (index, order) in orders.into_iter().enumerate().take(parameters(name).len()) {
            let constant = written.get(index).copied().filter(|&id| terms.is_constant(id) && order.is_none());
            values.push(constant.map_or_else(|| terms.variable(index), Ok)?)?;
        }
        Ok(Self { special, names, values })
    }

    fn read(&self, terms: &mut Terms, text: &str) -> Checked<Id> {
        formula(terms, text, &self.names, &self.values)
    }

    fn is_derivative(&self) -> bool {
        self.special.1 != NO_DERIVATIVE
    }

    /// Whether a term has an argument in it that moves.
    fn moves(&self, terms: &mut Terms, term: Id) -> Paid<bool> {
        let mut moves = false;
        for index in (0..4).filter(|&index| self.special.1[index].is_some()) {
            let variable = terms.variable(index)?;
            moves |= terms.depends_on(term, variable)?;
        }
        Ok(moves)
    }

    /// Whether a formula can serve for this derivative. It must hold nearby, so its `m` must not move. And an error term
    /// has no derivative, so a formula with one needs its `slope`.
    fn suits(&self, terms: &mut Terms, each: &Formula) -> Checked<bool> {
        let (orders, last) = (self.special.1, self.names.len() - NAMES.len() - 1);
        let lacks_a_slope = |index: usize| orders[index] > Some(0) && (index != last || each.slope.is_none());
        if !self.is_derivative() {
            return Ok(true);
        }
        let whole = self.read(terms, each.whole)?;
        let has_no_slope = each.has_errors() && (0..=last).any(lacks_a_slope);
        Ok(!has_no_slope && !self.moves(terms, whole)?)
    }

    /// A term that a condition says is at least 0, and whether it is above 0. For a derivative it must be.
    fn condition(&self, terms: &mut Terms, text: &str) -> Checked<(Id, bool)> {
        let (greater, lesser) = text.split_once('>').ok_or(Reason::Malformed)?;
        let is_strict = !lesser.starts_with('=');
        let (greater, lesser) = (self.read(terms, greater)?, self.read(terms, lesser.trim_start_matches('='))?);
        let gap = terms.sub(greater, lesser)?;
        Ok((gap, is_strict || self.moves(terms, gap)?))
    }

    /// The term of a formula, differentiated.
    fn value(mut self, terms: &mut Terms, each: &Formula) -> Checked<Id> {
        let (mut orders, last) = (self.special.1.map(|order| order.unwrap_or(0)), self.names.len() - NAMES.len() - 1);
        let mut value = if let Some(slope) = each.slope.filter(|_| orders[last] > 0) {
            orders[last] -= 1;
            self.read(terms, slope)?
        } else {
            for &(name, text) in each.names {
                let value = self.read(terms, text)?;
                self.values.push(value)?;
                self.names.push(name)?;
            }
            self.read(terms, each.value)?
        };
        for (index, order) in orders.into_iter().enumerate() {
            value = (0..order).try_fold(value, |value, _| partial(terms, value, index, Kinks::Undefined))?;
        }
        Ok(value)
    }

    fn form(mut self, context: &mut Context, each: &Formula, written: &[Id]) -> Checked<Option<Form>> {
        let terms = &mut context.terms;
        let (whole, count) = (self.read(terms, each.whole)?, self.read(terms, each.count)?);
        let is_whole = terms.as_number(whole).is_some_and(|number| number.is_integer());
        if !is_whole || !terms.is_constant(count) || !self.suits(terms, each)? {
            return Ok(None);
        }
        let count = at_least(&context.constant(count, ROUGH_BITS)?, &context.precision(ROUGH_BITS)?)?;
        let terms = &mut context.terms;
        (self.values[M], self.values[N]) = (whole, terms.number(count)?);
        let (mut conditions, errors) = (List::new(terms.meter()), ERRORS.map(|index| self.values[index]));
        for text in each.conditions {
            let (gap, is_strict) = self.condition(terms, text)?;
            conditions.push((terms.instantiate(gap, written.iter().copied())?, is_strict))?;
        }
        let value = self.value(terms, each)?;
        Ok(Some(Form { conditions, errors, value: terms.instantiate(value, written.iter().copied())? }))
    }
}

/// An integer that is at least 0, and at least every number of the interval.
fn at_least(range: &Interval, bits: &Precision) -> Paid<i64> {
    let below = range.max(&Interval::integer(0)).upper().neg().short_floor(bits.meter())?;
    below.map(|below| -below).filter(|&count| count < MAX_COUNT).ok_or(Reason::Limit("the terms of a sum"))
}

impl Evaluator<'_> {
    pub(super) fn special(
        &mut self,
        special: Special,
        arguments: &[Quantity],
        written: &[Id],
        bits: &Precision,
    ) -> Checked<Quantity> {
        let reading = Reading::new(&mut self.context.terms, special, written)?;
        for each in formulas(special.0) {
            let frame = &mut self.frame_for(&reading, arguments, bits)?;
            frame.set(reading.values[BITS], i64::from(bits.count()).into())?;
            let Some(whole) = self.conditions_hold(&reading, each, frame)? else { continue };
            let count = at_least(&self.read(&reading, each.count, frame)?.range(bits)?, bits)?;
            let lost = at_least(&self.read(&reading, each.cancels, frame)?.range(bits)?, bits)?;
            let fine = &bits.finer(lost.try_into().map_err(|_| Reason::Malformed)?);
            let frame = &mut self.frame_for(&reading, arguments, fine)?;
            frame.set(reading.values[M], whole.into())?;
            frame.set(reading.values[N], count.into())?;
            for error in ERRORS {
                frame.set(reading.values[error], Quantity::Within(Interval::unit()))?;
            }
            let value = reading.value(&mut self.context.terms, each)?;
            let outside = core::mem::replace(&mut self.may_be_slow, each.is_slow);
            let value = self.value(frame, value);
            self.may_be_slow = outside;
            return value;
        }
        Err(Fault::found(Reason::FunctionDomain, &arguments.last().ok_or(Reason::Malformed)?.range(bits)?))
    }

    /// A number is left to be found at the precision of the frame.
    fn frame_for(&self, reading: &Reading, arguments: &[Quantity], bits: &Precision) -> Paid<Frame> {
        let mut frame = Frame::new(bits);
        for (&id, argument) in reading.values[NAMES.len()..].iter().zip(arguments) {
            if self.context.terms.as_number(id).is_none() {
                frame.set(id, argument.clone())?;
            }
        }
        Ok(frame)
    }

    fn read(&mut self, reading: &Reading, text: &str, frame: &mut Frame) -> Checked<Quantity> {
        let term = reading.read(&mut self.context.terms, text)?;
        self.value(frame, term)
    }

    /// The value of `m`, if the formula applies.
    fn conditions_hold(&mut self, reading: &Reading, each: &Formula, frame: &mut Frame) -> Checked<Option<i64>> {
        let bits = &frame.bits.clone();
        let whole = self.read(reading, each.whole, frame)?.whole(bits)?;
        let (Some(whole), true) = (whole, reading.suits(&mut self.context.terms, each)?) else { return Ok(None) };
        frame.set(reading.values[M], whole.into())?;
        for text in each.conditions {
            let (gap, is_strict) = reading.condition(&mut self.context.terms, text)?;
            let range = self.value(frame, gap)?.range(bits)?;
            if range.lower().sign().is_lt() || (is_strict && !range.is_positive()) {
                return Ok(None);
            }
        }
        Ok(Some(whole))
    }
}
