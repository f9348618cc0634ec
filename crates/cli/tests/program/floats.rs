//! What the program says about floating-point code.

use crate::support::{Folder, number};

const SINE: &str = "let sine(x) in f32 = { z = x*x; x + z*x*(-0.16666655 + z*(0.00833216 + z*-0.00019515)) }
    claim c: forall x in f32[0.25, 0.785]: abs(sine(x) - sin(x)) <= BOUND*ulp32(sin(x))";

fn with_bound(bound: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.write("a.claims", SINE.replace("BOUND", bound));
    folder
}

#[test]
fn a_refutation_has_the_float_its_error_and_a_bound_that_holds() {
    let folder = with_bound("0.6");
    folder.numcert(&["prove", "a.claims"]).exits(1).prints("at x = 0x1.").prints("the error there is 0.");
    let result = &folder.numcert(&["prove", "a.claims", "--json"]).exits(1).results()[0];
    assert!(result["point"][0]["hex"].as_str().unwrap().starts_with("0x1."));
    assert_eq!(result["error"]["unit"], "ulp");
    assert!(number(&result["error"]["value"]) > 0.6);
    if let Some(provable) = result["provable"]["value"].as_str() {
        with_bound(provable).numcert(&["prove", "a.claims"]).exits(0);
    }
}

#[test]
fn a_bound_between_the_worst_error_and_the_least_provable_says_both() {
    // A third is never off by more than a third of an ulp, but the rules allow for a half.
    let claim = "claim c: forall x in f64[3, 3.5]: abs(f64(x/3) - x/3) <= 0.4*ulp64(x/3)";
    let folder = Folder::with(&[("a.claims", claim)]);
    let ran = folder.numcert(&["prove", "a.claims", "--timeout", "4"]).exits(3);
    ran.prints("the worst error found is 0.3333").prints("can be proved");
}

#[test]
fn show_ranks_the_roundings_and_plot_draws_the_bound() {
    let folder = with_bound("0.9");
    folder.numcert(&["prove", "a.claims"]).exits(0);
    let shown = folder.numcert(&["show", "a.cert"]).exits(0).prints("rests on: the core, floats").out;
    let first = shown.lines().find(|line| line.contains("rounding `")).unwrap();
    assert!(first.trim().starts_with("0.5") && first.contains("`x + z*x*("), "{shown}");
    folder.numcert(&["plot", "a.claims", "-o", "a.svg"]).exits(0);
    let picture = std::fs::read_to_string(folder.path("a.svg")).unwrap();
    assert!(["error in ulps", "proved bound", "sampled errors"].iter().all(|label| picture.contains(label)));
}

#[test]
fn a_constant_that_is_no_float_draws_a_warning() {
    let warned = |value: &str| {
        let source = format!("let c = {value}\nlet f(x) in f32 = x*c\nclaim a: f(1) < 9");
        Folder::with(&[("a.claims", &source)]).numcert(&["prove", "a.claims"]).exits(0).err
    };
    assert!(warned("0.1").contains("a.claims:2:21: `c` is not an f32"));
    assert!(warned("0.1f64").contains("is not an f32"));
    assert_eq!([warned("0.1f"), warned("3/8")], ["", ""]);
}
