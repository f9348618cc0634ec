//! Intervals whose ends may be open or infinite.
//!
//! The promise is that of any interval: a result contains the true result for all operands in the given extents.

use numcert_kernel::arithmetic::{Dyadic, Interval, Round};
use numcert_kernel::fault::Reason;
use numcert_kernel::meter::{Meter, Paid, Precision};

pub const SIDES: [Round; 2] = [Round::Down, Round::Up];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Closed,
    Open,
    Infinite,
}

/// Where an edge is infinite, that end of `values` means nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    values: Interval,
    edges: [Edge; 2],
}

/// One end. The order of the fields makes the order of ends that of the line.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct End {
    /// -1 or 1 for an infinite end, whose other fields are 0.
    pub infinity: i8,
    pub at: Dyadic,
    /// 1 for an open lower end, which is just above `at`, and -1 for an open upper end.
    pub tilt: i8,
}

impl End {
    pub const ZERO: Self = Self { infinity: 0, at: Dyadic::ZERO, tilt: 0 };

    pub fn infinite(side: Round) -> Self {
        Self { infinity: if side == Round::Up { 1 } else { -1 }, ..Self::ZERO }
    }

    pub fn new(at: Dyadic, side: Round, is_open: bool) -> Self {
        let inward = if side == Round::Up { -1 } else { 1 };
        Self { infinity: 0, at, tilt: if is_open { inward } else { 0 } }
    }

    pub fn is_open(&self) -> bool {
        self.tilt != 0
    }

    fn is_at_zero(&self) -> bool {
        self.infinity == 0 && self.at.sign().is_eq()
    }

    fn is_negative(&self) -> bool {
        self.infinity < 0 || self.at.sign().is_lt()
    }

    fn edge(&self) -> Edge {
        match (self.infinity, self.tilt) {
            (0, 0) => Edge::Closed,
            (0, _) => Edge::Open,
            _ => Edge::Infinite,
        }
    }

    /// A corner of a product, as its end on this side. A product is 0 there only if a factor is.
    fn times(&self, other: &Self, side: Round, bits: &Precision) -> Paid<Self> {
        if self.is_at_zero() || other.is_at_zero() {
            return Ok(Self::new(Dyadic::ZERO, side, *self != Self::ZERO && *other != Self::ZERO));
        } else if self.infinity != 0 || other.infinity != 0 {
            return Ok(Self::infinite(SIDES[usize::from(self.is_negative() == other.is_negative())]));
        }
        Ok(Self::new(self.at.mul(&other.at, bits, side)?, side, self.is_open() || other.is_open()))
    }
}

impl From<Interval> for Extent {
    fn from(values: Interval) -> Self {
        Self { values, edges: [Edge::Closed; 2] }
    }
}

impl Extent {
    pub fn between(lower: End, upper: End) -> Self {
        let edges = [lower.edge(), upper.edge()];
        let values = match edges {
            [Edge::Infinite, _] => Interval::point(upper.at),
            [_, Edge::Infinite] => Interval::point(lower.at),
            _ => Interval::between(lower.at, upper.at),
        };
        Self { values, edges }
    }

    /// The extent whose ends `end` finds, each for its own side.
    pub fn from_ends<E>(end: impl Fn(Round) -> Result<End, E>) -> Result<Self, E> {
        Ok(Self::between(end(Round::Down)?, end(Round::Up)?))
    }

    pub fn end(&self, side: Round) -> End {
        match self.edges[usize::from(side == Round::Up)] {
            Edge::Infinite => End::infinite(side),
            edge => End::new(self.values.end(side).clone(), side, edge == Edge::Open),
        }
    }

    pub fn with_end(&self, side: Round, end: End) -> Self {
        if side == Round::Up { Self::between(self.end(!side), end) } else { Self::between(end, self.end(!side)) }
    }

    /// With both ends, if they are finite.
    pub fn closure(&self) -> Option<&Interval> {
        (!self.edges.contains(&Edge::Infinite)).then_some(&self.values)
    }

    /// The same, if it has both ends already.
    pub fn closed(&self) -> Option<&Interval> {
        (self.edges == [Edge::Closed; 2]).then_some(&self.values)
    }

    pub fn pay_for_reading(&self, meter: &Meter) -> Paid<()> {
        self.values.pay_for_reading(meter)
    }

    pub fn top(&self) -> i64 {
        self.values.top()
    }

    /// Whether all of it is at most 0, or below 0.
    pub fn is_below_zero(&self, strict: bool) -> bool {
        self.end(Round::Up) <= End::new(Dyadic::ZERO, Round::Up, strict)
    }

    /// Whether all of it is at least 0, or above 0.
    pub fn is_above_zero(&self, strict: bool) -> bool {
        self.end(Round::Down) >= End::new(Dyadic::ZERO, Round::Down, strict)
    }

    pub fn neg(&self) -> Self {
        Self { values: self.values.neg(), edges: [self.edges[1], self.edges[0]] }
    }

    pub fn add(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        let edges = [0, 1].map(|side| self.edges[side].max(other.edges[side]));
        Ok(Self { values: self.values.add(&other.values, bits)?, edges })
    }

    /// A product has its extremes at the corners, and reaches one only if it does so at a corner that is closed.
    pub fn mul(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        if let (Some(a), Some(b)) = (self.closed(), other.closed()) {
            return a.mul(b, bits).map(Self::from);
        }
        Self::from_ends(|side| {
            let mut extreme = End::infinite(!side);
            for (a, b) in SIDES.into_iter().flat_map(|a| SIDES.map(|b| (a, b))) {
                let corner = self.end(a).times(&other.end(b), side, bits)?;
                extreme = if side == Round::Up { extreme.max(corner) } else { extreme.min(corner) };
            }
            Ok(extreme)
        })
    }

    /// Tested: the divisor does not contain 0.
    pub fn div(&self, other: &Self, bits: &Precision) -> Paid<Self> {
        if let (Some(a), Some(b)) = (self.closed(), other.closed()) {
            return a.div(b, bits).map(Self::from);
        } else if !other.is_above_zero(true) {
            return if other.is_below_zero(true) {
                self.neg().div(&other.neg(), bits)
            } else {
                Err(Reason::ZeroDenominator)
            };
        }
        let inverse = Self::from_ends(|side| match other.end(!side) {
            end if end.infinity != 0 => Ok::<_, Reason>(End::new(Dyadic::ZERO, side, true)),
            end if end.is_at_zero() => Ok(End::infinite(side)),
            end => Ok(End::new(Dyadic::ONE.div(&end.at, bits, side)?, side, end.is_open())),
        })?;
        self.mul(&inverse, bits)
    }

    pub fn max(&self, other: &Self) -> Self {
        let [lower, upper] = SIDES.map(|side| self.end(side).max(other.end(side)));
        Self::between(lower, upper)
    }

    pub fn abs(&self) -> Self {
        self.max(&self.neg()).max(&Interval::integer(0).into())
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self::between(self.end(Round::Down).min(other.end(Round::Down)), self.end(Round::Up).max(other.end(Round::Up)))
    }

    /// The common part of two extents that contain the same values.
    pub fn meet(&self, other: &Self) -> Self {
        Self::between(self.end(Round::Down).max(other.end(Round::Down)), self.end(Round::Up).min(other.end(Round::Up)))
    }
}
