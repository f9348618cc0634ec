//! The values of functions at points. Boxes that are near each other share their ends, so the latest are kept.

use core::cell::RefCell;
use numcert_kernel::arithmetic::{Dyadic, Interval, elementary};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{Precision, Table};
use numcert_kernel::term::{Unary, unary_range};

/// When there are this many, all are forgotten.
const MOST: usize = 2048;

/// A function, and the mantissa and the exponent of a point.
type Key = (Unary, i64, i64);

pub struct Images {
    pub bits: Precision,
    known: RefCell<Table<Key, Interval>>,
}

/// A long point has none.
fn key(op: Unary, point: &Dyadic) -> Option<Key> {
    Some((op, point.mantissa().to_i64()?, point.exponent()))
}

impl Images {
    pub fn new(bits: &Precision) -> Self {
        Self { bits: bits.clone(), known: RefCell::new(Table::new(bits.meter())) }
    }

    /// Tested: the point is in the domain.
    pub fn at(&self, op: Unary, point: &Dyadic) -> Checked<Interval> {
        if let Some(known) = key(op, point).and_then(|key| self.known.borrow().get(&key).cloned()) {
            return Ok(known);
        }
        let exactly = &Interval::point(point.clone());
        if !matches!(op, Unary::Cos | Unary::Sin) {
            return self.kept(op, point, unary_range(op, exactly, &self.bits)?);
        }
        let [cos, sin] = elementary::circle(exactly, &self.bits)?;
        let (cos, sin) = (self.kept(Unary::Cos, point, cos)?, self.kept(Unary::Sin, point, sin)?);
        Ok(if op == Unary::Cos { cos } else { sin })
    }

    fn kept(&self, op: Unary, point: &Dyadic, value: Interval) -> Checked<Interval> {
        let mut known = self.known.borrow_mut();
        if known.key_count() == MOST {
            *known = Table::new(self.bits.meter());
        }
        if let Some(key) = key(op, point) {
            known.insert(key, value.clone())?;
        }
        Ok(value)
    }
}
