//! Chebyshev series in floats: evaluation, derivatives, and the fast cosine transform to and from values at the
//! nodes `cos(pi (j + 1/2) / n)`.

use super::real::Real;
use rug::{Float, float::Constant};
use std::{cell::RefCell, collections::HashMap, rc::Rc};

/// Clenshaw's recurrence.
pub fn evaluate<T: Real>(series: &[T], t: &T) -> T {
    let (mut next, mut after, mut product, mut twice) = (t.like(0.0), t.like(0.0), t.like(0.0), t.clone());
    twice *= 2.0;
    for (k, coefficient) in series.iter().enumerate().rev() {
        product.set_product(if k == 0 { t } else { &twice }, &next);
        product -= &after;
        product += coefficient;
        std::mem::swap(&mut after, &mut next);
        std::mem::swap(&mut next, &mut product);
    }
    next
}

/// The series of the derivative.
pub fn derivative<T: Real>(series: &[T]) -> Vec<T> {
    let mut slope = vec![series[0].like(0.0); series.len() + 1];
    for k in (1..series.len()).rev() {
        let mut term = series[k].clone();
        term *= 2.0 * k as f64;
        term += &slope[k + 1];
        slope[k - 1] = term;
    }
    slope[0] *= 0.5;
    slope.truncate((series.len() - 1).max(1));
    slope
}

/// The least size of transform that is at least `wanted`: a power of two times 4, 5, 6 or 7.
pub fn size_for(wanted: usize) -> usize {
    wanted.max(4).next_multiple_of(1 << (wanted.max(4).ilog2() - 2))
}

/// Lee's splitting of the cosine transform into its even and odd halves.
pub struct Transform<T> {
    size: usize,
    /// `cos(pi k / 2n)` for `k` up to `2n`.
    cosines: Vec<T>,
    /// `1 / (2 cos(pi k / 2n))` for `k` below `n`.
    secants: Vec<T>,
}

type Cache<Key, T> = RefCell<HashMap<Key, Rc<Transform<T>>>>;

thread_local! {
    static HARDWARE: Cache<usize, f64> = RefCell::default();
    static MULTIPRECISION: Cache<(usize, u32), Float> = RefCell::default();
}

impl Transform<f64> {
    /// The transform of this size, in hardware floats.
    pub fn hardware(size: usize) -> Rc<Self> {
        let cosine = |k| (std::f64::consts::FRAC_PI_2 * (size as f64 - k as f64) / size as f64).sin();
        let new = || Rc::new(Self::new(size, (0..=size).map(cosine).collect()));
        HARDWARE.with_borrow_mut(|cache| cache.entry(size).or_insert_with(new).clone())
    }
}

impl Transform<Float> {
    /// The transform of this size, in MPFR.
    pub fn multiprecision(size: usize, precision: u32) -> Rc<Self> {
        let new = || {
            let first = (Float::with_val(precision + 64, Constant::Pi) / (2 * size)).cos();
            let (twice, mut cosines) = (first.clone() * 2, vec![first.like(1.0), first]);
            for k in 2..=size {
                cosines.push(Float::with_val(precision + 64, &twice * &cosines[k - 1]) - &cosines[k - 2]);
            }
            cosines.iter_mut().for_each(|cosine| cosine.set_prec(precision));
            Rc::new(Self::new(size, cosines))
        };
        MULTIPRECISION.with_borrow_mut(|cache| {
            if cache.len() > 200 {
                cache.clear();
            }
            cache.entry((size, precision)).or_insert_with(new).clone()
        })
    }
}

impl<T: Real> Transform<T> {
    fn new(size: usize, mut cosines: Vec<T>) -> Self {
        let secant = |cosine: &T| {
            let mut half = cosine.like(0.5);
            half /= cosine;
            half
        };
        let secants = cosines[..size].iter().map(secant).collect();
        let second_quadrant: Vec<_> = cosines[..size].iter().rev().map(|cosine| -cosine.clone()).collect();
        cosines.extend(second_quadrant);
        Self { size, cosines, secants }
    }

