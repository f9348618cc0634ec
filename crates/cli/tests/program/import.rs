//! `numcert import`. Each import that succeeds has been compared with the compiled function.

use crate::support::{Folder, NUMCERT, Ran, run};

const HEADERS: &str = "#include <errno.h>\n#include <math.h>\n#include <stdint.h>\n#include <string.h>
static uint32_t bits(float x) { uint32_t u; memcpy(&u, &x, 4); return u; }
static float from(uint32_t u) { union { uint32_t u; float f; } both = {u}; return both.f; }\n";

/// Imports `f`. The code starts on line 7.
fn import_c(code: &str, more: &[&str]) -> Ran {
    Folder::with(&[("f.c", &format!("{HEADERS}{code}\n"))]).numcert(&[&["import", "f.c", "-f", "f"], more].concat())
}

/// Proves a claim about what was imported.
#[track_caller]
fn shows(imported: Ran, claim: &str) {
    let claims = format!("{}\nclaim c: {claim}\n", imported.exits(0).out);
    Folder::with(&[("f.claims", &claims)]).numcert(&["prove", "f.claims"]).exits(0);
}

#[test]
fn a_literal_is_what_the_compiler_makes_of_it() {
    let imported = import_c("static float f(float x) { return x + -1.0f/6.0f*x*x*x; }", &[]);
    let imported = imported.prints("let f(x) in f32 = x + -0x1.555556p-3*x*x*x").prints("-ffp-contract=off");
    shows(imported, "f(1) = f32(1 + f32(-1/6))");
}

#[test]
fn contraction_follows_the_flags() {
    let code = "double f(double x) { return x*x + 1; }";
    assert!(!import_c(code, &[]).exits(0).out.contains("fma"));
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("fma") {
        assert!(!import_c(code, &["--", "-mfma"]).exits(0).out.contains("fma("));
        let fused = import_c(code, &["--", "-O2", "-mfma", "-ffp-contract=on"]);
        fused.exits(0).prints("fma(x, x, 1)").prints("-mfma -ffp-contract=on");
        import_c(code, &["--", "-mfma", "-ffp-contract=fast"]).exits(2).complains("f.c:7").complains("=on or off");
    }
}

#[test]
fn work_on_bits_comes_out_as_what_it_means() {
    let cases = [
        ("return (bits(x) & 0x7fffffff) < 0x3f000000 ? x : 1;", "[0, 9]", "if(x < 0.5, x,"),
        ("return (int)(bits(x) >> 23) - 127;", "[1e-9, 1e9]", "= logb(x)"),
        ("return from((bits(x) & 0x7fffff) | 0x3f800000);", "[1e-9, 1e9]", "x*2^-logb(x)"),
        ("return from(((int)x + 127) << 23);", "[0, 99]", "2^floor(x)"),
        ("return from(bits(x) + (3 << 23));", "[1, 99]", "x*2^3"),
        ("return from(bits(x) ^ 0x80000000);", "[1, 99]", "-x"),
        ("return from(bits(x) & 0xfffff000);", "[1, 99]", "floor(2048*"),
        ("static const float t[] = {3, 5, 7, 9}; return t[(int)x & 3];", "[0, 99]", "3, 5, 7, 9"),
    ];
    for (body, range, expected) in cases {
        import_c(&format!("float f(float x) {{ {body} }}"), &["--on", range]).exits(0).prints(expected);
    }
}

