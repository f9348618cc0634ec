//! The proved error of emitted code as it runs.

use super::scheme::{Scheme, Spelling};
use crate::approx::request::Format;
use crate::approx::result::{Approximation, Coefficient};
use crate::measures::measure_error;
use crate::run::{Options, prove};
use numcert_checker::{Claims, Families, Statement};

/// For the roundings of the few operations on bounds here.
const UPWARD: f64 = 1.0 + 1e-12;

#[derive(Clone, Debug)]
pub struct Evaluation {
    /// A decimal number that the error of the code never exceeds.
    pub bound: String,
    /// For a relative error: whether the size of the function counts as at least that of the least normal float.
    pub spares_subnormals: bool,
    /// For a relative error, a bound in ulps too.
    pub ulps: Option<String>,
    /// Those of the polynomial, and then those of the code.
    pub claims: String,
    pub certificate: Vec<u8>,
    pub rules: Families,
}

pub fn format_name(found: &Approximation) -> &'static str {
    if found.request().format == Some(Format::F32) { "f32" } else { "f64" }
}

/// The code in the claims language.
fn definition(found: &Approximation, fma: bool) -> String {
    let coefficients = found.horner().coefficients;
    let spelling = Spelling {
        literal: &|coefficient: &Coefficient| coefficient.exact().into(),
        coefficient: &|index| coefficients[index].exact().into(),
        fused: fma.then_some(|[a, b, c]| format!("fma({a}, {b}, {c})")),
    };
    let Scheme { locals, variable, first, last, result } = Scheme::new(found, &spelling);
    let step = |index| spelling.multiply_and_add("sum", variable, &(spelling.coefficient)(index));
    let sums = [(spelling.coefficient)(last)].into_iter().chain((first..last).rev().map(step));
    let lines = locals.into_iter().chain(sums.map(|sum| ("sum", sum)));
    let lines: String = lines.map(|(name, value)| format!("    {name} = {value};\n")).collect();
    format!("let {}_code(x) in {} = {{\n{lines}    {result}\n}}\n", found.request().name, format_name(found))
}

/// The claims so far, and how to add one about the code.
struct Draft<'a> {
    found: &'a Approximation,
    options: &'a Options,
    text: String,
}

impl Draft<'_> {
    /// Adds the least bound that can be proved on the distance of the code from `reference`, as a multiple of `scale`.
    fn bound(&mut self, name: &str, reference: &str, scale: &str) -> Result<String, String> {
        let (request, format) = (self.found.request(), format_name(self.found));
        let (polynomial, x, [a, b]) = (&request.name, &request.variable, &request.range);
        let head = format!("claim {polynomial}_{name}: forall {x} in {format}[{a}, {b}]:");
        let claim =
            |bound: &str| format!("{head}\n    abs({polynomial}_code({x}) - ({reference})) <= {bound}{scale}\n");
        let guess = if scale.starts_with("*ulp") {
            "2"
        } else {
            &above(self.found.error_bound().parse::<f64>().unwrap_or(0.0).max(1e-17))
        };
        let claims = Claims::parse(&format!("{}{}", self.text, claim(guess))).map_err(|error| error.to_string())?;
        let statement = Statement::all_in(claims).pop().ok_or("there is no claim")?;
        let measured = self.options.progress.during("the code", || measure_error(&statement, false, self.options));
        let bound = measured?.provable.ok_or("no bound was found in time")?;
        self.text += &claim(&bound.number);
        Ok(bound.number)
    }
}

/// A short decimal number that is not below this one.
fn above(value: f64) -> String {
    format!("{:.3e}", value * 1.0006)
}

pub fn evaluate(found: &Approximation, fma: bool, options: &Options) -> Result<Evaluation, String> {
    let (request, format, horner) = (found.request(), format_name(found), found.horner());
    let mut draft = Draft { found, options, text: format!("{}{}", found.claims(), definition(found, fma)) };
    // Next to a zero at 0 the result is subnormal, and keeps its relative accuracy only if it is `x` itself.
    let is_x = horner.lowest == 1 && horner.coefficients[0].to_f64() == 1.0;
    let spares_subnormals = request.relative && horner.lowest > 0 && found.origin().to_f64() == 0.0 && !is_x;
    let scale = |of: &str| match (request.relative, spares_subnormals) {
        (false, _) => String::new(),
        (true, false) => format!("*abs({of})"),
        (true, true) => format!("*max(abs({of}), 2^{})", least_normal_exponent(format)),
    };
    let (bound, ulps) = match draft.bound("code_error", &request.function, &scale(&request.function)) {
        Ok(bound) if request.relative => {
            let scale = format!("*ulp{}({})", &format[1..], request.function);
            (bound, draft.bound("code_ulps", &request.function, &scale).ok())
        }
        Ok(bound) => (bound, None),
        // The rules for code take no limits, so a function with a 0/0 is reached by way of the polynomial.
        Err(_) => {
            let polynomial = format!("{}({})", request.name, request.variable);
            let rounding = draft.bound("code_rounding", &polynomial, &scale(&polynomial))?;
            let [a, b] = [&rounding, found.error_bound()].map(|bound| bound.parse().unwrap_or(f64::INFINITY));
            (above((a + b + if request.relative { a * b } else { 0.0 }) * UPWARD), None)
        }
    };
    let claims = Claims::parse(&draft.text).map_err(|error| error.to_string())?;
    let mut options = options.clone();
    options.earlier = Some(found.certificate().into());
    let run = prove(claims, &options);
    let mut rules = Vec::new();
    for answer in run.answers() {
        let theorem = answer.outcome().theorem().ok_or(answer.reason().unwrap_or("a bound is false"))?;
        rules.extend(theorem.rules().iter());
    }
    let (certificate, rules) = (run.certificate(), rules.into_iter().collect());
    Ok(Evaluation { bound, spares_subnormals, ulps, claims: draft.text, certificate, rules })
}

pub fn least_normal_exponent(format: &str) -> i32 {
    if format == "f32" { f32::MIN_EXP - 1 } else { f64::MIN_EXP - 1 }
}
