//! What holds for every degree: the range, the origin, and the symmetry and zeros of the function.

use super::function::{Constant, Function};
use super::literal::{fraction_text, machine_text, nearest};
use super::request::{Basis, Error, Fitted, Method, Parity, Request, Size};
use crate::clock::Clock;
use crate::exact::simplest_between;
use crate::numeric::real::Real;
use rug::Float;
use std::f64::consts::FRAC_PI_2;

/// Pairs of points at which the function is first looked at.
const PROBES: i32 = 64;

/// The Taylor coefficients found so far, kept for the search over degrees.
#[derive(Default)]
pub struct Series {
    pub coefficients: Vec<Float>,
    pub bits: u32,
}

pub struct Problem<'a> {
    pub request: &'a Request,
    pub function: Function,
    pub ends: [Constant; 2],
    pub origin: Constant,
    pub fixed: Vec<Constant>,
    /// The level of the weighted function: 0 for a relative error.
    pub size: f64,
    /// The bits that it takes to tell points of the range, and their weights, apart.
    pub spread: f64,
    /// For a relative error, the order of the zero at the origin, which the polynomial must share.
    pub zero_order: usize,
    /// The symmetry of the function about the middle of the range, if the basis has its centre there.
    pub symmetry: Option<Parity>,
    pub series: Series,
}

impl<'a> Problem<'a> {
    pub fn new(request: &'a Request, clock: &Clock) -> Fitted<Self> {
        let mut function = Function::new(&request.function, &request.variable, clock)?;
        let [start, end] = &request.range;
        if request.range.iter().any(|end| matches!(end.trim_start_matches(['-', '+']), "inf" | "oo")) {
            return Err(Error::Request("a polynomial approximation needs a finite range".into()));
        }
        let ends = [function.constant(start)?, function.constant(end)?];
        let fixed = request.fixed.iter().map(|text| function.constant(text)).collect::<Fitted<_>>()?;
        let origin = function.constant("0")?;
        let (series, symmetry) = (Series::default(), None);
        let mut problem =
            Self { request, function, ends, origin, fixed, size: 0.0, spread: 0.0, zero_order: 0, symmetry, series };
        let [middle, half] = problem.middle_and_half(2048)?;
        if half <= 0 || !half.is_finite() {
            return Err(Error::Request(format!(
                "the range [{start}, {end}] is empty: its start must be below its end"
            )));
        }
        problem.spread = (middle.level() - half.level()).max(0.0);
        Ok(problem)
    }

    pub fn middle_and_half(&mut self, precision: u32) -> Fitted<[Float; 2]> {
        let [a, b] = [self.function.value(&self.ends[0], precision)?, self.function.value(&self.ends[1], precision)?];
        Ok([(b.clone() + &a) / 2, (b - a) / 2])
    }

    /// Looks at the function, which is known by now to be defined.
    pub fn survey(&mut self) -> Fitted<()> {
        let half = self.middle_and_half(2048)?[1].level();
        let precision = 256 + (self.spread + 2.0 * (-half).clamp(0.0, 2048.0)) as u32;
        let [middle, half] = self.middle_and_half(precision)?;
        let mut probes = Vec::new();
        for k in -PROBES..PROBES {
            let x = half.clone() * ((f64::from(k) + 0.5) * FRAC_PI_2 / f64::from(PROBES)).sin() + &middle;
            probes.push((self.function.at(&x)?, x));
        }
        let levels = probes.iter().map(|probe| probe.0.level()).filter(|level| level.is_finite());
        let (least, greatest) = (levels.clone().reduce(f64::min), levels.reduce(f64::max).unwrap_or(0.0));
        let zero = if self.request.relative { self.find_zero(&probes, &half)? } else { None };
        self.choose_origin(zero.as_ref())?;
        let origin = self.function.value(&self.origin, precision)?;
        let is_at = |x: &Float| (x.clone() - &origin).level() < half.level() - 128.0;
        if let Some(zero) = zero {
            if self.request.basis != Basis::Monomial {
                let advice = "a relative error needs the monomial basis; or divide the zero out of the function";
                return Err(Error::Unknown(format!("the function is 0 at x = {}, so {advice}", zero.text)));
            } else if !is_at(&self.function.value(&zero, precision)?) {
                return Err(Error::Unknown(format!(
                    "the function is 0 at x = {0}, so a relative error needs powers of the exact distance from there; \
                     make {0} the origin (a machine number, if coefficients are rounded), or use the absolute error",
                    zero.text
                )));
            }
            self.zero_order = self.order_at(&origin, &middle, &half)?;
        }
        if self.request.relative {
            self.spread += (greatest - least.unwrap_or(0.0)).min(4096.0);
        } else {
            self.size = greatest;
        }
        let mirrors = |sign: f64| {
            let gap = |(a, b): (&(Float, Float), &(Float, Float))| (a.0.clone() * sign - &b.0).level();
            probes.iter().zip(probes.iter().rev()).map(gap).all(|gap| gap < greatest + 64.0 - f64::from(precision))
        };
        if self.request.basis == Basis::Chebyshev || is_at(&middle) {
            self.symmetry = [(Parity::Even, 1.0), (Parity::Odd, -1.0)].into_iter().find(|p| mirrors(p.1)).map(|p| p.0);
        }
        Ok(())
    }

