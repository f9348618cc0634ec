//! Dense square matrices of any kind of float.

use super::scalar::Scalar;
use std::ops::{Index, IndexMut};

#[derive(Clone, Debug)]
pub struct Matrix<T> {
    pub size: usize,
    /// Row by row. There is at least one.
    pub entries: Vec<T>,
}

impl<T> Index<usize> for Matrix<T> {
    type Output = [T];
    #[inline]
    fn index(&self, row: usize) -> &[T] {
        &self.entries[row * self.size..][..self.size]
    }
}

impl<T> IndexMut<usize> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[row * self.size..][..self.size]
    }
}

impl<T> Matrix<T> {
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(size * size);
        (0..size).for_each(|i| entries.extend((0..size).map(|j| entry(i, j))));
        Self { size, entries }
    }
}

impl<T: Scalar> Matrix<T> {
    pub fn diagonal(size: usize, value: &T) -> Self {
        Self::new(size, |i, j| if i == j { value.clone() } else { value.number(0.0) })
    }

    /// `self + factor * other`
    pub fn plus(mut self, factor: &T, other: &Self) -> Self {
        self.entries.iter_mut().zip(&other.entries).for_each(|(sum, entry)| sum.add_product(factor, entry));
        self
    }

    /// `other` is symmetric.
    pub fn times(&self, other: &Self) -> Self {
        Self::new(self.size, |i, j| self[0][0].dot(&self[i], &other[j]))
    }

    pub fn symmetric_part(&self) -> Self {
        let half = self[0][0].number(0.5);
        Self::new(self.size, |i, j| (self[i][j].clone() + &self[j][i]) * &half)
    }

    pub fn inner(&self, other: &Self) -> T {
        self[0][0].dot(&self.entries, &other.entries)
    }

    /// The factor `L` of `L L^T`, in the lower triangle, which is all that is read. `None` unless it is positive.
    pub fn cholesky(self) -> Option<Self> {
        let zero = self[0][0].number(0.0);
        self.cholesky_with(|pivot, _| (pivot > zero).then_some(pivot))
    }

    /// `vet` is given each pivot and the diagonal entry that it came from, and says which pivot to use.
    pub fn cholesky_with(mut self, mut vet: impl FnMut(T, &T) -> Option<T>) -> Option<Self> {
        for i in 0..self.size {
            for j in 0..=i {
                let rest = self[i][j].clone() - &self[i][j].dot(&self[i][..j], &self[j][..j]);
                self[i][j] = if j < i { rest / &self[j][j] } else { vet(rest, &self[i][i])?.root() };
            }
        }
        Some(self)
    }

    /// Solves `L L^T x = b`, for this Cholesky factor.
    pub fn solve(&self, mut b: Vec<T>) -> Vec<T> {
        for i in 0..self.size {
            b[i] = (b[i].clone() - &b[i].dot(&self[i][..i], &b[..i])) / &self[i][i];
        }
        for i in (0..self.size).rev() {
            b[i] = b[i].clone() / &self[i][i];
            let minus = -b[i].clone();
            b[..i].iter_mut().zip(&self[i]).for_each(|(rest, entry)| rest.add_product(&minus, entry));
        }
        b
    }

    /// Of a positive definite matrix.
    pub fn inverse(&self) -> Option<Self> {
        let (factor, unit) = (self.clone().cholesky()?, Self::diagonal(self.size, &self[0][0].number(1.0)));
        let entries = (0..self.size).flat_map(|i| factor.solve(unit[i].to_vec())).collect();
        Some(Self { size: self.size, entries }.symmetric_part())
    }
}
