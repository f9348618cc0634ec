//! Evidence as a tree of parts. Every pattern is exhaustive, so a new field or variant cannot be left out.

use super::mutation::Mutate;
use numcert_cert_format::evidence::*;
use std::any::Any;

pub type Fields<'a> = Vec<(&'static str, &'a mut dyn Part)>;

pub trait Part: Any + Mutate + Copyable {
    fn fields(&mut self) -> Fields<'_> {
        Vec::new()
    }
}

pub trait Copyable {
    fn copy(&self) -> Box<dyn Any>;
    /// The donor must have the same type.
    fn replace_with(&mut self, donor: &dyn Any);
}

impl<T: Any + Clone> Copyable for T {
    fn copy(&self) -> Box<dyn Any> {
        Box::new(self.clone())
    }

    fn replace_with(&mut self, donor: &dyn Any) {
        self.clone_from(donor.downcast_ref().unwrap());
    }
}

/// Visits a part and then all that it holds, each with the name of the nearest field.
pub fn walk(name: &'static str, part: &mut dyn Part, visit: &mut impl FnMut(&'static str, &mut dyn Part)) {
    visit(name, part);
    for (field, inner) in part.fields() {
        walk(if field.is_empty() { name } else { field }, inner, visit);
    }
}

macro_rules! parts {
    ($($kind:ty { $($pattern:pat => [$($field:ident),*]),* })*) => {$(
        impl Part for $kind {
            fn fields(&mut self) -> Fields<'_> {
                match self {
                    $($pattern => vec![$((concat!(stringify!($kind), ".", stringify!($field)), $field)),*]),*
                }
            }
        }
    )*};
}

impl<T: Part + Clone> Part for Box<T> {
    fn fields(&mut self) -> Fields<'_> {
        vec![("", &mut **self)]
    }
}