#[test]
fn what_libraries_do_is_imported() {
    let cases = [
        ("float s = 0; for (int i = 3; i > 0; i--) s = s*x + i; return s;", "f(2) = 17"),
        ("int n = (int)floorf(x); return n % 3 + 10*(n / 7);", "f(-20.5) = -30 and f(23) = 32"),
        ("switch (lrintf(x) & 3) { case 0: return x; case 2: return -x; } return 0;", "f(2.5) = -2.5 and f(3) = 0"),
        ("int e; float m = frexpf(x, &e); return ldexpf(m, e/2);", "f(48) = 6 and f(2^-149) = 2^-75"),
        ("float whole, part = modff(x, &whole); return part*whole;", "f(-3.5) = 1.5"),
        ("return x ? ilogbf(x) : 0;", "f(-40) = 5 and f(2^-140) = -140"),
        ("return copysignf(sqrtf(fabsf(x)), x) + roundf(x) + truncf(x);", "f(-6.25) = -14.5"),
        ("return fmaf(x, x, -(x*x)) + fminf(x, 0);", "f(1 + 2^-12) = 2^-24"),
        ("return from(0x5f3759df - (bits(fabsf(x) + 1) >> 1));", "f(3) = 0x1.eeb3bep-2"),
        ("unsigned n = fabsf(x) + 1; return __builtin_ctz(n) + 100*__builtin_clz(n);", "f(23) = 2703"),
        ("return fmodf(x, 3) + 8*__builtin_fmodf(7, x*x + 2);", "f(-7.5) = 54.5 and f(6) = 56 and f(1) = 9"),
        ("double wide = x; return wide*wide - 1;", "f(1 + 2^-12) = 2^-11 + 2^-24"),
        (
            "union { float f; struct { unsigned m: 23, e: 8, s: 1; }; } u = {x}; u.e = 127; u.s = 0; return u.f;",
            "f(-48) = 1.5",
        ),
        ("int i = bits(x) - 0x40000000, j = 0x41000000 - bits(x); return (i | j) > 0;", "f(4) = 1 and f(9) = 0"),
    ];
    for (body, claim) in cases {
        shows(import_c(&format!("float f(float x) {{ {body} }}"), &["--on", "[-50, 50]"]), claim);
    }
    let strict = "#pragma STDC FENV_ACCESS ON\nfloat f(float x) { return x < 2 ? floorf(x) + 0.1 : (int)x; }";
    shows(import_c(strict, &["--on", "[0, 9]"]), "f(1.5) = f32(1.1) and f(7.5) = 7");
    let pair = "typedef struct { float h, l; } Pair;
        static Pair both(float a, float b) { return (Pair){a + b, a - b}; }
        double f(float x, double y, int n) { Pair p = both(x, y); return n > 0 ? p.h*n : p.l; }";
    shows(import_c(pair, &[]), "f(3, 1, 2) = 8 and f(3, 1, -2) = 2");
}

#[test]
fn a_branch_that_the_range_never_takes_is_no_obstacle() {
    let code = "float overflow(int sign);
        float f(float x) {
            if (isnan(x) || x < 0) { errno = EDOM; return NAN; }
            if (x > 100) return overflow(0);
            return x*x;
        }";
    let inside = import_c(code, &["--on", "[0, 100]"]).exits(0);
    assert_eq!(inside.err, "");
    shows(inside, "f(100) = 10000");
    import_c(code, &["--on", "[0, 101]"]).exits(2).complains("f.c:10: cannot import a call of `overflow`");
    import_c(code, &[]).exits(0).complains("warning: f.c:10: undefined").complains("an infinity or a NaN");
}

#[test]
fn nothing_can_be_proved_outside_the_range() {
    let imported = import_c("float f(float x) { return x > 2 ? 0 : x; }", &["--on", "[0, 1]"]).exits(0);
    let folder = Folder::with(&[("f.claims", &format!("{}claim c: f(3) = 3", imported.out))]);
    folder.numcert(&["prove", "f.claims"]).exits(3);
}

#[test]
fn anything_else_is_refused_with_its_line() {
    let cases = [
        ("return sinf(x);", "a call of `sinf`"),
        ("long double y = x; return y*y;", "the format"),
        ("static int calls; return x + calls++;", "`f.calls`, which other code may change"),
        ("extern const float t[]; return t[(int)x];", "`t`, which these files do not define"),
        ("return from(bits(x) ^ (bits(x*x) >> 9));", "a bitwise operation"),
        ("__asm__(\"nop\"); return x;", "inline assembly"),
        ("for (;;) {}", "a loop that has not ended"),
        ("float y; return x + y;", "a value that was never set"),
        ("return f(x);", "calls that are nested"),
    ];
    for (body, cause) in cases {
        let refused = import_c(&format!("float f(float x) {{\n{body} }}"), &["--on", "[1, 9]"]);
        refused.exits(2).complains(&format!("f.c:8: cannot import {cause}"));
    }
    import_c("float f(float x) { while (x > 1) x /= 1.5f; return x; }", &[])
        .exits(2)
        .complains("f.c:7: cannot import so many");
    import_c("float f(float x) { return x*x; }", &["--", "-ffast-math"]).exits(2).complains("free to rewrite");
}

