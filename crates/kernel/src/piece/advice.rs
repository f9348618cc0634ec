//! The questions that the rules ask. No answer is believed: each is only ever the argument of a rule.

use crate::arithmetic::{Interval, Model};
use crate::fault::{Checked, Reason, require};
use alloc::borrow::Cow;
use core::cell::Cell;
use numcert_cert_format::evidence::Hint;

#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// A `Floor` under the model if its mean is at least 0, and otherwise under its negation.
    Sign(&'a Model, &'a Interval),
    /// Which of two functions is the `Greater`, given the first less the second.
    Greater(&'a Model),
    /// A `Floor` under the negation of a function that is to be bounded from above.
    Ceiling,
    Quotient(&'a Model, &'a Model),
    Root(&'a Model, u32),
    Exp(&'a Model),
    /// The `Pair` of the cosine and the sine.
    Circle(&'a Model),
    /// The operand, the order, and the position that `guess::mean` takes.
    Mean(&'a Model, u32, &'a Model),
}

/// A source of hints. `Hint::None` is a valid answer to every question.
pub trait Advice {
    fn answer(&self, question: Question, bits: u32) -> Checked<Cow<'_, Hint>>;
}

pub type Hints<'a> = &'a dyn Advice;

/// The hints of a certificate, which are given out in order whatever the question. After the last, they are `None`.
pub struct Recorded<'a>(Cell<&'a [Hint]>);

impl<'a> Recorded<'a> {
    pub fn new(hints: &'a [Hint]) -> Self {
        Self(Cell::new(hints))
    }

    /// Tested: no hint is left over.
    pub fn finish(&self) -> Checked<()> {
        require(self.0.get().is_empty(), Reason::Malformed)
    }
}

impl Advice for Recorded<'_> {
    fn answer(&self, _: Question, _: u32) -> Checked<Cow<'_, Hint>> {
        let (first, rest) = self.0.get().split_first().unwrap_or((&Hint::None, &[]));
        self.0.set(rest);
        Ok(Cow::Borrowed(first))
    }
}