    fn choose_origin(&mut self, zero: Option<&Constant>) -> Fitted<()> {
        let Request { centred, parity, fixed, size, .. } = self.request;
        let is_free = parity.is_none() && fixed.is_empty() && !matches!(size, Size::Powers(_));
        let centre = if *centred && is_free { self.short_centre()? } else { "0".into() };
        let [start, end] = &self.ends;
        let text = match (&self.request.origin, zero) {
            (Some(origin), _) => origin.clone(),
            (None, Some(zero)) => zero.text.clone(),
            (None, None) if self.request.method == Method::Taylor => format!("({} + {})/2", start.text, end.text),
            (None, None) => centre,
        };
        let origin = self.function.constant(&text)?;
        let (value, half) = (self.function.value(&origin, 2048)?, self.middle_and_half(2048)?[1].level());
        let text = match (self.request.format, self.function.fraction(&origin)) {
            _ if value.level() < half - 2000.0 => "0".into(),
            (Some(format), _) => machine_text(&nearest(&value, format)?),
            (None, Some(fraction)) => fraction_text(&fraction),
            (None, None) => text,
        };
        self.origin = self.function.constant(&text)?;
        Ok(())
    }

    /// The number with the fewest bits in the middle quarter of the range. Its distance from `x` is then mostly exact.
    fn short_centre(&mut self) -> Fitted<String> {
        let [middle, half] = self.middle_and_half(256)?;
        let top = middle.get_exp().max(half.get_exp()).unwrap_or(0) + 2;
        let mut candidates = (0..256).map(|bits| (middle.clone() >> (top - bits)).round() << (top - bits));
        let centre = candidates.find(|centre| (centre.clone() - &middle).abs() * 4 <= half);
        Ok(fraction_text(&centre.and_then(|centre| centre.to_rational()).unwrap_or_default()))
    }

    /// The order of the zero at `x`, from the growth of the function just beside it. It is 0 if there is no zero.
    fn order_at(&mut self, x: &Float, middle: &Float, half: &Float) -> Fitted<usize> {
        let step = half.clone().copysign(&(middle.clone() - x)) >> 64;
        let [near, far] = [self.function.at(&(x.clone() + &step))?, self.function.at(&(x.clone() + step * 2))?];
        let order = far.level() - near.level();
        Ok(if order.is_finite() { (order - 0.01).ceil().max(0.0) as usize } else { 0 })
    }

    /// The zero of the function in the range. It is looked for at the origin, at the ends, and in the deepest dips.
    fn find_zero(&mut self, probes: &[(Float, Float)], half: &Float) -> Fitted<Option<Constant>> {
        let middle = self.middle_and_half(half.prec())?[0].clone();
        let mut candidates = Vec::from_iter(self.request.origin.clone());
        candidates.extend(["0".into(), self.ends[0].text.clone(), self.ends[1].text.clone()]);
        let mut crossings = Vec::new();
        for pair in probes.windows(2).filter(|pair| pair[0].0.is_sign_negative() != pair[1].0.is_sign_negative()) {
            crossings.push([pair[0].1.clone(), pair[1].1.clone()]);
        }
        let dips = probes.windows(3).filter(|p| p[1].0.level() < p[0].0.level().min(p[2].0.level()));
        for dip in dips.map(|p| [p[0].1.clone(), p[2].1.clone()]).chain(crossings.clone()).take(8) {
            let [low, high] = self.close_in(dip)?.map(|end| end.to_rational().unwrap_or_default());
            candidates.push(fraction_text(&simplest_between(low, high)));
        }
        let mut zeros: Vec<(Constant, Float)> = Vec::new();
        for text in candidates {
            let candidate = self.function.constant(&text)?;
            let x = self.function.value(&candidate, half.prec())?;
            let is_inside = (x.clone() - &middle).abs() - half <= half.clone() >> 128;
            let is_new = zeros.iter().all(|zero| (x.clone() - &zero.1).level() > half.level() - 32.0);
            if is_inside && is_new && self.order_at(&x, &middle, half)? > 0 {
                zeros.push((candidate, x));
            }
        }
        let missed = crossings.iter().find(|[low, high]| !zeros.iter().any(|zero| *low <= zero.1 && zero.1 <= *high));
        let problem = match missed {
            _ if zeros.len() + usize::from(missed.is_some()) > 1 || crossings.len() > 1 => {
                "the function has several zeros in the range; split the range".into()
            }
            Some(crossing) => {
                let x = self.close_in(crossing.clone())?[0].to_f64();
                format!("the function is 0 near x = {x:.8}; give that point exactly as the origin")
            }
            None => return Ok(zeros.pop().map(|zero| zero.0)),
        };
        Err(Error::Unknown(format!("the relative error has no bound: {problem}, or use the absolute error")))
    }

    /// A narrow window around the least absolute value in this one.
    fn close_in(&mut self, [mut low, mut high]: [Float; 2]) -> Fitted<[Float; 2]> {
        for _ in 0..36 {
            let step = (high.clone() - &low) * 0.49;
            let (left, right) = (low.clone() + &step, high.clone() - &step);
            if self.function.at(&left)?.abs() < self.function.at(&right)?.abs() { high = right } else { low = left }
        }
        Ok([low, high])
    }

    /// The powers that the request allows up to this degree, in rising order.
    pub fn powers(&self, degree: usize) -> Vec<usize> {
        let is_chosen = |power| !matches!(&self.request.size, Size::Powers(powers) if !powers.contains(&power));
        (0..=degree).filter(|&k| is_chosen(k) && self.request.parity.is_none_or(|parity| parity.allows(k))).collect()
    }
}
