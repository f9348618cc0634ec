//! Typed changes to evidence, so that the result still decodes and reaches the rules.

use super::parts::{Part, walk};
use crate::support::forge::{BITS, plain, witness};
use crate::support::random::Random;
use numcert_cert_format::evidence::*;
use std::any::{Any, TypeId};
use std::collections::{BTreeMap, HashMap};

/// The parts of good proofs, by type, to be spliced into others.
#[derive(Default)]
pub struct Donors(HashMap<TypeId, Vec<Box<dyn Any>>>);

impl Donors {
    pub fn take_from(&mut self, proof: &Proof) {
        walk("", &mut proof.clone(), &mut |_, part| self.0.entry(type_of(part)).or_default().push(part.copy()));
    }

    fn any(&self, kind: TypeId, random: &mut Random) -> &dyn Any {
        let parts = &self.0[&kind];
        parts[index(parts, random)].as_ref()
    }

    fn pick<T: Any + Clone>(&self, random: &mut Random) -> T {
        self.any(TypeId::of::<T>(), random).downcast_ref::<T>().unwrap().clone()
    }
}

fn type_of(part: &dyn Any) -> TypeId {
    part.type_id()
}

pub fn index<T>(list: &[T], random: &mut Random) -> usize {
    random.between(0, list.len() as i64 - 1) as usize
}

/// Changes one part. Its field is chosen first, or coefficients would draw nearly every change.
pub fn mutate(proof: &mut Proof, donors: &Donors, random: &mut Random) {
    let (mut places, mut count) = (BTreeMap::<_, Vec<usize>>::new(), 0);
    walk("Proof", proof, &mut |field, _| {
        count += 1;
        places.entry(field).or_default().push(count);
    });
    let field = random.pick(&places.keys().copied().collect::<Vec<_>>());
    let (chosen, mut count) = (random.pick(&places[field]), 0);
    walk("Proof", proof, &mut |_, part| {
        count += 1;
        if count == chosen && random.one_in(6) {
            part.replace_with(donors.any(type_of(part), random));
        } else if count == chosen {
            part.mutate(donors, random);
        }
    });
}

/// Leaves the piece at this place of each list with no hints.
pub fn blank_hints(proof: &mut Proof, place: usize) {
    walk("Proof", proof, &mut |_, part| {
        let pieces = (part as &mut dyn Any).downcast_mut::<Vec<Piece>>();
        if let Some(piece) = pieces.and_then(|pieces| pieces.get_mut(place)) {
            piece.hints.clear();
        }
    });
}

pub trait Mutate {
    fn mutate(&mut self, donors: &Donors, random: &mut Random);
}

impl<T: Mutate> Mutate for Box<T> {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        T::mutate(self, donors, random);
    }
}

impl Mutate for bool {
    fn mutate(&mut self, _: &Donors, _: &mut Random) {
        *self = !*self;
    }
}

/// A precision, an index or a power.
impl Mutate for u32 {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        let (near, precision) = (self.wrapping_add_signed(random.pick(&[-1, 1])), random.precision());
        let extreme = random.pick(&[0, 0, 1 << 16, 1 << 25, 1 << 31, u32::MAX]);
        *self = random.pick(&[near, near, precision, precision, *self / 2, self.wrapping_mul(2), extreme]);
    }
}

/// An exponent of two.
impl Mutate for i64 {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        let extreme = random.pick(&[1000, 1 << 31, 1 << 40, 1 << 62, i64::MAX]);
        let step = random.pick(&[1, 1, 1, 2, 8, 40, *self, extreme]);
        *self = if random.one_in(2) { self.saturating_add(step) } else { self.saturating_sub(step) };
    }
}

fn from_bytes(bytes: &[u8]) -> rug::Integer {
    let unsigned = rug::Integer::from_digits(bytes, rug::integer::Order::Lsf);
    if bytes.is_empty() { unsigned } else { unsigned.keep_signed_bits(8 * bytes.len() as u32) }
}

fn to_bytes(value: rug::Integer) -> Integer {
    (0..value.signed_bits().div_ceil(8)).map(|place| (value.clone() >> (8 * place)).to_u8_wrapping()).collect()
}

