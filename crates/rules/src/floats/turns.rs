//! Whole turns in the argument of a sine or a cosine.
//!
//! If `u` is a multiple of `2^q`, then `u/2^q` is an integer, as `n` is. So for any integers `j`, `k` and `l`, the sine
//! and the cosine of `u` are those of `u - 2 pi (j u/2^q + k n + l)`. Any would be sound, and these leave the least.

use super::layout::nearest;
use super::tape::{Slot, Tape};
use numcert_kernel::arithmetic::{Interval, elementary};
use numcert_kernel::fault::Checked;
use numcert_kernel::meter::{Paid, Precision};

/// No float has a coarser grid.
const MAX_GRID: i64 = 1024;
/// The precision of pi is a multiple of this, so that most pieces share it.
const PI_BITS: u32 = 512;

impl Tape {
    /// An angle near 0 with the same sine and cosine, for one that has this drift and no scale.
    pub(super) fn less_turns(&mut self, u: Slot, drift: &Interval) -> Checked<Slot> {
        let grid = self.values[u].layout.grid;
        // Whole turns for each unit of the grid cancel, and take as many bits with them.
        let lost = grid.and_then(|grid| u32::try_from(grid.min(MAX_GRID)).ok());
        let count = self.fine.finer(lost.unwrap_or(0)).count();
        let wide = &Precision::fixed(count.next_multiple_of(PI_BITS), self.fine.meter());
        let turn = self.pi.at(wide, elementary::pi)?.shifted(1);
        let mut rate = Interval::integer(1).div(&turn, wide)?;
        if let Some(grid) = grid.filter(|_| !drift.contains_zero()) {
            let wanted = Interval::integer(1).div(drift, wide)?.shifted(grid);
            let j = turns_for_each_unit(&rate.shifted(grid), &wanted, wide)?;
            rate = rate.sub(&j.shifted(-grid), wide)?;
        }
        let rate = self.constant(rate)?;
        let turns = self.mul(u, rate)?;
        let (_, in_one_period) = self.less_multiple(turns, &Interval::integer(1))?;
        let l = self.constant(Interval::point(nearest(self.range(in_one_period), wide)?))?;
        let (rest, turn) = (self.sub(in_one_period, l)?, self.constant(turn)?);
        self.mul(rest, turn)
    }
}

/// The integer that leaves, of `turns`, the nearest to `wanted` or to its negative: one turn for each period.
fn turns_for_each_unit(turns: &Interval, wanted: &Interval, bits: &Precision) -> Paid<Interval> {
    let with_miss = |target: Interval| {
        let whole = Interval::point(nearest(&target, bits)?);
        target.sub(&whole, bits).map(|miss| (whole, miss.magnitude()))
    };
    let (forwards, backwards) = (with_miss(turns.sub(wanted, bits)?)?, with_miss(turns.add(wanted, bits)?)?);
    Ok(if backwards.1 < forwards.1 { backwards.0 } else { forwards.0 })
}
