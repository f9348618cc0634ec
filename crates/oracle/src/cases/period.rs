//! Finding a period, and taking a point of one period back into the range.

use super::span::values_of;
use crate::exact::simplest_between;
use crate::numeric::convert::middle_of;
use crate::numeric::sample::Program;
use crate::text::{text_of, text_of_point};
use numcert_cert_format::evidence::Point;
use numcert_kernel::term::{self, Context, Id, ONE, PI, Term, Unary, derivative};
use numcert_rules::cases::one_period;
use rug::{Float, Integer};

/// A finite range that holds fewer periods than this is covered as it is.
const MANY_PERIODS: u32 = 64;
/// The most turns of the first angle that a period may take.
const MAX_MULTIPLE: u32 = 1000;

pub struct Period {
    text: String,
    length: Float,
    /// What stands for the whole range.
    pub range: [Id; 2],
    whole: [Float; 2],
}

impl Period {
    /// One that all the functions have, if the range is long enough for it to matter.
    pub fn of(context: &mut Context, functions: &[Id], range: [Id; 2]) -> Option<Self> {
        let subterms: Vec<_> = Program::new(context, functions).terms().collect();
        let periods: Vec<_> = subterms.into_iter().filter_map(|id| own_period(context, id)).collect();
        let (first, first_length) = periods.first()?;
        let mut multiple = Integer::from(1);
        for (_, length) in &periods {
            let ratio = (length.clone() / first_length).to_rational()?;
            let slack = ratio.clone() >> 100_u32;
            multiple.lcm_mut(simplest_between(ratio.clone() - &slack, ratio + slack).numer());
        }
        let multiple = multiple.to_u32().filter(|&multiple| multiple <= MAX_MULTIPLE)?;
        let length = first_length.clone() * multiple;
        let whole = values_of(context, range).ok()?;
        if whole[1].clone() - &whole[0] < length.clone() * MANY_PERIODS {
            return None;
        }
        let period = context.terms.scale(i64::from(multiple), *first).ok()?;
        let text = text_of(&context.terms, period)?;
        let period = term::formula(&mut context.terms, &text, &[], &[]).ok()?;
        let range = one_period(context, functions, period).ok()?;
        Some(Self { text, length, range, whole })
    }

    pub fn point(&self) -> Point {
        Point::Formula(self.text.clone())
    }

    /// A point of the whole range, a whole number of periods from this one.
    pub fn in_the_range(&self, context: &mut Context, point: &Point) -> Option<Point> {
        let turns = match &self.whole {
            [low, _] if *low > 0 => (low.clone() / &self.length).ceil(),
            [_, high] if *high < self.length.clone() * 2 => (high.clone() / &self.length).floor() - 2,
            _ => return Some(point.clone()),
        };
        let text = text_of_point(context, point, self.range)?;
        Some(Point::Formula(format!("{text} + ({})*({})", turns.to_integer()?, self.text)))
    }
}

/// For a sine, a cosine or a floor of something affine: its period, as a term and as a number.
fn own_period(context: &mut Context, id: Id) -> Option<(Id, Float)> {
    let terms = &mut context.terms;
    let (unit, operand) = match terms.term(id) {
        _ if terms.is_constant(id) => return None,
        Term::Unary(Unary::Cos | Unary::Sin, angle) => (terms.scale(2, PI).ok()?, angle),
        Term::Unary(Unary::Floor, operand) => (ONE, operand),
        _ => return None,
    };
    let slope = derivative(terms, operand).ok().filter(|&slope| terms.is_constant(slope))?;
    let period = terms.div(unit, slope).ok()?;
    let length = middle_of(&context.constant(period, 192).ok()?, 192);
    let period = if length < 0 { context.terms.neg(period).ok()? } else { period };
    Some((period, length.abs()))
}
