//! The native half of numcert's Python package. It hands plain values to `python/numcert`, which is the interface.

#![forbid(unsafe_code)]

mod answers;
mod approx;
mod errors;
mod figures;
mod interrupt;
mod roots;
mod ulp;

use answers::{AnswerFields, TheoremFields, answer_fields, theorem_fields};
use interrupt::{interruptibly, searching};
use numcert_checker::unstable::require_watched;
use numcert_checker::{Claims, Families, Limits, Rejection};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::{sync::Arc, sync::atomic::Ordering};

#[pyfunction]
fn check(
    py: Python<'_>,
    certificate: &[u8],
    claims: Option<String>,
    work: Option<u64>,
    memory: Option<u64>,
    rules: Option<String>,
) -> PyResult<Vec<TheoremFields>> {
    let (certificate, mut limits) = (certificate.to_vec(), Limits::default());
    (limits.work, limits.memory) = (work.unwrap_or(limits.work), memory.unwrap_or(limits.memory));
    if let Some(names) = rules {
        limits.rules = names.parse::<Families>().map_err(|error| PyValueError::new_err(error.to_string()))?;
    }
    let checked = interruptibly(py, move |cancelled| {
        let watcher = Arc::new(move |_| !cancelled.load(Ordering::Relaxed));
        let theorems = require_watched(&certificate, claims.as_deref(), limits, Some(watcher))?;
        Ok(theorems.iter().map(theorem_fields).collect())
    });
    checked?.map_err(errors::from_rejection)
}

#[pyfunction]
fn prove(py: Python<'_>, claims: String, timeout: f64, jobs: usize) -> PyResult<(Vec<AnswerFields>, Vec<u8>)> {
    let proved = searching(py, timeout, move |mut options| {
        let claims = Claims::parse(&claims).map_err(Rejection::Goal)?;
        options.jobs = jobs;
        let run = numcert_oracle::prove(claims, &options);
        match run.answers() {
            [] => Err(Rejection::Empty),
            answers => Ok((answers.iter().map(answer_fields).collect(), run.certificate())),
        }
    });
    proved?.map_err(errors::from_rejection)
}

/// Raises unless the text is one expression, so that it cannot bring items of its own into a claims file.
#[pyfunction]
fn vet_expression(py: Python<'_>, expression: String) -> PyResult<()> {
    interruptibly(py, move |_| Claims::parse_expression(&expression, &[]).map(drop))?.map_err(errors::from_syntax)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(prove, module)?)?;
    module.add_function(wrap_pyfunction!(approx::approximate, module)?)?;
    module.add_function(wrap_pyfunction!(roots::list_roots, module)?)?;
    module.add_function(wrap_pyfunction!(ulp::ulp, module)?)?;
    module.add_function(wrap_pyfunction!(figures::figures, module)?)?;
    module.add_function(wrap_pyfunction!(vet_expression, module)?)
}
