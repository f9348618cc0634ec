//! Polynomial approximation.

use crate::answers::{TheoremFields, theorem_fields};
use crate::errors;
use crate::interrupt::searching;
use numcert_oracle::Options;
use numcert_oracle::approx::{self, Basis, Error, Format, Language, Method, Parity, Request, Size};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Wish {
    function: String,
    on: (String, String),
    degree: Option<usize>,
    error: Option<String>,
    powers: Option<Vec<usize>>,
    relative: bool,
    method: String,
    at: Option<String>,
    parity: Option<String>,
    fix: Vec<String>,
    basis: String,
    round: Option<String>,
    emit: Option<String>,
    fma: bool,
    name: String,
}

#[derive(IntoPyObject)]
pub struct Found {
    theorem: TheoremFields,
    /// Each exactly, and as the nearest double.
    coefficients: Vec<(String, f64)>,
    origin: String,
    error_bound: String,
    error_reached: String,
    claims: String,
    certificate: Vec<u8>,
    /// The text, the bound, and the bound in ulps.
    code: Option<(String, String, Option<String>)>,
}

/// The value that goes with `name`.
fn choice<T: Copy>(argument: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        PyValueError::new_err(format!("{argument} must be one of {names:?}, not {name:?}"))
    })
}

impl Wish {
    fn request(&self) -> PyResult<Request> {
        let size = match (self.degree, &self.error, &self.powers) {
            (Some(degree), None, None) => Size::Degree(degree),
            (None, Some(error), None) => Size::Error(error.clone()),
            (None, None, Some(powers)) if self.parity.is_none() => Size::Powers(powers.clone()),
            _ => return Err(PyValueError::new_err("give one of degree, error and powers, and no parity with powers")),
        };
        let methods = [("minimax", Method::Minimax), ("chebyshev", Method::Chebyshev), ("taylor", Method::Taylor)];
        let bases = [("monomial", Basis::Monomial), ("chebyshev", Basis::Chebyshev)];
        let parities = [("odd", Parity::Odd), ("even", Parity::Even)];
        let formats = [("f32", Format::F32), ("f64", Format::F64)];
        let mut request = Request::new(&self.function, [&self.on.0, &self.on.1], size);
        request.method = choice("method", &self.method, &methods)?;
        request.basis = choice("basis", &self.basis, &bases)?;
        request.parity = self.parity.as_ref().map(|name| choice("parity", name, &parities)).transpose()?;
        request.format = self.round.as_ref().map(|name| choice("round", name, &formats)).transpose()?;
        request.relative = self.relative;
        request.origin = self.at.clone();
        request.fixed = self.fix.clone();
        request.name = self.name.clone();
        Ok(request)
    }
}

fn find(request: Request, language: Option<Language>, fma: bool, options: &Options) -> Result<Found, Error> {
    let request = if language.is_some() { request.for_code()? } else { request };
    let found = approx::approximate(&request, options)?;
    let code = language.map(|language| found.code(language, fma, options)).transpose()?;
    Ok(Found {
        theorem: theorem_fields(found.theorem()),
        coefficients: found.coefficients().iter().map(|each| (each.exact().into(), each.to_f64())).collect(),
        origin: found.origin().exact().into(),
        error_bound: found.error_bound().into(),
        error_reached: found.error_reached().into(),
        claims: found.heading() + code.as_ref().map_or(found.claims(), |code| code.claims()),
        certificate: code.as_ref().map_or_else(|| found.certificate(), |code| code.certificate().into()),
        code: code.map(|code| (code.text().into(), code.error_bound().into(), code.ulps().map(String::from))),
    })
}

#[pyfunction]
pub fn approximate(py: Python<'_>, wish: Wish, timeout: f64) -> PyResult<Found> {
    let languages = [("c", Language::C), ("rust", Language::Rust)];
    let language = wish.emit.as_ref().map(|name| choice("emit", name, &languages)).transpose()?;
    if wish.fma && language.is_none() {
        return Err(PyValueError::new_err("fma is for code; give emit too"));
    }
    let request = wish.request()?;
    searching(py, timeout, move |options| find(request, language, wish.fma, &options))?.map_err(|error| match error {
        Error::Request(message) => PyValueError::new_err(message),
        _ => errors::unknown(error.to_string()),
    })
}
