//! An inequality in one variable, ready for the search.

use super::numbers::{Span, in_hexadecimal, number_of_exact, value};
use super::steps::Steps;
use super::wave::Wave;
use crate::clock::Clock;
use crate::numeric::convert::to_point;
use crate::numeric::machine::Machine;
use crate::stuck::{EMPTY_RANGE, Found, Stuck};
use crate::witness::{MOST_BITS, refute_at};
use numcert_cert_format::evidence::{Argument, Block, FloatCover, Witness};
use numcert_kernel::arithmetic::Format;
use numcert_kernel::fault::Reason;
use numcert_kernel::range::{Gap, gaps};
use numcert_kernel::term::{Binary, Context, Domain, INFINITY, Id, Inequality, MINUS_INFINITY, Term};
use numcert_rules::floats::{Ideals, float, greatest_number};
use rug::{Float, float::Round};

/// For the ends of the range.
pub const END_BITS: u32 = 256;
pub const MACHINE_BITS: u32 = 192;

pub struct Problem<'a> {
    pub clock: &'a Clock,
    pub domain: Domain<'a>,
    pub claim: Inequality,
    /// `None` for a real variable.
    pub format: Option<Format>,
    /// The numbers that stand for the range.
    pub span: Span,
    pub gaps: Vec<Gap>,
    /// The greater side, negated, as the first gap has it.
    pub allowance: Id,
    /// Whether the lesser side is a size, so that its ratio to the greater says how near the claim is to failing.
    pub is_bound: bool,
    pub steps: Steps,
    pub wave: Option<Wave>,
    pub machine: Machine,
    pub exact_machine: Machine,
    pub ideals: Ideals,
}

/// The two sides at one point.
#[derive(Clone, Copy)]
pub struct Reading {
    /// It is above 1 where the inequality fails. For a bound it is the ratio of the sides.
    pub score: f64,
    pub fails: bool,
    pub is_undefined: bool,
}

impl<'a> Problem<'a> {
    pub fn new(
        context: &mut Context,
        clock: &'a Clock,
        (domain, format): (Domain<'a>, Option<Format>),
        claim: &Inequality,
    ) -> Found<Self> {
        let span = numbers_of(context, (domain, 0), format)?;
        let gaps = gaps(&mut context.terms, domain, claim)?.to_vec();
        let roots: Vec<_> = claim.sides.into_iter().chain(gaps[1..].iter().map(|gap| gap.excess)).collect();
        let mut machine = Machine::new(context, &roots, MACHINE_BITS);
        Ok(Self {
            allowance: context.terms.neg(claim.sides[1])?,
            is_bound: is_size(context, claim.sides[0]),
            steps: Steps::new(context, &machine, claim.sides, &gaps[1..]),
            wave: Wave::find(context, &mut machine, claim.sides),
            exact_machine: Machine::new(context, &roots, MOST_BITS),
            ideals: Ideals::none(context.meter()),
            claim: *claim,
            clock,
            domain,
            format,
            span,
            gaps,
            machine,
        })
    }

    /// The format whose floats are counted.
    pub fn numbering(&self) -> Format {
        self.format.unwrap_or(Format::F64)
    }

    pub fn value(&self, number: i64) -> f64 {
        value(self.numbering(), number)
    }

    pub fn in_hexadecimal(&self, number: i64) -> String {
        in_hexadecimal(self.value(number))
    }

    pub fn argument(&self, blocks: Vec<Block>) -> Argument {
        Argument::Floats(Box::new(FloatCover { first: self.span[0], bits: END_BITS, blocks }))
    }

    /// The exponent of the last place of this float.
    pub fn unit_at(&self, number: i64) -> i32 {
        let format = self.numbering();
        format.unit(float(format, number).top()) as i32
    }

    /// Of the claim's sine, if it has one.
    pub fn turns_in(&self, [first, last]: Span) -> f64 {
        self.wave.as_ref().map_or(0.0, |wave| wave.turns_in(self.value(last) - self.value(first)))
    }

    /// Whether no sine moves too far on these floats for one cell to follow it.
    pub fn is_slow_on(&self, span: Span) -> bool {
        self.turns_in(span) < 0.01
    }

    pub fn go_to(&self, machine: &mut Machine, number: i64) {
        machine.go_to([self.value(number)]);
        self.wave.iter().for_each(|wave| wave.tell_at(machine, self.value(number)));
    }

    pub fn read(&self, machine: &mut Machine, number: i64) -> Reading {
        self.go_to(machine, number);
        Reading::where_it_is(machine, &self.claim, &self.gaps, self.is_bound)
    }

    /// The evidence that the claim fails at this float, if it does. An error if it is undefined there.
    pub fn refute(&self, context: &mut Context, number: i64) -> Found<Option<Witness>> {
        refute_at_floats(context, (self.domain, &self.claim), &[self.value(number)])
    }
}

/// The first constraint that fails where the machine is.
pub fn excuse(machine: &mut Machine, gaps: &[Gap]) -> Option<usize> {
    (1..gaps.len()).find(|&index| {
        let excess = machine.value(machine.place(gaps[index].excess));
        *excess < 0 || (!gaps[index].strict && *excess == 0)
    })
}

impl Reading {
    pub fn is_bad(&self) -> bool {
        self.fails || self.is_undefined
    }