#[test]
fn a_difference_from_the_compiled_function_is_an_error() {
    // Before optimisation the argument is no constant, and after it, it is.
    let code = "static inline int known(int n) { return __builtin_constant_p(n); }
        float f(float x) { return x + known(1); }";
    import_c(code, &["--on", "[1, 2]", "--", "-O2"]).exits(2).complains("differs from the compiled function at x =");
    import_c("float f(float x) { return copysignf(1, x); }", &[]).exits(2).complains("at x = -0.0");
}

#[test]
fn data_that_is_not_const_is_taken_as_it_starts_if_nothing_here_writes_it() {
    let code = "float t[] = {3, 5}, blank[2]; static float sum(float *p) { return p[0] + p[1]; }";
    let with = |more: &str| import_c(&format!("{code}\n{more}"), &["--on", "[1, 9]"]);
    let imported = with("float f(float x) { return x*sum(t); }");
    shows(imported.prints("not `const`: `t`").complains("not `const`: `t`"), "f(2) = 16");
    for (more, name) in [
        ("float f(float x) { return x*sum(t); } void set(int i) { t[i] = 1; }", "t"),
        ("float f(float x) { return x*sum(blank); }", "blank"),
        ("static void bump(float *p) { ++*p; } float f(float x) { bump(t); return x; }", "t"),
    ] {
        with(more).exits(2).complains(&format!("`{name}`, which other code may change"));
    }
}

#[test]
fn a_function_that_unrolls_to_too_much_is_refused() {
    let code = "float f(float x) { float s = x; for (int i = 0; i < 11000; i++) s = s*0.5f + x; return s; }";
    import_c(code, &["--on", "[1, 2]"]).exits(2).complains("operations, and 20000 is the most");
}

#[test]
fn a_table_may_be_in_another_file() {
    let folder = Folder::with(&[
        ("f.c", "extern const double t[2]; double twice(double);\ndouble exp(double x) { return twice(t[(int)x]); }"),
        ("t.c", "const double t[] = {0.5, 4}; double twice(double x) { return x + x; }"),
    ]);
    shows(folder.numcert(&["import", "f.c", "t.c", "-f", "exp", "--on", "[0, 2)"]), "exp_code(1.5) = 8");
    shows(folder.numcert(&["import", "f.c", "-f", "exp", "--on", "[0, 2)", "--", "t.c"]), "exp_code(0) = 1");
    folder
        .numcert(&["import", "f.c", "t.c", "-f", "exp", "--on", "[0, 2]"])
        .exits(0)
        .complains("past the end of an array");
}

#[test]
fn optimised_ir_is_imported() {
    let code = "static const float c[] = {1, 2, 3};
        float f(float x) { int k = x; return k < 0 ? -x : k > 2 ? x*x : c[k]; }";
    let folder = Folder::with(&[("f.c", code)]);
    run(&mut folder.command("clang", &["-O2", "-S", "-emit-llvm", "f.c"]), "").exits(0);
    shows(folder.numcert(&["import", "f.ll", "-f", "f", "--on", "[-9, 9]"]), "f(-2) = 2 and f(1.5) = 2 and f(4) = 16");
    folder.write("bad.ll", "define float @f(float %x) {\n  %y = frem float %x, 2.0\n  ret float %y\n}\n");
    folder.numcert(&["import", "bad.ll", "-f", "f"]).exits(2).complains("bad.ll:2: cannot import this `frem`");
}

#[test]
fn the_ir_of_rustc_is_imported() {
    let code = "#[no_mangle] pub fn f(x: f64) -> f64 { [1.5, 2.5, 4.0, 8.0][x as usize & 3] * x.abs() }";
    let folder = Folder::with(&[("f.rs", code)]);
    for level in ["-Copt-level=0", "-Copt-level=2"] {
        run(&mut folder.command("rustc", &[level, "-g", "--crate-type=lib", "--emit=llvm-ir", "f.rs"]), "").exits(0);
        shows(folder.numcert(&["import", "f.ll", "-f", "f", "--on", "[-9, 9]"]), "f(6) = 24 and f(-2) = 3");
    }
}

