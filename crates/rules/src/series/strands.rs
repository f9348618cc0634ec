//! A term of a series, for all indices from one on, as a sum of *strands*. Write `L` for `log t`.

use super::fraction::Fraction;
use super::powers::{Far, Outer, Powers};
use super::quantity::{Quantity, UNIT};
use numcert_kernel::arithmetic::{Bound, Dyadic, Interval};
use numcert_kernel::fault::{Checked, Reason, require};
use numcert_kernel::meter::{List, Shared};
use numcert_kernel::term::{Binary, Unary, binary_range, unary_range};

const MAX_STRANDS: usize = 40;
const MAX_LOGS: i64 = 12;
const MAX_DEGREE: i64 = 1 << 20;
const TOO_LONG: Reason = Reason::Limit("the expansion of a sum's term");

/// A sequence `E` that has this `value` at the first index, and `E(next) = t^degree ratio E`.
#[derive(Clone)]
pub struct Factor {
    pub value: Quantity,
    pub degree: i64,
    pub ratio: Powers,
}

/// `E t^power L^logs series`. All but the series is its *scale*.
#[derive(Clone)]
pub struct Strand {
    pub factor: Option<Factor>,
    pub power: Fraction,
    pub logs: i64,
    pub series: Powers,
}

impl From<Powers> for Strand {
    fn from(series: Powers) -> Self {
        Self { factor: None, power: Fraction::ZERO, logs: 0, series }
    }
}

pub type Expansion = Shared<List<Strand>>;

/// How fast a scale falls, from one index to the next.
pub enum Pace {
    /// By at least the factor `1 - gap`, for a positive gap.
    Geometric { gap: Interval },
    /// By at least the factor `(1 + u)^-rate`, where the rate may be negative. For a later start it tends to `limit`.
    /// The ratio of `E` tends to `sign`, which is 1 or -1.
    Algebraic { rate: Interval, limit: Interval, sign: i64 },
}

/// Lower and upper bounds, where they are known.
pub type Ends = [Option<Dyadic>; 2];

impl Far {
    /// Adds up the strands that differ by a whole power of `t`, and moves the leading zeros of each series to its power.
    pub fn gather(&self, strands: impl IntoIterator<Item = Strand>) -> Checked<Expansion> {
        let mut merged = List::<Strand>::new(self.bits.meter());
        for strand in strands {
            let lead = |other: &Strand| match (&other.factor, &strand.factor) {
                (None, None) if other.logs == strand.logs => other.power.add(strand.power.neg())?.whole(),
                _ => None,
            };
            let Some(place) = merged.position(|other| lead(other).is_some())? else {
                merged.push(strand)?;
                continue;
            };
            let lead = lead(&merged[place]).ok_or(Reason::Malformed)?;
            let (greater, lesser) = if lead >= 0 { (&merged[place], &strand) } else { (&strand, &merged[place]) };
            let series = self.add(&greater.series, &self.raised(&lesser.series, lead.unsigned_abs())?)?;
            merged[place] = Strand { series, ..greater.clone() };
        }
        let mut kept = List::new(self.bits.meter());
        for mut strand in merged {
            if strand.series.all().is_empty() || strand.factor.as_ref().is_some_and(|factor| factor.value.is_zero()) {
                continue;
            }
            while strand.series.at(0).is_zero() {
                strand.series = self.lowered(&strand.series)?;
                strand.power = strand.power.add(Fraction::ONE.neg()).ok_or(TOO_LONG)?;
            }
            let degree = strand.factor.as_ref().map_or(0, |factor| factor.degree);
            require(kept.len() < MAX_STRANDS && strand.logs.abs() <= MAX_LOGS && degree.abs() <= MAX_DEGREE, TOO_LONG)?;
            kept.push(strand)?;
        }
        Ok(Shared::new(kept, self.bits.meter())?)
    }

    pub fn constant(&self, value: Quantity) -> Checked<Expansion> {
        self.gather([self.polynomial([value])?.into()])
    }

    pub fn anywhere_in(&self, values: Interval) -> Checked<Expansion> {
        self.gather([self.rough(values)?.into()])
    }

    pub fn of_factor(&self, factor: Factor) -> Checked<Expansion> {
        self.gather([Strand { factor: Some(factor), ..self.polynomial([UNIT])?.into() }])
    }

