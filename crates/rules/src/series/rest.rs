//! The sum of an expansion over all of its indices. It converges uniformly in the arguments of the sum.

use super::fraction::Fraction;
use super::powers::{Far, Outer, Powers};
use super::quantity::{NOUGHT, Quantity, UNIT};
use super::strands::{Pace, Strand};
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::List;
use numcert_kernel::term::Unary;

pub struct Rest {
    pub value: Quantity,
    /// The part of its width that more terms would shrink.
    pub truncation: Bound,
    /// Whether some strand falls only like a power.
    pub is_slow: bool,
}

/// Tested: the rate is above `least`.
fn outpaces(rate: &Interval, limit: &Interval, least: i64) -> Checked<()> {
    let is_above = |rate: &Interval| *rate.lower() > Dyadic::from(least);
    require(is_above(rate), if is_above(limit) { Reason::TooVaried } else { Reason::Diverges })
}

impl Far {
    pub fn sum(&self, strands: &[Strand]) -> Checked<Rest> {
        let mut rest = Rest { value: NOUGHT, truncation: Bound::ZERO, is_slow: false };
        for strand in strands {
            let mut left = List::of(self.bits.meter(), [strand.clone()])?;
            if let Pace::Algebraic { rate, limit, sign } = self.pace(strand)? {
                rest.is_slow = true;
                let of_ratio = strand.factor.as_ref().map_or(self.order, |factor| factor.ratio.order);
                let order = strand.series.order.min(of_ratio.saturating_sub(1));
                if strand.logs >= 0 && order > 0 {
                    outpaces(&rate, &limit, i64::from(sign > 0))?;
                    let mut telescope = Telescope::new(self, strand, sign, order)?;
                    rest.value = rest.value.add(&telescope.value()?, &self.bits)?;
                    left = telescope.leftovers()?;
                }
            }
            for strand in left {
                rest.truncation = rest.truncation + &self.bound(&strand)?;
            }
        }
        let error = Quantity::of_interval(Interval::within(&rest.truncation), &self.bits)?;
        Ok(Rest { value: rest.value.add(&error, &self.bits)?, ..rest })
    }

    /// A bound on the sum of the absolute values: a geometric series, or the first term and an integral.
    fn bound(&self, strand: &Strand) -> Checked<Bound> {
        let (bits, one) = (&self.bits, &Interval::integer(1));
        let count = match self.pace(strand)? {
            Pace::Geometric { gap } => one.div(&gap, bits)?,
            Pace::Algebraic { rate, limit, .. } => {
                outpaces(&rate, &limit, 1)?;
                self.times.div(&rate.sub(one, bits)?, bits)?.add(one, bits)?
            }
        };
        let first = self.first_scale(strand, &Quantity::Within(self.times.clone()))?.magnitude(bits)?;
        Ok(first * &self.range_of(strand.series.all())?.magnitude() * &count.magnitude())
    }
}

/// Writes a strand as `G - G(next)`, plus strands of a high order. Then its sum is `G` at the first index, plus theirs.
///
/// Let `B = E t^power`, with `B(next) = r B`, and `λ = log(1 + u)`. For `G = B u^j L^l`,
///
/// ```text
/// G - G(next) = B u^j (L^l - r (1 + u)^-j (L + λ)^l).
/// ```
///
/// Its first term is `2 B u^j L^l` if `r(0) = -1`, and a multiple of `B u^(j + 1) L^l` if `r(0) = 1`. So multiples of these
/// take out the terms of the strand in turn, by rising `j` and falling `l`. The rate that was tested makes each `G` tend to 0.
struct Telescope<'a> {
    far: &'a Far,
    strand: &'a Strand,
    /// 1 if `r(0) = 1`, and otherwise 0. The term in `u^n` is taken out with `j = n - lag`.
    lag: usize,
    order: usize,
    /// What is left of the coefficients of each `B L^l`.
    rows: List<List<Quantity>>,
    /// `r (1 + u)^-j λ^i`, for each `i`.
    moved: List<Powers>,
}

