//! Floats by number, and the cells of a block.
//!
//! The floats of a format are numbered in order, with the number 0 for 0. For a real variable, a number stands for the
//! interval from that double to the next.

use super::layout::least_top;
use super::remainders::least_fraction;
use numcert_cert_format::evidence::Repeat;
use numcert_kernel::arithmetic::{Dyadic, Format, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{Meter, Paid, Precision};

/// A period is cut into `2^FRACTION_BITS` equal parts.
pub const FRACTION_BITS: i64 = 62;
const MAX_REPEATS: i64 = 1 << 53;
const BITS: u32 = 256;

/// The number of the greatest float.
pub fn greatest_number(format: Format) -> i64 {
    ((2 * format.limit() - 1) << (format.digits() - 1)) - 1
}

/// The float with this number. Past the greatest it goes on as if there were no overflow.
pub fn float(format: Format, number: i64) -> Dyadic {
    let binade = 1 << (format.digits() - 1);
    let doublings = ((number / binade).abs() - 1).max(0);
    let mantissa = number - number.signum() * doublings * binade;
    Dyadic::new(mantissa.into(), format.least() + doublings)
}

/// The values `x = 2^(scale n) (y + period n)`, for `y` in `ends` and the integers `n` from 0 to `repeats`.
#[derive(Clone)]
pub struct Cell {
    pub ends: Interval,
    /// Only the values with `y + period n` in here count.
    pub block: Interval,
    pub scale: i64,
    pub period: Dyadic,
    pub repeats: i64,
    /// If only the floats among them count.
    pub format: Option<Format>,
}

impl Cell {
    /// With its ends moved in as far as loses no float, or `None` if it has no float. That is only done with a period,
    /// and within one binade. There each float is a multiple of one unit.
    pub fn narrowed(mut self, meter: &Meter) -> Paid<Option<Self>> {
        let (top, bits) = (self.block.top(), &Precision::fixed(BITS, meter));
        let applies = self.period.sign().is_gt() && least_top(&self.block) == Some(top);
        let Some(unit) = self.format.filter(|_| applies).map(|format| format.unit(top)) else { return Ok(Some(self)) };
        let [low, high, period] = [self.ends.lower(), self.ends.upper(), &self.period].map(|size| size.shifted(-unit));
        let up = least_fraction([&low.neg(), &period.neg()], self.repeats, bits)?;
        let down = least_fraction([&high, &period], self.repeats, bits)?;
        let (low, high) = (Interval::point(low).add(&up, bits)?, Interval::point(high).sub(&down, bits)?);
        self.ends = Interval::between(low.lower().clone(), high.upper().clone()).shifted(unit);
        Ok((low.lower() <= high.upper()).then_some(self))
    }
}

/// The cells that hold a block. They are named by runs of indices.
#[derive(Clone)]
pub struct Frame {
    /// The first and the last.
    pub indices: [i64; 2],
    /// The whole block, and how it repeats.
    whole: Cell,
}

impl Frame {
    /// For the numbers from `first` to `last`. Tested: they are numbers of floats, and in order.
    pub fn new(format: Option<Format>, [first, last]: [i64; 2], repeat: &Repeat, meter: &Meter) -> Checked<Self> {
        let numbering = format.unwrap_or(Format::F64);
        let greatest = greatest_number(numbering);
        require(-greatest <= first && first <= last && last <= greatest, Reason::Order)?;
        let ends = numbered(format, [first, last]);
        let mut whole = Cell { block: ends.clone(), ends, scale: 0, period: Dyadic::ZERO, repeats: 0, format };
        let indices = match repeat {
            Repeat::Never => [first, last],
            // Among normal floats of one sign, going a binade further on doubles a positive one and halves a negative.
            Repeat::Binades => {
                let binade = 1 << (numbering.digits() - 1);
                require(first >= binade || last < -binade, Reason::NotPeriodic)?;
                whole.scale = first.signum();
                whole.repeats = (last - first) / binade;
                [first, first + (last - first).min(binade - 1)]
            }
            Repeat::Every(period) => {
                let bits = &Precision::fixed(BITS, meter);
                whole.period = Dyadic::read(period, meter)?;
                require(whole.period.sign().is_gt(), Reason::NotPositive)?;
                let width = whole.ends.sub(&whole.ends, bits)?;
                let periods = width.div(&Interval::point(whole.period.clone()), bits)?;
                let repeats = periods.upper().short_floor(meter)?.filter(|&count| count <= MAX_REPEATS);
                whole.repeats = repeats.ok_or(Reason::Limit("the periods of a block"))?;
                [0, (1 << FRACTION_BITS) - 1]
            }
        };
        Ok(Self { indices, whole })
    }

    /// For indices of this frame. With a period, index `i` is the part `i` of the first period of the block.
    pub fn cell(&self, [first, last]: [i64; 2], meter: &Meter) -> Paid<Cell> {
        let mut ends = numbered(self.whole.format, [first, last]);
        if self.whole.period.sign().is_gt() {
            let bits = &Precision::fixed(BITS, meter);
            let parts = Interval::between(first.into(), (last + 1).into()).shifted(-FRACTION_BITS);
            let offsets = parts.mul(&Interval::point(self.whole.period.clone()), bits)?;
            ends = offsets.add(&Interval::point(self.whole.ends.lower().clone()), bits)?;
        }
        Ok(Cell { ends, ..self.whole.clone() })
    }
}

/// All that the numbers from `first` to `last` stand for.
fn numbered(format: Option<Format>, [first, last]: [i64; 2]) -> Interval {
    match format {
        Some(format) => Interval::between(float(format, first), float(format, last)),
        None => Interval::between(float(Format::F64, first), float(Format::F64, last + 1)),
    }
}
