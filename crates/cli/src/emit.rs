//! An approximation as source code. The user's expressions go into line comments only, and as the printer writes them:
//! one line of ASCII, with no backslash or question mark that could join it to the next.

use crate::numbers;
use crate::status::Failure;
use numcert_oracle::approx::{Approximation, Coefficient, Format, Horner, Method};

const CAVEAT: &str = "The bound is for these exact coefficients. It leaves out the rounding errors of evaluation.";

/// The keywords of C and Rust, and the names that the emitted code needs for itself.
const RESERVED: &str = "abstract alignas alignof as asm async auto await become bool box break case char const \
    constexpr continue crate default do double dyn else enum extern false final float fn for gen goto if impl in \
    inline int let long loop macro main match mod move mut nullptr override priv pub ref register restrict return \
    self Self short signed sizeof static static_assert struct super switch thread_local trait true try type typedef \
    typeof union unsafe unsigned unsized use virtual void volatile where while yield C";

pub fn vet_name(name: &str) -> Result<(), Failure> {
    if name.starts_with('_') || RESERVED.split(' ').any(|reserved| reserved == name) {
        return Err(Failure(format!("`{}` is reserved in C or Rust; choose another --name", name.escape_default())));
    }
    Ok(())
}

pub fn summary(found: &Approximation) -> Vec<String> {
    let (request, degree) = (found.request(), found.coefficients().len() - 1);
    let (function, [a, b]) = (&request.function, &request.range);
    let method = match request.method {
        Method::Chebyshev => "Chebyshev",
        Method::Taylor => "Taylor",
        _ => "minimax",
    };
    let format = request.format.map_or(String::new(), |_| format!(", {} coefficients", rust_type(found)));
    let kind = if request.relative { "Relative" } else { "Absolute" };
    vec![
        format!("{function} for x in [{a}, {b}]: {method}, degree {degree}{format}."),
        format!("{kind} error at most {}, proved by numcert.", numbers::with_power_of_two(found.error_bound())),
    ]
}

pub fn comment(marker: &str, lines: &[String]) -> String {
    lines.iter().map(|line| format!("{marker} {line}\n")).collect()
}

fn header(found: &Approximation) -> String {
    comment("//", &[summary(found), vec![CAVEAT.into()]].concat())
}

fn rust_type(found: &Approximation) -> &'static str {
    if found.request().format == Some(Format::F32) { "f32" } else { "f64" }
}

/// The arithmetic around Horner's loop, which reads the same in both languages.
struct Scheme {
    /// Each is a name and its value.
    locals: Vec<(&'static str, String)>,
    /// The variable of the loop.
    variable: &'static str,
    /// In terms of `sum`.
    result: String,
}

impl Scheme {
    fn new(horner: &Horner, origin: &Coefficient, literal: impl Fn(&Coefficient) -> String) -> Self {
        let (mut locals, is_shifted) = (Vec::new(), origin.to_f64() != 0.0);
        let base = if is_shifted { "t" } else { "x" };
        if is_shifted {
            let origin = literal(origin);
            locals.push((base, origin.strip_prefix('-').map_or(format!("x - {origin}"), |size| format!("x + {size}"))));
        }
        if horner.stride > 1 {
            locals.push(("z", vec![base; horner.stride].join(" * ")));
        }
        let factors = [vec!["sum"], vec![base; horner.lowest]].concat();
        Self { locals, variable: if horner.stride > 1 { "z" } else { base }, result: factors.join(" * ") }
    }
}

pub fn c(found: &Approximation) -> String {
    let (name, horner) = (&found.request().name, found.horner());
    let (real, suffix) = if rust_type(found) == "f32" { ("float", "f") } else { ("double", "") };
    let literal = |coefficient: &Coefficient| match coefficient.exact() {
        hex if hex.contains('x') => format!("{hex}{suffix}"),
        _ => format!("{:?}{suffix}", coefficient.to_f64()),
    };
    let Scheme { locals, variable, result } = Scheme::new(&horner, found.origin(), literal);
    let row = |(step, c)| format!("        {}, // power {}\n", literal(c), horner.lowest + step * horner.stride);
    let table: String = horner.coefficients.iter().enumerate().map(row).collect();
    let locals: String = locals.iter().map(|(name, value)| format!("    const {real} {name} = {value};\n")).collect();
    let last = horner.coefficients.len() - 1;
    format!(
        "{}{real} {name}({real} x)\n{{\n    static const {real} c[] = {{\n{table}    }};\n{locals}    {real} sum = \
         c[{last}];\n    for (int k = {last}; k > 0; k--)\n        sum = sum * {variable} + c[k - 1];\n    return \
         {result};\n}}\n",
        header(found)
    )
}

pub fn rust(found: &Approximation) -> String {
    let (name, horner, real) = (&found.request().name, found.horner(), rust_type(found));
    // With its suffix, a literal means the same when it is pasted into a claims file.
    let literal = |coefficient: &Coefficient| match real {
        "f32" => format!("{:?}_f32", coefficient.to_f64() as f32),
        _ => format!("{:?}_f64", coefficient.to_f64()),
    };
    let Scheme { locals, variable, result } = Scheme::new(&horner, found.origin(), literal);
    let row = |(step, c)| format!("        {}, // power {}\n", literal(c), horner.lowest + step * horner.stride);
    let table: String = horner.coefficients.iter().enumerate().map(row).collect();
    let locals: String = locals.iter().map(|(name, value)| format!("    let {name} = {value};\n")).collect();
    let last = horner.coefficients.len() - 1;
    let sum = format!("C[..{last}].iter().rfold(C[{last}], |sum, c| sum * {variable} + c)");
    let body = if result == "sum" { sum } else { format!("let sum = {sum};\n    {result}") };
    format!(
        "{}pub fn {name}(x: {real}) -> {real} {{\n    const C: [{real}; {}] = [\n{table}    ];\n{locals}    {body}\n}}\n",
        header(found),
        last + 1
    )
}
