//! The error of a function, from its source.

use crate::answers::{AnswerFields, answer_fields};
use crate::errors;
use crate::interrupt::searching;
use numcert_import::{Draft, Request, factor, import, search};
use numcert_oracle::Options;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use std::path::PathBuf;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wish {
    file: PathBuf,
    more_files: Vec<PathBuf>,
    function: Option<String>,
    against: Option<String>,
    on: Vec<String>,
    bound: Option<String>,
    absolute: bool,
    flags: Vec<String>,
}

#[derive(IntoPyObject)]
pub struct Measured {
    answer: AnswerFields,
    bound: String,
    /// The error, and the inputs.
    worst: Option<(String, Vec<f64>)>,
    claims: String,
    certificate: Vec<u8>,
}

/// The outer error is a bad request, and the inner one says why there is no bound.
fn measure(wish: Wish, options: &Options) -> Result<Result<Measured, String>, String> {
    let Wish { file, more_files, function, against, on, bound, absolute, flags } = wish;
    let ranges: Vec<_> = on.iter().map(|range| range.parse()).collect::<Result<_, _>>()?;
    let imported = import(&Request { file, more_files, function, flags, ranges: ranges.clone() })?;
    let draft = Draft::new(&imported, against.as_deref(), &ranges, absolute)?;
    let (worst, attempt) = search(&draft, bound.as_deref().map(factor).transpose()?.as_deref(), options)?;
    Ok(attempt.map(|(bound, run)| Measured {
        answer: answer_fields(&run.answers()[0]),
        worst: worst.map(|worst| (worst.reached.number, worst.point)),
        claims: draft.text(&bound),
        certificate: run.certificate(),
        bound,
    }))
}

#[pyfunction]
pub fn ulp(py: Python<'_>, wish: Wish, timeout: f64) -> PyResult<Measured> {
    let outcome = searching(py, timeout, move |options| measure(wish, &options))?;
    outcome.map_err(PyValueError::new_err)?.map_err(errors::unknown)
}
