//! `numcert plot`.

use crate::support::{Folder, TRUE, project_file};

/// The words in the picture of these claims, one element on each line.
fn words(claims: &str, options: &[&str]) -> String {
    let folder = Folder::with(&[("a.claims", claims)]);
    folder.numcert(&[&["plot", "a.claims", "-o", "a.svg"], options].concat()).exits(0);
    assert_eq!(folder.names(), ["a.claims", "a.svg"]);
    let svg = String::from_utf8(folder.read("a.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.attribute("points").is_some_and(|points| points.len() > 2000)));
    let texts = document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text());
    texts.map(|text| format!("{}\n", text.trim())).collect()
}

#[test]
fn each_kind_of_item_shows_its_points() {
    for (claims, expected) in [
        (
            "claim c: forall u in [0, 1]: abs(u^2 - u) <= 1/5",
            &["c: refuted", "±1/5", "worst point: -0.25 at u = 0.5"][..],
        ),
        ("claim c: forall x in [0, 1]: abs(1e-400*x) < 1e-399", &["value, in units of 1e-399"]),
        ("enclose m: minimum(t*log(t), t, 0.1, 1) to 9 digits", &["minimum: -0.36788 at t = 0.36788"]),
        ("claim s: supnorm(x - 1, x, 1, 1 + 1e-30) <= 2e-30", &["x - 1, in units of 1e-30", "±2e-30"]),
        ("enclose i: integral(1/(1 + x^2), x, 0, inf) to 9 digits", &["i = 1.57079632", "1/(1 + x^2)", " pieces\n"]),
        ("enclose r: root(x^2 - 2, x, 0, 2) to 9 digits", &["root at x = 1.4142136"]),
        ("claim n: count_roots((x^2 - 2)^2*(x - 5), x, -inf, inf) = 3", &["3 roots"]),
        ("claim n: count_roots(sin(x), x, 0, 10) = 4", &["4 roots"]),
        ("solve w in [0, 1]: exp(w) = 2 claim c: w < 1", &["root at w = 0.69314718"]),
        ("ode y''(s) = -y(s), y(0) = 0, y'(0) = 1 enclose v: y(2) to 9 digits", &["y'(s)", "y(2) = 0.909297", " step"]),
    ] {
        let words = words(claims, &[]);
        assert!(expected.iter().all(|text| words.contains(text)), "{claims}:\n{words}");
    }
}

#[test]
fn sides_that_nearly_agree_get_a_plot_of_their_difference() {
    let steady = words("claim c: forall x in [0, 1]: exp(x) <= exp(x) + 1e-9*(1 + x)", &[]);
    assert!(steady.contains("difference, in units of 1e-9"), "{steady}");
    let steep = words("claim c: forall x in [0, 1]: sin(x) <= x - x^3/6 + x^5/120", &[]);
    assert!(steep.contains("x - x^3/6 + x^5/120 - sin(x)\n") && steep.contains("\n1e-10\n"), "{steep}");
    let failing = words("claim c: forall x in [-1, 1]: sin(x) <= x - x^3/6 + x^5/120", &[]);
    assert!(failing.contains("by how much it fails"), "{failing}");
    for claim in ["sin(x) <= 2*x", "sin(x)^2 = 1 - cos(x)^2"] {
        assert!(!words(&format!("claim c: forall x in [0, 1]: {claim}"), &[]).contains("difference"), "{claim}");
    }
}

#[test]
fn items_can_be_chosen() {
    let words = words(&project_file("examples/kernels.claims"), &["--item", "expf_kernel"]);
    assert!(words.contains("expf_kernel: proved") && !words.contains("log_kernel"));
}

#[test]
fn a_png_has_a_panel_for_each_plot() {
    let folder =
        Folder::with(&[("a.claims", &format!("{TRUE}claim c: 1 < 2 enclose i: integral(x, x, 0, 1) to 3 digits"))]);
    let ran = folder.numcert(&["plot", "a.claims", "-o", "a.PNG", "--json"]).exits(0).complains("c is left out");
    assert_eq!(ran.each("plots"), [1, 0, 1]);
    let mut reader = png::Decoder::new(std::io::Cursor::new(folder.read("a.PNG"))).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((frame.width, frame.height), (1350, 1200));
    let blue = |panel: &[u8]| panel.chunks(3).filter(|pixel| pixel[0] < 100 && pixel[2] > 150).count();
    assert!(pixels.chunks(pixels.len() / 2).all(|panel| blue(panel) > 1000));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let folder = Folder::with(&[("a.claims", "claim c: 1 < 2")]);
    folder.numcert(&["plot", "a.claims", "-o", "a.pdf"]).exits(2).complains(".svg or .png");
    folder.numcert(&["plot", "a.claims", "-o", "a.svg"]).exits(2).complains("nothing to plot");
    folder.numcert(&["plot", "a.claims", "-o", "a.svg", "--item", "d"]).exits(2).complains("no item named `d`");
    assert_eq!(folder.names(), ["a.claims"]);
}

#[test]
fn a_claim_in_two_variables_is_a_map_of_where_it_holds() {
    let claims = "claim c: forall x in [0, 3], y in [0, 2] where x + y <= 4: sin(x*y) < 0.9";
    let folder = Folder::with(&[("a.claims", claims)]);
    folder.numcert(&["plot", "a.claims", "-o", "a.svg"]).exits(0);
    let svg = String::from_utf8(folder.read("a.svg")).unwrap();
    assert!(svg.matches("<rect").count() > 1000);
    for words in ["c: refuted", "\nfails\n", "a constraint fails", "least margin sampled: -0.1"] {
        assert!(svg.contains(words), "{words}");
    }
}