impl<'a> Telescope<'a> {
    fn new(far: &'a Far, strand: &'a Strand, sign: i64, order: usize) -> Checked<Self> {
        let (meter, lag, one_plus_u) = (far.bits.meter(), usize::from(sign > 0), far.polynomial([UNIT, UNIT])?);
        let exponent = Quantity::Exact(strand.power).add(&i64::from(sign > 0).into(), &far.bits)?;
        let mut ratio = far.compose(&Outer::Power(exponent), &one_plus_u)?;
        if let Some(factor) = &strand.factor {
            ratio = far.mul(&ratio, &factor.ratio)?;
        }
        let (mut rows, mut moved) = (List::new(meter), List::new(meter));
        for _ in 0..strand.logs {
            rows.push(far.list((0..=order).map(|_| NOUGHT))?)?;
            moved.push(ratio.clone())?;
            ratio = far.mul(&ratio, &far.compose(&Outer::Function(Unary::Log), &one_plus_u)?)?;
        }
        let series = far.cut(far.list(strand.series.all().iter().cloned())?, order)?;
        rows.push(far.list((0..=order).map(|n| series.at(n)))?)?;
        moved.push(ratio)?;
        Ok(Self { far, strand, lag, order, rows, moved })
    }

    /// `G` at the first index.
    fn value(&mut self) -> Checked<Quantity> {
        let (far, bits) = (self.far, &self.far.bits);
        let (u, mut factors) = (UNIT.div(&far.start, bits)?, far.list([])?);
        let log = if self.strand.logs > 0 { far.start.unary(Unary::Log, bits)? } else { NOUGHT };
        for n in 0..self.order {
            let mut factor = NOUGHT;
            for l in (0..self.rows.len()).rev() {
                factor = factor.mul(&log, bits)?.add(&self.take_out(n, l)?, bits)?;
            }
            factors.push(factor)?;
            for moved in self.moved.iter_mut() {
                *moved = far.over_one_plus_u(moved, self.order + self.lag - n - 1)?;
            }
        }
        let sum = factors.iter().rev().try_fold(NOUGHT, |sum, factor| sum.mul(&u, bits)?.add(factor, bits))?;
        let sum = if self.lag > 0 { sum.mul(&far.start, bits)? } else { sum };
        sum.mul(&far.first_scale(&Strand { logs: 0, ..self.strand.clone() }, &far.start)?, bits)
    }

    /// Takes out the term in `u^n L^l`, and returns the multiple of `G` that does so.
    fn take_out(&mut self, n: usize, l: usize) -> Checked<Quantity> {
        let (far, bits) = (self.far, &self.far.bits);
        let pivot = if self.lag > 0 { self.moved[0].at(1).neg(bits)? } else { 2.into() };
        let multiple = self.rows[l][n].div(&pivot, bits)?;
        let mut weight = multiple.clone();
        for (i, count) in (0..=l).zip(1_i64..) {
            let moved = far.cut(far.list(self.moved[i].all().iter().skip(self.lag).cloned())?, self.order - n)?;
            for (entry, part) in self.rows[l - i][n..].iter_mut().zip(moved.all()) {
                *entry = entry.add(&weight.mul(part, bits)?, bits)?;
            }
            let lower_logs = i64::try_from(l - i).map_err(|_| Reason::Malformed)?;
            weight = weight.mul(&lower_logs.into(), bits)?.div(&count.into(), bits)?;
        }
        Ok(multiple)
    }

    fn leftovers(&self) -> Checked<List<Strand>> {
        let order = i64::try_from(self.order).ok().and_then(|order| Fraction::new(-order, 1));
        let power = order.and_then(|order| self.strand.power.add(order)).ok_or(Reason::Limit("exponents"))?;
        let leftover = |(row, logs): (&List<Quantity>, i64)| {
            let series = self.far.rough(row[self.order].range(&self.far.bits)?)?;
            Ok(Strand { power, logs, series, ..self.strand.clone() })
        };
        List::new(self.far.bits.meter()).filled(self.rows.iter().zip(0..).map(leftover))
    }
}