    /// From near 1 down to near -1.
    pub fn nodes(&self) -> impl Iterator<Item = &T> {
        self.cosines.iter().skip(1).step_by(2)
    }

    /// The values at the nodes. Degrees past the size are folded in, by `T(2n - k) = -T(k)` at the nodes.
    pub fn values(&self, mut series: Vec<T>) -> Vec<T> {
        let n = self.size;
        let high = series.split_off(n.min(series.len()));
        series.resize(n, self.cosines[0].like(0.0));
        for (k, coefficient) in high.iter().enumerate().map(|(k, c)| ((k + n) % (4 * n), c)) {
            let k = k.min(4 * n - k);
            if k < n {
                series[k] += coefficient;
            } else if k > n {
                series[2 * n - k] -= coefficient;
            }
        }
        self.synthesise(series)
    }

    /// The series that takes these values at the nodes.
    pub fn series(&self, values: Vec<T>) -> Vec<T> {
        let mut factor = self.cosines[0].like(2.0);
        factor /= &factor.like(self.size as f64);
        let mut series = self.analyse(values);
        series.iter_mut().for_each(|coefficient| *coefficient *= &factor);
        series[0] *= 0.5;
        series
    }

    /// `out[i] = Σ input[j] cos(pi angle(i, j) / 2m)`, for the odd size `m` that is left at the bottom.
    fn directly(&self, input: Vec<T>, angle: fn(usize, usize) -> usize) -> Vec<T> {
        let (m, n) = (input.len(), self.size);
        if m == 1 {
            return input;
        }
        let mut product = input[0].clone();
        let entry = |i| {
            input.iter().enumerate().fold(product.like(0.0), |mut sum, (j, value)| {
                let k = angle(i, j) * (n / m) % (4 * n);
                product.set_product(value, &self.cosines[k.min(4 * n - k)]);
                sum += &product;
                sum
            })
        };
        (0..m).map(entry).collect()
    }

    fn synthesise(&self, series: Vec<T>) -> Vec<T> {
        let m = series.len();
        if m % 2 == 1 {
            return self.directly(series, |j, k| (2 * j + 1) * k);
        }
        let (mut even, mut odd) = (Vec::with_capacity(m), Vec::with_capacity(m / 2));
        series.into_iter().enumerate().for_each(|(k, c)| if k % 2 == 0 { even.push(c) } else { odd.push(c) });
        for k in (1..m / 2).rev() {
            let (below, from_k) = odd.split_at_mut(k);
            from_k[0] += &below[k - 1];
        }
        let (mut values, mut mirrored) = (self.synthesise(even), self.synthesise(odd));
        for (j, (value, odd)) in values.iter_mut().zip(&mut mirrored).enumerate() {
            *odd *= &self.secants[(2 * j + 1) * (self.size / m)];
            let mut difference = value.clone();
            difference -= odd;
            *value += odd;
            *odd = difference;
        }
        values.extend(mirrored.into_iter().rev());
        values
    }

    /// The transpose of `synthesise`.
    fn analyse(&self, mut values: Vec<T>) -> Vec<T> {
        let m = values.len();
        if m % 2 == 1 {
            return self.directly(values, |k, j| (2 * j + 1) * k);
        }
        let mut differences = values.split_off(m / 2);
        differences.reverse();
        for (j, (value, mirrored)) in values.iter_mut().zip(&mut differences).enumerate() {
            let mut difference = value.clone();
            difference -= mirrored;
            difference *= &self.secants[(2 * j + 1) * (self.size / m)];
            *value += mirrored;
            *mirrored = difference;
        }
        let (even, mut odd) = (self.analyse(values), self.analyse(differences));
        for k in 1..m / 2 {
            let (below, from_k) = odd.split_at_mut(k);
            below[k - 1] += &from_k[0];
        }
        even.into_iter().zip(odd).flat_map(|(even, odd)| [even, odd]).collect()
    }
}