    pub fn plus(&self, a: &[Strand], b: &[Strand]) -> Checked<Expansion> {
        self.gather(a.iter().chain(b).cloned())
    }

    pub fn times(&self, a: &[Strand], b: &[Strand]) -> Checked<Expansion> {
        let products = a.iter().flat_map(|a| b.iter().map(move |b| self.product(a, b)));
        self.gather(List::new(self.bits.meter()).filled(products)?)
    }

    fn product(&self, a: &Strand, b: &Strand) -> Checked<Strand> {
        let factor = match (&a.factor, &b.factor) {
            (None, only) | (only, None) => only.clone(),
            (Some(a), Some(b)) => Some(Factor {
                value: a.value.mul(&b.value, &self.bits)?,
                degree: a.degree + b.degree,
                ratio: self.mul(&a.ratio, &b.ratio)?,
            }),
        };
        let (power, series) = (a.power.add(b.power).ok_or(TOO_LONG)?, self.mul(&a.series, &b.series)?);
        Ok(Strand { factor, power, logs: a.logs + b.logs, series })
    }

    /// Tested: it is never 0.
    fn reciprocal(&self, a: &Strand) -> Checked<Strand> {
        let inverse = |series| self.compose(&Outer::Power((-1).into()), series);
        let factor = match &a.factor {
            None => None,
            Some(Factor { value, degree, ratio }) => {
                Some(Factor { value: UNIT.div(value, &self.bits)?, degree: -degree, ratio: inverse(ratio)? })
            }
        };
        Ok(Strand { factor, power: a.power.neg(), logs: -a.logs, series: inverse(&a.series)? })
    }

    /// The scale at the first index, where `t` is `start`.
    pub fn first_scale(&self, strand: &Strand, start: &Quantity) -> Checked<Quantity> {
        let mut scale = start.power(&Quantity::Exact(strand.power), &self.bits)?;
        if strand.logs != 0 {
            scale =
                scale.mul(&start.unary(Unary::Log, &self.bits)?.whole_power(strand.logs, &self.bits)?, &self.bits)?;
        }
        strand.factor.as_ref().map_or(Ok(scale.clone()), |factor| scale.mul(&factor.value, &self.bits))
    }

    /// `t^p L^l` grows by at most `(1 + u)^g`, for `g = p + max(l, 0)/L(T)`.
    ///
    /// If the ratio of `E` is `±(1 - w u)` and keeps its sign, with `w >= c`, then its size is at most `(1 + u)^-c` for
    /// `c >= 0`, by Bernoulli's inequality. For `c < 0` it is at most `(1 + u)^(-c (1 + u))`.
    pub fn pace(&self, strand: &Strand) -> Checked<Pace> {
        let (bits, one) = (&self.bits, &Interval::integer(1));
        let power = Quantity::Exact(strand.power).range(bits)?;
        let mut growth = power.clone();
        if strand.logs > 0 {
            let log = unary_range(Unary::Log, &self.times, bits)?;
            growth = growth.add(&Interval::integer(strand.logs).div(&log, bits)?, bits)?;
        }
        let Some(Factor { degree, ratio, .. }) = &strand.factor else {
            return Ok(Pace::Algebraic { rate: growth.neg(), limit: power.neg(), sign: 1 });
        };
        let (ratios, step) = (self.range_of(ratio.all())?, self.reach.add(one, bits)?);
        if let (0, 1.., Some(sign @ (1 | -1))) = (degree, ratio.order, ratio.at(0).whole(bits)?) {
            require(!ratios.contains_zero(), Reason::TooVaried)?;
            let loss = |coefficients| self.range_of(coefficients)?.mul(&Interval::integer(-sign), bits);
            let (losses, first) = (loss(&ratio.all()[1..])?, [ratio.at(1)]);
            let losses = if losses.lower().sign().is_lt() { losses.mul(&step, bits)? } else { losses };
            return Ok(Pace::Algebraic {
                rate: losses.sub(&growth, bits)?,
                limit: loss(&first)?.sub(&power, bits)?,
                sign,
            });
        }
        let falls_at_last = *degree < 0 || (*degree == 0 && ratio.at(0).range(bits)?.top() <= 0);
        require(falls_at_last, Reason::Diverges)?;
        let greatest = ratios.abs().mul(&self.reach.pow(degree.unsigned_abs(), bits)?, bits)?;
        let gap = one.sub(&greatest.mul(&binary_range(Binary::Power, &step, &growth, bits)?, bits)?, bits)?;
        require(gap.is_positive(), Reason::TooVaried)?;
        Ok(Pace::Geometric { gap })
    }

