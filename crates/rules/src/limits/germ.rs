//! Scales and germs. Write `L` for `-log X`.

use numcert_kernel::arithmetic::Rational;
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{Paid, Shared};
use numcert_kernel::term::{Id, ONE, Terms};

const MAX_SCALE_BITS: u64 = 256;
pub const HIGH_ORDER: Reason = Reason::Limit("the order of a zero");

/// What is claimed at `X = 0` itself. All but the last are *closed*, and all but the first are *one-sided*.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    /// `X` takes both signs, and the term is defined at 0.
    TwoSided,
    /// `X >= 0`, and the term is defined at 0, which has more of the range on its other side.
    Interior,
    /// `X >= 0`, and the term is defined at 0, where the range ends.
    End,
    /// `X > 0`, and nothing is claimed at 0.
    Open,
}

/// How much the steps that make an unknown keep of what it stands for. Neither is always the better.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Coarse,
    Fine,
}

/// On which sides of 0 the steps that made a germ would hold. Of two, the greater is the weaker.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sides {
    Both,
    /// Some step used that `X >= 0`, so the other side of the point may look different.
    One,
}

/// `X^power L^logs exp(exponent)`, which is positive for `X > 0`. Only an open anchor has the last two factors, and
/// only a one-sided anchor has a fractional power.
#[derive(Clone, PartialEq)]
pub struct Scale {
    pub power: Rational,
    pub logs: Rational,
    pub exponent: Option<Shared<Germ>>,
}

impl Scale {
    pub fn one() -> Self {
        Self::power_of_x(0.into())
    }

    pub fn power_of_x(power: Rational) -> Self {
        Self { power, logs: 0.into(), exponent: None }
    }

    /// Whether it is a whole power of `X`.
    pub fn is_power(&self) -> bool {
        self.power.to_integer::<i64>().is_some() && self.logs.is_zero() && self.exponent.is_none()
    }

    pub fn is_one(&self) -> bool {
        self.is_power() && self.power.is_zero()
    }

    /// A step that takes this scale out of a root, a power or a `max` uses that it is positive, unless it is 1.
    pub fn positive_on(&self) -> Sides {
        if self.is_one() { Sides::Both } else { Sides::One }
    }

    /// How many exponentials it has inside one another.
    pub fn height(&self) -> usize {
        self.exponent.as_ref().map_or(0, |exponent| 1 + exponent.scale.height())
    }

    pub fn require_short(&self) -> Checked<()> {
        require(self.power.size() + self.logs.size() <= MAX_SCALE_BITS, HIGH_ORDER)
    }

    /// `self^r`
    pub fn raised(&self, r: &Rational, terms: &mut Terms) -> Paid<Self> {
        let mut exponent = None;
        if let Some(w) = &self.exponent {
            let regular = terms.scale(r.clone(), w.regular)?;
            exponent = Some(Shared::new(w.with_regular(regular), terms.meter())?);
        }
        let power = self.power.mul(r, terms.meter())?;
        let logs = self.logs.mul(r, terms.meter())?;
        Ok(Self { power, logs, exponent })
    }

    pub fn inverse(&self, terms: &mut Terms) -> Paid<Self> {
        self.raised(&(-1).into(), terms)
    }
}

/// `scale * regular`
#[derive(Clone, PartialEq)]
pub struct Germ {
    pub scale: Scale,
    pub regular: Id,
    pub sides: Sides,
}

impl Germ {
    pub fn new(scale: Scale, regular: Id) -> Self {
        Self { scale, regular, sides: Sides::Both }
    }

    pub fn with_regular(&self, regular: Id) -> Self {
        Self { regular, ..self.clone() }
    }

    /// The same germ, which also rests on steps that hold on these sides.
    pub fn relying_on(self, sides: Sides) -> Self {
        Self { sides: self.sides.max(sides), ..self }
    }
}

impl From<Id> for Germ {
    fn from(regular: Id) -> Self {
        Self::new(Scale::one(), regular)
    }
}

impl From<Scale> for Germ {
    fn from(scale: Scale) -> Self {
        Self::new(scale, ONE)
    }
}
