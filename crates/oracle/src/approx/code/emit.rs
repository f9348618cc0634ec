//! An approximation as source code. The user's expressions go into line comments only, and as the printer writes them:
//! one line of ASCII, with no backslash or question mark that could join it to the next.

use super::evaluation::{Evaluation, format_name, least_normal_exponent};
use super::scheme::{Scheme, Spelling};
use crate::approx::powers::with_power_of_two;
use crate::approx::request::Method;
use crate::approx::result::{Approximation, Coefficient};

/// The keywords of C and Rust, and the names that the emitted code needs for itself.
const RESERVED: &str = "abstract alignas alignof as asm async auto await become bool box break case char const \
    constexpr continue crate default do double dyn else enum extern false final float fn for gen goto if impl in \
    inline int let long loop macro main match mod move mut nullptr override priv pub ref register restrict return \
    self Self short signed sizeof static static_assert struct super switch thread_local trait true try type typedef \
    typeof union unsafe unsigned unsized use virtual void volatile where while yield C fmaf";

pub fn is_reserved(name: &str) -> bool {
    name.starts_with('_') || RESERVED.split(' ').any(|reserved| reserved == name)
}

/// What the polynomial is.
fn title(found: &Approximation) -> String {
    let (request, degree) = (found.request(), found.coefficients().len() - 1);
    let (function, x, [a, b]) = (&request.function, &request.variable, &request.range);
    let method = match request.method {
        Method::Chebyshev => "Chebyshev",
        Method::Taylor => "Taylor",
        Method::Minimax => "minimax",
    };
    let format = request.format.map_or(String::new(), |_| format!(", {} coefficients", format_name(found)));
    format!("{function} for {x} in [{a}, {b}]: {method}, degree {degree}{format}.")
}

fn error_line(found: &Approximation, bound: &str) -> String {
    let kind = if found.request().relative { "Relative" } else { "Absolute" };
    format!("{kind} error at most {}, proved by numcert.", with_power_of_two(bound))
}

pub fn summary(found: &Approximation) -> Vec<String> {
    vec![title(found), error_line(found, found.error_bound())]
}

pub fn comment(marker: &str, lines: &[String]) -> String {
    lines.iter().map(|line| format!("{marker} {line}\n")).collect()
}

/// `condition` is what the bound asks of the compiler.
fn header(found: &Approximation, evaluation: &Evaluation, condition: Option<&str>) -> String {
    let mut lines = vec![title(found), error_line(found, &evaluation.bound)];
    if evaluation.spares_subnormals {
        let exponent = least_normal_exponent(format_name(found));
        lines.push(format!("Where the function is below 2^{exponent} in size, the error is relative to that."));
    }
    lines.extend(evaluation.ulps.iter().map(|ulps| format!("It is within {ulps} ulp of the function.")));
    lines.push(format!(
        "That is with every rounding, to nearest. The polynomial alone is within {}.",
        found.error_bound()
    ));
    lines.extend(condition.map(String::from));
    comment("//", &lines)
}

/// The lines of the array of coefficients.
fn table(found: &Approximation, spelling: &Spelling) -> String {
    let horner = found.horner();
    let row =
        |(step, c)| format!("        {}, // power {}\n", (spelling.literal)(c), horner.lowest + step * horner.stride);
    horner.coefficients.iter().enumerate().map(row).collect()
}

pub fn c(found: &Approximation, evaluation: &Evaluation, fma: bool) -> String {
    let is_single = format_name(found) == "f32";
    let (name, (real, suffix)) = (&found.request().name, if is_single { ("float", "f") } else { ("double", "") });
    let fused: fn([&str; 3]) -> String = match is_single {
        true => |[a, b, c]| format!("fmaf({a}, {b}, {c})"),
        false => |[a, b, c]| format!("fma({a}, {b}, {c})"),
    };
    let spelling = Spelling {
        literal: &|coefficient: &Coefficient| match coefficient.exact() {
            hex if hex.contains('x') => format!("{hex}{suffix}"),
            _ => format!("{:?}{suffix}", coefficient.to_f64()),
        },
        coefficient: &|index| format!("c[{index}]"),
        fused: fma.then_some(fused),
    };
    let Scheme { locals, variable, first, last, result } = Scheme::new(found, &spelling);
    let locals: String = locals.iter().map(|(name, value)| format!("    const {real} {name} = {value};\n")).collect();
    let (table, step) = (table(found, &spelling), spelling.multiply_and_add("sum", variable, "c[k - 1]"));
    let condition = "The compiler must keep each operation as it is written: -ffp-contract=off, and no -ffast-math.";
    format!(
        "{}{}{real} {name}({real} x)\n{{\n    static const {real} c[] = {{\n{table}    }};\n{locals}    {real} sum = \
         c[{last}];\n    for (int k = {last}; k > {first}; k--)\n        sum = {step};\n    return {result};\n}}\n",
        header(found, evaluation, Some(condition)),
        if fma { "#include <math.h>\n\n" } else { "" },
    )
}

pub fn rust(found: &Approximation, evaluation: &Evaluation, fma: bool) -> String {
    let (name, real) = (&found.request().name, format_name(found));
    let fused: fn([&str; 3]) -> String = match real {
        "f32" => |[a, b, c]| format!("f32::mul_add({a}, {b}, {c})"),
        _ => |[a, b, c]| format!("f64::mul_add({a}, {b}, {c})"),
    };
    let spelling = Spelling {
        // With its suffix, a literal means the same when it is pasted into a claims file.
        literal: &|coefficient: &Coefficient| match real {
            "f32" => format!("{:?}_f32", coefficient.to_f64() as f32),
            _ => format!("{:?}_f64", coefficient.to_f64()),
        },
        coefficient: &|index| format!("C[{index}]"),
        fused: fma.then_some(fused),
    };
    let Scheme { locals, variable, first, last, result } = Scheme::new(found, &spelling);
    let locals: String = locals.iter().map(|(name, value)| format!("    let {name} = {value};\n")).collect();
    let (table, step) = (table(found, &spelling), spelling.multiply_and_add("sum", variable, "c"));
    let sum = format!("C[{first}..{last}].iter().rfold(C[{last}], |sum, &c| {step})");
    let body = if result == "sum" { sum } else { format!("let sum = {sum};\n    {result}") };
    format!(
        "{}pub fn {name}(x: {real}) -> {real} {{\n    const C: [{real}; {}] = [\n{table}    ];\n{locals}    {body}\n}}\n",
        header(found, evaluation, None),
        last + 1
    )
}
