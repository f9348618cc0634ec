//! Listing roots.

use crate::answers::{AnswerFields, answer_fields};
use crate::errors;
use crate::interrupt::searching;
use numcert_oracle::{Gap, ListingError, RootListing};
use pyo3::prelude::*;

/// The answers for the count and for each root, the ends and the reason of each gap, and the certificate.
type Listed = (Vec<AnswerFields>, Vec<(String, String, String)>, Vec<u8>);

#[pyfunction]
pub fn list_roots(py: Python<'_>, equation: String, on: [String; 2], digits: u32, timeout: f64) -> PyResult<Listed> {
    let listed = searching(py, timeout, move |options| {
        let RootListing { claims, gaps } = numcert_oracle::list_roots(&equation, [&on[0], &on[1]], digits, &options)?;
        let run = numcert_oracle::prove(claims, &options);
        let gaps = gaps.into_iter().map(|Gap { ends: [low, high], reason }| (low, high, reason)).collect();
        Ok((run.answers().iter().map(answer_fields).collect(), gaps, run.certificate()))
    });
    listed?.map_err(|error| match error {
        ListingError::Function(error) | ListingError::Range(error) => errors::from_syntax(error),
        ListingError::Unknown(reason) => errors::unknown(reason),
    })
}