    /// A scale that never grows lies between 0 and its first value, or its negation too if it may change sign. One
    /// without `E` that never falls is at least its first value.
    fn ends_of(&self, strand: &Strand) -> Checked<Ends> {
        let (values, bits) = (self.range_of(strand.series.all())?, &self.bits);
        let first = self.first_scale(strand, &Quantity::Within(self.times.clone()))?.range(bits)?;
        let never_falls = strand.factor.is_none() && strand.power.numerator >= 0 && strand.logs >= 0;
        let never_grows = match self.pace(strand) {
            Ok(Pace::Geometric { .. }) => true,
            Ok(Pace::Algebraic { rate, .. }) => rate.lower().sign().is_ge(),
            Err(fault) if fault.reason == Reason::Diverges => false,
            Err(fault) => return Err(fault),
        };
        let scales = match &strand.factor {
            _ if never_falls => first,
            Some(factor) if self.range_of(factor.ratio.all())?.lower().sign().is_lt() => first.hull(&first.neg()),
            _ => first.hull(&Interval::integer(0)),
        };
        let range = values.mul(&scales, bits)?;
        let has_lower = never_grows || (never_falls && values.lower().sign().is_ge());
        let has_upper = never_grows || (never_falls && values.upper().sign().is_le());
        Ok([has_lower.then(|| range.lower().clone()), has_upper.then(|| range.upper().clone())])
    }

    pub fn ends(&self, a: &[Strand]) -> Checked<Ends> {
        let mut sums = [Some(Interval::integer(0)), Some(Interval::integer(0))];
        for strand in a {
            for (sum, end) in sums.iter_mut().zip(self.ends_of(strand)?) {
                *sum = sum.take().zip(end).map(|(sum, end)| sum.add(&Interval::point(end), &self.bits)).transpose()?;
            }
        }
        let [lower, upper] = sums;
        Ok([lower.map(|sum| sum.lower().clone()), upper.map(|sum| sum.upper().clone())])
    }

    pub fn range(&self, a: &[Strand]) -> Checked<Option<Interval>> {
        let [lower, upper] = self.ends(a)?;
        Ok(lower.zip(upper).map(|(lower, upper)| Interval::between(lower, upper)))
    }

    /// Roughly how large a strand is in the end: by the degree and the size of its ratio, its powers of `t` and of `L`, and
    /// its first value. Nothing rests on it.
    fn rank(&self, strand: &Strand) -> Checked<(i64, Bound, Dyadic, i64, Bound)> {
        let (bits, mut power) = (&self.bits, Quantity::Exact(strand.power));
        let (mut degree, mut ratio, mut first) = (0, Bound::ONE, strand.series.at(0).magnitude(bits)?);
        if let Some(factor) = &strand.factor {
            (degree, ratio) = (factor.degree, factor.ratio.at(0).magnitude(bits)?);
            first = first * &factor.value.magnitude(bits)?;
            if !factor.ratio.at(0).range(bits)?.contains_zero() {
                power = power.add(&factor.ratio.at(1).div(&factor.ratio.at(0), bits)?, bits)?;
            }
        }
        Ok((degree, ratio, power.range(bits)?.upper().clone(), strand.logs, first))
    }

    /// The leading strand, and an expansion, whose product is `a`. Tested: that expansion is bounded and positive.
    fn factored(&self, a: &[Strand]) -> Checked<(Strand, Expansion)> {
        if let [only] = a {
            return Ok((only.clone(), self.constant(UNIT)?));
        }
        let ranks = List::new(self.bits.meter()).filled(a.iter().map(|strand| self.rank(strand)))?;
        let place = (0..a.len()).max_by_key(|&place| &ranks[place]).ok_or(Reason::TooVaried)?;
        let others = self.times(&self.plus(&a[..place], &a[place + 1..])?, &[self.reciprocal(&a[place])?])?;
        let rest = self.plus(&self.constant(UNIT)?, &others)?;
        require(self.range(&rest)?.is_some_and(|range| range.is_positive()), Reason::TooVaried)?;
        Ok((a[place].clone(), rest))
    }

