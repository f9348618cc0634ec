//! `numcert ulp`, and the gate that it makes.

use crate::support::{Folder, Ran, number, project_file};

const CUBE: &str = "float f(float t) { return t*t*t; }\n";

fn ulp(folder: &Folder, more: &[&str]) -> Ran {
    folder.numcert(&[&["ulp", "f.c", "-f", "f", "--against", "x^3", "--on", "[1, 1.25]"], more].concat())
}

#[test]
fn the_bound_is_near_an_error_that_is_reached() {
    let folder = Folder::with(&[("f.c", CUBE)]);
    let result = &ulp(&folder, &["--json", "-o", "f.claims"]).exits(0).results()[0];
    let (lower, upper) = (number(&result["lower"]), number(&result["upper"]));
    let x = number(&result["point"][0]["value"]) as f32;
    let error = (f64::from(x * x * x) - f64::from(x).powi(3)).abs() / f64::from(f32::EPSILON);
    assert!((error - lower).abs() < 1e-4 && lower <= upper && upper < 1.05 * lower, "{result}");
    folder.check(&["f.claims"]).exits(0);
}

#[test]
fn the_gate_fails_when_the_code_changes() {
    let folder = Folder::with(&[("f.c", CUBE)]);
    let gate = |bound| ulp(&folder, &["--bound", bound, "-o", "f.claims", "--check"]);
    gate("2").exits(1).prints("missing");
    ulp(&folder, &["--bound", "2", "-o", "f.claims"]).exits(0).prints("at most 2 ulp");
    let proved = folder.read("f.cert");
    folder.write("f.c", format!("// A comment moves each line.\n{CUBE}"));
    gate("2").exits(0).prints("proved");
    gate("1.9").exits(1).prints("stale");
    folder.write("f.c", CUBE.replace("t*t*t", "t*t*t*1.000001f"));
    gate("2").exits(1).prints("stale");
    ulp(&folder, &["--bound", "2", "-o", "f.claims"]).exits(1).prints("refuted").prints("the worst error found is");
    assert_eq!(folder.read("f.cert"), proved);
    folder.write("f.c", CUBE);
    folder.write("f.cert", &proved[..proved.len() - 1]);
    gate("2").exits(1).prints("rejected");
}

#[test]
fn an_input_with_no_result_is_named() {
    let folder = Folder::with(&[("f.c", "float f(float x) {\n return x > 1.2f ? __builtin_inff() : x*x*x; }")]);
    ulp(&folder, &["-o", "f.claims"]).exits(3).prints("undefined at the input").prints("f.c:2: undefined");
    assert_eq!(folder.names(), ["f.c"]);
}

#[test]
fn what_the_user_writes_stays_an_expression() {
    let folder = Folder::with(&[("f.c", CUBE)]);
    for against in ["x) <= 9 or (x", "x # more", "y"] {
        folder
            .numcert(&["ulp", "f.c", "-f", "f", "--against", against, "--on", "[1, 2]"])
            .exits(2)
            .complains("--against");
    }
    ulp(&folder, &["--bound", "1 or 0 < 1"]).exits(2).complains("--bound");
    folder
        .numcert(&["ulp", "f.c", "-f", "f", "--against", "x", "--on", "[1, 2], y in [0, 1]"])
        .exits(2)
        .complains("--on");
    folder.numcert(&["ulp", "f.c", "-f", "f", "--against", "x"]).exits(2).complains("--on");
}

#[test]
fn a_precondition_is_the_range() {
    let core = "(FPCore (a b) :pre (and (<= 1 a 2) (<= 1 b 2)) (+ (* a b) a))";
    let folder = Folder::with(&[("f.fpcore", core)]);
    let result = &folder.numcert(&["ulp", "f.fpcore", "--absolute", "--json"]).exits(0).results()[0];
    let (lower, upper) = (number(&result["lower"]), number(&result["upper"]));
    // Half a unit below 4, and half a unit above.
    assert!(lower <= 3.0 * f64::EPSILON && 3.0 * f64::EPSILON <= upper && upper < 1.25 * lower, "{result}");
}

#[test]
fn each_parameter_has_its_range() {
    let folder = Folder::with(&[("f.c", "double f(double a, double b) { return a*b + a; }")]);
    let arguments = ["ulp", "f.c", "-f", "f", "--against", "a*b + a", "--on", "[1, 2]", "--on", "[1, 3]"];
    folder.numcert(&[&arguments[..], &["--absolute", "--bound", "1e-15", "-o", "f.claims"]].concat()).exits(0);
    folder.write("wider.claims", String::from_utf8(folder.read("f.claims")).unwrap().replace("f64[1, 3]", "f64[1, 4]"));
    folder.numcert(&["prove", "wider.claims"]).exits(3).prints("undefined");
}

#[test]
fn the_example_is_proved() {
    let folder = Folder::with(&[("exp2f.c", &project_file("examples/exp2f.c"))]);
    let arguments = ["ulp", "exp2f.c", "-f", "exp2f", "--against", "2^x", "--on", "[-126, 128)", "--bound", "0.53"];
    folder.numcert(&arguments).exits(0).prints("proved   exp2f_error");
}