impl Mutate for Integer {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        let value = from_bytes(self);
        let unit = rug::Integer::from(random.pick(&[-1, 1]));
        *self = to_bytes(match random.between(0, 7) {
            0 => rug::Integer::ZERO,
            1 => -value,
            2 => value * random.pick(&[2, 3, 1 << 20]),
            3 => value / 2,
            4 => value + unit,
            _ => (unit << random.between(0, value.significant_bits().into()) as u32) + value,
        });
    }
}

const FORMULAS: [&str; 14] = [
    "0",
    "1",
    "-1",
    "1/2",
    "pi",
    "pi/2",
    "sqrt(2)",
    "inf",
    "-inf",
    "x",
    "1/0",
    "0*log(-1)",
    "integral(t, t, 0, 1)",
    "",
];

/// A formula or a decimal bound.
impl Mutate for String {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        let digits: Vec<_> = self.match_indices(|c: char| c.is_ascii_digit()).map(|(place, _)| place).collect();
        match random.between(0, 3) {
            0 => *self = random.pick(&FORMULAS).into(),
            1 | 2 if !digits.is_empty() => {
                let place = random.pick(&digits);
                self.replace_range(place..=place, &random.between(0, 9).to_string());
            }
            _ => *self = random.pick(&["-#", "#1", "#e-1", "# + 2^-70", "# - 2^-70", "2*(#)"]).replace('#', self),
        }
    }
}

impl<T: Part + Clone> Mutate for Vec<T> {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        if self.is_empty() {
            return self.push(donors.pick(random));
        }
        let (first, second) = (index(self, random), index(self, random));
        match random.between(0, 7) {
            0 | 1 => drop(self.remove(first)),
            2 => self.truncate(first),
            3 => self.insert(first, self[second].clone()),
            4 => self.swap(first, second),
            5 => self.reverse(),
            6 => self[first] = self[second].clone(),
            _ => self.insert(first + usize::from(random.one_in(2)), donors.pick(random)),
        }
    }
}

impl<T: Part + Clone> Mutate for Option<T> {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        *self = self.is_none().then(|| donors.pick(random));
    }
}

impl Mutate for Side {
    fn mutate(&mut self, _: &Donors, _: &mut Random) {
        *self = if *self == Self::Left { Self::Right } else { Self::Left };
    }
}

impl Mutate for Through {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        let factor = random.between(0, 2) as u32;
        *self = random.pick(&[Self::Itself, Self::Sine(factor), Self::Exponential(factor)]);
    }
}

impl Mutate for Care {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        *self = random.pick(&[Self::Plain, Self::Sharpened, Self::Correlated, Self::Thorough]);
    }
}

impl Mutate for Law {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        *self = random.pick(&[Self::Error, Self::Leading, Self::Other, Self::FirstRest, Self::SecondRest]);
    }
}

impl Mutate for Slope {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        *self = random.pick(&[Self::Plain, Self::Steep, Self::Linear]);
    }
}

impl Mutate for Node {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        let any = donors.pick(random);
        *self = random.pick(&[Self::Plain, Self::Linear, Self::Quadratic, Self::Exact { bits: BITS }, any]);
    }
}

impl Mutate for Reduction {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        *self = donors.pick(random);
    }
}

impl Mutate for Repeat {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        let every = Self::Every(donors.pick(random));
        *self = random.pick(&[Self::Never, Self::Binades, every]);
    }
}

impl Mutate for Method {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        *self = random.pick(&[Self::Intervals, Self::Exact, Self::Limit, Self::OneSided]);
    }
}

fn any_point(random: &mut Random) -> Point {
    let binary =
        Point::Binary(Number { mantissa: to_bytes(random.between(-40, 40).into()), exponent: random.between(-5, 0) });
    let formula = Point::Formula(random.pick(&FORMULAS).into());
    random.pick(&[Point::Start, Point::End, binary.clone(), binary, formula])
}

impl Mutate for Point {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        *self = any_point(random);
    }
}

impl Mutate for Chart {
    fn mutate(&mut self, _: &Donors, random: &mut Random) {
        let from = Self::From { side: random.pick(&[Side::Left, Side::Right]), power: random.between(1, 4) as u32 };
        let around = Self::Around(any_point(random));
        let fine = Self::Fine { side: random.pick(&[Side::Left, Side::Right]) };
        *self = random.pick(&[Self::Plain, around, from, fine]);
    }
}