    /// An interval that has a number of the sign of `a`, at each index.
    pub fn signs(&self, a: &[Strand]) -> Checked<Interval> {
        if let Some(range) = self.range(a)?.filter(|range| range.is_zero() || !range.contains_zero()) {
            return Ok(range);
        }
        let lead = self.factored(a)?.0;
        let signs = self.range_of(lead.series.all())?;
        match &lead.factor {
            None => Ok(signs),
            Some(factor) if self.range_of(factor.ratio.all())?.is_positive() => {
                Ok(signs.mul(&factor.value.range(&self.bits)?, &self.bits)?)
            }
            Some(_) => Ok(Interval::unit()),
        }
    }

    /// A function of a bounded expansion. The strands that are not a series alone come in by the mean value theorem.
    pub fn function(&self, outer: &Outer, a: &[Strand]) -> Checked<Expansion> {
        let (mut main, mut others) = (self.polynomial([])?, List::new(self.bits.meter()));
        for strand in a {
            match (&strand.factor, strand.logs, strand.power.whole()) {
                (None, 0, Some(power @ ..=0)) => {
                    main = self.add(&main, &self.raised(&strand.series, power.unsigned_abs())?)?
                }
                _ => others.push(strand.clone())?,
            }
        }
        let of_main = [self.compose(outer, &main)?.into()];
        if others.is_empty() {
            return self.gather(of_main);
        }
        let change = self.range(&others)?.ok_or(Reason::Diverges)?.hull(&Interval::integer(0));
        let between = Quantity::Within(self.range_of(main.all())?.add(&change, &self.bits)?);
        let slope = self.anywhere_in(self.taylor(outer, &between, 1)?[1].range(&self.bits)?)?;
        self.plus(&of_main, &self.times(&others, &slope)?)
    }

    pub fn whole_power(&self, a: &Expansion, exponent: i64) -> Checked<Expansion> {
        let mut base = a.clone();
        if exponent < 0 {
            let (lead, rest) = self.factored(a)?;
            base = self.times(&[self.reciprocal(&lead)?], &self.function(&Outer::Power((-1).into()), &rest)?)?;
        }
        let (count, mut power) = (exponent.unsigned_abs(), self.constant(UNIT)?);
        for place in (0..u64::BITS - count.leading_zeros()).rev() {
            power = self.times(&power, &power)?;
            if count >> place & 1 == 1 {
                power = self.times(&power, &base)?;
            }
        }
        Ok(power)
    }

    /// A power of `t` and a bounded expansion whose product is `a`. Tested: that expansion is positive.
    fn power_times_positive(&self, a: &[Strand]) -> Checked<(Fraction, Expansion)> {
        let (lead, rest) = self.factored(a)?;
        require(lead.factor.is_none() && lead.logs == 0, Reason::Diverges)?;
        require(self.range_of(lead.series.all())?.is_positive(), Reason::TooVaried)?;
        Ok((lead.power, self.times(&[lead.series.into()], &rest)?))
    }

    /// A power of `t` that is not a short fraction is a factor `E`, with the ratio `(1 + u)^p`.
    pub fn power(&self, a: &[Strand], exponent: &Quantity) -> Checked<Expansion> {
        let (power, positive) = self.power_times_positive(a)?;
        let of_t = match Quantity::Exact(power).mul(exponent, &self.bits)? {
            Quantity::Exact(power) => self.gather([Strand { power, ..self.polynomial([UNIT])?.into() }])?,
            power => {
                let value = self.start.power(&power, &self.bits)?;
                let ratio = self.compose(&Outer::Power(power), &self.polynomial([UNIT, UNIT])?)?;
                self.of_factor(Factor { value, degree: 0, ratio })?
            }
        };
        self.times(&of_t, &self.function(&Outer::Power(exponent.clone()), &positive)?)
    }

    pub fn log(&self, a: &[Strand]) -> Checked<Expansion> {
        let (power, positive) = self.power_times_positive(a)?;
        let of_t = Strand { logs: 1, ..self.polynomial([Quantity::Exact(power)])?.into() };
        self.plus(&[of_t], &self.function(&Outer::Function(Unary::Log), &positive)?)
    }
}
