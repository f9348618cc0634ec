//! `numcert approx`. The mathematics is tested in the oracle.

use crate::support::{Folder, Ran, number, run};

fn approx(folder: &Folder, function: &str, range: &str, options: &str) -> Ran {
    folder.numcert(&[&["approx", function, "--on", range], &options.split(' ').collect::<Vec<_>>()[..]].concat())
}

#[test]
fn the_output_is_a_claims_file_that_is_proved_and_gated() {
    let folder = Folder::with(&[]);
    for (function, range, options) in [
        ("exp(x)", "[-1/2, 1/2]", "--degree 12"),
        ("-log(x) # a comment", "0.75; 1.5", "--error 2^-24 --relative --round f32"),
        ("cos(x)", "[−π/4, π/4]", "--degree 8 --even --fix 1,-1/2 --round f64"),
        ("exp2(x)", "[0, max(1, 1/2)]", "--powers 3,0,1 --fix 1,log(2) --name two"),
        ("atan(x)", "[0, 1]", "--degree 6 --method taylor --at -1/8"),
        ("erf(x)", "[1, 2]", "--degree 7 --method chebyshev --basis chebyshev"),
    ] {
        folder.write(
            "a.claims",
            approx(&folder, function, range, &format!("{options} --certificate a.cert")).exits(0).out,
        );
        folder.check(&["a.cert", "--claims", "a.claims"]).exits(0);
        assert_eq!(folder.numcert(&["prove", "a.claims", "--fresh"]).exits(0).err, "", "{function}");
    }
}

#[test]
fn json_has_one_result_with_the_bound() {
    let results = approx(&Folder::with(&[]), "x^3", "[-1, 1]", "--degree 2 --json").exits(0).results();
    let [result] = &results[..] else { panic!("{results:?}") };
    // Chebyshev's answer is 3x/4, with an error of 1/4.
    let (lower, upper) = (number(&result["lower"]), number(&result["upper"]));
    assert!(lower <= upper && (0.25..0.2525).contains(&upper));
    assert_eq!((&result["verdict"], &result["degree"]), (&"proved".into(), &1.into()));
    assert!((number(&result["coefficients"][1]) - 0.75).abs() < 1e-4);
}

#[test]
fn failures_have_their_status() {
    let folder = Folder::with(&[]);
    approx(&folder, "sin(x*y)", "[0, 1]", "--degree 2").exits(2).complains("  | sin(x*y)\n  |       ^");
    approx(&folder, "x", "[0, 1,5]", "--degree 2").exits(2).complains("a decimal point");
    approx(&folder, "x", "[0, 1]", "--relative").exits(2).complains("--degree");
    approx(&folder, "x", "[0, 1]", "--degree 2 --error 1").exits(2).complains("cannot be used with");
    approx(&folder, "x", "[0, 1]", "--degree 2 --emit c --name double").exits(2).complains("reserved");
    approx(&folder, "x", "[0, 1]", "--degree 2 --emit c --name a(){}").exits(2).complains("cannot name");
    assert_eq!(approx(&folder, "1/x", "[-1, 1]", "--degree 2").exits(3).complains("undefined at 0").out, "");
    let slow = approx(&folder, "abs(x - 0.1)", "[-1, 1]", "--error 1e-9 --timeout 0.3 --json").exits(3);
    assert_eq!(slow.complains("the time ran out").each("verdict"), ["unknown"]);
}

/// Each is a name, the function, a point of its range, its value there, and the options.
const KERNELS: [(&str, &str, f64, f64, &str); 5] = [
    ("odd", "sin(x) /* */ // ", 0.5, 0.479425538604203, "--degree 13 --odd --relative"),
    ("shifted", "log(x + 2)", 0.5, 0.9162907318741551, "--degree 16 --at -0.1"),
    ("single", "cos(x)", 0.5, 0.8775825618903728, "--degree 8 --even --round f32"),
    ("gaps", "x^2 - 3*x^8", 0.5, 0.23828125, "--powers 2,5,8"),
    ("flat", "1/4", 0.5, 0.25, "--degree 0"),
];

