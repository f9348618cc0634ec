//! Chebyshev series in floats: evaluation, derivatives, and the fast cosine transform to and from values at the
//! nodes `cos(pi (j + 1/2) / n)`.

use super::real::Real;
use super::tables::kept;
use rug::{Float, float::Constant};
use std::{mem::swap, rc::Rc};

/// A series of up to this many terms is quicker to evaluate than to transform.
const FEW_TERMS: usize = 3;

/// Clenshaw's recurrence.
pub fn evaluate<T: Real>(series: &[T], t: &T) -> T {
    let (mut next, mut after, mut product, mut twice) = (t.like(0.0), t.like(0.0), t.like(0.0), t.clone());
    twice += t;
    for (k, coefficient) in series.iter().enumerate().rev() {
        product.set_product(if k == 0 { t } else { &twice }, &next);
        product -= &after;
        product += coefficient;
        swap(&mut after, &mut next);
        swap(&mut next, &mut product);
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
    /// `cos(pi (2j + 1) k / 2m)`, in a row for each `j` up to the middle, for the odd size `m` that is left at the bottom.
    bottom: Vec<T>,
}

impl Transform<f64> {
    /// In hardware floats.
    pub fn hardware(size: usize) -> Rc<Self> {
        let cosine = |k| (std::f64::consts::FRAC_PI_2 * (size as f64 - k as f64) / size as f64).sin();
        kept(size, 0, || {
            Self::new(size, (0..=size).map(cosine).collect(), (0..size).map(|k| 0.5 / cosine(k)).collect())
        })
    }
}

impl<T: Real> Transform<T> {
    /// At the precision of `number`.
    pub fn like(number: &T, size: usize) -> Rc<Self> {
        let precision = number.precision();
        kept(size, precision, || {
            let first = (Float::with_val(precision + 64, Constant::Pi) / (2 * size)).cos();
            let (twice, mut cosines) = (first.clone() * 2, vec![first.like(1.0), first]);
            for k in 2..=size {
                cosines.push(Float::with_val(precision + 64, &twice * &cosines[k - 1]) - &cosines[k - 2]);
            }
            let secants = cosines[..size].iter().map(|cosine| T::nearest(&(0.5 / cosine.clone()), precision)).collect();
            Self::new(size, cosines.iter().map(|cosine| T::nearest(cosine, precision)).collect(), secants)
        })
    }

    fn new(size: usize, mut cosines: Vec<T>, secants: Vec<T>) -> Self {
        let second_quadrant: Vec<_> = cosines[..size].iter().rev().map(|cosine| -cosine.clone()).collect();
        cosines.extend(second_quadrant);
        let odd = size >> size.trailing_zeros();
        let entry = |place: usize| {
            let k = (2 * (place / odd) + 1) * (place % odd) * (size / odd) % (4 * size);
            cosines[k.min(4 * size - k)].clone()
        };
        Self { size, bottom: (0..odd * odd.div_ceil(2)).map(entry).collect(), cosines, secants }
    }

    /// From near 1 down to near -1.
    pub fn nodes(&self) -> impl Iterator<Item = &T> {
        self.cosines.iter().skip(1).step_by(2)
    }

    /// The values at the nodes. Degrees past the size are folded in, by `T(2n - k) = -T(k)` at the nodes.
    pub fn values(&self, mut series: Vec<T>) -> Vec<T> {
        let n = self.size;
        if (1..=FEW_TERMS).contains(&series.len()) {
            let value = |t: &T| if let [constant] = &series[..] { constant.clone() } else { evaluate(&series, t) };
            return self.nodes().map(value).collect();
        }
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
        let mut spare = series.clone();
        self.synthesise(&mut series, &mut spare, 1);
        series
    }

    /// The series that takes these values at the nodes.
    pub fn series(&self, values: Vec<T>) -> Vec<T> {
        let mut factor = self.cosines[0].like(2.0);
        factor /= &factor.like(self.size as f64);
        let (mut spare, mut series) = (values.clone(), values);
        self.analyse(&mut series, &mut spare, 1);
        series.iter_mut().for_each(|coefficient| *coefficient *= &factor);
        series[0] *= 0.5;
        series
    }

    /// Both directions for an odd size. Nodes `j` and `m - 1 - j` share the even terms, and have opposite odd ones.
    fn synthesise_directly(&self, data: &mut [T], spare: &mut [T]) {
        let m = data.len();
        data.swap_with_slice(spare);
        let mut product = spare[0].clone();
        for (j, row) in self.bottom.chunks_exact(m).enumerate() {
            let mut sums = [spare[0].clone(), product.like(0.0)];
            for k in 1..m {
                product.set_product(&spare[k], &row[k]);
                sums[k % 2] += &product;
            }
            let [mut even, odd] = sums;
            data[j].clone_from(&even);
            data[j] += &odd;
            even -= &odd;
            data[m - 1 - j] = even;
        }
    }

    fn analyse_directly(&self, data: &mut [T], spare: &mut [T]) {
        let (m, mut product) = (data.len(), data[0].like(0.0));
        data.swap_with_slice(spare);
        data.fill(product.clone());
        for (j, row) in self.bottom.chunks_exact(m).enumerate() {
            let mut sides = [spare[j].clone(), spare[j].clone()];
            if 2 * j + 1 < m {
                sides[0] += &spare[m - 1 - j];
                sides[1] -= &spare[m - 1 - j];
            }
            data[0] += &sides[0];
            for k in 1..m {
                product.set_product(&sides[k % 2], &row[k]);
                data[k] += &product;
            }
        }
    }

    /// From a series to its values, in place. `spare` is as long, and the whole size is `step` times that.
    fn synthesise(&self, data: &mut [T], spare: &mut [T], step: usize) {
        let (m, half) = (data.len(), data.len() / 2);
        if m % 2 == 1 {
            return self.synthesise_directly(data, spare);
        }
        let (even, odd) = spare.split_at_mut(half);
        for (pair, (even, odd)) in data.chunks_exact_mut(2).zip(even.iter_mut().zip(odd.iter_mut())) {
            swap(&mut pair[0], even);
            swap(&mut pair[1], odd);
        }
        for k in (1..half).rev() {
            let (below, from_k) = odd.split_at_mut(k);
            from_k[0] += &below[k - 1];
        }
        let (first, second) = data.split_at_mut(half);
        if half > 1 {
            self.synthesise(even, first, 2 * step);
            self.synthesise(odd, second, 2 * step);
        }
        for (j, (value, mirrored)) in first.iter_mut().zip(second.iter_mut().rev()).enumerate() {
            odd[j] *= &self.secants[(2 * j + 1) * step];
            swap(value, &mut even[j]);
            mirrored.clone_from(value);
            *mirrored -= &odd[j];
            *value += &odd[j];
        }
    }

    /// The transpose of `synthesise`.
    fn analyse(&self, data: &mut [T], spare: &mut [T], step: usize) {
        let (m, half) = (data.len(), data.len() / 2);
        if m % 2 == 1 {
            return self.analyse_directly(data, spare);
        }
        let ((even, odd), (first, second)) = (spare.split_at_mut(half), data.split_at_mut(half));
        for (j, (value, mirrored)) in first.iter_mut().zip(second.iter().rev()).enumerate() {
            odd[j].clone_from(value);
            odd[j] -= mirrored;
            odd[j] *= &self.secants[(2 * j + 1) * step];
            *value += mirrored;
            swap(value, &mut even[j]);
        }
        if half > 1 {
            self.analyse(even, first, 2 * step);
            self.analyse(odd, second, 2 * step);
        }
        for k in 1..half {
            let (below, from_k) = odd.split_at_mut(k);
            below[k - 1] += &from_k[0];
        }
        for (pair, (even, odd)) in data.chunks_exact_mut(2).zip(even.iter_mut().zip(odd)) {
            swap(&mut pair[0], even);
            swap(&mut pair[1], odd);
        }
    }
}
