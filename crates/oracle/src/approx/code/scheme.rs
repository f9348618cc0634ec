//! The order in which emitted code evaluates a polynomial. C, Rust and the claims language all spell it from here, so
//! that the bound is about the code.
//!
//! The leading term is added last. All earlier errors are then in a smaller term, and the last rounding is most of the
//! error.

use crate::approx::result::{Approximation, Coefficient, Horner};

/// How a language writes what is needed.
pub struct Spelling<'a> {
    pub literal: &'a dyn Fn(&Coefficient) -> String,
    /// The coefficient with this index.
    pub coefficient: &'a dyn Fn(usize) -> String,
    /// `a*b + c`, rounded once, if that is to be used.
    pub fused: Option<fn([&str; 3]) -> String>,
}

impl Spelling<'_> {
    /// Either factor may be a product.
    pub fn multiply_and_add(&self, a: &str, b: &str, c: &str) -> String {
        self.fused.map_or_else(|| format!("{a} * {b} + {c}"), |fused| fused([a, b, c]))
    }
}

/// The arithmetic around Horner's loop.
pub struct Scheme {
    /// Each is a name and its value.
    pub locals: Vec<(&'static str, String)>,
    /// The variable of the loop.
    pub variable: &'static str,
    /// The loop runs from the last coefficient down to this one.
    pub first: usize,
    pub last: usize,
    /// In terms of `sum`.
    pub result: String,
}

impl Scheme {
    pub fn new(found: &Approximation, spelling: &Spelling) -> Self {
        let Horner { lowest, stride, coefficients, .. } = found.horner();
        let (mut locals, last, is_shifted) = (Vec::new(), coefficients.len() - 1, found.origin().to_f64() != 0.0);
        let base = if is_shifted { "t" } else { "x" };
        if is_shifted {
            let origin = (spelling.literal)(found.origin());
            locals.push((base, origin.strip_prefix('-').map_or(format!("x - {origin}"), |size| format!("x + {size}"))));
        }
        let variable = if stride > 1 { "z" } else { base };
        if stride > 1 {
            locals.push((variable, vec![base; stride].join(" * ")));
        }
        let lead = if lowest > 1 { "w" } else { base };
        if lowest > 1 {
            locals.push((lead, vec![base; lowest].join(" * ")));
        }
        let (first, result) = match lowest {
            0 => (0, "sum".into()),
            _ if last == 0 => (0, format!("sum * {lead}")),
            _ if coefficients[0].to_f64() == 1.0 => {
                (1, spelling.multiply_and_add(&format!("{lead} * {variable}"), "sum", lead))
            }
            _ => {
                (1, spelling.multiply_and_add(&(spelling.coefficient)(0), lead, &format!("{lead} * {variable} * sum")))
            }
        };
        Self { locals, variable, first, last, result }
    }
}