parts! {
    Proof { Self { constants, conclusion } => [constants, conclusion] }
    Quadrature { Self { span, pieces, approach, is_after } => [span, pieces, approach, is_after] }
    Plan { Self { fewest_terms, slow_terms, cuts } => [fewest_terms, slow_terms, cuts] }
    Constant {
        Self::Unused => [],
        Self::Plan(plan) => [plan],
        Self::Quadrature(quadrature) => [quadrature],
        Self::Maximum { witness, pieces } => [witness, pieces],
        Self::Integral { reversed, pieces } => [reversed, pieces],
        Self::Zeros(zeros) | Self::Factored(zeros) => [zeros],
        Self::Solve { ball, cells } => [ball, cells],
        Self::Ode { backward, forward } => [backward, forward],
        Self::Supremum { witness, partition } => [witness, partition],
        Self::Piecewise { reversed, partition } => [reversed, partition],
        Self::ByParts { reversed, parts } => [reversed, parts],
        Self::Capped { witness, ceiling, partition } => [witness, ceiling, partition],
        Self::BoxMaximum { witness, ceiling, tree } => [witness, ceiling, tree]
    }
    Conclusion {
        Self::Enclosed { lower, upper, bits } => [lower, upper, bits],
        Self::Holds(arguments) => [arguments],
        Self::Fails { inequality, witness } => [inequality, witness]
    }
    Argument {
        Self::Values { bits } => [bits],
        Self::Cover(pieces) => [pieces],
        Self::Identities { bits, bounds, steps } => [bits, bounds, steps],
        Self::Cases { partition, alternatives } => [partition, alternatives],
        Self::Laws { closed_forms, identity, cover } => [closed_forms, identity, cover],
        Self::Floats(cover) => [cover],
        Self::FloatBoxes(tree) => [tree],
        Self::Boxes(tree) => [tree],
        Self::Reduce(reduction) => [reduction]
    }
    FloatCover { Self { first, bits, blocks } => [first, bits, blocks] }
    Block { Self { last, repeat, pieces } => [last, repeat, pieces] }
    Repeat { Self::Never | Self::Binades => [], Self::Every(period) => [period] }
    FloatPiece { Self { last, pass } => [last, pass] }
    Pass { Self { bits, alternative, forks, care } => [bits, alternative, forks, care] }
    FloatTree {
        Self { spans, bits, exact, modelled, meanings, nodes } => [spans, bits, exact, modelled, meanings, nodes]
    }
    Numbers { Self { first, last } => [first, last] }
    FloatNode { Self::Split { variable, last } => [variable, last], Self::Leaf(pass) => [pass] }
    Exactness { Self { rounding, sum, swapped, law } => [rounding, sum, swapped, law] }
    Tree { Self { bits, nodes } => [bits, nodes] }
    Node {
        Self::Halve(variable) => [variable],
        Self::Split { variable, at, owner } => [variable, at, owner],
        Self::Aim(weights) => [weights],
        Self::Face { variable, side, slope } => [variable, side, slope],
        Self::Climb { variable, side, steep } => [variable, side, steep],
        Self::Plain | Self::Linear | Self::Quadratic | Self::Handed => [],
        Self::Concave(peak) => [peak],
        Self::Exact { bits } => [bits]
    }
    Peak { Self { centre, bits, excuse } => [centre, bits, excuse] }
    Reduction {
        Self::Keep(kept) => [kept],
        Self::Solve { variable, equation } => [variable, equation],
        Self::Kink | Self::Peel => [],
        Self::Name(count) => [count],
        Self::Confine { variable, side, end } => [variable, side, end]
    }
    Mixed { Self { pieces, rewritten } => [pieces, rewritten] }
    Identity { Self { through, rewrites, defined, bits } => [through, rewrites, defined, bits] }
    Through { Self::Itself => [], Self::Sine(factor) | Self::Exponential(factor) => [factor] }
    Rewrite { Self { law, target, arguments } => [law, target, arguments] }
    ClosedForm {
        Self::Root { binder, value, bits } => [binder, value, bits],
        Self::Integral { binder, reversed, antiderivative } => [binder, reversed, antiderivative]
    }
    Antiderivative { Self { function, rest, identity, limits } => [function, rest, identity, limits] }
    Limit { Self { value, from, order, pieces } => [value, from, order, pieces] }
    Portion { Self { end, antiderivative, pieces } => [end, antiderivative, pieces] }
    Partition { Self { period, stretches, reaches_the_ends, points } => [period, stretches, reaches_the_ends, points] }
    Stretch { Self { end, kinks, choices, pieces } => [end, kinks, choices, pieces] }
    Choice { Self { value, covers } => [value, covers] }
    Witness { Self { points, method, bits } => [points, method, bits] }
    Point {
        Self::Start | Self::End => [],
        Self::Binary(number) => [number],
        Self::Formula(formula) => [formula]
    }
    Piece { Self { end, chart, bits, hints } => [end, chart, bits, hints] }
    Chart { Self::Plain => [], Self::Around(centre) => [centre], Self::From { side, power } => [side, power], Self::Fine { side } => [side] }
    Hint {
        Self::None => [],
        Self::Guess(guess) => [guess],
        Self::Pair(cosine, sine) => [cosine, sine],
        Self::Floor(floor) => [floor],
        Self::Greater(side, lead) => [side, lead]
    }
    Floor { Self { rising_from, squares } => [rising_from, squares] }
    Polynomial { Self { exponent, coefficients } => [exponent, coefficients] }
    Step { Self::Split(split) => [split], Self::Identity(summands) => [summands] }
    Summand { Self { weight, constraints, squared } => [weight, constraints, squared] }
    Zeros { Self { factors, pieces, monotonic, ball, bits } => [factors, pieces, monotonic, ball, bits] }
    Ball { Self { centre, radii, inverse, bits } => [centre, radii, inverse, bits] }
    Cell {
        Self::Split { variable, at } => [variable, at],
        Self::Combination(weights) => [weights],
        Self::Empty | Self::Home => []
    }
    Stride {
        Self { end, centre, solution, radii, frame, inverse, bits, hints } =>
            [end, centre, solution, radii, frame, inverse, bits, hints]
    }
    Number { Self { mantissa, exponent } => [mantissa, exponent] }
}

impl Part for Care {}
impl Part for Law {}
impl Part for Slope {}
impl Part for Method {}
impl Part for Side {}
impl Part for Integer {}
impl Part for String {}
impl Part for bool {}
impl Part for u32 {}
impl Part for i64 {}

fn unnamed<'a, T: Part>(items: impl IntoIterator<Item = &'a mut T>) -> Fields<'a> {
    items.into_iter().map(|item| ("", item as &mut dyn Part)).collect()
}

impl<T: Part + Clone> Part for Vec<T> {
    fn fields(&mut self) -> Fields<'_> {
        unnamed(self)
    }
}

impl<T: Part + Clone> Part for Option<T> {
    fn fields(&mut self) -> Fields<'_> {
        unnamed(self)
    }
}

impl<T: Part + Clone> Part for [T; 2] {
    fn fields(&mut self) -> Fields<'_> {
        unnamed(self)
    }
}

impl<A: Part + Clone, B: Part + Clone> Part for (A, B) {
    fn fields(&mut self) -> Fields<'_> {
        vec![("", &mut self.0), ("", &mut self.1)]
    }
}
