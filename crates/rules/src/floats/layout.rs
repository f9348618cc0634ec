//! The bits that a value can have.

use numcert_kernel::arithmetic::{Dyadic, Interval, MAX_EXPONENT};
use numcert_kernel::meter::{Paid, Precision};

/// `None` says nothing.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// The value is a multiple of `2^grid`.
    pub grid: Option<i64>,
    /// The value is a power of two times an integer of size at most `2^digits`.
    pub digits: Option<i64>,
}

/// The least `k` with `|value| <= 2^k`.
pub fn ceiling_exponent(value: &Dyadic) -> i64 {
    let is_power_of_two = value.grid() == value.top() - 1;
    value.top() - i64::from(is_power_of_two)
}

/// The least `k` with `|value| <= 2^k` throughout.
pub fn reach(range: &Interval) -> i64 {
    ceiling_exponent(range.lower()).max(ceiling_exponent(range.upper()))
}

/// The greatest `k` with `|value| >= 2^(k-1)` throughout, if there is one.
pub fn least_top(range: &Interval) -> Option<i64> {
    (!range.contains_zero()).then(|| range.lower().top().min(range.upper().top()))
}

/// An integer near the upper end.
pub fn nearest(range: &Interval, bits: &Precision) -> Paid<Dyadic> {
    range.add(&Interval::integer(1).shifted(-1), bits)?.upper().floor(bits.meter())
}

impl Layout {
    pub const INTEGER: Self = Self { grid: Some(0), digits: None };

    pub fn of_sum(self, other: Self) -> Self {
        Self { grid: self.grid.min(other.grid), digits: None }
    }

    pub fn of_product(self, other: Self) -> Self {
        let sum = |a: Option<i64>, b: Option<i64>| Some(a? + b?);
        Self { grid: sum(self.grid, other.grid), digits: sum(self.digits, other.digits) }
    }

    /// All that follows for a value in this range.
    ///
    /// A multiple of `2^q` of size at most `2^k` has `k - q` digits. A value with `d >= 1` digits, of size at least
    /// `2^(k-1)`, is a multiple of `2^(k-d)`.
    pub fn within(self, range: &Interval) -> Self {
        let of_point = range.as_point().map(|value| value.grid().min(MAX_EXPONENT));
        let of_digits = self.digits.zip(least_top(range)).map(|(digits, top)| top - digits.max(1));
        let grid = self.grid.max(of_point).max(of_digits).filter(|grid| *grid >= -MAX_EXPONENT);
        let grid = grid.map(|grid| grid.min(MAX_EXPONENT));
        let of_grid = grid.map(|grid| (reach(range) - grid).max(0));
        let digits = self.digits.into_iter().chain(of_grid).min().filter(|digits| *digits <= MAX_EXPONENT);
        Self { grid, digits }
    }
}