#[test]
fn rust_is_imported() {
    let kernel = "use crate::C;
        fn horner(x: f32) -> f32 { C.iter().rev().fold(0.0, |sum, c| x.mul_add(sum, *c)) }
        #[inline(always)]
        pub(crate) fn f(x: f32) -> f32 {
            let (k, mut y) = (x.floor() as i32, horner(x.abs()));
            for i in 0..2 { y += C[i]; }
            y * f32::from_bits(((k + 127) as u32) << 23)
        }
        pub fn g(x: f64) -> f64 { x.exp() }";
    let folder = Folder::with(&[("Cargo.toml", "[package]\nedition = \"2021\"\n")]);
    std::fs::create_dir(folder.path("src")).unwrap();
    folder.write("src/lib.rs", "mod kernel;\nconst C: [f32; 3] = [1.0, 2.0, 3.0];");
    folder.write("src/kernel.rs", kernel);
    shows(folder.numcert(&["import", "src/kernel.rs", "-f", "f", "--on", "[-9, 9]"]), "f(2) = 80 and f(-1) = 4.5");
    folder.numcert(&["import", "src/lib.rs", "-f", "g"]).exits(2).complains("src/kernel.rs:9: cannot import `llvm.exp");
}

#[test]
fn fpcore_is_imported() {
    let cores = "; two of them
        (FPCore (x e) :name \"a b\" :precision binary32 :pre (and (<= 1/4 x 2) (> e 0) (< (* x e) 3))
          (let ([x e] [e x]) (if (not (< x e)) (let ([r (sqrt (- x e))]) (* r 0.1)) (/ x 3))))
        (FPCore sum (x) (while (< i 3) ([i 0 (+ i 1)] [s 0 (+ s (! :precision binary32 (* x 1/3)))]) s))
        (FPCore open (x)\n (while (< x 3) ([x x (+ x 1)]) x))";
    let folder = Folder::with(&[("f.fpcore", cores), ("cut.fpcore", "\n(FPCore (x)\n (+ x 1)")]);
    let first = folder.numcert(&["import", "f.fpcore", "-f", "a b"]);
    let first = first.prints("forall x in f32[(1/4), 2], e_ in f32(0, inf] where x*e_ < 3");
    shows(first, "a_b(1, 5) = f32(2*f32(0.1)) and a_b(2, 1) = f32(1/3) and a_b_real(2, 1) = 1/3");
    shows(folder.numcert(&["import", "f.fpcore", "-f", "sum"]), "sum_code(1) = 3*f32(1/3) and sum_code_real(1) = 1");
    folder.numcert(&["import", "f.fpcore", "-f", "open"]).exits(2).complains("f.fpcore:6: cannot import a loop");
    folder.numcert(&["import", "f.fpcore"]).exits(2).complains("`a b`, `sum`, `open`");
    folder.numcert(&["import", "cut.fpcore"]).exits(2).complains("cut.fpcore:2: this list lacks");
}

#[test]
fn bad_usage_is_explained() {
    let folder = Folder::with(&[
        ("f.c", "float f(float x) { return x; }\nint g(float x) { return x; }"),
        ("bad.c", "float f(float x) { return y; }"),
    ]);
    let cases: [(&[&str], &str); 9] = [
        (&["f.c"], "--function"),
        (&["f.c", "-f", "h"], "does not define a function `h`"),
        (&["f.c", "-f", "f; int"], "not the name of a function"),
        (&["f.c", "-f", "g"], "to a float or a double"),
        (&["none.c", "-f", "f"], "cannot read none.c"),
        (&["bad.c", "-f", "f"], "cannot compile bad.c"),
        (&["f.c", "-f", "f", "--on", "[2, 1]"], "[2, 1]: "),
        (&["f.c", "-f", "f", "--on", "[0, 1]", "--on", "[0, 1]"], "one range for each parameter"),
        (&["f.c", "-f", "f", "-o", "f.c"], "must end in .claims"),
    ];
    for (arguments, cause) in cases {
        folder.numcert(&[&["import"], arguments].concat()).exits(2).complains(cause);
    }
    let without_compilers =
        run(folder.command(NUMCERT, &["import", "f.c", "-f", "f"]).env("PATH", folder.path("")), "");
    without_compilers.exits(2).complains("`clang` is needed").complains("install");
}

#[test]
fn a_flag_stays_in_its_comment() {
    let imported = import_c("float f(float x) { return x; }", &["--", "-I\nclaim planted: 1 < 0"]);
    shows(imported.prints("claim planted"), "f(1) = 1");
}

#[test]
fn code_past_a_limit_of_size_is_refused() {
    let folder = Folder::with(&[("f.ll", &";\n".repeat(1_000_001))]);
    folder.numcert(&["import", "f.ll", "-f", "f"]).exits(2).complains("limit of 1000000 lines");
}