    /// The worse of two has the higher one.
    pub fn rank(&self) -> (bool, bool, f64) {
        (self.fails, self.is_undefined, self.score)
    }

    pub fn where_it_is(machine: &mut Machine, claim: &Inequality, gaps: &[Gap], is_bound: bool) -> Self {
        if excuse(machine, gaps).is_some() {
            return Self { score: 0.0, fails: false, is_undefined: false };
        }
        let places = claim.sides.map(|side| machine.place(side));
        places.into_iter().for_each(|place| _ = machine.value(place));
        let [lesser, greater] = places.map(|place| machine.known(place));
        let is_undefined = lesser.is_nan() || greater.is_nan();
        let fails = lesser > greater || (claim.strict && lesser == greater);
        let ((a, a_top), (b, b_top)) = (lesser.to_f64_exp(), greater.to_f64_exp());
        let a = a * f64::from(a_top - b_top).clamp(-900.0, 900.0).exp2();
        let score = if is_bound && b > 0.0 { a / b } else { 1.0 + (a - b) / (a.abs() + b.abs()) };
        Self { score: if score.is_nan() { 0.0 } else { score }, fails, is_undefined }
    }
}

pub fn refute_at_floats(context: &mut Context, claim: (Domain, &Inequality), at: &[f64]) -> Found<Option<Witness>> {
    let place: Vec<_> = at.iter().map(|&x| format!("{} = {x:?}", in_hexadecimal(x))).collect();
    let points = at.iter().map(|&x| to_point(&Float::with_val(53, x))).collect();
    refute_at(context, claim, points, &format!("the input {}", place.join(", ")))
}

/// Whether it is `abs(u)`, or that times or over something.
pub fn is_size(context: &Context, id: Id) -> bool {
    match context.terms.term(id) {
        Term::Binary(Binary::Mul | Binary::Div, a, b) => context.terms.is_abs(a) || context.terms.is_abs(b),
        _ => context.terms.is_abs(id),
    }
}

pub fn numbers_of(context: &mut Context, (domain, variable): (Domain, usize), format: Option<Format>) -> Found<Span> {
    match format {
        Some(format) => floats_in(context, domain.ranges[variable], domain.open[variable], format),
        None => doubles_around(context, domain.ranges[variable]),
    }
}

/// The numbers of the first and the last float that may be in a range.
fn floats_in(context: &mut Context, range: [Id; 2], open: [bool; 2], format: Format) -> Found<Span> {
    let mut span = [-greatest_number(format), greatest_number(format)];
    for (side, (infinity, inward, step)) in
        [(MINUS_INFINITY, Round::Up, 1), (INFINITY, Round::Down, -1)].into_iter().enumerate()
    {
        if range[side] != infinity {
            let end = context.constant(range[side], END_BITS)?;
            let outer = if side == 0 { end.lower() } else { end.upper() };
            span[side] = number_of_exact(format, outer, inward);
            let lead = float(format, span[side]).cmp(outer) as i64 * step;
            span[side] += if lead < 0 || (lead == 0 && open[side]) { step } else { 0 };
        }
    }
    if span[0] <= span[1] {
        return Ok(span);
    }
    let is_reversed = context.compare([range[1], range[0]], true, END_BITS, Reason::Order).is_ok();
    Err(Stuck::said(if is_reversed { EMPTY_RANGE } else { "the range holds no float of its format" }))
}

fn doubles_around(context: &mut Context, range: [Id; 2]) -> Found<Span> {
    if range.contains(&INFINITY) || range.contains(&MINUS_INFINITY) {
        return Err(Stuck::said(
            "a claim about roundings needs a bounded range, or one of floats, as in `f64[0, inf]`",
        ));
    }
    let [start, end] = [context.constant(range[0], END_BITS)?, context.constant(range[1], END_BITS)?];
    if start.lower() > end.upper() {
        return Err(Stuck::said(EMPTY_RANGE));
    }
    let first = number_of_exact(Format::F64, start.lower(), Round::Down);
    Ok([first, (number_of_exact(Format::F64, end.upper(), Round::Up) - 1).max(first)])
}
