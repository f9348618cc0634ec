//! Answers the checker's questions about one piece, keeps the answers, and notes what went wrong.

use crate::clock::Clock;
use crate::numeric::convert::{least_level, level, spread};
use crate::numeric::interpolate::Allowance;
use crate::numeric::unmetered::{DyadicExt, ModelExt};
use crate::numeric::{extrema, interpolate, squares};
use numcert_cert_format::evidence::{Floor, Hint, Side};
use numcert_kernel::arithmetic::{Bound, Interval, Model, Round};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::piece::{Advice, Question};
use rug::Float;
use std::borrow::Cow;
use std::cell::RefCell;

/// Places are values of `t`, from -1 to 1 across the piece.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// Some function had to make do with an interval, so a smaller piece would do better.
    pub fell_back: bool,
    /// Into how many parts the piece should be cut, if an oscillation shows that two will not do.
    pub parts: u32,
    /// Where the arguments of a `max` change places.
    pub kinks: Vec<Float>,
    /// Where something that should keep its sign changes it.
    pub crossings: Vec<Float>,
    /// Where it comes too near 0 to tell.
    pub touches: Vec<Float>,
}

pub struct Advisor<'a> {
    clock: &'a Clock,
    pub is_for_an_integral: bool,
    hints: RefCell<Vec<Hint>>,
    notes: RefCell<Notes>,
    next_ceiling: RefCell<Option<Floor>>,
}

impl<'a> Advisor<'a> {
    pub fn new(clock: &'a Clock) -> Self {
        Self {
            clock,
            is_for_an_integral: false,
            hints: RefCell::default(),
            notes: RefCell::default(),
            next_ceiling: RefCell::default(),
        }
    }

    /// Only the caller knows how low a ceiling has to be, so it brings the evidence.
    pub fn prepare_ceiling(&self, evidence: Option<Floor>) {
        self.next_ceiling.replace(evidence);
    }

    pub fn has_fallen_back(&self) -> bool {
        self.notes.borrow().fell_back
    }

    pub fn finish(self) -> (Vec<Hint>, Notes) {
        (self.hints.into_inner(), self.notes.into_inner())
    }

    fn sign(&self, model: &Model, range: &Interval, bits: u32) -> Option<Floor> {
        let known = least_level(range);
        if known > range.top() as f64 - 5.0 {
            return None;
        }
        let positive = if model.mean().sign().is_ge() { model.clone() } else { model.negated() };
        let (least, error) = (extrema::lowest(&positive, bits), model.error().value());
        if least.value > error.shifted(2) {
            let is_worthwhile = level(&least.value) > (known + 4.0).max(model.top() as f64 - 100.0);
            return is_worthwhile
                .then(|| {
                    squares::floor(&positive, &least, &least.value.shifted(-1), bits, &|| self.clock.has_run_out())
                })
                .flatten();
        }
        let mut notes = self.notes.borrow_mut();
        if least.value < error.shifted(1).neg() {
            notes.crossings.extend(extrema::zeros(model, bits));
        } else if interpolate::known_bits(model) > 8.0 {
            notes.touches.push(least.t);
        }
        None
    }

    fn greater(&self, lead: &Model, bits: u32) -> Option<Hint> {
        let (side, lead) =
            if lead.mean().sign().is_ge() { (Side::Left, lead.clone()) } else { (Side::Right, lead.negated()) };
        // A kink is placed from a model as accurate as this one, so at an end the lead may be this far below 0.
        let slack = (Bound::units(16, lead.top() - i64::from(bits)) + lead.error()).value().shifted(3);
        let least = extrema::lowest(&lead, bits);
        if least.value < slack.neg() {
            self.notes.borrow_mut().kinks.extend(extrema::zeros(&lead, bits));
            return None;
        } else if lead.error().value().top() > spread(&lead).max(lead.top()) - 4 && lead.top() > -(1 << 39) {
            return None;
        }
        let wanted = slack.shifted(1).neg().cut_to(16, Round::Down);
        squares::floor(&lead, &least, &wanted, bits, &|| self.clock.has_run_out())
            .map(|floor| Hint::Greater(side, floor))
    }
}

impl Advice for Advisor<'_> {
    fn answer(&self, question: Question, bits: u32) -> Checked<Cow<'_, Hint>> {
        require(!self.clock.has_run_out(), Reason::Limit("work"))?;
        let allowance = Allowance { bits, is_for_an_integral: self.is_for_an_integral };
        let hint = match question {
            Question::Sign(model, range) => Some(self.sign(model, range, bits).map_or(Hint::None, Hint::Floor)),
            Question::Ceiling => Some(self.next_ceiling.take().map_or(Hint::None, Hint::Floor)),
            Question::Greater(lead) => self.greater(lead, bits),
            Question::Quotient(f, g) => interpolate::quotient(f, g, allowance).map(Hint::Guess),
            Question::Root(f, index) => interpolate::root(f, index, allowance).map(Hint::Guess),
            Question::Exp(f) => interpolate::exp(f, allowance).map(Hint::Guess),
            Question::Circle(f) => interpolate::circle(f, allowance).map(|[cos, sin]| Hint::Pair(cos, sin)),
            Question::Mean(of, order, position) => interpolate::mean(of, order, position, allowance).map(Hint::Guess),
        };
        let mut notes = self.notes.borrow_mut();
        notes.fell_back |= hint.is_none();
        if let (Question::Circle(f), None) = (question, &hint) {
            notes.parts = notes.parts.max(interpolate::parts_for_circle(f, allowance));
        }
        let hint = hint.unwrap_or(Hint::None);
        self.hints.borrow_mut().push(hint.clone());
        Ok(Cow::Owned(hint))
    }
}
