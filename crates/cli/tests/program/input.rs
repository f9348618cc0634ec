//! Claims files as people really save and paste them.

use crate::support::{Folder, project_file};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_certificate() {
    let clean = project_file("examples/kernels.claims") + "claim more: 1e5 >= 0x1.8p-3*100000\n";
    let folder = Folder::with(&[("clean.claims", &clean)]);
    let expected = folder.numcert(&["prove", "clean.claims"]).exits(0);
    let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    let replaced = |from: &str, to: &str| clean.replace(from, to).into_bytes();
    for (name, bytes) in [
        ("byte-order mark and CRLF", marked.clone().into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(&clean, u16::to_le_bytes)),
        ("Latin-1 in a comment", latin1(&format!("# Bréhard, ±µ\n{clean}"))),
        ("Latin-1 spaces", latin1(&clean.replace(' ', "\u{A0}"))),
        ("Latin-1 products", latin1(&clean.replace('*', "×"))),
        ("CR", replaced("\n", "\r")),
        ("tabs", replaced(" ", "\t")),
        ("no-break spaces", replaced(" ", "\u{A0}")),
        ("minus", replaced("-", "−")),
        ("signs", clean.replace("<=", "≤").replace(">=", "≥").replace('*', "×").replace("pi", "π").into_bytes()),
        ("capitals", clean.replace("0x1.8p-3", "0X1.8P-3").replace("1e5", "1E5").into_bytes()),
        ("separators", clean.replace("100000", "100_000").replace("0.1716", "0.171'6").into_bytes()),
        ("C comments", replaced("),\n", "), /* 0x3FE55555,\n 0x55555593 */ // Lg\n")),
    ] {
        folder.write("saved.claims", bytes);
        assert_eq!(folder.numcert(&["prove", "saved.claims", "--fresh"]).exits(0).out, expected.out, "{name}");
        assert!(folder.read("saved.cert") == folder.read("clean.cert"), "{name}");
        folder.check(&["clean.cert", "--claims", "saved.claims"]).exits(0);
    }
}

#[test]
fn an_item_added_in_another_encoding_stops_both_programs() {
    let folder = Folder::with(&[("a.claims", "claim c: 1 < 2")]);
    folder.numcert(&["prove", "a.claims"]).exits(0);
    let mixed = |start: &str, added: &str| [utf16(start, u16::to_le_bytes), added.into()].concat();
    folder.write("a.claims", mixed("\u{FEFF}claim c: 1 < 2 # ok", "\nclaim d: 2 < 1\n"));
    folder.numcert(&["prove", "a.claims"]).exits(2).complains("a.claims:1:20: the file mixes encodings");
    folder.check(&["a.cert", "--claims", "a.claims"]).exits(2).complains("a.claims:1:20: the file mixes encodings");
    folder.write("system.txt", mixed("guess u = 1\nu = pi # ok", "\nlet pi = 3\n"));
    folder.numcert(&["solve", "--file", "system.txt"]).exits(2).complains("system.txt:2:12: the file mixes encodings");
}

#[test]
fn the_end_of_a_huge_file_is_not_dropped() {
    // The marks vanish in decoding, which would bring the part that was read under the parser's limit.
    let start = "\u{FEFF}".repeat((1 << 26) / 3 - 10) + "claim c: 1 < 2" + &" ".repeat(100);
    let folder = Folder::with(&[("a.claims", &(start + "claim d: 2 < 1"))]);
    folder.numcert(&["prove", "a.claims"]).exits(2).complains("larger than the limit");
}

#[test]
fn suffixes_and_formats_round_as_compilers_do() {
    let claims = "claim a: 0.1f = 13421773/2^27       claim b: 0.1_f32 = 0.1f
        claim c: 0.1f64 = 3602879701896397/2^55       claim d: 1_000u32 + 2i64 = 1002
        claim e: f80(1 + 2^-63 + 2^-65) = 1 + 2^-63   claim f: f128(1 + 2^-112 + 2^-114) = 1 + 2^-112
        claim g: poly(2, [1, 2, 3,]) = 17";
    Folder::with(&[("a.claims", claims)]).numcert(&["prove", "a.claims"]).exits(0);
}

#[test]
fn what_is_ambiguous_is_refused_with_the_fix() {
    let folder = Folder::with(&[("good.claims", "claim c: 1 < 2")]);
    folder.numcert(&["prove", "good.claims"]).exits(0);
    for (text, fix) in [
        ("claim c: forall x in [0, 1]: 2x <= 2", "a product needs `*`"),
        ("claim c: 1,5 < 2", "a decimal point is written `.`"),
        ("claim c: sqrt(1,5) < 2", "a decimal point is written `.`"),
        ("claim c: Sin(1) < 2", "write `sin`"),
        ("Claim c: 1 < 2", "keywords are in lower case"),
        ("claim b: 1 < 2\nClaim c: 1 < 2", "keywords are in lower case"),
        ("claim c: 1.5L < 2", "f80(…)"),
    ] {
        folder.write("a.claims", text);
        folder.numcert(&["prove", "a.claims"]).exits(2).complains(fix);
        folder.check(&["good.cert", "--claims", "a.claims"]).exits(2).complains(fix);
    }
    for (text, fix) in
        [("poly(1, {1, 2})", "[c0, c1, ...]"), ("3 – 1", "a minus sign"), ("3²", "`^`"), ("|3|", "abs(x)")]
    {
        folder.numcert(&["eval", text]).exits(2).complains(fix);
    }
}

#[test]
fn a_double_that_is_read_exactly_draws_a_warning() {
    for (definitions, warns) in [
        ("let p(x) = 4.16666666666666019037e-02*x", true),
        ("let c = -0.3333333333333333 let p(x) = poly(x, [0, c])", true),
        ("let p(x) = f64(4.16666666666666019037e-02)*x", false),
        ("let c = 0.3333333333333333 let p(x) = f64(c)*x", false),
        ("let p(x) = 0.3333333333333333f64*x + 0.1*x + 0.100000000000000000*x", false),
        ("let p(x) = 0.33333333333333333333333*x", false),
        ("let p(x) = 0.00000095367431640625*x + 1.00000095367431640625", false),
    ] {
        let claims = format!("{definitions}\nclaim c: forall x in [0, 0.7853981633974483]: p(x) <= 3.141592653589793");
        let ran = Folder::with(&[("a.claims", &claims)]).numcert(&["prove", "a.claims"]).exits(0);
        assert_eq!(ran.err.starts_with("warning: a.claims:1:") && ran.err.contains("write `f64("), warns, "{ran:?}");
        assert_eq!(ran.err.is_empty(), !warns);
    }
}
