//! The floating-point numerics that `numcert-export` shares. They are not a stable API.

pub use crate::numeric::chebyshev::{Transform, derivative, evaluate, size_for};

use crate::numeric::squares::spectral_factor;
use rug::Float;

/// `spectral_factor`, with no limit but its count of steps.
pub fn factor_positive(series: &[Float], tolerance: &Float) -> Option<Vec<Float>> {
    spectral_factor(series, tolerance, &|| false)
}
