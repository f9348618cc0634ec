//! An integral with a variable end: pieces of its integrand, over the values that the end takes.

use crate::accuracy::Accuracy;
use crate::clock::Clock;
use crate::cover::integral::{integral, pieces_of_a_span};
use crate::numeric::convert::to_number;
use crate::stuck::{Found, Stuck};
use numcert_cert_format::evidence::{Constant, Piece, Quadrature};
use numcert_kernel::arithmetic::{Dyadic, Interval};
use numcert_kernel::term::{Context, INFINITY, Id, MINUS_INFINITY};
use numcert_rules::limits::SpecialPoints;
use numcert_rules::odes::antiderivative;

pub struct Antiderivative {
    body: Id,
    from: Option<Id>,
    accuracy: Accuracy,
    found: Option<(Interval, Quadrature)>,
}

impl Antiderivative {
    pub fn new(body: Id, from: Option<Id>, accuracy: Accuracy) -> Self {
        Self { body, from, accuracy, found: None }
    }

    pub fn evidence(&self) -> Constant {
        self.found.as_ref().map_or(Constant::Unused, |found| Constant::Quadrature(Box::new(found.1.clone())))
    }

    /// Establishes the binder for these values of its end too. Returns whether that has replaced an earlier value.
    pub fn reach(&mut self, context: &mut Context, clock: &Clock, binder: usize, ends: &Interval) -> Found<bool> {
        let span = self.found.as_ref().map_or(ends.clone(), |found| found.0.hull(ends));
        if self.found.as_ref().is_some_and(|found| found.0 == span) {
            return Ok(false);
        }
        let span = self.with_room(context, span)?;
        let range = [context.terms.dyadic(span.lower())?, context.terms.dyadic(span.upper())?];
        let pieces = pieces_of_a_span(context, clock, self.body, range, self.accuracy)?;
        let (approach, is_after) = match self.from.zip(self.side(context, &span)?) {
            None => (Vec::new(), false),
            Some((from, true)) => (self.approach(context, clock, [range[1], from])?, true),
            Some((from, false)) => (self.approach(context, clock, [from, range[0]])?, false),
        };
        let evidence = Quadrature { span: [span.lower(), span.upper()].map(to_number), pieces, approach, is_after };
        let value = antiderivative(context, &SpecialPoints, self.body, self.from, &evidence)?;
        context.establish(binder, value)?;
        self.found = Some((span, evidence));
        Ok(true)
    }

    /// The span with a length, and with the constant end in it if that is too near to tell.
    fn with_room(&self, context: &mut Context, mut span: Interval) -> Found<Interval> {
        let bits = &context.precision(256)?;
        if let Some(from) = self.from.filter(|from| ![INFINITY, MINUS_INFINITY].contains(from)) {
            let from = context.constant(from, 64)?;
            if from.sub(&span, bits)?.contains_zero() {
                span = span.hull(&from);
            }
        }
        if span.lower() != span.upper() {
            return Ok(span);
        }
        let step = Dyadic::ONE.shifted(span.top().max(0) - 20);
        Ok(span.hull(&span.add(&Interval::point(step), bits)?))
    }

    /// Whether the constant end is after the span, if it is outside.
    fn side(&self, context: &mut Context, span: &Interval) -> Found<Option<bool>> {
        Ok(match self.from {
            None => None,
            Some(INFINITY) => Some(true),
            Some(MINUS_INFINITY) => Some(false),
            Some(from) => match context.constant(from, 64)? {
                from if from.lower() > span.upper() => Some(true),
                from if from.upper() < span.lower() => Some(false),
                _ => None,
            },
        })
    }

    fn approach(&self, context: &mut Context, clock: &Clock, range: [Id; 2]) -> Found<Vec<Piece>> {
        match integral(context, clock, (None, self.body, range), self.accuracy)?.0 {
            Constant::Integral { reversed: false, pieces } => Ok(pieces),
            _ => Err(Stuck::said("the ends of the integral cannot be told apart")),
        }
    }
}