#[test]
fn emitted_code_compiles_without_warnings_and_computes_the_function() {
    let folder = Folder::with(&[]);
    let kernels = |language| {
        let emit = |(name, function, _, _, options): (_, _, _, _, &str)| {
            let options = format!("{options} --emit {language} --name {name}");
            approx(&folder, function, "[0, 3/4]", &options).exits(0).prints("with every rounding").out
        };
        KERNELS.map(emit).concat()
    };
    let calls = |form: &str| KERNELS.map(|(name, _, x, ..)| form.replace("CALL", &format!("{name}({x})"))).concat();
    folder.write(
        "k.c",
        format!("#include <stdio.h>\n{}int main(void) {{ {} }}\n", kernels("c"), calls(r#"printf("%.17g\n", CALL);"#)),
    );
    folder.write("k.rs", format!("{}fn main() {{ {} }}\n", kernels("rust"), calls(r#"println!("{}", CALL);"#)));
    for (compiler, arguments) in [
        ("cc", &["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "k.c", "-o", "k"][..]),
        ("rustc", &["-Dwarnings", "k.rs", "-o", "k"]),
    ] {
        run(&mut folder.command(compiler, arguments), "").exits(0);
        let printed = run(&mut folder.command(folder.path("k"), &[]), "").exits(0).out;
        assert_eq!(printed.lines().count(), KERNELS.len());
        for (line, (name, _, _, value, _)) in printed.lines().zip(KERNELS) {
            let tolerance = if name == "single" { 2e-7 } else { 1e-15 };
            assert!((line.parse::<f64>().unwrap() - value).abs() < tolerance, "{compiler}: {name} gives {line}");
        }
    }
}

#[test]
fn emitted_literals_are_the_certified_coefficients() {
    let folder = Folder::with(&[]);
    for options in ["c --round f32", "c --round f64", "rust --round f32", "rust --round f64"] {
        let result = &approx(&folder, "exp(x)", "[0, 1]", &format!("--degree 7 --json --emit {options}")).results()[0];
        let literals = result["code"].as_str().unwrap().lines().filter_map(|line| line.split_once(", // power "));
        let claim = |(literal, power): (&str, &str)| {
            format!(
                "claim c{power}: {literal} = {}\n",
                result["coefficients"][power.parse::<usize>().unwrap()].as_str().unwrap()
            )
        };
        folder.write("a.claims", literals.map(claim).collect::<String>());
        assert_eq!(folder.numcert(&["prove", "a.claims", "--json"]).exits(0).results().len(), 8);
    }
}

/// The greatest error of compiled code at many points, against the `long double` function of the C library.
const HARNESS: &str = r#"
#include <math.h>
#include <stdio.h>
int main(void) {
    long double worst = 0;
    for (int i = 0; i <= 200000; i++) {
        REAL x = FROM + (TO - FROM) * (i / 200000.0);
        long double truth = TRUTH;
        worst = fmaxl(worst, fabsl(p(x) - truth) / SCALE);
    }
    printf("%Le\n", worst);
}"#;

#[test]
fn the_header_is_true_of_the_compiled_code_and_not_far_above_it() {
    let folder = Folder::with(&[]);
    for (function, truth, [from, to], options) in [
        ("1/x", "1.0L / x", ["1.0", "2.0"], "--error 2^-53"),
        ("erf(x)", "erfl(x)", ["0.0", "3.0"], "--error 1e-7 --round f32"),
        ("log(x)", "logl(x)", ["0.75", "1.5"], "--error 2^-24 --relative --round f32 --fma"),
        ("sin(x)/x", "sinl(x) / x", ["-1.0", "0.9"], "--degree 8 --round f32"),
    ] {
        let range = format!("[{from}, {to}]");
        let ran =
            approx(&folder, function, &range, &format!("{options} --emit c --json --certificate p.cert")).exits(0);
        let result = &ran.results()[0];
        let (code, bound) = (result["code"].as_str().unwrap(), number(&result["code_upper"]));
        assert!(code.contains(&format!("error at most {}", result["code_upper"].as_str().unwrap())), "{code}");
        folder.write("p.claims", result["claims"].as_str().unwrap());
        folder.check(&["p.cert", "--claims", "p.claims"]).exits(0);
        let real = if options.contains("f32") { "float" } else { "double" };
        let scale = if options.contains("relative") { "fmaxl(fabsl(truth), 1e-300L)" } else { "1" };
        let fill = [("REAL", real), ("FROM", from), ("TO", to), ("TRUTH", truth), ("SCALE", scale)];
        folder.write(
            "p.c",
            fill.iter().fold(format!("{code}{HARNESS}"), |text, (name, value)| text.replace(name, value)),
        );
        run(&mut folder.command("cc", &["-O2", "-ffp-contract=off", "p.c", "-o", "p", "-lm"]), "").exits(0);
        let worst: f64 = run(&mut folder.command(folder.path("p"), &[]), "").exits(0).out.trim().parse().unwrap();
        assert!(worst <= bound && bound < 2.0 * worst, "{function}: {worst} under {bound}");
    }
}

#[test]
fn code_that_is_far_less_accurate_than_was_asked_draws_a_warning() {
    let folder = Folder::with(&[]);
    approx(&folder, "exp(x)", "[-1/8, 1/8]", "--error 1e-17 --emit rust").exits(0).complains("far above");
    assert_eq!(approx(&folder, "exp(x)", "[0, 1]", "--error 1e-6 --emit rust").exits(0).err, "");
    approx(&folder, "exp(x)", "[0, 1]", "--degree 3 --fma").exits(2).complains("--emit");
}

#[test]
fn the_variable_may_have_any_name() {
    let folder = Folder::with(&[]);
    let approx = |function: &str, more: &[&str]| {
        folder.numcert(&[&["approx", function, "--on", "[0, 1/2]", "--degree", "3", "--json"], more].concat())
    };
    for more in [&[][..], &["--basis", "chebyshev"], &["--emit", "c", "--relative"]] {
        let [in_x, in_t] = ["exp(x)", "exp(t)"].map(|function| approx(function, more).exits(0).results().remove(0));
        assert_eq!((&in_x["coefficients"], &in_x["code_upper"]), (&in_t["coefficients"], &in_t["code_upper"]));
        assert!(in_t["claims"].as_str().unwrap().contains("forall t in [0, 1/2]"));
    }
    approx("exp(s*t)", &[]).exits(2).complains("function:1:7: `t` is not defined");
    approx("exp(p)", &["--name", "q"]).exits(0);
    approx("exp(p)", &[]).exits(2).complains("cannot name the polynomial");
}
