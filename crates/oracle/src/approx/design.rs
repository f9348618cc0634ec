//! From a problem to exact coefficients: at one degree, or at the least one that is good enough.

use super::grid::Grid;
use super::literal::{machine_text, shortest};
use super::problem::Problem;
use super::request::{Error, Fitted, MAX_DEGREE, Method, Size};
use super::result::{Approximation, Coefficient};
use super::statement::certify;
use crate::numeric::real::Real;
use crate::run::Options;
use rug::Float;

/// An error that is more than this many bits below the function is taken for 0.
const MAX_REACH: u32 = 4000;
/// The search for a degree ends after this many in a row that gain next to nothing.
const MAX_IDLE_DEGREES: usize = 10;

struct Design {
    coefficients: Vec<Coefficient>,
    /// The estimated level of the error.
    level: f64,
    /// The same with real coefficients.
    ideal_level: f64,
}

/// Shows the work as progress.
fn fitting<T>(degree: usize, options: &Options, work: impl FnOnce() -> T) -> T {
    options.progress.during(&format!("fitting degree {degree}"), work)
}

impl Problem<'_> {
    pub fn solve(&mut self, options: &Options) -> Fitted<Approximation> {
        let degree = match &self.request.size {
            Size::Degree(degree) => *degree,
            Size::Powers(powers) => powers[powers.len() - 1],
            Size::Error(error) => return self.least_degree(error, options),
        };
        let design = fitting(degree, options, || self.design_within(degree))?;
        self.certify(design, options)
    }

    /// A degree that is too high for the format has large coefficients that cancel, and a lower one may do better.
    fn design_within(&mut self, mut degree: usize) -> Fitted<Design> {
        let mut best = self.design(degree)?;
        let mut ideal_level = best.ideal_level;
        while self.request.format.is_some() && self.request.method == Method::Minimax && ideal_level < best.level - 4.0
        {
            let Some(lower) = degree.checked_sub(1 + degree / 8) else { break };
            let Ok(design) = self.design(lower) else { break };
            (degree, ideal_level) = (lower, design.ideal_level);
            best = if design.level < best.level { design } else { best };
        }
        Ok(best)
    }

    fn certify(&mut self, Design { coefficients, level, .. }: Design, options: &Options) -> Fitted<Approximation> {
        let value = self.function.value(&self.origin, 128)?.to_f64();
        let origin = Coefficient { exact: self.origin.text.clone(), value };
        certify(self.request, &origin, coefficients, (level == f64::NEG_INFINITY).then_some(self.size - 200.0), options)
    }

    /// Fits at a precision that resolves the error, and passes on the coefficients and the level of their error.
    fn resolve<T>(
        &mut self,
        degree: usize,
        method: Method,
        finish: impl FnOnce(&mut Grid, Vec<Float>, f64) -> Fitted<T>,
    ) -> Fitted<T> {
        let own_degree = self.function.degree().filter(|&own| own <= degree);
        let is_unconstrained = self.fixed.is_empty() && self.powers(degree).len() > degree;
        let degree = own_degree.filter(|_| is_unconstrained).unwrap_or(degree);
        let mut reach = 160 + 4 * degree as u32;
        loop {
            let mut grid = Grid::new(self, degree, reach)?;
            let coefficients = grid.fit(method)?;
            let level = grid.worst(&coefficients)?;
            if level > grid.noise + 48.0 || reach > MAX_REACH || (own_degree.is_some() && level < grid.noise) {
                return finish(&mut grid, coefficients, level);
            }
            reach *= if reach < 1000 { 2 } else { 4 };
        }
    }

    fn design(&mut self, degree: usize) -> Fitted<Design> {
        let format = self.request.format;
        self.resolve(degree, self.request.method, |grid, ideal, level| {
            // Together, the shortened coefficients move the error by less than a part in 10,000.
            let tolerance = level.max(grid.noise + 32.0) - 14.0 - (ideal.len() as f64).log2();
            let shorten = |(value, leverage)| shortest(value, grid.noise - leverage, tolerance - leverage);
            let mut free: Vec<_> = ideal.iter().zip(grid.leverages()).map(shorten).collect();
            let mut fixed: Vec<_> = grid.problem.fixed.iter().map(|constant| constant.text.clone()).collect();
            if let Some(format) = format {
                let without_noise =
                    |(value, short): (Float, (_, Float))| if short.1.is_zero() { short.1 } else { value };
                let ideal: Vec<_> = ideal.into_iter().zip(free).map(without_noise).collect();
                free = grid.round(&ideal, level, format)?.into_iter().map(|c| (machine_text(&c), c)).collect();
                fixed = grid.fixed.iter().map(|(_, value)| machine_text(value)).collect();
            }
            let ideal_level = level;
            let level = grid.worst(&free.iter().map(|(_, value)| value.clone()).collect::<Vec<_>>())?;
            let mut coefficients = vec![Coefficient { exact: "0".into(), value: 0.0 }; grid.degree + 1];
            let fixed = grid.fixed.iter().zip(fixed).map(|((power, value), exact)| (power, (exact, value.clone())));
            for (&power, (exact, value)) in fixed.chain(grid.free.iter().zip(free)) {
                coefficients[power] = Coefficient { exact, value: value.to_f64() };
            }
            coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).unwrap_or(0) + 1);
            Ok(Design { coefficients, level, ideal_level })
        })
    }

    /// No method beats minimax, whose error falls with the degree. So bisection on that says where to start.
    fn least_degree(&mut self, error: &str, options: &Options) -> Fitted<Approximation> {
        let allowed = self.function.constant(error).and_then(|error| self.function.value(&error, 256))?;
        if allowed <= 0 {
            return Err(Error::Request(format!("the error must be positive, and {error} is not")));
        }
        let advice = self.request.format.map_or("", |_| "; a wider format, or an origin inside the range, may help");
        let out_of_reach = |degree, level: f64, why| {
            Error::Unknown(format!(
                "an error of {error} is out of reach: degree {degree} gives 2^{level:.2}, and {why}{advice}"
            ))
        };
        let is_possible = |&degree: &usize| self.powers(degree).len() >= self.fixed.len().max(1);
        let mut low = (0..MAX_DEGREE).find(is_possible).unwrap_or(MAX_DEGREE);
        let (mut high, mut last) = (None, None);
        while high != Some(low) {
            let degree = high.map_or((low + low / 2 + 2).min(MAX_DEGREE), |high| (low + high) / 2);
            match fitting(degree, options, || self.resolve(degree, Method::Minimax, |_, _, level| Ok(level))) {
                Ok(level) if level <= allowed.level() + 0.002 => high = Some(degree),
                Ok(level) if degree == MAX_DEGREE => return Err(out_of_reach(degree, level, "none is higher".into())),
                Ok(level) => (low, last) = (degree + 1, Some((degree, level))),
                Err(why) => return Err(last.map_or(why.clone(), |last| out_of_reach(last.0, last.1, why.to_string()))),
            }
        }
        let (mut best, mut last_gain) = ((low, f64::INFINITY), (low, f64::INFINITY));
        for degree in low..=MAX_DEGREE {
            let design = match fitting(degree, options, || self.design(degree)) {
                Err(why) if degree > low => return Err(out_of_reach(best.0, best.1, why.to_string())),
                design => design?,
            };
            best = if design.level < best.1 { (degree, design.level) } else { best };
            last_gain = if best.1 < last_gain.1 - 0.02 { best } else { last_gain };
            if design.level <= allowed.level() {
                let found = self.certify(design, options)?;
                if Float::parse(found.error_bound()).is_ok_and(|bound| Float::with_val(256, bound) <= allowed) {
                    return Ok(found);
                }
            } else if degree >= last_gain.0 + MAX_IDLE_DEGREES {
                break;
            }
        }
        Err(out_of_reach(best.0, best.1, "the next degrees gain next to nothing".into()))
    }
}