impl Mutate for Hint {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        *self = match self.clone() {
            _ if random.one_in(2) => Self::None,
            Self::None => donors.pick(random),
            Self::Guess(squares) => Self::Floor(Floor { rising_from: None, squares }),
            Self::Pair(cosine, sine) => Self::Pair(sine, cosine),
            Self::Floor(floor) => Self::Greater(donors.pick(random), floor),
            Self::Greater(_, floor) => Self::Floor(floor),
        };
    }
}

impl Mutate for Cell {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        let split = Self::Split { variable: random.between(0, 1) as u32, at: donors.pick(random) };
        let combination = Self::Combination(vec![donors.pick(random), donors.pick(random)]);
        *self = random.pick(&[Self::Empty, Self::Home, split, combination]);
    }
}

impl Mutate for Constant {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        *self = match self.clone() {
            _ if random.one_in(3) => Self::Unused,
            Self::Maximum { pieces, .. } => Self::Integral { reversed: false, pieces },
            Self::Integral { pieces, .. } => Self::Maximum { witness: donors.pick(random), pieces },
            Self::Solve { ball, .. } => Self::Solve { ball, cells: vec![Cell::Home] },
            Self::Ode { backward, forward } => Self::Ode { backward: forward, forward: backward },
            Self::Supremum { partition, .. } => Self::Piecewise { reversed: false, partition },
            Self::Piecewise { partition, .. } => Self::Supremum { witness: donors.pick(random), partition },
            Self::Zeros(zeros) if random.one_in(2) => Self::Factored(zeros),
            Self::Unused
            | Self::Zeros(_)
            | Self::Factored(_)
            | Self::ByParts { .. }
            | Self::Capped { .. }
            | Self::BoxMaximum { .. }
            | Self::Quadrature(_)
            | Self::Plan(_) => donors.pick(random),
        };
    }
}

/// The opposite verdict, from the same constants.
impl Mutate for Conclusion {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        *self = match self.clone() {
            Self::Enclosed { lower, upper, bits } => Self::Enclosed { lower: upper, upper: lower, bits },
            Self::Holds(_) => {
                let ends = random.pick(&[&[][..], &["start"], &["end"], &["0"], &["start", "end"]]);
                Self::Fails { inequality: random.between(0, 1) as u32, witness: witness(ends, donors.pick(random)) }
            }
            Self::Fails { .. } => Self::Holds(vec![Argument::Values { bits: BITS }]),
        };
    }
}

impl Mutate for Argument {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        let identities = Self::Identities { bits: BITS, bounds: Vec::new(), steps: donors.pick(random) };
        *self = random.pick(&[Self::Values { bits: BITS }, Self::Cover(vec![plain("end")]), identities]);
    }
}

impl Mutate for Step {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        *self = match self {
            Self::Split(_) => Self::Identity(donors.pick(random)),
            Self::Identity(_) => Self::Split(donors.pick(random)),
        };
    }
}

fn mutate_a_field(part: &mut dyn Part, donors: &Donors, random: &mut Random) {
    let mut fields = part.fields();
    let chosen = index(&fields, random);
    fields[chosen].1.mutate(donors, random);
}

macro_rules! by_a_field {
    ($($kind:ty),*) => {$(
        impl Mutate for $kind {
            fn mutate(&mut self, donors: &Donors, random: &mut Random) {
                mutate_a_field(self, donors, random);
            }
        }
    )*};
}

by_a_field!(Proof, Witness, Piece, Floor, Polynomial, Summand, Zeros, Ball, Stride, Number);
by_a_field!(FloatCover, Block, FloatPiece, Pass, FloatTree, Numbers, FloatNode, Exactness);
by_a_field!(Tree, Peak);
by_a_field!(Partition, Stretch, Choice);
by_a_field!(Mixed, Identity, Rewrite, ClosedForm, Antiderivative, Limit, Portion, Quadrature, Plan);

impl<T: Part + Clone> Mutate for [T; 2] {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        mutate_a_field(self, donors, random);
    }
}

impl<A: Part + Clone, B: Part + Clone> Mutate for (A, B) {
    fn mutate(&mut self, donors: &Donors, random: &mut Random) {
        mutate_a_field(self, donors, random);
    }
}
